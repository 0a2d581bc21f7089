// Parameters, which come from a device's variables or from the top of the script.

/** @type {(input: Input, name: string) => string} */
function givenText(input, name) {
  var given = own(input.variables || {}, name);
  return String(given === undefined ? PARAMETERS[name] : given);
}

// Returns a parameter's raw value. allowed is the greatest one, or the names of all.
/** @type {(input: Input, name: string, allowed: number | Names) => number} */
function parameter(input, name, allowed) {
  var given = givenText(input, name), at = {path: "." + name};
  if (typeof allowed === "number") {
    if (/^\d+$/.test(given) && Number(given) <= allowed) return Number(given);
    fail("range", at, "the parameter is " + quote(given) + ", want 0.." + allowed);
  }
  var key = own(allowed, given) ? given : keyOf(allowed, given);
  if (key !== undefined) return Number(key);
  var names = Object.keys(allowed).map(function (each) { return allowed[each]; });
  fail("range", at, "the parameter is " + quote(given) + ", want one of " + names.join(", "));
}

// Returns value, which must be in the intervals unless the parameter is unused.
/** @type {(name: string, value: number, intervals: [number, number][], unused?: boolean) => number} */
function parameterIn(name, value, intervals, unused) {
  if (unused || intervals.some(function (ends) { return value >= ends[0] && value <= ends[1]; })) return value;
  var wanted = intervals.map(function (ends) { return ends.join(".."); });
  fail("range", {path: "." + name}, "the parameter is " + value + ", want " + wanted.join(", "));
}

/** @type {(input: Input, name: string) => boolean} */
function isSet(input, name) {
  return ["null", ""].indexOf(givenText(input, name)) < 0;
}

/** @type {(input: Input, name: string, min: number, max: number) => Fraction} */
function decimalSetting(input, name, min, max) {
  var given = givenText(input, name), value = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(given) ? Number(given) : NaN;
  if (value >= min && value <= max) return exactDecimal(value);
  fail("range", {path: "." + name}, "the parameter is " + quote(given) + ", want " + min + ".." + max);
}
