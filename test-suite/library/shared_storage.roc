module []

# `Set.to_list` shares the set's storage, and `map_with_index` may work in place.

Tree := [Node Str (Set Tree)] implements [Eq, Hash]

Chain : [End, Link Str Chain]

word : U64 -> Str
word = |n| "string ${Num.to_str(n)}, on the heap"

words : U64 -> List Str
words = |count| List.map(List.range({ start: At(0), end: Length(count) }), word)

size : Tree -> U64
size = |@Tree(Node(_, children))| 1 + List.sum(List.map(Set.to_list(children), size))

# A change to the set leaves its list alone, and the other way round.
expect
    set = Set.from_list(words(3))
    list = Set.to_list(set)
    changed = set |> Set.remove(word(0)) |> Set.insert(word(7))
    list == words(3) and Set.to_list(changed) == [word(2), word(1), word(7)]
expect
    set = Set.from_list(words(3))
    list = Set.to_list(set) |> List.set(0, "x") |> List.append("y")
    list == ["x", word(1), word(2), "y"] and Set.to_list(set) == words(3)
expect List.prepend(Set.to_list(Set.from_list(words(2))), "x") == ["x", word(0), word(1)]

# Elements of each kind of layout
expect Set.to_list(Set.from_list([{}, {}])) == [{}]
expect Set.to_list(Set.from_list([B(Bool.true), A, B(Bool.false), A])) == [B(Bool.true), A, B(Bool.false)]
expect Set.to_list(Set.from_list([(1u128, 2u8), (3, 4)])) == [(1, 2), (3, 4)]
expect Set.to_list(Set.from_list([Ok(1u16), Err(2u8)])) == [Ok(1), Err(2)]
expect List.is_empty(Set.to_list(Set.empty({})))
expect
    chains : List Chain
    chains = [End, Link(word(1), End)]
    Set.to_list(Set.from_list(chains)) == chains
expect
    leaf = |n| @Tree(Node(word(n), Set.empty({})))
    size(@Tree(Node(word(0), Set.from_list([leaf(1), leaf(2), leaf(1)])))) == 3

# A transformation that reads the list sees it as it was.
expect
    list = words(3)
    rotated = List.map_with_index(list, |_, index| List.get(list, (index + 1) % 3) ?? "")
    rotated == [word(1), word(2), word(0)]
expect
    rows = List.repeat(words(1), 2)
    List.map_with_index(rows, |row, index| List.append(row, word(index))) == [[word(0), word(0)], words(2)]
