//! `Path`, `File` and `Dir`.

use std::ffi::OsStr;
use std::fs::{self, File, FileTimes, Permissions};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::time::{Duration, UNIX_EPOCH};

use crate::{App, Run, Script, ending};

/// A file, a folder with a file in it, and links to the folder and to nothing.
fn furnish(run: &mut Run) {
    fs::write(run.path("file"), "one\ntwo").unwrap();
    fs::create_dir(run.path("folder")).unwrap();
    fs::write(run.path("folder/inner"), b"a\xff").unwrap();
    symlink("folder", run.path("link")).unwrap();
    symlink("nowhere", run.path("dangling")).unwrap();
}

/// Renames the functions of `File` and `Dir` to those of `Path`.
pub(crate) fn in_path_module(script: &str) -> String {
    (script.replace("Dir.list!", "Path.list_dir!").replace("Dir.create!", "Path.create_dir!"))
        .replace("Dir.", "Path.")
        .replace("File.", "Path.")
}

/// Holds a script in `File` and `Dir`, where `<name>` is text, and again in `Path`.
fn in_both_modules(script: &str) {
    let with_text = script.replace('<', "\"").replace(">,", "\",").replace(">)", "\")");
    let with_paths = script.replace('<', "Path.from_str(\"").replace(">,", "\"),");
    let with_paths = in_path_module(&with_paths.replace(">)", "\"))"));
    Script::new(&with_text).holds(furnish);
    Script::new(&with_paths).holds(furnish);
}

#[test]
fn files_are_read_written_moved_and_deleted() {
    in_both_modules(
        r#"
        File.read_utf8!(<file>) ==> (Ok "one\ntwo")
        File.read_bytes!(<link/inner>) ==> (Ok [97, 255])
        File.read_utf8!(<link/inner>) ==> (Err (FileReadUtf8Err (@InternalPath (FromStr "link/inner")) (BadUtf8 {index: 1, problem: InvalidStartByte})))
        File.read_bytes!(<absent>) ==> (Err (FileReadErr (@InternalPath (FromStr "absent")) NotFound))
        File.read_bytes!(<folder>) ==> (Err (FileReadErr (@InternalPath (FromStr "folder")) (Other "Is a directory (os error 21)")))
        File.write_utf8!("é", <file>) ==> (Ok {})
        File.hard_link!(<file>, <twin>) ==> (Ok {})
        File.hard_link!(<file>, <twin>) ==> (Err (LinkErr AlreadyExists))
        File.read_bytes!(<twin>) ==> (Ok [195, 169])
        File.write_bytes!([0], <twin>) ==> (Ok {})
        File.write_bytes!([], <absent/a>) ==> (Err (FileWriteErr (@InternalPath (FromStr "absent/a")) NotFound))
        File.rename!(<file>, <folder/inner>) ==> (Ok {})
        File.rename!(<file>, <other>) ==> (Err (PathErr NotFound))
        File.read_bytes!(<folder/inner>) ==> (Ok [0])
        File.delete!(<twin>) ==> (Ok {})
        File.delete!(<twin>) ==> (Err (FileWriteErr (@InternalPath (FromStr "twin")) NotFound))
        "#,
    );
}

#[test]
fn only_exists_follows_a_link() {
    in_both_modules(
        "
        [File.type!(<file>)?, File.type!(<folder>)?, File.type!(<link>)?] ==> [IsFile, IsDir, IsSymLink]
        File.type!(</dev/null>) ==> (Ok IsFile)
        [File.is_file!(<file>)?, File.is_file!(<folder>)?] ==> [Bool.true, Bool.false]
        [File.is_dir!(<folder>)?, File.is_dir!(<link>)?] ==> [Bool.true, Bool.false]
        [File.is_sym_link!(<dangling>)?, File.is_sym_link!(<file>)?] ==> [Bool.true, Bool.false]
        File.is_file!(<absent>) ==> (Err (PathErr NotFound))
        [File.exists!(<link>)?, File.exists!(<dangling>)?, File.exists!(<absent>)?] ==> [Bool.true, Bool.false, Bool.false]
        ",
    );
}

#[test]
fn folders_are_listed_made_and_deleted() {
    in_both_modules(
        r#"
        List.map(Dir.list!(<link>)?, Path.display) ==> ["link/inner"]
        List.len(Dir.list!(<.>)?) ==> 4
        Dir.list!(<file>) ==> (Err (DirErr (Other "NotADirectory")))
        Dir.list!(<absent>) ==> (Err (DirErr (Other "NotADirectory")))
        Dir.create!(<a/b>) ==> (Err (DirErr NotFound))
        Dir.create!(<a>) ==> (Ok {})
        Dir.create!(<a>) ==> (Err (DirErr AlreadyExists))
        [Dir.create_all!(<a/b/c>), Dir.create_all!(<a/b/c>)] ==> [(Ok {}), (Ok {})]
        Dir.list!(<a/b>) ==> (Ok [(@InternalPath (FromOperatingSystem [97, 47, 98, 47, 99]))])
        Dir.delete_empty!(<a>) ==> (Err (DirErr (Other "Directory not empty (os error 39)")))
        Dir.delete_empty!(<a/b/c>) ==> (Ok {})
        File.rename!(<link>, <a/link>)?
        [Dir.delete_all!(<a>), Dir.delete_all!(<a>)] ==> [(Ok {}), (Err (DirErr NotFound))]
        File.exists!(<folder/inner>) ==> (Ok Bool.true)
        "#,
    );
}

#[test]
fn a_path_need_not_be_text() {
    let script = Script::new(
        r#"
        Path.write_utf8!("kept", Path.from_bytes(['a', 0xE9]))?
        listed = List.first(Dir.list!(".")?)?
        listed ==> (@InternalPath (FromOperatingSystem [46, 47, 97, 233]))
        Path.display(listed) == "\u(FFFD)" ==> Bool.true
        Path.read_utf8!(listed) ==> (Ok "kept")
        "#,
    );
    for mut run in script.app.runs() {
        script.check(&run.finish());
        assert_eq!(fs::read(run.path(OsStr::from_bytes(b"a\xe9"))).unwrap(), b"kept");
    }
}

#[test]
fn sizes_modes_and_times_are_those_of_what_a_link_leads_to() {
    let script = Script::new(
        r#"
        modes! = |name| Ok([File.is_readable!(name)?, File.is_writable!(name)?, File.is_executable!(name)?])
        File.size_in_bytes!("link") ==> (Ok 7)
        File.size_in_bytes!("absent") ==> (Err (PathErr NotFound))
        modes!("link") ==> (Ok [Bool.true, Bool.false, Bool.true])
        modes!("other") ==> (Ok [Bool.false, Bool.true, Bool.false])
        File.time_modified!("link") ==> (Ok (@Utc 1234567890123456789))
        File.time_accessed!("link") ==> (Ok (@Utc -5000000000))
        Inspect.to_str(File.time_created!("link")) == Env.var!("CREATED")? ==> Bool.true
        "#,
    );
    script.holds(|run| {
        for (name, mode) in [("file", 0o401), ("other", 0o266)] {
            fs::write(run.path(name), "7 bytes").unwrap();
            let times = FileTimes::new()
                .set_modified(UNIX_EPOCH + Duration::from_nanos(1_234_567_890_123_456_789))
                .set_accessed(UNIX_EPOCH - Duration::from_secs(5));
            File::open(run.path(name)).unwrap().set_times(times).unwrap();
            fs::set_permissions(run.path(name), Permissions::from_mode(mode)).unwrap();
        }
        symlink("file", run.path("link")).unwrap();
        let created = match fs::metadata(run.path("file")).unwrap().created() {
            Ok(time) => {
                format!("(Ok (@Utc {}))", time.duration_since(UNIX_EPOCH).unwrap().as_nanos())
            }
            Err(_) => "(Err (PathErr Unsupported))".to_owned(),
        };
        run.command.env("CREATED", created);
    });
}

#[test]
fn copies_of_a_reader_share_its_position() {
    let script = Script::new(
        r#"
        reader = File.open_reader!("file")?
        copies = List.repeat(reader, 3)
        reader ==> <opaque>
        List.map_try!(copies, File.read_line!) ==> (Ok [[111, 110, 101, 10], [116, 119, 111], []])
        File.read_line!(File.open_reader_with_capacity!("file", 1)?) ==> (Ok [111, 110, 101, 10])
        File.read_line!(File.open_reader_with_capacity!("file", Num.max_u64)?) ==> (Ok [111, 110, 101, 10])
        File.open_reader!("absent") ==> (Err (GetFileReadErr (@InternalPath (FromStr "absent")) NotFound))
        File.read_line!(File.open_reader!("folder")?) ==> (Err (FileReadErr (@InternalPath (FromStr "folder")) (Other "Is a directory (os error 21)")))
        "#,
    );
    script.holds(furnish);
}

#[test]
fn a_file_closes_with_the_last_copy_of_its_reader() {
    let app = App::new(
        r#"
open_files! = |{}| Ok(List.len(Dir.list!("/proc/self/fd")?))

main! = |_|
    before = open_files!({})?
    readers = List.map_try!(List.repeat("file", 20), File.open_reader!)?
    while_kept = open_files!({})? - before
    last = List.last(readers)?
    with_one = open_files!({})? - before
    _ = File.read_line!(last)?
    Stdout.line!(Inspect.to_str([while_kept, with_one, open_files!({})? - before]))
"#,
    );
    for mut run in app.runs() {
        furnish(&mut run);
        assert_eq!(ending(&run.finish()), (0, "[20, 1, 0]\n", ""));
    }
}

#[test]
fn an_older_hard_link_has_nothing_to_link_to() {
    let script = Script::older(
        r#"
        File.hard_link!("file") ==> (Err (LinkErr Unsupported))
        Path.hard_link!(Path.from_str("file")) ==> (Err (LinkErr Unsupported))
        List.map(Dir.list!("folder")?, Path.display) ==> ["folder/inner"]
        "#,
    );
    script.holds(furnish);
}
