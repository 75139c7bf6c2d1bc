#@ snapshot clif asm
module [checked, choose, float]

checked : U32, U32 -> U32
checked = |a, b| a + b

choose : [Left U8, Right U8] -> U8
choose = |side|
    when side is
        Left(n) -> n
        Right(_) -> 7

float : F64 -> F64
float = |x| x * x
