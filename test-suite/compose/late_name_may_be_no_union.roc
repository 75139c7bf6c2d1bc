#: type get : [Err *, Ok a], a -> a
get = |result, fallback|
    when result is
        Ok(value) -> value
        Err(_) -> fallback

apply = |found|
    when found is
        Some(f) | Also(f) -> f(f(1))

expect get(Ok("a"), "b") == "a"
expect apply(Also(|n| n * 3)) == 9
