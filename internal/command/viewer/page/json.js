// The dialog in which a whole message is edited in its JSON form.

import { showNotice } from "./controls.js";
import { byId, find } from "./dom.js";
import { reason } from "./words.js";

const dialog = find("json-dialog", HTMLDialogElement);
const text = find("json-text", HTMLTextAreaElement);

/**
 * @param {() => string} current
 * @param {(json: string) => Promise<void>} encode
 */
export function watchJSONDialog(current, encode) {
  byId("json-open").addEventListener("click", () => {
    text.value = current();
    showNotice(byId("json-error"));
    dialog.showModal();
    text.setSelectionRange(0, 0);
    text.scrollTop = 0;
  });
  byId("json-apply").addEventListener("click", async () => {
    try {
      await encode(text.value);
      dialog.close();
    } catch (error) {
      showNotice(byId("json-error"), reason(error));
    }
  });
  byId("json-close").addEventListener("click", () => dialog.close());
}
