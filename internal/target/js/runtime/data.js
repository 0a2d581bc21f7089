// Bytes and text. Their raw form is lower-case hex.

/** @type {(json: Json, at: Place) => string} */
function parseHex(json, at) {
  requireType(json, "a string", at);
  if (json.length % 2 !== 0 || /[^0-9a-fA-F]/.test(json)) fail("json", at, quote(json) + " is not pairs of hex digits");
  return json.toLowerCase();
}

/** @type {(io: Cursor, digits: string) => void} */
function putHex(io, digits) {
  for (var i = 0; i < digits.length; i += 2) io.packet[io.claim(1)] = parseInt(digits.slice(i, i + 2), 16);
}

/** @type {(extent: Extent) => Type} */
function bytes(extent) {
  return {
    decode: function (s, at) {
      var start = s.io.claim(measure(extent, s, at), at);
      return hexOf(s.io.packet.slice(start, s.io.pos));
    },
    format: function (raw) {
      return raw;
    },
    parseRaw: function (json, at) {
      return parseHex(json, at);
    },
    parse: function (json, at) {
      var raw = this.parseRaw(json, at);
      if (typeof extent === "number") agree(extent, null, raw.length / 2, "byte", at);
      return raw;
    },
    encode: function (s, raw, at) {
      putHex(s.io, raw);
      agree(extent, s, raw.length / 2, "byte", at);
    },
  };
}

// The bytes of a type that only Go knows.
/** @type {(extent: Extent) => Type} */
function external(extent) {
  return extend(bytes(extent), {
    parse: function (json, at) {
      return parseHex(json, at);
    },
  });
}

// Bytes that are shown as a string if they are UTF-8, which the URI functions know.
/** @type {(extent: Extent) => Type} */
function text(extent) {
  return extend(bytes(extent), {
    format: function (raw) {
      try {
        return decodeURIComponent(raw.replace(/../g, "%$&"));
      } catch (malformed) {
        return {hex: raw};
      }
    },
    parseRaw: function (json, at) {
      if (jsonType(json) === "an object") {
        requireObject(json, ["hex"], at);
        return parseHex(requireKey(json, "hex", at), child(at, ".hex"));
      }
      requireType(json, "a string", at);
      try {
        return encodeURIComponent(json).replace(/%..|./g, function (c) {
          return c.length > 1 ? c.slice(1).toLowerCase() : c.charCodeAt(0).toString(16);
        });
      } catch (malformed) {
        fail("json", at, quote(json) + " holds half a surrogate pair");
      }
    },
  });
}

// Text that is filled up to size bytes with pad, which is one byte in hex.
/** @type {(size: number, pad: string) => Type} */
function paddedText(size, pad) {
  var type = text(size);
  return extend(type, {
    format: function (raw) {
      var end = raw.length;
      while (end > 0 && raw.slice(end - 2, end) === pad) end -= 2;
      return type.format(raw.slice(0, end));
    },
    parseRaw: function (json, at) {
      var raw = type.parseRaw(json, at), n = raw.length / 2;
      if (n > size) fail("range", at, "have " + plural(n, "byte") + ", room for " + size);
      if (raw.slice(-2) === pad) fail("range", at, "ends in its padding, 0x" + pad);
      return raw + new Array(size - n + 1).join(pad);
    },
  });
}

// Bytes or text that end at a terminator, which is given in hex.
/** @type {(kind: (extent: Extent) => Type, terminator: string) => Type} */
function terminated(kind, terminator) {
  var size = terminator.length / 2;
  /** @type {(io: Cursor, start: number, end: number) => number} */
  function find(io, start, end) {
    for (var pos = start; pos + size <= end; pos++) {
      if (terminatesAt(io, pos, terminator)) return pos - start;
    }
    return -1;
  }
  var type = kind({
    decode: function (s, at) {
      var n = find(s.io, s.io.pos, s.io.end);
      if (n < 0) fail("short", at, "the terminator " + terminator + " is missing");
      return n;
    },
    encode: function (s, n, noun, at) {
      putHex(s.io, terminator);
      if (find(s.io, s.io.pos - size - n, s.io.pos) < n) fail("range", at, "would end early, at its terminator " + terminator);
    },
  });
  return extend(type, {
    decode: function (s, at) {
      var raw = type.decode(s, at);
      s.io.pos += size;
      return raw;
    },
  });
}
