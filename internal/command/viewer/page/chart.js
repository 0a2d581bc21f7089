// Shows one of several charts, and reads out the point that the user is at.

import { button, fill, html, moveBy, svg } from "./dom.js";
import { plot, toneOf } from "./plot.js";
import { count, plainTime } from "./words.js";

/** @import {Spot} from "./plot.js" */
/** @import {Chart, Series} from "./types.js" */

export class ChartPanel {
  #root;
  #tabs = html("div", { class: "chips", role: "group", "aria-label": "Quantity" });
  #legend = html("div", { class: "chips legend", role: "group", "aria-label": "Channels" });
  #canvas = svg("svg", { tabindex: 0, role: "application" });
  #cursor = svg("g", { class: "cursor" });
  #readout = html("p", { class: "readout", "aria-live": "polite" });
  /** @type {Chart | undefined} */
  #chart;
  /** @type {Set<string>} The names of the series that the user has switched off. */
  #off = new Set();
  /** @type {Spot[]} */
  #spots = [];
  #at = -1;

  /**
   * @param {HTMLElement} root
   * @param {(packet: number) => void} [onPick]
   */
  constructor(root, onPick) {
    this.#root = root;
    const frame = html("div", { class: "frame" }, this.#canvas);
    fill(root, [this.#tabs, frame, this.#readout, this.#legend]);
    root.classList.toggle("pickable", Boolean(onPick));
    new ResizeObserver(() => this.#draw()).observe(frame);

    const pick = () => {
      const spot = this.#spots[this.#at];
      if (spot) onPick?.(spot.point.packet);
    };
    this.#canvas.addEventListener("pointermove", (event) => this.#moveTo(this.#nearest(event)));
    this.#canvas.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && this.#moveTo(-1));
    this.#canvas.addEventListener("click", (event) => {
      this.#moveTo(this.#nearest(event));
      pick();
    });
    this.#canvas.addEventListener("keydown", (event) => {
      const to = moveBy(event, this.#at, this.#spots.length, { ArrowLeft: -1, ArrowRight: 1, PageUp: -24, PageDown: 24 });
      if (to !== undefined) this.#moveTo(to);
      if (event.key === "Enter") pick();
    });
  }

  /** @param {Chart[]} charts */
  show(charts) {
    this.#root.hidden = charts.length === 0;
    const tabs = charts.map((chart) => button({}, tabName(chart, charts), () => choose(chart)));
    const choose = (/** @type {Chart | undefined} */ chart) => {
      // Turning the pages of a log brings the same chart again, and the user keeps their place in it.
      if (JSON.stringify(chart) !== JSON.stringify(this.#chart)) [this.#off, this.#at] = [new Set(), -1];
      this.#chart = chart;
      tabs.forEach((tab, i) => (tab.ariaPressed = String(charts[i] === chart)));
      fill(this.#legend, chart?.series.some((s) => s.channel || s.auxiliary) ? chart.series.map((s) => this.#switchFor(chart, s)) : []);
      this.#draw();
    };
    fill(this.#tabs, tabs);
    const last = this.#chart;
    choose(charts.find((c) => c.quantity === last?.quantity && c.kind === last.kind && c.timed === last.timed) ?? charts[0]);
  }

  /**
   * @param {Chart} chart
   * @param {Series} series
   */
  #switchFor(chart, series) {
    const name = seriesName(series);
    const node = button({ class: toneOf(chart, series), "aria-pressed": String(!this.#off.has(name)) }, name, () => {
      if (!this.#off.delete(name) && this.#off.size < chart.series.length - 1) this.#off.add(name);
      node.ariaPressed = String(!this.#off.has(name));
      this.#at = -1;
      this.#draw();
    });
    return node;
  }

  #draw() {
    const chart = this.#chart;
    const { width, height } = this.#canvas.getBoundingClientRect();
    if (!chart || width === 0) return;
    const { shapes, spots } = plot(chart, chart.series.filter((s) => !this.#off.has(seriesName(s))), width, height);
    this.#spots = spots;
    this.#canvas.ariaLabel = `Chart of ${chart.quantity}. The arrow keys go through its readings.`;
    fill(this.#canvas, [...shapes, this.#cursor]);
    this.#moveTo(this.#at);
  }

  /** @param {MouseEvent} event */
  #nearest(event) {
    const { left, top } = this.#canvas.getBoundingClientRect();
    const distances = this.#spots.map((s) => Math.abs(left + s.left - event.clientX) + Math.abs(top + s.top - event.clientY) / 20);
    return distances.reduce((best, d, i) => (d < (distances[best] ?? Infinity) ? i : best), -1);
  }

  /** @param {number} at */
  #moveTo(at) {
    this.#at = at;
    const [chart, spot] = [this.#chart, this.#spots[at]];
    if (!chart) return;
    fill(this.#cursor, spot ? [
      svg("path", { d: `M${spot.left} 4V${this.#canvas.clientHeight - 22}` }),
      svg("circle", { class: toneOf(chart, spot.series), cx: spot.left, cy: spot.top, r: 4.5 }),
    ] : []);
    fill(this.#readout, spot ? describeSpot(chart, spot) : [summary(chart)]);
  }
}

/**
 * @param {Chart} chart
 * @param {Chart[]} all
 */
function tabName(chart, all) {
  const namesakes = all.filter((c) => c.quantity === chart.quantity);
  const details = [
    chart.unit,
    namesakes.some((c) => c.kind !== chart.kind) && chart.kind,
    !chart.timed && namesakes.some((c) => c.timed) && "no time",
  ].filter(Boolean);
  return details.length > 0 ? `${chart.quantity} (${details.join(", ")})` : chart.quantity;
}

/** @param {Series} series */
function seriesName({ channel, auxiliary }) {
  return `${/^\d/.test(channel) ? `channel ${channel}` : channel || "no channel"}${auxiliary ? ", auxiliary" : ""}`;
}

/** @param {Chart} chart */
function summary(chart) {
  const readings = count(chart.series.reduce((n, s) => n + s.count, 0), "reading");
  const thinned = chart.series.some((s) => s.count > s.points.length) ? ", thinned to their lows and highs" : "";
  return `${readings} of the kind ${chart.kind}${thinned}. ${chart.timed ? "Times are in UTC." : "They have no time, and stand in the order of their packets."}`;
}

/**
 * @param {Chart} chart
 * @param {Spot} spot
 */
function describeSpot(chart, { point, series }) {
  const when = chart.timed ? `${point.width ? "from" : "at"} ${plainTime(new Date(point.x).toISOString())} UTC` : `in packet ${point.x}`;
  const value = chart.alarm ? (point.y ? "raised" : "clear") : `${point.y} ${chart.unit}`.trim();
  return [html("strong", {}, value), ` ${when}`, chart.series.length > 1 && `, ${seriesName(series)}`];
}
