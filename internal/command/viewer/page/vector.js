// The dialog that gives a packet as a vector.

import { copyOnClick } from "./clipboard.js";
import { showNotice } from "./controls.js";
import { byId, find } from "./dom.js";
import { reason } from "./words.js";

/** @import {Vector, VectorForm} from "./types.js" */

const dialog = find("vector-dialog", HTMLDialogElement);
const name = find("vector-name", HTMLInputElement);
const source = find("vector-source", HTMLInputElement);
const checked = find("vector-checked", HTMLInputElement);
const text = find("vector-text", HTMLTextAreaElement);
const copy = find("vector-copy", HTMLButtonElement);

/**
 * @param {() => string} knownSource Where the packet's bytes come from, if that is known.
 * @param {(form: VectorForm) => Promise<Vector>} write
 */
export function watchVectorDialog(knownSource, write) {
  let turn = 0;
  async function update() {
    const mine = ++turn;
    copy.disabled = true;
    const outcome = await write({ name: name.value, source: source.value, checked: checked.checked }).catch(reason);
    if (mine !== turn) return;
    const refused = typeof outcome === "string";
    showNotice(byId("vector-error"), refused ? outcome : "");
    [text.value, text.hidden, copy.disabled] = [refused ? "" : outcome.yaml, refused, refused];
    if (!refused) name.placeholder = outcome.name;
  }

  byId("vector-open").addEventListener("click", async () => {
    [name.value, source.value, checked.checked] = ["", knownSource(), false];
    await update();
    dialog.showModal();
  });
  for (const field of [name, source, checked]) field.addEventListener("input", update);
  byId("vector-close").addEventListener("click", () => dialog.close());
  copyOnClick(copy, () => text.value);
}
