for i=1,100000 do io.open("no-such-folder/"..i) end
print("done")
