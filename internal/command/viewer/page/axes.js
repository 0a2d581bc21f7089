// Finds round places for the ticks of a chart.

/** @typedef {{low: number, high: number, ticks: {at: number, label: string}[]}} Axis */

/**
 * @param {number} low
 * @param {number} high
 * @param {number} step
 */
function multiples(low, high, step) {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.min(Math.floor(high / step + 1e-9) - first + 1, 20) }, (_, i) => (first + i) * step + 0);
}

/** @param {number} least */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((n) => n * power >= least) ?? 10);
}

/**
 * Returns an axis that is widened to end at ticks.
 * @param {number} low
 * @param {number} high
 * @returns {Axis}
 */
export function valueAxis(low, high) {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const margin = high - low > size * 1e-12 ? 0 : size * 0.05 || 1;
  const [from, to] = [low === 0 ? 0 : low - margin, high + margin];
  const step = roundStep(to / 4 - from / 4);
  const places = -Math.floor(Math.log10(step));
  const format = new Intl.NumberFormat("en", size >= 1e15 || places > 12
    ? { notation: "scientific", maximumSignificantDigits: 6 }
    : { maximumFractionDigits: Math.max(places, 0) });
  const ends = { low: Math.floor(from / step) * step, high: Math.ceil(to / step) * step };
  return { ...ends, ticks: multiples(ends.low, ends.high, step).map((at) => ({ at, label: format.format(at) })) };
}

/** @type {Axis} */
export const alarmAxis = { low: 0, high: 1, ticks: [{ at: 0, label: "clear" }, { at: 1, label: "raised" }] };

/**
 * @param {number} low
 * @param {number} high
 * @param {number} most How many ticks there is room for.
 * @returns {Axis}
 */
export function packetAxis(low, high, most) {
  const step = Math.max(roundStep((high - low) / most), 1);
  return { low, high, ticks: multiples(low, high, step).map((at) => ({ at, label: `#${at}` })) };
}

const [second, minute, hour, day] = [1e3, 60e3, 3600e3, 86400e3];
const timeSteps = [
  ...[1, 5, 15, 30].map((n) => n * second), ...[1, 5, 15, 30].map((n) => n * minute),
  ...[1, 2, 3, 6, 12].map((n) => n * hour), ...[1, 2, 4, 7, 14].map((n) => n * day),
];

/**
 * @param {number} low In milliseconds since 1970. Labels are in UTC.
 * @param {number} high
 * @param {number} most
 * @returns {Axis}
 */
export function timeAxis(low, high, most) {
  const least = (high - low) / most;
  const step = timeSteps.find((s) => s >= least);
  if (step) return { low, high, ticks: multiples(low, high, step).map((at) => ({ at, label: timeLabel(at, step) })) };

  const months = [1, 2, 3, 6].find((n) => n * 30 * day >= least) ?? 12 * Math.max(roundStep(least / (365 * day)), 1);
  const monthOf = (/** @type {number} */ at) => new Date(at).getUTCFullYear() * 12 + new Date(at).getUTCMonth();
  const ticks = multiples(monthOf(low - 1) + 1, monthOf(high), months).map((month) => {
    const at = new Date(0).setUTCFullYear(0, month);
    return { at, label: new Date(at).toISOString().slice(0, months < 12 ? 7 : 4) };
  });
  return { low, high, ticks };
}

/**
 * @param {number} at
 * @param {number} step
 */
function timeLabel(at, step) {
  const date = new Date(at);
  if (at % day === 0) return date.toLocaleDateString("en", { timeZone: "UTC", month: "short", day: "numeric" });
  return date.toISOString().slice(11, step < minute ? 19 : 16);
}
