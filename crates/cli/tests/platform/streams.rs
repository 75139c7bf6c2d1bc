//! `Stdin`, `Stdout`, `Stderr`, and how a program ends.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::process::{Command, Stdio};

use crate::{App, Run, Script, ending};

#[test]
fn both_streams_take_lines_text_and_bytes() {
    let app = App::new(
        r#"
main! = |_|
    Stdout.line!("a")?
    Stderr.line!("b")?
    Stdout.write!("c")?
    Stderr.write!("d")?
    Stdout.write_bytes!([255])?
    Stderr.write_bytes!([254])
"#,
    );
    for mut run in app.runs() {
        let ended = run.finish();
        assert_eq!((&*ended.stdout, &*ended.stderr), (&b"a\nc\xff"[..], &b"b\nd\xfe"[..]));
    }
}

#[test]
fn all_reads_share_one_buffer() {
    let script = Script::new(
        r#"
        Stdin.line!({}) ==> (Ok "a")
        Stdin.line!({}) ==> (Err (StdinErr (Other "stream did not contain valid UTF-8")))
        first = Stdin.bytes!({})?
        second = Stdin.bytes!({})?
        List.take_first(first, 2) ==> [98, 120]
        List.len(second) ==> 16384
        List.len(first) + List.len(second) + List.len(Stdin.read_to_end!({})?) ==> 50001
        (Stdin.line!({}), Stdin.bytes!({}), Stdin.read_to_end!({})) ==> ((Err EndOfFile), (Ok []), (Ok []))
        "#,
    );
    script.holds(|run| {
        fs::write(run.path("input"), [&b"a\r\n\xff\nb"[..], &[b'x'; 50_000]].concat()).unwrap();
        run.command.stdin(File::open(run.path("input")).unwrap());
    });
}

#[test]
fn what_is_written_is_out_before_the_program_goes_on() {
    let app = App::new(
        r#"
spin = |n| if n == 1u64 then n else spin(Num.add_wrap(n, 2))

main! = |_|
    bytes = Stdin.bytes!({})?
    Stdout.write_bytes!(bytes)?
    Stdout.line!(Num.to_str(spin(List.len(bytes))))
"#,
    );
    for mut run in app.runs() {
        let mut child = run.command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(b"ok").unwrap();
        let mut echo = [0; 2];
        child.stdout.as_mut().unwrap().read_exact(&mut echo).unwrap();
        child.kill().unwrap();
        assert_eq!((&echo, child.wait().unwrap().code()), (b"ok", None));
    }
}

#[test]
fn each_write_reports_its_own_failure() {
    let app = App::new(r#"main! = |_| Stderr.write!(Inspect.to_str(Stdout.write!("a")))"#);
    for mut run in app.runs() {
        run.command.stdout(File::create("/dev/full").unwrap());
        let full = r#"(Err (StdoutErr (Other "No space left on device (os error 28)")))"#;
        assert_eq!(ending(&run.finish()), (0, "", full));
        run.command.stdout(io::pipe().unwrap().1);
        assert_eq!(ending(&run.finish()), (0, "", "(Err (StdoutErr BrokenPipe))"));
    }
}

#[test]
fn a_file_never_takes_the_place_of_a_closed_stream() {
    let app = App::new(
        r#"
main! = |_|
    File.write_utf8!("a\n", "file")?
    reader = File.open_reader!("file")?
    Stdout.line!("unheard")?
    Stderr.write!(Inspect.to_str((Stdin.line!({}), File.read_line!(reader))))
"#,
    );
    for Run { command, .. } in app.runs() {
        let mut shell = Command::new("sh");
        shell.args(["-c", r#""$@" <&- >&-"#, "sh"]).arg(command.get_program());
        shell.args(command.get_args());
        assert_eq!(ending(&Run::new(shell).finish()), (0, "", "((Err EndOfFile), (Ok [97, 10]))"));
    }
}

const ENDINGS: &str = r#"
main! = |arguments|
    when List.len(arguments) is
        1 -> Err(Exit(258, ""))
        2 -> Err(Exit(-1, "bye"))
        3 -> Err(Late(3, "x"))
        _ -> Err(Bare)
"#;

#[test]
fn an_error_ends_the_program_with_its_text() {
    let endings = [
        (2, ""),
        (255, "bye\n"),
        (1, "\nProgram exited with error:\n\n❌ Late 3 \"x\"\n"),
        (1, "\nProgram exited with error:\n\n❌ Bare\n"),
    ];
    for mut run in App::new(ENDINGS).runs() {
        for (code, errors) in endings {
            assert_eq!(ending(&run.finish()), (code, "", errors));
            run.command.arg("more");
        }
    }
}

#[test]
fn an_older_error_keeps_its_parentheses_and_has_a_tip() {
    for mut run in App::on("0.19.0/bi5zubJ-_Hva9vxxPq4kNx4WHX6oFs8OP6Ad0tCYlrY", ENDINGS).runs() {
        run.command.args(["a", "b"]);
        let ended = run.finish();
        let (code, _, errors) = ending(&ended);
        let (start, tip) = errors.split_once("Tip: ").unwrap();
        assert_eq!((code, start), (1, "Program exited with error:\n    (Late 3 \"x\")\n\n"));
        assert!(tip.contains("Result.map_err") && tip.lines().count() == 1, "{tip}");
    }
}
