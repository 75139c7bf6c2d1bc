//! `dump`'s flags, `ir` and `--timings`.

use serde_json::Value;

use crate::{Ended, Project, REFINED, finish};

const SUM: &str = "\
total : List U8 -> U8
total = |bytes| List.walk(bytes, 0, |sum, byte| sum + byte)

main = total(Str.to_utf8(\"ab\"))

expect total([]) == 0
";

fn output(ended: Ended) -> String {
    assert_eq!((ended.code, ended.errors.as_str()), (0, ""));
    ended.output
}

/// The rest of each line that has some start.
fn after<'a>(start: &str, text: &'a str) -> Vec<&'a str> {
    text.lines().filter_map(|line| line.strip_prefix(start)).collect()
}

#[test]
fn all_shows_what_each_pass_shows_alone() {
    let project = Project::new(&[("a.roc", SUM)]);
    let dump = |flags: &str| output(project.whittle(&format!("dump --opt 0 {flags} a.roc")));
    let passes = ["lower", "tidy", "hoist", "count", "expand"];
    let alone = passes.map(|pass| dump(&format!("--stage mono --after {pass}")));
    let titled = passes.iter().zip(&alone).map(|(pass, text)| format!("# after {pass}\n\n{text}"));
    assert_eq!(dump("--stage mono --after all"), titled.collect::<Vec<_>>().join("\n"));
    assert_eq!([dump("--stage mono"), dump("--stage expanded")], alone[3..]);
}

#[test]
fn a_function_is_shown_alone_with_its_own_positions() {
    let project = Project::new(&[("a.roc", SUM)]);
    let dump = |flags: &str| output(project.whittle(&format!("dump --opt 0 {flags} a.roc")));
    let total = dump("--stage mono --after lower --function total");
    assert!(
        matches!(after("fn ", &total)[..], [one] if one.starts_with("total(v0: List U8) -> U8"))
    );
    let walk = dump("--stage mono --function walk");
    assert!(matches!(after("fn ", &walk)[..], [one] if one.starts_with("List.walk(")), "{walk}");
    assert_eq!(after("library ", &walk).len(), 1, "{walk}");
    assert!(!dump("--stage mono").contains("fn List.walk"));
    let [own, one, whole] =
        ["", "--function List.walk", "--whole"].map(|it| dump(&format!("--stage asm {it}")));
    assert!(!own.contains(&one) && whole.contains(&one) && !one.is_empty());
}

#[test]
fn what_a_dump_does_not_have_is_a_wrong_call() {
    let project = Project::new(&[("a.roc", SUM)]);
    for (flags, message) in [
        ("mono --after inline --opt 0", "`inline` is not among the passes to run"),
        ("mono --function nothing", "no function is called `nothing`"),
        ("solve --after count", "the stage `solve` has no passes"),
        ("layout --whole", "the stage `layout` has no choice of functions"),
        ("mono --format json", "the stage `mono` has no JSON"),
    ] {
        let ended = project.whittle(&format!("dump a.roc --stage {flags}"));
        assert!(
            ended.code == 2 && ended.output.is_empty() && ended.errors.contains(message),
            "{ended:?}"
        );
    }
}

#[test]
fn a_whole_dump_reads_back_takes_passes_and_runs() {
    let project = Project::new(&[("a.roc", SUM)]);
    let ir = |flags: &str, text: &str| finish(&mut project.command(&format!("ir - {flags}")), text);
    let dump = |flags: &str| output(project.whittle(&format!("dump --whole {flags} a.roc")));
    let built = dump("--stage mono --after lower");
    for text in [&built, &dump("--stage mono"), &dump("--stage expanded")] {
        assert_eq!(&output(ir("", text)), text);
        assert_eq!(output(ir("--run", text)), "195\n");
    }
    assert_eq!(output(ir("--passes tidy,hoist,count", &built)), dump("--stage mono --opt 0"));

    let ended = ir("--passes count,inline", &built);
    assert!(ended.code == 1 && ended.errors.contains("`inline` takes the phase"), "{ended:?}");
    assert_eq!(ir("--passes nothing", "").code, 2);
}

#[test]
fn faulty_ir_is_an_error_and_never_runs_natively() {
    let wild = "fn main() -> I32\n  null: U64 = 0\n  word: I32 = load.0 null\n  return word\n";
    let project = Project::new(&[("wild.wir", wild), ("typo.wir", &wild.replace("load", "lode"))]);
    let ended = project.whittle("ir typo.wir");
    assert_eq!(
        (ended.code, &*ended.errors),
        (1, "error: typo.wir:3:15: there is no such operation\n")
    );
    let ended = project.whittle("ir wild.wir --run");
    assert!(ended.code == 1 && ended.errors.contains("main"), "{ended:?}");
    assert_eq!(project.whittle("ir absent.wir").code, 2);
}

#[test]
fn timings_name_each_stage_and_pass_in_order() {
    let ended = Project::new(&[("a.roc", SUM)]).whittle("run --timings --opt 0 a.roc");
    assert_eq!((ended.code, ended.output.as_str()), (0, "195\n"));
    let names = ended.errors.lines().map(|line| {
        let (name, time) = line.strip_suffix(" ms").unwrap().split_once(' ').unwrap();
        assert!(time.trim().parse::<f64>().is_ok(), "{line}");
        name
    });
    let expected = "parse canonicalize solve fixes lower tidy hoist count expand generate total";
    assert_eq!(names.collect::<Vec<_>>().join(" "), expected);
}

#[test]
fn json_is_one_document() {
    let project = Project::new(&[("a.roc", REFINED)]);
    for (stage, pointer, expected) in [
        ("solve", "/definitions/0/locals/1/type", "[Low, Mid]"),
        ("exhaustiveness", "/matches/0/verdict/tree/0/cases/0/test", "Top"),
        ("layout", "/layouts/0/storage", "fields"),
        ("conversions", "/conversions/0/name", "other"),
    ] {
        let text = output(project.whittle(&format!("dump --format json --stage {stage} a.roc")));
        let document: Value = serde_json::from_str(&text).unwrap();
        assert_eq!(document.pointer(pointer), Some(&expected.into()), "{text}");
    }
}
