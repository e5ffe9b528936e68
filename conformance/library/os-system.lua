-- The environment, files and commands.
-- needs: posix
local support = require "support"

support.cases [=[
os.getenv("TZ"), os.getenv("NO_SUCH_VARIABLE")
os.setlocale(), os.setlocale("C"), os.setlocale("no_such_locale"), os.setlocale(nil, "numeric")
os.setlocale("C", "colour")
local a = os.tmpname(); local b = a .. ".moved"; return os.rename(a, b), (io.open(a)), os.remove(b), select(3, os.remove(b))
os.remove("no/such/file")
os.rename("no/such/file", "no/such/other")
os.execute()
os.execute("true")
os.execute("exit 3")
os.execute("kill -TERM $$")
[5.3+] local p = io.popen("echo one; echo two; exit 2"); return p:read("l", "a"), io.type(p), p:close()
[5.3+] local name = os.tmpname(); local p = io.popen("cat > " .. name, "w"); note(p:write("\0\255 piped") == p, p:close())
  local file = io.open(name, "rb"); note(file:read("a")); file:close(); os.remove(name)
[5.3+] local p = io.popen("yes"); note(p:read("l"), p:read(4)); p:close()
]=]
