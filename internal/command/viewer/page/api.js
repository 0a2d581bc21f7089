// Asks the server, which does all decoding and encoding.

/** @import {Choices, Description, Log, Packet, ProtocolList, Target, Vector, VectorForm} from "./types.js" */

/** The server has answered, and says why it cannot do what was asked. */
export class Refusal extends Error {}

/**
 * @template T
 * @param {string} route
 * @param {Choices} query
 * @param {RequestInit} [options]
 * @returns {Promise<T>}
 */
async function ask(route, query, options) {
  const response = await fetch(`api/${route}?${new URLSearchParams(query)}`, options);
  if (response.ok) return response.status === 204 ? /** @type {T} */ (null) : response.json();
  if (response.headers.get("Content-Type") !== "application/json") throw new Error(await response.text());
  /** @type {{error: string}} */
  const refusal = await response.json();
  throw new Refusal(refusal.error);
}

/** @returns {Promise<ProtocolList>} */
export function protocols() {
  return ask("protocols", {});
}

/**
 * @param {string} protocol
 * @param {string} version
 * @returns {Promise<Description | null>} Null if that version is still the newest.
 */
export function describe(protocol, version) {
  return ask("protocol", { protocol, version });
}

/**
 * @param {Choices} query
 * @param {string | Blob} body
 * @param {AbortSignal} signal
 * @returns {Promise<Log>}
 */
export function log(query, body, signal) {
  return ask("log", query, { method: "POST", body, signal });
}

/**
 * @param {Choices} query
 * @param {string | Blob} body
 * @param {AbortSignal} signal
 * @returns {Promise<Packet>}
 */
export function packet(query, body, signal) {
  return ask("packet", query, { method: "POST", body, signal });
}

/**
 * @param {Choices} query
 * @param {{hex: string, target: Target, text: string}} form
 * @returns {Promise<{hex: string}>}
 */
export function edit(query, form) {
  return ask("edit", query, { method: "POST", body: JSON.stringify(form) });
}

/**
 * @param {Choices} query
 * @param {string} json It is sent as typed, since parsing it here would round its numbers.
 * @returns {Promise<{hex: string}>}
 */
export function encode(query, json) {
  return ask("encode", query, { method: "POST", body: json });
}

/**
 * @param {Choices} query
 * @param {VectorForm & {hex: string}} form
 * @returns {Promise<Vector>}
 */
export function vector(query, form) {
  return ask("vector", query, { method: "POST", body: JSON.stringify(form) });
}
