#: prints Wrap({ size: 1 })
Never : []

choose = |given, size|
    { inner ? { size } } = given
    when Wrap(if Bool.true then given else inner) is
        same -> same

main = choose({ size: 1u8 }, 2)
