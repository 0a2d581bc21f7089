// Makes and finds elements. A string always becomes a text node, never markup.

/** @typedef {Record<string, string | number | boolean | undefined>} Attributes */
/** @typedef {Node | string | false | undefined} Child */

/**
 * @template {Element} T
 * @param {T} node
 * @param {Attributes} attributes One that is false or undefined is left out.
 * @param {Child[]} children
 */
function build(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) node.setAttribute(name, value === true ? "" : String(value));
  }
  fill(node, children);
  return node;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return build(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * Replaces what an element holds.
 * @param {Element} node
 * @param {Child[]} children
 */
export function fill(node, children) {
  node.replaceChildren();
  for (const child of children) if (child) node.append(child);
}

/**
 * @param {Attributes} attributes
 * @param {string} label
 * @param {() => void} onClick
 */
export function button(attributes, label, onClick) {
  const node = html("button", { type: "button", ...attributes }, label);
  node.addEventListener("click", onClick);
  return node;
}

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function find(id, type) {
  const node = document.getElementById(id);
  if (!(node instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return node;
}

/** @param {string} id */
export function byId(id) {
  return find(id, HTMLElement);
}

/**
 * Returns the number in a data attribute of an event's target, or of an element around it.
 * @param {Event} event
 * @param {string} name
 */
export function dataAt(event, name) {
  const value = event.target instanceof Element ? event.target.closest(`[data-${name}]`)?.getAttribute(`data-${name}`) : null;
  return value ? Number(value) : undefined;
}

/**
 * Scrolls an element into view within its own pane, and leaves the page where it is.
 * @param {Element | undefined} node
 */
export function reveal(node) {
  const pane = node?.closest(".scroll");
  if (!node || !pane) return;
  const inner = node.getBoundingClientRect();
  const outer = pane.getBoundingClientRect();
  const top = outer.top + (pane.querySelector("thead")?.clientHeight ?? 0);
  if (inner.top < top) pane.scrollTop -= top - inner.top + inner.height;
  else if (inner.bottom > outer.bottom) pane.scrollTop += inner.bottom - outer.bottom + inner.height;
}

/**
 * Returns where a key moves to among some items, or undefined if it is no key for moving.
 * @param {KeyboardEvent} event
 * @param {number} at
 * @param {number} count
 * @param {Record<string, number>} steps
 */
export function moveBy(event, at, count, steps) {
  const step = { Home: -count, End: count, ...steps }[event.key];
  if (step === undefined || count === 0 || event.altKey || event.ctrlKey || event.metaKey) return undefined;
  event.preventDefault();
  return Math.min(Math.max(at + step, 0), count - 1);
}

export const listSteps = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10 };

/**
 * Has a screen reader say something.
 * @param {string} text
 */
export function announce(text) {
  byId("announcer").textContent = text;
}
