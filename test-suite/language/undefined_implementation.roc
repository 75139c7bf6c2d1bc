#: crashes `same` has an annotation, but no definition
Id := U8 implements [Eq { is_eq: same }]

same : Id, Id -> Bool

main = [@Id(1)] == [@Id(2)]
