#: error syntax not an escape
#: error syntax never closed
#: error syntax unknown suffix
#: error syntax not indented enough
#@ snapshot diagnostics

path = "C:\Users"
greeting = |name| Str.concat("Hello, name)
size = 12px
poem =
    """
    Roses
  are red
    """

main = (path, greeting(poem), size)
