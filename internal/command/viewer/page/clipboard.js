// Copies text, and says on the button how that went.

import { announce, html } from "./dom.js";

/**
 * @param {HTMLElement} control
 * @param {() => string} text
 */
export function copyOnClick(control, text) {
  const label = control.textContent;
  control.addEventListener("click", async () => {
    control.textContent = (await copy(text(), control)) ? "Copied" : "The browser refused";
    announce(control.textContent);
    setTimeout(() => (control.textContent = label), 1500);
  });
}

/**
 * @param {string} text
 * @param {HTMLElement} control
 */
async function copy(text, control) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page from another machine has no navigator.clipboard.
    const box = html("textarea", { class: "unseen" }, text);
    control.after(box);
    box.select();
    const copied = document.execCommand("copy");
    box.remove();
    control.focus();
    return copied;
  }
}
