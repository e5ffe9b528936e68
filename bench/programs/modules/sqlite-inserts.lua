-- A C module that is given a new string at each call: LuaSQL's SQLite, filling a table and reading it back.
-- needs: luasql
local database = require "luasql.sqlite3".sqlite3():connect ":memory:"
database:execute "create table craters (id integer primary key, name text, depth real)"
database:execute "begin"
for id = 1, 300000 do
  assert(database:execute(("insert into craters values (%d, 'crater %d', %d.25)"):format(id, id * 7919 % 10007, id % 900)))
end
database:execute "commit"

local cursor, letters, depths = database:execute "select name, depth from craters", 0, 0
for name, depth in function() return cursor:fetch() end do
  letters, depths = letters + #name, depths + depth
end
print(letters, depths)
