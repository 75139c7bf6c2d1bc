## Hash tables from keys to values, which remember the order of insertion.
##
## Inserting a key again keeps its place, and removing an entry moves the last one into the gap.
## `==` ignores order. A dictionary that nothing else refers to changes in place.
module [
    Dict,
    empty,
    with_capacity,
    single,
    from_list,
    clear,
    len,
    is_empty,
    capacity,
    reserve,
    release_excess_capacity,
    get,
    contains,
    insert,
    remove,
    update,
    to_list,
    keys,
    values,
    walk,
    walk_until,
    map,
    join_map,
    keep_if,
    drop_if,
    insert_all,
    keep_shared,
    remove_all,
]

# The entries lie in a list, in order. The buckets are an open-addressing index into that list,
# with linear probing, and their number is a power of two. A bucket is 0 if it is vacant:
#
#     | fingerprint of the key: 32 bits | index of the entry, plus 1: 32 bits |
#
# A probe starts at the low bits of the fingerprint (`print` below), and compares keys only if the
# fingerprints agree. Growing and unlinking need no keys at all, so that code is shared by every
# type of dictionary. At least a quarter of the buckets are vacant, which ends every probe.

## A dictionary with keys of type `k` and values of type `v`.
Dict k v := { buckets : List U64, entries : List (k, v) } where k implements Hash & Eq
    implements [
        Eq { is_eq: same_entries },
        Hash { hash: hash_entries },
        Inspect { to_inspector: inspect_entries },
    ]

# Making and measuring

## A dictionary with no entries.
empty : {} -> Dict * *
empty = |{}| @Dict({ buckets: [0], entries: [] })

## An empty dictionary with room for some entries.
with_capacity : U64 -> Dict * *
with_capacity = |count| reserve(empty({}), count)

## A dictionary of one entry.
single : k, v -> Dict k v where k implements Hash & Eq
single = |key, value| insert(empty({}), key, value)

## A dictionary of some pairs. Of those that share a key, the last gives the value.
from_list : List (k, v) -> Dict k v where k implements Hash & Eq
from_list = |pairs| List.walk(pairs, empty({}), |dict, (key, value)| insert(dict, key, value))

## Removes every entry, and keeps the room.
clear : Dict k v -> Dict k v
clear = |@Dict({ buckets, entries })|
    @Dict({ buckets: List.map(buckets, |_| 0), entries: truncate(entries, 0) })

## The number of entries.
len : Dict * * -> U64
len = |@Dict({ entries })| Primitive.list_len(entries)

## Whether there are no entries.
is_empty : Dict * * -> Bool
is_empty = |dict| len(dict) == 0

## The number of entries that fit before the table grows.
capacity : Dict * * -> U64
capacity = |@Dict({ buckets })| room_in(Primitive.list_len(buckets))

## The same entries, with room for some more.
reserve : Dict k v, U64 -> Dict k v
reserve = |@Dict({ buckets, entries }), count|
    wanted = Primitive.list_len(entries) + count
    @Dict({ buckets: with_room(buckets, wanted), entries: Primitive.list_reserve(entries, count) })

## The same entries, with little spare room.
release_excess_capacity : Dict k v -> Dict k v
release_excess_capacity = |@Dict({ buckets, entries })|
    smaller = resize(buckets, Primitive.list_len(entries))
    @Dict({ buckets: smaller, entries: List.release_excess_capacity(entries) })

# One entry

## The value for a key.
get : Dict k v, k -> Result v [KeyNotFound] where k implements Hash & Eq
get = |@Dict({ buckets, entries }), key|
    print = fingerprint(key)
    when find(buckets, entries, key, print, print) is
        0 -> Err(KeyNotFound)
        bucket -> Ok(Primitive.list_get(entries, index_in(bucket)).1)

## Whether there is an entry for a key.
contains : Dict k v, k -> Bool where k implements Hash & Eq
contains = |@Dict({ buckets, entries }), key|
    print = fingerprint(key)
    find(buckets, entries, key, print, print) != 0

## Sets the value for a key. It replaces an equal key too.
insert : Dict k v, k, v -> Dict k v where k implements Hash & Eq
insert = |@Dict({ buckets, entries }), key, value|
    print = fingerprint(key)
    when find(buckets, entries, key, print, print) is
        0 -> add_entry(buckets, entries, print, (key, value))
        bucket ->
            @Dict({ buckets, entries: Primitive.list_set(entries, index_in(bucket), (key, value)) })

## Removes the entry for a key, if there is one.
remove : Dict k v, k -> Dict k v where k implements Hash & Eq
remove = |@Dict({ buckets, entries }), key|
    print = fingerprint(key)
    when find(buckets, entries, key, print, print) is
        0 -> @Dict({ buckets, entries })
        bucket -> close_gap(buckets, extract(entries, index_in(bucket)).others, bucket)

## Transforms the value for a key, where `Err(Missing)` stands for no entry. The value can change
## in place if the dictionary can.
update :
    Dict k v, k, (Result v [Missing] -> Result v [Missing]) -> Dict k v where k implements Hash & Eq
update = |@Dict({ buckets, entries }), key, alter|
    print = fingerprint(key)
    when find(buckets, entries, key, print, print) is
        0 ->
            when alter(Err(Missing)) is
                Ok(value) -> add_entry(buckets, entries, print, (key, value))
                Err(Missing) -> @Dict({ buckets, entries })

        bucket ->
            index = index_in(bucket)
            old = Primitive.list_get(entries, index)
            if Primitive.is_counted(old.1) then
                # The entry leaves the list for a while, so that its value has one owner.
                { others, entry: (_, value) } = extract(entries, index)
                when alter(Ok(value)) is
                    Ok(new) -> @Dict({ buckets, entries: restore(others, index, (key, new)) })
                    Err(Missing) -> close_gap(buckets, others, bucket)
            else
                when alter(Ok(old.1)) is
                    Ok(new) ->
                        changed = Primitive.list_set(entries, index, (key, new))
                        @Dict({ buckets, entries: changed })

                    Err(Missing) -> close_gap(buckets, extract(entries, index).others, bucket)

# Every entry

## The entries as pairs, in order.
to_list : Dict k v -> List (k, v)
to_list = |@Dict({ entries })| entries

## The keys, in order.
keys : Dict k v -> List k
keys = |@Dict({ entries })| List.map(entries, .0)

## The values, in order.
values : Dict k v -> List v
values = |@Dict({ entries })| List.map(entries, .1)

## Folds the entries into a state, in order.
walk : Dict k v, state, (state, k, v -> state) -> state
walk = |@Dict({ entries }), start, step|
    List.walk(entries, start, |state, (key, value)| step(state, key, value))

## Walks until a step gives `Break`.
walk_until : Dict k v, state, (state, k, v -> [Continue state, Break state]) -> state
walk_until = |@Dict({ entries }), start, step|
    List.walk_until(entries, start, |state, (key, value)| step(state, key, value))

## Transforms each value.
map : Dict k a, (k, a -> b) -> Dict k b
map = |@Dict({ buckets, entries }), transform|
    @Dict({ buckets, entries: List.map(entries, |(key, value)| (key, transform(key, value))) })

## Transforms each entry into a dictionary, and combines those with `insert_all`.
join_map : Dict a b, (a, b -> Dict x y) -> Dict x y where x implements Hash & Eq
join_map = |dict, transform|
    walk(dict, empty({}), |joined, key, value| insert_all(joined, transform(key, value)))

## Removes the entries that fail a test, from the front.
keep_if : Dict k v, ((k, v) -> Bool) -> Dict k v where k implements Hash & Eq
keep_if = |dict, passes| keep_from(dict, 0, passes)

keep_from : Dict k v, U64, ((k, v) -> Bool) -> Dict k v where k implements Hash & Eq
keep_from = |dict, index, passes|
    when List.get(to_list(dict), index) is
        Ok(entry) if passes(entry) -> keep_from(dict, index + 1, passes)
        Ok((key, _)) -> keep_from(remove(dict, key), index, passes)
        Err(OutOfBounds) -> dict

## Removes the entries that pass a test, from the front.
drop_if : Dict k v, ((k, v) -> Bool) -> Dict k v where k implements Hash & Eq
drop_if = |dict, passes| keep_from(dict, 0, |entry| !passes(entry))

# Two dictionaries

## The entries of both. The smaller is added to the larger, or on a tie the second to the first.
## For a key in both, the value is the second's.
insert_all : Dict k v, Dict k v -> Dict k v where k implements Hash & Eq
insert_all = |left, right|
    if len(left) >= len(right) then
        walk(right, left, insert)
    else
        add_new = |dict, key, value| if contains(dict, key) then dict else insert(dict, key, value)
        walk(left, right, add_new)

## The entries that are in both with equal values, in the order of the smaller, or on a tie of the
## first.
keep_shared : Dict k v, Dict k v -> Dict k v where k implements Hash & Eq, v implements Eq
keep_shared = |left, right|
    (smaller, larger) = if len(left) <= len(right) then (left, right) else (right, left)
    from_list(List.keep_if(to_list(smaller), |entry| has_entry(larger, entry)))

## Removes the keys of the second dictionary from the first, in the order of the second.
remove_all : Dict k v, Dict k v -> Dict k v where k implements Hash & Eq
remove_all = |left, right| walk(right, left, |dict, key, _| remove(dict, key))

# Abilities

has_entry : Dict k v, (k, v) -> Bool where k implements Hash & Eq, v implements Eq
has_entry = |dict, (key, value)|
    when get(dict, key) is
        Ok(found) -> found == value
        Err(KeyNotFound) -> Bool.false

same_entries : Dict k v, Dict k v -> Bool where k implements Hash & Eq, v implements Eq
same_entries = |left, right|
    len(left) == len(right) and List.all(to_list(left), |entry| has_entry(right, entry))

hash_entries :
    h, Dict k v -> h where k implements Hash & Eq, v implements Hash, h implements Hasher
hash_entries = |hasher, dict| Hash.hash_unordered(hasher, to_list(dict), List.walk)

inspect_entries :
    Dict k v -> Inspector f where k implements Inspect, v implements Inspect, f implements InspectFormatter
inspect_entries = |dict| Inspect.dict(dict, walk, Inspect.to_inspector, Inspect.to_inspector)

dict_view : Dict k v -> List (k, v)
dict_view = |dict| to_list(dict)

# Entries

# The bucket for a key, or 0. The probe is at `position`, modulo the number of buckets.
find : List U64, List (k, v), k, U64, U64 -> U64 where k implements Eq
find = |buckets, entries, key, print, position|
    bucket = Primitive.list_get(buckets, wrap(position, buckets))
    if bucket == 0 then
        0
    else if
        print_in(bucket) == print and Primitive.list_get(entries, index_in(bucket)).0 == key
    then
        bucket
    else
        find(buckets, entries, key, print, Primitive.add_wrap(position, 1))

add_entry : List U64, List (k, v), U64, (k, v) -> Dict k v
add_entry = |buckets, entries, print, entry|
    index = Primitive.list_len(entries)
    linked = link(with_room(buckets, index + 1), bucket_for(print, index))
    @Dict({ buckets: linked, entries: Primitive.list_append(entries, entry) })

# Takes an entry out, and moves the last one into its place.
extract : List a, U64 -> { others : List a, entry : a }
extract = |entries, index|
    last = Primitive.list_len(entries) - 1
    entry = Primitive.list_get(entries, index)
    { others: truncate(Primitive.list_swap(entries, index, last), last), entry }

# Undoes `extract`.
restore : List a, U64, a -> List a
restore = |others, index, entry|
    last = Primitive.list_len(others)
    Primitive.list_swap(Primitive.list_append(others, entry), index, last)

# A slice alone would leave the storage holding on to what lies beyond it.
truncate : List a, U64 -> List a
truncate = |entries, count| Primitive.list_reserve(Primitive.list_slice(entries, 0, count), 1)

# Mends the buckets once the entry of one has been extracted.
close_gap : List U64, List (k, v), U64 -> Dict k v where k implements Hash & Eq
close_gap = |buckets, entries, bucket|
    index = index_in(bucket)
    count = Primitive.list_len(entries)
    unlinked = unlink(buckets, bucket)
    if index == count then
        @Dict({ buckets: unlinked, entries })
    else
        print = fingerprint(Primitive.list_get(entries, index).0)
        moved = position_of(unlinked, bucket_for(print, count), print)
        @Dict({ buckets: Primitive.list_set(unlinked, moved, bucket_for(print, index)), entries })

# Buckets

# A derived hash is quick and weak, so both halves of a product are folded to spread its bits.
fingerprint : a -> U64 where a implements Hash
fingerprint = |key|
    weak = Primitive.hash(0, key)
    odd = 0x9e37_79b9_7f4a_7c15
    folded = Primitive.bit_xor(Primitive.mul_wrap(weak, odd), Primitive.multiply_high(weak, odd))
    Primitive.shift_right_logical(folded, 32)

bucket_for : U64, U64 -> U64
bucket_for = |print, index|
    Primitive.bit_or(Primitive.shift_left(print, 32), Primitive.add_wrap(index, 1))

print_in : U64 -> U64
print_in = |bucket| Primitive.shift_right_logical(bucket, 32)

index_in : U64 -> U64
index_in = |bucket| Primitive.sub_wrap(Primitive.bit_and(bucket, 0xffff_ffff), 1)

wrap : U64, List U64 -> U64
wrap = |position, buckets|
    Primitive.bit_and(position, Primitive.sub_wrap(Primitive.list_len(buckets), 1))

# The first place from `position` that holds exactly this bucket.
position_of : List U64, U64, U64 -> U64
position_of = |buckets, bucket, position|
    place = wrap(position, buckets)
    if Primitive.list_get(buckets, place) == bucket then
        place
    else
        position_of(buckets, bucket, Primitive.add_wrap(place, 1))

link : List U64, U64 -> List U64
link = |buckets, bucket|
    Primitive.list_set(buckets, position_of(buckets, 0, print_in(bucket)), bucket)

unlink : List U64, U64 -> List U64
unlink = |buckets, bucket|
    gap = position_of(buckets, bucket, print_in(bucket))
    shift_back(buckets, gap, gap)

# Fills a gap with the next bucket whose probe would cross it, and so on until a vacant one.
shift_back : List U64, U64, U64 -> List U64
shift_back = |buckets, gap, previous|
    place = wrap(Primitive.add_wrap(previous, 1), buckets)
    bucket = Primitive.list_get(buckets, place)
    from_home = wrap(Primitive.sub_wrap(place, print_in(bucket)), buckets)
    if bucket == 0 then
        Primitive.list_set(buckets, gap, 0)
    else if from_home >= wrap(Primitive.sub_wrap(place, gap), buckets) then
        shift_back(Primitive.list_set(buckets, gap, bucket), place, place)
    else
        shift_back(buckets, gap, place)

room_in : U64 -> U64
room_in = |size| Primitive.mul_wrap(Primitive.shift_right_logical(size, 2), 3)

with_room : List U64, U64 -> List U64
with_room = |buckets, count|
    if count <= room_in(Primitive.list_len(buckets)) then buckets else resize(buckets, count)

resize : List U64, U64 -> List U64
resize = |buckets, count|
    relink = |table, bucket| if bucket == 0 then table else link(table, bucket)
    List.walk(buckets, List.repeat(0, size_for(count, 8)), relink)

size_for : U64, U64 -> U64
size_for = |count, size|
    if count <= room_in(size) then
        size
    else if size == 0x1_0000_0000 then
        crash "out of memory"
    else
        size_for(count, Primitive.shift_left(size, 1))
