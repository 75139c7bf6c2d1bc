//! Coverage, narrowing and decision trees for pattern matches, over any type system.
