#: prints one, two
#: prints first line
#: prints 5 more bytes
#: prints from a file, copied
#: prints absent.txt is absent
#@ arguments one two
#@ stdin first line
#@ stdin rest
#@ files greeting.txt
#@ exit 7
#@ executable
#@ snapshot run
app [main!] { pf: platform "cli" }

import pf.Arg
import pf.File
import pf.Path
import pf.Stderr
import pf.Stdin
import pf.Stdout

main! = |arguments|
    Stdout.line!(List.drop_first(arguments, 1) |> List.map(Arg.display) |> Str.join_with(", "))?
    Stdout.line!(Stdin.line!({})?)?
    Stdout.write!(Num.to_str(List.len(Stdin.read_to_end!({})?)))?
    Stdout.line!(" more bytes")?
    File.write_utf8!("${Str.trim(File.read_utf8!("greeting.txt")?)}, copied", "copy.txt")?
    Stdout.line!(File.read_utf8!("copy.txt")?)?
    Stderr.line!("a complaint")?
    when File.read_bytes!("absent.txt") is
        Err(FileReadErr(path, NotFound)) ->
            Stdout.line!("${Path.display(path)} is absent")?
            Err(Exit(7, "giving up"))

        _ -> Ok({})
