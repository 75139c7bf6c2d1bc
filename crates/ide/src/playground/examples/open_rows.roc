# A handler needs to know only the tags that it handles.
# Whatever else comes in goes out, and its type says so.

thaw = |weather|
    when weather is
        Snow -> Rain
        rest -> rest

calm = |weather|
    when weather is
        Storm(_) -> Rain
        rest -> rest

advice : [Rain, Sun] -> Str
advice = |weather|
    when weather is
        Rain -> "take a coat"
        Sun -> "take a hat"

week : List [Rain, Snow, Storm U8, Sun]
week = [Sun, Snow, Storm(9), Rain]

main = List.map(week, |day| day |> thaw |> calm |> advice)

expect advice(calm(Storm(3))) == "take a coat"
