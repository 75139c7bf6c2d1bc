# Without refinement both elements have the type of `start`, which only `walk` can close.
#: warning redundant-branch
walk = |start|
    step = |pair|
        when pair is
            (Jump(_) as jump, _) -> jump
            (Back, _) -> start
            (Stay, next) -> next
            (_, Jump(n)) -> Jump(n)
    step((start, Stay))

expect walk(Jump(1)) == Jump(1)
