## Hash tables of distinct values, which remember the order of insertion.
##
## Inserting an element again keeps its place, and removing one moves the last into the gap. `==`
## ignores order. A set that nothing else refers to changes in place.
module [
    Set,
    empty,
    with_capacity,
    single,
    from_list,
    len,
    is_empty,
    capacity,
    reserve,
    release_excess_capacity,
    contains,
    insert,
    remove,
    to_list,
    walk,
    walk_until,
    map,
    join_map,
    keep_if,
    drop_if,
    union,
    intersection,
    difference,
]

## A set with elements of type `k`.
Set k := Dict k {} where k implements Hash & Eq
    implements [Eq, Hash, Inspect { to_inspector: inspect_elements }]

# Making and measuring

## A set with no elements.
empty : {} -> Set *
empty = |{}| @Set(Dict.empty({}))

## An empty set with room for some elements.
with_capacity : U64 -> Set *
with_capacity = |count| @Set(Dict.with_capacity(count))

## A set of one element.
single : k -> Set k where k implements Hash & Eq
single = |element| insert(empty({}), element)

## The distinct elements of a list.
from_list : List k -> Set k where k implements Hash & Eq
from_list = |list| List.walk(list, empty({}), insert)

## The number of elements.
len : Set * -> U64
len = |@Set(dict)| Dict.len(dict)

## Whether there are no elements.
is_empty : Set * -> Bool
is_empty = |@Set(dict)| Dict.is_empty(dict)

## The number of elements that fit before the table grows.
capacity : Set * -> U64
capacity = |@Set(dict)| Dict.capacity(dict)

## The same elements, with room for some more.
reserve : Set k, U64 -> Set k
reserve = |@Set(dict), count| @Set(Dict.reserve(dict, count))

## The same elements, with little spare room.
release_excess_capacity : Set k -> Set k
release_excess_capacity = |@Set(dict)| @Set(Dict.release_excess_capacity(dict))

# One element

## Whether a value is an element.
contains : Set k, k -> Bool where k implements Hash & Eq
contains = |@Set(dict), element| Dict.contains(dict, element)

## Adds an element.
insert : Set k, k -> Set k where k implements Hash & Eq
insert = |@Set(dict), element| @Set(Dict.insert(dict, element, {}))

## Removes an element, if it is there.
remove : Set k, k -> Set k where k implements Hash & Eq
remove = |@Set(dict), element| @Set(Dict.remove(dict, element))

# Every element

## The elements, in order. It copies nothing.
to_list : Set k -> List k
to_list = |@Set(dict)|
    # A `{}` takes no room, so an entry has the bytes of its element.
    Primitive.reinterpret(Dict.to_list(dict))

## Folds the elements into a state, in order.
walk : Set k, state, (state, k -> state) -> state
walk = |set, start, step| List.walk(to_list(set), start, step)

## Walks until a step gives `Break`.
walk_until : Set k, state, (state, k -> [Continue state, Break state]) -> state
walk_until = |set, start, step| List.walk_until(to_list(set), start, step)

## Transforms each element. Results that are equal become one.
map : Set a, (a -> b) -> Set b where b implements Hash & Eq
map = |set, transform| walk(set, empty({}), |out, element| insert(out, transform(element)))

## Transforms each element into a set, and combines those with `union`.
join_map : Set a, (a -> Set b) -> Set b where b implements Hash & Eq
join_map = |set, transform| walk(set, empty({}), |out, element| union(out, transform(element)))

## Removes the elements that fail a test, from the front.
keep_if : Set k, (k -> Bool) -> Set k where k implements Hash & Eq
keep_if = |@Set(dict), passes| @Set(Dict.keep_if(dict, |(element, _)| passes(element)))

## Removes the elements that pass a test, from the front.
drop_if : Set k, (k -> Bool) -> Set k where k implements Hash & Eq
drop_if = |@Set(dict), passes| @Set(Dict.keep_if(dict, |(element, _)| !passes(element)))

# Two sets

## The elements of either. The smaller is added to the larger, or on a tie the second to the first.
union : Set k, Set k -> Set k where k implements Hash & Eq
union = |@Set(left), @Set(right)| @Set(Dict.insert_all(left, right))

## The elements of both, in the order of the smaller, or on a tie of the first.
intersection : Set k, Set k -> Set k where k implements Hash & Eq
intersection = |@Set(left), @Set(right)| @Set(Dict.keep_shared(left, right))

## Removes the elements of the second set from the first, in the order of the second.
difference : Set k, Set k -> Set k where k implements Hash & Eq
difference = |@Set(left), @Set(right)| @Set(Dict.remove_all(left, right))

# Abilities

inspect_elements : Set k -> Inspector f where k implements Inspect, f implements InspectFormatter
inspect_elements = |set| Inspect.set(set, walk, Inspect.to_inspector)

set_view : Set k -> List k
set_view = |set| to_list(set)
