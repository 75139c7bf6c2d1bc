module []

import Tape exposing [calls_for]
import Tick exposing [write, read]

Tree a := [Leaf, Node (Tree a) a (Tree a)] implements [Eq, Hash, Inspect, Encoding]

Shown a := a implements [Inspect { to_inspector: as_inner }]

as_inner = |@Shown(inner)| Inspect.to_inspector(inner)

tree = @Tree(Node(@Tree(Leaf), 5u8, @Tree(Leaf)))

expect calls_for(tree) == "u8:1 u8:0 u8:5 u8:0"
expect write(tree) == "<'4:Node<'4:Leaf>5u8;<'4:Leaf>>"

# The library's formatter and the compiler's own code agree.
expect
    value = (tree, Dict.single("k", Set.single(0.5)), Box.box(1), {}, [Ok("\u(200b)")])
    Inspect.to_str(@Shown(value)) == Inspect.to_str(value)

# A custom decoder may lead back to itself through derived ones.
Folder := [Folder { size : U8, inside : List Folder }] implements [Eq, Decoding { decoder: get_folder }]

get_folder = Decode.custom(|bytes, fmt| Decode.from_bytes_partial(bytes, fmt) |> Decode.map_result(|it| @Folder(Folder(it))))

expect
    folder = |size, inside| @Folder(Folder({ size, inside }))
    read("{size=1u8;inside=[{inside=[]size=2u8;}]}") == Ok(folder(1, [folder(2, [])]))
