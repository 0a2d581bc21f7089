-- IEEE 754 numbers, with the digits that the JSON form gives them.
local float = {}

local FRACTION_BITS = {[16] = 10, [32] = 23, [64] = 52}
local NAN = math.abs(math.huge - math.huge)

-- Returns the number that a pattern of 16, 32 or 64 bits is.
function float.value(pattern)
  local width = FRACTION_BITS[#pattern]
  local sign, top = pattern:sub(1, 1) == "1" and -1 or 1, 2 ^ (#pattern - 1 - width) - 1
  local biased, mantissa = bits.integer(pattern:sub(2, -width - 1)), bits.integer(pattern:sub(-width))
  if biased == top then return mantissa == 0 and sign * math.huge or NAN end
  if biased > 0 then mantissa = mantissa + 2 ^ width end
  return mantissa * 2 ^ (math.max(biased, 1) - (top - 1) / 2 - width) * sign
end

-- Returns a test of whether digits * 10^exponent reads back as a positive float of 32 bits.
local function reads_as_single(value)
  local top = math.floor(math.log(value, 2)) + 1
  while 2 ^ top > value do top = top - 1 end
  -- The bounds lie halfway to the neighbours, and count in quarters of the step to the next.
  local power = math.max(top, -126) - 25
  local quarters = value / 2 ^ power
  local low, high = quarters - (quarters == 2 ^ 25 and top > -126 and 1 or 2), quarters + 2
  return function(digits, exponent)
    local near = number.double(digits, exponent) / 2 ^ power
    if near ~= low and near ~= high then return low < near and near < high end
    -- The decimal may only have been rounded to the bound.
    local function whole(n, tens, twos)
      return exact.multiply(exact.shift(n, math.max(tens, 0)), exact.power_of_two(math.max(twos, 0)))
    end
    local decimal, bound = whole(exact.parse(digits), exponent, -power), whole(near, -exponent, power)
    if decimal == bound then return quarters % 8 == 0 end
    return exact.less(decimal, bound) == (near == high)
  end
end

-- Returns the shortest decimal that reads back as a finite float of some bits: an integer and
-- a power of ten. A float of 16 bits counts as one of 32.
function float.decimal(value, size)
  if value == 0 then return 0, 0 end
  local magnitude = math.abs(value)
  local reads_back = size < 64 and reads_as_single(magnitude)
    or function(digits, exponent) return number.double(digits, exponent) == magnitude end
  for precision = 0, 16 do
    local first, rest, power = string.format("%." .. precision .. "e", magnitude):match("^(%d)%D-(%d*)e(.*)$")
    local nearest, exponent = exact.parse(first .. rest), tonumber(power) - precision
    -- At a power of two there is more room above than below, so the nearest may fail where the next does not.
    for _, n in ipairs({nearest, exact.add(nearest, 1)}) do
      if reads_back(exact.text(n), exponent) then return value < 0 and exact.negate(n) or n, exponent end
    end
  end
end

-- Returns a finite float as JavaScript writes it, and the double that this text reads as.
function float.text(value, size)
  local n, exponent = float.decimal(value, size)
  local sign, digits = (value < 0 or 1 / value < 0) and "-" or "", exact.text(exact.abs(n))
  local magnitude, shown = exponent + #digits - 1, number.with_point(digits, -exponent)
  if magnitude < -6 or magnitude > 20 then
    shown = number.with_point(digits, #digits - 1) .. (magnitude < 0 and "e" or "e+") .. exact.text(magnitude)
  end
  return sign .. shown, number.double(sign .. digits, exponent)
end

-- Returns the text of a field's pattern, and the double that the text reads as.
function float.show(field, pattern)
  local value, scale = float.value(pattern), field.scale
  if value ~= value then
    local plain = pattern:find("^01+0*$") and #pattern:match("0*$") == FRACTION_BITS[#pattern] - 1
    return plain and "NaN" or "NaN(0x" .. bits.hex(pattern) .. ")", value
  end
  if math.abs(value) == math.huge then return value < 0 and "-Infinity" or "Infinity", value end
  local minus_zero = pattern:find("^10*$")
  if not scale or minus_zero and scale.add == 0 then return float.text(value, #pattern) end
  local n, exponent = float.decimal(value, #pattern)
  local places = math.max(-exponent, 0)
  local finer = {mul = scale.mul, add = exact.shift(scale.add, places), div = scale.div, places = scale.places + places}
  local shown, scaled = number.scaled(finer, exact.shift(n, exponent + places))
  return minus_zero and "NegativeZero" or shown, scaled
end

return float
