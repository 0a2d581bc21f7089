// Checksums. An algorithm is a function of bytes, whose result is cut to the field's width.

/** @type {(n: number, width: number) => number} */
function mirror(n, width) {
  var mirrored = 0;
  for (var i = 0; i < width; i++) mirrored = mirrored << 1 | n >>> i & 1;
  return mirrored;
}

// A CRC by its parameters, as the catalogues give them.
/** @type {(width: number, poly: number, init: number, reflectIn: boolean, reflectOut: boolean, xorOut: number) => Algorithm} */
function crc(width, poly, init, reflectIn, reflectOut, xorOut) {
  return function (covered) {
    var register = covered.reduce(function (r, b) {
      r ^= (reflectIn ? mirror(b, 8) : b) << width - 8;
      for (var i = 0; i < 8; i++) r = r >>> width - 1 & 1 ? r << 1 ^ poly : r << 1;
      return r;
    }, init);
    return (reflectOut ? mirror(register, width) : register) ^ xorOut;
  };
}

/** @type {(init: number) => Algorithm} */
function xor(init) {
  return function (covered) { return covered.reduce(function (a, b) { return a ^ b; }, init); };
}

/** @type {(init: number) => Algorithm} */
function sum(init) {
  return function (covered) { return covered.reduce(function (a, b) { return a + b; }, init); };
}

/** @type {(init: number) => Algorithm} */
function negatedSum(init) {
  return function (covered) { return -sum(init)(covered); };
}

// Each variant has an algorithm and the spans [first, last] of fields that it is
// computed over. If there are several, the one whose value is chosen counts.
/** @type {(name: string, type: Int, variants: Variant[], chosen?: number) => Entry} */
function checksum(name, type, variants, chosen) {
  /** @type {(s: State, variant: Variant) => number} */
  function compute(s, variant) {
    var covered = variant.over.reduce(function (all, span) {
      return all.concat(s.io.packet.slice(s.spans[span[0]][0], s.spans[span[1]][1]));
    }, []);
    return (variant.algorithm(covered) >>> 0) % Math.pow(2, type.width);
  }
  var current = variants.filter(function (variant) { return variant.value === chosen; })[0];
  return extend(field(name, type), {
    kept: false,
    decodeVerify: function (s) {
      var have = s.v[name], computed = compute(s, current);
      if (have === computed) return;
      var other = variants.filter(function (variant) { return compute(s, variant) === have; })[0];
      fail("checksum", child(s.at, "." + name, s.spans[name][0]),
        "have 0x" + have.toString(16) + ", computed 0x" + computed.toString(16) + (other ? "; it would match with " + other.wording : ""));
    },
    encode: function (s, at) {
      type.locate(s, at);
    },
    encodeSum: function (s) {
      var slot = slotAt(s.spans[name][0], type.width / 8, type.order, 0, type.width);
      putBits(s.io.packet, slot, type.encodeBits(compute(s, current)));
    },
  });
}

// Decoding checks the named checksum here, once all that it covers has been read.
/** @type {(name: string) => Entry} */
function verify(name) {
  return {
    members: [],
    decode: function (s) {
      s.members[name].decodeVerify(s);
    },
    encode: function () {},
  };
}

// Encoding writes the named checksum once all else is in place.
/** @type {(name: string) => Entry} */
function seal(name) {
  return {
    members: [],
    decode: function () {},
    encode: function (s) {
      s.late.push(function () { s.members[name].encodeSum(s); });
    },
  };
}
