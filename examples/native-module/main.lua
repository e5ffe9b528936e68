-- Run it from this folder: npx lua main.lua
package.cpath = './?.cjs;' .. package.cpath
local queue = require('queue').new()

queue:push('go home', 9):push('fix the build', 1):push('write tests', 2.5)
print(queue)
queue:drain(print)
print(pcall(queue.push, {}))
