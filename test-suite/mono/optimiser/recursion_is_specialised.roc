# `total` cannot be inlined, so it is copied for the lambda, whose capture becomes an argument.
#@ snapshot mono
module [scaled]

Tree : [Leaf U64, Fork Tree Tree]

total : Tree, (U64 -> U64) -> U64
total = |tree, weigh|
    when tree is
        Leaf(n) -> weigh(n)
        Fork(left, right) -> total(left, weigh) + total(right, weigh)

scaled : Tree, U64 -> U64
scaled = |tree, factor| total(tree, |n| n * factor)
