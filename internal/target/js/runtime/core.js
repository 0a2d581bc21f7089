// Errors, cursors, and checks of a caller's JSON.

/** @type {(kind: Kind, at: Place, reason: string) => never} */
function fail(kind, at, reason) {
  throw {kind: kind, at: at, reason: reason};
}

// A place has a path and a byte offset, and counts the recursive structs around it.
/** @type {(at: Place, step: string, offset?: number) => Place} */
function child(at, step, offset) {
  return {path: at.path + step, offset: offset, depth: at.depth};
}

/** @type {<T>(base: object, overrides: NoInfer<Partial<T>> & ThisType<T>) => T} */
function extend(base, overrides) {
  var derived = Object.create(base), /** @type {Values} */ values = overrides;
  Object.keys(overrides).forEach(function (key) { derived[key] = values[key]; });
  return derived;
}

/** @type {(object: Json, key: string) => Json} */
function own(object, key) {
  return Object.prototype.hasOwnProperty.call(object, key) ? object[key] : undefined;
}

/** @type {(n: number, noun: string) => string} */
function plural(n, noun) {
  return n + " " + noun + (n === 1 ? "" : "s");
}

/** @type {(n: number) => string} */
function zeros(n) {
  return new Array(Math.max(n, 0) + 1).join("0");
}

/** @type {(digits: string, width: number) => string} */
function padLeft(digits, width) {
  return zeros(width - digits.length) + digits;
}

/** @type {(octets: number[]) => string} */
function hexOf(octets) {
  return octets.map(function (b) { return (256 + b).toString(16).slice(1); }).join("");
}

/** @type {(at: Place, wanted: number, left: number) => never} */
function failShort(at, wanted, left) {
  fail("short", at, "need " + plural(wanted, "byte") + ", have " + left);
}

// claim moves on by n bytes and returns where they start.
/** @type {(packet: number[]) => Cursor} */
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

/** @type {() => Cursor} */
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

/** @type {(io: Cursor, at: Place) => void} */
function requireEnd(io, at) {
  if (io.pos < io.end) fail("trailing", child(at, "", io.pos), plural(io.end - io.pos, "byte") + " left over");
}

/** @type {(json: Json) => string} */
function jsonType(json) {
  if (json === null) return "null";
  if (json === undefined) return "nothing";
  if (Array.isArray(json)) return "an array";
  return typeof json === "object" ? "an object" : "a " + typeof json;
}

/** @type {(json: Json, wanted: string, at: Place) => void} */
function requireType(json, wanted, at) {
  if (jsonType(json) !== wanted) fail("json", at, "have " + jsonType(json) + ", want " + wanted);
}

// Shows a caller's value in an error: short, and in plain ASCII.
/** @type {(json: Json) => string} */
function quote(json) {
  if (typeof json !== "string") return String(json);
  return JSON.stringify(json.length > 48 ? json.slice(0, 48) + "..." : json).replace(/[^ -~]/g, function (c) {
    return "\\u" + padLeft(c.charCodeAt(0).toString(16), 4);
  });
}

/** @type {(json: Json, keys: string[], at: Place) => void} */
function requireObject(json, keys, at) {
  requireType(json, "an object", at);
  Object.keys(json).forEach(function (key) {
    if (keys.indexOf(key) < 0) {
      fail("json", child(at, "." + quote(key).slice(1, -1)), "unknown key; the keys here are: " + keys.join(", "));
    }
  });
}

/** @type {(json: Json, key: string, at: Place) => Json} */
function requireKey(json, key, at) {
  if (own(json, key) === undefined) fail("json", child(at, "." + key), "missing key");
  return json[key];
}

/** @type {(names: Names, name: string) => string | undefined} */
function keyOf(names, name) {
  return Object.keys(names).filter(function (key) { return names[key] === name; })[0];
}
