## Everything that the library does not write in Roc. Only library modules can name these.
##
## An intrinsic is an operation of the IR. A runtime function is a row of the table in
## `crates/runtime/src/functions.rs`, under the same name and with the same signature.
##
## Nothing here checks the conditions that its comment sets. The library meets them, and the
## evaluator traps when it does not.
module []

# Intrinsics: any type

## The `Bool` that holds.
true : Bool

## The `Bool` that does not hold.
false : Bool

## Moves a value to the heap.
box : a -> Box a

## The value in a box.
unbox : Box a -> a

## Mixes a value into the state of the hasher of `Dict` and `Set`.
hash : U64, a -> U64 where a implements Hash

## The text that `Inspect.to_str` gives.
inspect : a -> Str where a implements Inspect

## Whether a function's argument and result have one layout. It is known at compile time.
same_layout : (a -> b) -> Bool

## Whether a value's type can refer to the heap. It is known at compile time.
is_counted : * -> Bool

## The same bytes at another type, which must store its values in the same way.
reinterpret : a -> b

# Intrinsics: the structure of a type
#
# The parts of a value are its fields sorted by name, its elements, the payloads of its tag, or
# what its box or opaque type holds. A function for them must be a top-level name, and is
# specialised at the type of each part in turn.

## Folds the parts of a value into a state. Those of a record come with their names.
walk_parts : whole, state, (state, Str, part -> state) -> state

## The same for the type of a list's elements, which is no union. Each part is an empty list.
walk_types : List whole, state, (state, Str, List part -> state) -> state

## A record, tuple or opaque value, given the part at each index.
assemble : source, (source, U64 -> part) -> whole

## The tag of a union, or `@` and the name of an opaque type.
tag_name : * -> Str

## The place of a union's tag among the sorted tags of its type.
tag_index : * -> U64

## The number of tags that a union's type has.
tag_count : * -> U64

# Intrinsics: lists
#
# An operation that gives a changed list works in place if nothing else refers to the storage.

## The number of elements.
list_len : List * -> U64

## The element at an index, which must be in bounds.
list_get : List a, U64 -> a

## The part with a start and a length, which must be in bounds. It copies nothing.
list_slice : List a, U64, U64 -> List a

## An empty list with storage of its own for some elements.
list_with_capacity : U64 -> List *

## The same elements in storage of their own.
list_unique : List a -> List a

## The same elements in storage of their own, with room for some more.
list_reserve : List a, U64 -> List a

## Adds an element at the end.
list_append : List a, a -> List a

## Adds an element at the start.
list_prepend : List a, a -> List a

## Adds an element to a list whose room was reserved, and which is not used again.
list_push : List a, a -> List a

## The elements of both lists.
list_concat : List a, List a -> List a

## Replaces the element at an index, which must be in bounds.
list_set : List a, U64, a -> List a

## Exchanges the elements at two indices, which must be in bounds.
list_swap : List a, U64, U64 -> List a

## Moves an element out of a list that came from `list_unique`, so that it can change in place.
## The next use of the list must be a `list_put` at that index.
list_take : List a, U64 -> a

## Fills the gap that `list_take` left.
list_put : List a, U64, a -> List a

## The bytes of a string. It copies nothing.
str_to_bytes : Str -> List U8

## The string that some bytes spell, which must be UTF-8. It copies nothing.
str_from_bytes : List U8 -> Str

# Intrinsics: numbers
#
# The first four look at the type alone, and are known at compile time.

## Whether the type is `F32` or `F64`.
is_float : Num * -> Bool

## Whether the type is `Dec`.
is_dec : Num * -> Bool

## Whether the type holds negative numbers.
is_signed : Num * -> Bool

## The size of the type in bits.
bit_width : Num * -> U8

## Compares two numbers, floats too.
num_equal : Num a, Num a -> Bool

## Converts a number. Between integers it keeps the low bits, to a float it takes the nearest, and
## from a fraction to an integer it cuts towards zero and saturates. To a `Dec` it may overflow.
cast : Num a -> Num b

## The number of another type, of the same size, that has the same bits.
bit_cast : Num a -> Num b

## The low bits of a sum.
add_wrap : Int a, Int a -> Int a

## The low bits of a difference.
sub_wrap : Int a, Int a -> Int a

## The low bits of a product.
mul_wrap : Int a, Int a -> Int a

## The high bits of a product.
multiply_high : U64, U64 -> U64

## Whether a sum is out of range, or for floats not finite.
add_overflows : Num a, Num a -> Bool

## Whether a difference is out of range, or for floats not finite.
sub_overflows : Num a, Num a -> Bool

## Whether a product is out of range, or for floats not finite.
mul_overflows : Num a, Num a -> Bool

## The bits that are set in both.
bit_and : Int a, Int a -> Int a

## The bits that are set in either.
bit_or : Int a, Int a -> Int a

## The bits that are set in just one.
bit_xor : Int a, Int a -> Int a

## Shifts left by less than the width.
shift_left : Int a, U8 -> Int a

## Shifts right by less than the width, and copies the top bit in.
shift_right_arithmetic : Int a, U8 -> Int a

## Shifts right by less than the width, and brings zeros in.
shift_right_logical : Int a, U8 -> Int a

## The number of zeros above the highest set bit.
leading_zeros : Int a -> U8

## The number of zeros below the lowest set bit.
trailing_zeros : Int a -> U8

## The number of set bits.
count_ones : Int a -> U8

## A float without its sign.
float_abs : Num a -> Num a

## The square root.
f64_sqrt : F64 -> F64

## The nearest whole number that is not above.
f64_floor : F64 -> F64

## The nearest whole number that is not below.
f64_ceiling : F64 -> F64

# Runtime functions: floats

## The nearest whole number, with halves going away from zero.
f64_round : F64 -> F64

## A base to a power.
f64_pow : F64, F64 -> F64

## The natural logarithm.
f64_log : F64 -> F64

## The sine.
f64_sin : F64 -> F64

## The cosine.
f64_cos : F64 -> F64

## The tangent.
f64_tan : F64 -> F64

## The inverse sine.
f64_asin : F64 -> F64

## The inverse cosine.
f64_acos : F64 -> F64

## The inverse tangent.
f64_atan : F64 -> F64

# Runtime functions: Dec. These crash on overflow, and on an argument outside their domain.

## The square root.
dec_sqrt : Dec -> Dec

## A base to a power.
dec_pow : Dec, Dec -> Dec

## The natural logarithm.
dec_log : Dec -> Dec

## The sine.
dec_sin : Dec -> Dec

## The cosine.
dec_cos : Dec -> Dec

## The tangent.
dec_tan : Dec -> Dec

## The inverse sine.
dec_asin : Dec -> Dec

## The inverse cosine.
dec_acos : Dec -> Dec

## The inverse tangent.
dec_atan : Dec -> Dec

# Runtime functions: numbers as text. A parser's `Bool` says whether the text was a number.

## Writes an unsigned integer.
u128_to_str : U128 -> Str

## Writes a signed integer.
i128_to_str : I128 -> Str

## Writes an `F32`.
f32_to_str : F32 -> Str

## Writes an `F64`.
f64_to_str : F64 -> Str

## Writes a `Dec`.
dec_to_str : Dec -> Str

## Reads an integer that fits a width in bits, signed or not, and gives its low 128 bits.
parse_integer : Str, U8, Bool -> (U128, Bool)

## Reads an `F32`.
parse_f32 : Str -> (F32, Bool)

## Reads an `F64`.
parse_f64 : Str -> (F64, Bool)

## Reads a `Dec`.
parse_dec : Str -> (Dec, Bool)

# Runtime functions: text. A search gives `Num.max_u64` if there is no match.

## Where the second string first occurs in the first, at or after a byte index.
str_find : Str, Str, U64 -> U64

## Where the second string last occurs in the first.
str_find_last : Str, Str -> U64

## The number of bytes of white space at the start.
str_leading_space : Str -> U64

## The number of bytes of white space at the end.
str_trailing_space : Str -> U64

## The index of the first sequence that is not UTF-8, and the position of its problem in
## `Utf8Problem` as written, counted from 1. The position is 0 if all is well.
utf8_check : List U8 -> (U64, U8)

## Decodes UTF-8, with U+FFFD for each bad sequence.
utf8_repair : List U8 -> Str

# Runtime functions: effects
#
# A status is 0 for success, or else the position of the error in `IOErr` as written, counted
# from 1. What comes with a failure is its description.

## Writes to standard output, and ends the line if asked to.
stdout_write! : List U8, Bool => (U8, List U8)

## Writes to standard error, and ends the line if asked to.
stderr_write! : List U8, Bool => (U8, List U8)

## Reads a line with its ending, which leaves it empty only at the end of the input.
stdin_line! : {} => (U8, List U8)

## Reads all that is left of standard input.
stdin_read_to_end! : {} => (U8, List U8)

## Reads the file at a path.
file_read! : Str => (U8, List U8)

## Writes the file at a path.
file_write! : Str, List U8 => (U8, List U8)

## The number of arguments, with the program's name.
argument_count! : {} => U64

## The argument at an index.
argument! : U64 => List U8

## A list for a host to tie something to. Nothing may read it, change it or take a part of it.
new_handle! : {} => List U8

## Asks the host for an effect by name, with a message of arguments and a handle or `[]`. It gives a
## message, in which a failure has its description and the name of its kind.
perform! : Str, List U8, List U8 => (U8, List U8)
