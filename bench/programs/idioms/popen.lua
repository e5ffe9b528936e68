for i=1,100 do local p=io.popen("echo hi") p:read"a" p:close() end
print("done")
