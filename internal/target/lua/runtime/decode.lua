-- Walks a struct's layout, and looks for faults in the same order as the Go codec.
-- Unlike that, it reads on after a wrong checksum.
local decode = {}

local read_struct

local function join(path, name)
  return path == "" and name or path .. "." .. name
end

local function member_of(parent, field)
  return {field = field, name = field.name, path = join(parent.path, field.name)}
end

local function item_of(list, index)
  local suffix = "[" .. exact.text(index) .. "]"
  return {field = list.field, name = list.name .. suffix, path = list.path .. suffix}
end

local function open_list(r, node)
  node.is_list = true
  return r:open(node)
end

-- Runs read on just the bytes of an extent, which it must use up.
local function part(r, values, extent, path, read)
  local size = r:eval(extent.size, values)
  if size > r:left() then r:short(r:here(path), size, r:left()) end
  if extent.rest then size = r:left() - size end
  if size < 0 then r:fail("range", r:here(path), "size " .. exact.text(size) .. " is negative") end
  local outer = r.limit
  r.limit, r.parts = r.pos + size, r.parts + 1
  local value = read()
  r:finish(path)
  r.limit, r.parts = outer, r.parts - 1
  return value
end

-- Returns the values of a union's tags. Those that come after it are read out of turn.
local function read_tags(r, values, node)
  local tags = {}
  for i, tag in ipairs(node.field.tags) do
    tags[i] = r:eval(tag.value, values) or r:probe(tag, r.pos) or r:short(r:here(node.path), tag.offset + tag.size, r:left())
  end
  return tags
end

local function matches(case, tags)
  for i, want in ipairs(case) do
    if want ~= "any" and (tags[i] < want[1] or tags[i] > want[2]) then return false end
  end
  return true
end

local function choose_case(r, node, tags)
  for _, case in ipairs(node.field.cases) do
    if matches(case, tags) then return case.struct end
  end
  if node.field.default then return node.field.default end
  local shown = {}
  for i, tag in ipairs(node.field.tags) do shown[i] = tag.name .. " = " .. exact.text(tags[i]) end
  r:fail("unknown", r:here(node.path), "no case for " .. table.concat(shown, ", "))
end

local function read_item(r, values, node)
  local field = node.field
  local tags = field.tags and read_tags(r, values, node)
  local function read()
    if scalar[field.kind] then return scalar[field.kind](r, values, node) end
    node.struct = field.struct or choose_case(r, node, tags)
    read_struct(r, r:open(node))
    r:close()
    return node.values
  end
  if field.extent then return part(r, values, field.extent, node.path, read) end
  return read()
end

-- Reads the number that starts at a bit of the stream at offset.
local function read_packed(r, values, node, packing, offset, start)
  local width, first = node.field.bits, start % 8
  node.offset, node.size = offset + (start - first) / 8, math.ceil((first + width) / 8)
  local bytes = r:peek(node.offset, node.size, node.path)
  if packing == "lsb_first" then return scalar.bit_field(r, values, node, bits.pattern(bytes, "little"), first) end
  return scalar.bit_field(r, values, node, bits.pattern(bytes), node.size * 8 - first - width)
end

local function read_packed_items(r, values, node, packing, offset, count)
  local start, width = node.field.at or 0, node.field.bits
  node.offset, node.size = offset + math.floor(start / 8), math.ceil((start % 8 + count * width) / 8)
  open_list(r, node)
  for i = 0, count - 1 do read_packed(r, values, item_of(node, i), packing, offset, start + i * width) end
  r:close()
end

local function read_packed_list(r, values, node, count)
  local packing, offset = node.field.packing, r.pos
  local size, last_bit = exact.divide(exact.add(exact.multiply(count, node.field.bits), 7), 8)
  if exact.less(r:left(), size) then r:short(r:here(node.path), size, r:left()) end
  local last_byte = bits.pattern(r:take(size, node.path):sub(-1))
  read_packed_items(r, values, node, packing, offset, count)
  local spare = packing == "lsb_first" and last_byte:sub(1, 7 - last_bit) or last_byte:sub(last_bit + 2)
  if spare:find("1") then
    r:fail("constant", {path = node.path, offset = r.pos - 1}, "the bits after the last item are not zero")
  end
end

local function read_list(r, values, node)
  local field = node.field
  local function read_items(more)
    open_list(r, node)
    while more() do read_item(r, values, item_of(node, #node)) end
    r:close()
  end
  -- Flat items are read on, with no value judged, to find the field that is cut off.
  local function too_short(need)
    if not field.flat_items then r:starve(r:here(node.path), "need " .. need .. ", have " .. exact.text(r:left())) end
    r.cut_off = true
  end
  if field.total then
    return part(r, values, field.total, node.path, function()
      if field.item_size and r:left() % field.item_size ~= 0 then
        too_short("a multiple of " .. text.count(field.item_size, "byte"))
      end
      read_items(function() return r:left() > 0 end)
    end)
  end
  local count = r:eval(field.count, values)
  if count < 0 then r:fail("range", r:here(node.path), "count " .. exact.text(count) .. " is negative") end
  if field.packing then return read_packed_list(r, values, node, count) end
  local need = exact.multiply(count, field.item_min_size)
  if exact.less(r:left(), need) then too_short("at least " .. text.count(need, "byte")) end
  read_items(function() return #node < count end)
end

local function read_group(r, owner, group)
  local values, offset = owner.values, r.pos
  local bytes = r:take(group.size, join(owner.path, group.members[1].name))
  local container = not group.packing and bits.pattern(bytes, r:eval(group.order))
  for _, field in ipairs(group.members) do
    local node = member_of(owner, field)
    if container then
      node.offset, node.size = offset, group.size
      values[field.name] = scalar.bit_field(r, values, node, container, field.at)
    elseif field.count then
      read_packed_items(r, values, node, group.packing, offset, field.count)
    else
      values[field.name] = read_packed(r, values, node, group.packing, offset, field.at)
    end
  end
end

local function is_present(r, values, field)
  if field.beyond and r:left() > r:eval(field.beyond, values) then return true end
  if field.when == nil then return not field.beyond end
  return r:eval(field.when, values)
end

local function read_field(r, owner, field)
  if field.kind == "group" then return read_group(r, owner, field) end
  if not is_present(r, owner.values, field) then return nil end
  local node, read = member_of(owner, field), (field.count or field.total) and read_list or read_item
  owner.values[field.name] = read(r, owner.values, node)
  return node
end

-- starts holds the offset of each field of the struct so far, and of the next one.
local function verify(r, node, starts)
  local function compute(variant)
    local covered = {}
    for i, span in ipairs(variant.over) do covered[i] = r.data:sub(starts[span[1]] + 1, starts[span[2] + 1]) end
    return checksum[variant.kind](variant, table.concat(covered))
  end
  local variants = node.field.checksum
  for _, variant in ipairs(variants) do
    if not variants.param or variant.when == r.params[variants.param] then node.computed = compute(variant) end
  end
  if node.computed == node.raw then return end
  local digits = "0x%0" .. exact.text(node.field.bits / 4) .. "x"
  local reason = string.format("have " .. digits .. ", computed " .. digits, node.raw, node.computed)
  for _, variant in ipairs(variants) do
    if compute(variant) == node.raw then
      reason = reason .. "; it would match with " .. variants.param .. " = " .. variant.name
      break
    end
  end
  r:mark("checksum", node, reason)
end

function read_struct(r, node)
  local outer_depth, starts, nodes = r.depth, {r.pos}, {}
  if node.struct.recursive then
    if r.depth == spec.max_depth then r:fail("range", node, "nested more than " .. spec.max_depth .. " deep") end
    r.depth = r.depth + 1
  end
  node.values = {}
  for i, field in ipairs(node.struct.fields) do
    if field.run and field.run > r:left() then r.cut_off = true end
    nodes[i] = read_field(r, node, field)
    starts[i + 1] = r.pos
    for _, index in ipairs(field.verifies or {}) do verify(r, nodes[index], starts) end
  end
  r.depth = outer_depth
end

-- Lets a packet of another product be unknown, where it would be short.
local function check_gates(r, gates)
  for _, gate in ipairs(gates) do
    local value = r:probe(gate.probe, 0)
    if value and not exact.within(value, gate.supported) then
      scalar.check(r, gate, value, {path = gate.probe.name, offset = gate.probe.offset})
    end
  end
end

-- Reads a whole packet. In a stream, what follows the message is no part of it.
function decode.message(r, message, in_stream)
  r.root.struct = message
  for _, param in ipairs(message.uses_params and spec.params or {}) do
    scalar.check(r, param, r.params[param.name], {path = param.name})
  end
  local function check_size(size)
    if message.max_size and size > message.max_size then
      local reason = exact.text(size) .. " bytes are more than the limit of " .. exact.text(message.max_size)
      r:fail("range", {path = "", offset = message.max_size}, reason)
    end
  end
  if not in_stream or message.open then check_size(r.size) end
  if message.gates and r.size < message.min_size then check_gates(r, message.gates) end
  read_struct(r, r.root)
  check_size(r.pos)
  if not in_stream or r.pos == 0 then r:finish("") end
end

return decode
