//! `Arg`, `Env`, `Locale`, `Utc`, `Sleep` and `Random`.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::time::{SystemTime, UNIX_EPOCH};

use crate::{App, Script, WHITTLE, ending};

#[test]
fn arguments_and_variables_need_not_be_text() {
    let script = Script::new(
        r#"
        given = List.drop_first(arguments, 1)
        List.map(given, Arg.to_os_raw) ==> [(Unix [97, 255]), (Unix [])]
        List.map(given, Arg.display) ==> ["a�", ""]
        given ==> ["a�", ""]
        [Env.var!("A"), Env.var!("EMPTY"), Env.var!("absent")] ==> [(Ok "a�"), (Ok ""), (Err (VarNotFound "absent"))]
        [Env.var!(""), Env.var!("A=")] ==> [(Err (VarNotFound "")), (Err (VarNotFound "A="))]
        Env.dict!({}) ==> {"A": "a�", "EMPTY": ""}
        "#,
    );
    script.holds(|run| {
        let bytes = OsStr::from_bytes(b"a\xff");
        run.command.arg(bytes).arg("").env_clear().env("A", bytes).env("EMPTY", "");
    });
}

#[test]
fn an_older_missing_variable_has_no_name() {
    let script =
        Script::older(r#"[Env.var!("A"), Env.var!("B")] ==> [(Ok "a"), (Err VarNotFound)]"#);
    script.holds(|run| {
        run.command.env_clear().env("A", "a");
    });
}

#[test]
fn the_process_knows_where_it_is() {
    let arch = if cfg!(target_arch = "x86_64") { "X64" } else { "AARCH64" };
    let script = Script::new(&format!(
        r#"
        Env.platform!({{}}) ==> {{arch: {arch}, os: LINUX}}
        Env.temp_dir!({{}}) ==> (@InternalPath (FromOperatingSystem [47, 116]))
        Path.display(Env.exe_path!({{}})?) == Env.var!("PROGRAM")? ==> Bool.true
        Path.display(Env.cwd!({{}})?) == Env.var!("FOLDER")? ==> Bool.true
        Env.set_cwd!(Path.from_str("absent")) ==> (Err InvalidCwd)
        Dir.create!("inner")?
        Env.set_cwd!(Path.from_str("inner"))?
        Dir.delete_empty!("../inner")?
        Env.cwd!({{}}) ==> (Err CwdUnavailable)
        Env.set_cwd!(Path.from_str("/"))?
        Env.cwd!({{}}) ==> (Ok (@InternalPath (ArbitraryBytes [47])))
        "#
    ));
    script.holds(|run| {
        let is_whittle = run.command.get_program() == WHITTLE;
        let program = if is_whittle { WHITTLE.into() } else { script.app.executable() };
        run.command.env("TMPDIR", "/t").env("PROGRAM", fs::canonicalize(program).unwrap());
        run.command.env("FOLDER", fs::canonicalize(&run.folder).unwrap());
    });
}

#[test]
fn locales_come_from_four_variables() {
    let app =
        App::new("main! = |_| Stdout.write!(Inspect.to_str((Locale.get!({}), Locale.all!({}))))");
    let variables = [
        ("LANGUAGE", "nl_BE:de@euro"),
        ("LC_ALL", ""),
        ("LC_MESSAGES", "nl_BE.UTF-8"),
        ("LANG", "C"),
    ];
    for mut run in app.runs() {
        run.command.env_clear();
        assert_eq!(ending(&run.finish()), (0, "((Err NotAvailable), [])", ""));
        run.command.envs(variables);
        assert_eq!(ending(&run.finish()), (0, r#"((Ok "nl-BE"), ["nl-BE", "de", "C"])"#, ""));
    }
}

#[test]
fn the_clock_is_the_wall_clock_and_moves_on_in_sleep() {
    let app = App::new(
        r#"
main! = |_|
    start = Utc.now!({})
    Sleep.millis!(30)
    times = List.map([start, Utc.now!({})], Utc.to_millis_since_epoch)
    Stdout.write!(Str.join_with(List.map(times, Num.to_str), " "))
"#,
    );
    let now = || SystemTime::now().duration_since(UNIX_EPOCH).unwrap().as_millis();
    for mut run in app.runs() {
        let (before, ended, after) = (now(), run.finish(), now());
        let (start, end) = ending(&ended).1.split_once(' ').unwrap();
        let [start, end] = [start, end].map(|time| time.parse::<u128>().unwrap());
        assert!(before <= start && start + 30 <= end && end <= after, "{start} {end}");
    }
}

#[test]
fn seeds_use_all_their_bits() {
    let script = Script::new(
        "
        wide = List.map_try!(List.repeat({}, 200), Random.random_seed_u64!)?
        narrow = List.map_try!(List.repeat({}, 200), Random.random_seed_u32!)?
        Set.len(Set.from_list(wide)) ==> 200
        List.walk(wide, 0, Num.bitwise_or) == Num.max_u64 ==> Bool.true
        List.walk(narrow, 0, Num.bitwise_or) == Num.max_u32 ==> Bool.true
        ",
    );
    script.holds(|_| {});
}
