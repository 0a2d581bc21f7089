// Integers, and what they mean. Each meaning wraps a type and overrides a few methods.

// Its raw form is a number. of makes one from a number or from digits.
function integer(width, order, min, max) {
  return extend(word(width, order), {
    of: Number,
    describe: String,
    compare: function (a, b) {
      return a - b;
    },
    decodeBits: function (pattern, at) {
      var raw = this.decodeRaw(pattern, at);
      this.check(raw, at);
      return raw;
    },
    check: function (raw, at) {
      if (!within(this, raw, [[min, max]])) failOutside(this, raw, [[min, max]], at);
    },
    format: function (raw) {
      return raw;
    },
    parse: function (json, at) {
      var raw = this.parseRaw(json, at);
      this.check(raw, at);
      return raw;
    },
    parseRaw: function (json, at) {
      requireType(json, "a number", at);
      if (json % 1 !== 0) fail("range", at, json + " is not a whole number");
      return json;
    },
    parsesAsNumber: function (json) {
      return typeof json !== "string";
    },
  });
}

function within(type, raw, intervals) {
  return intervals.some(function (ends) { return type.compare(raw, ends[0]) >= 0 && type.compare(raw, ends[1]) <= 0; });
}

function describeIntervals(type, intervals) {
  return intervals.map(function (ends) {
    var a = type.describe(ends[0]), b = type.describe(ends[1]);
    if (a === b) return a;
    return Number(a) > Number(b) ? b + ".." + a : a + ".." + b;
  }).join(", ");
}

function failOutside(type, raw, intervals, at) {
  fail("range", at, type.describe(raw) + " is outside " + describeIntervals(type, intervals));
}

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

// Decimal digits, four bits each. If signed, a top digit of F means minus.
function bcd(width, order, signed) {
  var nines = zeros(width / 4).replace(/0/g, "9");
  return extend(integer(width, order, signed ? "-" + nines.slice(1) : "0", nines), {
    decodeRaw: function (pattern, at) {
      var digits = bitsToHex(pattern), minus = signed && /^f\d*[1-9]\d*$/.test(digits);
      if (!minus && /\D/.test(digits)) fail("range", at, "0x" + digits + " is not a BCD number");
      return this.of((minus ? "-" : "") + digits.replace(/^f?0*(?=\d)/, ""));
    },
    encodeBits: function (raw) {
      return hexToBits(raw < 0 ? "f" + padLeft(String(raw).slice(1), width / 4 - 1) : padLeft(String(raw), width / 4));
    },
  });
}

function signedBCD(width, order) {
  return bcd(width, order, true);
}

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

// A number that is shown by its name, if it has one.
function named(type, names) {
  return extend(type, {
    format: function (raw) {
      return names[raw] || raw;
    },
    parseRaw: function (json, at) {
      if (type.parsesAsNumber(json)) return type.parseRaw(json, at);
      var key = keyOf(names, json);
      if (key === undefined) fail("range", at, quote(json) + " is not the name of a value");
      return type.of(key);
    },
  });
}

// The value is (raw * mul + add) / div. Only the division rounds, so this is the
// number that the exact decimal would be read as.
function scaled(type, mul, add, div) {
  function apply(raw) {
    return (raw * mul + add) / div;
  }
  return extend(type, {
    format: apply,
    describe: function (raw) {
      return String(apply(raw));
    },
    parseRaw: function (json, at) {
      requireType(json, "a number", at);
      var raw = Math.round((json * div - add) / mul);
      if (apply(raw) !== json) fail("range", at, json + " is between two steps; the nearest is " + apply(raw));
      return raw;
    },
  });
}

// Other raw values mean that the packet is of some other kind.
function supported(type, intervals) {
  return extend(type, {
    check: function (raw, at) {
      type.check.call(this, raw, at);
      if (!within(this, raw, intervals)) {
        fail("unknown", at, this.describe(raw) + " is not supported, only " + describeIntervals(this, intervals));
      }
    },
  });
}

// Only these raw values are allowed.
function range(type, intervals) {
  return extend(type, {
    check: function (raw, at) {
      type.check.call(this, raw, at);
      if (!within(this, raw, intervals)) failOutside(this, raw, intervals, at);
    },
  });
}

// The raw value sentinel is null in the JSON form.
function nullable(type, sentinel) {
  return extend(type, {
    check: function (raw, at) {
      if (raw !== sentinel) type.check(raw, at);
    },
    format: function (raw) {
      return raw === sentinel ? null : type.format(raw);
    },
    parseRaw: function (json, at) {
      if (json === null) return sentinel;
      var raw = type.parseRaw(json, at);
      if (raw === sentinel) fail("range", at, quote(json) + " would be stored as the sentinel, which means null");
      return raw;
    },
  });
}
