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
  // A time that all readings share is shown once.
  const time = readings[0]?.time;
  const timed = readings.some((r) => r.time !== time);
  const when = time && !timed ? ` at ${plainTime(time)} UTC` : "";
  byId("readings-note").textContent = readings.length > 0 ? cut + count(packet.readingCount, "reading") + when : "";
  chart.show(packet.charts ?? []);
  fill(byId("readings"), [readings.length > 0 ? table(readings, packet.device, timed) : html("p", { class: "foot" }, `${packet.problem ? "A bad" : "This"} packet gives no readings.`)]);
}

/**
 * @param {Reading[]} readings
 * @param {string} sender
 * @param {boolean} timed Whether it has a column of times.
 */
function table(readings, sender, timed) {
  const seconds = readings.some((r) => /:(?!00Z)[\d.]+Z$/.test(r.time));
  const when = (/** @type {Reading} */ r) => plainTime(r.time).slice(0, seconds ? undefined : -3).split(/(?<= )/);
  const head = html("tr", {},
    timed && html("th", {}, "Time (UTC)"), html("th", {}, "Quantity"), html("th", { class: "number" }, "Value"), html("th", {}, "Kind"));
  const rows = readings.map((r) => html("tr", {},
    timed && html("td", { class: "mono muted time" }, ...when(r).map((part) => html("span", {}, part))),
    html("td", {}, ...r.quantity.split(/(?<=_)/).flatMap((word) => [word, html("wbr")]),
      r.channel && html("span", { class: "badge", title: "Channel" }, r.channel),
      r.device !== sender && html("span", { class: "badge", title: "Device" }, r.device),
      r.auxiliary && html("span", { class: "badge warn", title: "It overlaps another reading, and must not be added to it." }, "auxiliary")),
    html("td", { class: "number mono" }, r.value, r.unit && html("span", { class: "unit" }, ` ${r.unit}`)),
    html("td", { class: "muted tight" }, r.interval ? `over ${r.interval}` : r.kind)));
  return html("table", {}, html("thead", {}, head), html("tbody", {}, ...rows));
}
