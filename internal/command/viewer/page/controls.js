// The controls for the port, the direction, parameters and the like, which the server describes.

import { button, byId, fill, html } from "./dom.js";

/** @import {Choices, Control} from "./types.js" */

/** @type {{control: Control, node: HTMLInputElement | HTMLSelectElement}[]} */
let shown = [];

/**
 * @param {Control[]} controls
 * @param {(key: string, value: string) => void} onChange
 */
export function showControls(controls, onChange) {
  // Most saves of a spec change no control, and must not take the focus from one.
  if (JSON.stringify(controls) === JSON.stringify(shown.map((s) => s.control))) return;
  shown = controls.map((control) => ({ control, node: nodeFor(control) }));
  fill(byId("controls"), shown.map(({ control, node }) => {
    node.addEventListener("change", () => onChange(control.key, valueOf(node)));
    const parts = control.check ? [node, control.label] : [control.label, node];
    return html("label", { class: "control", title: control.help }, ...parts);
  }));
}

/** @param {Control} control */
function nodeFor({ key, help, check, unset, options }) {
  const common = { name: key, "aria-description": help };
  if (check) return html("input", { ...common, type: "checkbox" });
  if (!options) return html("input", { ...common, placeholder: unset, autocomplete: "off", spellcheck: "false" });
  return html("select", common, html("option", { value: "" }, unset), ...options.map((o) => html("option", { value: o.value }, o.label)));
}

/** @param {HTMLInputElement | HTMLSelectElement} node */
function valueOf(node) {
  if (node instanceof HTMLInputElement && node.type === "checkbox") return node.checked ? "true" : "";
  return node.value;
}

/**
 * Sets the controls, and returns the choices that have one. So nothing applies that the user cannot see.
 * @param {Choices} choices
 * @returns {Choices}
 */
export function applyChoices(choices) {
  return Object.fromEntries(shown.map(({ control, node }) => {
    const value = choices[control.key] ?? "";
    if (node instanceof HTMLSelectElement && ![...node.options].some((o) => o.value === value)) node.append(html("option", { value }, value));
    if (node instanceof HTMLInputElement && control.check) node.checked = value === "true";
    else node.value = value;
    node.classList.toggle("set", value !== "");
    return [control.key, value];
  }));
}

/**
 * Shows an error, or hides the element if there is none. Errors are worded for the command line,
 * so each flag that they name becomes a link to its control.
 * @param {HTMLElement} notice
 * @param {string} [text]
 */
export function showNotice(notice, text = "") {
  notice.hidden = text === "";
  fill(notice, text.split(/(--[a-z][a-z-]*)/).map((part) => {
    const named = shown.find((s) => s.control.flag === part);
    return named ? button({ class: "link" }, named.control.label, () => named.node.focus()) : part;
  }));
}
