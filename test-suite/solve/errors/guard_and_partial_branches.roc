#: error type-mismatch this branch has a guard
#: error type-mismatch this covers only `Coins(0)`
#: error type-mismatch `Coins(1)` gets through
#: errors 1
#@ snapshot diagnostics
pay : [Coins U8, Voucher] -> [Voucher, Nothing]
pay = |wallet|
    when wallet is
        Coins(0) -> Nothing
        Coins(n) if n > 5 -> Voucher
        rest -> rest
