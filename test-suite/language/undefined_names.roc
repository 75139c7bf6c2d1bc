#: crashes `rate` has an annotation, but no definition

rate : U32

# Naming a function that has no definition is harmless: only a call crashes.
rounding : U32 -> U32

main =
    steps = [rounding]
    fallback : List a

    if List.len(steps) == 1 then rate else Num.to_u32(List.len(List.append(fallback, "")))
