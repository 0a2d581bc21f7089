// Integers, and what they mean. Each meaning wraps a type and overrides a few methods.

// Its raw form is a number. of makes one from a number or from digits.
/** @type {(width: number, order: Order | undefined, min: Whole, max: Whole) => Int} */
function integer(width, order, min, max) {
  return extend(word(width, order), {
    limits: [[min, max]],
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
      if (!within(this, raw, this.limits)) failOutside(this, raw, this.limits, at);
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

/** @type {(type: Int, raw: Whole, intervals: Intervals) => boolean} */
function within(type, raw, intervals) {
  return intervals.some(function (ends) { return type.compare(raw, ends[0]) >= 0 && type.compare(raw, ends[1]) <= 0; });
}

/** @type {(type: Int, intervals: Intervals) => string} */
function describeIntervals(type, intervals) {
  return intervals.map(function (ends) {
    var a = type.describe(ends[0]), b = type.describe(ends[1]);
    if (a === b) return a;
    return Number(a) > Number(b) ? b + ".." + a : a + ".." + b;
  }).join(", ");
}

/** @type {(type: Int, raw: Whole, intervals: Intervals, at: Place) => void} */
function failOutside(type, raw, intervals, at) {
  fail("range", at, type.describe(raw) + " is outside " + describeIntervals(type, intervals));
}

// Bits that are shown as true if any is set.
/** @type {(type: Int) => Int} */
function flag(type) {
  return extend(type, {
    format: function (raw) {
      return Number(raw) !== 0;
    },
    parseRaw: function (json, at) {
      requireType(json, "a boolean", at);
      return type.of(json ? 1 : 0);
    },
  });
}

// A number that is shown by its name, if it has one.
/** @type {(type: Int, names: Names) => Int} */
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

// A number that is shown by the name of its [min, max, name], if it has one. A name is
// read as its first number, unless least has another because the field cannot hold that.
/** @type {(type: Int, names: NamedIntervals, least?: Record<string, Whole>) => Int} */
function namedRanges(type, names, least) {
  return extend(type, {
    format: function (raw) {
      return nameIn(type, names, raw) || type.format(raw);
    },
    parseRaw: function (json, at) {
      var first = names.filter(function (each) { return each[2] === json; })[0];
      if (!first && (type.parsesAsNumber(json) || "divideTicks" in type)) return type.parseRaw(json, at);
      if (!first) fail("range", at, quote(json) + " is not the name of a value");
      return type.of(least && own(least, json) !== undefined ? least[json] : first[0]);
    },
  });
}

/** @type {(type: Int, names: NamedIntervals, raw: Whole) => string | undefined} */
function nameIn(type, names, raw) {
  var found = names.filter(function (each) { return within(type, raw, [[type.of(each[0]), type.of(each[1])]]); })[0];
  return found && found[2];
}

// The value is (raw * mul + add) / div. Only the division rounds, so this is the
// number that the exact decimal would be read as.
/** @type {(type: Int, mul: number, add: number, div: number) => Int} */
function scaled(type, mul, add, div) {
  /** @type {(raw: number) => number} */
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
/** @type {(type: Int, intervals: Intervals) => Int} */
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
/** @type {(type: Int, intervals: Intervals) => Int} */
function range(type, intervals) {
  return extend(type, {
    check: function (raw, at) {
      type.check.call(this, raw, at);
      if (!within(this, raw, intervals)) failOutside(this, raw, intervals, at);
    },
  });
}

// The raw value sentinel is null in the JSON form.
/** @type {(type: Int, sentinel: Whole) => Int} */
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

// The named raw values are no numbers, and pass every check.
/** @type {(type: Int, names: NamedIntervals, least?: Record<string, Whole>) => Int} */
function specials(type, names, least) {
  var base = namedRanges(type, names, least);
  return extend(base, {
    check: function (raw, at) {
      if (!nameIn(type, names, raw)) type.check(raw, at);
    },
    parseRaw: function (json, at) {
      var raw = base.parseRaw(json, at), name = nameIn(type, names, raw);
      if (name && name !== json) fail("range", at, quote(json) + " would be stored as the special value " + name);
      return raw;
    },
  });
}
