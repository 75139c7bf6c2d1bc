## The process's surroundings. In a variable's name or value, whatever is not UTF-8 becomes U+FFFD.
module [var!, dict!, cwd!, set_cwd!, exe_path!, temp_dir!, platform!]

import Host

## The value of a variable.
var! : Str => Result Str [VarNotFound Str]
var! = |name|
    when Host.request!("Env.var", [Str.to_utf8(name)]) is
        Ok([value, ..]) -> Ok(Str.from_utf8_lossy(value))
        Ok([]) | Err(_) -> Err(VarNotFound(name))

## Every variable, in the environment's order.
dict! : {} => Dict Str Str
dict! = |{}| Dict.from_list(Host.pairs(Host.insist!("Env.dict", [])))

## The working folder.
cwd! : {} => Result Host.Path [CwdUnavailable]
cwd! = |{}|
    reply = Host.request!("Env.cwd", []) ? |_| CwdUnavailable
    Ok(Host.path(ArbitraryBytes(Host.field(reply, 0))))

## Changes the working folder.
set_cwd! : Host.Path => Result {} [InvalidCwd]
set_cwd! = |path|
    Host.act!("Env.set_cwd", [Host.path_bytes(path)]) |> Result.map_err(|_| InvalidCwd)

## The absolute path of the running executable, which under `whittle run` is Whittle's own.
exe_path! : {} => Result Host.Path [ExePathUnavailable]
exe_path! = |{}|
    reply = Host.request!("Env.exe_path", []) ? |_| ExePathUnavailable
    Ok(Host.path(FromOperatingSystem(Host.field(reply, 0))))

## The folder for temporary files: `TMPDIR`, or else the system's.
temp_dir! : {} => Host.Path
temp_dir! = |{}| Host.path(FromOperatingSystem(Host.field(Host.insist!("Env.temp_dir", []), 0)))

## The processor and the operating system.
platform! :
    {} => { arch : [X86, X64, ARM, AARCH64, OTHER Str], os : [LINUX, MACOS, WINDOWS, OTHER Str] }
platform! = |{}|
    reply = Host.insist!("Env.platform", [])
    arch =
        when Str.from_utf8_lossy(Host.field(reply, 0)) is
            "x86" -> X86
            "x86_64" -> X64
            "arm" -> ARM
            "aarch64" -> AARCH64
            other -> OTHER(other)
    os =
        when Str.from_utf8_lossy(Host.field(reply, 1)) is
            "linux" -> LINUX
            "macos" -> MACOS
            "windows" -> WINDOWS
            other -> OTHER(other)
    { arch, os }
