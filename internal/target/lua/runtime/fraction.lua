-- Fractions of integers of any size, for computed fields. One is {numerator, denominator},
-- with the second above zero. They need not be in lowest terms.
local fraction = {}

-- Returns n * 10^exponent.
function fraction.decimal(n, exponent)
  return {exact.shift(n, math.max(exponent, 0)), exact.shift(1, math.max(-exponent, 0))}
end

-- Returns the number that a text writes, or 10^39 if it writes none.
function fraction.of_text(written)
  local sign, whole, places, rest = written:sub(1, 40):match("^ *([-+]?)(%d*)%.?(%d*)(.-) *$")
  local exponent = rest == "" and "0" or rest:match("^[eE]([-+]?%d%d?)$")
  if #written > 40 or not exponent or whole .. places == "" then return fraction.decimal(1, 39) end
  local digits = exact.parse(whole .. places)
  return fraction.decimal(sign == "-" and exact.negate(digits) or digits, tonumber(exponent) - #places)
end

-- Takes the least common denominator, so that the sum of a long list stays small.
function fraction.add(x, y)
  local divisor, rest = x[2], y[2]
  while rest ~= 0 do divisor, rest = rest, select(2, exact.divide(divisor, rest)) end
  local for_x, for_y = exact.divide(y[2], divisor), exact.divide(x[2], divisor)
  return {exact.add(exact.multiply(x[1], for_x), exact.multiply(y[1], for_y)), exact.multiply(x[2], for_x)}
end

function fraction.subtract(x, y)
  return fraction.add(x, {exact.negate(y[1]), y[2]})
end

function fraction.multiply(x, y)
  return {exact.multiply(x[1], y[1]), exact.multiply(x[2], y[2])}
end

function fraction.divide(x, y)
  return fraction.multiply(x, {exact.is_negative(y[1]) and exact.negate(y[2]) or y[2], exact.abs(y[1])})
end

-- Returns -1, 0 or 1.
function fraction.compare(x, y)
  local a, b = exact.multiply(x[1], y[2]), exact.multiply(y[1], x[2])
  return a == b and 0 or exact.less(a, b) and -1 or 1
end

-- Returns an integer.
function fraction.floor(x)
  local whole, rest = exact.divide(exact.abs(x[1]), x[2])
  if not exact.is_negative(x[1]) then return whole end
  return exact.negate(rest == 0 and whole or exact.add(whole, 1))
end

-- Returns the nearest double, and of two the even one. Within 2^-1000 of zero that is 0.
function fraction.nearest(x)
  local n, d = exact.abs(x[1]), x[2]
  if n == 0 then return 0 end
  if type(n) == "number" and type(d) == "number" then return x[1] / d end
  -- Scales by 2^shift until the whole part has 53 bits. The first guess gives fewer.
  local shift = 51 - math.ceil((#exact.text(n) - #exact.text(d) + 1) * math.log(10, 2))
  if shift > 1000 and not exact.less(d, exact.multiply(n, exact.power_of_two(1000))) then return 0 end
  n, d = exact.multiply(n, exact.power_of_two(math.max(shift, 0))), exact.multiply(d, exact.power_of_two(math.max(-shift, 0)))
  local least = exact.multiply(d, 2 ^ 52)
  while exact.less(n, least) do n, shift = exact.multiply(n, 2), shift + 1 end
  local mantissa, rest = exact.divide(n, d)
  local twice = exact.multiply(rest, 2)
  if exact.less(d, twice) or twice == d and mantissa % 2 == 1 then mantissa = mantissa + 1 end
  return mantissa * 2 ^ -shift * (exact.is_negative(x[1]) and -1 or 1)
end

return fraction
