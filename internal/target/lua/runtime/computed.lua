-- Runs the programs of computed fields over a decoded packet, and has the functions that they call.
--
-- A program takes a table x of its variables, in which x.self is the node of its struct.
-- A time is the text "SECONDS NANOSECONDS", so that == compares times.
local computed = {}

local MAX_SINGLE, YEAR_1 = (2 - 2 ^ -23) * 2 ^ 127, -62135596800

function computed.time(seconds, nanos)
  return exact.text(seconds) .. " " .. exact.text(nanos)
end

function computed.seconds(moment)
  return tonumber(moment:match("^%S+"))
end

function computed.nanos(moment)
  return tonumber(moment:match("%S+$"))
end

-- Reports whether a float, text, bytes or a calendar has a value that formulas can use.
function computed.is_valid(node)
  if node.struct then return time.of_calendar(node) ~= nil end
  if node.pattern then return math.abs(float.value(node.pattern)) <= MAX_SINGLE end
  return node.field.kind == "bytes" or text.is_utf8(node.unpadded)
end

function computed.float(node)
  return fraction.decimal(float.decimal(float.value(node.pattern), #node.pattern))
end

function computed.text(node)
  return node.field.kind == "text" and node.unpadded or text.hex(node.bytes)
end

function computed.pick(index, constants)
  return constants[index + 1]
end

function computed.digits(n, radix, width)
  local digits = ""
  repeat
    local last = math.fmod(n, radix)
    digits, n = string.format("%x", last) .. digits, (n - last) / radix
  until n == 0
  return string.rep("0", width - #digits) .. digits
end

-- Returns the value of a setting for programs, or false if its text is no value that it allows.
local function setting_value(setting, given)
  if setting.decimal then
    local whole, decimals, exponent = given:match("^%s*([-+]?%d*)%.?(%d*)(%S*)%s*$")
    exponent = exponent == "" and 0 or exponent and tonumber(exponent:match("^[eE]([-+]?%d+)$") or "")
    local value = exponent and number.double(whole .. decimals, exponent - #decimals)
    if not value or value < setting.decimal[1] or value > setting.decimal[2] then return false end
    return fraction.decimal(float.decimal(value, 64))
  end
  local raw = type(given) == "number" and given or tonumber(given:match("^%s*(%d+)%s*$") or "")
  return raw ~= nil and not number.fault(setting, raw) and raw
end

-- Returns the parameters and settings by name, with false for one that is outside its range.
local function inputs_of(r, packet)
  local inputs = {}
  for _, param in ipairs(spec.params) do
    inputs[param.name] = not number.fault(param, r.params[param.name]) and r.params[param.name]
  end
  for _, setting in ipairs(spec.settings) do
    local given = packet.settings[setting.name]
    if given then inputs[setting.name] = setting_value(setting, given) end
  end
  return inputs
end

-- Returns the node of a computed field. Like its items, it lies on all the bytes of its struct.
local function run(field, owner, inputs, received_at)
  local function placed(node)
    node.offset, node.size, node.generated = owner.offset, owner.size, true
    return node
  end
  local node = placed(Reader.member(owner, field))
  for _, name in ipairs(field.inputs or {}) do
    if inputs[name] == false then return node end
  end
  local x = {self = owner, node = node, inputs = inputs, received_at = received_at}
  function x.append(value)
    local item = placed(Reader.item(node, node.count))
    item.value, node.count = value, node.count + 1
    node[node.count] = item
  end
  field.program(x)
  return node
end

-- Adds the computed fields to each struct of a packet that was read to its end.
function computed.add(r, packet)
  local inputs, stamp = inputs_of(r, packet), packet.received_at
  local received_at = stamp and computed.time(stamp.secs, stamp.nsecs) or computed.time(YEAR_1, 0)
  local function visit(node)
    for _, child in ipairs(node) do visit(child) end
    for _, field in ipairs(node.struct and node.struct.computed or {}) do
      node[#node + 1] = run(field, node, inputs, received_at)
    end
  end
  visit(r.root)
end

return computed
