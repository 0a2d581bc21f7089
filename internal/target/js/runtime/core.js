// The runtime of generated scripts. A script gets the functions that it names,
// each with the comment just above it. Comments take whole lines.
//
// A type describes one value. Its raw form is what expressions see:
//
//   decode(s, at)       bytes to raw       format(raw)      raw to JSON
//   encode(s, raw, at)  raw to bytes       parse(json, at)  JSON to raw, checked
//
// An entry is one line of a struct's layout, with decode(s, at) and encode(s, at).
// s is the struct being read or written, and at a place in it: see child.
//
// Methods whose names start with "encode" or "parse" are left out of a script
// unless a downlink needs them. The order of checks is that of internal/compiler/interp.

function fail(kind, at, reason) {
  throw {kind: kind, at: at, reason: reason};
}

// A place has a path and a byte offset, and counts the recursive structs around it.
function child(at, step, offset) {
  return {path: at.path + step, offset: offset, depth: at.depth};
}

function extend(base, overrides) {
  var derived = Object.create(base);
  Object.keys(overrides).forEach(function (key) { derived[key] = overrides[key]; });
  return derived;
}

function own(object, key) {
  return Object.prototype.hasOwnProperty.call(object, key) ? object[key] : undefined;
}

function plural(n, noun) {
  return n + " " + noun + (n === 1 ? "" : "s");
}

function zeros(n) {
  return new Array(Math.max(n, 0) + 1).join("0");
}

function padLeft(digits, width) {
  return zeros(width - digits.length) + digits;
}

function failShort(at, wanted, left) {
  fail("short", at, "need " + plural(wanted, "byte") + ", have " + left);
}

// claim moves on by n bytes and returns where they start.
function reader(packet) {
  return {
    packet: packet,
    pos: 0,
    end: packet.length,
    claim: function (n, at) {
      if (n > this.end - this.pos) failShort(at, n, this.end - this.pos);
      this.pos += n;
      return this.pos - n;
    },
  };
}

function writer() {
  return {
    packet: [],
    pos: 0,
    claim: function (n) {
      for (var i = 0; i < n; i++) this.packet.push(0);
      this.pos += n;
      return this.pos - n;
    },
  };
}

function requireEnd(io, at) {
  if (io.pos < io.end) fail("trailing", child(at, "", io.pos), plural(io.end - io.pos, "byte") + " left over");
}

function jsonType(json) {
  if (json === null) return "null";
  if (json === undefined) return "nothing";
  if (Array.isArray(json)) return "an array";
  return typeof json === "object" ? "an object" : "a " + typeof json;
}

function requireType(json, wanted, at) {
  if (jsonType(json) !== wanted) fail("json", at, "have " + jsonType(json) + ", want " + wanted);
}

// Shows a caller's value in an error: short, and in plain ASCII.
function quote(json) {
  if (typeof json !== "string") return String(json);
  return JSON.stringify(json.length > 48 ? json.slice(0, 48) + "..." : json).replace(/[^ -~]/g, function (c) {
    return "\\u" + padLeft(c.charCodeAt(0).toString(16), 4);
  });
}

function requireObject(json, keys, at) {
  requireType(json, "an object", at);
  Object.keys(json).forEach(function (key) {
    if (keys.indexOf(key) < 0) {
      fail("json", child(at, "." + quote(key).slice(1, -1)), "unknown key; the keys here are: " + keys.join(", "));
    }
  });
}

function requireKey(json, key, at) {
  if (own(json, key) === undefined) fail("json", child(at, "." + key), "missing key");
  return json[key];
}

function keyOf(names, name) {
  return Object.keys(names).filter(function (key) { return names[key] === name; })[0];
}
