## Truth values. `Bool.true` and `Bool.false` are values, not tags, so `if` tests them.
module [true, false, not, Eq, is_eq, is_not_eq]

## The value that holds.
true : Bool
true = Primitive.true

## The value that does not hold.
false : Bool
false = Primitive.false

## The opposite value, as `!` gives it.
not : Bool -> Bool
not = |truth| !truth

## Values that can be compared.
Eq implements

    ## Whether two values are equal, as `==` says.
    is_eq : a, a -> Bool where a implements Eq

## Whether two values differ, as `!=` says.
is_not_eq : a, a -> Bool where a implements Eq
is_not_eq = |left, right| left != right
