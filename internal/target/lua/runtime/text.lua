-- Text from a device, made safe to show.
local text = {}

-- Characters that control a terminal, break lines, change the direction of text or cannot be in XML.
local ACTIVE = {
  {0, 0x1f}, {0x7f, 0x9f}, {0x61c, 0x61c}, {0x200e, 0x200f}, {0x2028, 0x202e}, {0x2066, 0x2069},
  {0xfeff, 0xfeff}, {0xfffe, 0xffff},
}
local LEAST_OF_SIZE = {0, 0x80, 0x800, 0x10000}

-- Returns the code point at i and its size, or nil if the bytes there are not UTF-8.
local function code_point(bytes, i)
  local first = bytes:byte(i)
  if first < 0x80 then return first, 1 end
  if first < 0xc0 or first > 0xf4 then return nil end
  local size = first < 0xe0 and 2 or first < 0xf0 and 3 or 4
  local code = first % 2 ^ (7 - size)
  for j = i + 1, i + size - 1 do
    local byte = bytes:byte(j)
    if not byte or byte < 0x80 or byte > 0xbf then return nil end
    code = code * 64 + byte % 64
  end
  if code < LEAST_OF_SIZE[size] or code > 0x10ffff or code >= 0xd800 and code <= 0xdfff then return nil end
  return code, size
end

function text.is_utf8(bytes)
  local i = 1
  while i <= #bytes do
    local code, size = code_point(bytes, i)
    if not code then return false end
    i = i + size
  end
  return true
end

local function escape(bytes, special)
  local out, i = {}, 1
  while i <= #bytes do
    local code, size = code_point(bytes, i)
    if not code then
      out[#out + 1], size = string.format("\\x%02x", bytes:byte(i)), 1
    else
      local char = bytes:sub(i, i + size - 1)
      out[#out + 1] = special[char] or exact.within(code, ACTIVE) and string.format("\\u%04x", code) or char
    end
    i = i + size
  end
  return table.concat(out)
end

-- Returns text for a label.
function text.quoted(bytes)
  return '"' .. escape(bytes, {['"'] = '\\"', ["\\"] = "\\\\"}) .. '"'
end

-- Returns text for filters. It keeps the white space that Wireshark escapes by itself.
function text.value(bytes)
  return escape(bytes, {["\t"] = "\t", ["\n"] = "\n", ["\r"] = "\r"})
end

function text.hex(bytes)
  return (bytes:gsub(".", function(char) return string.format("%02x", char:byte()) end))
end

-- Returns a label that Wireshark, which holds 239 bytes, does not cut inside a character.
function text.fit(label)
  if #label <= 239 then return label end
  return label:sub(1, 237):gsub("[^\128-\191][\128-\191]*$", "") .. "..."
end

function text.count(n, noun)
  return exact.text(n) .. " " .. noun .. (n == 1 and "" or "s")
end

return text
