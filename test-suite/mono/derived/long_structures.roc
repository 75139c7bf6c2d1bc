# The link comes first in one type and inside a record in the other. Neither takes any stack.
Snoc : [Empty, Snoc Snoc U32]
Linked : [End, Link { a_next : Linked, item : Str }]

snoc : Snoc, U32 -> Snoc
snoc = |list, n| if n == 0 then list else snoc(Snoc(list, n), n - 1)

linked : Linked, U32 -> Linked
linked = |list, n| if n == 0 then list else linked(Link({ a_next: list, item: "x" }), n - 1)

expect snoc(Empty, 200_000) == snoc(Empty, 200_000)
expect snoc(Snoc(Empty, 0), 200_000) != snoc(Empty, 200_000)
expect linked(End, 200_000) == linked(End, 200_000)
expect Set.len(Set.from_list([snoc(Empty, 100_000), snoc(Empty, 100_000)])) == 1
