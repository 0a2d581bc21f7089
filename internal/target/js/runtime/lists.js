// Lists, with one function for each way to end. The size of an item is given as {flat: n}
// if the item can be read without judging it, so that an error names the field that is cut off.

// What all lists share. more says whether another item follows.
/** @type {(item: Type) => List} */
function sequence(item) {
  return {
    decodeItems: function (s, at, more) {
      /** @type {Raw[]} */
      var items = [];
      while (more(items)) items.push(item.decode(s, child(at, "[" + items.length + "]", s.io.pos)));
      return items;
    },
    format: function (/** @type {Raw[]} */ items) {
      return items.map(function (raw) { return item.format(raw); });
    },
    parse: function (json, at) {
      var items = [];
      requireType(json, "an array", at);
      if (this.fixedCount) agree(this.fixedCount, null, json.length, "item", at);
      for (var i = 0; i < json.length; i++) items.push(item.parse(json[i], child(at, "[" + i + "]")));
      return items;
    },
    encode: function (s, /** @type {Raw[]} */ items, at) {
      items.forEach(function (raw, i) { encodeItem(item, s, raw, child(at, "[" + i + "]")); });
    },
  };
}

// A counted list. itemSize, {flat: n} or {least: n}, shows early that it cannot fit.
/** @type {(item: Type, count: Extent, itemSize?: ItemSize) => List} */
function list(item, count, itemSize) {
  var base = sequence(item);
  return extend(base, {
    fixedCount: typeof count === "number" ? count : undefined,
    decode: function (s, at) {
      var n = measure(count, s, at), left = s.io.end - s.io.pos;
      if (itemSize && n * itemSize.flat > left) s.io.cutOff = true;
      if (itemSize && n * itemSize.least > left) failShort(at, n * itemSize.least, left);
      return base.decodeItems(s, at, function (done) { return done.length < n; });
    },
    encode: function (s, items, at) {
      agree(count, s, items.length, "item", at);
      base.encode(s, items, at);
    },
  });
}

// A list that fills an extent. itemSize is {flat: n} or {each: n} if it is constant.
/** @type {(item: Type, extent: Extent, itemSize?: ItemSize) => Type} */
function listOfSize(item, extent, itemSize) {
  var each = itemSize && (itemSize.flat || itemSize.each);
  /** @type {List} */
  var filling = extend(sequence(item), {
    decode: function (s, at) {
      var io = s.io, left = io.end - io.pos;
      if (each && left % each !== 0) {
        if (!itemSize.flat) fail("short", at, "need a multiple of " + each + " bytes, have " + left);
        io.cutOff = true;
      }
      return this.decodeItems(s, at, function () { return io.pos < io.end; });
    },
  });
  return sized(filling, extent);
}

// A counted list of numbers that are not aligned to bytes.
/** @type {(item: Int, count: Extent, packing: Packing) => List} */
function packedList(item, count, packing) {
  var base = sequence(item);
  /** @type {(s: State, n: number, at: Place) => void} */
  function open(s, n, at) {
    s.locate = bitStream(s.io.claim(Math.ceil(n * item.width / 8), at), packing);
  }
  return extend(base, {
    decode: function (s, at) {
      var n = measure(count, s, at);
      open(s, n, at);
      var items = base.decodeItems(s, at, function (done) { return done.length < n; });
      if (/1/.test(getBits(s.io.packet, s.locate((8 - n * item.width % 8) % 8)))) {
        fail("constant", child(at, "", s.io.pos - 1), "the bits after the last item are not zero");
      }
      s.locate = null;
      return items;
    },
    encode: function (s, items, at) {
      agree(count, s, items.length, "item", at);
      open(s, items.length, at);
      base.encode(s, items, at);
      s.locate = null;
    },
  });
}

// A list in which each item says whether another follows, as the spec words it.
/** @type {(item: Type, wording: string, more: (v: Values, item: Raw) => boolean) => List} */
function listWhile(item, wording, more) {
  return extend(sequence(item), {
    decode: function (s, at) {
      return this.decodeItems(s, at, function (done) { return done.length === 0 || more(s.v, done[done.length - 1]); });
    },
    encode: function (s, /** @type {Raw[]} */ items, at) {
      if (items.length === 0) fail("range", at, "needs at least one item");
      items.forEach(function (raw, i) {
        var here = child(at, "[" + i + "]");
        encodeItem(item, s, raw, here);
        if (more(s.v, raw) !== (i + 1 < items.length)) fail("range", here, wording + " must hold in each item but the last");
      });
    },
  });
}

// A list that ends where a terminator, given in hex, stands in place of an item.
/** @type {(item: Type, terminator: string) => List} */
function listUntil(item, terminator) {
  var size = terminator.length / 2;
  return extend(sequence(item), {
    decode: function (s, at) {
      var io = s.io;
      return this.decodeItems(s, at, function () {
        var start = io.claim(size, child(at, "", io.pos));
        if (terminatesAt(io, start, terminator)) return false;
        io.pos = start;
        return true;
      });
    },
    encode: function (s, /** @type {Raw[]} */ items, at) {
      var starts = items.map(function (raw, i) {
        var start = s.io.pos;
        encodeItem(item, s, raw, child(at, "[" + i + "]"));
        return start;
      });
      putHex(s.io, terminator);
      starts.forEach(function (start, i) {
        if (terminatesAt(s.io, start, terminator)) fail("range", child(at, "[" + i + "]"), "would be taken for the terminator");
      });
    },
  });
}

// A list that goes on while least bytes of an extent remain. Fewer stay for the next field.
/** @type {(item: Type, extent: Extent, least: number) => List} */
function listWhileBytesRemain(item, extent, least) {
  return extend(sequence(item), {
    decode: function (s, at) {
      var io = s.io, outer = io.end;
      io.end = io.pos + measure(extent, s, at);
      var items = this.decodeItems(s, at, function () { return io.end - io.pos >= least; });
      io.end = outer;
      return items;
    },
  });
}
