# The second match tests nothing, but `size` is still the field that the first one narrowed.
wide : [Box { size : [Big, Small] }] -> U8
wide = |Box({ size })| if size == Big then 2 else 1

cost : [Box { size : [Big, Small] }] -> U8
cost = |parcel|
    when parcel is
        Box({ size: Small }) as small ->
            when small is
                same -> wide(same)

        _ -> 9

expect cost(Box({ size: Small })) == 1
