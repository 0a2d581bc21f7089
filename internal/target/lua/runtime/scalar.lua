-- Reads and judges the innermost fields. Each takes a reader, the values of the
-- struct so far, and a node that has its field, name and path.
local scalar = {}

local function ranges_text(field, ranges)
  local parts = {}
  for i, range in ipairs(ranges) do
    local low, high = number.text(field, range[1]), number.text(field, range[2])
    if field.scale and exact.is_negative(field.scale.mul) then low, high = high, low end
    parts[i] = low == high and low or low .. ".." .. high
  end
  return table.concat(parts, ", ")
end

-- Fails if the spec does not allow a raw value.
function scalar.check(r, field, raw, at)
  if raw == field.sentinel then return end
  if field.bool and raw ~= 0 and raw ~= 1 then
    r:fail("range", at, exact.text(raw) .. " is neither 0 nor 1")
  elseif field.supported and not exact.within(raw, field.supported) then
    r:fail("unknown", at, number.text(field, raw) .. " is not supported, only " .. ranges_text(field, field.supported))
  elseif field.range and not exact.within(raw, field.range) then
    r:fail("range", at, number.text(field, raw) .. " is outside " .. ranges_text(field, field.range))
  end
end

local function integer(r, values, node, pattern)
  local field = node.field
  local raw = number.raw(field, pattern)
  node.pattern, node.raw = pattern, raw
  r:add(node)
  if r.cut_off then return raw end
  if not raw then r:fail("range", node, "0x" .. bits.hex(pattern) .. " is not a BCD number") end
  if field.const and bits.hex(pattern) ~= field.const then
    r:fail("constant", node, "have 0x" .. bits.hex(pattern) .. ", want 0x" .. field.const)
  end
  scalar.check(r, field, raw, node)
  local want = r:eval(field.equals, values)
  if want and raw ~= want then r:fail("constant", node, "have " .. exact.text(raw) .. ", want " .. exact.text(want)) end
  return raw
end

local function whole_bytes(r, node)
  node.offset, node.size = r.pos, node.field.bits / 8
  return bits.pattern(r:take(node.size, node.path), r:eval(node.field.order))
end

function scalar.integer(r, values, node)
  return integer(r, values, node, whole_bytes(r, node))
end

-- Reads the bits from bit shift up of a wider pattern, or those that the field's mask names.
function scalar.bit_field(r, values, node, container, shift)
  local field = node.field
  local mask = field.mask
    or string.rep("0", #container - shift - field.bits) .. string.rep("1", field.bits) .. string.rep("0", shift)
  node.picture = bits.masked(container, mask, ".")
  local pattern = field.mask and bits.masked(container, mask, "0") or bits.slice(container, shift, field.bits)
  return integer(r, values, node, pattern)
end

function scalar.float(r, _, node)
  node.pattern = whole_bytes(r, node)
  r:add(node)
end

-- Bytes and text always have a size, and so are all that is left of their part.
function scalar.bytes(r, _, node)
  node.offset, node.size = r.pos, r:left()
  node.bytes = r:take(node.size, node.path)
  r:add(node)
  local want = node.field.const
  if want and not r.cut_off and node.bytes ~= want then
    r:fail("constant", node, "have " .. text.hex(node.bytes) .. ", want " .. text.hex(want))
  end
end

scalar.text = scalar.bytes

return scalar
