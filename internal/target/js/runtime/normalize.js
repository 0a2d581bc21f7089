// The normalized payload of The Things Stack.

// Returns one measurement for each time that the rules find a reading for.
/** @type {(input: Input, rules: {path: string, quantity: string, kind: string, channel: string, alarm?: true}[]) => Result} */
function normalize(input, rules) {
  var /** @type {Reading[]} */ all = input && input.data && input.data.readings || [];
  var /** @type {Result} */ result = {data: [], errors: [], warnings: []}, byTime = Object.create(null);
  rules.forEach(function (rule) {
    var values = Object.create(null);
    all.forEach(function (each) {
      if (each.auxiliary || each.quantity !== rule.quantity || each.kind !== rule.kind || (each.channel || "") !== rule.channel) return;
      var time = each.time || "", value = rule.alarm ? each.value !== 0 : each.value;
      values[time] = time in values && values[time] !== value ? null : value;
    });
    Object.keys(values).forEach(function (time) {
      if (values[time] === null) {
        result.warnings.push(rule.path + " is left out: it has several values " + (time ? "at " + time : "and no time"));
        return;
      }
      if (!byTime[time]) result.data.push(byTime[time] = time ? {time: time} : {});
      var names = rule.path.split("."), last = names.pop();
      names.reduce(function (json, name) { return (json[name] = json[name] || {}); }, byTime[time])[last] = values[time];
    });
  });
  return result;
}
