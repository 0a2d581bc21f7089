// What the server sends. The Go types say what each key means.

/**
 * How to read an input, as the flags of decode say it. An empty value is no choice.
 * @typedef {Record<string, string>} Choices
 */

/**
 * @typedef {object} ProtocolList
 * @property {string} first
 * @property {{name: string, label: string, summary: string}[]} protocols
 */

/**
 * @typedef {object} Description
 * @property {string} name
 * @property {string} version
 * @property {boolean} isFile
 * @property {boolean} usable
 * @property {boolean} stale
 * @property {{errors: number, warnings: number, list?: Diagnostic[]}} diagnostics
 * @property {Control[]} [controls]
 * @property {Choices} given
 * @property {Example[]} [examples]
 */

/** @typedef {{place: string, warning: boolean, message: string, line: number, before: string, after: string}} Diagnostic */
/** @typedef {{name: string, group: string, source: string, hex: string, bad: boolean, choices: Choices}} Example */

/**
 * @typedef {object} Control
 * @property {string} key
 * @property {string} label
 * @property {string} [flag]
 * @property {string} help
 * @property {boolean} [check]
 * @property {string} unset
 * @property {{value: string, label: string}[]} [options]
 */

/**
 * @typedef {object} Log
 * @property {number} count
 * @property {number} problems
 * @property {number} uncounted
 * @property {string[]} [devices]
 * @property {boolean} moreDevices
 * @property {string} device
 * @property {Chart[]} [charts]
 * @property {LogLine[]} [lines]
 * @property {number} matches
 * @property {number} perPage
 * @property {string} [stopped]
 */

/** @typedef {{index: number, place: string, time: string, device: string, message: string, marks?: string[], problem?: string}} LogLine */
/** @typedef {{quantity: string, unit: string, kind: string, timed: boolean, alarm: boolean, series: Series[]}} Chart */
/** @typedef {{channel: string, auxiliary: boolean, count: number, points: Point[]}} Series */
/** @typedef {{x: number, y: number, width?: number, packet: number}} Point */

/**
 * @typedef {object} Packet
 * @property {number} index
 * @property {string} title
 * @property {string} hex
 * @property {string} device
 * @property {string[]} [marks]
 * @property {Choices} origin
 * @property {string} [problem]
 * @property {number} failsAt
 * @property {string} [warning]
 * @property {number} size
 * @property {number} start
 * @property {number} perPart
 * @property {string} part
 * @property {Row[]} [rows]
 * @property {boolean} moreRows
 * @property {string} message
 * @property {string} [json]
 * @property {boolean} hasReadings
 * @property {number} readingCount
 * @property {Reading[]} [readings]
 * @property {Chart[]} [charts]
 */

/**
 * @typedef {object} Row
 * @property {string} path
 * @property {string} name
 * @property {number} depth
 * @property {boolean} [heading]
 * @property {number} offset
 * @property {number} size
 * @property {string} [bits]
 * @property {string} [mask]
 * @property {string} value
 * @property {string} [unit]
 * @property {string} [role]
 * @property {string} [type]
 * @property {string} [doc]
 * @property {boolean} [failed]
 * @property {Editable} [edit]
 */

/** @typedef {{path: string, skip: number, size: number}} Target */
/** @typedef {{target: Target, text: string, hint: string, names?: string[]}} Editable */

/**
 * @typedef {object} Reading
 * @property {string} device
 * @property {string} time
 * @property {string} channel
 * @property {string} quantity
 * @property {string} value
 * @property {string} unit
 * @property {string} kind
 * @property {string} interval
 * @property {boolean} auxiliary
 */

/** @typedef {{name: string, source: string, checked: boolean}} VectorForm */
/** @typedef {{name: string, yaml: string}} Vector */

export {};
