// Which bits of a packet belong to which field.

/** @import {Packet, Row} from "./types.js" */

/**
 * What the user points at: some rows, and if it was among the bytes, which byte and perhaps which bit.
 * @typedef {{rows: number[], byte?: number, bit?: number}} Focus
 */

/** Bits in the order in which they are written. */
export const bitOrder = [7, 6, 5, 4, 3, 2, 1, 0];

/** @param {string} hex */
export function bytesOf(hex) {
  return (hex.match(/../g) ?? []).map((pair) => parseInt(pair, 16));
}

export class Layout {
  /** @type {Map<number, number>} The row of each bit, by byte * 8 + bit. */
  #owners = new Map();
  /** @type {Map<number, string>} */
  #tones = new Map();
  #byPath;

  /** @param {Packet} packet */
  constructor(packet) {
    this.packet = packet;
    this.rows = packet.rows ?? [];
    this.#byPath = new Map(this.rows.map((row, index) => [row.path, index]));
    this.bytes = bytesOf(packet.part);
    this.start = packet.start;
    this.end = packet.start + this.bytes.length;
    let tone = -1;
    this.rows.forEach((row, index) => {
      // The numbers of one list share a tone, and are by turns paler.
      const [, item = "0"] = /^\[(\d+)\]$/.exec(row.name) ?? [];
      if (row.size > 0 && !row.role && (item === "0" || tone < 0)) tone = (tone + 1) % 6;
      if (row.size > 0) this.#tones.set(index, row.role ? "tone-fixed" : `tone-${tone}${Number(item) % 2 ? " odd" : ""}`);
      for (const [byte, mask] of this.#masksOf(row)) {
        for (const bit of bitOrder) if ((mask >> bit) & 1) this.#owners.set(byte * 8 + bit, index);
      }
    });
  }

  /**
   * @param {Row} row
   * @returns {Generator<[byte: number, mask: number]>}
   */
  *#masksOf(row) {
    const masks = bytesOf(row.mask ?? "");
    for (let byte = Math.max(row.offset, this.start); byte < Math.min(row.offset + row.size, this.end); byte++) {
      yield [byte, masks[byte - row.offset] ?? 0xff];
    }
  }

  /**
   * Returns the bits of some rows and of all that is under them, by byte. Those of a computed
   * field are the bits of the fields beside it that its formula names.
   * @param {number[]} rows
   */
  bitsOf(rows) {
    /** @type {Map<number, number>} */
    const bits = new Map();
    const wanted = new Set(rows);
    for (const index of wanted) {
      for (const row of this.rows.slice(index, this.after(index))) {
        for (const [byte, mask] of this.#masksOf(row)) bits.set(byte, (bits.get(byte) ?? 0) | mask);
        if (row.role === "computed") for (const operand of this.#operandsOf(row)) wanted.add(operand);
      }
    }
    return bits;
  }

  /** @param {Row} row */
  #operandsOf(row) {
    const struct = row.path.replace(/\w+(\[\d+\])?$/, "");
    const names = row.type?.replace(/"[^"]*"|'[^']*'/g, "").match(/\b[a-z][\w.]*(?![\w.(])/g) ?? [];
    return names.flatMap((name) => this.#byPath.get(struct + name) ?? []);
  }

  /**
   * Returns the first row after this one that is not under it.
   * @param {number} index
   */
  after(index) {
    const depth = this.rows[index]?.depth ?? 0;
    let next = index + 1;
    while ((this.rows[next]?.depth ?? -1) > depth) next++;
    return next;
  }

  /**
   * @param {number} byte
   * @param {number} [bit] Without it, all the fields in the byte count.
   * @returns {Focus}
   */
  at(byte, bit) {
    const owners = (bit === undefined ? bitOrder : [bit]).flatMap((b) => this.#owners.get(byte * 8 + b) ?? []);
    return { rows: [...new Set(owners)].sort((a, b) => a - b), byte, bit };
  }

  /**
   * The classes that colour a row and its bits.
   * @param {number | undefined} index
   */
  tone(index) {
    return this.#tones.get(index ?? -1) ?? "tone-none";
  }
}
