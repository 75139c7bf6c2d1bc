## The process's surroundings. `VarNotFound` does not hold the name.
module [var!, dict!, decode!, cwd!, set_cwd!, exe_path!, temp_dir!, platform!]

## The value of a variable.
var! : Str => Result Str [VarNotFound]
var! = |name|
    when Host.request!("Env.var", [Str.to_utf8(name)]) is
        Ok([value, ..]) -> Ok(Str.from_utf8_lossy(value))
        Ok([]) | Err(_) -> Err(VarNotFound)

## The value of a variable as a number, a `Bool`, a `Str`, or a list of them with commas between.
decode! : Str => Result val [VarNotFound, DecodeErr DecodeError] where val implements Decoding
decode! = |name| decoded(var!(name)?)
