# Refined, `either` returns an open union, which the match below does not cover. The program is
# well typed without refinement, so it must be accepted.
import Either

rank = |left, right, flag|
    when (Either.either(left, right), flag) is
        (A, On) | (B, On) -> 1
        (_, Off) -> 2

expect rank(A, B, Off) == 2
expect rank(B, A, On) == 1
