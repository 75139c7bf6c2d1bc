#: warnings 5
#: warning repeated the ability `Eq`
#: warning repeated `where` lists `a` twice
#: warning repeated the member `is_eq`
#: warning repeated for two types
#@ snapshot diagnostics

Twice := U8 implements [Eq, Eq]
Last := U8 implements [Eq { is_eq: never, is_eq: last }]
First := U8 implements [Eq { is_eq: never }]

never = |_, _| Bool.false
last = |@Last(_), @Last(_)| Bool.true

same : a, a -> Bool where a implements Eq & Eq, a implements Hash, unused implements Eq
same = |left, right| left == right

expect @Last(1) == @Last(2)
expect @Twice(1) == @Twice(1) and same(1, 1)
