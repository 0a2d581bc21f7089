-- A stand-in for the part of Wireshark's API that dissectors use, for plain Lua.
-- It refuses what Wireshark would refuse or silently bend.
--
--   lua standin.lua DISSECTOR... < PACKETS
--
-- Each line of input is a packet for driver.lua, in hex. The output is PDML.

local function names(list)
  local set = {}
  for name in list:gmatch("%S+") do set[name] = name end
  return setmetatable(set, {__index = function(_, name) error("no such constant: " .. name, 2) end})
end

ftypes = names("NONE BOOLEAN UINT8 UINT16 UINT24 UINT32 UINT64 INT8 INT16 INT24 INT32 INT64 DOUBLE ABSOLUTE_TIME STRING BYTES")
base = names("NONE DEC HEX UTC")
expert = {group = names("MALFORMED CHECKSUM UNDECODED PROTOCOL"), severity = names("ERROR WARN NOTE")}

local function whole(n, least, most)
  assert(type(n) == "number" and n % 1 == 0 and n >= least and n <= most, "not a fitting integer: " .. tostring(n))
  return string.format("%d", n)
end

local taken = {}
local function claim(name)
  assert(name:find("^%l[%w_.]+$") and not taken[name], "bad or repeated name: " .. name)
  taken[name] = true
  return name
end

local protocols = {}
Proto = {new = function(name)
  protocols[claim(name)] = {name = name:upper(), filter = name, type = "PROTOCOL", declared = {}, prefs = {}}
  local proto, values = protocols[name], {}
  proto.values = values
  setmetatable(proto.prefs, {
    __newindex = function(_, key, pref)
      assert(key:find("^%l[%l%d_]*$") and not proto.declared[key], "bad or repeated preference: " .. key)
      proto.declared[key], values[key] = pref, pref.default
    end,
    __index = function(_, key) return assert(proto.declared[key], "no preference " .. key) and values[key] end,
  })
  return proto
end}
ProtoField = {new = function(title, filter, type) return {title = title, filter = claim(filter), type = type} end}
ProtoExpert = {new = function(filter) return {filter = claim(filter)} end}
Dissector = {get = function(name) return protocols[name] end}
Field = {new = function(name)
  assert(name == "frame.time", "no field " .. name)
  -- This is capturedAt in the tests.
  return function() return {value = {secs = 1722628800, nsecs = 123456000}} end
end}
DissectorTable = {get = function() return {add_for_decode_as = function() end} end}
Pref = {
  bool = function(_, default) return {default = default, read = function(text) return text == "true" end} end,
  uint = function(_, default) return {default = default, read = tonumber} end,
  string = function(_, default) return {default = default, read = tostring} end,
  range = function(_, default) return {default = default, read = tostring} end,
  enum = function(_, default, _, rows)
    return {default = default, read = function(text)
      for _, row in ipairs(rows) do
        if row[2] == text then return row[3] end
      end
      error("no choice " .. text)
    end}
  end,
}
UInt64 = {new = function(digits) return {type = "UINT64", show = assert(digits:match("^%d+$"))} end}
Int64 = {new = function(digits) return {type = "INT64", show = assert(digits:match("^%-?%d+$"))} end}
NSTime = {new = function(seconds, nanos)
  return {type = "ABSOLUTE_TIME", show = whole(seconds, -2 ^ 53, 2 ^ 53) .. " " .. whole(nanos, 0, 1e9 - 1)}
end}

local Tvb = {}
Tvb.__index = Tvb
function Tvb:len() return #self.bytes end
function Tvb:raw(offset, size) return self:range(offset, size).bytes end
function Tvb:tvb() return self end
function Tvb:range(offset, size)
  whole(offset, 0, #self.bytes)
  whole(size, 0, #self.bytes - offset)
  return setmetatable({bytes = self.bytes:sub(offset + 1, offset + size), pos = self.pos + offset}, Tvb)
end
Tvb.reported_len = Tvb.len

local function show(field, range, value)
  local kind = field.type
  local unsigned, width = kind:match("^(U?)INT(%d+)$")
  if type(value) == "table" then return assert(value.type == kind) and value.show end
  if kind == "STRING" then return assert(not value:find("%z")) and value end
  if kind == "DOUBLE" then return value ~= value and "nan" or string.format("%.17g", value) end
  if kind == "BOOLEAN" then return whole(value, 0, 1) end
  if width and width ~= "64" then
    local least = unsigned == "U" and 0 or -2 ^ (width - 1)
    return whole(value, least, least + 2 ^ width - 1)
  end
  assert(value == nil and (kind == "BYTES" or kind == "NONE" or kind == "PROTOCOL"), "wrong value for " .. field.filter)
  return kind == "BYTES" and range.bytes:gsub(".", function(c) return string.format("%02x", c:byte()) end) or ""
end

local Item = {}
Item.__index = Item
function Item:child(item)
  self[#self + 1] = setmetatable(item, Item)
  return item
end
function Item:add(field, range, value)
  if getmetatable(field) == Tvb then return self:child({name = "_ws.lua.text", range = field, label = range}) end
  return self:child({name = field.filter, range = range, label = field.title or field.name, show = show(field, range, value)})
end
function Item:set_text(label) self.label = assert(#label < 240) and label end
function Item:append_text(more) self.label = self.label .. more end
function Item:set_generated() end
function Item:set_hidden() end
function Item:add_proto_expert_info(mark, message)
  self:child({name = "_ws.expert", range = self.range, label = message})
    :child({name = mark.filter, range = self.range, label = message})
end
function Item:write(tag)
  local function attribute(name, value)
    io.write(" ", name, '="', value:gsub('[&<>"\t\n\r]', function(c) return "&#" .. c:byte() .. ";" end), '"')
  end
  io.write("<", tag, string.format(' pos="%d" size="%d"', self.range.pos, #self.range.bytes))
  attribute("name", self.name)
  attribute("showname", self.label)
  attribute("show", self.show or "")
  io.write(">\n")
  for _, child in ipairs(self) do child:write("field") end
  io.write("</", tag, ">\n")
end

setmetatable(_G, {__newindex = function(_, name) error("a dissector set the global " .. name, 2) end})
for _, path in ipairs(arg) do dofile(path) end

local column = {set = function(_, text) assert(type(text) == "string") end}
local pinfo = {port_type = 0, src_port = 0, dst_port = 0, match_uint = 0, cols = {protocol = column, info = column}}
io.write("<pdml>\n")
for line in io.lines() do
  local packet = line:gsub("..", function(hex) return string.char(tonumber(hex, 16)) end)
  local name, settings, payload = packet:match("^(%S+)([^\n]*)\n(.*)$")
  local proto, root = assert(protocols[name]), setmetatable({}, Item)
  for key, pref in pairs(proto.declared) do proto.values[key] = pref.default end
  for key, value in settings:gmatch("(%S+):(%S+)") do proto.values[key] = proto.declared[key].read(value) end
  proto.dissector(setmetatable({bytes = payload, pos = #packet - #payload}, Tvb), pinfo, root)
  io.write("<packet>\n")
  for _, item in ipairs(root) do item:write("proto") end
  io.write("</packet>\n")
end
io.write("</pdml>\n")
