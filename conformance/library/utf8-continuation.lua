-- utf8.codes refuses stray continuation bytes.
-- only: 5.4+
-- since: 5.4.8
for _, text in ipairs { "\128", "a\128", "\u{e9}\128b", "ab" } do
  print((pcall(function() for _ in utf8.codes(text) do end end)))
end
