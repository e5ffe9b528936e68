-- Ten million live values in records of four fields.
local records = {}
for i = 1, 2500000 do records[i] = { id = i, weight = i / 4, kind = "point", visible = i % 2 == 0 } end
print(#records, records[1234567].weight)
