// Draws series between two axes.

import { alarmAxis, packetAxis, timeAxis, valueAxis } from "./axes.js";
import { svg } from "./dom.js";

/** @import {Chart, Point, Series} from "./types.js" */

/**
 * A point, and where it is drawn.
 * @typedef {{series: Series, point: Point, left: number, top: number}} Spot
 */

const digitWidth = 6.7;
const maxDots = 60;

/**
 * The class that gives a series its colour.
 * @param {Chart} chart
 * @param {Series} series
 */
export function toneOf(chart, series) {
  return `tone-${chart.series.indexOf(series) % 6}`;
}

/**
 * @param {Chart} chart
 * @param {Series[]} shown At least one of its series.
 * @param {number} width
 * @param {number} height
 * @returns {{shapes: SVGElement[], spots: Spot[]}} The spots are from left to right.
 */
export function plot(chart, shown, width, height) {
  const points = shown.flatMap((s) => s.points);
  const least = (/** @type {(p: Point) => number} */ of) => points.reduce((m, p) => Math.min(m, of(p)), Infinity);
  const zero = chart.kind === "interval" ? [0] : [];
  const values = chart.alarm ? alarmAxis : valueAxis(Math.min(least((p) => p.y), ...zero), Math.max(-least((p) => -p.y), ...zero));
  const box = { left: 12 + digitWidth * Math.max(...values.ticks.map((t) => t.label.length)), right: width - 18, top: 8, bottom: height - 22 };
  const first = least((p) => p.x);
  const last = Math.max(-least((p) => -p.x - (p.width ?? 0)), first + 1);
  const places = (chart.timed ? timeAxis : packetAxis)(first, last, Math.max((box.right - box.left) / 64, 2));
  const left = (/** @type {number} */ x) => box.left + ((x - places.low) / (places.high - places.low)) * (box.right - box.left);
  const top = (/** @type {number} */ y) => box.bottom - ((y - values.low) / (values.high - values.low)) * (box.bottom - box.top);

  /** @type {SVGElement[]} */
  const shapes = [
    ...values.ticks.flatMap(({ at, label }) => [
      svg("path", { class: "grid", d: `M${box.left} ${Math.round(top(at)) + 0.5}H${box.right}` }),
      svg("text", { x: box.left - 8, y: top(at) + 4, "text-anchor": "end" }, label),
    ]),
    ...places.ticks.flatMap(({ at, label }) => [
      svg("path", { class: "grid", d: `M${Math.round(left(at)) + 0.5} ${box.bottom}v5` }),
      svg("text", { x: left(at), y: height - 4, "text-anchor": "middle" }, label),
    ]),
  ];
  const spots = shown.flatMap((series) => {
    const own = series.points.map((point) => ({ series, point, left: left(point.x + (point.width ?? 0) / 2), top: top(point.y) }));
    const tone = toneOf(chart, series);
    if (shown.length === 1 && series.count === own.length && series.points.every((p) => p.width)) {
      const bars = own.map((s) => {
        const whole = left(s.point.x + (s.point.width ?? 0)) - left(s.point.x);
        const half = Math.max(whole * (whole > 4 ? 0.4 : 0.5), 0.5);
        return `M${s.left - half} ${top(0)}V${s.top}h${2 * half}V${top(0)}z`;
      });
      shapes.push(svg("path", { class: `bars ${tone}`, d: bars.join("") }));
    } else {
      const line = own.map((s, i) => (i === 0 ? `M${s.left} ${s.top}` : chart.alarm ? `H${s.left}V${s.top}` : `L${s.left} ${s.top}`));
      shapes.push(svg("path", { class: `line ${tone}${series.auxiliary ? " auxiliary" : ""}`, d: line.join("") }));
      if (own.length <= maxDots) shapes.push(...own.map((s) => svg("circle", { class: `dot ${tone}`, cx: s.left, cy: s.top, r: 2.5 })));
    }
    return own;
  });
  return { shapes, spots: spots.sort((a, b) => a.left - b.left) };
}
