// Bytes and text. Their raw form is lower-case hex.

function parseHex(json, at) {
  requireType(json, "a string", at);
  if (json.length % 2 !== 0 || /[^0-9a-fA-F]/.test(json)) fail("json", at, quote(json) + " is not pairs of hex digits");
  return json.toLowerCase();
}

function bytes(extent) {
  return {
    decode: function (s, at) {
      var start = s.io.claim(measure(extent, s, at), at);
      return s.io.packet.slice(start, s.io.pos).map(function (b) { return (256 + b).toString(16).slice(1); }).join("");
    },
    format: function (raw) {
      return raw;
    },
    parseRaw: function (json, at) {
      return parseHex(json, at);
    },
    parse: function (json, at) {
      var raw = this.parseRaw(json, at);
      if (typeof extent === "number") settle(extent, null, raw.length / 2, "byte", at);
      return raw;
    },
    encodeZeros: function (s) {
      s.io.claim(extent);
    },
    encode: function (s, raw, at) {
      var n = raw.length / 2, start = s.io.claim(n);
      for (var i = 0; i < n; i++) s.io.packet[start + i] = parseInt(raw.slice(2 * i, 2 * i + 2), 16);
      settle(extent, s, n, "byte", at);
    },
  };
}

// The bytes of a type that only Go knows.
function external(extent) {
  return extend(bytes(extent), {
    parse: function (json, at) {
      return parseHex(json, at);
    },
  });
}

// Bytes that are shown as a string if they are UTF-8, which the URI functions know.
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
