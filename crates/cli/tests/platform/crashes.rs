//! A crash says where it happened.

use std::fs;
use std::process::Command;

use crate::{App, Run, WHITTLE, ending, finish};

/// The lines of a crash in an app, with the app's own path cut to its name.
fn crash_of(app: &App, run: &mut Run) -> String {
    let ended = run.finish();
    let (code, _, errors) = ending(&ended);
    assert_eq!(code, 1, "{errors}");
    errors.replace(app.source().to_str().unwrap(), "app.roc")
}

/// Its third line is the first of these.
const BILL: &str = r#"
share = |total, count| total // count
split : U64, U64 -> U64
split = |depth, count|
    if depth == 0 then share(10, count) + 1 else 1 + split(depth - 1, count) * 2
added : List U8 -> U8
added = |parts| List.sum(parts)
main! = |arguments|
    count = List.len(arguments)
    result =
        when count is
            1 -> List.sum(List.map([1, 2], |n| split(3, count - 1) + n))
            2 -> Num.to_u64(added(List.repeat(200, count))) + Num.to_u64(added([1, 2]))
            3 -> if "世界" == "" then 0 else crash "no luck"
            4 -> Num.round(Num.sqrt(1dec - Num.to_frac(count)))
            _ -> List.len(List.repeat(0u8, count * 1_000_000_000_000_000))
    Err(Exit(Num.to_i32(result), ""))
"#;

#[test]
fn every_way_of_running_shows_the_line_and_the_calls() {
    let app = App::new(BILL);
    let crashes = [
        "Roc crashed with:\n\n\tdivision by zero\n
  │ share = |total, count| total // count
  │                        ^
  at app.roc:3:24, in share
  at app.roc:6:24, in split
  at app.roc:6:54, in split
  ... 2 more times
  at app.roc:13:48, in main!.lambda
  at app.roc:13:27, in main!\n",
        "Roc crashed with:\n\n\tinteger overflow\n
  │ added = |parts| List.sum(parts)
  │                 ^
  at app.roc:8:17, in added
  at app.roc:14:29, in main!\n",
        "The program crashed with:\n\n\tno luck\n
  │ 3 -> if \"世界\" == \"\" then 0 else crash \"no luck\"
  │                                  ^
  at app.roc:15:44, in main!\n",
    ];
    let mut unoptimised = Command::new(WHITTLE);
    unoptimised.args(["run", "--opt", "0"]).arg(app.source()).arg("--");
    for mut run in app.runs().into_iter().chain([Run::new(unoptimised)]) {
        for expected in crashes {
            assert_eq!(crash_of(&app, &mut run), expected);
            run.command.arg("more");
        }
        for (message, place) in [("a Dec cannot", "16:28"), ("out of memory", "17:27")] {
            let crash = crash_of(&app, &mut run);
            assert!(crash.starts_with(&format!("Roc crashed with:\n\n\t{message}")), "{crash}");
            assert!(crash.ends_with(&format!("^\n  at app.roc:{place}, in main!\n")), "{crash}");
            run.command.arg("more");
        }
    }
}

#[test]
fn endless_recursion_has_a_short_trace() {
    let app = App::new(
        "
deep = |n| if n == 0 then 1 else 1 + deep(n + 1) * 2
ping = |n| if n == 0 then 1 else if n % 2 == 0 then 1 + ping(n + 1) * 2 else 2 + ping(n + 1) * 3
main! = |arguments|
    count = List.len(arguments)
    Err(Exit(Num.to_i32(if count == 1 then deep(count) else ping(count)), \"\"))",
    );
    for mut run in app.runs() {
        let crash = crash_of(&app, &mut run);
        assert!(crash.contains("stack overflow") && crash.contains("app.roc:3:38, in deep"));
        assert!(crash.ends_with(" more times\n  at app.roc:7:44, in main!\n"), "{crash}");
        run.command.arg("more");
        let crash = crash_of(&app, &mut run);
        assert!(crash.lines().count() < 200 && crash.ends_with("... and other calls\n"), "{crash}");
    }
}

#[test]
fn an_executable_has_the_lines_of_its_source() {
    let app = App::new(BILL);
    fs::remove_file(app.source()).unwrap();
    let [.., mut run] = app.runs();
    assert!(crash_of(&app, &mut run).contains("total // count"));

    // Binutils come with the linker.
    let dump =
        finish(Command::new("readelf").arg("--debug-dump=decodedline").arg(app.executable()));
    let (code, table, errors) = ending(&dump);
    assert_eq!((code, errors), (0, ""));
    let rows =
        table.lines().filter_map(|row| row.split_once("app.roc ")?.1.split_whitespace().next());
    let lines: Vec<u32> = rows.filter_map(|line| line.parse().ok()).collect();
    assert!([3, 6, 13, 15].iter().all(|line| lines.contains(line)), "{table}");
    assert!(lines.iter().all(|line| (3..=18).contains(line)), "{table}");
}
