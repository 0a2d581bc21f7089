// IEEE 754 numbers, without typed arrays. Their raw form is their bits.

// Multiplies by 2 to the n, exactly if the result can be held.
function timesPowerOfTwo(x, n) {
  for (; n > 0; n--) x *= 2;
  for (; n < 0; n++) x /= 2;
  return x;
}

// Returns the first 21 decimal digits of a positive number, and the exponent of the first.
function digitsOf(exponential) {
  var parts = exponential.replace(".", "").split("e");
  return {digits: parts[0] + zeros(21 - parts[0].length), exponent: Number(parts[1])};
}

// Returns the bits, less the sign, of the float that is nearest to a finite x >= 0.
function nearestFloat(x, exponentBits, fractionBits) {
  var bias = Math.pow(2, exponentBits - 1) - 1, one = Math.pow(2, fractionBits), exponent = bias, m = x;
  for (; m >= 2; exponent++) m /= 2;
  for (; m < 1 && exponent > 1; exponent--) m *= 2;
  var n = Math.floor(m * one), over = m * one - n;
  if (over === 0.5) {
    // The decimal that x was read from may lie to one side of this tie.
    var given = digitsOf(x.toExponential()), exact = digitsOf(x.toExponential(20));
    if (given.exponent !== exact.exponent) over = given.exponent - exact.exponent;
    else if (given.digits !== exact.digits) over = given.digits > exact.digits ? 1 : 0;
    else over = n % 2;
  }
  if (over > 0.5) n++;
  exponent = Math.min(exponent + Math.floor(n / one) - 1, 2 * bias + 1);
  return padLeft(exponent.toString(2), exponentBits) + padLeft((n % one).toString(2), fractionBits);
}

// Returns the number with the fewest digits that is read as the same 32-bit float as x.
function shortestSingle(x, pattern) {
  var exact = digitsOf(x.toExponential(20));
  for (var count = 1; count < 10; count++) {
    var low = Number(exact.digits.slice(0, count)), tail = exact.digits.slice(count), half = "5" + zeros(20 - count);
    var up = tail > half || tail === half && low % 2 === 1;
    for (var i = 0; i < 2; i++, up = !up) {
      var candidate = Number((up ? low + 1 : low) + "e" + (exact.exponent - count + 1));
      if (nearestFloat(candidate, 8, 23) === pattern) return candidate;
    }
  }
  return x;
}

// shorten picks the number that stands for a float.
function ieee754(width, order, exponentBits, shorten) {
  var fractionBits = width - exponentBits - 1, allSet = zeros(exponentBits).replace(/0/g, "1");
  var infinity = allSet + zeros(fractionBits), quietNaN = "0" + allSet + "1" + zeros(fractionBits - 1);
  return extend(word(width, order), {
    decodeBits: String,
    format: function (pattern) {
      var minus = pattern.charAt(0) === "1", size = pattern.slice(1);
      if (size === infinity) return minus ? "-Infinity" : "Infinity";
      if (size > infinity) return pattern === quietNaN ? "NaN" : "NaN(0x" + bitsToHex(pattern) + ")";
      var exponent = parseInt(size.slice(0, exponentBits), 2), m = parseInt((exponent ? "1" : "0") + size.slice(exponentBits), 2);
      var x = timesPowerOfTwo(m, Math.max(exponent, 1) - Math.pow(2, exponentBits - 1) + 1 - fractionBits);
      if (x !== 0 && shorten) x = shorten(x, size);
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

function float32(order) {
  return ieee754(32, order, 8, shortestSingle);
}

function float64(order) {
  return ieee754(64, order, 11);
}
