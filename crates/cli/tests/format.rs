//! `whittle format`, on files and streams. The layout itself is tested in its own crate.

use std::fs::{self, File, Permissions};
use std::io::{Read, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use tempfile::TempDir;

const MESSY: &str = "x=[1,2,]\n";
const TIDY: &str = "x = [1, 2]\n";

struct Folder(TempDir);

impl Folder {
    fn new(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
            fs::write(folder.path(name), text).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The exit code, the output and the errors of `whittle format`.
    fn format(&self, line: &str, input: &str) -> (i32, String, String) {
        let mut stdin = tempfile::NamedTempFile::new().unwrap();
        stdin.write_all(input.as_bytes()).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_whittle"));
        command.arg("format").args(line.split_whitespace()).current_dir(&self.0);
        let ended = command.stdin(Stdio::from(stdin.reopen().unwrap())).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (ended.status.code().unwrap(), text(ended.stdout), text(ended.stderr))
    }
}

fn ended(code: i32, output: &str, errors: &str) -> (i32, String, String) {
    (code, output.to_owned(), errors.to_owned())
}

#[test]
fn the_current_folder_is_searched_for_roc_files() {
    let folder = Folder::new(&[
        ("a.roc", MESSY),
        ("deep/.hidden/b.roc", MESSY),
        ("c.let", "let x=1 in x\n"),
        ("tidy.roc", TIDY),
    ]);
    symlink("nowhere", folder.path(".#a.roc")).unwrap();
    symlink("..", folder.path("deep/up")).unwrap();
    let listed = "a.roc is not formatted\ndeep/.hidden/b.roc is not formatted\n";
    assert_eq!(folder.format("--check", ""), ended(1, "", listed));
    assert_eq!(folder.read("a.roc"), MESSY);

    let inode = || fs::metadata(folder.path("tidy.roc")).unwrap().ino();
    let untouched = inode();
    assert_eq!(folder.format("", ""), ended(0, "", ""));
    assert_eq!([folder.read("a.roc"), folder.read("deep/.hidden/b.roc")], [TIDY, TIDY]);
    assert_eq!(inode(), untouched);
    assert_eq!(folder.format("--check . c.let", ""), ended(0, "", ""));
}

#[test]
fn the_streams() {
    let folder = Folder::new(&[("a.roc", MESSY)]);
    assert_eq!(folder.format("--stdout --check a.roc a.roc", ""), ended(0, &TIDY.repeat(2), ""));
    assert_eq!(folder.format("--stdout", ""), ended(0, "", ""));
    assert_eq!(folder.format("--stdin --stdout", MESSY), ended(0, TIDY, ""));
    assert_eq!(folder.format("--stdout -", MESSY), ended(0, TIDY, ""));
    assert_eq!(folder.format("--stdin --check", TIDY), ended(0, "", ""));
    assert_eq!(folder.format("--stdin --check", MESSY), ended(1, "", "<stdin> is not formatted\n"));
    assert_eq!(folder.read("a.roc"), MESSY);
}

#[test]
fn a_wrong_call_changes_nothing() {
    let folder = Folder::new(&[("a.roc", MESSY)]);
    for (line, cause) in [
        ("--stdin", "add `--stdout` or `--check`"),
        ("--stdin --stdout a.roc", "cannot be used with"),
        ("a.roc b.roc", "cannot read `b.roc`: there is no such file"),
    ] {
        let (code, _, errors) = folder.format(line, MESSY);
        assert!(code == 2 && errors.contains(cause), "{line}: {errors}");
    }
    assert_eq!(folder.read("a.roc"), MESSY);
}

#[test]
fn a_mistake_stops_the_run() {
    let folder = Folder::new(&[("a.roc", "x=1\ny=(\n"), ("b.roc", MESSY)]);
    let (code, _, errors) = folder.format("", "");
    assert!(code == 1 && errors.contains("error[syntax]") && errors.contains("a.roc:2:3"));
    assert_eq!([folder.read("a.roc"), folder.read("b.roc")], ["x=1\ny=(\n", MESSY]);

    fs::write(folder.path("a.roc"), b"x=\"\xE9\"\n").unwrap();
    let (code, _, errors) = folder.format("a.roc", "");
    assert!(code == 1 && errors.contains("error[encoding]"), "{errors}");
    assert_eq!(fs::read(folder.path("a.roc")).unwrap(), b"x=\"\xE9\"\n");
}

#[test]
fn every_saved_form_becomes_plain_utf8() {
    let folder =
        Folder::new(&[("crlf.roc", "x = [1, 2]\r\n"), ("mark.roc", "\u{feff}x = [1, 2]\n")]);
    let wide: Vec<_> = TIDY.encode_utf16().flat_map(u16::to_le_bytes).collect();
    fs::write(folder.path("wide.roc"), wide).unwrap();
    assert_eq!(folder.format("--check", "").2.lines().count(), 3);
    assert_eq!(folder.format("", ""), ended(0, "", ""));
    assert_eq!(["crlf.roc", "mark.roc", "wide.roc"].map(|name| folder.read(name)), [TIDY; 3]);
}

#[test]
fn a_file_is_replaced_in_one_step_through_its_link_with_its_permissions() {
    let folder = Folder::new(&[("real/script", MESSY)]);
    fs::set_permissions(folder.path("real/script"), Permissions::from_mode(0o751)).unwrap();
    symlink("real/script", folder.path("link.roc")).unwrap();
    let mut reader = File::open(folder.path("real/script")).unwrap();

    assert_eq!(folder.format("link.roc", ""), ended(0, "", ""));
    assert!(folder.path("link.roc").is_symlink());
    assert_eq!(folder.read("real/script"), TIDY);
    assert_eq!(fs::metadata(folder.path("real/script")).unwrap().mode() & 0o7777, 0o751);
    assert_eq!(fs::read_dir(folder.path("real")).unwrap().count(), 1);
    let mut seen = String::new();
    reader.read_to_string(&mut seen).unwrap();
    assert_eq!(seen, MESSY);
}
