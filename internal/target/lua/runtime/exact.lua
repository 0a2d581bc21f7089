-- Integers of any size, the same in Lua 5.2, which has only doubles, and in 5.4.
-- One within 2^53 of zero is a number and any other a decimal string, so that
-- == and table keys work on both.
local exact = {}

local LIMIT, LIMIT_DIGITS = 2 ^ 53, "9007199254740992"

function exact.text(n)
  if type(n) == "string" then return n end
  return n == 0 and "0" or string.format("%.0f", n)
end

function exact.is_negative(n)
  if type(n) == "string" then return n:sub(1, 1) == "-" end
  return n < 0
end

function exact.negate(n)
  if type(n) == "number" then return 0 - n end
  return exact.is_negative(n) and n:sub(2) or "-" .. n
end

function exact.abs(n)
  return exact.is_negative(n) and exact.negate(n) or n
end

-- The slow paths work on lists of decimal digits, the lowest first.
local function digits_of(n)
  local text, digits = exact.text(exact.abs(n)), {}
  for i = #text, 1, -1 do digits[#digits + 1] = text:byte(i) - 48 end
  return digits
end

-- The digits may be any integers, as long as their total is not negative.
local function from_digits(digits, negative)
  local chars, carry = {}, 0
  while #chars < #digits or carry > 0 do
    local sum = (digits[#chars + 1] or 0) + carry
    chars[#chars + 1] = string.char(48 + sum % 10)
    carry = math.floor(sum / 10)
  end
  local n = table.concat(chars):reverse():match("^0*(%d+)$")
  if #n < #LIMIT_DIGITS or #n == #LIMIT_DIGITS and n <= LIMIT_DIGITS then n = tonumber(n) end
  return negative and exact.negate(n) or n
end

function exact.less(a, b)
  if type(a) == "number" and type(b) == "number" then return a < b end
  local negative = exact.is_negative(a)
  if negative ~= exact.is_negative(b) then return negative end
  a, b = exact.text(exact.abs(a)), exact.text(exact.abs(b))
  if negative then a, b = b, a end
  return #a < #b or #a == #b and a < b
end

function exact.add(a, b)
  if type(a) == "number" and type(b) == "number" and math.abs(a + b) < LIMIT then return a + b end
  if exact.less(exact.abs(a), exact.abs(b)) then a, b = b, a end
  local sum, sign = digits_of(a), exact.is_negative(a) == exact.is_negative(b) and 1 or -1
  for i, digit in ipairs(digits_of(b)) do sum[i] = sum[i] + sign * digit end
  return from_digits(sum, exact.is_negative(a))
end

function exact.multiply(a, b)
  -- A float for the trial, because integers wrap round in 5.4.
  if type(a) == "number" and type(b) == "number" and math.abs((a + 0.0) * b) < LIMIT then return a * b end
  local product, others = {}, digits_of(b)
  for i, x in ipairs(digits_of(a)) do
    for j, y in ipairs(others) do product[i + j - 1] = (product[i + j - 1] or 0) + x * y end
  end
  return from_digits(product, exact.is_negative(a) ~= exact.is_negative(b))
end

-- Returns the quotient and the remainder. Neither operand may be negative.
function exact.divide(a, b)
  if type(a) == "number" and type(b) == "number" then
    local rest = math.fmod(a, b)
    return (a - rest) / b, rest
  end
  local digits, rest, minus_b = digits_of(a), 0, exact.negate(b)
  for i = #digits, 1, -1 do
    rest, digits[i] = exact.add(exact.multiply(rest, 10), digits[i]), 0
    while not exact.less(rest, b) do rest, digits[i] = exact.add(rest, minus_b), digits[i] + 1 end
  end
  return from_digits(digits), rest
end

function exact.parse(digits)
  return from_digits(digits_of(digits))
end

-- Reports whether n is in one of a list of {min, max}.
function exact.within(n, ranges)
  for _, range in ipairs(ranges) do
    if not exact.less(n, range[1]) and not exact.less(range[2], n) then return true end
  end
  return false
end

return exact
