-- A tree-walking evaluator: dispatch on string tags, nodes of many shapes, chained scopes.
local evaluate
local operators = {
  ["+"] = function(a, b) return a + b end,
  ["-"] = function(a, b) return a - b end,
  ["<"] = function(a, b) return a < b end,
}

local handlers = {}
function handlers.number(node) return node.value end
function handlers.name(node, scope)
  while scope.variables[node.name] == nil do scope = scope.parent end
  return scope.variables[node.name]
end
function handlers.binary(node, scope)
  return operators[node.operator](evaluate(node.left, scope), evaluate(node.right, scope))
end
function handlers.choice(node, scope)
  return evaluate(evaluate(node.test, scope) and node.yes or node.no, scope)
end
function handlers.lambda(node, scope) return { code = node, scope = scope } end
function handlers.call(node, scope)
  local callee, variables = evaluate(node.callee, scope), {}
  for i, name in ipairs(callee.code.parameters) do variables[name] = evaluate(node.arguments[i], scope) end
  return evaluate(callee.code.body, { variables = variables, parent = callee.scope })
end

function evaluate(node, scope) return handlers[node.tag](node, scope) end

local function parse(form)
  if type(form) == "number" then return { tag = "number", value = form } end
  if type(form) == "string" then return { tag = "name", name = form } end
  local head = form[1]
  if operators[head] then
    return { tag = "binary", operator = head, left = parse(form[2]), right = parse(form[3]) }
  elseif head == "if" then
    return { tag = "choice", test = parse(form[2]), yes = parse(form[3]), no = parse(form[4]) }
  elseif head == "fn" then
    return { tag = "lambda", parameters = form[2], body = parse(form[3]) }
  end
  local arguments = {}
  for i = 2, #form do arguments[i - 1] = parse(form[i]) end
  return { tag = "call", callee = parse(head), arguments = arguments }
end

local globals = { variables = {} }
globals.variables.choose = evaluate(parse { "fn", { "n", "k" },
  { "if", { "<", "k", 1 }, 1,
    { "if", { "<", "k", "n" },
      { "+", { "choose", { "-", "n", 1 }, { "-", "k", 1 } }, { "choose", { "-", "n", 1 }, "k" } },
      1 } } }, globals)
print(evaluate(parse { "choose", 20, 10 }, globals))
