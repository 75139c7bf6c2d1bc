#: error unsupported module parameters
#: error unsupported abilities
#@ snapshot diagnostics

module { unit } -> [total]

Shape implements
    area : a -> F64 where a implements Shape

total = |shapes| List.sum(List.map(shapes, area))
