// Integers beyond 53 bits, as strings of decimal digits, and exact decimals.

// Returns the digits in groups of six, lowest first, each with the sign of the whole.
/** @type {(n: string) => number[]} */
function toGroups(n) {
  var start = n.charAt(0) === "-" ? 1 : 0, groups = [];
  for (var end = n.length; end > start; end -= 6) groups.push((1 - 2 * start) * Number(n.slice(Math.max(end - 6, start), end)));
  return groups;
}

// The groups may be any integers that a number holds.
/** @type {(groups: number[]) => string} */
function fromGroups(groups) {
  var carry = 0, n = "";
  for (var i = 0; i < groups.length || carry > 0; i++) {
    carry += groups[i] || 0;
    var low = (carry % 1e6 + 1e6) % 1e6;
    n = String(1e6 + low).slice(1) + n;
    carry = (carry - low) / 1e6;
  }
  if (carry < 0) return "-" + fromGroups(groups.map(function (each) { return -each; }));
  return n.replace(/^0+(?=\d)/, "");
}

// Returns a * b + c. Like the next two, it works on integers of any size, as strings.
/** @type {(a: Whole, b: Whole, c: Whole) => string} */
function multiplyAdd(a, b, c) {
  var product = Number(a) * Number(b);
  if (Math.abs(product) + Math.abs(Number(c)) < 9e15) return String(product + Number(c));
  var total = toGroups(String(c)), factor = toGroups(String(b));
  toGroups(String(a)).forEach(function (digits, i) {
    for (var j = 0; j < factor.length; j++) total[i + j] = (total[i + j] || 0) + digits * factor[j];
  });
  return fromGroups(total);
}

/** @type {(a: string, b: string) => number} */
function compareWide(a, b) {
  var sign = a.charAt(0) === "-" ? -1 : 1;
  if (a === b) return 0;
  if ((b.charAt(0) === "-") !== (sign < 0)) return sign;
  return sign * (a.length - b.length || (a < b ? -1 : 1));
}

// Divides by a positive b and rounds down, a dozen estimated digits at a time.
/** @type {(a: string, b: string) => {whole: string, remainder: string}} */
function divide(a, b) {
  var whole = "0";
  while (a.charAt(0) === "-" || compareWide(a, b) >= 0) {
    var shift = Math.max(a.length - b.length - 12, 0);
    var step = (Math.floor(Number(a + "e-" + (b.length + shift)) / Number(b + "e-" + b.length)) || -1) + zeros(shift);
    whole = multiplyAdd(1, step, whole);
    a = multiplyAdd(step, "-" + b, a);
  }
  return {whole: whole, remainder: a};
}

// Rounds a / b to the nearest integer, halves away from zero.
/** @type {(a: string, b: string) => string} */
function divideRounding(a, b) {
  var sign = (a.charAt(0) === "-") === (b.charAt(0) === "-") ? 1 : -1, size = b.replace("-", "");
  return multiplyAdd(sign, divide(multiplyAdd(2, a.replace("-", ""), size), multiplyAdd(2, size, 0)).whole, 0);
}

/** @type {(json: Whole) => RegExpExecArray | null} */
function splitNumber(json) {
  return /^(-?)(0|[1-9]\d*)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/.exec(String(json));
}

// Returns a number, or a string that holds one, as a fraction whose bottom is a power of ten.
/** @type {(json: Whole, at: Place) => Fraction} */
function fractionOf(json, at) {
  var parts = splitNumber(json);
  if (!parts) fail(typeof json === "string" ? "json" : "range", at, quote(json) + " is not a number");
  var decimals = parts[3] || "", all = (parts[2] + decimals).replace(/^0+/, ""), end = all.length;
  while (all.charAt(end - 1) === "0") end--;
  if (end === 0) return {top: "0", bottom: "1"};
  var exponent = Number(parts[4] || 0) + all.length - end - decimals.length;
  if (exponent < -100 || exponent + end > 100) fail("range", at, quote(json) + " has more digits than the field can hold");
  return {top: parts[1] + all.slice(0, end) + zeros(exponent), bottom: "1" + zeros(-exponent)};
}

// Refuses a number so large that it may have lost digits before it came here.
/** @type {(limit: number, json: Json, at: Place) => void} */
function requireBelow(limit, json, at) {
  if (typeof json === "string") return;
  requireType(json, "a number", at);
  if (Math.abs(json) >= limit) fail("range", at, json + " is too large to be exact as a number: give it as a string");
}

// An integer whose raw and JSON forms are strings, because a number cannot hold it.
/** @type {(type: Int) => Int} */
function wide(type) {
  return extend(type, {
    of: String,
    compare: compareWide,
    parseRaw: function (json, at) {
      requireBelow(Math.pow(2, 53), json, at);
      var value = fractionOf(json, at);
      if (value.bottom !== "1") fail("range", at, quote(json) + " is not a whole number");
      return value.top;
    },
    parsesAsNumber: function (json) {
      return typeof json !== "string" || splitNumber(json) !== null;
    },
  });
}

// The value is (raw * mul + add) / div, worked out digit by digit to so many places.
/** @type {(type: Int, mul: number, add: number, div: number, places: number) => Int} */
function decimal(type, mul, add, div, places) {
  /** @type {(raw: Whole) => string} */
  function apply(raw) {
    var n = divideRounding(multiplyAdd(multiplyAdd(raw, mul, add), "1" + zeros(places), 0), String(div));
    var digits = padLeft(n.replace("-", ""), places + 1), point = digits.length - places;
    return (n.charAt(0) === "-" ? "-" : "") + digits.slice(0, point) + ("." + digits.slice(point)).replace(/\.?0*$/, "");
  }
  return extend(type, {
    describe: apply,
    format: function (raw) {
      return type.of(apply(raw));
    },
    parseRaw: function (json, at) {
      if (type.of === String) requireBelow(Math.pow(2, 50) * Math.abs(mul) / div, json, at);
      else requireType(json, "a number", at);
      var value = fractionOf(json, at), step = multiplyAdd(value.bottom, mul, 0);
      var offset = multiplyAdd(value.top, div, multiplyAdd(value.bottom, -add, 0));
      var raw = divideRounding(offset, step), shown = apply(raw), nearest = fractionOf(shown, at);
      // A value with no exact decimal is known by the digits that it is shown with.
      var same = typeof json === "number" ? Number(shown) === json : nearest.top === value.top && nearest.bottom === value.bottom;
      if (!same && multiplyAdd(raw, step, 0) !== offset) {
        fail("range", at, quote(json) + " is between two steps; the nearest is " + shown);
      }
      if (type.of === Number && raw.length > 17) fail("range", at, json + " is more than the field can hold");
      return type.of(raw);
    },
  });
}
