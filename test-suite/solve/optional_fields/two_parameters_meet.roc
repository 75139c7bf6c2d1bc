#: prints ("a1", "b5", 1)
Options : { size ? U8, name : Str }

pick : Bool, Options, Options -> Str
pick = |first, one, other|
    { size ? 1, name } = if first then one else other
    "${name}${Num.to_str(size)}"

add : List Options, Options -> List Options
add = |all, more| List.append(all, more)

main = (
    pick(Bool.true, { name: "a" }, { name: "b" }),
    pick(Bool.false, { name: "a", size: 4 }, { name: "b", size: 5 }),
    List.len(add([], { name: "c" })),
)
