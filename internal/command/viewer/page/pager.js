// Steps through what is too long to show at once.

import { button, fill, html } from "./dom.js";

/**
 * @param {HTMLElement} node
 * @param {{start: number, step: number, total: number, label: string}} range
 * @param {(start: number) => void} onMove
 */
export function showPager(node, { start, step, total, label }, onMove) {
  const focused = [...node.children].findIndex((child) => child === document.activeElement);
  const last = Math.floor((total - 1) / step) * step;
  /**
   * @param {string} name
   * @param {string} sign
   * @param {number} to
   */
  const move = (name, sign, to) => button({ class: "quiet", "aria-label": name, title: name, "aria-disabled": String(to === start) }, sign, () => {
    if (to !== start) onMove(to);
  });
  node.hidden = total <= step;
  const parts = [
    move("First", "«", 0), move("Previous", "‹", Math.max(start - step, 0)),
    html("span", {}, label),
    move("Next", "›", Math.min(start + step, last)), move("Last", "»", last),
  ];
  fill(node, parts);
  parts[focused]?.focus();
}
