#: error type-mismatch `Str` does not implement `Label`
module [Bag]

Label implements
    label : a -> Str where a implements Label

Bag a := List a implements [Label { label: bag_label }]

# The implementation needs this function, which is therefore solved before it.
sample = |{}| label(@Bag(["text"]))

bag_label = |@Bag(items)| if List.is_empty(items) then sample({}) else Str.join_with(List.map(items, label), " ")
