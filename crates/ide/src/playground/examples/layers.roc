# Each layer handles some errors, and the type of what
# it passes on loses them. Point at `other` to see it.

fetch : U8 -> Result U16 [Busy, Denied U8, Missing, Timeout U16]
fetch = |id|
    when id is
        0 -> Err(Missing)
        1 -> Err(Timeout(30))
        2 -> Err(Denied(id))
        3 -> Err(Busy)
        _ -> Ok(200)

retry = |id|
    when fetch(id) is
        Ok(status) -> Ok(status)
        Err(Busy) | Err(Timeout(_)) -> Ok(503)
        Err(other) -> Err(other)

report = |id|
    when retry(id) is
        Ok(status) -> Num.to_str(status)
        # No other error can get here.
        Err(Missing) -> "not found"
        Err(Denied(_)) -> "denied"

main = List.map([0, 1, 2, 3, 4], report)
