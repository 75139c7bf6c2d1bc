#: error encoding 0xE9
#@ snapshot diagnostics
drink = "café"
