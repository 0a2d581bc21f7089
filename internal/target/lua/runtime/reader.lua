-- The state of one packet while it is decoded: the position, the tree of nodes
-- read so far, and the faults. It knows nothing of Wireshark.
--
-- A node has a field, a name, a path, an offset and a size, and is the list of its children.
-- That of a struct also has its members by name, and their values for expressions.
local Reader = {}
Reader.__index = Reader

-- The packet is size bytes long. The capture may have kept less of it in data.
function Reader.new(data, size, params)
  local root = {path = "", offset = 0}
  return setmetatable({
    data = data, size = size, params = params,
    pos = 0, limit = size, parts = 0, depth = 0,
    root = root, parent = root, faults = {},
  }, Reader)
end

-- Returns a new node for a field of a struct.
function Reader.member(owner, field)
  return {field = field, name = field.name, path = owner.path == "" and field.name or owner.path .. "." .. field.name}
end

-- Returns a new node for an item of a list.
function Reader.item(owner, index)
  local suffix = "[" .. exact.text(index) .. "]"
  return {field = owner.field, name = owner.name .. suffix, path = owner.path .. suffix}
end

-- Runs body until it ends or fails.
function Reader:run(body)
  local ok, thrown = pcall(body)
  if not ok and thrown ~= self then error(thrown, 0) end
  self.stopped = not ok
  while self.parent do self:close(not ok) end
end

-- Notes a fault at a node, or at any table with a path and an offset.
function Reader:mark(kind, at, reason)
  local fault = {kind = kind, path = at.path, offset = at.offset, reason = reason}
  self.faults[#self.faults + 1], at.fault = fault, fault
end

function Reader:fail(kind, at, reason)
  self:mark(kind, at, reason)
  error(self)
end

-- Fails for want of bytes. More of a stream can help, unless a part of stated size is too small.
function Reader:need_more(at, reason)
  self.wants_more = self.parts == 0
  self:fail("short", at, reason)
end

function Reader:short(at, need, have)
  self:need_more(at, "need " .. text.count(need, "byte") .. ", have " .. exact.text(have))
end

function Reader:left()
  return self.limit - self.pos
end

function Reader:here(path)
  return {path = path, offset = self.pos}
end

function Reader:peek(offset, size, path)
  local at = {path = path, offset = offset}
  if offset + size > self.limit then self:short(at, size, math.max(self.limit - offset, 0)) end
  if offset + size > #self.data then self:fail("not_captured", at, "the capture kept only a part of the packet") end
  return self.data:sub(offset + 1, offset + size)
end

-- Returns the number that a probe finds out of turn, counting from start, or nil if it is not all there.
function Reader:probe(probe, start)
  local offset = start + probe.offset
  if offset + probe.size > self.limit then return nil end
  local pattern = bits.pattern(self:peek(offset, probe.size, probe.name), probe.order)
  return bits.integer(bits.slice(pattern, probe.shift, probe.bits))
end

function Reader:take(size, path)
  local bytes = self:peek(self.pos, size, path)
  self.pos = self.pos + size
  return bytes
end

-- Fails if bytes are left in the packet or part.
function Reader:finish(path)
  if self:left() > 0 then self:fail("trailing", self:here(path), text.count(self:left(), "byte") .. " left over") end
end

-- Runs read with just the bytes of an extent left, and returns its result.
function Reader:within(extent, values, path, read)
  local size = self:eval(extent.size, values)
  if size > self:left() then self:short(self:here(path), size, self:left()) end
  if extent.rest then size = self:left() - size end
  if size < 0 then self:fail("range", self:here(path), "size " .. exact.text(size) .. " is negative") end
  local outer = self.limit
  self.limit, self.parts = self.pos + size, self.parts + 1
  local value = read()
  self.limit, self.parts = outer, self.parts - 1
  return value
end

function Reader:add(node)
  self.parent[#self.parent + 1] = node
  return node
end

-- Adds a node that takes all further nodes until it is closed.
function Reader:open(node)
  node.offset, node.parent = node.offset or self.pos, self.parent
  self.parent = self:add(node)
  return node
end

function Reader:close(unfinished)
  local node = self.parent
  node.size, node.unfinished = node.size or self.pos - node.offset, unfinished
  self.parent = node.parent
end

-- Returns the value of something that the layout gives as a constant or as an expression.
function Reader:eval(expression, values)
  if type(expression) == "function" then return expression(values, self.params) end
  return expression
end

return Reader
