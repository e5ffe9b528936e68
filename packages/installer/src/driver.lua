-- Runs LuaRocks for `perilune install`. LuaRocks starts as it always does, with the user's settings, but with one
-- command of ours in place of its own. That command replaces the functions that would start curl, unzip, md5sum or
-- chmod by requests to the installer (driver.ts), and then installs each rock that is wanted.
local json = require "cjson"
local lfs = require "lfs"

local mark = ...
local is_windows = package.config:sub(1, 1) == "\\"

-- Gives the installer's answer, or nil and the problem.
local function ask(kind, request)
  request = request or {}
  request.kind = kind
  io.stdout:write("\n", mark, json.encode(request), "\n"):flush()
  local reply = json.decode(io.stdin:read("l") or os.exit(1))
  return reply.value, reply.problem
end

local function say(format, ...)
  ask("say", { text = format:format(...) })
end

local job = ask "job"
package.path = job.luarocks .. "/?.lua;" .. job.luarocks .. "/?/init.lua"
package.cpath = ""
-- An installed LuaRocks keeps here the paths of the Lua that it was set up for.
package.loaded["luarocks.core.hardcoded"] = {}

-- Standard input carries the installer's answers, so no build may wait on it.
if not is_windows then
  local execute = os.execute
  function os.execute(command)
    return execute(command and "exec </dev/null; " .. command)
  end
end

local cfg = require "luarocks.core.cfg"
local util = require "luarocks.util"

function util.find_lua()
  local bin, name = job.lua:match "^(.*)[/\\](.*)$"
  return { lua_version = job.version, lua = job.lua, lua_interpreter = name, lua_bindir = bin, lua_dir = bin }
end

local cmd = require "luarocks.cmd"
local deps = require "luarocks.deps"
local dir = require "luarocks.dir"
local fetch = require "luarocks.fetch"
local fs = require "luarocks.fs"
local manif = require "luarocks.manif"
local path = require "luarocks.path"
local queries = require "luarocks.queries"
local search = require "luarocks.search"
local vers = require "luarocks.core.vers"

-- Files and downloads

-- A URL, and then the same file on the mirrors that the settings list after its server.
local function with_mirrors(url)
  local urls = { url }
  for _, mirrors in ipairs(cfg.rocks_servers) do
    local file
    for _, mirror in ipairs(type(mirrors) == "table" and mirrors or {}) do
      local base = mirror:gsub("/+$", "") .. "/"
      if file then
        urls[#urls + 1] = base .. file
      elseif url:sub(1, #base) == base then
        file = url:sub(#base + 1)
      end
    end
  end
  return urls
end

local function replace_tools()
  local fetch_url = fetch.fetch_url
  function fetch.fetch_url(url, filename, cache, mirroring)
    if not url:match "^https?://" then
      return fetch_url(url, filename, cache, mirroring)
    end
    local file = fs.absolute_name(filename or dir.base_name(url))
    local ok, problem = ask("download", { urls = mirroring == "no_mirror" and { url } or with_mirrors(url), file = file })
    if not ok then
      return nil, problem, "network"
    end
    return file
  end

  function fs.unzip(file)
    return ask("unzip", { file = fs.absolute_name(file), folder = fs.current_dir() })
  end

  local unpack_archive = fs.unpack_archive
  function fs.unpack_archive(file)
    if file:match "%.tar%.gz$" or file:match "%.tgz$" or file:match "%.tar$" then
      return ask("untar", { file = fs.absolute_name(file), folder = fs.current_dir() })
    end
    return unpack_archive(file)
  end

  function fs.get_md5(file)
    return ask("md5", { file = fs.absolute_name(file) })
  end

  function fs.set_permissions(file, mode)
    return ask("permit", { file = fs.absolute_name(file), isExecutable = mode == "exec" })
  end

  for name, mode in pairs { is_dir = "directory", is_file = "file" } do
    fs[name] = function(file)
      return lfs.attributes(dir.normalize(file), "mode") == mode
    end
  end

  -- The installer removes these with its scratch folder, however this process ends.
  local count = 0
  function fs.make_temp_dir()
    count = count + 1
    local folder = dir.path(job.scratch, tostring(count))
    local ok, problem = lfs.mkdir(folder)
    return ok and folder, problem
  end
  cfg.local_cache = fs.make_temp_dir()
end

-- Builds

local function holds_headers(folder)
  local file = io.open(folder .. "/lua.h")
  if not file then
    return false
  end
  local text = file:read "a" or ""
  file:close()
  local major, minor = job.version:match "(%d)%.(%d)"
  return text:match("LUA_VERSION_NUM%s+" .. major .. "0" .. minor) or text:match("LUA_VERSION_MINOR_N%s+" .. minor)
end

local function find_headers()
  local given = os.getenv "LUA_INCDIR" or cfg.variables.LUA_INCDIR
  if given then
    return holds_headers(given) and given or nil
  end
  local version = job.version
  local names = { "/lua" .. version, "/lua/" .. version, "/lua-" .. version, "/lua" .. version:gsub("%.", ""), "" }
  for _, prefix in ipairs { "/usr/local", "/usr", "/opt/homebrew", "/opt/local" } do
    for _, name in ipairs(names) do
      if holds_headers(prefix .. "/include" .. name) then
        return prefix .. "/include" .. name
      end
    end
  end
end

-- What this machine lacks to compile C, if anything.
local function missing_for_c(headers)
  local missing = {}
  if not fs.execute_quiet(cfg.variables.CC .. " --version") then
    missing[1] = ("a C compiler (%s does not run; CC names another)"):format(cfg.variables.CC)
  end
  if not headers then
    local advice = "the headers of Lua %s (on Debian, liblua%s-dev; LUA_INCDIR names their folder)"
    missing[#missing + 1] = advice:format(job.version, job.version)
  end
  return missing[1] and table.concat(missing, " and ")
end

local function lists_c_modules(rockspec)
  for _, source in pairs(rockspec.build.modules or {}) do
    if type(source) ~= "string" or not source:match "%.lua$" then
      return true
    end
  end
  return false
end

-- LuaRocks may ask for Lua's headers and library before any build. Here only a build that compiles C needs headers,
-- and none links to a library.
local function supervise_builds()
  local headers = find_headers()
  cfg.variables.LUA_INCDIR = headers or job.scratch
  cfg.variables.LUA_LIBDIR = cfg.variables.LUA_LIBDIR or job.scratch
  for _, name in ipairs { "check_lua_incdir", "check_lua_libdir" } do
    deps[name] = function()
      return true
    end
  end

  for _, kind in ipairs { "builtin", "make", "cmake", "command" } do
    local builder = require("luarocks.build." .. kind)
    local run = builder.run
    function builder.run(rockspec, ...)
      local is_c = kind == "builtin" and lists_c_modules(rockspec)
      local missing = is_c and missing_for_c(headers)
      if missing then
        return nil, ("%s is written in C, and needs %s"):format(rockspec.name, missing)
      end
      if is_c or kind ~= "builtin" then
        say("Building %s %s", rockspec.name, rockspec.version)
      end
      ask "building"
      local ok, problem = run(rockspec, ...)
      if ok then
        return ask "built"
      end
      missing = not is_c and missing_for_c(headers)
      return nil, tostring(problem):gsub("%.$", "") .. (missing and ". Any C in it needs " .. missing or "")
    end
  end

  function util.announce_install(rockspec)
    say("Installed %s %s", rockspec.name, rockspec.version)
  end
end

-- Installing

-- The newest of the versions in the tree that fit a query.
local function installed_version(query)
  local newest
  for _, text in ipairs((manif.get_versions(query, "one"))) do
    local version = vers.parse_version(text)
    if vers.match_constraints(version, query.constraints) and not (newest and vers.parse_version(newest) > version) then
      newest = text
    end
  end
  return newest
end

local function install(arguments)
  return require("luarocks.cmd.install").command(arguments)
end

local function explain_search(query, problem)
  if problem:match "^No results" then
    return ("the rocks server has no %s for Lua %s"):format(tostring(query), job.version)
  end
  return problem
end

-- Gives the rock that the wish has led to, or nil and the problem.
local function grant_name(wish, wants_newest)
  local query, problem = queries.from_dep_string(wish.name .. " " .. (wish.constraint or ""))
  if not query then
    return nil, problem
  end
  local provided = util.get_rocks_provided()[query.name]
  if provided then
    if not vers.match_constraints(vers.parse_version(provided), query.constraints) then
      return nil, ("Perilune bundles %s %s, and that cannot be replaced"):format(query.name, provided)
    end
    say("Perilune bundles %s %s", query.name, provided)
    return { name = wish.name, version = provided, isBundled = true }
  end

  local version = installed_version(query)
  if wants_newest or not version then
    local url, reason = search.find_suitable_rock(query)
    if not url then
      return nil, explain_search(query, reason)
    end
    local found = select(2, path.parse_name(url))
    if found ~= version then
      local ok, failure = install { rock = url, namespace = query.namespace }
      if not ok then
        return nil, failure
      end
    end
    version = found
  end
  if installed_version(queries.new(query.name)) ~= version then
    local text = "`require` finds a later %s than %s, which another rock depends on"
    ask("warn", { text = text:format(query.name, version) })
  end
  return { name = wish.name, version = version }
end

local function grant_location(wish, wants_newest)
  local name, version = path.parse_name(wish.location)
  local is_installed = installed_version(queries.new(name, nil, version)) ~= nil
  if wants_newest or not is_installed then
    -- The file may have changed, and kept its version.
    local ok, problem = install { rock = wish.location, force = is_installed }
    if not ok then
      return nil, problem
    end
  end
  return { name = name, version = version }
end

local function grant(wish, wants_newest)
  local rock, problem = (wish.location and grant_location or grant_name)(wish, wants_newest)
  if not rock then
    problem = tostring(problem):gsub("is already provided by VM.*", "is bundled with Perilune, and cannot be replaced")
    ask("failed", { text = ("cannot install %s: %s"):format(wish.name or wish.location, problem) })
    os.exit(1)
  end
  return rock
end

local function is_lua(file)
  local script <close> = assert(io.open(file, "rb"))
  local first = script:read "l" or ""
  if first:match "^#!" then
    return first:match "lua" ~= nil
  end
  return file:match "%.lua$" ~= nil or loadfile(file, "t") ~= nil
end

local function report_commands()
  local manifest = manif.load_manifest(cfg.rocks_dir)
  for name, providers in util.sortedpairs(manifest and manifest.commands or {}) do
    local file = dir.path(path.bin_dir(providers[1]:match "(.*)/(.*)"), name)
    ask("command", { command = { name = name, file = file, isLua = is_lua(file) } })
  end
end

local command = {}

function command.add_to_parser(parser)
  parser:command "perilune"
end

function command.command()
  cfg.rocks_servers = job.server and { job.server } or cfg.rocks_servers
  cfg.rocks_provided = job.provided
  cfg.cache = { luajit_version_checked = true }
  cfg.deps_mode = "one"
  -- Wrappers would hold full paths. The installer writes launchers instead.
  cfg.wrap_bin_scripts = false
  replace_tools()
  supervise_builds()

  local granted = {}
  for _, wish in ipairs(job.named) do
    granted[wish.location and path.parse_name(wish.location) or wish.name] = true
  end
  for _, wish in ipairs(job.recorded) do
    if not granted[wish.name] then
      grant(wish, false)
    end
  end
  for _, wish in ipairs(job.named) do
    ask("rock", { rock = grant(wish, true) })
  end
  report_commands()
  return ask "finished"
end

package.loaded["perilune.command"] = command
local options = { "--lua-version=" .. job.version, "--tree=" .. job.tree }
cmd.run_command("", { perilune = "perilune.command" }, "perilune.none", options[1], options[2], "perilune")
