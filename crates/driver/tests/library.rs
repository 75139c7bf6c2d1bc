//! Holds the standard library to its reference page, to the runtime's table and to its costs.

use std::fs;
use std::path::PathBuf;

use whittle_driver::{CapturedHost, Compilation, Engine, Limits, Options};
use whittle_runtime::{Effect, Function, Kind};

const MODULES: &[&str] = &["Bool", "Box", "Result", "List", "Str", "Num", "Dict", "Set", "Inspect"];
const PLATFORM: &[&str] = &["Arg", "File", "Path", "Stderr", "Stdin", "Stdout"];
const REFERENCE: &str = "../../docs/library.md";
const GENERATED: &str = "<!-- generated -->\n";

fn path(relative: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(relative)
}

fn read(relative: &str) -> String {
    fs::read_to_string(path(relative)).unwrap()
}

/// An annotation or a type declaration with a `##` comment.
struct Documented {
    comment: String,
    /// The declaration on one line, without an opaque type's contents.
    declaration: String,
}

impl Documented {
    fn name(&self) -> &str {
        self.declaration.split(' ').next().unwrap()
    }
}

/// The comment and the rest of a paragraph.
fn split_comment(paragraph: &str) -> (String, Vec<&str>) {
    let comment = paragraph.lines().map_while(|line| line.strip_prefix("##"));
    let comment: Vec<_> = comment.map(str::trim).collect();
    (comment.join("\n"), paragraph.lines().skip(comment.len()).collect())
}

fn documented(source: &str) -> Vec<Documented> {
    let paragraphs = source.split("\n\n").skip(1).filter(|paragraph| paragraph.starts_with("##"));
    let read_one = |paragraph| {
        let (comment, lines) = split_comment(paragraph);
        let continued = lines[1..].iter().take_while(|line| line.starts_with([' ', ']']));
        let lines: Vec<_> = [&lines[0]].into_iter().chain(continued).map(|l| l.trim()).collect();
        let line = lines.join(" ").replace("[ ", "[").replace(", ]", "]").replace(", }", " }");
        Documented { comment, declaration: line.split(" :=").next().unwrap().to_owned() }
    };
    paragraphs.map(read_one).collect()
}

fn module_reference(title: &str, file: &str) -> String {
    let source = read(file);
    let (summary, header) = split_comment(source.split("\n\n").next().unwrap());
    let (header, items) = (header.concat(), documented(&source));
    let exposed = header.split([' ', ',', '[', ']']).filter(|word| !word.is_empty()).skip(1);
    assert!(exposed.eq(items.iter().map(Documented::name)), "{file} must expose what has a `##`");

    // The platform's types are aliases of those in a module that programs cannot see.
    let shared = documented(&read("library/platform/Host.roc"));
    let mut text = format!("\n## {title}\n\n{summary}\n\n");
    for item in &items {
        let is_alias = item.declaration.ends_with(&format!(": Host.{}", item.name()));
        let original = shared.iter().find(|other| is_alias && other.name() == item.name());
        let declaration = original.unwrap_or(item).declaration.replace("Host.", "");
        text += &format!("- `{declaration}`\\\n  {}\n", item.comment.replace('\n', "\n  "));
    }
    text
}

#[test]
fn the_reference_is_what_the_source_says() {
    let page = read(REFERENCE);
    let mut expected = page[..page.find(GENERATED).unwrap()].to_owned() + GENERATED;
    for name in MODULES {
        expected += &module_reference(name, &format!("library/{name}.roc"));
    }
    for name in PLATFORM {
        expected +=
            &module_reference(&format!("pf.{name}"), &format!("library/platform/{name}.roc"));
    }
    if std::env::var_os("WHITTLE_BLESS").is_some() {
        fs::write(path(REFERENCE), expected).unwrap();
    } else {
        assert!(page == expected, "docs/library.md is stale: rerun with WHITTLE_BLESS=1");
    }
}

fn compile(text: &str, options: Options) -> Compilation {
    let compilation = Compilation::from_text("main.roc", text, options);
    assert!(compilation.diagnostics().is_empty(), "{text}\n{:#?}", compilation.diagnostics());
    compilation
}

/// What a program writes to both streams.
fn run(text: &str, engine: Engine, optimise: bool) -> String {
    let mut options = Options::default();
    options.optimise = optimise;
    let mut host = CapturedHost::default();
    let outcome = compile(text, options).program().unwrap().run(engine, &mut host);
    outcome.unwrap_or_else(|error| panic!("{text}\n{error}"));
    String::from_utf8([host.output, host.errors].concat()).unwrap().trim_end().to_owned()
}

#[test]
fn the_edge_cases_in_the_reference_hold_on_both_engines() {
    let page = read(REFERENCE);
    let section = page.split("\n## ").find(|section| section.starts_with("Edge cases")).unwrap();
    let rows: Vec<_> = section.lines().filter(|line| line.starts_with('|')).skip(2).collect();
    assert!(!rows.is_empty());
    for row in rows {
        let cells: Vec<_> = row.split('|').map(|cell| cell.trim().trim_matches('`')).collect();
        let program = format!("main = {}", cells[2]);
        for optimise in [false, true] {
            for engine in [Engine::Eval, Engine::Native] {
                assert_eq!(run(&program, engine, optimise), cells[3], "{program}");
            }
        }
    }
}

#[test]
fn the_whole_library_checks_without_a_warning() {
    let mut options = Options::default();
    options.whole_library = true;
    let compilation = compile("main = 1", options);
    assert!(compilation.modules().len() > MODULES.len() + PLATFORM.len());
}

#[test]
fn runtime_functions_are_declared_as_the_table_has_them() {
    let kinds = |types: &str| -> Vec<Kind> {
        let names = types.trim_matches(['(', ')']).split(", ").filter(|&name| name != "{}");
        let kind = |name| match name {
            "Bool" => Kind::Bool,
            "U8" => Kind::U8,
            "U64" => Kind::U64,
            "U128" => Kind::U128,
            "I128" | "Dec" => Kind::I128,
            "F32" => Kind::F32,
            "F64" => Kind::F64,
            "Str" | "List U8" => Kind::Bytes,
            other => panic!("a runtime function cannot pass {other}"),
        };
        names.map(kind).collect()
    };
    let source = read("library/Primitive.roc");
    for item in documented(&source[source.find("# Runtime functions").unwrap()..]) {
        let (name, annotation) = item.declaration.split_once(" : ").unwrap();
        let signature = Function::named(name).expect(name).signature();
        let arrow = if signature.effect == Effect::Host { " => " } else { " -> " };
        let (parameters, results) = annotation.split_once(arrow).expect(name);
        assert_eq!(kinds(parameters), signature.parameters, "{name}");
        assert_eq!(kinds(results), signature.results, "{name}");
    }
}

/// Changes a collection of 200,000 numbers 1,000 times, within far fewer steps than 1,000 copies
/// of it would take.
#[test]
fn a_collection_with_one_owner_changes_in_place() {
    let cases = [
        ("big", "List.set(state, n, n)"),
        ("big", "List.swap(state, 0, n)"),
        ("big", "List.replace(state, n, n).list"),
        ("big", "state |> List.drop_last(1) |> List.append(n)"),
        ("big", "state |> List.drop_first(1) |> List.append(n)"),
        ("[big]", "List.update(state, 0, |row| List.set(row, n, n))"),
        ("[big]", "List.map(state, |row| List.append(row, n))"),
        ("Str.repeat(\"0123456789abcdef\", 100_000)", "Str.concat(state, Num.to_str(n))"),
        ("Dict.with_capacity(100_000)", "state |> Dict.insert(n, n) |> Dict.remove(n // 2)"),
        ("Set.with_capacity(100_000)", "Set.insert(state, n)"),
        ("Dict.single(0, big)", "Dict.update(state, 0, |row| Ok(List.append(row ?? [], n)))"),
    ];
    for (start, change) in cases {
        let start = start.replace("big", "List.repeat(0u64, 200_000)");
        let program = format!(
            "change = |state, n| {change}\n\
             rounds = List.range({{ start: At(0u64), end: Length(1000) }})\n\
             main = List.len([List.walk(rounds, {start}, change)])"
        );
        let mut limits = Limits::default();
        limits.steps = Some(20_000_000);
        for optimise in [false, true] {
            assert_eq!(run(&program, Engine::Bounded(limits), optimise), "1");
        }
    }
}
