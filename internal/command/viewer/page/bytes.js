// The grid of a packet's bytes, in hex or in bits.

import { byteCell, focusAt, lightCell } from "./cells.js";
import { announce, byId, fill, html, moveBy, reveal } from "./dom.js";
import { bytesOf } from "./layout.js";

/** @import {Focus, Layout} from "./layout.js" */
/** @import {Pointer} from "./packet.js" */

const grid = byId("bytes");

export class ByteGrid {
  /** @type {Layout | undefined} */
  #layout;
  /** @type {Map<number, HTMLElement>} */
  #cells = new Map();
  /** @type {Map<number, number>} */
  #lit = new Map();
  #asBits = false;
  /** Where the keyboard is, in bits from the start of the packet as they are written. */
  #caret = 0;

  /** @param {Pointer} pointer */
  constructor(pointer) {
    grid.addEventListener("pointerover", (event) => pointer.hover(this.#layout && focusAt(this.#layout, event)));
    grid.addEventListener("pointerleave", () => pointer.hover(undefined));
    grid.addEventListener("click", (event) => {
      const focus = this.#layout && focusAt(this.#layout, event);
      if (focus) pointer.select(focus);
    });
    grid.addEventListener("focus", () => grid.matches(":focus-visible") && this.#visit(this.#caret, pointer));
    grid.addEventListener("keydown", (event) => {
      if (!this.#layout) return;
      const { start, end } = this.#layout;
      const [unit, line] = this.#asBits ? [1, 32] : [8, 64];
      const steps = { ArrowLeft: -unit, ArrowRight: unit, ArrowUp: -line, ArrowDown: line, PageUp: -8 * line, PageDown: 8 * line };
      const to = moveBy(event, this.#caret - start * 8, (end - start) * 8, steps);
      if (to !== undefined) this.#visit(start * 8 + to, pointer);
      if (event.key === "Enter") {
        event.preventDefault();
        pointer.open();
      }
    });
    for (const asBits of [false, true]) {
      byId(asBits ? "as-bits" : "as-hex").addEventListener("click", () => {
        this.#asBits = asBits;
        byId("as-hex").ariaPressed = String(!asBits);
        byId("as-bits").ariaPressed = String(asBits);
        this.#arrange();
      });
    }
  }

  /**
   * @param {number} caret
   * @param {Pointer} pointer
   */
  #visit(caret, pointer) {
    const layout = this.#layout;
    if (!layout?.bytes.length) return;
    const focus = layout.at(caret >> 3, this.#asBits ? 7 - (caret & 7) : undefined);
    pointer.select(focus);
    if (this.#asBits) announce(`bit ${focus.bit}: ${namesOf(layout, focus)}`);
  }

  /**
   * @param {Layout} layout
   * @param {string} [editOf] The packet before an edit, whose changes are marked.
   */
  show(layout, editOf) {
    [this.#layout, this.#cells, this.#lit] = [layout, new Map(), new Map()];
    this.#caret = layout.start * 8;
    grid.removeAttribute("aria-activedescendant");
    const before = editOf === undefined ? layout.bytes : bytesOf(editOf.slice(layout.start * 2, layout.end * 2));
    const { failsAt, size } = layout.packet;
    layout.bytes.forEach((value, i) => {
      const byte = layout.start + i;
      const cell = byteCell(layout, byte);
      const states = [before[i] !== value && "changed", byte === failsAt && "failed"].filter((state) => state !== false);
      cell.classList.add(...states);
      [cell.id, cell.role] = [`byte-${byte}`, "option"];
      const digits = [...cell.children].slice(0, cell.matches(".split") ? 2 : 1).map((part) => part.textContent);
      cell.ariaLabel = [`byte ${byte}: ${digits.join(" ")}`, namesOf(layout, layout.at(byte)), ...states].join(", ");
      this.#cells.set(byte, cell);
    });
    if (failsAt >= size && layout.end === size) {
      const missing = html("span", { class: "byte failed", role: "option", "aria-label": `byte ${size} is missing` }, html("span", { class: "hex" }, "--"));
      this.#cells.set(size, missing);
    }
    this.#arrange();
    reveal(this.#cells.get(Math.min(failsAt, size)));
  }

  #arrange() {
    const perLine = this.#asBits ? 4 : 8;
    grid.classList.toggle("as-bits", this.#asBits);
    fill(grid, [...this.#cells].flatMap(([byte, cell]) => [
      byte % perLine === 0 && html("span", { class: "offset", "aria-hidden": "true" }, String(byte)), cell,
    ]));
  }

  /** @param {Map<number, number>} bits */
  light(bits) {
    for (const byte of new Set([...this.#lit.keys(), ...bits.keys()])) {
      const cell = this.#cells.get(byte);
      if (cell) lightCell(cell, bits.get(byte) ?? 0);
    }
    this.#lit = bits;
  }

  /**
   * Brings the first byte of a focus into view.
   * @param {Focus} focus
   * @param {boolean} selected Whether the keyboard goes on from there.
   */
  reveal(focus, selected) {
    const [firstLit] = [...this.#lit].find(([, mask]) => mask !== 0) ?? [];
    const byte = focus.byte ?? firstLit;
    const cell = this.#cells.get(byte ?? -1);
    reveal(cell);
    if (!selected || !cell || byte === undefined) return;
    this.#caret = byte * 8 + 7 - (focus.bit ?? 7);
    grid.setAttribute("aria-activedescendant", cell.id);
    for (const old of grid.querySelectorAll(".caret")) old.classList.remove("caret");
    (this.#asBits ? cell.querySelectorAll(".bit")[this.#caret & 7] : cell)?.classList.add("caret");
  }
}

/**
 * @param {Layout} layout
 * @param {Focus} focus
 */
function namesOf(layout, focus) {
  return focus.rows.map((index) => layout.rows[index]?.path).join(", ") || "not read";
}
