-- LDoc writes the HTML manual of Penlight into the current folder.
-- needs: 5.3, lfs, ldoc, pl
local libraries = ...
local dir, utils = require "pl.dir", require "pl.utils"

arg = { [0] = "/usr/bin/ldoc", "--quiet", "--ignore", "--all", "--testing", "--dir", "manual", libraries .. "/pl" }
dofile(arg[0])

local pages = dir.getallfiles("manual", "*.html")
table.sort(pages)
for _, page in ipairs(pages) do print(page, #utils.readfile(page)) end
