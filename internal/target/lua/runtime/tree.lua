-- Shows a reader's nodes in Wireshark's tree.
--
-- Each describe function returns a node's label, the role of the filter field
-- that holds it (nil if it has no value to filter on), and that field's value.
local tree = {}

local function with_unit(field, label)
  return field.unit and label .. " " .. field.unit or label
end

local function integer_value(field, raw)
  if field.bits <= 32 then return raw end
  return (field.signed and Int64 or UInt64).new(exact.text(raw))
end

local function checksum_status(node)
  if not node.computed then return fields.UNVERIFIED, "unverified" end
  if node.computed == node.raw then return fields.GOOD, "correct" end
  return fields.BAD, "incorrect"
end

local function describe_time(seconds, nanos)
  return time.text(seconds, nanos), "value", NSTime.new(seconds, nanos)
end

local describe = {}

function describe.integer(node)
  local field, raw = node.field, node.raw
  if not raw then return "0x" .. bits.hex(node.pattern) end
  local digits, special = exact.text(raw), number.special(field, raw)
  local name = field.enum and exact.look_up(field.enum, raw)
  if raw == field.minus_zero then digits = "-0" end
  if special then return special .. " (" .. digits .. ")", "absent", field.specials and special end
  if raw == field.minus_zero or field.bool and raw ~= 0 and raw ~= 1 then return digits end
  if field.bool or field.flag then
    return tostring(raw ~= 0), "value", raw == 0 and 0 or 1
  elseif field.scale then
    local label, value = number.scaled(field.scale, raw)
    return with_unit(field, label), "value", value
  elseif field.clock then
    local seconds, nanos = time.of_clock(field.clock, raw)
    if not seconds then return digits .. " (not a time)", "raw", integer_value(field, raw) end
    return describe_time(seconds, nanos)
  end
  local label = field.hex and "0x" .. bits.hex(node.pattern) or name and name .. " (" .. digits .. ")"
  if field.checksum then label = label .. " [" .. select(2, checksum_status(node)) .. "]" end
  return label or with_unit(field, digits), "value", integer_value(field, raw)
end

function describe.float(node)
  local label, value = float.show(node.field, node.pattern)
  return with_unit(node.field, label), "value", value
end

function describe.bytes(node)
  -- No label has room for more.
  local label = node.bytes == "" and "(empty)" or text.hex(node.bytes:sub(1, 120))
  return label, "value"
end

function describe.text(node)
  return text.quoted(node.unpadded), "value", text.value(node.unpadded)
end

local function has_reserved_bits_set(node)
  for _, member in ipairs(node) do
    if member.field.reserved and (member.bytes and member.bytes:find("[^\0]") or (member.raw or 0) ~= 0) then return true end
  end
  return false
end

function describe.struct(node)
  if not node.struct.calendar then return nil, "value" end
  local seconds = not node.unfinished and not has_reserved_bits_set(node) and time.of_calendar(node)
  if not seconds then return "not a time", "raw" end
  return describe_time(seconds, 0)
end

function describe.computed(node)
  local field, value = node.field, node.value
  if value == nil then return "absent", "absent" end
  if field.sort == "bool" then return tostring(value), "value", value and 1 or 0 end
  if field.sort == "text" then return text.quoted(value), "value", text.value(value) end
  if field.sort == "time" then return describe_time(computed.seconds(value), computed.nanos(value)) end
  if field.sort == "integer" then return with_unit(field, exact.text(value)), "value", Int64.new(exact.text(value)) end
  if value == 0 then value = 0 end -- and not minus zero
  return with_unit(field, (float.text(value, 64))), "value", value
end

function describe.union(node)
  return node.struct.name, "value", node.struct.name
end

local function describe_list(node)
  if node.unfinished then return "unfinished list" end
  return text.count(node.count, "item"), "count", node.count
end

local function add_item(parent, range, filter, value)
  if not filter then return parent:add(range, "") end
  if value == nil then return parent:add(filter, range) end
  return parent:add(filter, range, value)
end

local function add_nodes(parent, tvb, nodes, item_of_fault)
  for _, node in ipairs(nodes) do
    local field = node.field
    -- A filter on bytes sees those of the range, which therefore leaves out a terminator.
    local range = tvb:range(node.offset, field.kind == "bytes" and node.bytes and #node.bytes or node.size)
    local label, role, value = (node.count and describe_list or describe[field.kind])(node)
    local item = add_item(parent, range, field.filters[role], value)
    local picture = node.picture and node.picture:gsub("....", "%0 ") .. "= " or ""
    item:set_text(text.fit(picture .. node.name .. (label and ": " .. label or "")))
    if node.raw and role == "value" and field.filters.raw then
      item:add(field.filters.raw, range, integer_value(field, node.raw)):set_generated()
    elseif node.raw and field.filters.name and exact.look_up(field.enum, node.raw) then
      item:add(field.filters.name, range, exact.look_up(field.enum, node.raw)):set_generated()
    elseif field.checksum then
      item:add(field.filters.status, range, (checksum_status(node))):set_generated()
    end
    if node.generated then item:set_generated() end
    if node.fault then item_of_fault[node.fault] = item end
    add_nodes(item, tvb, node, item_of_fault)
  end
end

local function name_of(r)
  return r.root.struct and r.root.struct.name or r.direction and r.direction:gsub("^.", string.upper) or "Packet"
end

-- Returns the line for the Info column: the message, the cases of its own unions, and its faults.
function tree.summary(r)
  local words, seen = {name_of(r)}, {}
  for _, node in ipairs(r.root) do
    if node.field.kind == "union" and node.struct then words[#words + 1] = node.struct.name end
  end
  for _, fault in ipairs(r.faults) do
    local summary = fields.marks[fault.kind].summary
    if not seen[summary] then words[#words + 1], seen[summary] = "[" .. summary .. "]", true end
  end
  return table.concat(words, " ")
end

-- Adds a decoded packet, which is all of tvb.
function tree.add(parent, proto, tvb, r)
  local root, item_of_fault = parent:add(proto, tvb:range(0, tvb:len())), {}
  if r.root.struct then
    root:append_text(", " .. r.root.struct.name)
    root:add(fields.message, tvb:range(0, 0), r.root.struct.name):set_generated()
  end
  if r.direction then
    local item = root:add(fields.direction, tvb:range(0, 0), r.direction)
    item:set_generated()
    if r.guessed then item:append_text(" (guessed from the bytes)") end
    if r.rival then
      item:add_proto_expert_info(fields.marks.ambiguous.expert, text.fit("This is also a valid downlink " .. r.rival.name))
    end
  end
  add_nodes(root, tvb, r.root, item_of_fault)
  if r.pos < tvb:len() then root:add(fields.undecoded, tvb:range(r.pos, tvb:len() - r.pos)) end
  for _, fault in ipairs(r.faults) do
    local place = name_of(r) .. (fault.path == "" and "" or "." .. fault.path)
    local sentence = place .. (fault.offset and " at byte " .. exact.text(fault.offset) or "") .. ": " .. fault.reason
    local item = item_of_fault[fault] or root
    item:add_proto_expert_info(fields.marks[fault.kind].expert, text.fit(sentence))
    if fault.kind ~= "not_captured" then root:add(fields.error, tvb:range(0, 0), sentence):set_hidden() end
  end
end

return tree
