## Values on the heap. A box takes one word, whatever it holds.
module [box, unbox]

## Moves a value to the heap.
box : a -> Box a
box = |value| Primitive.box(value)

## The value in a box.
unbox : Box a -> a
unbox = |boxed| Primitive.unbox(boxed)
