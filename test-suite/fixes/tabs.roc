#: error type-mismatch Test it with a `when`
retry : [Late] -> U8
retry = |_|
	1

report : [Done, Late] -> U8
report = |state| if state == Done then 0 else retry(state)

expect [report(Done), report(Late)] == [0, 1]
