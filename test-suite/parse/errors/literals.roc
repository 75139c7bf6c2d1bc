#: error syntax not an escape
#: error syntax never closed
#: error syntax unknown suffix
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
