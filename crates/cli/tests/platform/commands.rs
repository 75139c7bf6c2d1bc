//! `Cmd`.

use std::fs::{self, File};

use crate::{App, Run, Script, ending};

const SHELL: &str = r#"sh = |script| Cmd.new("/bin/sh") |> Cmd.arg("-c") |> Cmd.args([script])"#;

fn give_input(run: &mut Run) {
    fs::write(run.path("input"), "in\n").unwrap();
    run.command.stdin(File::open(run.path("input")).unwrap()).env("KEPT", "k");
}

#[test]
fn a_child_ends_with_a_code_a_signal_or_no_start() {
    let script = r#"
        Cmd.exec!("true", []) ==> (Ok {})
        Cmd.exec!("sh", ["-c", "exit 3"]) ==> (Err (ExecFailed {command: "sh -c exit 3", exit_code: 3}))
        Cmd.exec!("./absent", []) ==> (Err (FailedToGetExitCode {command: "{ cmd: ./absent, args:  }", err: NotFound}))
        Cmd.exec_exit_code!(sh("exit 255")) ==> (Ok 255)
        Cmd.exec_exit_code!(sh("kill $$")) ==> (Err (FailedToGetExitCode {command: "{ cmd: /bin/sh, args: -c kill $$ }", err: (Other "Process was killed by operating system signal.")}))
        Cmd.exec_cmd!(sh("exit 0")) ==> (Ok {})
        Cmd.exec_cmd!(sh("exit 1") |> Cmd.env("K", "v") |> Cmd.clear_envs) ==> (Err (ExecCmdFailed {command: "{ cmd: /bin/sh, args: -c exit 1envs: K v, clear_envs: true }", exit_code: 1}))
        sh("") ==> <opaque>
        "#;
    Script::new(&format!("{SHELL}{script}")).holds(|_| {});
}

#[test]
fn output_is_captured_from_a_child_with_no_input() {
    let script = r#"
        Cmd.exec_output!(sh("cat; echo a; printf b >&2")) ==> (Ok {stderr_utf8_lossy: "b", stdout_utf8: "a\n"})
        Cmd.exec_output!(sh("printf '\\377'")) ==> (Err (StdoutContainsInvalidUtf8 {cmd_str: "{ cmd: /bin/sh, args: -c printf '\377' }", err: (BadUtf8 {index: 0, problem: InvalidStartByte})}))
        Cmd.exec_output!(sh("printf '\\377'; exit 2")) ==> (Err (NonZeroExitCode {command: "{ cmd: /bin/sh, args: -c printf '\377'; exit 2 }", exit_code: 2, stderr_utf8_lossy: "", stdout_utf8_lossy: "�"}))
        Cmd.exec_output!(Cmd.new("./absent")) ==> (Err (FailedToGetExitCode {command: "{ cmd: ./absent, args:  }", err: NotFound}))
        Cmd.exec_output_bytes!(sh("printf a; printf b >&2")) ==> (Ok {stderr_bytes: [98], stdout_bytes: [97]})
        Cmd.exec_output_bytes!(sh("printf a; exit 9")) ==> (Err (NonZeroExitCodeB {exit_code: 9, stderr_bytes: [], stdout_bytes: [97]}))
        Cmd.exec_output_bytes!(Cmd.new("./absent")) ==> (Err (FailedToGetExitCodeB NotFound))
        List.len(Cmd.exec_output_bytes!(sh("head -c 300000 /dev/zero | tee /dev/stderr"))?.stderr_bytes) ==> 300000
        shown = sh("printf %s \"$KEPT $A $B\"") |> Cmd.env("A", "1") |> Cmd.envs([("B", "2"), ("A", "3")])
        Cmd.exec_output!(shown)?.stdout_utf8 ==> "k 3 2"
        Cmd.exec_output!(Cmd.clear_envs(shown))?.stdout_utf8 ==> " 3 2"
        "#;
    Script::new(&format!("{SHELL}{script}")).holds(give_input);
}

#[test]
fn a_child_shares_the_streams_and_writes_in_its_turn() {
    let app = App::new(
        r#"
main! = |_|
    Stdout.write!("before ")?
    Cmd.exec!("sh", ["-c", "cat; echo 'a b' >&2"])?
    Stdout.line!("after")
"#,
    );
    for mut run in app.runs() {
        give_input(&mut run);
        assert_eq!(ending(&run.finish()), (0, "before in\nafter\n", "a b\n"));
    }
}

#[test]
fn older_commands_take_every_other_code_for_an_error() {
    let script = r#"
        Cmd.exec!("true", []) ==> (Ok {})
        Cmd.exec!("false", []) ==> (Err (CmdStatusErr (Other "Non-zero exit code: 1")))
        Cmd.status!(sh("exit 0")) ==> (Ok 0)
        Cmd.status!(sh("kill $$")) ==> (Err (CmdStatusErr (Other "Killed by signal")))
        Cmd.status!(Cmd.new("./absent")) ==> (Err (CmdStatusErr NotFound))
        Cmd.output!(sh("printf a; printf b >&2; exit 3")) ==> {status: (Err (Other "Non-zero exit code: 3")), stderr: [98], stdout: [97]}
        Cmd.output!(Cmd.new("./absent")) ==> {status: (Err NotFound), stderr: [], stdout: []}
        "#;
    Script::older(&format!("{SHELL}{script}")).holds(|_| {});
}
