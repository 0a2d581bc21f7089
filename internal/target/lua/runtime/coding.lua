-- The ways in which bits stand for a whole number, under the names that the layout uses.
--
-- A coding's raw function takes the field, its pattern and, unless it is a bit field, its
-- bytes. It returns the raw value, or nil and what is wrong. A coding whose size varies
-- also has a size function, which takes the reader and the node.
local coding = {}

coding.unsigned = {raw = function(field, pattern)
  local raw = bits.integer(pattern)
  return field.inverted and 1 - raw or raw
end}

coding.twos_complement = {raw = function(_, pattern) return bits.integer(pattern, true) end}

-- Makes a coding whose top bit is the sign, from the pattern of a negative number's magnitude.
local function with_sign_bit(magnitude_of)
  return {raw = function(field, pattern)
    if pattern:sub(1, 1) == "0" then return bits.integer(pattern) end
    local magnitude = bits.integer(magnitude_of(pattern))
    return magnitude == 0 and field.minus_zero or exact.negate(magnitude)
  end}
end

coding.ones_complement = with_sign_bit(function(pattern) return (pattern:gsub(".", {["0"] = "1", ["1"] = "0"})) end)

coding.sign_magnitude = with_sign_bit(function(pattern) return "0" .. pattern:sub(2) end)

coding.bcd = {raw = function(field, pattern)
  local digits = bits.hex(pattern)
  if digits:find("^%d+$") then return exact.parse(digits) end
  if field.fillers and exact.within(bits.integer(pattern), field.fillers) then return bits.integer(pattern) end
  return nil, "is not a BCD number"
end}

coding.signed_bcd = {raw = function(field, pattern)
  local digits = bits.hex(pattern):match("^f(0*[1-9]%d*)$")
  if digits then return exact.negate(exact.parse(digits)) end
  return coding.bcd.raw(field, pattern)
end}

local function varint_size(r, node)
  local size = 1
  while r:peek(r.pos, size, node.path):byte(size) >= 0x80 and size * 7 < node.field.bits do size = size + 1 end
  return size
end

-- Makes a coding of seven bits a byte, from the value of those bits when joined.
local function varint(value_of)
  return {size = varint_size, raw = function(field, pattern, bytes)
    local joined = pattern:gsub(".(.......)", "%1")
    if bytes:byte(-1) >= 0x80 then return nil, "is a varint that goes on beyond " .. text.count(#bytes, "byte") end
    if #bytes > 1 and joined:find("^0000000") then return nil, "is a varint of more bytes than its value needs" end
    if #joined:match("^0*(.*)") > field.bits then return nil, "is a varint of more than " .. field.bits .. " bits" end
    return value_of(joined)
  end}
end

coding.varint = varint(bits.integer)

coding.zigzag = varint(function(pattern)
  local half = bits.integer(pattern:sub(1, -2))
  return pattern:sub(-1) == "0" and half or exact.add(exact.negate(half), -1)
end)

-- Takes the digits that it finds, and accepts the text if printf would write their value so.
coding.digits = {raw = function(field, _, bytes)
  local format = field.format
  local found = bytes:gsub(format.upper and "[^0-9A-F]" or format.hex and "[^0-9a-f]" or "[^0-9]", ""):gsub("^0+", "")
  local sign = format.signed and found ~= "" and bytes:find("-", 1, true) and "-" or format.plus and "+" or ""
  local least = math.max(format.places + 1, format.zero_pad and #bytes - #sign - math.min(format.places, 1) or 0)
  local digits = string.rep("0", least - #found) .. found
  local written = sign .. digits
  if format.places > 0 then written = written:sub(1, -format.places - 1) .. "." .. written:sub(-format.places) end
  if string.rep(" ", #bytes - #written) .. written ~= bytes then
    return nil, "is " .. text.quoted(bytes) .. ", which is not a number in the field's format"
  end
  return tonumber(digits, format.hex and 16 or 10) * (sign == "-" and -1 or 1)
end}

return coding
