// The tree of a packet's fields.

import { dataAt, fill, find, html, listSteps, moveBy, reveal } from "./dom.js";
import { editorRow } from "./editor.js";

/** @import {Layout} from "./layout.js" */
/** @import {Pointer} from "./packet.js" */
/** @import {Row, Target} from "./types.js" */

const body = find("fields", HTMLTableSectionElement);

export class FieldTree {
  /** @type {Layout | undefined} */
  #layout;
  /** @type {HTMLTableRowElement[]} One for each row of the layout. */
  #nodes = [];
  /** @type {Set<string>} The paths of the headings that are closed. */
  #closed = new Set();
  /** @type {Element[]} */
  #lit = [];
  /** @type {HTMLElement | undefined} */
  #editor;
  #onEdit;

  /**
   * @param {Pointer} pointer
   * @param {(target: Target, text: string) => Promise<void>} onEdit
   */
  constructor(pointer, onEdit) {
    this.#onEdit = onEdit;
    const focusAt = (/** @type {Event} */ event) => {
      const index = dataAt(event, "row");
      return index === undefined ? undefined : { rows: [index] };
    };
    body.addEventListener("pointerover", (event) => pointer.hover(focusAt(event)));
    body.addEventListener("pointerleave", () => pointer.hover(undefined));
    body.addEventListener("focusin", (event) => {
      const focus = focusAt(event);
      if (focus) pointer.select(focus);
    });
    body.addEventListener("click", (event) => {
      const index = dataAt(event, "row");
      if (index === undefined || !(event.target instanceof Element)) return;
      if (event.target.closest(".editable")) this.edit(index);
      else if (event.target.closest(".name")) this.#toggle(index);
    });
    body.addEventListener("keydown", (event) => this.#onKey(event));
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const index = dataAt(event, "row");
    const row = this.#layout?.rows[index ?? -1];
    if (index === undefined || !row) return;
    const visible = this.#nodes.filter((node) => !node.hidden);
    visible[moveBy(event, visible.findIndex((node) => node === event.target), visible.length, listSteps) ?? -1]?.focus();
    const isOpen = row.heading && !this.#closed.has(row.path);
    if (event.key === "Enter" || event.key === "F2") {
      event.preventDefault();
      if (row.edit) this.edit(index);
      else this.#toggle(index);
    } else if (event.key === (isOpen ? "ArrowLeft" : "ArrowRight")) {
      this.#toggle(index);
    } else if (event.key === "ArrowLeft") {
      this.#nodes[this.#layout?.rows.findLastIndex((r, i) => i < index && r.depth < row.depth) ?? -1]?.focus();
    }
  }

  /** @param {Layout} layout */
  show(layout) {
    this.#layout = layout;
    this.#nodes = layout.rows.map((row, index) => rowNode(row, index, layout.tone(index)));
    fill(body, this.#nodes.length > 0 ? this.#nodes : [html("tr", {}, html("td", { colspan: 3, class: "muted" }, "No field was read."))]);
    this.#fold();
    this.#nodes[0]?.setAttribute("tabindex", "0");
    reveal(this.#nodes[layout.rows.findIndex((row) => row.failed)] ?? (layout.packet.problem ? this.#nodes.at(-1) : undefined));
  }

  /** @param {number} index */
  #toggle(index) {
    const row = this.#layout?.rows[index];
    if (!row?.heading) return;
    if (!this.#closed.delete(row.path)) this.#closed.add(row.path);
    this.#editor?.remove();
    this.#fold();
  }

  #fold() {
    let hiddenUntil = 0;
    this.#layout?.rows.forEach((row, index) => {
      const node = this.#nodes[index];
      if (!node) return;
      node.hidden = index < hiddenUntil;
      if (!row.heading) return;
      node.ariaExpanded = String(!this.#closed.has(row.path));
      if (this.#closed.has(row.path)) hiddenUntil = Math.max(hiddenUntil, this.#layout?.after(index) ?? 0);
    });
  }

  /**
   * Returns the row itself, or the closed heading that hides it.
   * @param {number} index
   */
  #visible(index) {
    while (this.#nodes[index]?.hidden) index--;
    return this.#nodes[index];
  }

  /** @param {number[]} rows */
  light(rows) {
    for (const node of this.#lit) node.classList.remove("lit");
    this.#lit = rows.flatMap((index) => this.#visible(index) ?? []);
    for (const node of this.#lit) node.classList.add("lit");
  }

  /**
   * @param {number | undefined} index
   * @param {boolean} selected Whether the keyboard goes on from there.
   */
  reveal(index, selected) {
    const node = this.#visible(index ?? -1);
    // A row that has just been clicked must not move away from under the pointer.
    if (!node?.matches(":hover")) reveal(node);
    if (!selected || !node) return;
    for (const old of body.querySelectorAll('tr[tabindex="0"]')) {
      old.setAttribute("tabindex", "-1");
      old.ariaSelected = null;
    }
    [node.tabIndex, node.ariaSelected] = [0, "true"];
  }

  /** @param {number} index */
  focus(index) {
    this.#visible(index)?.focus();
  }

  /** @param {number} index */
  edit(index) {
    const [row, node] = [this.#layout?.rows[index], this.#nodes[index]];
    const edit = row?.edit;
    if (!edit || !node || node.hidden) return;
    this.#editor?.remove();
    this.#editor = editorRow(row.path, edit, (text) => this.#onEdit(edit.target, text), () => {
      this.#editor?.remove();
      node.focus();
    });
    node.after(this.#editor);
    this.#editor.scrollIntoView({ block: "nearest" });
    this.#editor.querySelector("input")?.focus();
    this.#editor.querySelector("input")?.select();
  }
}

/**
 * @param {Row} row
 * @param {number} index
 * @param {string} tone
 */
function rowNode(row, index, tone) {
  const name = html("td", { class: "name" }, html("span", { class: "marker" }), row.name);
  name.style.setProperty("--depth", String(row.depth));
  const classes = [tone, row.heading && "heading", row.role && row.role !== "computed" && "fixed", row.role === "computed" && "computed", row.failed && "failed"];
  return html("tr", { class: classes.filter(Boolean).join(" "), tabindex: -1, "data-row": index, "data-path": row.path, "aria-level": row.depth + 1 },
    html("td", { class: "mono muted tight" },
      !row.heading && row.role !== "computed" && String(row.offset), row.bits && html("span", { class: "bit-range", title: "Bits" }, row.bits)),
    name,
    html("td", { class: "mono" },
      html("span", { class: row.edit ? "value editable" : "value", title: row.edit && "Edit this value" }, row.value),
      row.unit && html("span", { class: "unit" }, ` ${row.unit}`),
      row.role && html("span", { class: "badge" }, row.role)));
}
