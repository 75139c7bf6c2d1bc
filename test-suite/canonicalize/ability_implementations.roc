#: errors 10
#: error ability cannot be derived
#: error ability lacks `is_eq`
#: error ability no member called `sise`
#: error ability cannot implement `size`
#: error ability twice
#: error unknown-name no implementation called `size`
#: error unknown-name `nowhere`
#: error duplicate-name `label`
#@ snapshot diagnostics

Sized implements size : a -> U64 where a implements Sized
Labelled implements label : a -> Str where a implements Labelled

Derived := U8 implements [Sized]
Empty := U8 implements [Eq {}]
Misspelt := U8 implements [Sized { sise: one }]
Inline := U8 implements [Sized { size: |_| 1 }]
Qualified := U8 implements [Sized { size: List.len }]
Twice := U8 implements [Sized { size: two }, Sized { size: two }]
Punned := U8 implements [Sized { size }]
Missing := U8 implements [Sized { size: nowhere }]

one = |_| 1
two = |_| 2

# No type lists `{ label }`, so this is just a second `label`.
label = |_| 3

local = |n|
    Inner := U8 implements [Sized { size: inner }]
    inner = |_| n
    @Inner(label(n))
