// Chooses a protocol, and follows its spec. The choice is kept in the address.

import * as api from "./api.js";
import { byId, fill, find, html } from "./dom.js";

/** @import {Description} from "./types.js" */

const pollMilliseconds = 500;
const menu = find("protocol", HTMLSelectElement);
/** @type {string | undefined} The PROTOCOL of the command when the menu was filled. */
let listedWith;

/** @param {string} name */
const linkTo = (name) => `#${new URLSearchParams({ protocol: name })}`;

/** Fills the menu and the start page, and returns the name of the protocol in the address. */
async function listProtocols() {
  const { first, protocols } = await api.protocols();
  const wanted = new URLSearchParams(location.hash.slice(1)).get("protocol");
  const name = protocols.find((p) => p.name === wanted)?.name ?? first;
  if (first !== listedWith) {
    listedWith = first;
    fill(menu, [
      !first && html("option", { value: "" }, "Choose a protocol"),
      ...protocols.map((p) => html("option", { value: p.name, title: p.summary }, p.label)),
    ]);
    fill(byId("start-list"), protocols.map((p) => html("a", { class: "card", href: linkTo(p.name) }, html("strong", {}, p.label), p.summary)));
  }
  menu.value = name;
  byId("start").hidden = name !== "";
  document.title = name ? `${menu.selectedOptions[0]?.text} · meterwire` : "meterwire";
  return name;
}

/**
 * @param {(protocol: Description | undefined) => void} onChange Is given each new choice, and each new version of it.
 * @param {(error: Error) => void} onRefusal
 */
export function followProtocol(onChange, onRefusal) {
  /** @type {string | undefined} Undefined until the server has listed its protocols. */
  let name;
  let version = "";
  let timer = 0;
  let turn = 0;

  async function poll() {
    clearTimeout(timer);
    const mine = ++turn;
    try {
      const chosen = name ?? (await listProtocols());
      const protocol = chosen ? await api.describe(chosen, version) : undefined;
      if (mine !== turn) return;
      if (protocol !== null && (protocol || name === undefined)) onChange(protocol);
      [name, version] = [chosen, protocol?.version ?? version];
      byId("offline").hidden = true;
    } catch (error) {
      if (mine !== turn) return;
      // It may come back with another spec.
      [name, version] = [undefined, ""];
      byId("offline").hidden = error instanceof api.Refusal;
      if (error instanceof api.Refusal) onRefusal(error);
    }
    if (!document.hidden) timer = setTimeout(poll, pollMilliseconds);
  }

  menu.addEventListener("change", () => (location.hash = linkTo(menu.value)));
  addEventListener("hashchange", () => {
    [name, version] = [undefined, ""];
    void poll();
  });
  document.addEventListener("visibilitychange", poll);
  void poll();
}
