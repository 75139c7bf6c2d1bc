//! Commands on more than one file: `main.roc`, folders, filters and watching.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crate::{Project, ended};

#[test]
fn the_default_file_is_main_roc() {
    let project = Project::new(&[("main.roc", "main = 7\nexpect main == 7")]);
    assert_eq!(project.whittle("check"), ended(0, "", ""));
    assert_eq!(project.whittle("run -- a"), ended(0, "7\n", ""));
    assert_eq!(project.whittle("test"), ended(0, "1 passed, 0 failed\n", ""));
    assert_eq!(project.whittle("build -o out"), ended(0, "", ""));
    let missing = "error: cannot read `main.roc`: there is no such file\n";
    assert_eq!(Project::new(&[]).whittle("run"), ended(2, "", missing));
}

#[test]
fn a_lone_module_looks_above_the_working_folder_unless_it_is_given_a_main() {
    let project = Project::new(&[
        ("main.roc", "package [] { tax: \"low/main.roc\" }"),
        ("other.roc", "package [] { tax: \"high/main.roc\" }"),
        ("low/main.roc", "package [Rate] {}"),
        ("low/Rate.roc", "rate = 5"),
        ("high/main.roc", "package [Rate] {}"),
        ("high/Rate.roc", "rate = 20"),
        ("Price.roc", "price = 100"),
        ("a/b/Till.roc", "import tax.Rate\nimport Price\nmain = Price.price + Rate.rate"),
    ]);
    let mut inside = project.command("run Till.roc");
    inside.current_dir(project.0.path().join("a/b"));
    assert_eq!(crate::finish(&mut inside, ""), ended(0, "105\n", ""));
    assert_eq!(project.whittle("run a/b/Till.roc --main other.roc"), ended(0, "120\n", ""));
    let missing = "error: cannot read `no.roc`: there is no such file\n";
    assert_eq!(project.whittle("check a/b/Till.roc --main no.roc"), ended(2, "", missing));
}

#[cfg(unix)]
#[test]
fn a_link_to_a_package_is_that_package() {
    let project = Project::new(&[
        ("main.roc", "package [] { coin: \"alias/main.roc\", mint: \"libs/mint/main.roc\" }"),
        ("libs/coin/main.roc", "package [] { ore: \"../ore/main.roc\" }"),
        ("libs/mint/main.roc", "package [] { coin: \"../coin/main.roc\" }"),
        ("libs/ore/main.roc", "package [] {}"),
    ]);
    std::os::unix::fs::symlink("libs/coin", project.0.path().join("alias")).unwrap();
    assert_eq!(project.whittle("check"), ended(0, "", ""));
}

#[test]
fn a_folder_is_every_file_below_it_and_an_error_stops_only_what_reaches_it() {
    let project = Project::new(&[
        ("package/main.roc", "package [Sum] {}"),
        ("package/Sum.roc", "module [two]\ntwo = 2\nexpect two == 2"),
        ("package/Deep/Unlisted.roc", "module []\nimport Sum\nexpect Sum.two > 1"),
        ("package/._Sum.roc", "\0\u{5}"),
        (
            "examples/a.roc",
            "app [] { p: \"../package/main.roc\" }\nimport p.Sum\nexpect Sum.two < 3",
        ),
        ("notes/read me.txt", ""),
    ]);
    assert_eq!(project.whittle("check ."), ended(0, "", ""));
    assert_eq!(project.whittle("test ."), ended(0, "3 passed, 0 failed\n", ""));
    assert_eq!(project.whittle("test package/main.roc").output, "1 passed, 0 failed\n");
    assert_eq!(project.whittle("test examples").output, "1 passed, 0 failed\n");
    let empty = "error: there is no `.roc` file in `notes`\n";
    assert_eq!(project.whittle("test notes"), ended(2, "", empty));

    project.write("examples/Broken.roc", "x = y");
    project.write("examples/b.roc", "import Broken\nexpect Broken.x == 1");
    let test = project.whittle("test .");
    assert_eq!((test.code, test.output.as_str()), (1, "3 passed, 0 failed\n"));
    assert_eq!(test.errors.matches("error[").count(), 1, "{}", test.errors);
}

#[test]
fn a_filter_looks_at_the_place_the_source_and_the_comment() {
    let text = "# Far away.\r\n\r\n# Adds\r\n# up.\r\nexpect 1 + 1 == 2\r\nexpect\r\n    odd = 3\r\n    odd == 4\r\n";
    let project = Project::new(&[("main.roc", text)]);
    for (filter, passed, failed) in
        [("Adds", 1, 0), ("odd", 0, 1), ("main.roc:5:", 1, 0), ("==", 1, 1)]
    {
        let test = project.whittle(&format!("test --filter {filter}"));
        assert!(test.output.ends_with(&format!("{passed} passed, {failed} failed\n")), "{test:?}");
    }
    let none = ended(0, "0 passed, 0 failed\n", "warning: no expect holds `Far`\n");
    assert_eq!(project.whittle("test --filter Far"), none);
}

/// A command with `--watch`, and the lines of both its streams.
struct Watching(Child, Receiver<String>);

impl Watching {
    fn new(project: &Project, line: &str) -> Self {
        let (reader, writer) = std::io::pipe().unwrap();
        let mut command = project.command(line);
        command.stdin(Stdio::piped()).stdout(writer.try_clone().unwrap()).stderr(writer);
        let (sender, lines) = mpsc::channel();
        std::thread::spawn(move || {
            BufReader::new(reader).lines().map_while(Result::ok).try_for_each(|it| sender.send(it))
        });
        Self(command.spawn().unwrap(), lines)
    }

    fn wait_for(&self, text: &str) {
        while !self.1.recv_timeout(Duration::from_secs(120)).expect(text).contains(text) {}
    }
}

impl Drop for Watching {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).unwrap();
    }
}

#[test]
fn watching_follows_imports_that_are_missing_replaced_or_embedded() {
    let project = Project::new(&[("main.roc", "import Data.Word\nmain = Data.Word.word")]);
    let watching = Watching::new(&project, "run --watch");
    watching.wait_for("cannot find the module");
    watching.wait_for("[failed; waiting");
    project.write("Data/Word.roc", "word = \"first\"");
    watching.wait_for("\"first\"");

    project.write("word.txt", "second");
    project.write("saved", "import \"../word.txt\" as text : Str\nword = text");
    fs::rename(project.0.path().join("saved"), project.0.path().join("Data/Word.roc")).unwrap();
    watching.wait_for("\"second\"");
    project.write("word.txt", "third");
    watching.wait_for("\"third\"");
    watching.wait_for("[done; waiting");
}

#[test]
fn watching_stops_a_program_that_is_still_running() {
    let program = |word| {
        format!(
            "import pf.Stdin\nimport pf.Stderr\nmain! = |_|\n    Stderr.line!(\"{word}\")?\n    _ = Stdin.line!({{}})\n    Ok({{}})"
        )
    };
    let project = Project::new(&[("main.roc", &program("first"))]);
    let watching = Watching::new(&project, "run --watch -- --watch");
    watching.wait_for("first");
    project.write("main.roc", &program("second"));
    watching.wait_for("second");
}

#[test]
fn watching_a_folder_sees_new_files() {
    let project = Project::new(&[("tests/a.roc", "expect 1 == 1")]);
    let watching = Watching::new(&project, "test tests --watch");
    watching.wait_for("1 passed, 0 failed");
    project.write("tests/more/b.roc", "expect 2 == 2");
    watching.wait_for("2 passed, 0 failed");
    assert_eq!(project.whittle("check - --watch").code, 2);
}
