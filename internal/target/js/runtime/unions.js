// Unions. The raw form is the chosen case and its struct's raw form.

// tags has the wording and the expression of each tag. A case lists the tag values
// that select it, each a number, [min, max] or null for any; the default lists none.
// fills names the fields that encoding sets from the case.
/** @type {(tags: [string, Expression][], cases: Case[], fills?: string[]) => Type} */
function union(tags, cases, fills) {
  /** @type {(s: State) => Case | undefined} */
  function select(s) {
    var values = tags.map(function (tag) { return Number(evaluate(tag[1], s)); });
    return cases.filter(function (each) {
      return !each.when || each.when.some(function (match) {
        return match.every(function (wanted, i) {
          return Array.isArray(wanted) ? values[i] >= wanted[0] && values[i] <= wanted[1] : wanted === null || wanted === values[i];
        });
      });
    })[0];
  }
  /** @type {(s: State) => string} */
  function describeTags(s) {
    return tags.map(function (tag) { return tag[0] + " = " + evaluate(tag[1], s); }).join(", ");
  }
  return {
    decode: function (s, at) {
      var chosen = select(s);
      if (!chosen) fail("unknown", at, "no case for " + describeTags(s));
      return {chosen: chosen, v: chosen.type.decode(s, at)};
    },
    format: function (raw) {
      return raw.chosen.type.format(raw.v, {"case": raw.chosen.name});
    },
    parse: function (json, at) {
      requireType(json, "an object", at);
      var names = cases.map(function (each) { return each.name; }), chosen = cases[names.indexOf(own(json, "case"))];
      if (!chosen) fail("json", child(at, ".case"), "want one of " + names.join(", "));
      return {chosen: chosen, v: chosen.type.parse(json, at, "case")};
    },
    encode: function (s, raw, at) {
      (fills || []).forEach(function (name, i) { s.v[name] = raw.chosen.when[0][i]; });
      raw.chosen.type.encode(s, raw.v, at);
    },
    encodeCheck: function (s, raw, at) {
      var chosen = select(s);
      if (chosen !== raw.chosen) {
        fail("range", at, "have " + raw.chosen.name + ", but " + describeTags(s) + " selects " + (chosen ? chosen.name : "no case"));
      }
    },
  };
}

// A union with a tag that comes after it: the field at path, in a slot counted from the union's start.
/** @type {(type: Type, path: string, slot: Slot) => Type} */
function tagAhead(type, path, slot) {
  return extend(type, {
    decode: function (s, at) {
      var io = s.io, start = io.pos + slot.start, names = path.split("."), last = names.pop();
      if (start + slot.size > io.end) failShort(at, slot.start + slot.size, io.end - io.pos);
      var holder = names.reduce(function (v, name) { return (v[name] = v[name] || Object.create(null)); }, s.v);
      holder[last] = parseInt(getBits(io.packet, extend(slot, {start: start})), 2);
      return type.decode(s, at);
    },
  });
}
