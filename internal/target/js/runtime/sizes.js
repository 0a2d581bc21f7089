// Expressions, and the sizes and counts that they give. An extent is an
// expression, or comes from rest or storedIn.

// An expression is a constant, or a function of the struct's raw values.
function evaluate(expression, s) {
  return typeof expression === "function" ? expression(s.v) : expression;
}

function quotient(a, b) {
  return (a - a % b) / b;
}

function ones(n) {
  return n.toString(2).replace(/0/g, "").length;
}

// All the bytes that are left, less those of the following fields.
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

// The size or count is the named field * mul + add. Encoding fills that field in.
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

function measure(extent, s, at) {
  var n = extent.decode ? extent.decode(s, at) : evaluate(extent, s);
  if (n < 0) fail("range", at, "the size or count is " + n);
  return n;
}

// Makes an extent agree with the n bytes or items of a value, or says that it cannot.
function settle(extent, s, n, noun, at) {
  if (extent.encode) return extent.encode(s, n, noun, at);
  var wanted = evaluate(extent, s);
  if (n !== wanted) fail("range", at, "have " + plural(n, noun) + ", want " + wanted);
}

// A value that takes exactly the bytes of an extent.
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
      settle(extent, s, s.io.pos - start, "byte", at);
    },
  });
}
