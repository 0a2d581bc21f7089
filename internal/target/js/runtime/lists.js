// Lists. The size of an item is given as {flat: n} if the item can be read
// without judging it, so that an error names the field that is cut off.

// What all lists share. more says whether another item follows.
function sequence(item) {
  return {
    decodeItems: function (s, at, more) {
      var items = [];
      while (more(items.length)) items.push(item.decode(s, child(at, "[" + items.length + "]", s.io.pos)));
      return items;
    },
    format: function (items) {
      return items.map(function (raw) { return item.format(raw); });
    },
    parse: function (json, at) {
      var items = [];
      requireType(json, "an array", at);
      if (this.fixedCount) settle(this.fixedCount, null, json.length, "item", at);
      for (var i = 0; i < json.length; i++) items.push(item.parse(json[i], child(at, "[" + i + "]")));
      return items;
    },
    encode: function (s, items, at) {
      items.forEach(function (raw, i) { encodeItem(item, s, raw, child(at, "[" + i + "]")); });
    },
  };
}

// A counted list. itemSize, {flat: n} or {least: n}, shows early that it cannot fit.
function list(item, count, itemSize) {
  var base = sequence(item);
  return extend(base, {
    fixedCount: typeof count === "number" ? count : undefined,
    decode: function (s, at) {
      var n = measure(count, s, at), left = s.io.end - s.io.pos;
      if (itemSize && n * itemSize.flat > left) s.io.cutOff = true;
      if (itemSize && n * itemSize.least > left) failShort(at, n * itemSize.least, left);
      return base.decodeItems(s, at, function (done) { return done < n; });
    },
    encode: function (s, items, at) {
      settle(count, s, items.length, "item", at);
      base.encode(s, items, at);
    },
  });
}

// A list that fills an extent. itemSize is {flat: n} or {each: n} if it is constant.
function listOfSize(item, extent, itemSize) {
  var each = itemSize && (itemSize.flat || itemSize.each);
  return sized(extend(sequence(item), {
    decode: function (s, at) {
      var io = s.io, left = io.end - io.pos;
      if (each && left % each !== 0) {
        if (!itemSize.flat) fail("short", at, "need a multiple of " + each + " bytes, have " + left);
        io.cutOff = true;
      }
      return this.decodeItems(s, at, function () { return io.pos < io.end; });
    },
  }), extent);
}

// A counted list of numbers that are not aligned to bytes.
function packedList(item, count, packing) {
  var base = sequence(item);
  function open(s, n, at) {
    s.locate = bitStream(s.io.claim(Math.ceil(n * item.width / 8), at), packing);
  }
  return extend(base, {
    decode: function (s, at) {
      var n = measure(count, s, at);
      open(s, n, at);
      var items = base.decodeItems(s, at, function (done) { return done < n; });
      if (/1/.test(getBits(s.io.packet, s.locate((8 - n * item.width % 8) % 8)))) {
        fail("constant", child(at, "", s.io.pos - 1), "the bits after the last item are not zero");
      }
      s.locate = null;
      return items;
    },
    encode: function (s, items, at) {
      settle(count, s, items.length, "item", at);
      open(s, items.length, at);
      base.encode(s, items, at);
      s.locate = null;
    },
  });
}
