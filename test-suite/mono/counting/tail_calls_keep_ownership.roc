# Each function only reads its string, but lending a new one would leave a release after the call.
#: prints 6
#@ snapshot mono
#@ unoptimised

ping : Str, U64 -> U64
ping = |text, n| if n == 0 then Str.count_utf8_bytes(text) else pong(Num.to_str(n + 100_000), n - 1)

pong : Str, U64 -> U64
pong = |text, n| if n == 0 then Str.count_utf8_bytes(text) else ping(text, n - 1)

main = ping("", 20_001)
