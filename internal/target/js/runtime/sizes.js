// Expressions, and the sizes and counts that they give.

// An expression is a constant, or a function of the struct's raw values.
/** @type {(expression: Expression | undefined, s: State) => Raw} */
function evaluate(expression, s) {
  return typeof expression === "function" ? expression(s.v) : expression;
}

/** @type {(a: number, b: number) => number} */
function quotient(a, b) {
  return (a - a % b) / b;
}

/** @type {(n: number) => number} */
function ones(n) {
  return n.toString(2).replace(/0/g, "").length;
}

// All the bytes that are left, less those of the following fields.
/** @type {(following: Expression) => Measure} */
function rest(following) {
  return {
    decode: function (s, at) {
      var wanted = evaluate(following, s), left = s.io.end - s.io.pos;
      if (wanted > left) failShort(at, wanted, left);
      return left - wanted;
    },
    encode: function () {},
  };
}

// Like rest, for no more than most bytes.
/** @type {(extent: Measure, most: number) => Measure} */
function atMost(extent, most) {
  return {
    decode: function (s, at) {
      var n = extent.decode(s, at);
      if (n > most) fail("trailing", child(at, "", s.io.pos + most), plural(n - most, "byte") + " left over");
      return n;
    },
    encode: function (s, n, noun, at) {
      if (n > most) fail("range", at, "have " + plural(n, noun) + ", room for " + most);
      extent.encode(s, n, noun, at);
    },
  };
}

// Like rest, after an optional field that would take the bytes if it were absent.
/** @type {(extent: Measure, name: string) => Measure} */
function onlyAfter(extent, name) {
  return extend(extent, {
    encode: function (s, n, noun, at) {
      if (n > 0 && !(name in s.v)) fail("range", at, "cannot be present without " + name);
    },
  });
}

// The size or count is the named field * mul + add. Encoding fills that field in.
/** @type {(name: string, mul?: number, add?: number) => Measure} */
function storedIn(name, mul, add) {
  mul = mul || 1;
  add = add || 0;
  return {
    decode: function (s) {
      return s.v[name] * mul + add;
    },
    encode: function (s, n, noun, at) {
      var type = s.members[name].type, problem = "have " + plural(n, noun) + ", which " + name + " cannot hold";
      if ((n - add) % mul !== 0) fail("range", at, problem);
      s.v[name] = type.of((n - add) / mul);
      try {
        type.check(s.v[name], at);
      } catch (fault) {
        fail("range", at, problem + ": " + fault.reason);
      }
    },
  };
}

/** @type {(extent: Extent, s: State, at: Place) => number} */
function measure(extent, s, at) {
  var n = typeof extent === "object" ? extent.decode(s, at) : evaluate(extent, s);
  if (n < 0) fail("range", at, "the size or count is " + n);
  return n;
}

// Makes an extent agree with the n bytes or items of a value, or says that it cannot.
/** @type {(extent: Extent, s: State, n: number, noun: string, at: Place) => void} */
function agree(extent, s, n, noun, at) {
  if (typeof extent === "object") return extent.encode(s, n, noun, at);
  var wanted = evaluate(extent, s);
  if (n !== wanted) fail("range", at, "have " + plural(n, noun) + ", want " + wanted);
}

// A value that takes exactly the bytes of an extent.
/** @type {(type: Type, extent: Extent) => Type} */
function sized(type, extent) {
  return extend(type, {
    decode: function (s, at) {
      var io = s.io, outer = io.end, size = measure(extent, s, at);
      if (size > io.end - io.pos) failShort(at, size, io.end - io.pos);
      io.end = io.pos + size;
      var raw = type.decode(s, at);
      requireEnd(io, at);
      io.end = outer;
      return raw;
    },
    encode: function (s, raw, at) {
      var start = s.io.pos;
      type.encode(s, raw, at);
      agree(extent, s, s.io.pos - start, "byte", at);
    },
  });
}

// Says whether the bytes from pos on start with the terminator, which is in hex.
/** @type {(io: Cursor, pos: number, terminator: string) => boolean} */
function terminatesAt(io, pos, terminator) {
  return hexOf(io.packet.slice(pos, pos + terminator.length / 2)) === terminator;
}
