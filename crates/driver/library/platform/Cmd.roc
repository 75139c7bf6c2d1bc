## Other programs. They are looked for in `PATH`, no shell takes part, and every call waits for the
## child to end. A child that cannot start, or that a signal kills, has no exit code.
module [
    Cmd,
    new,
    arg,
    args,
    env,
    envs,
    clear_envs,
    exec!,
    exec_cmd!,
    exec_exit_code!,
    exec_output!,
    exec_output_bytes!,
]

import Host exposing [IOErr]

## A program to run, with its arguments and variables.
Cmd := { program : Str, arguments : List Str, variables : List Str, inherits : Bool }

## A program with no arguments, which inherits this one's variables.
new : Str -> Cmd
new = |program| @Cmd({ program, arguments: [], variables: [], inherits: Bool.true })

## Adds an argument.
arg : Cmd, Str -> Cmd
arg = |cmd, argument| args(cmd, [argument])

## Adds some arguments.
args : Cmd, List Str -> Cmd
args = |@Cmd(cmd), more| @Cmd({ cmd & arguments: List.concat(cmd.arguments, more) })

## Sets a variable. The last value for a name wins.
env : Cmd, Str, Str -> Cmd
env = |@Cmd(cmd), name, value| @Cmd({ cmd & variables: List.concat(cmd.variables, [name, value]) })

## Sets some variables.
envs : Cmd, List (Str, Str) -> Cmd
envs = |cmd, more| List.walk(more, cmd, |earlier, (name, value)| env(earlier, name, value))

## Leaves out the inherited variables, and keeps those that are set before or after this.
clear_envs : Cmd -> Cmd
clear_envs = |@Cmd(cmd)| @Cmd({ cmd & inherits: Bool.false })

## Runs a program with some arguments on this one's streams. Only the exit code 0 is `Ok`.
exec! :
    Str,
    List Str
    => Result {} [
        ExecFailed { command : Str, exit_code : I32 },
        FailedToGetExitCode { command : Str, err : IOErr },
    ]
exec! = |program, arguments|
    when exec_exit_code!(args(new(program), arguments))? is
        0 -> Ok({})
        exit_code -> Err(ExecFailed({ command: "${program} ${spaced(arguments)}", exit_code }))

## Runs a command on this program's streams. Only the exit code 0 is `Ok`.
exec_cmd! :
    Cmd
    => Result {} [
        ExecCmdFailed { command : Str, exit_code : I32 },
        FailedToGetExitCode { command : Str, err : IOErr },
    ]
exec_cmd! = |cmd|
    when exec_exit_code!(cmd)? is
        0 -> Ok({})
        exit_code -> Err(ExecCmdFailed({ command: describe(cmd), exit_code }))

## Runs a command on this program's streams. Every exit code is `Ok`.
exec_exit_code! : Cmd => Result I32 [FailedToGetExitCode { command : Str, err : IOErr }]
exec_exit_code! = |cmd|
    start!("Cmd.status", cmd)
    |> Result.try(exit_code_in)
    |> Result.map_err(|err| FailedToGetExitCode({ command: describe(cmd), err }))

## Runs a command with no input, and gives what it wrote as text.
exec_output! :
    Cmd
    => Result { stdout_utf8 : Str, stderr_utf8_lossy : Str } [
        StdoutContainsInvalidUtf8 {
                cmd_str : Str,
                err : [BadUtf8 { problem : Str.Utf8Problem, index : U64 }],
            },
        NonZeroExitCode {
                command : Str,
                exit_code : I32,
                stdout_utf8_lossy : Str,
                stderr_utf8_lossy : Str,
            },
        FailedToGetExitCode { command : Str, err : IOErr },
    ]
exec_output! = |cmd|
    command = describe(cmd)
    when exec_output_bytes!(cmd) is
        Ok({ stdout_bytes, stderr_bytes }) ->
            not_text = |err| StdoutContainsInvalidUtf8({ cmd_str: command, err })
            stdout_utf8 = Str.from_utf8(stdout_bytes) ? not_text
            Ok({ stdout_utf8, stderr_utf8_lossy: Str.from_utf8_lossy(stderr_bytes) })

        Err(NonZeroExitCodeB({ exit_code, stdout_bytes, stderr_bytes })) ->
            stdout_utf8_lossy = Str.from_utf8_lossy(stdout_bytes)
            stderr_utf8_lossy = Str.from_utf8_lossy(stderr_bytes)
            Err(NonZeroExitCode({ command, exit_code, stdout_utf8_lossy, stderr_utf8_lossy }))

        Err(FailedToGetExitCodeB(err)) -> Err(FailedToGetExitCode({ command, err }))

## Runs a command with no input, and gives what it wrote.
exec_output_bytes! :
    Cmd
    => Result { stdout_bytes : List U8, stderr_bytes : List U8 } [
        NonZeroExitCodeB { exit_code : I32, stdout_bytes : List U8, stderr_bytes : List U8 },
        FailedToGetExitCodeB IOErr,
    ]
exec_output_bytes! = |cmd|
    reply = start!("Cmd.output", cmd) ? FailedToGetExitCodeB
    exit_code = exit_code_in(reply) ? FailedToGetExitCodeB
    (stdout_bytes, stderr_bytes) = (Host.field(reply, 1), Host.field(reply, 2))
    if exit_code == 0 then
        Ok({ stdout_bytes, stderr_bytes })
    else
        Err(NonZeroExitCodeB({ exit_code, stdout_bytes, stderr_bytes }))

start! : Str, Cmd => Result (List (List U8)) IOErr
start! = |name, @Cmd({ program, arguments, variables, inherits })|
    list = |texts| Host.message(List.map(texts, Str.to_utf8))
    flag = Host.number(Num.from_bool(inherits))
    Host.attempt!(name, [Str.to_utf8(program), list(arguments), list(variables), flag])

exit_code_in : List (List U8) -> Result I32 IOErr
exit_code_in = |reply|
    when Host.field(reply, 0) is
        [] -> Err(Other("Process was killed by operating system signal."))
        code -> Ok(Host.to_number(code))

describe : Cmd -> Str
describe = |@Cmd({ program, arguments, variables, inherits })|
    set = if List.is_empty(variables) then "" else "envs: ${spaced(variables)}"
    cleared = if inherits then "" else ", clear_envs: true"
    "{ cmd: ${program}, args: ${spaced(arguments)}${set}${cleared} }"

spaced : List Str -> Str
spaced = |words| Str.join_with(words, " ")
