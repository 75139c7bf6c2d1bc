#: error type-mismatch does not show `Text`
#: errors 2
describe : [Empty]r -> Str
describe = |event|
    skip : r -> Str
    skip = |_| ""
    read : [Text Str]r -> Str
    read = |given|
        when given is
            Text(text) -> text
            _ -> "other"
    same : [Empty]r
    same = event
    when same is
        Empty -> "empty"
        rest -> Str.concat(read(rest), skip(rest))
