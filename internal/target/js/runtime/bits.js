// Bits on the wire. They pass through strings of 0 and 1, highest first, because
// JavaScript's own operators stop at 32 bits.

// A byte order turns the bytes on the wire into big-endian ones, and back.
/** @type {Order} */
function big(b) {
  return b;
}

/** @type {Order} */
function little(b) {
  return b.reverse();
}

/** @type {Order} */
function bigSwapped(b) {
  return [b[2], b[3], b[0], b[1]];
}

/** @type {Order} */
function littleSwapped(b) {
  return [b[1], b[0], b[3], b[2]];
}

// A slot is width bits, from bit shift up, of the number in size bytes at start.
/** @type {(start: number, size: number, order: Order | undefined, shift: number, width: number) => Slot} */
function slotAt(start, size, order, shift, width) {
  return {start: start, size: size, order: order || big, shift: shift, width: width};
}

/** @type {(packet: number[], slot: Slot) => string} */
function getBits(packet, slot) {
  var all = slot.order(packet.slice(slot.start, slot.start + slot.size)).map(function (b) {
    return (256 + b).toString(2).slice(1);
  }).join("");
  return all.slice(all.length - slot.shift - slot.width, all.length - slot.shift);
}

// Sets bits in a slot that is still clear.
/** @type {(packet: number[], slot: Slot, pattern: string) => void} */
function putBits(packet, slot, pattern) {
  var all = padLeft(pattern + zeros(slot.shift), slot.size * 8).match(/.{8}/g);
  slot.order(all).forEach(function (b, i) { packet[slot.start + i] |= parseInt(b, 2); });
}

// A value with a fixed number of bits. Within a group, s.locate says where they are.
/** @type {(width: number, order?: Order) => Word} */
function word(width, order) {
  return {
    width: width,
    order: order,
    locate: function (s, at) {
      return s.locate ? s.locate(this.width) : slotAt(s.io.claim(width / 8, at), width / 8, order, 0, width);
    },
    decode: function (s, at) {
      var slot = this.locate(s, at);
      at.offset = slot.start;
      return s.io.cutOff ? 0 : this.decodeBits(getBits(s.io.packet, slot), at);
    },
    encode: function (s, raw, at) {
      putBits(s.io.packet, this.locate(s, at), this.encodeBits(raw));
    },
  };
}

// Fields that share size bytes. locator gives the function that finds a member's bits.
/** @type {(size: number, members: Entry[], locator: (start: number, member: Entry, previous?: Locator) => Locator) => Entry} */
function group(size, members, locator) {
  /** @type {(method: Method, s: State) => void} */
  function walk(method, s) {
    var start = s.io.claim(size, child(s.at, "." + members[0].name, s.io.pos));
    members.forEach(function (member) {
      s.locate = locator(start, member, s.locate);
      member[method](s, child(s.at, "." + member.name, start));
    });
    s.locate = null;
  }
  return {
    members: members,
    decode: function (s) {
      walk("decode", s);
    },
    encode: function (s) {
      walk("encode", s);
    },
  };
}

// An integer that is divided into bit fields.
/** @type {(total: number, order: Order, members: Entry[]) => Entry} */
function bits(total, order, members) {
  return group(total / 8, members, function (start, member) {
    return function (width) { return slotAt(start, total / 8, order, member.shift, width); };
  });
}

// A bit field that starts at this bit; 0 is the least significant.
/** @type {(shift: number, entry: Entry) => Entry} */
function bit(shift, entry) {
  return extend(entry, {shift: shift});
}

// Bytes that are one stream of bit fields.
/** @type {(size: number, packing: Packing, members: Entry[]) => Entry} */
function packed(size, packing, members) {
  return group(size, members, function (start, member, stream) { return stream || bitStream(start, packing); });
}

/** @type {(start: number, packing: Packing) => Locator} */
function bitStream(start, packing) {
  var used = 0;
  return function (width) {
    var skip = used % 8, first = start + (used - skip) / 8, size = Math.ceil((skip + width) / 8);
    used += width;
    return packing(first, size, skip, width);
  };
}

/** @type {Packing} */
function msbFirst(start, size, skip, width) {
  return slotAt(start, size, big, size * 8 - skip - width, width);
}

/** @type {Packing} */
function lsbFirst(start, size, skip, width) {
  return slotAt(start, size, little, skip, width);
}

// Keeps the bits of a container that are set in mask, in their places.
/** @type {(type: Int, mask: string) => Int} */
function masked(type, mask) {
  /** @type {(pattern: string) => string} */
  function keep(pattern) {
    return pattern.replace(/1/g, function (one, /** @type {number} */ i) { return mask.charAt(i); });
  }
  return extend(type, {
    decodeBits: function (pattern, at) {
      return type.decodeBits(keep(pattern), at);
    },
    parse: function (json, at) {
      var raw = type.parse(json, at), pattern = type.encodeBits(raw);
      if (keep(pattern) !== pattern) fail("range", at, raw + " has bits outside the reserved 0b" + mask);
      return raw;
    },
  });
}

// A number made of several [lowest bit, width] of a container of total bits, its highest part first.
/** @type {(type: Int, total: number, parts: [number, number][]) => Int} */
function gathered(type, total, parts) {
  return extend(type, {
    width: total,
    decodeBits: function (all, at) {
      return type.decodeBits(parts.map(function (part) {
        return all.slice(total - part[0] - part[1], total - part[0]);
      }).join(""), at);
    },
    encodeBits: function (raw) {
      var pattern = type.encodeBits(raw), used = 0;
      return parts.reduce(function (all, part) {
        used += part[1];
        return all.slice(0, total - part[0] - part[1]) + pattern.slice(used - part[1], used) + all.slice(total - part[0]);
      }, zeros(total));
    },
  });
}

/** @type {(pattern: string) => string} */
function bitsToHex(pattern) {
  return pattern.replace(/.{4}/g, function (nibble) { return parseInt(nibble, 2).toString(16); });
}

/** @type {(digits: string) => string} */
function hexToBits(digits) {
  return digits.replace(/./g, function (digit) { return padLeft(parseInt(digit, 16).toString(2), 4); });
}
