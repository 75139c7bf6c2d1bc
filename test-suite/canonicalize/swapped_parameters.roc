#: error cyclic-definition `Over` recurs with different arguments

# Going round once swaps the two parameters, so the type never comes back to itself.
Over a b : [Over a (Under a b), End]
Under a b : [Under b (Over b a)]
