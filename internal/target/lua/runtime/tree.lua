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

local describe = {}

function describe.integer(node)
  local field, raw = node.field, node.raw
  if not raw then return "0x" .. bits.hex(node.pattern) end
  local digits, name = exact.text(raw), field.enum and field.enum[raw]
  if raw == field.sentinel then return "absent (" .. digits .. ")", "absent" end
  if field.bool then
    if raw ~= 0 and raw ~= 1 then return digits end
    return tostring(raw == 1), "value", raw
  elseif field.scale then
    local label, value = number.scaled(field.scale, raw)
    return with_unit(field, label), "value", value
  elseif field.clock then
    local seconds, nanos = time.of_clock(field.clock, raw)
    if not seconds then return digits .. " (not a time)", "raw", integer_value(field, raw) end
    return time.text(seconds, nanos), "value", NSTime.new(seconds, nanos)
  end
  local label = field.hex and "0x" .. bits.hex(node.pattern) or name and name .. " (" .. digits .. ")"
  if field.checksum then label = label .. " [" .. select(2, checksum_status(node)) .. "]" end
  return label or with_unit(field, digits), "value", integer_value(field, raw)
end

function describe.float(node)
  local label, value = number.float(node.pattern)
  return with_unit(node.field, label), "value", value
end

function describe.bytes(node)
  -- No label has room for more.
  return node.size == 0 and "(empty)" or text.hex(node.bytes:sub(1, 120)), "value"
end

function describe.text(node)
  local size = #node.bytes
  while size > 0 and node.bytes:byte(size) == node.field.pad do size = size - 1 end
  local bytes = node.bytes:sub(1, size)
  return text.quoted(bytes), "value", text.value(bytes)
end

local function calendar_time(node)
  if node.unfinished then return nil end
  for _, part in ipairs(node) do
    local is_zero = part.raw == 0 or part.bytes and not part.bytes:find("[^\0]")
    if not (part.raw or part.bytes) or part.field.reserved and not is_zero then return nil end
  end
  return time.of_parts(node.values, node.struct.base_year)
end

function describe.struct(node)
  if not node.struct.base_year then return nil, "value" end
  local seconds, nanos = calendar_time(node)
  if not seconds then return "not a time", "raw" end
  return time.text(seconds, nanos), "value", NSTime.new(seconds, nanos)
end

function describe.union(node)
  return node.struct.name, "value", node.struct.name
end

local function describe_list(node)
  if node.unfinished then return "unfinished list" end
  return text.count(#node, "item"), "count", #node
end

local function add_item(parent, range, filter, value)
  if not filter then return parent:add(range, "") end
  if value == nil then return parent:add(filter, range) end
  return parent:add(filter, range, value)
end

local function add_nodes(parent, tvb, nodes, item_of_fault)
  for _, node in ipairs(nodes) do
    local field, range = node.field, tvb:range(node.offset, node.size)
    local label, role, value = (node.is_list and describe_list or describe[field.kind])(node)
    local item = add_item(parent, range, field.filters[role], value)
    local picture = node.picture and node.picture:gsub("....", "%0 ") .. "= " or ""
    item:set_text(text.fit(picture .. node.name .. (label and ": " .. label or "")))
    if node.raw and role == "value" and field.filters.raw then
      item:add(field.filters.raw, range, integer_value(field, node.raw)):set_generated()
    elseif field.checksum then
      item:add(field.filters.status, range, (checksum_status(node))):set_generated()
    end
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
