#@ snapshot solve types
outermost : [A, B, C] -> [B, C]
outermost = |value|
    when value is
        A -> B
        other -> other

payload : Result U8 [Late, Lost] -> Result U8 [Lost]
payload = |result|
    when result is
        Err(Late) -> Ok(0)
        other -> other

field : { state : [Off, On] } -> { state : [On] }
field = |switch|
    when switch is
        { state: Off } -> { state: On }
        other -> other

alternatives : [Left [A, B], Right [B, C]] -> [B, C]
alternatives = |side|
    when side is
        Left(A) -> B
        Left(tag) | Right(tag) -> tag

open_row = |value|
    when value is
        Old -> New
        other -> other
