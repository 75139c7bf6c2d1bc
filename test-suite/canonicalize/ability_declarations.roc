#: errors 8
#: error ability cannot have parameters
#: error ability none of its variables
#: error ability 2 of its variables
#: error ability in a block
#: error ability not a type
#: error ability not an ability
#: error unknown-name Did you mean `Sized`?
#: error duplicate-name built-in ability
#@ snapshot diagnostics
module [Sized, Plain, in_a_block, as_a_type, of_a_type, misspelt]

Sized item implements
    size : a -> U64 where a implements Sized
    fixed : U64 where a implements Sized
    larger : a, b -> Bool where a implements Sized, b implements Sized

Hash implements
    digest : a -> U64 where a implements Hash

Plain : U8

in_a_block = |n|
    Local implements
        local : a -> U8 where a implements Local
    local(n)

as_a_type : Sized -> U64
as_a_type = |_| fixed

of_a_type : a -> a where a implements Plain
of_a_type = |x| x

misspelt : a -> a where a implements Size
misspelt = |x| x
