-- Float matrices: a product, then Gaussian elimination with pivoting.
local function matrix(n, entry)
  local rows = {}
  for i = 1, n do
    rows[i] = {}
    for j = 1, n do rows[i][j] = entry(i, j) end
  end
  return rows
end

local function multiply(a, b)
  return matrix(#a, function(i, j)
    local sum, row = 0, a[i]
    for k = 1, #row do sum = sum + row[k] * b[k][j] end
    return sum
  end)
end

local function logDeterminant(m)
  local n, result = #m, 0
  for column = 1, n do
    local pivot = column
    for row = column + 1, n do
      if math.abs(m[row][column]) > math.abs(m[pivot][column]) then pivot = row end
    end
    m[column], m[pivot] = m[pivot], m[column]
    for row = column + 1, n do
      local factor = m[row][column] / m[column][column]
      for k = column, n do m[row][k] = m[row][k] - factor * m[column][k] end
    end
    result = result + math.log(math.abs(m[column][column]))
  end
  return result
end

local n = 300
local a = matrix(n, function(i, j) return i == j and 2.5 or 1 / (i + j) end)
local b = matrix(n, function(i, j) return i == j and 3.5 or (i - j) / (n * n) end)
print(string.format("%.6f", logDeterminant(multiply(a, b))))
