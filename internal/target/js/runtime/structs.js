// Structs, and the entries of their layouts.

// A struct's raw form has the raw value of each field under its name. While it
// is read or written that is s.v, and s.late holds what is written last.
function struct(layout) {
  var entries, members = [], byName = Object.create(null);
  function load() {
    if (entries) return;
    entries = layout();
    entries.forEach(function (entry) { members = members.concat(entry.members || entry); });
    members.forEach(function (member) { byName[member.name] = member; });
  }
  function walk(method, io, v, at) {
    load();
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
        var raw = v[member.name];
        if (member.kept && raw !== undefined && !(member.omits && member.omits(raw))) {
          json[member.name] = member.type.format(raw);
        }
      });
      return json;
    },
    parse: function (json, at, caseKey) {
      var v = Object.create(null), kept = this.members().filter(function (member) { return member.kept; });
      requireObject(json, kept.map(function (member) { return member.name; }).concat(caseKey || []), at);
      kept.forEach(function (member) {
        if (member.mayLack && own(json, member.name) === undefined) return;
        v[member.name] = member.type.parse(requireKey(json, member.name, at), child(at, "." + member.name));
      });
      return v;
    },
    encode: function (outer, v, at) {
      walk("encode", outer.io, v, at);
    },
  };
}

// A struct that may contain itself, to a depth of limit.
function recursive(type, limit) {
  function deeper(at) {
    if (at.depth === limit) fail("range", at, "nested more than " + limit + " deep");
    return {path: at.path, offset: at.offset, depth: at.depth + 1};
  }
  return extend(type, {
    decode: function (s, at) {
      return type.decode(s, deeper(at));
    },
    parse: function (json, at, caseKey) {
      requireType(json, "an object", at);
      return type.parse(json, deeper(at), caseKey);
    },
  });
}

// The next fields take this many bytes. If the packet lacks them, no value is
// judged until the field that is cut off has been found.
function need(size) {
  return {
    members: [],
    decode: function (s) {
      if (size > s.io.end - s.io.pos) s.io.cutOff = true;
    },
    encode: function () {},
  };
}

function field(name, type) {
  return {
    name: name,
    type: type,
    kept: true,
    decode: function (s, at) {
      s.v[name] = type.decode(s, at);
    },
    encode: function (s, at) {
      encodeItem(type, s, s.v[name], at);
    },
  };
}

// A union checks its tags only once its size has been filled in.
function encodeItem(type, s, raw, at) {
  type.encode(s, raw, at);
  if (type.encodeCheck) type.encodeCheck(s, raw, at);
}

// Bytes or bits with no meaning, which the JSON form leaves out while they are zero.
function reserved(name, type) {
  return extend(field(name, type), {
    mayLack: true,
    omits: function (raw) {
      return /^0*$/.test(raw);
    },
    encode: function (s, at) {
      if (s.v[name] === undefined) type.encodeZeros(s, at);
      else type.encode(s, s.v[name], at);
    },
  });
}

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
function filled(name, type) {
  return extend(field(name, type), {
    kept: false,
    encode: function (s, at) {
      var slot = type.encodeZeros(s, at);
      s.late.push(function () { putBits(s.io.packet, slot, type.encodeBits(type.of(s.v[name]))); });
    },
  });
}

function equals(name, type, expression) {
  return {
    name: name,
    decode: function (s, at) {
      var raw = type.decode(s, at), wanted = type.of(evaluate(expression, s));
      if (raw !== wanted && !s.io.cutOff) fail("constant", at, "have " + raw + ", want " + wanted);
    },
    encode: function (s, at) {
      var slot = type.encodeZeros(s, at);
      s.late.push(function () {
        var raw = type.of(evaluate(expression, s));
        type.check(raw, at);
        putBits(s.io.packet, slot, type.encodeBits(raw));
      });
    },
  };
}

// A field that is there if a condition holds, which the spec words as given.
function onlyIf(entry, wording, condition) {
  return extend(entry, {
    mayLack: true,
    decode: function (s, at) {
      if (evaluate(condition, s)) entry.decode(s, at);
    },
    encode: function (s, at) {
      var wanted = evaluate(condition, s);
      if (entry.kept && wanted !== (s.v[entry.name] !== undefined)) {
        fail("range", at, (wanted ? "must be present if " : "must be absent unless ") + wording);
      }
      if (wanted) entry.encode(s, at);
    },
  });
}

// A field that is there if more bytes are left than the following fields take.
// It may need the field before it, and a condition may require it.
function ifBytesRemain(entry, following, options) {
  options = options || {};
  return extend(entry, {
    mayLack: true,
    decode: function (s, at) {
      if (s.io.end - s.io.pos > evaluate(following, s) || evaluate(options.required, s)) entry.decode(s, at);
    },
    encode: function (s, at) {
      if (s.v[entry.name] === undefined) {
        if (evaluate(options.required, s)) fail("range", at, "must be present if " + options.wording);
        return;
      }
      if (options.after && s.v[options.after] === undefined) fail("range", at, "cannot be present without " + options.after);
      entry.encode(s, at);
    },
  });
}
