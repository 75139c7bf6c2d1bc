//! The `whittle` binary, as scripts see it: streams, exit codes and files.

mod downloads;
mod dumps;
mod projects;
mod server;

use std::ffi::OsStr;
use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

const ENGINES: [&str; 2] = ["native", "eval"];

const ECHO: &str = r#"app [main!] { pf: platform "https://example.invalid/cli.tar.br" }

import pf.Arg
import pf.Stdin
import pf.Stdout

main! = |arguments|
    words = List.map(List.drop_first(arguments, 1), Arg.display)
    Stdout.line!("${Stdin.line!({})?}: ${Str.join_with(words, "+")}")?
    Err(Exit(3, "goodbye"))
"#;

const REFINED: &str = "\
rank : [Low, Mid, Top] -> U8
rank = |level| when level is
    Top -> 2
    other -> lower(other)

lower : [Low, Mid] -> U8
lower = |level| if level == Low then 0 else 1

main = { a: rank(Mid), b: (Ok(\"x\"), Bool.true) }
";

/// A folder with some files in it, in which commands run.
struct Project(TempDir);

#[derive(Debug, PartialEq, Eq)]
struct Ended {
    code: i32,
    output: String,
    errors: String,
}

impl Project {
    fn new(files: &[(&str, &str)]) -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| project.write(name, text));
        project
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_whittle"));
        command.args(line.split_whitespace()).current_dir(&self.0);
        command.env("XDG_CACHE_HOME", self.0.path().join("cache"));
        command
    }

    fn whittle(&self, line: &str) -> Ended {
        finish(&mut self.command(line), "")
    }
}

fn finish(command: &mut Command, input: &str) -> Ended {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let ended = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ended {
        code: ended.status.code().unwrap(),
        output: text(ended.stdout),
        errors: text(ended.stderr),
    }
}

fn ended(code: i32, output: &str, errors: &str) -> Ended {
    Ended { code, output: output.to_owned(), errors: errors.to_owned() }
}

#[test]
fn run_prints_main_as_source() {
    let project = Project::new(&[("a.roc", REFINED)]);
    for options in ["", "--engine eval", "--opt 0", "--jobs 1", "-j 3", "-j 1000000"] {
        let expected = ended(0, "{ a: 1, b: (Ok(\"x\"), Bool.true) }\n", "");
        assert_eq!(project.whittle(&format!("run a.roc {options}")), expected);
    }
}

#[test]
fn run_and_an_executable_pass_on_arguments_input_and_the_exit_code() {
    let project = Project::new(&[("echo.roc", ECHO)]);
    let expected = ended(3, "in: a+--b\n", "goodbye\n");
    for engine in ENGINES {
        let mut command = project.command(&format!("run echo.roc --engine {engine} -- a --b"));
        assert_eq!(finish(&mut command, "in\n"), expected);
    }
    assert_eq!(project.whittle("build echo.roc -o echo"), ended(0, "", ""));
    let mut executable = Command::new(project.0.path().join("echo"));
    assert_eq!(finish(executable.args(["a", "--b"]), "in\n"), expected);
}

#[test]
fn a_crash_exits_with_one() {
    let project = Project::new(&[("a.roc", "main : U8\nmain = crash \"no luck\"")]);
    let expected =
        "crash: no luck\n  │ main = crash \"no luck\"\n  │        ^\n  at a.roc:2:8, in main\n";
    for engine in ENGINES {
        let run = project.whittle(&format!("run a.roc --engine {engine}"));
        assert_eq!(run, ended(1, "", expected));
    }
}

#[test]
fn test_shows_each_failure_and_ends_with_the_counts() {
    let text = "expect 1 // 0 == 1\n\nexpect\n    sum = 1 + 1\n    sum == 3\n\nexpect 1 == 1\n";
    let project = Project::new(&[("a.roc", text), ("b.roc", "expect 2 == 2")]);
    for engine in ENGINES {
        let Ended { code, output, errors } =
            project.whittle(&format!("test a.roc b.roc --engine {engine}"));
        assert_eq!(
            (code, errors.as_str(), output.lines().last()),
            (1, "", Some("2 passed, 2 failed"))
        );
        for piece in ["a.roc:1:1", "division by zero", "a.roc:3:1", "sum = 2"] {
            assert!(output.contains(piece), "{piece} is not in {output}");
        }
    }
    assert_eq!(project.whittle("test b.roc ./b.roc"), ended(0, "1 passed, 0 failed\n", ""));
}

#[test]
fn errors_go_to_standard_error_without_colour_and_stop_every_command() {
    let project = Project::new(&[("a.roc", "main = missing\n")]);
    for command in ["check", "run", "test", "build -o out", "dump --stage mono"] {
        let Ended { code, output, errors } = project.whittle(&format!("{command} a.roc"));
        assert_eq!((code, output.as_str()), (1, ""), "{command}");
        assert!(errors.starts_with("error[unknown-name]") && !errors.contains('\x1b'), "{errors}");
        assert_eq!(errors.matches("error[").count(), 1, "{errors}");
    }
    assert!(!project.0.path().join("out").exists());
}

#[test]
fn json_has_one_object_a_line() {
    let project = Project::new(&[("a.roc", "é = first\nb = second\n")]);
    let Ended { code, output, errors } = project.whittle("check --message-format json a.roc");
    let objects: Vec<Value> =
        output.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((code, objects.len(), errors.as_str()), (1, 2, ""));
    let label = &objects[0]["labels"][0];
    let fields = ["file", "line", "column", "end_line", "end_column"].map(|field| &label[field]);
    assert_eq!(json!(fields), json!(["a.roc", 1, 5, 1, 10]));
    assert_eq!(
        json!([objects[0]["severity"], objects[0]["code"]]),
        json!(["error", "unknown-name"])
    );
}

#[test]
fn a_flood_of_errors_is_cut_short_in_text_and_whole_in_json() {
    let text = format!("main = [{}]", "missing, ".repeat(2000));
    let project = Project::new(&[("a.roc", &text)]);
    let errors = project.whittle("check a.roc").errors;
    assert!(errors.ends_with("Found 2000 errors (1900 not shown).\n") && errors.len() < 100_000);
    assert_eq!(project.whittle("check a.roc --message-format json").output.lines().count(), 2000);
}

#[test]
fn warnings_come_before_errors_and_both_are_counted() {
    let project = Project::new(&[("a.roc", "a = missing\nf = |x, y| 1")]);
    let errors = project.whittle("check a.roc").errors;
    let headlines = errors.lines().filter(|line| line.starts_with(char::is_alphabetic));
    let expected = [
        "warning[unused]: the argument `x` is never used",
        "warning[unused]: the argument `y` is never used",
        "error[unknown-name]: `missing` is not defined",
        "Found 1 error and 2 warnings.",
    ];
    assert_eq!(headlines.collect::<Vec<_>>(), expected);
}

#[test]
fn warnings_fail_only_when_denied() {
    let project = Project::new(&[("a.roc", "f = |unused| 1\nmain = f(0)")]);
    let allowed = project.whittle("run a.roc");
    assert!(allowed.errors.starts_with("warning[unused]"), "{allowed:?}");
    assert_eq!(allowed, ended(0, "1\n", &allowed.errors));
    for command in ["check", "run"] {
        let denied = project.whittle(&format!("{command} --deny-warnings a.roc"));
        assert_eq!((denied.code, denied.output.as_str()), (1, ""));
        assert!(denied.errors.starts_with(&allowed.errors), "{denied:?}");
    }
}

#[test]
fn no_refine_refuses_what_needs_refinement() {
    let project = Project::new(&[("a.roc", REFINED)]);
    assert_eq!(project.whittle("check a.roc"), ended(0, "", ""));
    assert!(project.whittle("check --no-refine a.roc").errors.starts_with("error[type-mismatch]"));
}

#[test]
fn types_lists_refined_names_and_their_uses() {
    let listing = Project::new(&[("a.roc", REFINED)]).whittle("types a.roc").output;
    let expected = "\
rank : [Low, Mid, Top] -> U8
  4:5 other : [Low, Mid]
    4:20 used as [Low, Mid]
lower : [Low, Mid] -> U8
";
    assert!(listing.starts_with(expected), "{listing}");
}

#[test]
fn every_stage_dumps_the_same_text_each_time() {
    let project = Project::new(&[("a.roc", REFINED)]);
    for stage in whittle_driver::Dump::ALL {
        let line = format!("dump --stage {} a.roc", stage.word());
        let first = project.whittle(&line);
        assert!(first.code == 0 && !first.output.is_empty(), "{line}: {first:?}");
        assert_eq!(project.whittle(&line), first);
    }
}

#[test]
fn a_dash_is_standard_input_and_imports_from_the_working_folder() {
    let project = Project::new(&[("A.roc", "value = 7")]);
    let run = finish(&mut project.command("run -"), "import A\nmain = A.value");
    assert_eq!(run, ended(0, "7\n", ""));
    assert!(finish(&mut project.command("check -"), "a = b").errors.contains("<stdin>:1:5"));
}

#[test]
fn an_empty_file_checks_and_has_nothing_to_run() {
    let project = Project::new(&[("a.roc", "")]);
    assert_eq!(project.whittle("check a.roc"), ended(0, "", ""));
    assert_eq!(project.whittle("test a.roc"), ended(0, "0 passed, 0 failed\n", ""));
    let run = project.whittle("run a.roc");
    assert!(run.code == 1 && run.errors.starts_with("error[no-main]"), "{run:?}");
}

#[test]
fn a_wrong_call_or_an_unreadable_file_exits_with_two() {
    let embeds = "import \"data.txt\" as data : Str\nmain = data";
    let project = Project::new(&[("a.roc", embeds), ("data.txt", "")]);
    for (line, message) in [
        ("check b.roc", "cannot read `b.roc`: there is no such file"),
        ("run .", "cannot read `.`: it is a folder, not a file"),
        ("build a.roc -o ./a.roc", "`./a.roc` is one of the program's source files"),
        ("build a.roc -o data.txt", "`data.txt` is one of the program's source files"),
        ("build a.roc -o b/a", "cannot write `b/a`: there is no such folder"),
        ("explain sintax", "there is no code `sintax`; did you mean `syntax`?"),
    ] {
        assert_eq!(project.whittle(line), ended(2, "", &format!("error: {message}\n")));
    }
    for line in
        ["", "check", "frob", "dump --stage frob a.roc", "check -j 0 a.roc", "run --opt x a.roc"]
    {
        let call = project.whittle(line);
        assert!(call.code == 2 && call.output.is_empty() && !call.errors.is_empty(), "{line}");
    }
}

#[test]
fn a_missing_linker_leaves_the_old_output() {
    let project = Project::new(&[("a.roc", "main = 1"), ("out", "old")]);
    let build = finish(project.command("build a.roc -o out").env("CC", "no-such-linker"), "");
    assert!(build.code == 2 && build.errors.contains("Install"), "{build:?}");
    assert_eq!(fs::read_to_string(project.0.path().join("out")).unwrap(), "old");
}

#[test]
fn explain_describes_a_code_or_lists_them_all() {
    let project = Project::new(&[]);
    assert!(project.whittle("explain unused").output.starts_with("warning[unused]: "));
    assert_eq!(project.whittle("explain").output.lines().count(), whittle_report::Code::ALL.len());
}

#[test]
fn a_closed_pipe_changes_no_exit_code() {
    let project = Project::new(&[("a.roc", REFINED), ("b.roc", "b = missing")]);
    for (line, code) in [
        ("run a.roc", 0),
        ("test a.roc", 0),
        ("types a.roc", 0),
        ("dump --stage parse a.roc", 0),
        ("check b.roc", 1),
        ("check b.roc --message-format json", 1),
    ] {
        let (_, closed) = std::io::pipe().unwrap();
        let mut command = project.command(line);
        let status = command.stdout(closed.try_clone().unwrap()).stderr(closed).status().unwrap();
        assert_eq!(status.code(), Some(code), "{line}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn output_that_cannot_be_written_is_a_failure() {
    let project = Project::new(&[("a.roc", REFINED)]);
    assert_eq!(project.whittle("build a.roc -o a").code, 0);
    let executable = Command::new(project.0.path().join("a"));
    for (mut command, code) in
        [(project.command("run a.roc"), 1), (executable, 1), (project.command("types a.roc"), 2)]
    {
        let full = fs::File::options().write(true).open("/dev/full").unwrap();
        let ended = command.stdout(full).output().unwrap();
        assert_eq!(ended.status.code(), Some(code), "{command:?}");
        assert!(String::from_utf8(ended.stderr).unwrap().contains("cannot write"), "{command:?}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn paths_and_arguments_need_not_be_text() {
    let name: &OsStr = std::os::unix::ffi::OsStrExt::from_bytes(b"caf\xe9 1.roc");
    let project = Project::new(&[]);
    fs::write(project.0.path().join(name), ECHO).unwrap();
    let run = finish(project.command("run").args([name, "--".as_ref(), name]), "in\n");
    assert_eq!(run, ended(3, "in: caf\u{fffd} 1.roc\n", "goodbye\n"));
}
