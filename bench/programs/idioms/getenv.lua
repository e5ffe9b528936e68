for i=1,1000000 do os.getenv("HOME") end
print("done")
