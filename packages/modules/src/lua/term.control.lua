-- Makes a function that writes a control sequence to a file or, if it is given none, to standard output.
return function(form)
  return function(first, ...)
    if io.type(first) == 'file' then return first:write('\27[', form:format(...)) end
    return io.stdout:write('\27[', form:format(first, ...))
  end
end
