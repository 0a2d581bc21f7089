-- Reads and judges the innermost fields. Each kind takes a reader, the values of the
-- struct so far, and a node that has its field, name and path.
local scalar = {}

-- Fails if the spec does not allow a raw value.
function scalar.check(r, field, raw, at)
  local kind, reason = number.fault(field, raw)
  if kind then r:fail(kind, at, reason) end
end

local function integer(r, values, node, pattern, bytes)
  local field = node.field
  local raw, wrong = coding[field.coding].raw(field, pattern, bytes)
  node.pattern, node.raw = pattern, raw
  r:add(node)
  if r.cut_off then return raw or 0 end
  if not raw then r:fail("range", node, "0x" .. bits.hex(pattern) .. " " .. wrong) end
  if field.const and raw ~= field.minus_zero and bits.hex(pattern) ~= field.const then
    r:fail("constant", node, "have 0x" .. bits.hex(pattern) .. ", want 0x" .. field.const)
  end
  scalar.check(r, field, raw, node)
  local want = r:eval(field.equals, values)
  if want and raw ~= want then r:fail("constant", node, "have " .. exact.text(raw) .. ", want " .. exact.text(want)) end
  return raw
end

-- Returns the pattern of the next bytes, and the bytes.
local function whole_bytes(r, node, size)
  node.offset, node.size = r.pos, size
  local bytes = r:take(size, node.path)
  return bits.pattern(bytes, r:eval(node.field.order)), bytes
end

function scalar.integer(r, values, node)
  local size = coding[node.field.coding].size
  return integer(r, values, node, whole_bytes(r, node, size and size(r, node) or node.field.bits / 8))
end

-- Reads some ranges of a wider pattern, each {lowest bit, width}, or the bits that the field's mask names.
function scalar.bit_field(r, values, node, container, ranges)
  local mask = node.field.mask
  if mask then
    node.picture = bits.masked(container, mask, ".")
    return integer(r, values, node, bits.masked(container, mask, "0"))
  end
  local pattern, picture = "", string.rep(".", #container)
  for _, range in ipairs(ranges) do
    local slice, last = bits.slice(container, range[1], range[2]), #container - range[1]
    pattern, picture = pattern .. slice, picture:sub(1, last - #slice) .. slice .. picture:sub(last + 1)
  end
  node.picture = picture
  return integer(r, values, node, pattern)
end

-- Reads the number that starts at a bit of the stream at offset.
function scalar.packed(r, values, node, packing, offset, start)
  local width, low = node.field.bits, start % 8
  node.offset, node.size = offset + (start - low) / 8, math.ceil((low + width) / 8)
  if packing == "msb_first" then low = node.size * 8 - low - width end
  local container = bits.pattern(r:peek(node.offset, node.size, node.path), packing == "lsb_first" and "little" or "big")
  return scalar.bit_field(r, values, node, container, {{low, width}})
end

function scalar.float(r, _, node)
  node.pattern = whole_bytes(r, node, node.field.bits / 8)
  r:add(node)
end

-- Returns how many bytes stand before a terminator.
local function size_before(r, node, terminator)
  local first, last = r.data:find(terminator, r.pos + 1, true)
  if first and last <= r.limit then return first - 1 - r.pos end
  r:peek(r.pos, r:left(), node.path) -- it may be in what the capture lost
  r:need_more(r:here(node.path), "no terminator " .. text.hex(terminator) .. " in the " .. text.count(r:left(), "byte") .. " left")
end

-- Bytes and text end at their terminator, or else have a size and are all that is left of their part.
function scalar.bytes(r, _, node)
  local field = node.field
  local size = field.terminator and size_before(r, node, field.terminator) or r:left()
  node.offset, node.size = r.pos, math.min(size, field.max_size or size) + #(field.terminator or "")
  node.bytes = r:take(node.size, node.path):sub(1, size)
  size = #node.bytes
  while size > 0 and node.bytes:byte(size) == field.pad do size = size - 1 end
  node.unpadded = node.bytes:sub(1, size)
  r:add(node)
  if field.const and not r.cut_off and node.bytes ~= field.const then
    r:fail("constant", node, "have " .. text.hex(node.bytes) .. ", want " .. text.hex(field.const))
  end
end

scalar.text = scalar.bytes

return scalar
