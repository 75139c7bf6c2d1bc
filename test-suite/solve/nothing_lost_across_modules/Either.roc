module [either]

either : [A, B], _ -> _
either = |left, right|
    when left is
        all -> if Bool.true then all else right
