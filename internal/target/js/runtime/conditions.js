// Fields that may be absent.

// A field that is there if a condition holds, which the spec words as given.
/** @type {(entry: Entry, wording: string, condition: Expression) => Entry} */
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

// An optional field whose presence encoding writes into an earlier bool, as ifPresent or its opposite.
/** @type {(entry: Entry, name: string, ifPresent: 0 | 1) => Entry} */
function announcedBy(entry, name, ifPresent) {
  return extend(entry, {
    encode: function (s, at) {
      s.v[name] = entry.name in s.v ? ifPresent : 1 - ifPresent;
      entry.encode(s, at);
    },
  });
}

// A field that is there if more bytes are left than the following fields take.
// It may need the field before it, and a condition may require it.
/** @type {(entry: Entry, following: Expression, options?: {after?: string, wording?: string, required?: Expression}) => Entry} */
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
