-- The protocol's preferences: its ports, how to choose a message, and the spec's parameters.
local preferences = {}

local TRANSPORTS = {"udp", "tcp"}
local DIRECTIONS = {"auto", "reversed", "uplink", "downlink"}

-- The first choice is the default. A choice's value is its place in the list,
-- because Wireshark keeps only 31 bits.
local function choice(title, description, names)
  local rows = {}
  for i, name in ipairs(names) do rows[i] = {i, name, i} end
  return Pref.enum(title, 1, description, rows, false)
end

local function is_port(param)
  return param.name == spec.port_param
end

-- A setting differs from other parameters in that it is unset at first.
local function param_preference(param, is_setting)
  local description, names = param.doc or "A parameter of the spec.", param.enum
  if param.bool and not is_setting then return Pref.bool(param.name, false, description) end
  if param.bool then names = {[0] = "false", "true"} end
  if not names then return is_setting and Pref.string(param.name, "", description) or Pref.uint(param.name, 0, description) end
  local titles = {}
  param.choices = {}
  for value in pairs(names) do param.choices[#param.choices + 1] = value end
  table.sort(param.choices)
  if is_setting then table.insert(param.choices, 1, "") end
  for i, value in ipairs(param.choices) do titles[i] = names[value] or "(unset)" end
  return choice(param.name, description, titles)
end

local function register_ports(proto)
  local claimed = {}
  for _, transport in ipairs(TRANSPORTS) do
    proto.prefs[transport .. "_ports"] =
      Pref.range(transport:upper() .. " ports", "", "The server's ports, such as 5000,6000-6010.", 65535)
    DissectorTable.get(transport .. ".port"):add_for_decode_as(proto)
  end
  function proto.prefs_changed()
    for _, transport in ipairs(TRANSPORTS) do
      local dissectors, ports = DissectorTable.get(transport .. ".port"), proto.prefs[transport .. "_ports"]
      if (claimed[transport] or "") ~= "" then dissectors:remove(claimed[transport], proto) end
      if ports ~= "" then dissectors:add(ports, proto) end
      claimed[transport] = ports
    end
  end
end

function preferences.register(proto)
  local prefs, messages = proto.prefs, {"(automatic)"}
  register_ports(proto)
  if spec.directions.uplink and spec.directions.downlink then
    prefs.direction = choice("Direction",
      "auto: packets to the protocol's port are uplinks. reversed: they are downlinks.", DIRECTIONS)
  end
  for i, name in ipairs(spec.messages) do messages[i + 1] = name end
  prefs.message = choice("Message", "Read every packet as this message.", messages)
  if spec.by_port then
    prefs.lorawan_port = Pref.uint("LoRaWAN port", 0, "The port (FPort) of payloads that are not in a LoRaWAN frame.")
  end
  for _, param in ipairs(spec.params) do
    if not is_port(param) then prefs["param_" .. param.name] = param_preference(param) end
  end
  for _, setting in ipairs(spec.settings) do prefs["param_" .. setting.name] = param_preference(setting, true) end
end

-- Returns nil if the ports do not tell.
local function direction_of(prefs, pinfo)
  local setting = DIRECTIONS[prefs.direction]
  if setting == "uplink" or setting == "downlink" then return setting end
  local to_port, from_port = pinfo.dst_port == pinfo.match_uint, pinfo.src_port == pinfo.match_uint
  if to_port == from_port then return nil end
  return to_port == (setting == "auto") and "uplink" or "downlink"
end

-- Returns what the preferences say about a packet, in the form that dispatch takes.
-- A LoRaWAN frame, if there is one, knows its own direction and port.
function preferences.packet(proto, pinfo, frame)
  local prefs, packet = proto.prefs, {params = {}, settings = {}}
  packet.message = spec.structs[spec.messages[prefs.message - 1]]
  if spec.directions.uplink and spec.directions.downlink then packet.direction = direction_of(prefs, pinfo) end
  if spec.by_port then packet.port = prefs.lorawan_port end
  if frame then packet.direction, packet.port = frame.direction, frame.port end
  for _, param in ipairs(spec.params) do
    local value = is_port(param) and packet.port or prefs["param_" .. param.name]
    if param.bool then value = value and 1 or 0 end
    packet.params[param.name] = param.choices and param.choices[value] or value
  end
  for _, setting in ipairs(spec.settings) do
    local value = prefs["param_" .. setting.name]
    if setting.choices then value = setting.choices[value] end
    if value ~= "" then packet.settings[setting.name] = value end
  end
  return packet
end

return preferences
