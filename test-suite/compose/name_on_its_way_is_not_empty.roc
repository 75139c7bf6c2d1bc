# The tags of `rest` have not arrived in the tuple when it is matched, and none get to `never`.
#: warning redundant-branch
#: warning unmatchable-branch
keep : [Old U64]r -> [New]r
keep = |value|
    when value is
        Old(_) -> New
        rest ->
            when (1u8, rest) is
                pair -> pair.1
                (_, never) ->
                    when never is
                        Boxed(inside) -> inside

expect keep(Other) == Other
