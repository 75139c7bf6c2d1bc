# The record is opened before the append, so its list has one owner and nothing is retained.
#@ snapshot mono
#@ unoptimised

push : { name : Str, xs : List U8 }, U8 -> { name : Str, xs : List U8 }
push = |r, x| { r & xs: List.append(r.xs, x) }
