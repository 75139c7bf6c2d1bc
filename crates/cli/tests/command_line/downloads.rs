//! Packages at URLs. Each test has a server on loopback, and caches in its own folder.

use std::io::Read;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::{Barrier, Mutex, mpsc};
use std::thread;

use base64::Engine;
use flate2::Compression;
use flate2::read::{DeflateEncoder, GzEncoder, ZlibEncoder};
use tar::EntryType;
use walkdir::WalkDir;

use crate::server::{Server, answer};
use crate::{Ended, Project, ended, finish};

/// A package with the roots `main.roc` and `small.roc`, and the modules `Dice` and `Dice.Pips`.
const DICE: &[u8] = include_bytes!("dice.tar.br");
const DICE_HASH: &str = "__ED-EYZOHQl7h41ovL6B_I3km5CDAvEwM4SHRW2ZuU";

const ROOT: Entry = (EntryType::Regular, "main.roc", "package [Dice] {}\n");
const MODULE: Entry = (EntryType::Regular, "Dice.roc", "module [opposite]\nopposite = |n| 7 - n\n");

/// The kind, the path and the contents of an entry. Those of a link are where it leads.
type Entry<'a> = (EntryType, &'a str, &'a str);

fn archive(entries: &[Entry<'_>]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for &(kind, path, mut contents) in entries {
        let mut header = tar::Header::new_gnu();
        header.set_entry_type(kind);
        header.as_old_mut().name[..path.len()].copy_from_slice(path.as_bytes());
        if kind.is_symlink() || kind.is_hard_link() {
            header.set_link_name(std::mem::take(&mut contents)).unwrap();
        }
        header.set_size(contents.len() as u64);
        header.set_cksum();
        builder.append(&header, contents.as_bytes()).unwrap();
    }
    builder.into_inner().unwrap()
}

fn hash(archive: &[u8]) -> String {
    base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(blake3::hash(archive).as_bytes())
}

fn all_of(mut stream: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    stream.read_to_end(&mut bytes).unwrap();
    bytes
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    all_of(GzEncoder::new(bytes, Compression::fast()))
}

/// An app that prints 6 with the package in `file` on `server`, which it trusts.
fn app(server: &Server, file: &str) -> Project {
    let header = format!("app [main] {{ dice: \"https://{}/dice/{file}\" }}", server.host);
    let text = format!("{header}\nimport dice.Dice\nmain = Dice.opposite(1)\n");
    Project::new(&[("main.roc", &text), ("trusted.pem", &server.certificate)])
}

/// Makes a command trust the project's server alone, and go to it through no proxy.
fn direct(mut command: Command) -> Command {
    for proxy in ["ALL_PROXY", "HTTPS_PROXY", "HTTP_PROXY"] {
        command.env_remove(proxy).env_remove(proxy.to_lowercase());
    }
    command.env("SSL_CERT_FILE", "trusted.pem").env_remove("SSL_CERT_DIR");
    command
}

fn whittle(project: &Project, line: &str) -> Ended {
    finish(&mut direct(project.command(line)), "")
}

/// All files and folders in Whittle's cache.
fn cached(project: &Project) -> Vec<PathBuf> {
    let cache = project.0.path().join("cache/whittle/packages");
    let entries = WalkDir::new(&cache).min_depth(1).sort_by_file_name().into_iter().flatten();
    entries.map(|entry| entry.path().strip_prefix(&cache).unwrap().to_owned()).collect()
}

/// Checks that the app gets one error, which holds `reason`, and that nothing is kept.
fn assert_refused(project: &Project, reason: &str) {
    let check = whittle(project, "check");
    assert!(check.code == 1 && check.errors.contains(reason), "{reason}: {}", check.errors);
    assert_eq!(check.errors.matches("error[").count(), 1, "{}", check.errors);
    assert!(check.errors.starts_with("error[import]: cannot load the package `dice`"));
    assert_eq!(cached(project), [] as [PathBuf; 0]);
}

#[test]
fn a_package_is_downloaded_once_and_then_read_from_the_cache() {
    let server = Server::giving("", DICE.into());
    let project = app(&server, &format!("{DICE_HASH}.tar.br"));
    for line in ["run", "run", "run --offline"] {
        assert_eq!(whittle(&project, line), ended(0, "6\n", ""));
        assert_eq!(server.connections(), 1);
    }
    let pips = format!("{}/dice/{DICE_HASH}/Dice/Pips.roc", server.host);
    assert!(cached(&project).contains(&pips.into()), "{:?}", cached(&project));
}

#[test]
fn a_fragment_names_the_root_file() {
    let server = Server::giving("", DICE.into());
    let project = app(&server, &format!("{DICE_HASH}.tar.br#small.roc"));
    assert_eq!(whittle(&project, "run"), ended(0, "6\n", ""));
    let check = whittle(&app(&server, &format!("{DICE_HASH}.tar.br#large.roc")), "check");
    assert!(check.code == 1 && check.errors.contains("large.roc`: there is no"), "{check:?}");
}

#[test]
fn rocs_cache_comes_first_and_is_trusted() {
    let server = Server::giving("", DICE.into());
    let project = app(&server, "any.tar.br");
    for (cache, result) in [("roc", "1"), ("whittle", "2")] {
        let folder = format!("home/.cache/{cache}/packages/{}/dice/any", server.host);
        project.write(&format!("{folder}/main.roc"), ROOT.2);
        project.write(&format!("{folder}/Dice.roc"), &format!("opposite = |_| {result}"));
    }
    let mut command = direct(project.command("run"));
    command.env("XDG_CACHE_HOME", "").env("HOME", project.0.path().join("home"));
    assert_eq!(finish(&mut command, ""), ended(0, "1\n", ""));
    assert_eq!(server.connections(), 0);
}

#[test]
fn the_encoding_or_else_the_extension_chooses_the_decompressor() {
    let tar = archive(&[(EntryType::Directory, "./", ""), ROOT, MODULE]);
    let level = Compression::fast();
    for (extension, headers, body) in [
        ("tar", "", tar.clone()),
        ("tar.gz", "", gzip(&tar)),
        ("tar.gz", "Content-Encoding: identity\r\n", gzip(&tar)),
        ("tar.br", "Content-Encoding: GZIP\r\n", gzip(&tar)),
        ("tar", "Content-Encoding: deflate\r\n", all_of(ZlibEncoder::new(&tar[..], level))),
        ("tar", "Content-Encoding: deflate\r\n", all_of(DeflateEncoder::new(&tar[..], level))),
    ] {
        let project = app(&Server::giving(headers, body), &format!("{}.{extension}", hash(&tar)));
        assert_eq!(whittle(&project, "run"), ended(0, "6\n", ""), "{extension} {headers}");
    }
    let server = Server::giving("Content-Encoding: br\r\n", DICE.into());
    assert_eq!(whittle(&app(&server, &format!("{DICE_HASH}.tar")), "run"), ended(0, "6\n", ""));
    let server = Server::giving("Content-Encoding: gzip, br\r\n", DICE.into());
    assert_refused(&app(&server, "x.tar"), "unknown encoding `gzip, br`");
}

#[test]
fn redirects_are_followed_but_not_for_ever() {
    let server = Server::new(|path, stream| match path {
        "/moved" => answer(stream, "200 OK", "", DICE),
        "/dice/loop.tar" => answer(stream, "302 Found", "Location: /dice/loop.tar\r\n", b""),
        _ => answer(stream, "302 Found", "Location: /moved\r\n", b""),
    });
    assert_eq!(whittle(&app(&server, &format!("{DICE_HASH}.tar.br")), "run"), ended(0, "6\n", ""));
    assert_refused(&app(&server, "loop.tar"), "too many redirects");
}

#[test]
fn a_download_that_fails_keeps_nothing() {
    let file = format!("{DICE_HASH}.tar.br");
    let server = Server::giving("", DICE.into());
    assert_refused(&app(&server, &format!("{}.tar.br", hash(b""))), DICE_HASH);
    assert_refused(&app(&server, &format!("{DICE_HASH}.tar.gz")), "the download failed");
    let stranger = app(&server, &file);
    stranger.write("trusted.pem", &Server::giving("", Vec::new()).certificate);
    assert_refused(&stranger, "certificate");
    let missing = Server::new(|_, stream| answer(stream, "404 Not Found", "", b""));
    assert_refused(&app(&missing, &file), "answered 404");
    let cut_off = Server::new(|_, stream| {
        write!(stream, "HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n", DICE.len())?;
        stream.write_all(&DICE[..DICE.len() / 2])
    });
    assert_refused(&app(&cut_off, &file), "the download failed");
}

#[test]
fn a_cache_that_cannot_be_written_is_named() {
    let project = app(&Server::giving("", DICE.into()), &format!("{DICE_HASH}.tar.br"));
    project.write("cache", "a file");
    assert_refused(&project, "cannot write to the cache");
}

#[test]
fn an_archive_holds_only_files_and_folders_inside_its_own() {
    let outside = tempfile::tempdir().unwrap();
    let absolute = outside.path().join("x").to_str().unwrap().to_owned();
    for (entry, reason) in [
        ((EntryType::Regular, "../x", ""), "`../x` is outside its folder"),
        ((EntryType::Regular, "a/../../x", ""), "is outside its folder"),
        ((EntryType::Regular, &absolute, ""), "is outside its folder"),
        ((EntryType::Symlink, "Link.roc", "Dice.roc"), "`Link.roc` is a link"),
        ((EntryType::Link, "Link.roc", "Dice.roc"), "`Link.roc` is a link"),
        ((EntryType::Fifo, "pipe", ""), "special file"),
        ((EntryType::Regular, "Dice.roc/x", ""), "`Dice.roc` is a file and a folder"),
    ] {
        let tar = archive(&[ROOT, MODULE, entry]);
        let file = format!("{}.tar", hash(&tar));
        assert_refused(&app(&Server::giving("", tar), &file), reason);
    }
    assert!(outside.path().read_dir().unwrap().next().is_none());
    for (tar, reason) in
        [(&[b'x'; 600][..], "cannot be unpacked"), (&archive(&[ROOT])[..520], "cut off")]
    {
        assert_refused(
            &app(&Server::giving("", tar.into()), &format!("{}.tar", hash(tar))),
            reason,
        );
    }
}

#[test]
fn an_archive_has_limits() {
    let names: Vec<_> = (0..5001).map(|number| format!("{number}/file")).collect();
    let entries: Vec<_> =
        names.iter().map(|name| (EntryType::Regular, name.as_str(), "")).collect();
    let tar = archive(&entries);
    let project = app(&Server::giving("", gzip(&tar)), &format!("{}.tar.gz", hash(&tar)));
    assert_refused(&project, "limit of 10000 files and folders");
    let zeros = gzip(&vec![0; 1 << 20]).repeat(257);
    assert_refused(&app(&Server::giving("", zeros), "x.tar.gz"), "limit of 256 MiB");
}

#[test]
fn downloads_at_the_same_time_all_succeed() {
    let barrier = Barrier::new(4);
    let server = Server::new(move |_, stream| {
        barrier.wait();
        answer(stream, "200 OK", "", DICE)
    });
    let project = app(&server, &format!("{DICE_HASH}.tar.br"));
    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(whittle(&project, "run"), ended(0, "6\n", "")));
        }
    });
    assert!(cached(&project).iter().all(|path| path.starts_with(&server.host)));
}

#[test]
fn a_download_that_is_killed_leaves_nothing() {
    let (begun, has_begun) = mpsc::channel();
    let (release, released) = mpsc::channel::<()>();
    let released = Mutex::new(released);
    let server = Server::new(move |_, stream| {
        write!(stream, "HTTP/1.1 200 OK\r\nContent-Length: 99999\r\n\r\n")?;
        stream.write_all(&archive(&[ROOT, MODULE]))?;
        stream.flush()?;
        begun.send(()).unwrap();
        released.lock().unwrap().recv().map_err(std::io::Error::other)
    });
    let project = app(&server, "x.tar");
    let mut child = direct(project.command("check")).stderr(Stdio::null()).spawn().unwrap();
    has_begun.recv().unwrap();
    child.kill().and_then(|()| child.wait()).unwrap();
    drop(release);
    assert_eq!(cached(&project), [] as [PathBuf; 0]);
}

#[test]
fn nothing_is_downloaded_offline_or_for_a_platform_or_a_bad_url() {
    let server = Server::giving("", DICE.into());
    let project = app(&server, &format!("{DICE_HASH}.tar.br"));
    let check = whittle(&project, "check --offline");
    assert!(check.code == 1 && check.errors.contains("downloads are off"), "{check:?}");
    assert_refused(&app(&server, "../../../x.tar"), "`..`");

    let url = format!("https://{}/{DICE_HASH}.tar.br", server.host);
    let body = "import pf.Stdout\nmain! = |_| Stdout.line!(\"built in\")";
    project.write("other.roc", &format!("app [main!] {{ pf: platform \"{url}\" }}\n{body}"));
    assert_eq!(whittle(&project, "run other.roc"), ended(0, "built in\n", ""));
    // The `main.roc` beside this file names a package, which it does not ask for.
    project.write("script.roc", body);
    assert_eq!(whittle(&project, "run script.roc"), ended(0, "built in\n", ""));
    assert_eq!(server.connections(), 0);
}

#[test]
fn neither_the_language_server_nor_an_embedder_downloads() {
    let server = Server::giving("", DICE.into());
    let project = app(&server, &format!("{DICE_HASH}.tar.br"));
    let path = project.0.path().join("main.roc");
    let text = std::fs::read_to_string(&path).unwrap();
    let document = serde_json::json!({
        "uri": format!("file://{}", path.display()), "languageId": "roc", "version": 1, "text": text,
    });
    let messages = [
        r#""id":1,"method":"initialize","params":{"capabilities":{}}"#.to_owned(),
        format!(r#""method":"textDocument/didOpen","params":{{"textDocument":{document}}}"#),
        r#""id":2,"method":"shutdown""#.to_owned(),
        r#""method":"exit""#.to_owned(),
    ];
    let frame = |fields: String| {
        let message = format!(r#"{{"jsonrpc":"2.0",{fields}}}"#);
        format!("Content-Length: {}\r\n\r\n{message}", message.len())
    };
    let session = finish(&mut direct(project.command("lsp")), &messages.map(frame).concat());
    assert!(session.output.contains("downloads are off"), "{session:?}");

    let compilation =
        whittle_driver::Compilation::new(&whittle_driver::Disk, &[path], Default::default());
    assert!(compilation.unwrap().diagnostics()[0].primary.message.contains("downloads are off"));
    assert_eq!(server.connections(), 0);
}

/// The `script` of util-linux gives a command a terminal.
#[cfg(target_os = "linux")]
#[test]
fn a_terminal_shows_a_progress_bar() {
    let project = app(&Server::giving("", DICE.into()), &format!("{DICE_HASH}.tar.br"));
    let mut command = direct(Command::new("script"));
    command.args(["--quiet", "--command", "\"$WHITTLE\" run", "/dev/null"]).current_dir(&project.0);
    command.env("WHITTLE", env!("CARGO_BIN_EXE_whittle")).env("SHELL", "/bin/sh");
    command.env("XDG_CACHE_HOME", project.0.path().join("cache"));
    let shown = finish(&mut command, "").output;
    assert!(shown.contains(&format!("{DICE_HASH}.tar.br\r\n")), "{shown:?}");
    assert!(shown.ends_with("#] 100% of 1 KiB\r\n6\r\n"), "{shown:?}");
}
