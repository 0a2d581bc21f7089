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

-- The slow paths work on lists of digits in this base, the lowest first. A double holds the product of two.
local BASE, BASE_DIGITS = 1e7, 7

local function digits_of(n)
  local text, digits = exact.text(exact.abs(n)), {}
  for i = #text, 1, -BASE_DIGITS do digits[#digits + 1] = tonumber(text:sub(math.max(i - BASE_DIGITS + 1, 1), i)) end
  return digits
end

-- Returns the integer of some decimal digits.
function exact.parse(text)
  text = text:match("^0*(%d+)$")
  return (#text < #LIMIT_DIGITS or #text == #LIMIT_DIGITS and text <= LIMIT_DIGITS) and tonumber(text) or text
end

-- The digits may be beyond the base or negative, as long as their total is not negative.
local function from_digits(digits, negative)
  local parts, carry = {}, 0
  while #parts < #digits or carry > 0 do
    local sum = (digits[#parts + 1] or 0) + carry
    carry = math.floor(sum / BASE)
    parts[#parts + 1] = string.format("%07d", sum - carry * BASE):reverse()
  end
  local n = exact.parse(table.concat(parts):reverse())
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
    local carry = 0
    for j, y in ipairs(others) do
      local sum = (product[i + j - 1] or 0) + x * y + carry
      carry = math.floor(sum / BASE)
      product[i + j - 1] = sum - carry * BASE
    end
    product[i + #others] = carry
  end
  return from_digits(product, exact.is_negative(a) ~= exact.is_negative(b))
end

-- Returns the quotient and the remainder. Neither operand may be negative.
function exact.divide(a, b)
  if type(a) == "number" and type(b) == "number" then
    local rest = math.fmod(a, b)
    return (a - rest) / b, rest
  end
  local digits, rest, minus_b, dropped = digits_of(a), 0, exact.negate(b), math.max(#exact.text(b) - 15, 0)
  local function leading(n) return tonumber("0" .. exact.text(n):sub(1, -dropped - 1) .. "e0") end
  for i = #digits, 1, -1 do
    -- The leading digits give a guess that is at most two too low.
    rest = exact.add(exact.multiply(rest, BASE), digits[i])
    digits[i] = math.max(math.floor(leading(rest) / leading(b)) - 1, 0)
    rest = exact.add(rest, exact.multiply(minus_b, digits[i]))
    while not exact.less(rest, b) do rest, digits[i] = exact.add(rest, minus_b), digits[i] + 1 end
  end
  return from_digits(digits), rest
end

-- Returns n * 10^places, for places that are not negative.
function exact.shift(n, places)
  local shifted = exact.parse(exact.text(exact.abs(n)) .. string.rep("0", places))
  return exact.is_negative(n) and exact.negate(shifted) or shifted
end

function exact.power_of_two(n)
  if n <= 52 then return 2 ^ n end
  return exact.multiply(exact.power_of_two(n - 52), 2 ^ 52)
end

-- Reports whether n is in one of a list of {min, max}.
function exact.within(n, ranges)
  for _, range in ipairs(ranges) do
    if not exact.less(n, range[1]) and not exact.less(range[2], n) then return true end
  end
  return false
end

-- Returns what a map has for n: under that key, or in its spans, a list of {min, max, value}.
function exact.look_up(map, n)
  if map[n] then return map[n] end
  for _, span in ipairs(map.spans or {}) do
    if exact.within(n, {span}) then return span[3] end
  end
  return nil
end

return exact
