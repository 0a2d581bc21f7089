-- Bits without bit operators, which Lua 5.2 lacks. A pattern is a string of
-- "0" and "1", the most significant first.
local bits = {}

local PATTERN_OF_BYTE, HEX_OF_NIBBLE, XOR_OF_NIBBLES = {}, {}, {}
for byte = 0, 255 do
  local pattern = ""
  for bit = 0, 7 do pattern = (byte % 2 ^ (bit + 1) >= 2 ^ bit and "1" or "0") .. pattern end
  PATTERN_OF_BYTE[string.char(byte)] = pattern
  if byte < 16 then HEX_OF_NIBBLE[pattern:sub(5)] = string.format("%x", byte) end
  local xor = 0
  for i = 1, 4 do xor = xor * 2 + (pattern:byte(i) == pattern:byte(i + 4) and 0 or 1) end
  XOR_OF_NIBBLES[byte] = xor
end

function bits.pattern(bytes, order)
  if order == "little" then
    bytes = bytes:reverse()
  elseif order == "big_swapped" then
    bytes = bytes:sub(3, 4) .. bytes:sub(1, 2)
  elseif order == "little_swapped" then
    bytes = bytes:sub(1, 2):reverse() .. bytes:sub(3, 4):reverse()
  end
  return (bytes:gsub(".", PATTERN_OF_BYTE))
end

-- Returns width bits from bit shift up.
function bits.slice(pattern, shift, width)
  return pattern:sub(#pattern - shift - width + 1, #pattern - shift)
end

-- Returns the pattern with filler wherever the mask, itself a pattern, is clear.
function bits.masked(pattern, mask, filler)
  return (mask:gsub("()(.)", function(i, bit) return bit == "1" and pattern:sub(i, i) or filler end))
end

function bits.hex(pattern)
  return ((string.rep("0", -#pattern % 4) .. pattern):gsub("....", HEX_OF_NIBBLE))
end

function bits.integer(pattern, signed)
  if #pattern > 48 then
    local high = bits.integer(pattern:sub(1, -33), signed)
    return exact.add(exact.multiply(high, 2 ^ 32), bits.integer(pattern:sub(-32)))
  end
  local n = tonumber(pattern, 2)
  return signed and pattern:sub(1, 1) == "1" and n - 2 ^ #pattern or n
end

function bits.xor(a, b)
  local result, place = 0, 1
  while a > 0 or b > 0 do
    local x, y = a % 16, b % 16
    result = result + XOR_OF_NIBBLES[x * 16 + y] * place
    a, b, place = (a - x) / 16, (b - y) / 16, place * 16
  end
  return result
end

function bits.band(a, b)
  return (a + b - bits.xor(a, b)) / 2
end

function bits.ones(n)
  local count = 0
  while n > 0 do count, n = count + n % 2, math.floor(n / 2) end
  return count
end

function bits.mirror(n, width)
  local mirrored = 0
  for _ = 1, width do mirrored, n = mirrored * 2 + n % 2, math.floor(n / 2) end
  return mirrored
end

return bits
