#: error duplicate-tag `Coins`
#: error type-mismatch a union can be extended only by a union
Purse r := [Coins U8]r

twice : U8 -> Purse [Coins Str]
twice = |count| @Purse(Coins(count))

no_union : U8 -> Purse Str
no_union = |count| @Purse(Coins(count))
