#: type same : U8 -> Sky
#: type wider : U8 -> [Rain, Snow, Sun]
Sky : [Sun, Rain]

sky : U8 -> Sky
sky = |n| if n > 5 then Sun else Rain

same = |n| sky(n)

wider = |n| if n == 0 then Snow else sky(n)

both : {} -> (Sky, Sky)
both = |{}| (Sun, Rain)

closed : Sky -> Bool
closed = |value| value == Rain

expect wider(0) == Snow and same(9) == Sun

# Two mentions of one alias in a result widen apart.
expect
    (first, last) = both({})
    first != Snow and closed(last)
