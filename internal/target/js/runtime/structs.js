// Structs, and the entries of their layouts.

// A struct's raw form has the raw value of each field under its name. While it
// is read or written that is s.v, and s.late holds what is written last.
/** @type {(layout: () => Entry[]) => Struct} */
function struct(layout) {
  var /** @type {Entry[]} */ entries, /** @type {Entry[]} */ members = [], byName = Object.create(null);
  function load() {
    if (entries) return;
    entries = layout();
    entries.forEach(function (entry) { members = members.concat(entry.members || entry); });
    members.forEach(function (member) { byName[member.name] = member; });
  }
  /** @type {(method: Method, io: Cursor, v: Values, at: Place) => Values} */
  function walk(method, io, v, at) {
    load();
    /** @type {State} */
    var s = {io: io, v: v, at: at, members: byName, spans: Object.create(null), late: []};
    entries.forEach(function (entry) {
      var start = io.pos;
      entry[method](s, child(at, "." + entry.name, start));
      (entry.members || [entry]).forEach(function (member) { s.spans[member.name] = [start, io.pos]; });
    });
    s.late.forEach(function (write) { write(); });
    return v;
  }
  return {
    members: function () {
      load();
      return members;
    },
    decode: function (outer, at) {
      return walk("decode", outer.io, Object.create(null), at);
    },
    format: function (v, json) {
      json = json || {};
      this.members().forEach(function (member) {
        if (member.kept) member.format(v, json);
      });
      return json;
    },
    parse: function (json, at, caseKey) {
      return parseMembers(this.members(), json, at, caseKey);
    },
    encode: function (outer, v, at) {
      walk("encode", outer.io, v, at);
    },
  };
}

/** @type {(members: Entry[], json: Json, at: Place, caseKey?: string) => Values} */
function parseMembers(members, json, at, caseKey) {
  var v = Object.create(null), kept = members.filter(function (member) { return member.kept; });
  // The Things Stack turns an empty object into null.
  if (json === null && kept.every(function (member) { return member.mayLack; })) json = {};
  requireObject(json, kept.reduce(function (keys, member) { return keys.concat(member.name, member.rawKey || []); }, caseKey ? [caseKey] : []), at);
  kept.forEach(function (member) { member.parse(json, v, at); });
  return v;
}

// A struct that may contain itself, to a depth of limit.
/** @type {(type: Struct, limit: number) => Struct} */
function recursive(type, limit) {
  /** @type {(at: Place) => Place} */
  function deeper(at) {
    if (at.depth === limit) fail("range", at, "nested more than " + limit + " deep");
    return {path: at.path, offset: at.offset, depth: at.depth + 1};
  }
  return extend(type, {
    decode: function (s, at) {
      return type.decode(s, deeper(at));
    },
    parse: function (json, at, caseKey) {
      if (json !== null) requireType(json, "an object", at);
      return type.parse(json, deeper(at), caseKey);
    },
  });
}

// A struct that takes values from the one around it. Its layout starts with takeArgs.
/** @type {(type: Struct, args: (v: Values) => Values) => Struct} */
function withArgs(type, args) {
  return extend(type, {
    decode: function (s, at) {
      s.io.args = args(s.v);
      return type.decode(s, at);
    },
    encode: function (s, v, at) {
      s.io.args = args(s.v);
      type.encode(s, v, at);
    },
  });
}

/** @type {() => Entry} */
function takeArgs() {
  /** @type {(s: State) => void} */
  function take(s) {
    s.v.$args = s.io.args;
  }
  return {members: [], decode: take, encode: take};
}

// The next fields take this many bytes. If the packet lacks them, no value is
// judged until the field that is cut off has been found.
/** @type {(size: number) => Entry} */
function need(size) {
  return {
    members: [],
    decode: function (s) {
      if (size > s.io.end - s.io.pos) s.io.cutOff = true;
    },
    encode: function () {},
  };
}

/** @type {(name: string, type: Type) => Entry} */
function field(name, type) {
  return {
    name: name,
    type: type,
    kept: true,
    decode: function (s, at) {
      s.v[name] = type.decode(s, at);
    },
    format: function (v, json) {
      if (name in v) json[name] = type.format(v[name]);
    },
    parse: function (json, v, at) {
      if (this.mayLack && own(json, name) === undefined) return;
      v[name] = type.parse(requireKey(json, name, at), child(at, "." + name));
    },
    encode: function (s, at) {
      encodeItem(type, s, s.v[name], at);
    },
  };
}

// A union checks its tags only once its size has been filled in.
/** @type {(type: Type, s: State, raw: Raw, at: Place) => void} */
function encodeItem(type, s, raw, at) {
  type.encode(s, raw, at);
  if (type.encodeCheck) type.encodeCheck(s, raw, at);
}

// Bytes or bits with no meaning, which the JSON form leaves out while they are blank.
/** @type {(name: string, type: Type, blank: Whole) => Entry} */
function reserved(name, type, blank) {
  return extend(field(name, type), {
    mayLack: true,
    format: function (v, json) {
      if (v[name] !== blank) json[name] = v[name];
    },
    encode: function (s, at) {
      type.encode(s, name in s.v ? s.v[name] : blank, at);
    },
  });
}

// A field whose JSON form can stand for several raw values, and so has a second key with the raw one.
/** @type {(name: string, type: Int, rawKey: string, plain: Int) => Entry} */
function fieldWithRaw(name, type, rawKey, plain) {
  var entry = field(name, type);
  return extend(entry, {
    rawKey: rawKey,
    format: function (v, json) {
      entry.format(v, json);
      if (name in v) json[rawKey] = v[name];
    },
    parse: function (json, v, at) {
      if (own(json, rawKey) === undefined) return entry.parse.call(this, json, v, at);
      var here = child(at, "." + name), shown = type.format(type.parseRaw(requireKey(json, name, at), here));
      var rawAt = child(at, "." + rawKey);
      v[name] = plain.parseRaw(json[rawKey], rawAt);
      if (!within(plain, v[name], plain.limits)) type.check(v[name], rawAt);
      if (type.format(v[name]) !== shown) fail("range", here, "is " + quote(shown) + ", but " + rawKey + " is " + v[name]);
      type.check(v[name], here);
    },
  });
}

/** @type {(name: string, type: Type, value: Whole) => Entry} */
function constant(name, type, value) {
  return {
    name: name,
    decode: function (s, at) {
      var raw = type.decode(s, at);
      if (raw !== value && !s.io.cutOff) fail("constant", at, "have " + raw + ", want " + value);
    },
    encode: function (s, at) {
      type.encode(s, value, at);
    },
  };
}

// A length, count or tag that follows from a later field.
/** @type {(name: string, type: Int) => Entry} */
function filled(name, type) {
  return extend(field(name, type), {
    kept: false,
    encode: function (s, at) {
      var slot = type.locate(s, at);
      s.late.push(function () { putBits(s.io.packet, slot, type.encodeBits(type.of(s.v[name]))); });
    },
  });
}

/** @type {(name: string, type: Int, expression: Expression) => Entry} */
function equals(name, type, expression) {
  return {
    name: name,
    decode: function (s, at) {
      var raw = type.decode(s, at), wanted = type.of(evaluate(expression, s));
      if (raw !== wanted && !s.io.cutOff) fail("constant", at, "have " + raw + ", want " + wanted);
    },
    encode: function (s, at) {
      var slot = type.locate(s, at);
      s.late.push(function () {
        var raw = type.of(evaluate(expression, s));
        type.check(raw, at);
        putBits(s.io.packet, slot, type.encodeBits(raw));
      });
    },
  };
}
