#: prints { boxed: Box.box(-1), dict: Dict.from_list([("a", [1.5])]), empty: {}, function: <function>, opaque: @Age(3), set: Set.from_list([A, B("$")]), text: "a\"b\n", tuple: (Bool.true, [], Pair(1, Only)) }
Age := U8

main = {
    tuple: (Bool.true, [], Pair(1, Only)),
    text: "a\"b\n",
    set: Set.from_list([A, B("$")]),
    opaque: @Age(3),
    function: |x| x,
    empty: {},
    dict: Dict.single("a", [1.5]),
    boxed: Box.box(-1i8),
}
