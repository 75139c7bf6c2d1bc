rank : [B Str, C] -> Str
rank = |value|
    when value is
        B(text) -> text
        C -> "c"

pairs : [A U128, B Str, C] -> ((Str, U8), (Str, Str))
pairs = |value|
    when value is
        A(_) -> (("", 0), ("", ""))
        rest ->
            with = |other| (rank(rest), other)
            later = |{ label ?? rank(rest) }| with(label)
            (with(1), later({}))

expect pairs(B(Str.repeat("b", 2))) == (("bb", 1), ("bb", "bb"))
expect pairs(C) == (("c", 1), ("c", "c"))

# The outer row reaches the result only through a local function that has rows of its own.
outer = |value|
    when value is
        A -> (Done, Done)
        rest ->
            either = |use_own, own|
                when own is
                    Z -> Done
                    kept -> if use_own then kept else rest
            (either(Bool.false, Z), either(Bool.false, Y))

expect outer(Late("x")) == (Done, Late("x"))
