// The runtime of generated scripts, in ES5.1. A script gets the declarations that it
// needs, each with the line comments just above it, and without the JSDoc.
//
// Methods whose names start with "encode" or "parse" are left out of a script unless a
// downlink needs them. The order of checks is the one that package model gives.
//
// This file has only the types that the others share.

/**
 * Json is a value of the JSON form, or whatever a caller gave in its place.
 * @typedef {any} Json
 *
 * Raw is a value as expressions see it. Its form depends on the field: a Whole, the bits of a
 * float, bytes in hex, an array for a list, Values for a struct, and {chosen, v} for a union.
 * @typedef {any} Raw
 * @typedef {Record<string, Raw>} Values
 *
 * Whole is an integer: a number, or decimal digits if its type is wider than 53 bits.
 * @typedef {number | string} Whole
 * @typedef {[Whole, Whole][]} Intervals
 * @typedef {[Whole, Whole, string][]} NamedIntervals
 * @typedef {Record<string, string>} Names
 *
 * Fraction has decimal integers of any size. Its bottom is positive.
 * @typedef {{top: string, bottom: string}} Fraction
 *
 * Moment is Unix seconds and nanoseconds.
 * @typedef {[number, number]} Moment
 */

/**
 * @typedef {"short" | "trailing" | "constant" | "checksum" | "range" | "unknown" | "json"} Kind
 * @typedef {{path: string, offset?: number, depth?: number}} Place
 * @typedef {"decode" | "encode"} Method
 * @typedef {<T>(bytes: T[]) => T[]} Order
 * @typedef {{start: number, size: number, order: Order, shift: number, width: number}} Slot
 * @typedef {(width: number) => Slot} Locator
 * @typedef {(start: number, size: number, skip: number, width: number) => Slot} Packing
 * @typedef {number | boolean | ((v: Values) => number | boolean)} Expression
 * @typedef {(v: Values) => boolean} Condition
 */

/**
 * Cursor is a position in the packet that is being read or written.
 * @typedef {object} Cursor
 * @property {number[]} packet
 * @property {number} pos
 * @property {number} [end] of the packet, or of the part that is being read
 * @property {boolean} [cutOff] once flat fields are known not to fit
 * @property {Values} [args] on their way to the next struct
 * @property {(n: number, at?: Place) => number} claim
 */

/**
 * State is the struct that is being read or written.
 * @typedef {object} State
 * @property {Cursor} io
 * @property {Values} [v]
 * @property {Place} [at]
 * @property {Record<string, Entry>} [members]
 * @property {Record<string, [number, number]>} [spans] where each member starts and ends
 * @property {(() => void)[]} [late] what is written last
 * @property {Locator | null} [locate] within a group or a packed list
 */

/**
 * Type describes one value.
 * @typedef {object} Type
 * @property {(s: State, at: Place) => Raw} [decode]
 * @property {(raw: Raw, into?: Json) => Json} [format]
 * @property {(json: Json, at: Place, caseKey?: string) => Raw} [parse] also checks the value
 * @property {(json: Json, at: Place) => Raw} [parseRaw] does not
 * @property {(s: State, raw: Raw, at: Place) => void} [encode]
 * @property {(s: State, raw: Raw, at: Place) => void} [encodeCheck] once the value's size is filled in
 */

/**
 * @typedef {object} WordMethods
 * @property {number} width
 * @property {Order} [order]
 * @property {(s: State, at: Place) => Slot} locate also moves on, and when encoding leaves zeros
 * @property {(pattern: string, at: Place) => Raw} [decodeBits] also checks the value
 * @property {(raw: Raw) => string} [encodeBits]
 *
 * @typedef {Type & WordMethods} Word
 * @typedef {Word & {fractionBits: number}} Float
 */

/**
 * @typedef {object} IntMethods
 * @property {Intervals} limits
 * @property {(n: Whole) => Raw} of
 * @property {(raw: Raw) => string} describe
 * @property {(a: Raw, b: Raw) => number} compare
 * @property {(raw: Raw, at: Place) => void} check
 * @property {(pattern: string, at: Place) => Raw} decodeRaw
 * @property {(json: Json) => boolean} parsesAsNumber
 *
 * @typedef {Word & IntMethods} Int
 * @typedef {Int & {divideTicks(raw: Raw): {whole: Raw, remainder: Raw}, parseTicks(whole: number, remainder: number): Whole}} Clock
 * @typedef {Type & {members(): Entry[]}} Struct
 * @typedef {Struct & {year(part: number): number, parseYear(year: number, at: Place): number, seconds(v: Values): number | null}} Calendar
 * @typedef {Type & {fixedCount?: number, decodeItems(s: State, at: Place, more: (done: Raw[]) => boolean): Raw[]}} List
 */

/**
 * Entry is one line of a struct's layout.
 * @typedef {object} Entry
 * @property {string} [name]
 * @property {Type & Partial<IntMethods>} [type]
 * @property {Entry[]} [members] in its place, if it is no field itself
 * @property {number} [shift] of a bit field
 * @property {boolean} [kept] if it is in the JSON form
 * @property {boolean} [mayLack] if its key may be missing
 * @property {string} [rawKey] its second key
 * @property {(s: State, at: Place) => void} [decode]
 * @property {(s: State, at: Place) => void} [encode]
 * @property {(v: Values, json: Json) => void} [format]
 * @property {(json: Json, v: Values, at: Place) => void} [parse]
 * @property {(s: State) => void} [decodeVerify]
 * @property {(s: State) => void} [encodeSum]
 */

/**
 * @typedef {{decode(s: State, at: Place): number, encode(s: State, n: number, noun: string, at: Place): void}} Measure
 * @typedef {Expression | Measure} Extent
 * @typedef {{flat?: number, least?: number, each?: number}} ItemSize
 * @typedef {{name: string, type: Struct, when?: (number | [number, number] | null)[][]}} Case
 * @typedef {(covered: number[]) => number} Algorithm
 * @typedef {{algorithm: Algorithm, over: [string, string][], value?: number, wording?: string}} Variant
 */

/**
 * @typedef {{bytes?: ArrayLike<number>, data?: Json, fPort?: number, recvTime?: Date | string, variables?: Record<string, string>}} Input
 * @typedef {{data?: Json, bytes?: number[], fPort?: number, errors?: string[], warnings?: string[]}} Result
 * @typedef {{name: string, decoding?: boolean}} Progress
 * @typedef {Record<string, {type: Type, ports?: number[], setUp?(input: Input, port: number | undefined, name: string): void}>} Messages
 * @typedef {(v: Values, input?: Input, port?: number) => Json} Program
 * @typedef {{time?: string, channel?: string, quantity?: string, value?: number, unit?: string, kind?: string,
 *   interval_seconds?: number, auxiliary?: true}} Reading
 */

// The generated part of a script declares these.

/** @type {string} */
var PACKAGE;

/** @type {Record<string, string | number | boolean | null>} */
var PARAMETERS;
