# `count` takes the one field that it reads.
#@ snapshot mono
module [twice]

Settings : { title : Str, base : U64, notes : List Str }

count : Settings, U64 -> U64
count = |settings, n| if n == 0 then settings.base else count(settings, n - 1) + count(settings, n - 1)

twice : Settings -> U64
twice = |settings| count(settings, 2)
