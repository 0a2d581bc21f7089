// Computed fields and readings. Their programs are generated functions of a struct's raw form.

// What the programs of the current call use beyond the packet, and what they add to its result.
/** @type {{input: Input, port: number | undefined, faults: Json[], readings: Reading[]}} */
var context;

// Decodes a packet, whose port is a parameter if byPort is set.
/** @type {(input: Input, byPort: boolean, hasReadings: boolean, decode: () => Result) => Result} */
function withMeaning(input, byPort, hasReadings, decode) {
  context = {input: input, port: byPort && input ? Number(input.fPort) : undefined, faults: [], readings: []};
  var result = decode();
  if (!result.data) return result;
  if (hasReadings) result.data.readings = context.readings;
  result.warnings = context.faults.map(function (fault) {
    return attempt(result.data.message, function () { throw fault; }).errors[0];
  }).filter(function (warning, i, all) { return all.indexOf(warning) === i; });
  return result;
}

// A bad parameter gives no result, and a warning.
/** @type {(program: Program, v: Values) => Json} */
function runInContext(program, v) {
  try {
    return program(v, context.input, context.port);
  } catch (fault) {
    context.faults.push(fault);
  }
}

// Returns the time of reception, or the first moment of the year 1 if it is not known.
/** @type {(input: Input) => Moment} */
function receivedAt(input) {
  var millis = new Date(input.recvTime ? input.recvTime.valueOf() : NaN).getTime(), seconds = Math.floor(millis / 1000);
  return isShownTime(seconds) ? [seconds, (millis - seconds * 1000) * 1e6] : [-62135596800, 0];
}

/** @type {(moment: Moment) => string} */
function formatMoment(moment) {
  return formatTime(moment[0], moment[1]);
}

/** @type {(n: number, base: number, width: number) => string} */
function formatDigits(n, base, width) {
  return padLeft(n.toString(base), width);
}

// Returns the finished form of a fraction.
/** @type {(x: Fraction) => number} */
function finished(x) {
  var n = nearestNumber(x);
  return Math.abs(n) > 9.332636185032189e-302 ? n : 0;
}

// Returns a program's result as JSON, in which absent is null and zero has no sign.
/** @type {(value: Json) => Json} */
function resultJSON(value) {
  if (Array.isArray(value)) return value.map(resultJSON);
  return value === undefined ? null : value === 0 ? 0 : value;
}

// A field that takes no bytes. Input may leave it out, but must not contradict the other fields.
/** @type {(name: string, program: Program, same?: (given: Json, value: Json) => boolean) => Entry} */
function computed(name, program, same) {
  return {
    name: name,
    kept: true,
    mayLack: true,
    decode: function () {},
    format: function (v, json) {
      json[name] = resultJSON(program(v));
    },
    parse: function (json, v, at) {
      if (own(json, name) === undefined) return;
      try {
        var value = resultJSON(program(v));
      } catch (contradiction) {
        // Encoding will say which fields disagree.
        return;
      }
      if (!sameResult(json[name], value, same)) fail("range", child(at, "." + name), "the other fields give " + JSON.stringify(value));
    },
    encode: function () {},
  };
}

/** @type {(given: Json, value: Json, same?: (given: Json, value: Json) => boolean) => boolean} */
function sameResult(given, value, same) {
  if (!Array.isArray(value)) return given === value || Boolean(same) && same(given, value);
  return Array.isArray(given) && given.length === value.length && value.every(function (item, i) {
    return sameResult(given[i], item, same);
  });
}

// A computed time, which input may give with any offset.
/** @type {(name: string, program: Program) => Entry} */
function computedTime(name, program) {
  return extend(computed(name, program), {
    parse: function (json, v, at) {
      computed(name, program, function (given, value) {
        try {
          var moment = parseTime(typeof given === "string" ? given : "", at);
        } catch (fault) {
          return false;
        }
        return formatTime(moment.seconds, moment.nanos) === value;
      }).parse(json, v, at);
    },
  });
}

// A computed field that does not follow from the packet alone, and so is not compared on input.
/** @type {(name: string, program: Program) => Entry} */
function computedInContext(name, program) {
  return extend(computed(name, function (v) { return runInContext(program, v); }), {
    parse: function () {},
  });
}

// A message that has readings.
/** @type {(type: Type, program: Program) => Type} */
function withReadings(type, program) {
  return extend(type, {
    format: function (v) {
      var json = type.format(v);
      context.readings = runInContext(program, v) || [];
      return json;
    },
  });
}

// Returns a reading without the keys that are empty or not known.
/** @type {(quantity: string, kind: string, unit: string, value: number, time: Moment, channel?: string, millis?: number, auxiliary?: boolean) => Reading} */
function reading(quantity, kind, unit, value, time, channel, millis, auxiliary) {
  /** @type {Reading} */
  var json = {};
  if (time[0] !== -62135596800 || time[1] !== 0) json.time = formatMoment(time);
  if (channel) json.channel = channel;
  json.quantity = quantity;
  json.value = value + 0;
  if (unit) json.unit = unit;
  json.kind = kind;
  if (millis) json.interval_seconds = millis / 1000;
  if (auxiliary) json.auxiliary = true;
  return json;
}

/** @type {(name: string) => void} */
function skipExternalReadings(name) {
  context.faults.push({kind: "external", at: {path: ""}, reason: "the readings in " + name + " are missing, because only Go can read that field"});
}
