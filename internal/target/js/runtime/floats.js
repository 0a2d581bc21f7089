// IEEE 754 numbers, without typed arrays. Their raw form is their bits.

// Multiplies by 2 to the n, exactly if the result can be held.
/** @type {(x: number, n: number) => number} */
function timesPowerOfTwo(x, n) {
  for (; n > 0; n--) x *= 2;
  for (; n < 0; n++) x /= 2;
  return x;
}

// Returns the first 21 decimal digits of a positive number, and the exponent of the first.
/** @type {(exponential: string) => {digits: string, exponent: number}} */
function digitsOf(exponential) {
  var parts = exponential.replace(".", "").split("e");
  return {digits: parts[0] + zeros(21 - parts[0].length), exponent: Number(parts[1])};
}

// Returns the bits, less the sign, of the float that is nearest to a finite x >= 0.
/** @type {(x: number, exponentBits: number, fractionBits: number) => string} */
function nearestFloat(x, exponentBits, fractionBits) {
  var bias = Math.pow(2, exponentBits - 1) - 1, one = Math.pow(2, fractionBits), exponent = bias, m = x;
  for (; m >= 2; exponent++) m /= 2;
  for (; m < 1 && exponent > 1; exponent--) m *= 2;
  var n = Math.floor(m * one), over = m * one - n;
  if (over === 0.5) {
    // The decimal that x was read from may lie to one side of this tie.
    var given = digitsOf(x.toExponential()), all = digitsOf(x.toExponential(20));
    if (given.exponent !== all.exponent) over = given.exponent - all.exponent;
    else if (given.digits !== all.digits) over = given.digits > all.digits ? 1 : 0;
    else over = n % 2;
  }
  if (over > 0.5) n++;
  exponent = Math.min(exponent + Math.floor(n / one) - 1, 2 * bias + 1);
  return padLeft(exponent.toString(2), exponentBits) + padLeft((n % one).toString(2), fractionBits);
}

// Returns the number with the fewest digits that is read as the same 32-bit float as x.
/** @type {(x: number) => number} */
function shortestSingle(x) {
  var all = digitsOf(x.toExponential(20)), pattern = nearestFloat(x, 8, 23);
  for (var count = 1; count < 10; count++) {
    var low = Number(all.digits.slice(0, count)), dropped = all.digits.slice(count), half = "5" + zeros(20 - count);
    var up = dropped > half || dropped === half && low % 2 === 1;
    for (var i = 0; i < 2; i++, up = !up) {
      var candidate = Number((up ? low + 1 : low) + "e" + (all.exponent - count + 1));
      if (nearestFloat(candidate, 8, 23) === pattern) return candidate;
    }
  }
  return x;
}

// shorten picks the number that stands for a float.
/** @type {(width: number, order: Order, exponentBits: number, shorten?: (x: number) => number) => Float} */
function ieee754(width, order, exponentBits, shorten) {
  var fractionBits = width - exponentBits - 1, allSet = zeros(exponentBits).replace(/0/g, "1");
  var infinity = allSet + zeros(fractionBits), quietNaN = "0" + allSet + "1" + zeros(fractionBits - 1);
  return extend(word(width, order), {
    fractionBits: fractionBits,
    decodeBits: String,
    format: function (pattern) {
      var minus = pattern.charAt(0) === "1", size = pattern.slice(1);
      if (size === infinity) return minus ? "-Infinity" : "Infinity";
      if (size > infinity) return pattern === quietNaN ? "NaN" : "NaN(0x" + bitsToHex(pattern) + ")";
      var exponent = parseInt(size.slice(0, exponentBits), 2), m = parseInt((exponent ? "1" : "0") + size.slice(exponentBits), 2);
      var x = timesPowerOfTwo(m, Math.max(exponent, 1) - Math.pow(2, exponentBits - 1) + 1 - fractionBits);
      if (x !== 0 && shorten) x = shorten(x);
      return minus ? -x : x;
    },
    parse: function (json, at) {
      if (typeof json !== "string") {
        requireType(json, "a number", at);
        var size = isFinite(json) ? nearestFloat(Math.abs(json), exponentBits, fractionBits) : infinity;
        if (size >= infinity) fail("range", at, json + " is beyond a float of " + width + " bits");
        return (json < 0 || 1 / json < 0 ? "1" : "0") + size;
      }
      if (json === "Infinity" || json === "-Infinity") return (json === "Infinity" ? "0" : "1") + infinity;
      if (json === "NaN") return quietNaN;
      var match = /^NaN\(0x0*([1-9a-fA-F][0-9a-fA-F]*)\)$/.exec(json), pattern = match ? hexToBits(match[1]) : "";
      if (pattern.length !== width || pattern.slice(1) <= infinity) {
        fail("json", at, quote(json) + " is not a number, an infinity or a NaN");
      }
      return pattern;
    },
    encodeBits: function (pattern) {
      return pattern;
    },
  });
}

/** @type {(order: Order) => Float} */
function float16(order) {
  return ieee754(16, order, 5, shortestSingle);
}

/** @type {(order: Order) => Float} */
function float32(order) {
  return ieee754(32, order, 8, shortestSingle);
}

/** @type {(order: Order) => Float} */
function float64(order) {
  return ieee754(64, order, 11);
}

// The value is exactly (d * mul + add) / div, for the decimal d that the float would show.
// One beyond all numbers is a string of digits with an exponent.
/** @type {(type: Float, mul: number, add: number, div: number) => Float} */
function scaledFloat(type, mul, add, div) {
  var minusZero = "1" + zeros(type.width - 1), exponentBits = type.width - type.fractionBits - 1;
  return extend(type, {
    format: function (pattern) {
      var shown = type.format(pattern);
      if (pattern === minusZero) return add ? "NegativeZero" : shown;
      if (typeof shown === "string") return shown;
      var x = exactDiv(exactAdd(exactMul(exactDecimal(shown), exact(mul)), exact(add)), exact(div)), n = nearestNumber(x);
      // A div has no factors but 2 and 5, and at most 53 of them.
      return isFinite(n) ? n : divide(x.top + zeros(53), x.bottom).whole + "e-53";
    },
    parse: function (json, at) {
      if (add ? json === "NegativeZero" : json === 0 && 1 / json < 0) return minusZero;
      if (typeof json !== "number" || !isFinite(json)) return type.parse(json, at);
      var x = exactDiv(exactAdd(exactMul(exactDecimal(json), exact(div)), exact(-add)), exact(mul));
      var n = nearestBinary(x, type.fractionBits, 2 - Math.pow(2, exponentBits - 1) - type.fractionBits);
      return type.parse(n, at);
    },
  });
}
