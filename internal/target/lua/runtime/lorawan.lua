-- Reads the payloads that Wireshark's LoRaWAN dissector has decrypted. That has no
-- table for others to join, so this runs after it, as a protocol of its own.
local lorawan = {}

local DIRECTION_OF_FRAME_TYPE = {[2] = "uplink", [3] = "downlink", [4] = "uplink", [5] = "downlink"}

-- Returns an extractor for the first of some fields that this Wireshark has.
local function extractor(...)
  for _, name in ipairs({...}) do
    local ok, field = pcall(Field.new, name)
    if ok then return field end
  end
end

-- dissect takes a payload, the packet's info, a tree, and the frame's direction and port.
function lorawan.register(name, dissect)
  local payload, port = extractor("lorawan.frmpayload_decrypted"), extractor("lorawan.fport")
  local frame_type = extractor("lorawan.mhdr.mtype", "lorawan.mhdr.ftype")
  if not (payload and port and frame_type) then return end
  local proto = Proto.new(name .. "_lorawan", name .. " in LoRaWAN frames")
  function proto.dissector(_, pinfo, parent)
    if not (payload() and port() and frame_type()) then return end
    local frame = {direction = DIRECTION_OF_FRAME_TYPE[frame_type().value], port = port().value}
    local routes = spec.directions[frame.direction]
    if routes and frame.port ~= 0 and (not routes.ports or routes.ports[frame.port]) then
      dissect(payload().range:tvb(), pinfo, parent, frame)
    end
  end
  register_postdissector(proto)
end

return lorawan
