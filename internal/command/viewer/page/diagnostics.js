// Shows what is wrong with the spec, with its source lines.

import { byId, fill, find, html } from "./dom.js";
import { count } from "./words.js";

/** @import {Description, Diagnostic} from "./types.js" */

const panel = find("diagnostics", HTMLDetailsElement);

/** @param {Description | undefined} protocol */
export function showDiagnostics(protocol) {
  const { errors = 0, warnings = 0, list = [] } = protocol?.diagnostics ?? {};
  const counts = [errors > 0 && count(errors, "error"), warnings > 0 && count(warnings, "warning")].filter(Boolean).join(", ");
  const tone = errors > 0 ? "bad" : warnings > 0 ? "warn" : "good";
  const state = byId("spec-state");
  state.className = `state ${tone}`;
  state.textContent = protocol?.isFile ? counts || "Following the file" : "";

  // The panel opens and closes as errors come and go, and otherwise stays as the user left it.
  if (panel.classList.contains("bad") !== errors > 0) panel.open = errors > 0;
  panel.className = `card ${tone}`;
  panel.hidden = list.length === 0;
  fill(byId("diagnostics-summary"), [html("strong", {}, `The spec has ${counts}.`), " ", protocol && errors > 0 && consequence(protocol)]);
  const more = errors + warnings - list.length;
  fill(byId("diagnostics-list"), [...list.map(item), more > 0 && html("li", { class: "muted" }, `And ${more} more.`)]);
}

/** @param {Description} protocol */
function consequence(protocol) {
  if (!protocol.usable) return "Correct the file and save it, and this page will follow.";
  if (protocol.stale) return "Packets are decoded with the last version that loaded.";
  return "Only its vectors fail, so packets are decoded with it as it is now.";
}

/** @param {Diagnostic} d */
function item(d) {
  const [, culprit = "", rest = ""] = /^([\w.-]+|.?)(.*)$/su.exec(d.after) ?? [];
  return html("li", { class: d.warning ? "warn" : "bad" },
    html("p", {}, html("code", {}, d.place), " ", html("strong", {}, d.warning ? "warning" : "error"), " ", d.message),
    d.line > 0 && html("pre", {}, html("span", { class: "line-number" }, String(d.line)), d.before, html("mark", {}, culprit || " "), rest));
}
