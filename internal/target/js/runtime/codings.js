// The ways in which bits stand for an integer. A coding gives decodeRaw and encodeBits.

/** @type {(width: number, order?: Order) => Int} */
function uint(width, order) {
  return extend(integer(width, order, 0, Math.pow(2, width) - 1), {
    decodeRaw: function (pattern) {
      return parseInt(pattern, 2);
    },
    encodeBits: function (raw) {
      return padLeft(raw.toString(2), width);
    },
  });
}

/** @type {(width: number, order?: Order) => Int} */
function sint(width, order) {
  var half = Math.pow(2, width - 1);
  return extend(integer(width, order, -half, half - 1), {
    decodeRaw: function (pattern) {
      var n = parseInt(pattern, 2);
      return n < half ? n : n - 2 * half;
    },
    encodeBits: function (raw) {
      return padLeft((raw < 0 ? raw + 2 * half : raw).toString(2), width);
    },
  });
}

/** @type {(width: number, order?: Order, signed?: boolean) => Int} */
function wideUint(width, order, signed) {
  var low = Math.pow(2, 32), high = Math.pow(2, width - 32), top = signed ? high / 2 : high;
  var min = multiplyAdd(top - high, low, 0), max = multiplyAdd(top, low, -1);
  return extend(wide(integer(width, order, min, max)), {
    decodeRaw: function (pattern) {
      var upper = parseInt(pattern.slice(0, -32), 2);
      return multiplyAdd(upper < top ? upper : upper - high, low, parseInt(pattern.slice(-32), 2));
    },
    encodeBits: function (raw) {
      var halves = divide(raw, String(low)), upper = (Number(halves.whole) + high) % high;
      return padLeft(upper.toString(2), width - 32) + padLeft(Number(halves.remainder).toString(2), 32);
    },
  });
}

/** @type {(width: number, order?: Order) => Int} */
function wideSint(width, order) {
  return wideUint(width, order, true);
}

/** @type {(width: number) => Int} */
function bool(width) {
  return extend(uint(width), {
    check: function (raw, at) {
      if (raw > 1) fail("range", at, raw + " is neither 0 nor 1");
    },
    format: function (raw) {
      return raw === 1;
    },
    parseRaw: function (json, at) {
      requireType(json, "a boolean", at);
      return json ? 1 : 0;
    },
  });
}

// A bit that is clear for true.
/** @type {(type: Int) => Int} */
function inverted(type) {
  return extend(type, {
    decodeRaw: function (pattern) {
      return pattern === "0" ? 1 : 0;
    },
    encodeBits: function (raw) {
      return raw ? "0" : "1";
    },
  });
}

/** @type {(pattern: string) => string} */
function flip(pattern) {
  return pattern.replace(/./g, function (digit) { return digit === "0" ? "1" : "0"; });
}

// A sign bit, and then the size, which for a negative number passes through change.
// Minus zero has the raw value one below -max, and so is outside the limits.
/** @type {(unsigned: Int, min: Whole, max: Whole, change?: (pattern: string) => string) => Int} */
function signMagnitude(unsigned, min, max, change) {
  change = change || String;
  return extend(unsigned, {
    limits: [[min, max]],
    decodeRaw: function (pattern, at) {
      if (pattern.charAt(0) === "0") return unsigned.decodeRaw(pattern, at);
      var size = change(pattern.slice(1));
      return this.of("-" + unsigned.decodeRaw((/1/.test(size) ? "0" : "1") + size, at));
    },
    encodeBits: function (raw) {
      var pattern = unsigned.encodeBits(this.of(String(raw).replace("-", "")));
      return raw < 0 ? "1" + change(pattern.slice(1)) : pattern;
    },
  });
}

/** @type {(unsigned: Int, min: Whole, max: Whole) => Int} */
function onesComplement(unsigned, min, max) {
  return signMagnitude(unsigned, min, max, flip);
}

// Decimal digits, four bits each. If min is negative, a top digit of F means minus.
/** @type {(width: number, order: Order, min: Whole, max: Whole) => Int} */
function bcd(width, order, min, max) {
  var count = Math.ceil(width / 4);
  return extend(integer(width, order, min, max), {
    decodeRaw: function (pattern, at) {
      var digits = bitsToHex(padLeft(pattern, count * 4)), minus = Number(min) < 0 && /^f\d*[1-9]\d*$/.test(digits);
      if (!minus && /\D/.test(digits)) fail("range", at, "0x" + digits + " is not a BCD number");
      return this.of((minus ? "-" : "") + digits.replace(/^f?0*(?=\d)/, ""));
    },
    encodeBits: function (raw) {
      return hexToBits(raw < 0 ? "f" + padLeft(String(raw).slice(1), count - 1) : padLeft(String(raw), count)).slice(-width);
    },
  });
}

// BCD in which some bit patterns that are no digits, such as 0xffff, are their own raw values.
/** @type {(digits: Int, fillers: Intervals) => Int} */
function withFillers(digits, fillers) {
  return extend(digits, {
    decodeRaw: function (pattern, at) {
      var bits = parseInt(pattern, 2);
      return within(digits, bits, fillers) ? bits : digits.decodeRaw(pattern, at);
    },
    encodeBits: function (raw) {
      return within(digits, raw, fillers) ? raw.toString(2) : digits.encodeBits(raw);
    },
  });
}

// Counts 0, -1, 1, -2 and so on.
/** @type {(signed: Int) => Int} */
function zigzag(signed) {
  return extend(signed, {
    decodeRaw: function (pattern, at) {
      var upper = "0" + pattern.slice(0, -1);
      return signed.decodeRaw(pattern.slice(-1) === "1" ? flip(upper) : upper, at);
    },
    encodeBits: function (raw) {
      var pattern = signed.encodeBits(raw).slice(1) + "0";
      return raw < 0 ? flip(pattern) : pattern;
    },
  });
}

// Seven bits of a type in each byte, whose top bit says that another byte follows.
/** @type {(type: Int, order: Order) => Int} */
function varint(type, order) {
  return extend(type, {
    decode: function (s, at) {
      var sevens = [];
      for (var b = 128; b >= 128;) {
        if (sevens.length * 7 >= type.width) fail("range", at, "the varint goes on beyond " + plural(sevens.length, "byte"));
        b = s.io.packet[s.io.claim(1, at)];
        sevens.push((b | 128).toString(2).slice(1));
      }
      var pattern = order(sevens).join("");
      if (/^0{7}./.test(pattern)) fail("range", at, "the varint has more bytes than its value needs");
      if (/1/.test(pattern.slice(0, -type.width))) fail("range", at, "the varint needs more than " + type.width + " bits");
      return this.decodeBits(padLeft(pattern, type.width).slice(-type.width), at);
    },
    encode: function (s, raw) {
      var pattern = this.encodeBits(raw).replace(/^0+(?=.)/, "");
      var sevens = order(padLeft(pattern, Math.ceil(pattern.length / 7) * 7).match(/.{7}/g));
      sevens.forEach(function (seven, i) { s.io.packet[s.io.claim(1)] = parseInt(seven, 2) | (i + 1 < sevens.length ? 128 : 0); });
    },
  });
}

// A number in size characters, exactly as C's printf writes it. The raw value has no point.
/** @type {(size: number, min: number, max: number, format: {base: number, places?: number, plus?: true, zeroPad?: true, upper?: true}) => Int} */
function printed(size, min, max, format) {
  /** @type {(raw: number) => string} */
  function print(raw) {
    var sign = raw < 0 ? "-" : format.plus ? "+" : "", places = format.places || 0;
    var digits = padLeft(Math.abs(raw).toString(format.base), places + 1);
    if (places) digits = digits.slice(0, -places) + "." + digits.slice(-places);
    if (format.zeroPad) digits = padLeft(digits, size - sign.length);
    digits = sign + (format.upper ? digits.toUpperCase() : digits);
    return zeros(size - digits.length).replace(/0/g, " ") + digits;
  }
  return extend(integer(size * 8, big, min, max), {
    decodeRaw: function (pattern, at) {
      var given = pattern.replace(/.{8}/g, function (b) { return String.fromCharCode(parseInt(b, 2)); });
      var raw = parseInt(given.replace(".", ""), format.base) + 0;
      if (!(raw >= min && raw <= max) || print(raw) !== given) fail("range", at, quote(given) + " is not a number in the field's format");
      return raw;
    },
    encodeBits: function (raw) {
      return print(raw).replace(/./g, function (c) { return padLeft(c.charCodeAt(0).toString(2), 8); });
    },
  });
}
