#@ snapshot narrowing
Payment : [Cash, Coins U8, Card [Credit, Debit], Cheque [], Voucher U8]

fee : Payment, [Near, Far] -> Str
fee = |payment, distance|
    when (payment, distance) is
        (Cash, Near) -> "none"
        (Cash, Far) -> "postage"
        (Coins(0), _) -> "none"
        (Voucher(value), _) if value > 5 -> "none"
        (Card(Debit), _) -> "small"
        (other, _) -> Inspect.to_str(other)

plastic : Payment -> Str
plastic = |payment|
    when payment is
        Card(_) | Voucher(_) as held ->
            when held is
                Card(Credit) -> "credit"
                rest -> Inspect.to_str(rest)

        _ -> ""

waiting : { id : U8, state : [Done, Queued, Running] } -> Str
waiting = |job|
    when job is
        { state: Done } -> "done"
        open -> Inspect.to_str(open)
