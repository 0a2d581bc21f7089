// Holds what the user has given, asks the server about it, and hands the answers to the panels.

import * as api from "./api.js";
import { copyOnClick } from "./clipboard.js";
import { applyChoices, showControls, showNotice } from "./controls.js";
import { showDiagnostics } from "./diagnostics.js";
import { announce, byId } from "./dom.js";
import { fromExample, noInput, showExamples, showInput, spaced, watchInput } from "./input.js";
import { watchJSONDialog } from "./json.js";
import { LogPanel } from "./log.js";
import { PacketPanel } from "./packet.js";
import { followProtocol } from "./protocols.js";
import { startTheme } from "./theme.js";
import { watchVectorDialog } from "./vector.js";
import { reason } from "./words.js";

/** @import {Input} from "./input.js" */
/** @import {Choices, Description, Log, Packet} from "./types.js" */

const typingPause = 120;

/** @type {Description | undefined} */
let protocol;
/** @type {Choices} What the user has chosen, on the command line or here. */
let chosen = {};
let input = noInput;
/** Which packet of the input is shown, and for a long one a byte of which part. */
let place = { index: 0, byte: -1 };
/** @type {{input: Input, index: number, query: Choices}[]} What there was before each edit. */
let history = [];
/** @type {Log | undefined} Undefined while it has to be asked for. */
let log;
/** @type {{packet: Packet, query: Choices} | undefined} The packet on the page, and the choices that read its bytes alone. */
let shown;
let running = new AbortController();
let typing = 0;

const logPanel = new LogPanel(reread, (index) => {
  place = { index, byte: -1 };
  void refresh();
});
const packetPanel = new PacketPanel(
  (target, text) => change(({ packet, query }) => api.edit(query, { hex: packet.hex, target, text })),
  (byte) => {
    place = { ...place, byte };
    void refresh();
  },
);

function reread() {
  log = undefined;
  return refresh();
}

/** Brings the page up to date. It cancels a refresh that is still under way. */
async function refresh() {
  clearTimeout(typing);
  running.abort();
  const { signal } = (running = new AbortController());
  const query = { ...applyChoices({ ...chosen, ...input.choices }), protocol: protocol?.name ?? "" };
  const { body } = input;
  const isEmpty = typeof body === "string" && body.trim() === "";
  /** @type {Packet | undefined} */
  let packet;
  let refusal = "";
  byId("results").ariaBusy = "true";
  try {
    if (!log && protocol?.usable && !isEmpty) {
      log = await api.log({ ...query, ...logPanel.query }, body, signal);
      logPanel.show(log.count > 1 ? log : undefined);
    }
    if (log && log.count > 0) {
      place.index = Math.min(place.index, log.count - 1);
      logPanel.mark(place.index);
      packet = await api.packet({ ...query, index: String(place.index), byte: String(place.byte) }, body, signal);
    }
  } catch (error) {
    if (signal.aborted) return;
    refusal = reason(error);
  }
  if (!log) logPanel.show(undefined);
  shown = packet && { packet, query: { ...query, ...packet.origin } };
  packetPanel.show(packet, input.editOf);
  showOutcome(refusal, isEmpty);
  byId("results").ariaBusy = "false";
}

/**
 * @param {string} refusal
 * @param {boolean} isEmpty
 */
function showOutcome(refusal, isEmpty) {
  showNotice(byId("refusal"), refusal || (log?.stopped && `The rest of the input was not read: ${log.stopped}`));
  showNotice(byId("empty"), shown || refusal ? "" : whyNothing(isEmpty));
  byId("undo").hidden = history.length === 0;
  // A datasheet often spreads one packet over several lines.
  byId("join").hidden = !log?.problems || typeof input.body !== "string" || !/^[\s\da-fx,:-]*$/i.test(input.body);
  if (shown) announce(shown.packet.problem ?? shown.packet.title);
}

/** @param {boolean} isEmpty */
function whyNothing(isEmpty) {
  if (!protocol?.usable) return input.fileName ? `${input.fileName} will be read as soon as there is a protocol for it.` : "";
  if (isEmpty) return "Paste a packet, pick one of the spec's vectors, or drop a log file here.";
  return "The input holds no packet. Joins and other events are passed over.";
}

/**
 * @param {Input} next
 * @param {boolean} [typed]
 */
function replaceInput(next, typed) {
  [input, history, place, log, logPanel.query] = [next, [], { index: 0, byte: -1 }, undefined, {}];
  showInput(input);
  if (!typed) return void refresh();
  running.abort();
  byId("results").ariaBusy = "true";
  clearTimeout(typing);
  typing = setTimeout(refresh, typingPause);
}

/**
 * Makes the input of an edited packet, which can be undone.
 * @param {(from: {packet: Packet, query: Choices}) => Promise<{hex: string}>} encode
 */
async function change(encode) {
  const [from, before] = [shown, input];
  if (!from) return;
  const { hex } = await encode(from);
  if (input !== before) return;
  history.push({ input, index: place.index, query: logPanel.query });
  input = { body: spaced(hex), choices: { ...input.choices, ...from.packet.origin }, source: "constructed", editOf: from.packet.hex };
  logPanel.query = {};
  showInput(input);
  await reread();
}

function undo() {
  const last = history.pop();
  if (!last) return;
  [input, place.index, logPanel.query] = [last.input, last.index, last.query];
  showInput(input);
  if (history.length === 0) byId("copy-hex").focus();
  void reread();
}

/**
 * @param {string} key
 * @param {string} value
 */
function choose(key, value) {
  chosen[key] = value;
  input = { ...input, choices: Object.fromEntries(Object.entries(input.choices).filter(([other]) => other !== key)) };
  showInput(input);
  logPanel.query = {};
  void reread();
}

/** @param {Description | undefined} next Another protocol, or a new version of this one. */
function useProtocol(next) {
  const isAnother = next?.name !== protocol?.name || !protocol?.usable || JSON.stringify(next?.given) !== JSON.stringify(protocol.given);
  const examples = next?.examples ?? [];
  protocol = next;
  byId("input").hidden = !next?.usable;
  showDiagnostics(next);
  showControls(next?.controls ?? [], choose);
  showExamples(examples);
  if (isAnother) {
    chosen = { ...next?.given };
    // What the user has pasted stays, since it may be the protocol that was wrong.
    const isOwn = input.body !== "" && !input.example && !input.editOf;
    const first = examples.find((e) => !e.bad && Object.entries(chosen).every(([key, value]) => !value || [value, undefined].includes(e.choices[key])));
    return replaceInput(isOwn ? { ...input, choices: {} } : first ? fromExample(first) : noInput);
  }
  const same = examples.find((e) => e.name === input.example);
  if (same) input = { ...fromExample(same), choices: Object.fromEntries(Object.entries(same.choices).filter(([key]) => key in input.choices || !(key in chosen))) };
  showInput(input);
  void reread();
}

/** Says only what the page knows. A pasted body may be a capture, or an example from a manual. */
function sourceOfBytes() {
  return shown?.packet.marks?.includes("simulated") ? "constructed" : input.source;
}

startTheme();
watchInput(replaceInput, (error) => showNotice(byId("refusal"), error));
watchJSONDialog(() => shown?.packet.json ?? "", (json) => change(({ packet, query }) => api.encode({ ...query, message: packet.message }, json)));
watchVectorDialog(sourceOfBytes, (form) => api.vector(shown?.query ?? {}, { ...form, hex: shown?.packet.hex ?? "" }));
copyOnClick(byId("copy-hex"), () => shown?.packet.hex ?? "");
byId("undo").addEventListener("click", undo);
byId("join").addEventListener("click", () => replaceInput({ ...input, body: String(input.body).trim().replace(/\s+/g, " ") }));
followProtocol(useProtocol, (error) => showNotice(byId("refusal"), error.message));
