-- The least that a program can do.
print(1)
