// Shows the field that the user points at from close up: its bits, its type and its description.

import { byteCell, focusAt, lightCell } from "./cells.js";
import { byId, fill, html } from "./dom.js";
import { count } from "./words.js";

/** @import {Focus, Layout} from "./layout.js" */
/** @import {Pointer} from "./packet.js" */
/** @import {Row} from "./types.js" */

const maxBytes = 8;

export class Inspector {
  #bits = html("div", { class: "close-up as-bits", "aria-hidden": "true" });
  #text = html("div");
  /** @type {Layout | undefined} */
  #layout;
  /** @type {Map<number, HTMLElement>} */
  #cells = new Map();

  /** @param {Pointer} pointer */
  constructor(pointer) {
    fill(byId("inspector"), [this.#bits, this.#text]);
    this.#bits.addEventListener("pointerover", (event) => pointer.hover(this.#layout && focusAt(this.#layout, event)));
    this.#bits.addEventListener("pointerleave", () => pointer.hover(undefined));
    this.#bits.addEventListener("click", (event) => {
      const focus = this.#layout && focusAt(this.#layout, event);
      if (focus) pointer.select(focus);
    });
  }

  /**
   * @param {Layout} layout
   * @param {Focus | undefined} focus
   * @param {Map<number, number>} bits
   */
  show(layout, focus, bits) {
    // The bits must stay where they are while the pointer moves over them.
    if (layout !== this.#layout || !this.#bits.matches(":hover")) {
      const all = bits.size > 0 || focus?.byte === undefined ? [...bits.keys()] : [focus.byte];
      const first = Math.max(Math.min(all.indexOf(focus?.byte ?? -1), all.length - maxBytes), 0);
      this.#cells = new Map(all.slice(first, first + maxBytes).map((byte) => [byte, byteCell(layout, byte)]));
      fill(this.#bits, [...this.#cells.values()]);
    }
    this.#layout = layout;
    for (const [byte, cell] of this.#cells) lightCell(cell, bits.get(byte) ?? 0);
    fill(this.#text, focus ? describe(layout, focus, bits.size) : [html("p", { class: "muted" }, "Point at a byte or a field to see its bits and its type here. Click it to keep it lit.")]);
  }
}

/**
 * @param {Layout} layout
 * @param {Focus} focus
 * @param {number} size How many bytes are lit.
 */
function describe(layout, focus, size) {
  const rows = focus.rows.flatMap((index) => layout.rows[index] ?? []);
  const [row] = rows;
  if (!row) return [html("p", {}, `No field was read from byte ${focus.byte}.`)];
  if (rows.length > 1) return [html("p", {}, `Byte ${focus.byte} holds ${count(rows.length, "field")}.`), html("p", { class: "muted" }, rows.map((r) => r.name).join(", "))];
  return [
    html("p", { class: "path mono" }, row.path),
    row.role === "computed"
      ? html("p", { class: "muted" }, "Computed as ", html("code", {}, row.type ?? ""))
      : html("p", { class: "muted" }, [place(row, row.heading ? size : row.size), row.type, row.role].filter(Boolean).join(" · ")),
    row.doc && html("p", {}, row.doc),
  ];
}

/**
 * @param {Row} row
 * @param {number} size
 */
function place({ offset, bits }, size) {
  const bytes = size === 0 ? "no bytes" : size === 1 ? `byte ${offset}` : `bytes ${offset}–${offset + size - 1}`;
  return bits ? `${/^\d+$/.test(bits) ? "bit" : "bits"} ${bits} of ${bytes}` : bytes;
}
