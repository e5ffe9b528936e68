local environment = require "luasql.sqlite3".sqlite3()
local database = assert(environment:connect ":memory:")
print(database:execute "create table moons (name text, radius real, rank integer, picture blob)")
database:setautocommit(false)
for rank, name in ipairs { "Io", "Europa", "O'Neill", "Luna" } do
  print(database:execute(("insert into moons values ('%s', %d.5, %d, x'00ff')"):format(database:escape(name), rank * 400, rank)))
end
print(database:commit(), database:getlastautoid(), database:execute "delete from moons", database:rollback())

local cursor = assert(database:execute "select *, null, 9007199254740993 from moons order by name")
print(table.concat(cursor:getcolnames(), " "), table.concat(cursor:getcoltypes(), " "))
print(cursor:fetch())
local row = cursor:fetch({}, "an")
while row do
  print(row.name, row[2], row.rank, #row.picture)
  row = cursor:fetch(row, "an")
end
print(pcall(function() return cursor:fetch() end))
print(database:execute "select from")
for _ = 1, 100 do database:execute "select * from moons" end
collectgarbage()
print(database:close(), environment:close(), tostring(database))
