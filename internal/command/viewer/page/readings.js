// The readings of one packet, as a table and where they form a series as a chart.

import { ChartPanel } from "./chart.js";
import { byId, fill, html } from "./dom.js";
import { count, plainTime } from "./words.js";

/** @import {Packet, Reading} from "./types.js" */

const chart = new ChartPanel(byId("packet-chart"));

/** @param {Packet} packet */
export function showReadings(packet) {
  const readings = packet.readings ?? [];
  byId("readings-card").hidden = !packet.hasReadings;
  const cut = packet.readingCount > readings.length ? `the first ${readings.length.toLocaleString("en")} of ` : "";
  byId("readings-note").textContent = readings.length > 0 ? cut + count(packet.readingCount, "reading") : "";
  chart.show(packet.charts ?? []);
  fill(byId("readings"), [readings.length > 0 ? table(readings, packet.device) : html("p", { class: "foot" }, `${packet.problem ? "A bad" : "This"} packet gives no readings.`)]);
}

/**
 * @param {Reading[]} readings
 * @param {string} sender
 */
function table(readings, sender) {
  const timed = readings.some((r) => r.time);
  const head = html("tr", {},
    timed && html("th", {}, "Time (UTC)"), html("th", {}, "Quantity"), html("th", { class: "number" }, "Value"), html("th", {}, "Kind"));
  const rows = readings.map((r) => html("tr", {},
    timed && html("td", { class: "mono muted time" }, ...plainTime(r.time).split(/(?<= )/).map((part) => html("span", {}, part))),
    html("td", {}, r.quantity,
      r.channel && html("span", { class: "badge", title: "Channel" }, r.channel),
      r.device !== sender && html("span", { class: "badge", title: "Device" }, r.device),
      r.auxiliary && html("span", { class: "badge warn", title: "It overlaps another reading, and must not be added to it." }, "auxiliary")),
    html("td", { class: "number mono" }, r.value, r.unit && html("span", { class: "unit" }, ` ${r.unit}`)),
    html("td", { class: "muted tight" }, r.interval ? `over ${r.interval}` : r.kind)));
  return html("table", {}, html("thead", {}, head), html("tbody", {}, ...rows));
}
