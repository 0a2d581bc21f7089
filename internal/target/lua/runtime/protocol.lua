-- Registers the protocol with Wireshark.
local protocol = {}

local PORT_TYPE_TCP = 2

-- Extracts the frame's time, if a computed field uses that. The double in pinfo would lose its nanoseconds.
local frame_time

-- Replaces the names of structs by the structs, which may refer to each other in a circle.
local function link()
  local structs = spec.structs
  for _, struct in ipairs(structs) do structs[struct.name] = struct end
  for _, struct in ipairs(structs) do
    struct.computed = spec.computed[struct.name]
    for _, field in ipairs(struct.fields) do
      field.struct = structs[field.struct]
      if field.default then field.default.struct = structs[field.default.struct] end
      for _, case in ipairs(field.cases or {}) do case.struct = structs[case.struct] end
    end
  end
end

-- Wireshark has some 3000 protocols, and more with each release, so only it knows whether a name is free.
local function new_proto()
  local title = " (" .. spec.file .. ")"
  if not Dissector.get(spec.name) then
    local ok, proto = pcall(Proto.new, spec.name, spec.name .. title)
    if ok then return proto, spec.name end
  end
  local name = "meterwire_" .. spec.name
  return Proto.new(name, name .. title), name
end

-- Reports whether the next segments of a stream can complete a message.
local function can_wait(r, pinfo)
  local max_size = r.root.struct and r.root.struct.max_size or math.huge
  return r.wants_more and pinfo.can_desegment > 0 and #r.data == r.size and r.size < max_size
end

-- frame is nil unless tvb is the payload of a LoRaWAN frame.
local function dissect(proto, tvb, pinfo, parent, frame)
  local packet, captured = preferences.packet(proto, pinfo, frame), tvb:len()
  local data, offset, summaries = captured > 0 and tvb:raw(0, captured) or "", 0, {}
  packet.in_stream = not frame and pinfo.port_type == PORT_TYPE_TCP
  packet.received_at = frame_time and frame_time() and frame_time().value
  repeat
    packet.data, packet.size = data:sub(offset + 1), tvb:reported_len() - offset
    local r = dispatch.decode(packet)
    if packet.in_stream and can_wait(r, pinfo) then
      pinfo.desegment_offset, pinfo.desegment_len = offset, DESEGMENT_ONE_MORE_SEGMENT
      break
    end
    if next(spec.computed) and not r.stopped then computed.add(r, packet) end
    local size = r.stopped and #packet.data or r.pos
    tree.add(parent, proto, size == captured and tvb or tvb:range(offset, size):tvb(), r)
    summaries[#summaries + 1], offset = tree.summary(r), offset + size
  until offset == captured
  if #summaries > 0 then
    pinfo.cols.protocol:set(proto.name)
    pinfo.cols.info:set(table.concat(summaries, ", "))
  end
  return captured
end

function protocol.register()
  link()
  local proto, name = new_proto()
  frame_time = spec.uses_received_at and Field.new("frame.time")
  fields.register(proto, name)
  preferences.register(proto)
  function proto.dissector(tvb, pinfo, parent) return dissect(proto, tvb, pinfo, parent) end
  if spec.by_port then lorawan.register(name, function(...) dissect(proto, ...) end) end
end

return protocol
