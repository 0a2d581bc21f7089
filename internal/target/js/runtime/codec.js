// The calls of the payload codec API, and whole messages.

// Turns a fault in body into an error. body names the message once it knows it.
/** @type {(direction: string, body: (state: Progress, at: Place) => Result) => Result} */
function attempt(direction, body) {
  var /** @type {Progress} */ state = {name: direction}, /** @type {Result} */ result;
  try {
    result = body(state, {path: "", depth: 0});
    result.errors = [];
  } catch (fault) {
    if (!fault.kind) throw fault;
    var offset = state.decoding && fault.at.offset !== undefined ? " at byte " + fault.at.offset : "";
    result = {errors: [fault.kind + ": " + PACKAGE + "." + state.name + fault.at.path + offset + ": " + fault.reason]};
  }
  result.warnings = [];
  return result;
}

/** @type {(direction: string) => Result} */
function noMessages(direction) {
  return attempt(direction, function (state, at) {
    fail("unknown", at, "the spec has no " + direction.toLowerCase() + " messages");
  });
}

// Copies the input's bytes, which a server may give as any kind of array.
/** @type {(input: Input, at: Place) => number[]} */
function packetOf(input, at) {
  var given = input && input.bytes, packet = [];
  if (!given || typeof given !== "object" || typeof given.length !== "number") {
    fail("json", at, "the input has no array of bytes");
  }
  for (var i = 0; i < given.length; i++) {
    if (typeof given[i] !== "number" || given[i] !== (given[i] & 0xff)) {
      fail("range", child(at, "", i), "the input has something other than a number from 0 to 255");
    }
    packet.push(given[i]);
  }
  return packet;
}

// Returns 0 if the input has no port.
/** @type {(input: Input, at: Place) => number} */
function portOf(input, at) {
  var port = Number(input.fPort || 0);
  if (port !== (port & 0xff)) fail("range", child(at, ".port"), "fPort is not a number from 0 to 255");
  return port;
}

/** @type {(direction: string, messages: Messages, select: (packet: number[], port: number) => string, input: Input) => Result} */
function decodePacket(direction, messages, select, input) {
  return attempt(direction, function (state, at) {
    state.decoding = true;
    var packet = packetOf(input, at), port = portOf(input, at), io = reader(packet);
    state.name = select(packet, port);
    var message = messages[state.name];
    if (message.setUp) message.setUp(input, message.ports && port, state.name);
    var raw = message.type.decode({io: io}, child(at, "", 0));
    requireEnd(io, at);
    return {data: {message: state.name, fields: message.type.format(raw)}};
  });
}

/** @type {(direction: string, messages: Messages, input: Input) => Result} */
function encodePacket(direction, messages, input) {
  return attempt(direction, function (state, at) {
    var data = input && input.data, io = writer();
    requireObject(data, ["message", "fields"], at);
    var name = requireKey(data, "message", at), fields = requireKey(data, "fields", at);
    var message = typeof name === "string" && own(messages, name);
    if (!message) fail("unknown", child(at, ".message"), "want one of " + Object.keys(messages).join(", "));
    state.name = name;
    // Some servers send on the port that they were given, whatever comes back.
    var port = portOf(input, at) || (message.ports ? message.ports[0] : 1);
    if (message.ports && message.ports.indexOf(port) < 0) {
      fail("unknown", child(at, ".port"), "the message uses port " + message.ports.join(" or ") + ", not " + port);
    }
    if (message.setUp) message.setUp(input, message.ports && port, name);
    message.type.encode({io: io}, message.type.parse(fields, at), at);
    return {bytes: io.packet, fPort: port};
  });
}

// A message whose size in bytes must pass a check.
/** @type {(type: Type, check: (size: number, at: Place, method: Method) => void) => Type} */
function sizeChecked(type, check) {
  return extend(type, {
    decode: function (s, at) {
      check(s.io.end, at, "decode");
      return type.decode(s, at);
    },
    encode: function (s, v, at) {
      type.encode(s, v, at);
      check(s.io.pos, at, "encode");
    },
  });
}

/** @type {(type: Type, most: number) => Type} */
function maxSize(type, most) {
  return sizeChecked(type, function (size, at) {
    if (size > most) fail("range", child(at, "", most), size + " bytes are more than the limit of " + most);
  });
}

/** @type {(type: Type, least: number) => Type} */
function minSize(type, least) {
  return sizeChecked(type, function (size, at, method) {
    if (size < least) fail(method === "decode" ? "short" : "range", at, "need " + plural(least, "byte") + ", have " + size);
  });
}

// A packet of less than least bytes may be that of another product or version, and is then unknown.
/** @type {(type: Type, least: number, identifiers: {path: string, slot: Slot, type: Int}[]) => Type} */
function identified(type, least, identifiers) {
  return extend(type, {
    decode: function (s, at) {
      identifiers.forEach(function (each) {
        var slot = each.slot;
        if (s.io.end >= least || slot.start + slot.size > s.io.end) return;
        each.type.decodeBits(getBits(s.io.packet, slot), child(at, "." + each.path, slot.start));
      });
      return type.decode(s, at);
    },
  });
}
