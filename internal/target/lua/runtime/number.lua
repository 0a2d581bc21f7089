-- What a number means, and its digits as the JSON form has them.
local number = {}

-- Numbers go to tonumber with no decimal point, whose spelling depends on the locale.
local function double(digits, exponent)
  return tonumber(digits .. "e" .. exact.text(exponent))
end

local function with_point(digits, places)
  if places <= 0 then return digits .. string.rep("0", -places) end
  digits = string.rep("0", places + 1 - #digits) .. digits
  local fraction = digits:sub(-places):gsub("0+$", "")
  return digits:sub(1, -places - 1) .. (fraction == "" and "" or "." .. fraction)
end

-- Returns the raw value of an integer field's pattern, or nil if it is not BCD as it should be.
function number.raw(field, pattern)
  if field.bcd then
    local digits = bits.hex(pattern)
    if digits:find("^%d+$") then return exact.parse(digits) end
    if field.signed and digits:find("^f0*[1-9]%d*$") then return exact.negate(exact.parse(digits:sub(2))) end
    return nil
  end
  local raw = bits.integer(pattern, field.signed)
  return field.inverted and 1 - raw or raw
end

-- Returns the text and the nearest double of (raw * mul + add) / div / 10^places.
-- The division rounds halves away from zero.
function number.scaled(scale, raw)
  local n = exact.add(exact.multiply(raw, scale.mul), scale.add)
  local steps, rest = exact.divide(exact.abs(n), scale.div)
  if not exact.less(exact.multiply(rest, 2), scale.div) then steps = exact.add(steps, 1) end
  local sign, digits = exact.is_negative(n) and steps ~= 0 and "-" or "", exact.text(steps)
  return sign .. with_point(digits, scale.places), double(sign .. digits, -scale.places)
end

-- Returns the fewest digits, and their exponent, that stand for the float mantissa * step.
-- The float before it is gap_below away.
local function shortest(mantissa, step, gap_below)
  local value = mantissa * step
  for precision = 0, 16 do
    local first, rest, power = string.format("%." .. precision .. "e", value):match("^(%d)%D-(%d*)e(.*)$")
    local digits, exponent = first .. rest, tonumber(power) - precision
    local off = 2 * (double(digits, exponent) - value)
    if off < step and -off < gap_below or mantissa % 2 == 0 and (off == step or -off == gap_below) then
      return digits, exponent
    end
  end
end

-- Returns the text of an IEEE 754 pattern, and the double that the text reads as.
function number.float(pattern)
  local width = #pattern == 32 and 23 or 52
  local sign, top = pattern:sub(1, 1) == "1" and "-" or "", 2 ^ (#pattern - 1 - width) - 1
  local biased, fraction = bits.integer(pattern:sub(2, -width - 1)), bits.integer(pattern:sub(-width))
  if biased == top then
    if fraction == 0 then return sign .. "Infinity", sign == "" and math.huge or -math.huge end
    local plain = sign == "" and fraction == 2 ^ (width - 1)
    return plain and "NaN" or "NaN(0x" .. bits.hex(pattern) .. ")", math.abs(math.huge - math.huge)
  end
  if biased == 0 and fraction == 0 then return sign .. "0", double(sign .. "0", 0) end
  local step = 2 ^ (math.max(biased, 1) - (top - 1) / 2 - width)
  local gap_below = fraction == 0 and biased > 1 and step / 2 or step
  local digits, exponent = shortest(biased > 0 and fraction + 2 ^ width or fraction, step, gap_below)
  local magnitude, text = exponent + #digits - 1, with_point(digits, -exponent)
  if magnitude < -6 or magnitude > 20 then
    text = with_point(digits, #digits - 1) .. (magnitude < 0 and "e" or "e+") .. exact.text(magnitude)
  end
  return sign .. text, double(sign .. digits, exponent)
end

-- Returns an integer field's raw value as the spec would write it.
function number.text(field, raw)
  return field.scale and (number.scaled(field.scale, raw)) or exact.text(raw)
end

return number
