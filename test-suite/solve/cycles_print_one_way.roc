#: type again : * -> [Err *, Ok a] as a
again = |n| unwrapped(n)

unwrapped = |n| again(n)?
