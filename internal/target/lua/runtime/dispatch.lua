-- Decides which message a packet is, and decodes it.
local dispatch = {}

-- Shows the product and version numbers in a packet of an unknown kind.
local function hints(r, routes)
  local shown = {}
  for _, probe in ipairs(routes.hints or {}) do
    local value = probe.offset + probe.size <= #r.data and r:probe(probe, 0)
    if value then shown[#shown + 1] = probe.name .. " is " .. exact.text(value) end
  end
  return #shown == 0 and "" or " (" .. table.concat(shown, ", ") .. ")"
end

local function branch_by_length(r, routes, step)
  if r.size < step.least then r:short(r:here(""), step.least, r.size) end
  return exact.look_up(step.branches, r.size)
    or r:fail("unknown", r:here(""), "no message has " .. text.count(r.size, "byte") .. hints(r, routes))
end

local function branch_by_value(r, routes, step)
  local word, at = r:probe(step.probe, 0), {path = step.probe.name, offset = math.min(step.probe.offset, r.size)}
  if not word then r:short(at, step.probe.size, r.size - at.offset) end
  local value = bits.band(word, step.mask)
  return exact.look_up(step.branches, value)
    or r:fail("unknown", at, string.format("no message has 0x%02x here", value) .. hints(r, routes))
end

local function select_message(r, routes, port)
  local step = routes.steps[routes.ports == nil and 1 or routes.ports[port]]
  if not step then
    local reason = "no message uses port " .. exact.text(port) .. "; see the preference lorawan_port"
    r:fail("unknown", {path = "port", offset = 0}, reason)
  end
  while not step.message do step = routes.steps[(step.probe and branch_by_value or branch_by_length)(r, routes, step)] end
  return spec.structs[step.message]
end

local function attempt(packet, message, direction)
  local r = Reader.new(packet.data, packet.size, packet.params)
  r.direction = direction
  r:run(function()
    message = message or direction and select_message(r, spec.directions[direction], packet.port)
    if not message then r:fail("unknown", r:here(""), "no message has a direction; set the preference message") end
    decode.message(r, message, packet.in_stream)
  end)
  return r
end

local function progress(r)
  if not r.stopped then return #r.faults == 0 and math.huge or r.size + 1 end
  return r.root.struct and r.pos or -1
end

-- Returns the reader of a packet, which has data, size, params, port and
-- in_stream, and may have a message or a direction.
function dispatch.decode(packet)
  local message, directions = packet.message, spec.directions
  if message then return attempt(packet, message, message.direction) end
  if not (directions.uplink and directions.downlink) then
    local direction = next(directions)
    return attempt(packet, not direction and #spec.messages == 1 and spec.structs[spec.messages[1]], direction)
  end
  if packet.direction then return attempt(packet, nil, packet.direction) end
  local up, down = attempt(packet, nil, "uplink"), attempt(packet, nil, "downlink")
  local best = progress(down) > progress(up) and down or up
  best.guessed = true
  best.rival = #up.faults == 0 and #down.faults == 0 and down.root.struct
  return best
end

return dispatch
