# Each branch opens the union that it matched, and releases only what that variant holds.
#@ snapshot mono
#@ unoptimised

pad : [Found (List U8) Str, Missing] -> List U8
pad = |result|
    when result is
        Found(bytes, _) -> List.append(bytes, 0)
        Missing -> [0]
