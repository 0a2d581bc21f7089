-- Registers what display filters can name. The name of a struct starts with a
-- capital and that of a field has no dot, so no two names are the same.
local fields = {}

-- The values that Wireshark's own dissectors give to a checksum's status.
fields.BAD, fields.GOOD, fields.UNVERIFIED = 0, 1, 2

-- Returns the names that a filter can use for a field's values. Wireshark takes the
-- values as doubles, and would accept the name of a negative one but never match it.
-- It would match only one number of a name that has several, so those are in the filter "name".
local function value_names(field)
  local names, size = {}, 2 ^ (field.signed and field.bits - 1 or field.bits)
  for value, name in pairs(field.enum) do
    if type(value) == "number" and value >= 0 and value < size then names[value] = name end
  end
  return next(names) and names
end

local function declare_integer(declare, field)
  local width = field.bits > 32 and 64 or math.ceil(field.bits / 8) * 8
  local integer = (field.signed and "INT" or "UINT") .. exact.text(width)
  if field.sentinel then declare("absent", "NONE") end
  if field.specials then declare("absent", "STRING") end
  if field.enum and field.enum.spans then declare("name", "STRING") end
  if field.checksum then
    declare("status", "UINT8", base.DEC, {[fields.BAD] = "Bad", [fields.GOOD] = "Good", [fields.UNVERIFIED] = "Unverified"})
  end
  if field.scale or field.clock or field.flag then declare("raw", integer, base.DEC) end
  if field.scale then
    declare("value", "DOUBLE")
  elseif field.clock then
    declare("value", "ABSOLUTE_TIME", base.UTC)
  elseif field.bool or field.flag then
    declare("value", "BOOLEAN")
  else
    local in_hex = field.hex and field.coding == "unsigned"
    declare("value", integer, in_hex and base.HEX or base.DEC, field.enum and value_names(field))
  end
end

local TYPE_OF_KIND = {float = "DOUBLE", bytes = "BYTES", text = "STRING", union = "STRING", struct = "NONE"}
local TYPE_OF_SORT = {integer = "INT64", number = "DOUBLE", bool = "BOOLEAN", text = "STRING", time = "ABSOLUTE_TIME"}

local function declare_field(all, prefix, field)
  field.filters = {}
  local function declare(role, kind, display, names)
    local filter, title = prefix .. field.name, field.name
    if role ~= "value" then filter, title = filter .. "." .. role, title .. " " .. role end
    field.filters[role] = ProtoField.new(title, filter, ftypes[kind], names, display or base.NONE, nil, field.doc)
    all[#all + 1] = field.filters[role]
  end
  if field.list then declare("count", "UINT32", base.DEC) end
  if field.kind == "integer" then
    declare_integer(declare, field)
  elseif field.kind == "computed" then
    declare("value", TYPE_OF_SORT[field.sort], field.sort == "integer" and base.DEC or field.sort == "time" and base.UTC)
    declare("absent", "NONE")
  elseif field.struct and field.struct.calendar then
    declare("value", "ABSOLUTE_TIME", base.UTC)
    declare("raw", "NONE")
  else
    declare("value", TYPE_OF_KIND[field.kind])
  end
end

local function declare_marks(proto, name)
  local group, severity, all = expert.group, expert.severity, {}
  fields.marks = {}
  for _, mark in ipairs({
    {"error.short", "Too few bytes", group.MALFORMED, severity.ERROR},
    {"error.trailing", "Bytes left over", group.MALFORMED, severity.ERROR},
    {"error.constant", "Wrong constant", group.MALFORMED, severity.ERROR},
    {"error.range", "Value out of range", group.MALFORMED, severity.ERROR},
    {"error.checksum", "Bad checksum", group.CHECKSUM, severity.ERROR},
    {"error.unknown", "Unknown message", group.UNDECODED, severity.WARN},
    {"not_captured", "Packet size limited during capture", group.UNDECODED, severity.NOTE},
    {"ambiguous", "Valid in both directions", group.PROTOCOL, severity.WARN},
  }) do
    all[#all + 1] = ProtoExpert.new(name .. "." .. mark[1], mark[2], mark[3], mark[4])
    fields.marks[mark[1]:match("[^.]*$")] = {
      expert = all[#all],
      summary = mark[3] == group.MALFORMED and "Malformed Packet" or mark[2],
    }
  end
  proto.experts = all
end

function fields.register(proto, name)
  fields.message = ProtoField.new("Message", name .. ".message", ftypes.STRING)
  fields.direction = ProtoField.new("Direction", name .. ".direction", ftypes.STRING)
  fields.error = ProtoField.new("Error", name .. ".error", ftypes.STRING)
  fields.undecoded = ProtoField.new("Undecoded bytes", name .. ".undecoded", ftypes.BYTES)
  local all = {fields.message, fields.direction, fields.error, fields.undecoded}
  for _, struct in ipairs(spec.structs) do
    local prefix = name .. "." .. struct.name .. "."
    for _, entry in ipairs(struct.fields) do
      for _, field in ipairs(entry.members or {entry}) do declare_field(all, prefix, field) end
    end
    for _, field in ipairs(struct.computed or {}) do declare_field(all, prefix, field) end
  end
  proto.fields = all
  declare_marks(proto, name)
end

return fields
