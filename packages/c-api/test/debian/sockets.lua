local socket = require "socket"

local server = assert(socket.bind("127.0.0.1", 0))
local _, port = server:getsockname()
local client = assert(socket.connect("127.0.0.1", port))
local peer = assert(server:accept())
print(client:send "first line\r\nsecond\nrest")
print(peer:receive(), peer:receive "*l", peer:receive(2, "prefix:"))
peer:settimeout(0.01)
print(peer:receive(100))
print(select(3, socket.select({ peer }, nil, 0)), #select(2, socket.select(nil, { client }, 1)))

local large, sent, pieces = ("0123456789abcdef"):rep(100000), 0, {}
client:settimeout(0)
peer:settimeout(0)
while sent < #large do
  local last, _, partly = client:send(large, sent + 1)
  sent = last or partly
  pieces[#pieces + 1] = select(3, peer:receive "*a")
end
client:close()
peer:settimeout(5)
pieces[#pieces + 1] = peer:receive "*a"
print(table.concat(pieces) == large, peer:receive())
server:close()
print(socket.connect("127.0.0.1", port))

local receiver, sender = assert(socket.udp()), assert(socket.udp())
assert(receiver:setsockname("127.0.0.1", 0))
receiver:settimeout(5)
print(sender:sendto("a\0datagram", "127.0.0.1", (select(2, receiver:getsockname()))))
local datagram, from = receiver:receivefrom()
print(#datagram, from)

print(pcall(function() return client.send(receiver, "x") end))
print(socket.protect(function() socket.try(nil, "refused") end)())
print(coroutine.wrap(function() return socket.protect(function(value) return value * 2 end)(21) end)())
local mime = require "mime"
print(mime.b64 "any carnal pleasure", mime.unb64 "THVh", mime.qp "caf\233")
