// Times that are given in parts.

// A struct that gives a time in parts. It is shown by those if they are no real time.
/** @type {(type: Struct, baseYear: number) => Calendar} */
function calendar(type, baseYear) {
  /** @type {() => (Entry | undefined)[]} */
  function parts() {
    return ["year", "month", "day", "hour", "minute", "second"].map(function (name) {
      return type.members().filter(function (each) { return each.name === name && each.kept && !each.mayLack; })[0];
    });
  }
  return extend(type, {
    year: function (part) {
      return baseYear + part;
    },
    seconds: function (v) {
      var values = parts().map(function (part) { return part ? Number(part.type.format(v[part.name])) : 0; });
      values[0] = this.year(values[0]);
      return values[0] > 0 ? secondsOf(values) : null;
    },
    format: function (v) {
      var json = type.format(v), seconds = this.seconds(v);
      var reservedSet = type.members().some(function (each) { return each.mayLack && own(json, each.name) !== undefined; });
      return reservedSet || seconds === null ? json : formatTime(seconds, 0);
    },
    parseYear: function (year) {
      return year - baseYear;
    },
    parse: function (json, at) {
      if (typeof json !== "string") return type.parse(json, at);
      var moment = parseTime(json, at), values = partsOf(new Date(moment.seconds * 1000)), v = Object.create(null);
      values[0] = this.parseYear(values[0], at);
      parts().forEach(function (part, i) {
        if (moment.nanos !== 0 || !part && values[i] !== 0) fail("range", at, quote(json) + " is finer than the field");
        try {
          if (part) v[part.name] = part.type.parse(values[i], at);
        } catch (fault) {
          fail(fault.kind, at, quote(json) + " does not fit: " + part.name + " " + fault.reason);
        }
      });
      return v;
    },
  });
}

// A calendar whose year is the one, of the hundred from first on, that ends in two digits.
/** @type {(type: Struct, first: number) => Calendar} */
function pivotCalendar(type, first) {
  return extend(calendar(type, first), {
    year: function (part) {
      return part < 0 || part > 99 ? 0 : first + (part - first % 100 + 100) % 100;
    },
    parseYear: function (year, at) {
      if (year < first || year > first + 99) fail("range", at, "the year " + year + " is outside " + first + ".." + (first + 99));
      return year % 100;
    },
  });
}

// A calendar that is shown as its time and the named members. It may be a time only if a condition holds.
/** @type {(type: Calendar, names: string[], wording?: string, valid?: Condition) => Calendar} */
function timeBeside(type, names, wording, valid) {
  /** @type {() => Entry[]} */
  function others() {
    return type.members().filter(function (member) { return names.indexOf(member.name) >= 0; });
  }
  return extend(type, {
    seconds: function (v) {
      return !valid || valid(v) ? type.seconds(v) : null;
    },
    format: function (v) {
      var shown = type.format.call(this, v), json = {time: shown};
      if (typeof shown !== "string") return shown;
      others().forEach(function (member) { member.format(v, json); });
      return json;
    },
    parse: function (json, at) {
      if (jsonType(json) !== "an object" || own(json, "time") === undefined) return parseMembers(type.members(), json, at);
      var here = child(at, ".time");
      /** @type {Entry} */
      var time = {name: "time", kept: true, parse: function (all, into) {
        requireType(all.time, "a string", here);
        var parts = type.parse(all.time, here);
        Object.keys(parts).forEach(function (name) { into[name] = parts[name]; });
      }};
      var v = parseMembers([time].concat(others()), json, at);
      if (valid && !valid(v)) fail("range", here, "is a time only if " + wording);
      return v;
    },
  });
}
