// The calls of the payload codec API, and the choice of a message.

// Turns a fault in body into an error. body names the message once it knows it.
function attempt(direction, body) {
  var state = {name: direction}, result;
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

function noMessages(direction) {
  return attempt(direction, function (state, at) {
    fail("unknown", at, "the spec has no " + direction.toLowerCase() + " messages");
  });
}

// Copies the input's bytes, which a server may give as any kind of array.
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
function portOf(input, at) {
  var port = Number(input.fPort || 0);
  if (port !== (port & 0xff)) fail("range", child(at, ".port"), "fPort is not a number from 0 to 255");
  return port;
}

function checkMaxSize(message, size, at) {
  if (size > message.maxSize) {
    fail("range", child(at, "", message.maxSize), size + " bytes are more than the limit of " + message.maxSize);
  }
}

function decodePacket(direction, messages, select, input) {
  return attempt(direction, function (state, at) {
    state.decoding = true;
    var packet = packetOf(input, at), port = portOf(input, at), io = reader(packet);
    state.name = select(packet, port);
    var message = messages[state.name];
    if (message.setUp) message.setUp(input, message.ports && port);
    checkMaxSize(message, packet.length, at);
    if (message.gate) message.gate(packet);
    var raw = message.type.decode({io: io}, child(at, "", 0));
    requireEnd(io, at);
    return {data: {message: state.name, fields: message.type.format(raw)}};
  });
}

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
    if (message.setUp) message.setUp(input, message.ports && port);
    message.type.encode({io: io}, message.type.parse(fields, at), at);
    checkMaxSize(message, io.pos, at);
    return {bytes: io.packet, fPort: port};
  });
}

function failPort(port) {
  fail("unknown", {path: ".port", offset: 0}, "no message uses port " + port);
}

function tagAt(packet, offset, name) {
  if (offset >= packet.length) failShort({path: "." + name, offset: packet.length}, 1, 0);
  return packet[offset];
}

function failTag(packet, offset, name, hints) {
  var shown = (hints || []).filter(Boolean).join(", ");
  var reason = "no message has 0x" + padLeft(packet[offset].toString(16), 2) + " here";
  fail("unknown", {path: "." + name, offset: offset}, shown ? reason + " (" + shown + ")" : reason);
}

// A packet that is too short may be that of another product or version, and is then unknown.
function gate(minSize, probes) {
  return function (packet) {
    if (packet.length >= minSize) return;
    probes.forEach(function (probe) {
      var slot = probe.slot, at = {path: "." + probe.path, offset: slot.start};
      if (slot.start + slot.size <= packet.length) probe.type.decodeBits(getBits(packet, slot), at);
    });
  };
}

// Shows a product or version number, if the packet is long enough to hold it.
function hint(packet, name, slot) {
  return slot.start + slot.size <= packet.length && name + " is " + parseInt(getBits(packet, slot), 2);
}

// Returns a parameter's raw value. allowed is the greatest one, or the names of all.
function parameter(input, name, allowed) {
  var given = own(input.variables || {}, name), at = {path: "." + name};
  given = String(given === undefined ? PARAMETERS[name] : given);
  if (typeof allowed === "number") {
    if (/^\d+$/.test(given) && Number(given) <= allowed) return Number(given);
    fail("range", at, "the parameter is " + quote(given) + ", want 0.." + allowed);
  }
  var key = own(allowed, given) ? given : keyOf(allowed, given);
  if (key !== undefined) return Number(key);
  var names = Object.keys(allowed).map(function (each) { return allowed[each]; });
  fail("range", at, "the parameter is " + quote(given) + ", want one of " + names.join(", "));
}
