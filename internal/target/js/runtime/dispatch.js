// The choice of a message.

/** @type {(port: number) => never} */
function failPort(port) {
  fail("unknown", {path: ".port", offset: 0}, "no message uses port " + port);
}

/** @type {(packet: number[], offset: number, name: string) => number} */
function tagAt(packet, offset, name) {
  if (offset >= packet.length) failShort({path: "." + name, offset: packet.length}, 1, 0);
  return packet[offset];
}

// Returns a tag of several bytes.
/** @type {(packet: number[], offset: number, size: number, name: string, order: Order) => number} */
function longTagAt(packet, offset, size, name, order) {
  var start = Math.min(offset, packet.length);
  if (offset + size > packet.length) failShort({path: "." + name, offset: start}, size, packet.length - start);
  return parseInt(hexOf(order(packet.slice(offset, offset + size))), 16);
}

/** @type {(packet: number[], offset: number, size: number, name: string, hints?: (string | false)[]) => never} */
function failTag(packet, offset, size, name, hints) {
  var shown = (hints || []).filter(Boolean).join(", ");
  var reason = "no message has 0x" + hexOf(packet.slice(offset, offset + size)) + " here";
  fail("unknown", {path: "." + name, offset: offset}, shown ? reason + " (" + shown + ")" : reason);
}

/** @type {(packet: number[], least: number) => never} */
function failLength(packet, least) {
  var at = {path: "", offset: 0};
  if (packet.length < least) failShort(at, least, packet.length);
  fail("unknown", at, "no message has " + plural(packet.length, "byte"));
}

// Shows a product or version number, if the packet is long enough to hold it.
/** @type {(packet: number[], name: string, slot: Slot) => string | false} */
function hint(packet, name, slot) {
  return slot.start + slot.size <= packet.length && name + " is " + parseInt(getBits(packet, slot), 2);
}
