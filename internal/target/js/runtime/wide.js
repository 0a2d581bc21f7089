// Integers beyond 53 bits, as strings of decimal digits, and exact decimals.

// Returns the digits, lowest first, each with the sign of the whole.
function toDigits(n) {
  var sign = n.charAt(0) === "-" ? -1 : 1;
  return n.replace("-", "").split("").reverse().map(function (digit) { return sign * digit; });
}

// The digits may be any small integers.
function fromDigits(digits) {
  var carry = 0, n = "";
  for (var i = 0; i < digits.length || carry > 0; i++) {
    carry += digits[i] || 0;
    var digit = (carry % 10 + 10) % 10;
    n = digit + n;
    carry = (carry - digit) / 10;
  }
  if (carry < 0) return "-" + fromDigits(digits.map(function (each) { return -each; }));
  return n.replace(/^0+(?=\d)/, "");
}

// Returns a * b + c. Like the next two, it works on integers of any size, as strings.
function multiplyAdd(a, b, c) {
  var total = toDigits(String(c)), factor = toDigits(String(b));
  toDigits(String(a)).forEach(function (digit, i) {
    for (var j = 0; j < factor.length; j++) total[i + j] = (total[i + j] || 0) + digit * factor[j];
  });
  return fromDigits(total);
}

function compareWide(a, b) {
  var sign = a.charAt(0) === "-" ? -1 : 1;
  if (a === b) return 0;
  if ((b.charAt(0) === "-") !== (sign < 0)) return sign;
  return sign * (a.length - b.length || (a < b ? -1 : 1));
}

// Divides by a positive b and rounds down, a dozen estimated digits at a time.
function divide(a, b) {
  var whole = "0";
  while (a.charAt(0) === "-" || compareWide(a, b) >= 0) {
    var shift = Math.max(a.length - b.length - 12, 0);
    var step = Math.floor(a / b / Math.pow(10, shift)) + zeros(shift);
    whole = multiplyAdd(1, step, whole);
    a = multiplyAdd(step, "-" + b, a);
  }
  return {whole: whole, remainder: a};
}

// Rounds a / b to the nearest integer, halves away from zero.
function divideRounding(a, b) {
  var sign = (a.charAt(0) === "-") === (b.charAt(0) === "-") ? 1 : -1, size = b.replace("-", "");
  return multiplyAdd(sign, divide(multiplyAdd(2, a.replace("-", ""), size), multiplyAdd(2, size, 0)).whole, 0);
}

function splitNumber(json) {
  return /^(-?)(0|[1-9]\d*)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/.exec(json);
}

// Returns a number, or a string that holds one, as a fraction whose bottom is a power of ten.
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
function requireBelow(limit, json, at) {
  if (typeof json === "string") return;
  requireType(json, "a number", at);
  if (Math.abs(json) >= limit) fail("range", at, json + " is too large to be exact as a number: give it as a string");
}

// An integer whose raw and JSON forms are strings, because a number cannot hold it.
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

function wideSint(width, order) {
  return wideUint(width, order, true);
}

// The value is (raw * mul + add) / div, worked out digit by digit to so many places.
function decimal(type, mul, add, div, places) {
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
