# A tag that the outer function adds afterwards comes out of the local one, as without refinement.
late = |coin|
    when coin is
        Heads if Bool.false -> crash "never"
        same ->
            get : {} -> [Heads]
            get = |{}| same
            again = |{}| get({})
            flipped = if coin == Tails then Edge else again({})
            (get({}), flipped)

expect late(Tails) == (Tails, Edge)
expect late(Heads) == (Heads, Heads)

# Each use of the local function still has a type of its own.
apart = |coin|
    when coin is
        Heads if Bool.false -> crash "never"
        same ->
            get : {} -> [Heads]
            get = |{}| same
            ([get({}), Other(1)], [get({}), Other("x")])

expect apart(Heads) == ([Heads, Other(1)], [Heads, Other("x")])

# The same holds inside a payload that the name does not have yet.
nested = |coin|
    when coin is
        Tails -> Lost
        same ->
            get : {} -> [Tails, Edge [], Lost]
            get = |{}| same
            get({})

expect nested(Edge(Thin)) == Edge(Thin)
