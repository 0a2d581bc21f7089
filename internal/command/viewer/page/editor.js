// The form in which one value is changed. The text goes to the server as it was typed.

import { button, html } from "./dom.js";
import { reason } from "./words.js";

/** @import {Editable} from "./types.js" */

/**
 * @param {string} path
 * @param {Editable} edit
 * @param {(text: string) => Promise<void>} onApply
 * @param {() => void} onClose
 */
export function editorRow(path, edit, onApply, onClose) {
  const box = html("input", {
    id: "edit-text", class: "mono", value: edit.text, autocomplete: "off", autocapitalize: "off", spellcheck: "false",
    "aria-label": `New value of ${path}`, "aria-describedby": "edit-hint edit-error",
  });
  const error = html("p", { id: "edit-error", class: "bad", role: "alert" });

  /** @param {string} text */
  async function apply(text) {
    // Encoding a value again can lose what its name hides, such as which bits of a flag are set.
    if (text === edit.text) return onClose();
    try {
      await onApply(text);
    } catch (refusal) {
      error.textContent = reason(refusal);
      box.ariaInvalid = "true";
      form.scrollIntoView({ block: "nearest" });
    }
  }

  const names = (edit.names ?? []).map((name) => button({ class: "mono", "aria-pressed": String(name === edit.text) }, name, () => apply(name)));
  const form = html("form", {},
    html("div", { class: "edit-line" }, box, html("button", { class: "primary" }, "Apply"), button({}, "Cancel", onClose)),
    names.length > 0 && html("div", { class: "chips" }, ...names),
    html("p", { id: "edit-hint", class: "muted" }, edit.hint),
    error);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    void apply(box.value);
  });
  form.addEventListener("keydown", (event) => event.key === "Escape" && onClose());
  return html("tr", { class: "editor" }, html("td", { colspan: 3 }, form));
}
