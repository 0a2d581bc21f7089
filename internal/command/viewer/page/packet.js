// One packet: its heading, and the panes that light each other up.

import { ByteGrid } from "./bytes.js";
import { showNotice } from "./controls.js";
import { byId, fill, html } from "./dom.js";
import { FieldTree } from "./fields.js";
import { Inspector } from "./inspector.js";
import { Layout } from "./layout.js";
import { showPager } from "./pager.js";
import { showReadings } from "./readings.js";
import { count, plainTime } from "./words.js";

/** @import {Focus} from "./layout.js" */
/** @import {Packet, Target} from "./types.js" */

/**
 * What a pane tells the others.
 * @typedef {object} Pointer
 * @property {(focus: Focus | undefined) => void} hover
 * @property {(focus: Focus) => void} select
 * @property {() => void} open Goes to the selected field, to edit it.
 */

export class PacketPanel {
  #bytes;
  #fields;
  #inspector;
  #onPart;
  /** @type {Layout | undefined} */
  #layout;
  /** @type {Focus | undefined} What is lit while the pointer is elsewhere. */
  #selected;

  /**
   * @param {(target: Target, text: string) => Promise<void>} onEdit
   * @param {(byte: number) => void} onPart Asks for another part of a long packet.
   */
  constructor(onEdit, onPart) {
    this.#onPart = onPart;
    /**
     * @param {(focus: Focus) => void} revealElsewhere
     * @returns {Pointer}
     */
    const pointer = (revealElsewhere) => ({
      hover: (focus) => {
        this.#light(focus ?? this.#selected);
        if (focus) revealElsewhere(focus);
      },
      select: (focus) => this.#select(focus),
      open: () => {
        const index = this.#selected?.rows[0] ?? -1;
        this.#fields.focus(index);
        this.#fields.edit(index);
      },
    });
    const amongBytes = pointer((focus) => this.#fields.reveal(focus.rows[0], false));
    this.#bytes = new ByteGrid(amongBytes);
    this.#inspector = new Inspector(amongBytes);
    this.#fields = new FieldTree(pointer((focus) => this.#bytes.reveal(focus, false)), onEdit);
  }

  /** @param {Focus | undefined} focus */
  #light(focus) {
    if (!this.#layout) return;
    const bits = this.#layout.bitsOf(focus?.rows ?? []);
    this.#bytes.light(bits);
    this.#fields.light(focus?.rows ?? []);
    this.#inspector.show(this.#layout, focus, bits);
  }

  /** @param {Focus} focus */
  #select(focus) {
    this.#selected = focus;
    this.#light(focus);
    this.#bytes.reveal(focus, true);
    this.#fields.reveal(focus.rows[0], true);
  }

  /**
   * @param {Packet | undefined} packet
   * @param {string} [editOf] The packet before an edit.
   */
  show(packet, editOf) {
    byId("packet").hidden = !packet;
    if (!packet) return;
    const path = this.#layout?.rows[this.#selected?.rows[0] ?? -1]?.path;
    const hadFocus = byId("fields").contains(document.activeElement);
    const layout = (this.#layout = new Layout(packet));
    showHeading(packet);
    this.#bytes.show(layout, editOf);
    this.#fields.show(layout);
    showReadings(packet);
    const label = `bytes ${layout.start}–${layout.end - 1}`;
    showPager(byId("part-pager"), { start: packet.start, step: packet.perPart, total: packet.size, label }, this.#onPart);

    // The same field stays selected through an edit, a save of the spec, and the packets of a log.
    const index = layout.rows.findIndex((row) => (packet.problem ? row.failed : row.path === path));
    this.#light((this.#selected = undefined));
    if (index >= 0) this.#select({ rows: [index] });
    if (hadFocus) this.#fields.focus(Math.max(index, 0));
  }
}

/** @param {Packet} packet */
function showHeading(packet) {
  const found = packet.title !== "";
  const { port, received_at: receivedAt } = packet.origin;
  byId("packet-title").textContent = found ? packet.title : "No packet";
  const facts = [found && count(packet.size, "byte"), port && `port ${port}`, packet.device && `device ${packet.device}`, receivedAt && `${plainTime(receivedAt)} UTC`];
  fill(byId("packet-facts"), [
    ...facts.map((fact) => fact && html("span", { class: "badge" }, fact)),
    ...(packet.marks ?? []).map((mark) => html("span", { class: "badge warn" }, mark)),
  ]);
  showNotice(byId("problem"), packet.problem);
  showNotice(byId("warning"), packet.warning);
  for (const id of ["panes", "copy-hex", "vector-open"]) byId(id).hidden = !found;
  byId("json-open").hidden = !packet.json;
  const editable = packet.rows?.some((row) => row.edit);
  byId("fields-note").textContent = packet.moreRows ? "Not all are listed" : packet.problem ? "As far as they were read" : editable ? "Click a value to edit it" : "";
}
