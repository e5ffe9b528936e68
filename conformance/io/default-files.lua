-- io.input, io.output and io.lines.
-- only: 5.3+
local support = require "support"

name = os.tmpname()

support.cases [=[
io.input() == io.stdin, io.output() == io.stdout, io.write() == io.stdout
io.output(name); io.write("1\n", 2, "\n"); note(io.output() ~= io.stdout, io.close()); note(pcall(io.write, "x")); io.output(io.stdout)
io.input(name); note(io.read()); for line in io.lines() do note(line) end; note(io.type(io.input())); io.input():close(); io.read()
io.input(io.stdin); for line in io.lines(name, "L") do note(line) end
for a, b in io.lines(name, 1, 1) do note(a, b) end
local step = io.lines(name); note(step(), step(), step()); step()
local all = table.pack(io.lines(name)); for _ in all[1] do end; return all.n, io.type(all[4])
io.lines("no/such/file")
io.input("no/such/file")
io.output({})
io.write(nil)
os.remove(name)
]=]
