# At first nothing reaches `other`. Then the rest of `state` turns out to be an input.
#: type restart : { state : [Stuck]a } -> { state : [Queued]a }
restart = |job|
    when job is
        { state: Stuck } -> { state: Queued }
        other -> other

expect restart({ state: Done("a string that is long enough for the heap") }) == { state: Done("a string that is long enough for the heap") }
