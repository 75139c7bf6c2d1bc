# The alternatives convert `error` as they bind it, whatever each use of `recall` adds to its result.

report : [Left [Full, Late], Right [Late, Lost]] -> Str
report = |side|
    when side is
        Left(error) | Right(error) ->
            recall : {} -> [Full, Late, Lost]
            recall = |_| error
            Inspect.to_str(([recall({}), Bad("x")], [recall({}), Away]))

expect report(Left(Full)) == "([Full, (Bad \"x\")], [Full, Away])"
expect report(Right(Lost)) == "([Lost, (Bad \"x\")], [Lost, Away])"

# The payloads come from the caller, and the function is two deep.
relay = |side|
    when side is
        Left(Skip) | Right(Stop) -> "none"
        Left(Data(_) as data) | Right(Data(_) as data) ->
            outer = |extra|
                recall : {} -> [Data _]
                recall = |_| data
                Inspect.to_str(([recall({}), Bad(extra)], [recall({}), Away]))
            Str.concat(outer(1), outer("y"))

        _ -> "other"

expect Str.starts_with(relay(Left(Data(On("x")))), "([(Data (On \"x\")), (Bad 1)]")
expect Str.ends_with(relay(Right(Data(Off))), "[(Data Off), Away])")
