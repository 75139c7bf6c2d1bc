#@ snapshot parse canonicalize solve
module [Sized, size, Bag, doubled]

Sized implements
    size : a -> U64 where a implements Sized

Bag := List U8 implements [Sized { size: bag_size }, Eq]

bag_size = |@Bag(items)| List.len(items)

doubled = |thing| 2 * size(thing)
