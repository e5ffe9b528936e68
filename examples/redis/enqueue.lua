-- Queues a job, unless its sender has used up this minute's allowance. It takes JSON and stores MessagePack.
-- KEYS: the queue, the sender's counter. ARGV: the job, the allowance.
local job = cjson.decode(ARGV[1])
if type(job.task) ~= "string" then return redis.error_reply("ERR a job needs a task") end

local used = redis.call("INCR", KEYS[2])
if used == 1 then redis.call("EXPIRE", KEYS[2], 60) end
if used > tonumber(ARGV[2]) then return { "wait", redis.call("TTL", KEYS[2]) } end
return { "queued", redis.call("RPUSH", KEYS[1], cmsgpack.pack(job)) }
