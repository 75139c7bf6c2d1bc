#: prints "14"
render : List U8, { indent ? U8 } -> Str
render = |items, { indent ? 0 }|
    when items is
        [] -> ""
        [first, .. as rest] -> child(first + indent, rest)

child : U8, List U8 -> Str
child = |item, rest| Str.concat(Num.to_str(item), render(rest, { indent: 2 }))

main = render([1, 2], {})
