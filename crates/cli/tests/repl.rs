//! `whittle repl`, through a pipe and at a terminal.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use nix::pty::{Winsize, openpty};
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use tempfile::TempDir;

const WHITTLE: &str = env!("CARGO_BIN_EXE_whittle");

/// Prints `spinning`, and never ends.
const ENDLESS: &str = "import pf.Stdout\nspin = |n| if n == 1u64 then n else spin(n)\n\
                       spin! = |{}| Result.map_ok(Stdout.line!(Str.concat(\"spin\", \"ning\")), |{}| spin(0))\n\
                       spin!({})\n";

/// The output and the errors of a session that reads `input` from a file.
fn session_in(files: &[(&str, &str)], flags: &[&str], input: &str) -> (String, String) {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files.iter().chain(&[("input", input)]) {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let mut command = Command::new(WHITTLE);
    command.arg("repl").args(flags).current_dir(&folder);
    let ended = command.stdin(File::open(folder.path().join("input")).unwrap()).output().unwrap();
    assert!(ended.status.success(), "{ended:?}");
    (String::from_utf8(ended.stdout).unwrap(), String::from_utf8(ended.stderr).unwrap())
}

#[track_caller]
fn shows(input: &str, output: &str) {
    assert_eq!(session_in(&[], &[], input), (output.to_owned(), String::new()));
}

#[test]
fn each_entry_is_shown_with_its_type() {
    let input = "1u8 + 2\nname = \"é\"\n(a, b) = (1u8, [name])\nsize = |s| Str.count_utf8_bytes(s)\n\
                 size\nStr.trim\n:type crash_free(1)\n:t [name]\n# nothing\nPair : (U8, U8)\n:quit\n1";
    for engine in ["native", "eval"] {
        let (output, errors) = session_in(&[], &["--engine", engine], input);
        let expected = "3 : U8\nname : Str\nname = \"é\"\na : U8\na = 1\nb : List Str\nb = [\"é\"]\n\
                        size : Str -> U64\n<function> : Str -> U64\n<function> : Str -> Str\nList Str\n";
        assert_eq!(output, expected);
        assert!(errors.contains("<repl>:7:7") && errors.matches("error").count() == 1, "{errors}");
    }
}

#[test]
fn refined_names_are_listed_at_their_lines() {
    shows(
        "rank : [Low, Mid, Top] -> [Low, Mid]\nrank = |level|\n    when level is\n        Top ->\n            \
         Mid\n\n        other -> other\nrank(Top)\n",
        "rank : [Low, Mid, Top] -> [Low, Mid]\n  7:9 other : [Low, Mid]\n    7:18 used as [Low, Mid]\n\
         Mid : [Low, Mid]\n",
    );
}

#[test]
fn entries_of_several_lines() {
    shows("[1u8,\n2]\n", "[1, 2] : List U8\n");
    shows("[1u8]\r\n|> List.len\r\n", "1 : U64\n");
    shows("if Bool.true then\n\t\"a\"\nelse\n\t\"b\"\n-1i8\n", "\"a\" : Str\n-1 : I8\n");
    shows("\"\"\"\na\n\n:q\n\"\"\"", "\"a\\n\\n:q\" : Str\n");
    shows(
        ":{\neven = |n| n == 0u8 or odd(n - 1)\nodd = |n| n != 0 and even(n - 1)\n:}\nodd(3)\n",
        "even : U8 -> Bool\nodd : U8 -> Bool\nBool.true : Bool\n",
    );
}

#[test]
fn a_name_can_be_defined_again() {
    let input = "n = 1u8\nadd = |x| x + n\nn = n + 10\nx = add(n)\nn = \"text\"\n\
                 add = |n| if n == 0u8 then x else add(n - 1)\nmain = (n, add(2))\n\
                 Id := U8\nunwrap = |@Id(id)| id\nunwrap(@Id(7))\nId : Str\nid : Id\nid = n\n";
    let (output, errors) = session_in(&[], &[], input);
    assert_eq!(errors, "");
    for line in ["n = 11", "x = 12", "main = (\"text\", 12)", "7 : U8", "id = \"text\""] {
        assert!(output.lines().any(|shown| shown == line), "no `{line}` in:\n{output}");
    }
}

#[test]
fn a_mistake_or_a_crash_loses_nothing() {
    let input = "n = 200u8\nn = absent\nn = (1 +\n\nn = n + 100\ncrash \"on purpose\"\n:what\n\
                 deep = |k| if k == 0u64 then k else 1 + deep(k + 1) * deep(k)\ndeep(1)\nn\n";
    let (output, errors) = session_in(&[], &[], input);
    assert_eq!(output, "n : U8\nn = 200\ndeep : U64 -> U64\n200 : U8\n");
    for cause in ["`absent`", "error[syntax]", "overflow", "on purpose", "`:what`", "stack"] {
        assert!(errors.contains(cause), "no `{cause}` in:\n{errors}");
    }
}

#[test]
fn a_warning_is_given_once() {
    let (output, errors) = session_in(&[], &[], "f = |spare| 1u8\nf(0u8)\n");
    assert!(output.ends_with("1 : U8\n") && errors.matches("warning[").count() == 1, "{errors}");
}

#[test]
fn imports_expects_and_effects() {
    let module = "module [two]\n\ntwo = 2u8\n\nexpect two == 3\n";
    let input = "import Two exposing [two]\nexpect two == 2\nexpect two == 1\nimport pf.Stdout\n\
                 import pf.Stdin\nResult.is_ok(Stdout.line!(\"hello\"))\nResult.is_ok(Stdin.line!({}))\n\
                 kept = Stdout.line!(\"no\")\ntwo = Two.two + 1\ndbg two\n";
    let (output, errors) = session_in(&[("Two.roc", module)], &[], input);
    let ending = "0 passed, 1 failed\nhello\nBool.true : Bool\nBool.false : Bool\ntwo : U8\ntwo = 3\n3 : U8\n";
    assert!(output.starts_with("1 passed, 0 failed\n") && output.ends_with(ending), "{output}");
    assert!(errors.contains("<repl>:8:8") && errors.contains("[<repl>:10:5] two = 3"), "{errors}");
    assert_eq!(
        errors.matches("error[").count() + errors.matches("warning[").count(),
        1,
        "{errors}"
    );
}

/// A session that is still running, and all that it has written since the last look.
struct Live {
    process: Child,
    keys: Box<dyn Write>,
    chunks: Receiver<Vec<u8>>,
    unseen: Vec<u8>,
}

impl Live {
    fn new(
        process: Child,
        keys: impl Write + 'static,
        mut screen: impl Read + Send + 'static,
    ) -> Self {
        let (sender, chunks) = mpsc::channel();
        thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = screen.read(&mut buffer) {
                _ = sender.send(buffer[..length].to_vec());
            }
        });
        Self { process, keys: Box::new(keys), chunks, unseen: Vec::new() }
    }

    fn on_pipes() -> Self {
        let mut command = Command::new(WHITTLE);
        command.arg("repl").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = command.spawn().unwrap();
        let (keys, screen) = (process.stdin.take().unwrap(), process.stdout.take().unwrap());
        Self::new(process, keys, screen)
    }

    /// Starts one on a new terminal, which `setsid` makes the one whose Ctrl-C it gets.
    fn at_terminal(state: &TempDir) -> Self {
        let size = Winsize { ws_row: 40, ws_col: 200, ws_xpixel: 0, ws_ypixel: 0 };
        let terminal = openpty(&size, None).unwrap();
        let end = || terminal.slave.try_clone().unwrap();
        let mut command = Command::new("setsid");
        command
            .args(["--ctty", "--wait", WHITTLE, "repl"])
            .stdin(end())
            .stdout(end())
            .stderr(end());
        command.env("TERM", "xterm").env("XDG_STATE_HOME", state.path());
        let screen = File::from(terminal.master);
        let mut live = Self::new(command.spawn().unwrap(), screen.try_clone().unwrap(), screen);
        live.see(&["» "]);
        live
    }

    /// Sends `keys`, and waits for each of `texts` in turn.
    #[track_caller]
    fn press(&mut self, keys: &str, texts: &[&str]) {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self.see(texts);
    }

    #[track_caller]
    fn see(&mut self, texts: &[&str]) {
        for text in texts.iter().map(|text| text.as_bytes()) {
            loop {
                if let Some(start) = self.unseen.windows(text.len()).position(|part| part == text) {
                    self.unseen.drain(..start + text.len());
                    break;
                }
                match self.chunks.recv_timeout(Duration::from_secs(120)) {
                    Ok(chunk) => self.unseen.extend(chunk),
                    Err(_) => panic!("no {texts:?} in {:?}", String::from_utf8_lossy(&self.unseen)),
                }
            }
        }
    }
}

impl Drop for Live {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

#[test]
fn a_pipe_is_answered_line_by_line_and_can_be_interrupted() {
    let mut live = Live::on_pipes();
    live.press("n = 5u8\n", &["n = 5\n"]);
    live.press(ENDLESS, &["spinning"]);
    kill(Pid::from_raw(live.process.id() as i32), Signal::SIGINT).unwrap();
    live.press("n + 1\n", &["6 : U8\n"]);

    // An entry does not outlive its session: the output ends once both have gone.
    live.press("spin!({})\n", &["spinning\n"]);
    live.process.kill().unwrap();
    let ended = live.chunks.recv_timeout(Duration::from_secs(120));
    assert_eq!(ended, Err(mpsc::RecvTimeoutError::Disconnected));
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs `setsid`")]
fn a_terminal_has_editing_history_and_ctrl_c() {
    const UP: &str = "\x1b[A";
    let state = tempfile::tempdir().unwrap();
    let mut live = Live::at_terminal(&state);
    live.press("n = 58\x7fu8\r", &["n = 5\r\n", "» "]);
    live.press("n = [\r", &["… "]);
    live.press("\x03", &["» "]);
    live.press(&ENDLESS.replace('\n', "\r"), &["spinning"]);
    live.press("\x03", &["interrupted", "» "]);
    live.press("\x1b[200~n\n    + 1\x1b[201~\r", &["6 : U8", "» "]);
    live.press("triple = |k|\r", &["… "]);
    live.press("\tk * 3u8\r", &["… "]);
    live.press("\r", &["triple : U8 -> U8", "» "]);
    live.press("triple(n)\r", &["15 : U8", "» "]);
    live.press("\x04", &[]);
    assert!(live.process.wait().unwrap().success());

    let mut live = Live::at_terminal(&state);
    live.press(&format!("{UP}{UP}\r"), &["triple : U8 -> U8", "» "]);
}
