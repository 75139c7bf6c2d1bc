## Sequences of values of one type, side by side in memory.
##
## A function that gives a changed list works in place when nothing else refers to the list. One
## that gives a part of a list copies nothing. Counts are clamped to the list, and an index past
## the end changes nothing.
module [
    len,
    is_empty,
    get,
    first,
    last,
    single,
    repeat,
    range,
    with_capacity,
    reserve,
    release_excess_capacity,
    append,
    append_if_ok,
    prepend,
    prepend_if_ok,
    concat,
    concat_utf8,
    join,
    intersperse,
    set,
    replace,
    update,
    swap,
    drop_at,
    reverse,
    walk,
    walk_from,
    walk_with_index,
    walk_backwards,
    walk_until,
    walk_from_until,
    walk_with_index_until,
    walk_backwards_until,
    walk_try,
    walk!,
    walk_try!,
    for_each!,
    for_each_try!,
    map_try!,
    keep_if_try!,
    map,
    map_with_index,
    map2,
    map3,
    map4,
    map_try,
    join_map,
    keep_if,
    drop_if,
    keep_oks,
    keep_errs,
    any,
    all,
    contains,
    count_if,
    find_first,
    find_last,
    find_first_index,
    find_last_index,
    starts_with,
    ends_with,
    sum,
    product,
    min,
    max,
    sort_with,
    sort_asc,
    sort_desc,
    take_first,
    take_last,
    drop_first,
    drop_last,
    sublist,
    split_at,
    split_first,
    split_last,
    split_on,
    split_on_list,
    chunks_of,
]

import Range

# The loops index without checks, and count with `add_wrap`: an index is below a length.

# Size and access

## The number of elements.
len : List * -> U64
len = |list| Primitive.list_len(list)

## Whether there are no elements.
is_empty : List * -> Bool
is_empty = |list| Primitive.list_len(list) == 0

## The element at an index, counted from 0.
get : List a, U64 -> Result a [OutOfBounds]
get = |list, index|
    if index < Primitive.list_len(list) then
        Ok(Primitive.list_get(list, index))
    else
        Err(OutOfBounds)

## The first element.
first : List a -> Result a [ListWasEmpty]
first = |list|
    when Primitive.list_len(list) is
        0 -> Err(ListWasEmpty)
        _ -> Ok(Primitive.list_get(list, 0))

## The last element.
last : List a -> Result a [ListWasEmpty]
last = |list|
    when Primitive.list_len(list) is
        0 -> Err(ListWasEmpty)
        count -> Ok(Primitive.list_get(list, Primitive.sub_wrap(count, 1)))

# Making lists

## A list of one element.
single : a -> List a
single = |element| [element]

## A list of one element, some number of times.
repeat : a, U64 -> List a
repeat = |element, count| repeat_into(Primitive.list_with_capacity(count), element, count)

repeat_into : List a, a, U64 -> List a
repeat_into = |out, element, count|
    if count == 0 then
        out
    else
        repeat_into(Primitive.list_push(out, element), element, Primitive.sub_wrap(count, 1))

## Numbers a step apart. With no step, or 0, they move by 1 towards the end, or upwards for a
## `Length`. `After(x)` starts one step from `x`. A range stops at the limit of its type, but a
## `Length` that cannot be filled is an overflow.
range :
    {
        start : [At (Num a), After (Num a)],
        end : [At (Num a), Before (Num a), Length U64],
        step ?? Num a,
    }
    -> List (Num a)
range = |{ start, end, step ?? 0 }|
    (origin, skipped) =
        when start is
            At(number) -> (number, 0)
            After(number) -> (number, 1)
    has_step = !Primitive.num_equal(step, 0)
    subtracts =
        when end is
            At(bound) | Before(bound) -> !has_step and bound < origin
            Length(_) -> Bool.false
    stride = { size: if has_step then step else 1, subtracts }
    count =
        when end is
            At(bound) -> Range.count_steps(origin, bound, stride, Bool.true)
            Before(bound) -> Range.count_steps(origin, bound, stride, Bool.false)
            Length(length) -> if length == 0 then 0 else length + skipped
    if count <= skipped then
        []
    else
        numbers = Range.numbers(origin, stride, count)
        Primitive.list_slice(numbers, skipped, Primitive.sub_wrap(count, skipped))

## An empty list with room for some elements.
with_capacity : U64 -> List *
with_capacity = |count| Primitive.list_with_capacity(count)

## The same elements, with room for some more.
reserve : List a, U64 -> List a
reserve = |list, count| Primitive.list_reserve(list, count)

## The same elements, in storage of just their size.
release_excess_capacity : List a -> List a
release_excess_capacity = |list|
    walk(list, Primitive.list_with_capacity(len(list)), |out, item| Primitive.list_push(out, item))

# Adding and changing

## Adds an element at the end.
append : List a, a -> List a
append = |list, element| Primitive.list_append(list, element)

## Adds the value of an `Ok` at the end.
append_if_ok : List a, Result a * -> List a
append_if_ok = |list, result|
    when result is
        Ok(element) -> Primitive.list_append(list, element)
        Err(_) -> list

## Adds an element at the start.
prepend : List a, a -> List a
prepend = |list, element| Primitive.list_prepend(list, element)

## Adds the value of an `Ok` at the start.
prepend_if_ok : List a, Result a * -> List a
prepend_if_ok = |list, result|
    when result is
        Ok(element) -> prepend(list, element)
        Err(_) -> list

## The elements of one list, then of another.
concat : List a, List a -> List a
concat = |left, right| Primitive.list_concat(left, right)

## Adds the bytes of a string at the end.
concat_utf8 : List U8, Str -> List U8
concat_utf8 = |bytes, text| Primitive.list_concat(bytes, Primitive.str_to_bytes(text))

## The elements of each list in turn.
join : List (List a) -> List a
join = |lists|
    total = walk(lists, 0, |count, list| count + Primitive.list_len(list))
    walk(lists, Primitive.list_with_capacity(total), concat)

## Puts a separator between each element and the next.
intersperse : List elem, elem -> List elem
intersperse = |list, separator|
    room = Primitive.list_with_capacity(2 * len(list))
    both = |out, element| Primitive.list_push(Primitive.list_push(out, element), separator)
    drop_last(walk(list, room, both), 1)

## Replaces the element at an index.
set : List a, U64, a -> List a
set = |list, index, element|
    if index < Primitive.list_len(list) then Primitive.list_set(list, index, element) else list

## Replaces the element at an index, and gives the old one. Past the end, it gives the new one back.
replace : List a, U64, a -> { list : List a, value : a }
replace = |list, index, element|
    if index < Primitive.list_len(list) then
        owned = Primitive.list_unique(list)
        value = Primitive.list_take(owned, index)
        { list: Primitive.list_put(owned, index, element), value }
    else
        { list, value: element }

## Transforms the element at an index. The element can change in place if the list can.
update : List a, U64, (a -> a) -> List a
update = |list, index, transform|
    if index < Primitive.list_len(list) then
        owned = Primitive.list_unique(list)
        element = transform(Primitive.list_take(owned, index))
        Primitive.list_put(owned, index, element)
    else
        list

## Exchanges the elements at two indices.
swap : List a, U64, U64 -> List a
swap = |list, one, other|
    count = Primitive.list_len(list)
    if one < count and other < count then Primitive.list_swap(list, one, other) else list

## Removes the element at an index.
drop_at : List elem, U64 -> List elem
drop_at = |list, index|
    if index >= len(list) then
        list
    else if index == 0 then
        drop_first(list, 1)
    else if index + 1 == len(list) then
        drop_last(list, 1)
    else if len(list) - index <= len(list) // 8 then
        drop_last(move_to_end(list, index), 1)
    else
        Primitive.list_concat(take_first(list, index), drop_first(list, index + 1))

# Near the end, moving the few later elements down in place beats copying the rest.
move_to_end : List a, U64 -> List a
move_to_end = |list, index|
    next = Primitive.add_wrap(index, 1)
    if next < len(list) then move_to_end(Primitive.list_swap(list, index, next), next) else list

## The elements from last to first.
reverse : List a -> List a
reverse = |list| reverse_between(list, 0, Primitive.list_len(list))

reverse_between : List a, U64, U64 -> List a
reverse_between = |list, start, end|
    next = Primitive.add_wrap(start, 1)
    if next < end then
        high = Primitive.sub_wrap(end, 1)
        reverse_between(Primitive.list_swap(list, start, high), next, high)
    else
        list

# Walking

## Folds the elements into a state, from first to last.
walk : List elem, state, (state, elem -> state) -> state
walk = |list, state, step| walk_from(list, 0, state, step)

## Walks from an index.
walk_from : List elem, U64, state, (state, elem -> state) -> state
walk_from = |list, index, state, step|
    if index < Primitive.list_len(list) then
        next = step(state, Primitive.list_get(list, index))
        walk_from(list, Primitive.add_wrap(index, 1), next, step)
    else
        state

## Walks with each element's index.
walk_with_index : List elem, state, (state, elem, U64 -> state) -> state
walk_with_index = |list, state, step| walk_with_index_from(list, 0, state, step)

walk_with_index_from : List elem, U64, state, (state, elem, U64 -> state) -> state
walk_with_index_from = |list, index, state, step|
    if index < Primitive.list_len(list) then
        next = step(state, Primitive.list_get(list, index), index)
        walk_with_index_from(list, Primitive.add_wrap(index, 1), next, step)
    else
        state

## Walks from last to first.
walk_backwards : List elem, state, (state, elem -> state) -> state
walk_backwards = |list, state, step| walk_back_from(list, Primitive.list_len(list), state, step)

walk_back_from : List elem, U64, state, (state, elem -> state) -> state
walk_back_from = |list, end, state, step|
    if end == 0 then
        state
    else
        index = Primitive.sub_wrap(end, 1)
        walk_back_from(list, index, step(state, Primitive.list_get(list, index)), step)

## Walks until a step gives `Break`.
walk_until : List elem, state, (state, elem -> [Continue state, Break state]) -> state
walk_until = |list, state, step| walk_from_until(list, 0, state, step)

## Walks from an index until a step gives `Break`.
walk_from_until : List elem, U64, state, (state, elem -> [Continue state, Break state]) -> state
walk_from_until = |list, index, state, step|
    if index < Primitive.list_len(list) then
        when step(state, Primitive.list_get(list, index)) is
            Continue(next) -> walk_from_until(list, Primitive.add_wrap(index, 1), next, step)
            Break(final) -> final
    else
        state

## Walks with each element's index until a step gives `Break`.
walk_with_index_until :
    List elem, state, (state, elem, U64 -> [Continue state, Break state]) -> state
walk_with_index_until = |list, state, step| walk_with_index_from_until(list, 0, state, step)

walk_with_index_from_until :
    List elem, U64, state, (state, elem, U64 -> [Continue state, Break state]) -> state
walk_with_index_from_until = |list, index, state, step|
    if index < Primitive.list_len(list) then
        when step(state, Primitive.list_get(list, index), index) is
            Continue(next) ->
                walk_with_index_from_until(list, Primitive.add_wrap(index, 1), next, step)

            Break(final) -> final
    else
        state

## Walks from last to first until a step gives `Break`.
walk_backwards_until : List elem, state, (state, elem -> [Continue state, Break state]) -> state
walk_backwards_until = |list, state, step|
    walk_back_from_until(list, Primitive.list_len(list), state, step)

walk_back_from_until :
    List elem, U64, state, (state, elem -> [Continue state, Break state]) -> state
walk_back_from_until = |list, end, state, step|
    if end == 0 then
        state
    else
        index = Primitive.sub_wrap(end, 1)
        when step(state, Primitive.list_get(list, index)) is
            Continue(next) -> walk_back_from_until(list, index, next, step)
            Break(final) -> final

## Walks until a step fails.
walk_try : List elem, state, (state, elem -> Result state err) -> Result state err
walk_try = |list, state, step| walk_try_from(list, 0, state, step)

walk_try_from : List elem, U64, state, (state, elem -> Result state err) -> Result state err
walk_try_from = |list, index, state, step|
    if index < Primitive.list_len(list) then
        next = step(state, Primitive.list_get(list, index))?
        walk_try_from(list, Primitive.add_wrap(index, 1), next, step)
    else
        Ok(state)

# Effects

## Walks with an effect for each element.
walk! : List elem, state, (state, elem => state) => state
walk! = |list, state, step!| walk_from!(list, 0, state, step!)

walk_from! : List elem, U64, state, (state, elem => state) => state
walk_from! = |list, index, state, step!|
    if index < Primitive.list_len(list) then
        next = step!(state, Primitive.list_get(list, index))
        walk_from!(list, Primitive.add_wrap(index, 1), next, step!)
    else
        state

## Walks with an effect for each element, until one fails.
walk_try! : List elem, state, (state, elem => Result state err) => Result state err
walk_try! = |list, state, step!| walk_try_from!(list, 0, state, step!)

walk_try_from! : List elem, U64, state, (state, elem => Result state err) => Result state err
walk_try_from! = |list, index, state, step!|
    if index < Primitive.list_len(list) then
        next = step!(state, Primitive.list_get(list, index))?
        walk_try_from!(list, Primitive.add_wrap(index, 1), next, step!)
    else
        Ok(state)

## Runs an effect for each element.
for_each! : List a, (a => {}) => {}
for_each! = |list, action!| walk_from!(list, 0, {}, |_, element| action!(element))

## Runs an effect for each element, until one fails.
for_each_try! : List a, (a => Result {} err) => Result {} err
for_each_try! = |list, action!| walk_try_from!(list, 0, {}, |_, element| action!(element))

## Transforms each element with an effect, until one fails.
map_try! : List elem, (elem => Result ok err) => Result (List ok) err
map_try! = |list, transform!|
    step! = |out, element| Ok(Primitive.list_push(out, transform!(element)?))
    walk_try_from!(list, 0, Primitive.list_with_capacity(len(list)), step!)

## Keeps the elements that pass an effectful test, unless a test fails.
keep_if_try! : List a, (a => Result Bool err) => Result (List a) err
keep_if_try! = |list, passes!|
    step! = |out, element| Ok(if passes!(element)? then append(out, element) else out)
    walk_try_from!(list, 0, [], step!)

# Mapping and filtering

## Transforms each element.
map : List a, (a -> b) -> List b
map = |list, transform|
    if Primitive.same_layout(transform) then
        Primitive.reinterpret(map_in_place(Primitive.list_unique(list), 0, transform))
    else
        map_into(Primitive.list_with_capacity(Primitive.list_len(list)), list, 0, transform)

map_in_place : List a, U64, (a -> b) -> List a
map_in_place = |owned, index, transform|
    if index < Primitive.list_len(owned) then
        element = Primitive.reinterpret(transform(Primitive.list_take(owned, index)))
        changed = Primitive.list_put(owned, index, element)
        map_in_place(changed, Primitive.add_wrap(index, 1), transform)
    else
        owned

map_into : List b, List a, U64, (a -> b) -> List b
map_into = |out, list, index, transform|
    if index < Primitive.list_len(list) then
        longer = Primitive.list_push(out, transform(Primitive.list_get(list, index)))
        map_into(longer, list, Primitive.add_wrap(index, 1), transform)
    else
        out

## Transforms each element with its index.
map_with_index : List a, (a, U64 -> b) -> List b
map_with_index = |list, transform|
    if Primitive.same_layout(|element| transform(element, 0)) then
        Primitive.reinterpret(map_with_index_in_place(Primitive.list_unique(list), 0, transform))
    else
        at = |index| transform(Primitive.list_get(list, index), index)
        tabulate(Primitive.list_len(list), at)

map_with_index_in_place : List a, U64, (a, U64 -> b) -> List a
map_with_index_in_place = |owned, index, transform|
    if index < Primitive.list_len(owned) then
        element = Primitive.reinterpret(transform(Primitive.list_take(owned, index), index))
        changed = Primitive.list_put(owned, index, element)
        map_with_index_in_place(changed, Primitive.add_wrap(index, 1), transform)
    else
        owned

## Combines the elements at each index of two lists, as far as the shorter goes.
map2 : List a, List b, (a, b -> c) -> List c
map2 = |one, two, combine|
    at = |index| combine(Primitive.list_get(one, index), Primitive.list_get(two, index))
    tabulate(Num.min(len(one), len(two)), at)

## Combines the elements at each index of three lists, as far as the shortest goes.
map3 : List a, List b, List c, (a, b, c -> d) -> List d
map3 = |one, two, three, combine|
    at = |index|
        combine(
            Primitive.list_get(one, index),
            Primitive.list_get(two, index),
            Primitive.list_get(three, index),
        )
    tabulate(len(one) |> Num.min(len(two)) |> Num.min(len(three)), at)

## Combines the elements at each index of four lists, as far as the shortest goes.
map4 : List a, List b, List c, List d, (a, b, c, d -> e) -> List e
map4 = |one, two, three, four, combine|
    at = |index|
        combine(
            Primitive.list_get(one, index),
            Primitive.list_get(two, index),
            Primitive.list_get(three, index),
            Primitive.list_get(four, index),
        )
    tabulate(len(one) |> Num.min(len(two)) |> Num.min(len(three)) |> Num.min(len(four)), at)

tabulate : U64, (U64 -> a) -> List a
tabulate = |count, at| tabulate_into(Primitive.list_with_capacity(count), count, at)

tabulate_into : List a, U64, (U64 -> a) -> List a
tabulate_into = |out, count, at|
    index = Primitive.list_len(out)
    if index < count then tabulate_into(Primitive.list_push(out, at(index)), count, at) else out

## Transforms each element, until a transformation fails.
map_try : List elem, (elem -> Result ok err) -> Result (List ok) err
map_try = |list, transform|
    step = |out, element| Ok(Primitive.list_push(out, transform(element)?))
    walk_try_from(list, 0, Primitive.list_with_capacity(Primitive.list_len(list)), step)

## Transforms each element into a list, and joins those.
join_map : List a, (a -> List b) -> List b
join_map = |list, transform|
    walk_from(list, 0, [], |out, element| Primitive.list_concat(out, transform(element)))

## Keeps the elements that pass a test.
keep_if : List a, (a -> Bool) -> List a
keep_if = |list, passes|
    step = |out, element| if passes(element) then Primitive.list_push(out, element) else out
    walk_from(list, 0, Primitive.list_with_capacity(Primitive.list_len(list)), step)

## Drops the elements that pass a test.
drop_if : List a, (a -> Bool) -> List a
drop_if = |list, passes| keep_if(list, |element| !passes(element))

## The values of the transformations that succeed.
keep_oks : List before, (before -> Result after *) -> List after
keep_oks = |list, transform|
    walk_from(list, 0, [], |out, element| append_if_ok(out, transform(element)))

## The errors of the transformations that fail.
keep_errs : List before, (before -> Result * after) -> List after
keep_errs = |list, transform|
    step = |out, element|
        when transform(element) is
            Ok(_) -> out
            Err(error) -> Primitive.list_append(out, error)
    walk_from(list, 0, [], step)

# Searching. A search stops at its answer.

# The index of the first element from here that passes a test, or else the length.
search_from : List a, U64, (a -> Bool) -> U64
search_from = |list, index, passes|
    if index < Primitive.list_len(list) and !passes(Primitive.list_get(list, index)) then
        search_from(list, Primitive.add_wrap(index, 1), passes)
    else
        index

## Whether some element passes a test.
any : List a, (a -> Bool) -> Bool
any = |list, passes| search_from(list, 0, passes) < Primitive.list_len(list)

## Whether every element passes a test.
all : List a, (a -> Bool) -> Bool
all = |list, passes| search_from(list, 0, |element| !passes(element)) == Primitive.list_len(list)

## Whether some element equals a value.
contains : List a, a -> Bool where a implements Eq
contains = |list, value| any(list, |element| element == value)

## The number of elements that pass a test.
count_if : List a, (a -> Bool) -> U64
count_if = |list, passes|
    step = |count, element| if passes(element) then Primitive.add_wrap(count, 1) else count
    walk_from(list, 0, 0, step)

## The first element that passes a test.
find_first : List elem, (elem -> Bool) -> Result elem [NotFound]
find_first = |list, passes| Ok(Primitive.list_get(list, find_first_index(list, passes)?))

## The last element that passes a test.
find_last : List elem, (elem -> Bool) -> Result elem [NotFound]
find_last = |list, passes| Ok(Primitive.list_get(list, find_last_index(list, passes)?))

## The index of the first element that passes a test.
find_first_index : List elem, (elem -> Bool) -> Result U64 [NotFound]
find_first_index = |list, passes|
    index = search_from(list, 0, passes)
    if index < Primitive.list_len(list) then Ok(index) else Err(NotFound)

## The index of the last element that passes a test.
find_last_index : List elem, (elem -> Bool) -> Result U64 [NotFound]
find_last_index = |list, passes| search_back_from(list, Primitive.list_len(list), passes)

search_back_from : List a, U64, (a -> Bool) -> Result U64 [NotFound]
search_back_from = |list, end, passes|
    index = Primitive.sub_wrap(end, 1)
    if end == 0 then
        Err(NotFound)
    else if passes(Primitive.list_get(list, index)) then
        Ok(index)
    else
        search_back_from(list, index, passes)

## Whether a list starts with the elements of another.
starts_with : List elem, List elem -> Bool where elem implements Eq
starts_with = |list, prefix| take_first(list, Primitive.list_len(prefix)) == prefix

## Whether a list ends with the elements of another.
ends_with : List elem, List elem -> Bool where elem implements Eq
ends_with = |list, suffix| take_last(list, Primitive.list_len(suffix)) == suffix

# Totals and extremes

## The sum of the elements, which is 0 for none.
sum : List (Num a) -> Num a
sum = |list| walk_from(list, 0, 0, |total, element| total + element)

## The product of the elements, which is 1 for none.
product : List (Num a) -> Num a
product = |list| walk_from(list, 0, 1, |total, element| total * element)

## The smallest element.
min : List (Num a) -> Result (Num a) [ListWasEmpty]
min = |list| Ok(walk_from(list, 1, first(list)?, Num.min))

## The largest element.
max : List (Num a) -> Result (Num a) [ListWasEmpty]
max = |list| Ok(walk_from(list, 1, first(list)?, Num.max))

# Sorting

## Sorts by a comparison. Elements that compare as `EQ` keep their order.
sort_with : List a, (a, a -> [LT, EQ, GT]) -> List a
sort_with = |list, compare|
    is_after = |left, right|
        when compare(left, right) is
            GT -> Bool.true
            LT | EQ -> Bool.false
    merge_sort(list, 1, is_after)

## Sorts numbers from small to large.
sort_asc : List (Num a) -> List (Num a)
sort_asc = |list| merge_sort(list, 1, |left, right| left > right)

## Sorts numbers from large to small.
sort_desc : List (Num a) -> List (Num a)
sort_desc = |list| merge_sort(list, 1, |left, right| left < right)

# Sorts a list whose runs of `width` elements are sorted already.
merge_sort : List a, U64, (a, a -> Bool) -> List a
merge_sort = |list, width, is_after|
    count = Primitive.list_len(list)
    if width < count then
        merged = merge_runs(Primitive.list_with_capacity(count), list, width, is_after)
        merge_sort(merged, 2 * width, is_after)
    else
        list

# Merges each run with the next, starting where `out` ends.
merge_runs : List a, List a, U64, (a, a -> Bool) -> List a
merge_runs = |out, list, width, is_after|
    start = Primitive.list_len(out)
    count = Primitive.list_len(list)
    if start < count then
        middle = Num.min(Primitive.add_wrap(start, width), count)
        end = Num.min(Primitive.add_wrap(middle, width), count)
        merge_runs(merge(out, list, start, middle, middle, end, is_after), list, width, is_after)
    else
        out

merge : List a, List a, U64, U64, U64, U64, (a, a -> Bool) -> List a
merge = |out, list, left, middle, right, end, is_after|
    if left == middle then
        push_between(out, list, right, end)
    else if right == end then
        push_between(out, list, left, middle)
    else if is_after(Primitive.list_get(list, left), Primitive.list_get(list, right)) then
        longer = Primitive.list_push(out, Primitive.list_get(list, right))
        merge(longer, list, left, middle, Primitive.add_wrap(right, 1), end, is_after)
    else
        longer = Primitive.list_push(out, Primitive.list_get(list, left))
        merge(longer, list, Primitive.add_wrap(left, 1), middle, right, end, is_after)

push_between : List a, List a, U64, U64 -> List a
push_between = |out, list, index, end|
    if index < end then
        longer = Primitive.list_push(out, Primitive.list_get(list, index))
        push_between(longer, list, Primitive.add_wrap(index, 1), end)
    else
        out

# Parts

## The first so many elements.
take_first : List elem, U64 -> List elem
take_first = |list, count| Primitive.list_slice(list, 0, Num.min(count, Primitive.list_len(list)))

## The last so many elements.
take_last : List elem, U64 -> List elem
take_last = |list, count|
    kept = Num.min(count, Primitive.list_len(list))
    Primitive.list_slice(list, Primitive.sub_wrap(Primitive.list_len(list), kept), kept)

## All but the first so many elements.
drop_first : List elem, U64 -> List elem
drop_first = |list, count|
    dropped = Num.min(count, Primitive.list_len(list))
    Primitive.list_slice(list, dropped, Primitive.sub_wrap(Primitive.list_len(list), dropped))

## All but the last so many elements.
drop_last : List elem, U64 -> List elem
drop_last = |list, count|
    dropped = Num.min(count, Primitive.list_len(list))
    Primitive.list_slice(list, 0, Primitive.sub_wrap(Primitive.list_len(list), dropped))

## The part with a start and a length.
sublist : List elem, { start : U64, len : U64 } -> List elem
sublist = |list, part| take_first(drop_first(list, part.start), part.len)

## The elements before an index, and the others.
split_at : List elem, U64 -> { before : List elem, others : List elem }
split_at = |list, index| { before: take_first(list, index), others: drop_first(list, index) }

## The parts around the first element that equals a delimiter.
split_first :
    List elem, elem -> Result { before : List elem, after : List elem } [NotFound] where elem implements Eq
split_first = |list, delimiter|
    Ok(around(list, find_first_index(list, |element| element == delimiter)?))

## The parts around the last element that equals a delimiter.
split_last :
    List elem, elem -> Result { before : List elem, after : List elem } [NotFound] where elem implements Eq
split_last = |list, delimiter|
    Ok(around(list, find_last_index(list, |element| element == delimiter)?))

around : List a, U64 -> { before : List a, after : List a }
around = |list, index| { before: take_first(list, index), after: drop_first(list, index + 1) }

## The pieces between the elements that equal a delimiter. Empty pieces are kept.
split_on : List a, a -> List (List a) where a implements Eq
split_on = |list, delimiter| split_into([], list, delimiter)

split_into : List (List a), List a, a -> List (List a) where a implements Eq
split_into = |pieces, list, delimiter|
    when split_first(list, delimiter) is
        Ok({ before, after }) -> split_into(append(pieces, before), after, delimiter)
        Err(NotFound) -> append(pieces, list)

## The pieces between the runs that equal a delimiter. An empty delimiter gives the list whole.
split_on_list : List a, List a -> List (List a) where a implements Eq
split_on_list = |list, delimiter|
    if is_empty(delimiter) then [list] else split_on_list_into([], list, 0, delimiter)

split_on_list_into : List (List a), List a, U64, List a -> List (List a) where a implements Eq
split_on_list_into = |pieces, list, index, delimiter|
    end = index + len(delimiter)
    if end > len(list) then
        append(pieces, list)
    else if Primitive.list_slice(list, index, len(delimiter)) == delimiter then
        longer = append(pieces, take_first(list, index))
        split_on_list_into(longer, drop_first(list, end), 0, delimiter)
    else
        split_on_list_into(pieces, list, index + 1, delimiter)

## Pieces of one size, of which the last may be shorter. A size of 0 gives none.
chunks_of : List a, U64 -> List (List a)
chunks_of = |list, size|
    count = if size == 0 or is_empty(list) then 0 else (len(list) - 1) // size + 1
    tabulate(count, |index| take_first(drop_first(list, index * size), size))
