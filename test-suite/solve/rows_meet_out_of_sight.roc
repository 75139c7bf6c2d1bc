# Neither rest is in the result, yet they are compared, so they must fit in one union.
alike = |left, right|
    when (left, right) is
        (Blank, _) | (_, Blank) -> Bool.false
        (one, other) -> one == other

expect alike(Mark(1), Mark(1))
expect !alike(Mark(1), Note("a"))
expect !alike(Blank, Blank)
