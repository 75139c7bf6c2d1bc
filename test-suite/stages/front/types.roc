#@ snapshot parse canonicalize
Pair a : (a, a)

Name := Str implements [Eq]

Tree : [Leaf, Node Tree Tree]

rows : { id : U8, note ?? Str }r, [A, B U8]t -> { id : U8, note ?? Str }r
rows = |record, _| record

unnamed : List *, _ -> Pair U8
unnamed = |_, n| (n, n)

inline : [End, Link Chain] as Chain -> U8
inline = |_| 0

same : a, a -> Bool where a implements Eq
same = |left, right| left == right

effectful! : ({} => U8) => U8
effectful! = |action!| action!({})

expect @Name("a") == @Name("a")
