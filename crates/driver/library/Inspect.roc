## Values as text, or in the notation of any other formatter, for debugging.
module [
    to_str,
    Inspect,
    to_inspector,
    InspectFormatter,
    init,
    bool,
    str,
    u8,
    u16,
    u32,
    u64,
    u128,
    i8,
    i16,
    i32,
    i64,
    i128,
    f32,
    f64,
    dec,
    tag,
    tuple,
    record,
    list,
    set,
    dict,
    opaque,
    function,
    Inspector,
    ElemWalker,
    KeyValWalker,
    custom,
    apply,
    inspect,
]

## Writes a value as `[1, 2]`, `(1, 2)`, `{a: 1}`, `(Tag 1 2)` or `"text"`. A `Box` is `<opaque>`,
## and so is an opaque type that does not implement `Inspect`.
to_str : val -> Str where val implements Inspect
to_str = |value| Primitive.inspect(value)

## Values that can be shown.
Inspect implements

    ## What shows a value to any formatter.
    to_inspector : a -> Inspector f where a implements Inspect, f implements InspectFormatter

## A notation for values.
InspectFormatter implements

    ## A formatter that has been shown nothing.
    init : {} -> f where f implements InspectFormatter

    ## Shows a `Bool`.
    bool : Bool -> Inspector f where f implements InspectFormatter

    ## Shows a string.
    str : Str -> Inspector f where f implements InspectFormatter

    ## Shows a `U8`.
    u8 : U8 -> Inspector f where f implements InspectFormatter

    ## Shows a `U16`.
    u16 : U16 -> Inspector f where f implements InspectFormatter

    ## Shows a `U32`.
    u32 : U32 -> Inspector f where f implements InspectFormatter

    ## Shows a `U64`.
    u64 : U64 -> Inspector f where f implements InspectFormatter

    ## Shows a `U128`.
    u128 : U128 -> Inspector f where f implements InspectFormatter

    ## Shows an `I8`.
    i8 : I8 -> Inspector f where f implements InspectFormatter

    ## Shows an `I16`.
    i16 : I16 -> Inspector f where f implements InspectFormatter

    ## Shows an `I32`.
    i32 : I32 -> Inspector f where f implements InspectFormatter

    ## Shows an `I64`.
    i64 : I64 -> Inspector f where f implements InspectFormatter

    ## Shows an `I128`.
    i128 : I128 -> Inspector f where f implements InspectFormatter

    ## Shows an `F32`.
    f32 : F32 -> Inspector f where f implements InspectFormatter

    ## Shows an `F64`.
    f64 : F64 -> Inspector f where f implements InspectFormatter

    ## Shows a `Dec`.
    dec : Dec -> Inspector f where f implements InspectFormatter

    ## Shows a tag, given its name and payloads.
    tag : Str, List (Inspector f) -> Inspector f where f implements InspectFormatter

    ## Shows a tuple.
    tuple : List (Inspector f) -> Inspector f where f implements InspectFormatter

    ## Shows a record.
    record :
        List { key : Str, value : Inspector f } -> Inspector f where f implements InspectFormatter

    ## Shows a sequence. The formatter chooses the `state` that it walks with.
    list :
        c, ElemWalker state c elem, (elem -> Inspector f) -> Inspector f where f implements InspectFormatter

    ## Shows a set.
    set :
        c, ElemWalker state c elem, (elem -> Inspector f) -> Inspector f where f implements InspectFormatter

    ## Shows a dictionary.
    dict :
        c, KeyValWalker state c k v, (k -> Inspector f), (v -> Inspector f) -> Inspector f where f implements InspectFormatter

    ## Stands for a value that keeps its contents to itself.
    opaque : * -> Inspector f where f implements InspectFormatter

    ## Stands for a function.
    function : * -> Inspector f where f implements InspectFormatter

## Something to show to a formatter.
Inspector f := f -> f where f implements InspectFormatter

## Folds the elements of a collection into a state, as `List.walk` does.
ElemWalker state c elem : c, state, (state, elem -> state) -> state

## Folds the entries of a collection into a state, as `Dict.walk` does.
KeyValWalker state c k v : c, state, (state, k, v -> state) -> state

## The inspector that changes a formatter in this way.
custom : (f -> f) -> Inspector f where f implements InspectFormatter
custom = |change| @Inspector(change)

## Shows something to a formatter.
apply : Inspector f, f -> f where f implements InspectFormatter
apply = |@Inspector(change), formatter| change(formatter)

## A new formatter that has been shown a value.
inspect : a -> f where a implements Inspect, f implements InspectFormatter
inspect = |value| apply(to_inspector(value), init({}))

# Derived implementations

# The implementation for each kind of type. See `crates/mono/src/abilities.rs`.
derived = |{}| {
    u8,
    u16,
    u32,
    u64,
    u128,
    i8,
    i16,
    i32,
    i64,
    i128,
    f32,
    f64,
    dec,
    bool,
    str,
    function,
    list: inspect_list,
    box: opaque,
    record: inspect_record,
    tuple: inspect_tuple,
    union: inspect_tag,
    wrapper: inspect_tag,
    hidden: opaque,
    built_in: write_custom,
}

inspect_list : List a -> Inspector f where a implements Inspect, f implements InspectFormatter
inspect_list = |elements| list(elements, List.walk, to_inspector)

inspect_record : a -> Inspector f where f implements InspectFormatter
inspect_record = |whole| record(Primitive.walk_parts(whole, [], add_field))

inspect_tuple : a -> Inspector f where f implements InspectFormatter
inspect_tuple = |whole| tuple(Primitive.walk_parts(whole, [], add_part))

# It waits to be applied, so a recursive value is taken apart only as far as it is shown.
inspect_tag : a -> Inspector f where f implements InspectFormatter
inspect_tag = |whole|
    @Inspector(
        |formatter|
            payloads = Primitive.walk_parts(whole, [], add_part)
            apply(tag(Primitive.tag_name(whole), payloads), formatter),
    )

add_part :
    List (Inspector f), Str, part -> List (Inspector f) where part implements Inspect, f implements InspectFormatter
add_part = |parts, _, part| Primitive.list_append(parts, to_inspector(part))

add_field :
    List { key : Str, value : Inspector f }, Str, part -> List { key : Str, value : Inspector f } where part implements Inspect, f implements InspectFormatter
add_field = |fields, key, part| Primitive.list_append(fields, { key, value: to_inspector(part) })

# The formatter of `to_str` and `dbg`

Text := Str
    implements [
        InspectFormatter {
            init: no_text,
            bool: write_simple,
            str: write_simple,
            u8: write_simple,
            u16: write_simple,
            u32: write_simple,
            u64: write_simple,
            u128: write_simple,
            i8: write_simple,
            i16: write_simple,
            i32: write_simple,
            i64: write_simple,
            i128: write_simple,
            f32: write_simple,
            f64: write_simple,
            dec: write_simple,
            tag: write_tag,
            tuple: write_tuple,
            record: write_record,
            list: write_list,
            set: write_set,
            dict: write_dict,
            opaque: write_opaque,
            function: write_function,
        },
    ]

# What `Primitive.inspect` does with a type that has an implementation of its own.
write_custom : Str, a -> Str where a implements Inspect
write_custom = |before, value|
    @Text(after) = apply(to_inspector(value), @Text(before))
    after

no_text : {} -> Text
no_text = |{}| @Text("")

write : Text, Str -> Text
write = |@Text(text), more| @Text("${text}${more}")

write_simple : a -> Inspector Text where a implements Inspect
write_simple = |value| @Inspector(|text| write(text, Primitive.inspect(value)))

write_tag : Str, List (Inspector Text) -> Inspector Text
write_tag = |name, payloads|
    add = |text, payload| apply(payload, write(text, " "))
    if Primitive.list_len(payloads) == 0 then
        @Inspector(|text| write(text, name))
    else
        @Inspector(|text| write(List.walk(payloads, write(write(text, "("), name), add), ")"))

write_tuple : List (Inspector Text) -> Inspector Text
write_tuple = |elements| write_sequence("(", ")", elements, List.walk, |element| element)

write_record : List { key : Str, value : Inspector Text } -> Inspector Text
write_record = |fields|
    field = |{ key, value }| @Inspector(|text| apply(value, write(write(text, key), ": ")))
    write_sequence("{", "}", fields, List.walk, field)

write_list : c, ElemWalker (Text, Str) c elem, (elem -> Inspector Text) -> Inspector Text
write_list = |collection, walk, show| write_sequence("[", "]", collection, walk, show)

write_set : c, ElemWalker (Text, Str) c elem, (elem -> Inspector Text) -> Inspector Text
write_set = |collection, walk, show| write_sequence("{", "}", collection, walk, show)

write_dict :
    c,
    KeyValWalker (Text, Str) c k v,
    (k -> Inspector Text),
    (v -> Inspector Text)
    -> Inspector Text
write_dict = |collection, walk, show_key, show_value|
    add = |(text, separator), key, value|
        (apply(show_value(value), write(apply(show_key(key), write(text, separator)), ": ")), ", ")
    @Inspector(|text| write(walk(collection, (write(text, "{"), ""), add).0, "}"))

# The state of the walk is the text so far, and what goes before the next element.
write_sequence :
    Str, Str, c, ElemWalker (Text, Str) c elem, (elem -> Inspector Text) -> Inspector Text
write_sequence = |opening, closing, collection, walk, show|
    add = |(text, separator), element| (apply(show(element), write(text, separator)), ", ")
    @Inspector(|text| write(walk(collection, (write(text, opening), ""), add).0, closing))

write_opaque : * -> Inspector Text
write_opaque = |_| @Inspector(|text| write(text, "<opaque>"))

write_function : * -> Inspector Text
write_function = |_| @Inspector(|text| write(text, "<function>"))
