// Makes calls to a codec and returns the results as one line of ASCII JSON.
// A call is [function, input as JSON].
function runCalls(codec, calls) {
  // Unlike JSON.stringify, this keeps minus zero and hides nothing that JSON lacks.
  function show(value) {
    if (typeof value === "number" && isFinite(value)) return value === 0 && 1 / value < 0 ? "-0" : String(value);
    if (value === null || typeof value === "boolean") return String(value);
    if (typeof value === "string") {
      return '"' + value.replace(/[^ !#-\[\]-~]/g, function (c) {
        return "\\u" + (0x10000 + c.charCodeAt(0)).toString(16).slice(1);
      }) + '"';
    }
    if (Array.isArray(value)) return "[" + value.map(show).join() + "]";
    if (typeof value !== "object") throw new Error("the result holds " + value);
    return "{" + Object.keys(value).map(function (key) { return show(key) + ":" + show(value[key]); }).join() + "}";
  }
  return "[" + calls.map(function (call) {
    try {
      var input = JSON.parse(call[1]);
      if (input && input.recvTime) input.recvTime = new Date(input.recvTime);
      return show(codec[call[0]](input));
    } catch (thrown) {
      return show({thrown: String(thrown.stack || thrown)});
    }
  }).join() + "]";
}
