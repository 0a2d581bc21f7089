-- What the raw value of a whole number means, and decimals as the JSON form has them.
local number = {}

-- Returns the double nearest to digits * 10^exponent. No decimal point goes to
-- tonumber, because its spelling depends on the locale.
function number.double(digits, exponent)
  return tonumber(digits .. "e" .. exact.text(exponent))
end

-- Returns the text of digits / 10^places.
function number.with_point(digits, places)
  if places <= 0 then return digits .. string.rep("0", -places) end
  digits = string.rep("0", places + 1 - #digits) .. digits
  local decimals = digits:sub(-places):gsub("0+$", "")
  return digits:sub(1, -places - 1) .. (decimals == "" and "" or "." .. decimals)
end

-- Returns the text and the nearest double of (raw * mul + add) / div / 10^places.
-- The division rounds halves away from zero.
function number.scaled(scale, raw)
  local n = exact.add(exact.multiply(raw, scale.mul), scale.add)
  local steps, rest = exact.divide(exact.abs(n), scale.div)
  if not exact.less(exact.multiply(rest, 2), scale.div) then steps = exact.add(steps, 1) end
  local sign, digits = exact.is_negative(n) and steps ~= 0 and "-" or "", exact.text(steps)
  return sign .. number.with_point(digits, scale.places), number.double(sign .. digits, -scale.places)
end

-- Returns a raw value as the spec would write it.
function number.text(field, raw)
  return field.scale and (number.scaled(field.scale, raw)) or exact.text(raw)
end

-- Returns the name of a raw value that is no number: "absent" for the one sentinel. Otherwise nil.
function number.special(field, raw)
  if raw == field.sentinel then return "absent" end
  return field.specials and exact.look_up(field.specials, raw)
end

local function ranges_text(field, ranges)
  local parts = {}
  for i, range in ipairs(ranges) do
    local low, high = number.text(field, range[1]), number.text(field, range[2])
    if field.scale and exact.is_negative(field.scale.mul) then low, high = high, low end
    parts[i] = low == high and low or low .. ".." .. high
  end
  return table.concat(parts, ", ")
end

-- Returns the kind of fault and its reason, if the spec does not allow a raw value.
function number.fault(field, raw)
  if number.special(field, raw) then return nil end
  if raw == field.minus_zero then
    return "range", "minus zero is not allowed"
  elseif field.bool and raw ~= 0 and raw ~= 1 then
    return "range", exact.text(raw) .. " is neither 0 nor 1"
  elseif field.supported and not exact.within(raw, field.supported) then
    return "unknown", number.text(field, raw) .. " is not supported, only " .. ranges_text(field, field.supported)
  elseif field.range and not exact.within(raw, field.range) then
    return "range", number.text(field, raw) .. " is outside " .. ranges_text(field, field.range)
  end
end

return number
