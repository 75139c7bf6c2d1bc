//! Tests through a host like a systems language's: integers, arrays, references, hidden variants and
//! generic types.

mod cases;
mod enumeration;
mod generic;
mod host;
