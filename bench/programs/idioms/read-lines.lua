local f=io.tmpfile() f:write((("acgt"):rep(15).."\n"):rep(200000)) for _=1,5 do f:seek"set" for l in f:lines() do local _=l:sub(1,1) end end
print("done")
