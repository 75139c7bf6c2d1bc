#: error ability needs the module's parameters
module { tolerance } -> [Length]

Length := I64 implements [Eq { is_eq: is_close }]

is_close = |@Length(a), @Length(b)| Num.abs(a - b) <= tolerance
