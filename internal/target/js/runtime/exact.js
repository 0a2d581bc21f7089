// Exact fractions, for the results that 53 bits cannot work out. They are not reduced.

/** @type {(top: Whole, bottom?: Whole) => Fraction} */
function exact(top, bottom) {
  var x = {top: String(top), bottom: String(bottom || 1)};
  // Only fields that contradict each other can lead to this.
  if (x.bottom === "0" || isNaN(Number(top))) throw new RangeError("division by zero");
  return x;
}

// Returns the shortest decimal that is read as the finite number n.
/** @type {(n: number) => Fraction} */
function exactDecimal(n) {
  var parts = n.toExponential().split("e"), digits = parts[0].replace(".", "");
  var exponent = Number(parts[1]) - digits.replace("-", "").length + 1;
  return exact(digits + zeros(exponent), "1" + zeros(-exponent));
}

/** @type {(n: number) => Fraction} */
function exactPow10(n) {
  return exact("1" + zeros(n), "1" + zeros(-n));
}

// Returns the number that text writes, or 10^39 if it writes none.
/** @type {(text: string) => Fraction} */
function exactOfText(text) {
  var parts = text.length <= 40 && /^ *(?:\+|(-))?(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([-+]?\d\d?))? *$/i.exec(text);
  if (!parts) return exactPow10(39);
  var places = parts[3] || "", digits = (parts[2] + places).replace(/^0+/, "");
  return exactMul(exact(digits ? (parts[1] || "") + digits : 0), exactPow10(Number(parts[4] || 0) - places.length));
}

// Returns x + y, or with a sign of -1, x - y. The least common bottom keeps long sums small.
/** @type {(x: Fraction, y: Fraction, sign?: number) => Fraction} */
function exactAdd(x, y, sign) {
  for (var common = x.bottom, next = y.bottom; next !== "0";) {
    var remainder = divide(common, next).remainder;
    common = next;
    next = remainder;
  }
  var forX = divide(y.bottom, common).whole, forY = multiplyAdd(divide(x.bottom, common).whole, sign || 1, 0);
  return exact(multiplyAdd(x.top, forX, multiplyAdd(y.top, forY, 0)), multiplyAdd(x.bottom, forX, 0));
}

/** @type {(x: Fraction, y: Fraction) => Fraction} */
function exactMul(x, y) {
  return exact(multiplyAdd(x.top, y.top, 0), multiplyAdd(x.bottom, y.bottom, 0));
}

/** @type {(x: Fraction, y: Fraction) => Fraction} */
function exactDiv(x, y) {
  return exactMul(x, exact((Number(y.top) < 0 ? "-" : "") + y.bottom, y.top.replace("-", "")));
}

/** @type {(x: Fraction) => Fraction} */
function exactFloor(x) {
  return exact(divide(x.top, x.bottom).whole);
}

/** @type {(x: Fraction, y: Fraction) => number} */
function exactCompare(x, y) {
  var order = compareWide(multiplyAdd(x.top, y.bottom, 0), multiplyAdd(y.top, x.bottom, 0));
  return order && order / Math.abs(order);
}

// Returns the whole number a times 2 to the n, or a itself if n is negative.
/** @type {(a: string, n: number) => string} */
function doubled(a, n) {
  for (; n > 0; n -= 30) a = multiplyAdd(a, 1 << Math.min(n, 30), 0);
  return a;
}

// Returns the float nearest to x, and of two the even one. Such floats have
// fractionBits after their first bit, and no step finer than 2 to the finest.
/** @type {(x: Fraction, fractionBits: number, finest: number) => number} */
function nearestBinary(x, fractionBits, finest) {
  var size = x.top.replace("-", ""), ratio = Number("." + size) / Number("." + x.bottom);
  if (size === "0") return 0;
  // The step is estimated a little too fine, if anything.
  var log2 = (Math.log(ratio) + (size.length - x.bottom.length) * Math.LN10) / Math.LN2;
  for (var step = Math.max(Math.floor(log2 - 1e-9) - fractionBits, finest); ; step++) {
    var bottom = doubled(x.bottom, step), steps = divide(doubled(size, -step), bottom), n = Number(steps.whole);
    if (n >= Math.pow(2, fractionBits + 1)) continue;
    if ((compareWide(doubled(steps.remainder, 1), bottom) || n % 2) > 0) n++;
    return timesPowerOfTwo(size === x.top ? n : -n, step);
  }
}

/** @type {(x: Fraction) => number} */
function nearestNumber(x) {
  var top = Number(x.top), bottom = Number(x.bottom);
  return Math.abs(top) < 9e15 && bottom < 9e15 ? top / bottom : nearestBinary(x, 52, -1074);
}
