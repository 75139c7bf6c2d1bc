#: error syntax
pass_on : [Amber, Green, Red] -> _
pass_on = |light|
    when light is
        Red(+ -> Green
        other -> other
#       ^^^^^ other : [Amber, Green, Red]
