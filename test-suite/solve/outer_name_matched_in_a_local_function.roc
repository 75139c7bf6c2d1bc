# The local function is settled before it is known that more tags reach `rest`.
describe = |signal|
    when signal is
        Stop -> Halt
        rest ->
            pass = |{}|
                when rest is
                    Go -> Move
                    last -> last
            pass({})

expect [describe(Stop), describe(Go), describe(Wait(3))] == [Halt, Move, Wait(3)]
