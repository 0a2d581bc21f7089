// Deletes every global, and every member of the main built-ins, that ES5.1 does not have.
(function (global) {
  function keepOnly(object, names) {
    var kept = (names + " length name prototype constructor toString toLocaleString valueOf").split(" ");
    Object.getOwnPropertyNames(object).forEach(function (name) {
      if (kept.indexOf(name) < 0) delete object[name];
    });
  }
  keepOnly(Array, "isArray");
  keepOnly(Array.prototype, "concat join pop push reverse shift slice sort splice unshift indexOf lastIndexOf " +
    "every some forEach map filter reduce reduceRight");
  keepOnly(String, "fromCharCode");
  keepOnly(String.prototype, "charAt charCodeAt concat indexOf lastIndexOf localeCompare match replace search slice " +
    "split substring toLowerCase toLocaleLowerCase toUpperCase toLocaleUpperCase trim");
  keepOnly(Number, "MAX_VALUE MIN_VALUE NaN NEGATIVE_INFINITY POSITIVE_INFINITY");
  keepOnly(Math, "E LN10 LN2 LOG2E LOG10E PI SQRT1_2 SQRT2 abs acos asin atan atan2 ceil cos exp floor log max min " +
    "pow random round sin sqrt tan");
  keepOnly(Object, "getPrototypeOf getOwnPropertyDescriptor getOwnPropertyNames create defineProperty " +
    "defineProperties seal freeze preventExtensions isSealed isFrozen isExtensible keys");
  keepOnly(global, "NaN Infinity undefined parseInt parseFloat isNaN isFinite decodeURI decodeURIComponent encodeURI " +
    "encodeURIComponent Object Function Array String Boolean Number Date RegExp Error EvalError RangeError " +
    "ReferenceError SyntaxError TypeError URIError Math JSON");
})(this);
