//! The built-in platform against the real system, on both engines and in a built executable.

#![cfg(target_os = "linux")]

mod commands;
mod crashes;
mod files;
mod formats;
mod http;
mod streams;
mod surroundings;
mod tcp;
mod terminal;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

const WHITTLE: &str = env!("CARGO_BIN_EXE_whittle");

const MODULES: &str =
    "Arg Cmd Dir Env File Http Locale Path Random Sleep Stderr Stdin Stdout Tcp Tty Url Utc";

/// A program that has been checked and built.
struct App(TempDir);

/// One way to run an app, with an empty working folder of its own.
struct Run {
    command: Command,
    folder: TempDir,
}

impl App {
    fn new(definitions: &str) -> Self {
        Self::on("0.20.0/X73hGh05nNTkDHU06FHC0YfFaQB1pimX7gncRcao5mU", definitions)
    }

    /// An app on a release of basic-cli, which imports the modules that its definitions mention.
    fn on(release: &str, definitions: &str) -> Self {
        let url = format!("https://github.com/roc-lang/basic-cli/releases/download/{release}");
        let used = MODULES.split(' ').filter(|module| definitions.contains(&format!("{module}.")));
        let imports: String = used.map(|module| format!("import pf.{module}\n")).collect();
        let text =
            format!("app [main!] {{ pf: platform \"{url}.tar.br\" }}\n{imports}{definitions}");
        let app = Self(tempfile::tempdir().unwrap());
        fs::write(app.source(), text).unwrap();
        let mut build = Command::new(WHITTLE);
        let built = finish(build.arg("build").arg(app.source()).arg("-o").arg(app.executable()));
        assert_eq!(ending(&built), (0, "", ""), "{definitions}");
        app
    }

    fn source(&self) -> PathBuf {
        self.0.path().join("app.roc")
    }

    fn executable(&self) -> PathBuf {
        self.0.path().join("app")
    }

    /// On each engine, and then as an executable.
    fn runs(&self) -> [Run; 3] {
        let on_engine = |engine| {
            let mut command = Command::new(WHITTLE);
            command.args(["run", "--engine", engine]).arg(self.source()).arg("--");
            command
        };
        [on_engine("native"), on_engine("eval"), Command::new(self.executable())].map(Run::new)
    }
}

impl Run {
    fn new(mut command: Command) -> Self {
        let folder = tempfile::tempdir().unwrap();
        command.current_dir(&folder).stdin(Stdio::null());
        Self { command, folder }
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }

    fn finish(&mut self) -> Output {
        finish(&mut self.command)
    }
}

fn finish(command: &mut Command) -> Output {
    command.output().unwrap()
}

/// The exit code, the output and the errors.
fn ending(ended: &Output) -> (i32, &str, &str) {
    let text = |bytes| str::from_utf8(bytes).unwrap();
    (ended.status.code().unwrap(), text(&ended.stdout), text(&ended.stderr))
}

/// The statements of a `main!`. One that is written `EXPRESSION ==> TEXT` must inspect as that.
struct Script {
    app: App,
    expected: String,
}

impl Script {
    fn new(script: &str) -> Self {
        Self::with(App::new, script)
    }

    /// For an app that names basic-cli 0.19.
    fn older(script: &str) -> Self {
        let release = "0.19.0/Hj-J_zxz7V9YurCSTFcFdu6cQJie4guzsPMUi5kBYUk";
        Self::with(|definitions| App::on(release, definitions), script)
    }

    fn with(app: impl FnOnce(&str) -> App, script: &str) -> Self {
        let (mut body, mut expected) = (String::new(), String::new());
        for line in script.lines().map(str::trim).filter(|line| !line.is_empty()) {
            if let Some((expression, text)) = line.split_once(" ==> ") {
                body += &format!("    Stdout.line!(Inspect.to_str({expression}))?\n");
                expected += &format!("{}\n", text.replace("\\n", "\n").replace("\\t", "\t"));
            } else {
                body += &format!("    {line}\n");
            }
        }
        let parameter = if script.contains("arguments") { "arguments" } else { "_" };
        Self { app: app(&format!("main! = |{parameter}|\n{body}    Ok({{}})\n")), expected }
    }

    /// Runs in every way, each after `prepare`.
    fn holds(&self, prepare: impl Fn(&mut Run)) {
        for mut run in self.app.runs() {
            prepare(&mut run);
            self.check(&run.finish());
        }
    }

    fn check(&self, ended: &Output) {
        let (code, output, errors) = ending(ended);
        for (line, expected) in output.lines().zip(self.expected.lines()) {
            assert_eq!(line, expected);
        }
        assert_eq!((code, errors, output), (0, "", &*self.expected));
    }
}

#[test]
fn expects_have_the_platform_too() {
    let module = r#"
import pf.Cmd
import pf.File

moved! = |text|
    File.write_utf8!(text, "a.txt")?
    File.rename!("a.txt", "b.txt")?
    Ok(Cmd.exec_output!(Cmd.new("cat") |> Cmd.arg("b.txt"))?.stdout_utf8)

expect (moved!("kept") ?? "") == "kept"
"#;
    for engine in ["native", "eval"] {
        let mut run = Run::new(Command::new(WHITTLE));
        fs::write(run.path("Moves.roc"), module).unwrap();
        run.command.args(["test", "--engine", engine, "Moves.roc"]);
        let ended = run.finish();
        let (code, output, warnings) = ending(&ended);
        assert_eq!((code, output), (0, "1 passed, 0 failed\n"), "{warnings}");
    }
}

#[test]
fn every_function_is_in_a_test() {
    let crate_folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    let texts_in = |folder: &str| {
        let paths = fs::read_dir(crate_folder.join(folder)).unwrap().map(|it| it.unwrap().path());
        let files = paths.filter(|path| path.is_file());
        files.map(|path| (fs::read_to_string(&path).unwrap(), path)).collect::<Vec<_>>()
    };
    let tests = [texts_in("tests/platform"), texts_in("../../test-suite/library/platform")];
    let tests: String = tests.into_iter().flatten().map(|(text, _)| text).collect();
    let tests = files::in_path_module(&tests) + &tests;
    let modules = ["", "/0.19"].map(|old| texts_in(&format!("../driver/library/platform{old}")));
    for (text, path) in modules.into_iter().flatten() {
        let module = path.file_stem().unwrap().to_str().unwrap();
        let exposed = text.split_once("module [").unwrap().1.split_once(']').unwrap().0;
        let values =
            exposed.split(',').map(str::trim).filter(|it| it.starts_with(char::is_lowercase));
        for name in values.filter(|_| module != "Host").map(|name| format!("{module}.{name}")) {
            let mut rests = tests.split(&name).skip(1);
            let goes_on = |next: char| next.is_alphanumeric() || next == '_';
            assert!(rests.any(|rest| !rest.starts_with(goes_on)), "nothing tests `{name}`");
        }
    }
}
