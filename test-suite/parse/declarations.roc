#@ snapshot parse
module [
    Shape, # Comments may stand anywhere.
    Id,
    Tree,
    Fold,
    count,
    label,
]

Shape more : [Circle F64, Box { wide : F64, high : F64 }]more
Id := U64 implements [Eq, Hash]
Tree a : [Leaf, Node (Tree a) a (Tree a)]
Fold a : { start : a, step : a, U8 -> a }

count :
    List a,
    a
    -> U64
    where a implements Eq
count = |items, wanted| List.count_if(items, |item| item == wanted)

label : { name : Str, mark ?? Str } -> Str
label = |{ name, mark ?? "!" }| "${name}$(mark)\u(2e)"

expect count([@Id(1), @Id(0x1)], @Id(1)) == 2
expect label({ name: "a" }) == "a!."
