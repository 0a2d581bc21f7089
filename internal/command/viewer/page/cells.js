// Draws single bytes with their bits, and lights them.

import { dataAt, html } from "./dom.js";
import { bitOrder } from "./layout.js";

/** @import {Focus, Layout} from "./layout.js" */

/**
 * @param {Layout} layout
 * @param {number} byte
 */
export function byteCell(layout, byte) {
  const value = layout.bytes[byte - layout.start] ?? 0;
  const { rows } = layout.at(byte);
  const split = rows.some((index) => layout.rows[index]?.mask);
  const bits = bitOrder.map((bit) => html("span", { class: `bit ${layout.tone(layout.at(byte, bit).rows[0])}`, "data-bit": bit }, String((value >> bit) & 1)));
  return html("span", { class: `byte ${layout.tone(rows[0])}${split ? " split" : ""}`, "data-byte": byte },
    html("span", { class: "hex" }, value.toString(16).padStart(2, "0")),
    html("span", { class: "bits" }, ...bits));
}

/**
 * @param {Element} cell
 * @param {number} mask The bits to light.
 */
export function lightCell(cell, mask) {
  cell.classList.toggle("lit", mask === 0xff);
  cell.classList.toggle("part-lit", mask !== 0xff && mask !== 0);
  cell.querySelectorAll(".bit").forEach((node, i) => node.classList.toggle("lit", Boolean(mask & (0x80 >> i))));
  // A byte of several fields takes the tone of the one that is lit.
  const toneOf = (/** @type {Element} */ node) => /tone-\w+/.exec(node.className)?.[0] ?? "";
  cell.classList.replace(toneOf(cell), toneOf(cell.querySelector(".bit.lit") ?? cell));
}

/**
 * @param {Layout} layout
 * @param {Event} event
 * @returns {Focus | undefined}
 */
export function focusAt(layout, event) {
  const byte = dataAt(event, "byte");
  return byte === undefined ? undefined : layout.at(byte, dataAt(event, "bit"));
}
