-- Walks a struct's layout, and looks for faults in the same order as the Go codec.
-- Unlike that, it reads on after a wrong checksum.
local decode = {}

local read_struct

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
    if matches(case, tags) then return case end
  end
  if node.field.default then return node.field.default end
  local shown = {}
  for i, tag in ipairs(node.field.tags) do shown[i] = tag.name .. " = " .. exact.text(tags[i]) end
  r:fail("unknown", r:here(node.path), "no case for " .. table.concat(shown, ", "))
end

local function read_value(r, values, node, tags)
  local field = node.field
  if scalar[field.kind] then return scalar[field.kind](r, values, node) end
  -- A struct field and a union's case both have a struct, and the arguments for it.
  local chosen, args = tags and choose_case(r, node, tags) or field, {}
  for name, arg in pairs(chosen.args or {}) do args[name] = r:eval(arg, values) end
  node.struct = chosen.struct
  read_struct(r, r:open(node), args)
  r:close()
  return node.values
end

-- Reads one value, which must use up its size if it has one.
local function read_item(r, values, node)
  local extent, tags = node.field.extent, node.field.tags and read_tags(r, values, node)
  if not extent then return read_value(r, values, node, tags) end
  return r:within(extent, values, node.path, function()
    local value = read_value(r, values, node, tags)
    r:finish(node.path)
    return value
  end)
end

local function add_member(owner, field)
  owner.members[field.name] = Reader.member(owner, field)
  return owner.members[field.name]
end

local function read_group(r, owner, group)
  local values, offset = owner.values, r.pos
  local bytes = r:take(group.size, Reader.member(owner, group.members[1]).path)
  local container = not group.packing and bits.pattern(bytes, r:eval(group.order))
  for _, field in ipairs(group.members) do
    local node = add_member(owner, field)
    if container then
      node.offset, node.size = offset, group.size
      values[field.name] = scalar.bit_field(r, values, node, container, field.at)
    elseif field.list then
      list.read_packed(r, values, node, group.packing, offset, field.list.count)
    else
      values[field.name] = scalar.packed(r, values, node, group.packing, offset, field.bit_offset)
    end
  end
end

local function is_present(r, values, field)
  if field.if_more_than and r:left() > r:eval(field.if_more_than, values) then return true end
  if field.when == nil then return not field.if_more_than end
  return r:eval(field.when, values)
end

local function read_field(r, owner, field)
  if field.kind == "group" then return read_group(r, owner, field) end
  local values = owner.values
  if not is_present(r, values, field) then return nil end
  local node = add_member(owner, field)
  if field.list then
    list.read(r, values, node, function(item) return read_item(r, values, item) end)
  else
    values[field.name] = read_item(r, values, node)
  end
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

function read_struct(r, node, args)
  local outer_depth, starts, nodes = r.depth, {r.pos}, {}
  if node.struct.recursive then
    if r.depth == spec.max_depth then r:fail("range", node, "nested more than " .. spec.max_depth .. " deep") end
    r.depth = r.depth + 1
  end
  node.members, node.values = {}, {Args = args}
  for i, field in ipairs(node.struct.fields) do
    if field.run and field.run > r:left() then r.cut_off = true end
    nodes[i] = read_field(r, node, field)
    starts[i + 1] = r.pos
    for _, index in ipairs(field.verifies or {}) do verify(r, nodes[index], starts) end
  end
  r.depth = outer_depth
end

-- Lets a packet of another product be unknown, where it would be short.
local function check_identifiers(r, identifiers)
  for _, identifier in ipairs(identifiers) do
    local probe = identifier.probe
    local value = r:probe(probe, 0)
    if value and not exact.within(value, identifier.supported) then
      scalar.check(r, identifier, value, {path = probe.name, offset = probe.offset})
    end
  end
end

-- Reads a whole packet. In a stream, what follows the message is no part of it.
function decode.message(r, message, in_stream)
  r.root.struct = message
  for _, param in ipairs(message.uses_params and spec.params or {}) do
    if not param.only_where_used or message.uses_params[param.name] then
      scalar.check(r, param, r.params[param.name], {path = param.name})
    end
  end
  local function check_size(size)
    if message.max_size and size > message.max_size then
      local reason = exact.text(size) .. " bytes are more than the limit of " .. exact.text(message.max_size)
      r:fail("range", {path = "", offset = message.max_size}, reason)
    end
  end
  if not in_stream or message.open then check_size(r.size) end
  if message.identifiers and r.size < message.identify_below then check_identifiers(r, message.identifiers) end
  local least, start = message.min_size or 0, r:here("")
  if r.size < least then r:short(start, least, r.size) end
  read_struct(r, r.root)
  check_size(r.pos)
  if in_stream and r.pos < least then
    r:fail("short", start, "need " .. text.count(least, "byte") .. ", have " .. exact.text(r.pos))
  end
  if not in_stream or r.pos == 0 then r:finish("") end
end

return decode
