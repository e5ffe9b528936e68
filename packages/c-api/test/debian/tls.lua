-- Both ends of a handshake, in turns. The arguments are the paths of a key and its certificate.
local socket, ssl = require "socket", require "ssl"
local key, certificate = ...

local listener = assert(socket.bind("127.0.0.1", 0))
local client = assert(socket.connect("127.0.0.1", (select(2, listener:getsockname()))))
local server = assert(ssl.wrap(assert(listener:accept()), { mode = "server", protocol = "any", key = key, certificate = certificate }))
client = assert(ssl.wrap(client, { mode = "client", protocol = "any", cafile = certificate, verify = "peer" }))
client:sni "localhost"

local pending = { [client] = true, [server] = true }
while next(pending) do
  for side in pairs(pending) do
    side:settimeout(0.01)
    local isDone, problem = side:dohandshake()
    assert(isDone or problem == "wantread" or problem == "wantwrite" or problem == "timeout", problem)
    if isDone then pending[side] = nil end
  end
end

server:settimeout(5)
print(client:send "in confidence\n", server:receive())
print(client:info().protocol, client:info().cipher, server:getsniname(), client:getpeerverification())
local peer = client:getpeercertificate()
print(peer:subject()[1].value, peer:digest "sha256")
print(ssl.newcontext { mode = "server", protocol = "any", certificate = "absent.pem" })
client:close()
print(server:receive())
