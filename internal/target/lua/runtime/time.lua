-- Times in the years 1 to 9999, as Unix seconds and nanoseconds. os.date cannot
-- be used: on Windows it knows nothing before 1970.
local time = {}

local DAY, DAYS_TO_1970 = 86400, 719162
local DAYS_BEFORE_MONTH = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365}

-- Returns the Unix day on which a month starts. Month 13 is the end of the year.
local function first_day(year, month)
  local leap_years = month > 2 and year or year - 1
  local leap_days = math.floor(leap_years / 4) - math.floor(leap_years / 100) + math.floor(leap_years / 400)
  return (year - 1) * 365 + leap_days + DAYS_BEFORE_MONTH[month] - DAYS_TO_1970
end

-- Returns the time of a count of ticks, or nil if it is none.
function time.of_clock(clock, ticks)
  if not exact.within(ticks, clock.real) then return nil end
  if clock.seconds then return clock.epoch + ticks * clock.seconds, 0 end
  local seconds, rest = exact.divide(exact.abs(ticks), clock.per_second)
  local nanos = rest * (1e9 / clock.per_second)
  if not exact.is_negative(ticks) then return clock.epoch + seconds, nanos end
  if nanos == 0 then return clock.epoch - seconds, 0 end
  return clock.epoch - seconds - 1, 1e9 - nanos
end

-- Returns the time of a calendar struct that was read to its end, or nil if it shows none.
function time.of_calendar(node)
  local calendar = node.struct.calendar
  local function part(name, least, most)
    local member = node.members[name]
    if not member then return 0 end
    local n, scale = member.raw, member.field.scale
    if n and scale then n = exact.add(exact.multiply(n, scale.mul), scale.add) end
    return n and exact.within(n, {{least, most}}) and n
  end
  local valid, base_year = calendar.valid, calendar.base_year
  if valid == false or type(valid) == "function" and not valid(node.values) then return nil end
  local year, month = part("year", 1 - base_year, 9999 - base_year), part("month", 1, 12)
  if calendar.pivot then
    local digits = part("year", 0, 99)
    year = digits and (digits - base_year) % 100
  end
  if not (year and month) or year + base_year < 1 or year + base_year > 9999 then return nil end
  local start = first_day(year + base_year, month)
  local day = part("day", 1, first_day(year + base_year, month + 1) - start)
  local hour, minute, second = part("hour", 0, 23), part("minute", 0, 59), part("second", 0, 59)
  if not (day and hour and minute and second) then return nil end
  return (start + day - 1) * DAY + hour * 3600 + minute * 60 + second, 0
end

-- Returns RFC 3339 in UTC.
function time.text(seconds, nanos)
  local day, of_day = math.floor(seconds / DAY), seconds % DAY
  local year, month = math.floor((day + DAYS_TO_1970) / 366) + 1, 12
  while first_day(year + 1, 1) <= day do year = year + 1 end
  while first_day(year, month) > day do month = month - 1 end
  local fraction = nanos == 0 and "" or string.format(".%09d", nanos):gsub("0+$", "")
  return string.format("%04d-%02d-%02dT%02d:%02d:%02d%sZ", year, month, day - first_day(year, month) + 1,
    math.floor(of_day / 3600), math.floor(of_day / 60) % 60, of_day % 60, fraction)
end

return time
