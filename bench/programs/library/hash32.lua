-- 32-bit hashing: CRC-32, FNV-1a and the MurmurHash3 mixer.
-- needs: 5.3, wide integers
local crcTable = {}
for i = 0, 255 do
  local crc = i
  for _ = 1, 8 do crc = crc & 1 == 1 and 0xEDB88320 ~ (crc >> 1) or crc >> 1 end
  crcTable[i] = crc
end

local function crc32(text)
  local crc = 0xFFFFFFFF
  for i = 1, #text do crc = crcTable[(crc ~ text:byte(i)) & 0xFF] ~ (crc >> 8) end
  return crc ~ 0xFFFFFFFF
end

local function fnv1a(text)
  local hash = 0x811C9DC5
  for i = 1, #text do hash = ((hash ~ text:byte(i)) * 0x01000193) & 0xFFFFFFFF end
  return hash
end

local function rotate(x, n) return ((x << n) | (x >> (32 - n))) & 0xFFFFFFFF end

local function murmur(text, hash)
  for i = 1, #text - 3, 4 do
    local word = string.unpack("<I4", text, i)
    word = rotate((word * 0xCC9E2D51) & 0xFFFFFFFF, 15) * 0x1B873593 & 0xFFFFFFFF
    hash = (rotate(hash ~ word, 13) * 5 + 0xE6546B64) & 0xFFFFFFFF
  end
  return hash
end

local text, digest = ("The quick brown fox jumps over the lazy dog. "):rep(100), 0
for round = 1, 1200 do
  local message = round .. text
  digest = murmur(message, digest ~ crc32(message) ~ fnv1a(message))
end
print(("%08x"):format(digest))
