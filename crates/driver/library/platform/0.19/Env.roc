## The process's surroundings. `VarNotFound` does not hold the name.
module [var!, dict!, cwd!, set_cwd!, exe_path!, temp_dir!, platform!]

## The value of a variable.
var! : Str => Result Str [VarNotFound]
var! = |name|
    when Host.request!("Env.var", [Str.to_utf8(name)]) is
        Ok([value, ..]) -> Ok(Str.from_utf8_lossy(value))
        Ok([]) | Err(_) -> Err(VarNotFound)
