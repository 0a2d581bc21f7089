-- Reads lists. A field's list says how it ends, by one of the names in ends.
--
-- The node of a list has a count, and its items are its first children.
local list = {}

local TERMINATOR = {kind = "bytes", filters = {}}

-- Reads items for as long as more, which takes the last one's value, holds.
local function read_items(r, node, read_item, more)
  local last
  node.count = 0
  r:open(node)
  while more(last) do
    last = read_item(Reader.item(node, node.count))
    node.count = node.count + 1
  end
  r:close()
end

-- Reads items that are not aligned to bytes, from the stream at offset.
function list.read_packed(r, values, node, packing, offset, count)
  local start, width = node.field.bit_offset or 0, node.field.bits
  node.offset, node.size = offset + math.floor(start / 8), math.ceil((start % 8 + count * width) / 8)
  local function read_item(item) scalar.packed(r, values, item, packing, offset, start + node.count * width) end
  read_items(r, node, read_item, function() return node.count < count end)
end

local function read_packed_stream(r, values, node, count)
  local packing, offset = node.field.list.packing, r.pos
  local size, last_bit = exact.divide(exact.add(exact.multiply(count, node.field.bits), 7), 8)
  if exact.less(r:left(), size) then r:short(r:here(node.path), size, r:left()) end
  local last_byte = bits.pattern(r:take(size, node.path):sub(-1))
  list.read_packed(r, values, node, packing, offset, count)
  local spare = packing == "lsb_first" and last_byte:sub(1, 7 - last_bit) or last_byte:sub(last_bit + 2)
  if spare:find("1") then
    r:fail("constant", {path = node.path, offset = r.pos - 1}, "the bits after the last item are not zero")
  end
end

-- Flat items are read on, with no value judged, to find the field that is cut off.
local function too_short(r, node, need)
  if not node.field.list.flat_items then r:need_more(r:here(node.path), "need " .. need .. ", have " .. exact.text(r:left())) end
  r.cut_off = true
end

local ends = {}

function ends.after_count(r, values, node, read_item, layout)
  local count = r:eval(layout.count, values)
  if count < 0 then r:fail("range", r:here(node.path), "count " .. exact.text(count) .. " is negative") end
  if layout.packing then return read_packed_stream(r, values, node, count) end
  local need = exact.multiply(count, layout.item_min_size)
  if exact.less(r:left(), need) then too_short(r, node, "at least " .. text.count(need, "byte")) end
  read_items(r, node, read_item, function() return node.count < count end)
end

function ends.after_size(r, values, node, read_item, layout)
  r:within(layout.extent, values, node.path, function()
    if layout.item_size and r:left() % layout.item_size ~= 0 then
      too_short(r, node, "a multiple of " .. text.count(layout.item_size, "byte"))
    end
    read_items(r, node, read_item, function() return r:left() > 0 end)
  end)
end

function ends.after_last_item(r, values, node, read_item, layout)
  read_items(r, node, read_item, function(last)
    -- The condition finds the last item under the name of the list.
    values[node.field.name] = last
    return node.count == 0 or r:eval(layout.more, values)
  end)
end

function ends.at_terminator(r, _, node, read_item, layout)
  read_items(r, node, read_item, function()
    local size = #layout.terminator
    if r:peek(r.pos, size, node.path) ~= layout.terminator then return true end
    r:add({field = TERMINATOR, name = "(terminator)", offset = r.pos, size = size, bytes = layout.terminator})
    r:take(size, node.path)
    return false
  end)
end

function ends.when_few_remain(r, values, node, read_item, layout)
  r:within(layout.extent, values, node.path, function()
    read_items(r, node, read_item, function() return r:left() >= layout.least end)
  end)
end

-- read_item takes the node of one item, and returns its value.
function list.read(r, values, node, read_item)
  ends[node.field.list.ends](r, values, node, read_item, node.field.list)
end

return list
