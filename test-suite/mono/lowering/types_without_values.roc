certain : Result U8 [] -> U8
certain = |Ok(n)| n

# Where no error can arrive, the second branch gets no code.
describe = |result|
    when result is
        Ok(n) -> Num.to_str(n)
        Err(error) -> Inspect.to_str(error)

# In one specialisation nothing matches the pattern, and in the other `inner` is captured.
unwrap_later = |list|
    List.map(
        list,
        |item|
            Only(inner) = item
            get = |{}| inner
            get({}),
    )

expect certain(Ok(3)) == 3
expect describe(Ok(1)) == "1"
expect List.len(unwrap_later([])) == 0
expect unwrap_later([Only("x")]) == ["x"]
expect List.is_empty(List.map([], Wrapped))
