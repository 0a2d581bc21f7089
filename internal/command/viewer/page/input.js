// Where the input comes from: the text box, a vector of the spec, or a file.

import { byId, fill, find, html } from "./dom.js";
import { count, reason } from "./words.js";

/** @import {Choices, Example} from "./types.js" */

/**
 * @typedef {object} Input
 * @property {string | Blob} body
 * @property {string} [fileName]
 * @property {Choices} choices Those that came with it, and go with it. They take the place of the user's.
 * @property {string} source Where the bytes come from, as a vector would say it, if that is known.
 * @property {string} [example] The name of the vector that it is.
 * @property {string} [editOf] The packet before the last edit, in hex.
 */

/** The server's limit. */
const maxFileSize = 256 << 20;
/** A text box gets slow with more than this, so a longer paste is kept as a file is. */
const maxTextLength = 200_000;

const box = find("text", HTMLTextAreaElement);
const menu = find("examples", HTMLSelectElement);
const picker = find("file-picker", HTMLInputElement);

/** @type {Input} */
export const noInput = { body: "", choices: {}, source: "" };
/** @type {Example[]} */
let examples = [];
let current = noInput;

/**
 * @param {Example} example
 * @returns {Input}
 */
export function fromExample({ name, hex, choices, source }) {
  return { body: spaced(hex), choices, source, example: name };
}

/** @param {string} hex */
export function spaced(hex) {
  return hex.replace(/..(?!$)/g, "$& ") || '""';
}

/** @param {Example[]} list */
export function showExamples(list) {
  examples = list;
  const groups = [...new Set(list.map((e) => e.group))].map((group) => html("optgroup", { label: group },
    ...list.filter((e) => e.group === group).map((e) => html("option", { value: e.name }, e.bad ? `${e.name} (bad)` : e.name))));
  fill(menu, [html("option", { value: "", disabled: true }, list.length > 0 ? "Pick a vector…" : "The spec has no vectors"), ...groups]);
  menu.disabled = list.length === 0;
}

/** @param {Input} input */
export function showInput(input) {
  current = input;
  const isFile = input.body instanceof Blob;
  box.hidden = isFile;
  byId("file").hidden = !isFile;
  if (input.body instanceof Blob) {
    byId("file-name").textContent = input.fileName ?? "";
    byId("file-size").textContent = count(input.body.size, "byte");
  } else if (box.value !== input.body) {
    box.value = input.body;
  }
  menu.value = input.example ?? "";
}

/**
 * @param {(input: Input, typed?: boolean) => void} onInput
 * @param {(error: string) => void} onError
 */
export function watchInput(onInput, onError) {
  // A vector's port and parameters stay while its bytes are changed, but must not pass to another packet.
  let replacesAll = false;
  box.addEventListener("beforeinput", () => (replacesAll = box.selectionEnd - box.selectionStart >= box.value.trim().length));
  box.addEventListener("input", (event) => {
    const isNew = replacesAll || box.value === "";
    const byHand = event instanceof InputEvent && event.inputType !== "insertFromPaste";
    onInput({ body: box.value, choices: isNew ? {} : current.choices, source: !isNew && byHand ? "constructed" : "" }, true);
  });
  box.addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text") ?? "";
    if (text.length <= maxTextLength) return;
    event.preventDefault();
    onInput({ ...noInput, body: new Blob([text]), fileName: "Pasted text" });
  });
  menu.addEventListener("change", () => {
    const example = examples.find((e) => e.name === menu.value);
    if (example) onInput(fromExample(example));
  });

  /** @param {FileList | null | undefined} files */
  async function open(files) {
    const file = files?.[0];
    if (!file) return;
    try {
      if (files.length > 1) throw new Error("the page reads one file at a time");
      if (file.size > maxFileSize) throw new Error(`it is larger than ${maxFileSize >> 20} MiB; meterwire decode reads a log of any size`);
      // A copy, because a browser refuses to read a file again once it has grown.
      onInput({ ...noInput, body: new Blob([await file.arrayBuffer()]), fileName: file.name });
    } catch (error) {
      onError(`${file.name} was not opened: ${reason(error)}`);
    }
    picker.value = "";
  }
  byId("file-open").addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => open(picker.files));
  byId("file-close").addEventListener("click", () => {
    onInput(noInput);
    box.focus();
  });
  watchDrops(open);
}

/** @param {(files: FileList | undefined) => void} onDrop */
function watchDrops(onDrop) {
  const cover = byId("drop");
  const welcome = (/** @type {DragEvent} */ event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    cover.hidden = false;
  };
  addEventListener("dragenter", welcome);
  addEventListener("dragover", welcome);
  addEventListener("dragleave", (event) => (cover.hidden ||= !event.relatedTarget));
  addEventListener("drop", (event) => {
    cover.hidden = true;
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    onDrop(event.dataTransfer.files);
  });
}
