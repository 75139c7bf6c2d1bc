## Values as text, for debugging.
module [to_str]

## Writes a value as `[1, 2]`, `(1, 2)`, `{a: 1}`, `(Tag 1 2)` or `"text"`. A `Box` is `<opaque>`,
## and so is an opaque type that does not implement `Inspect`.
to_str : val -> Str where val implements Inspect
to_str = |value| Primitive.inspect(value)
