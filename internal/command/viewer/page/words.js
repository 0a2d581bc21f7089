// Writes counts and times for people.

/**
 * @param {number} n
 * @param {string} noun
 */
export function count(n, noun) {
  return `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
}

/**
 * Makes an RFC 3339 time in UTC easier to read.
 * @param {string} time
 */
export function plainTime(time) {
  return time.replace("T", " ").replace(/(\.000)?Z$/, "");
}

/** @param {unknown} error */
export function reason(error) {
  return error instanceof Error ? error.message : String(error);
}
