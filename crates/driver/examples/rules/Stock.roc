## What the Rust program knows, and the rules may ask.
hosted [price!, note!]

## The price of one item, in cents.
price! : Str => Result U64 [Unknown Str]

## Adds a line to the audit log.
note! : Str => {}
