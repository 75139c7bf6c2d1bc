## Other programs. An exit code that is not 0 is an `Other` error, and so is a signal.
module [Cmd, new, arg, args, env, envs, clear_envs, Output, exec!, status!, output!]

## How a child ended, and what it wrote.
Output : { status : Result I32 IOErr, stdout : List U8, stderr : List U8 }

## Runs a program with some arguments on this one's streams.
exec! : Str, List Str => Result {} [CmdStatusErr IOErr]
exec! = |program, arguments| status!(args(new(program), arguments)) |> Result.map_ok(|_| {})

## Runs a command on this program's streams.
status! : Cmd => Result I32 [CmdStatusErr IOErr]
status! = |cmd| start!("Cmd.status", cmd) |> Result.try(success_in) |> Result.map_err(CmdStatusErr)

## Runs a command with no input.
output! : Cmd => Output
output! = |cmd|
    when start!("Cmd.output", cmd) is
        Ok(reply) ->
            { status: success_in(reply), stdout: Host.field(reply, 1), stderr: Host.field(reply, 2) }

        Err(error) -> { status: Err(error), stdout: [], stderr: [] }

success_in : List (List U8) -> Result I32 IOErr
success_in = |reply|
    when exit_code_in(reply) is
        Ok(0) -> Ok(0)
        Ok(code) -> Err(Other("Non-zero exit code: ${Num.to_str(code)}"))
        Err(_) -> Err(Other("Killed by signal"))
