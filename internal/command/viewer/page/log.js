// An input of many packets: charts of one device, and a list to pick a packet from.

import { ChartPanel } from "./chart.js";
import { byId, dataAt, fill, find, html, listSteps, moveBy, reveal } from "./dom.js";
import { showPager } from "./pager.js";
import { count, plainTime } from "./words.js";

/** @import {Choices, Log, LogLine} from "./types.js" */

const body = find("log-lines", HTMLTableSectionElement);
const devices = find("device", HTMLSelectElement);
const filter = find("log-filter", HTMLSelectElement);

export class LogPanel {
  #chart;
  #onQuery;
  #perPage = 1;
  /** @type {Choices} */
  query = {};

  /**
   * @param {() => void} onQuery Is called when the user wants another device or other lines.
   * @param {(index: number) => void} onPick
   */
  constructor(onQuery, onPick) {
    this.#onQuery = onQuery;
    this.#chart = new ChartPanel(byId("log-chart"), (index) => {
      this.#ask({ show: "", skip: String(index - (index % this.#perPage)) });
      onPick(index);
    });
    devices.addEventListener("change", () => this.#ask({ device: devices.value, ...(filter.value === "device" && { skip: "0" }) }));
    filter.addEventListener("change", () => this.#ask({ show: filter.value, skip: "0" }));
    body.addEventListener("click", (event) => {
      const index = dataAt(event, "index");
      if (index !== undefined) onPick(index);
    });
    body.addEventListener("keydown", (event) => {
      const rows = [...body.rows];
      const at = rows.findIndex((row) => row === event.target);
      const to = rows[moveBy(event, at, rows.length, { ...listSteps, Enter: 0, " ": 0 }) ?? -1];
      to?.focus();
      to?.click();
    });
  }

  /** @param {Choices} change */
  #ask(change) {
    this.query = { ...this.query, ...change };
    this.#onQuery();
  }

  /** @param {Log | undefined} log */
  show(log) {
    byId("log").hidden = !log;
    if (!log) return;
    this.#perPage = log.perPage;
    const names = log.devices ?? [];
    byId("device-label").hidden = !names.some(Boolean);
    fill(devices, names.map((name) => html("option", { value: name }, name || "(no name)")));
    devices.value = log.device;
    filter.value = this.query["show"] ?? "";
    this.#chart.show(log.charts ?? []);
    byId("log-note").textContent = note(log);

    fill(byId("log-title"), [count(log.count, "packet"), log.problems > 0 && html("span", { class: "badge bad" }, count(log.problems, "problem"))]);
    const lines = log.lines ?? [];
    fill(body, lines.length > 0 ? lines.map(lineRow) : [html("tr", {}, html("td", { colspan: 4, class: "muted" }, "There are none."))]);
    const start = Number(this.query["skip"] ?? 0);
    const label = `${(start + 1).toLocaleString("en")}–${(start + lines.length).toLocaleString("en")} of ${log.matches.toLocaleString("en")}`;
    showPager(byId("log-pager"), { start, step: log.perPage, total: log.matches, label }, (to) => this.#ask({ skip: String(to) }));
  }

  /** @param {number} index */
  mark(index) {
    const rows = [...body.rows];
    const chosen = rows.find((row) => row.dataset["index"] === String(index));
    for (const row of rows) {
      row.ariaSelected = String(row === chosen);
      row.tabIndex = row === (chosen ?? rows[0]) ? 0 : -1;
    }
    reveal(chosen ?? rows[0]);
  }
}

/** @param {Log} log */
function note(log) {
  return [
    !log.charts && (log.devices ? "The readings of this device form no series." : "The packets give no readings."),
    (log.devices?.length ?? 0) > 1 && `The log has readings of ${log.moreDevices ? "more than " : ""}${count(log.devices?.length ?? 0, "device")}.`,
    log.uncounted > 0 && `The charts leave out ${count(log.uncounted, "simulated or duplicate packet")}.`,
  ].filter(Boolean).join(" ");
}

/** @param {LogLine} line */
function lineRow(line) {
  return html("tr", { "data-index": line.index },
    html("td", { class: "muted tight" }, line.place),
    html("td", { class: "mono tight" }, plainTime(line.time).replace(/\.\d+$/, "")),
    html("td", { class: "mono device", title: line.device }, line.device),
    html("td", { class: "outcome", title: line.problem }, line.message,
      ...(line.marks ?? []).map((mark) => html("span", { class: "badge warn" }, mark)),
      line.problem && html("span", { class: line.message ? "warn" : "bad" }, ` ${line.problem}`)));
}
