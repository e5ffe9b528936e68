-- Allocation: throwaway binary trees beside a persistent search tree.
local function build(depth)
  if depth == 0 then return {} end
  return { build(depth - 1), build(depth - 1) }
end

local function count(tree)
  if not tree[1] then return 1 end
  return 1 + count(tree[1]) + count(tree[2])
end

local function insert(node, key)
  if not node then return { key = key } end
  if key < node.key then return { key = node.key, left = insert(node.left, key), right = node.right } end
  return { key = node.key, left = node.left, right = insert(node.right, key) }
end

local function height(node)
  return node and 1 + math.max(height(node.left), height(node.right)) or 0
end

local root, seed = nil, 7
for _ = 1, 40000 do
  seed = (seed * 1021 + 12345) % 2097143
  root = insert(root, seed)
end

local nodes = 0
for depth = 6, 14, 4 do
  for _ = 1, 2 ^ (18 - depth) do nodes = nodes + count(build(depth)) end
end
print(nodes, height(root))
