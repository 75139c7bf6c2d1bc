# `[B]` gets to the payload of the result two steps after `[A]` does, and is joined with it all the same.
f : [W [A]], [V [W [B]]], Bool -> _
f = |x, y, flag|
    when (x, y) is
        (near, far) ->
            copy = far
            when copy is
                V(inner) -> if flag then near else inner

expect f(W(A), V(W(B)), Bool.false) == W(B)
expect f(W(A), V(W(B)), Bool.true) == W(A)
