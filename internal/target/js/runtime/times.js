// Times, which the JSON form gives in RFC 3339.

/** @type {(seconds: number) => boolean} */
function isShownTime(seconds) {
  return seconds >= -62135596800 && seconds <= 253402300799;
}

/** @type {(seconds: number, nanos: number) => string} */
function formatTime(seconds, nanos) {
  var fraction = ("." + padLeft(String(nanos), 9)).replace(/\.?0*$/, "");
  return new Date(seconds * 1000).toISOString().slice(0, 19) + fraction + "Z";
}

/** @type {(date: Date) => number[]} */
function partsOf(date) {
  return [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate(),
    date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds()];
}

// Returns the Unix seconds of [year, month, day, hour, minute, second], or null if that is no real time.
/** @type {(parts: number[]) => number | null} */
function secondsOf(parts) {
  if (parts.some(function (part) { return part < 0 || part > 9999; })) return null;
  var date = new Date(0);
  date.setUTCFullYear(parts[0], parts[1] - 1, parts[2]);
  date.setUTCHours(parts[3], parts[4], parts[5]);
  return partsOf(date).join() === parts.join() ? date.getTime() / 1000 : null;
}

/** @type {(json: string, at: Place) => {seconds: number, nanos: number}} */
function parseTime(json, at) {
  var match = /^(\d{4})-(\d\d)-(\d\d)T(\d\d):(\d\d):(\d\d)(?:\.(\d{1,9})(\d*))?(?:Z|([+-])([01]\d|2[0-3]):([0-5]\d))$/.exec(json);
  var seconds = match && secondsOf(match.slice(1, 7).map(Number));
  if (seconds === null) fail("json", at, quote(json) + " is not a time such as 2024-01-31T12:00:00Z");
  if (/[1-9]/.test(match[8] || "")) fail("range", at, quote(json) + " is finer than the field");
  if (match[9]) seconds -= Number(match[9] + "60") * (Number(match[10]) * 60 + Number(match[11]));
  if (!isShownTime(seconds)) fail("range", at, quote(json) + " is outside the years 1 to 9999");
  return {seconds: seconds, nanos: Number(((match[7] || "") + zeros(9)).slice(0, 9))};
}

// Counts ticks from epoch, in Unix seconds. A tick is seconds / per seconds; one of the two is 1.
/** @type {(type: Int, epoch: number, seconds: number, per: number) => Clock} */
function clock(type, epoch, seconds, per) {
  return extend(type, {
    divideTicks: function (raw) {
      var remainder = (raw % per + per) % per;
      return {whole: (raw - remainder) / per, remainder: remainder};
    },
    format: function (raw) {
      var ticks = this.divideTicks(raw), moment = epoch + ticks.whole * seconds;
      return isShownTime(moment) ? formatTime(moment, ticks.remainder * (1e9 / per)) : raw;
    },
    parseTicks: function (whole, remainder) {
      return whole * per + remainder;
    },
    parseRaw: function (json, at) {
      if (type.parsesAsNumber(json)) return type.parseRaw(json, at);
      var moment = parseTime(json, at), since = moment.seconds - epoch;
      if (since % seconds !== 0 || moment.nanos % (1e9 / per) !== 0) fail("range", at, quote(json) + " is between two ticks");
      var raw = this.parseTicks(since / seconds, moment.nanos / (1e9 / per));
      try {
        type.check(raw, at);
      } catch (fault) {
        fail("range", at, quote(json) + " is outside the times that the field can hold");
      }
      return raw;
    },
  });
}

/** @type {(type: Int, epoch: number, seconds: number, per: number) => Clock} */
function wideClock(type, epoch, seconds, per) {
  return extend(clock(type, epoch, seconds, per), {
    divideTicks: function (raw) {
      return divide(raw, String(per));
    },
    parseTicks: function (whole, remainder) {
      return multiplyAdd(whole, per, remainder);
    },
  });
}
