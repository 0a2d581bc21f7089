-- The checksum algorithms, by kind. Each takes its description and a string.
local checksum = {}

local MIRRORED = {}
for byte = 0, 255 do MIRRORED[byte] = bits.mirror(byte, 8) end

local function crc_table(algorithm)
  local steps, size = {}, 2 ^ algorithm.width
  for byte = 0, 255 do
    local register = byte * size / 256
    for _ = 1, 8 do
      register = register * 2
      if register >= size then register = bits.xor(register - size, algorithm.poly) end
    end
    steps[byte] = register
  end
  return steps
end

function checksum.crc(algorithm, data)
  algorithm.steps = algorithm.steps or crc_table(algorithm)
  local register, top_byte = algorithm.init, 2 ^ (algorithm.width - 8)
  for i = 1, #data do
    local byte, low = data:byte(i), register % top_byte
    if algorithm.reflect_in then byte = MIRRORED[byte] end
    register = bits.xor(low * 256, algorithm.steps[bits.xor((register - low) / top_byte, byte)])
  end
  if algorithm.reflect_out then register = bits.mirror(register, algorithm.width) end
  return bits.xor(register, algorithm.xor_out)
end

function checksum.xor(algorithm, data)
  local result = algorithm.init
  for i = 1, #data do result = bits.xor(result, data:byte(i)) end
  return result
end

function checksum.sum(algorithm, data)
  local sum = algorithm.init
  for i = 1, #data do sum = sum + data:byte(i) end
  return sum % 2 ^ algorithm.width
end

function checksum.negated_sum(algorithm, data)
  local size = 2 ^ algorithm.width
  return (size - checksum.sum(algorithm, data)) % size
end

return checksum
