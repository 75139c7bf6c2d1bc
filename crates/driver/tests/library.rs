//! Holds the standard library to its page in the docs, and to the runtime's table of functions.

use std::fs;
use std::path::Path;

use whittle_driver::{CapturedHost, Compilation, Engine, Options};
use whittle_runtime::{Effect, Function, Kind};

const MODULES: &[&str] = &[
    "Bool", "Box", "Result", "List", "Str", "Num", "Dict", "Set", "Hash", "Inspect", "Encode",
    "Decode",
];
const PLATFORM: &[&str] = &[
    "Arg", "Cmd", "Dir", "Env", "File", "Http", "Locale", "Path", "Random", "Sleep", "Stderr",
    "Stdin", "Stdout", "Tcp", "Tty", "Url", "Utc",
];
const PAGE: &str = "../../docs/library.md";

fn read(relative: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)).unwrap()
}

/// The cells of each row of the table under a heading of the page.
fn table(heading: &str) -> Vec<Vec<String>> {
    let page = read(PAGE);
    let section = page.split("\n## ").find(|section| section.starts_with(heading)).unwrap();
    let rows = section.lines().filter_map(|line| line.strip_prefix('|')).skip(2);
    let cell = |cell: &str| cell.trim().trim_matches('`').to_owned();
    let rows: Vec<_> = rows.map(|row| row.split('|').map(cell).collect()).collect();
    assert!(!rows.is_empty());
    rows
}

fn without_comment(paragraph: &str) -> impl Iterator<Item = &str> {
    paragraph.lines().skip_while(|line| line.trim_start().starts_with("##"))
}

/// Each annotation, type, ability or member with a `##` comment, on one line.
fn documented(source: &str) -> Vec<String> {
    let paragraphs = source.split("\n\n").skip(1).map(str::trim_start);
    let paragraphs = paragraphs.filter(|paragraph| paragraph.starts_with("##"));
    let declaration = |paragraph| {
        let mut lines = without_comment(paragraph);
        let first = lines.next();
        let continued = lines.take_while(|line| line.starts_with([' ', ']']));
        let lines: Vec<_> = first.into_iter().chain(continued).map(str::trim).collect();
        lines.join(" ").replace("[ ", "[").replace(", ]", "]")
    };
    paragraphs.map(declaration).collect()
}

#[test]
fn each_module_exposes_just_what_it_documents() {
    let platform = PLATFORM.iter().map(|name| format!("platform/{name}"));
    for module in MODULES.iter().map(|&name| name.to_owned()).chain(platform) {
        let source = read(&format!("library/{module}.roc"));
        let header: String = without_comment(source.split("\n\n").next().unwrap()).collect();
        let words = header.split([' ', ',', '[', ']']).filter(|word| !word.is_empty());
        let declarations = documented(&source);
        let names = declarations.iter().map(|declaration| declaration.split(' ').next().unwrap());
        assert_eq!(words.skip(1).collect::<Vec<_>>(), names.collect::<Vec<_>>(), "{module}");
    }
}

fn compile(text: &str, options: Options) -> Compilation {
    let compilation = Compilation::from_text("main.roc", text, options);
    assert!(compilation.diagnostics().is_empty(), "{text}\n{:#?}", compilation.diagnostics());
    compilation
}

/// The first line that a program writes, to either stream.
fn run(text: &str, engine: Engine, optimise: bool) -> String {
    let mut options = Options::default();
    options.optimise = optimise;
    let mut host = CapturedHost::default();
    let outcome = compile(text, options).program().unwrap().run(engine, &mut host);
    outcome.unwrap_or_else(|error| panic!("{text}\n{error}"));
    let written = String::from_utf8([host.output, host.errors].concat()).unwrap();
    written.lines().next().unwrap_or_default().to_owned()
}

#[test]
fn the_edge_cases_on_the_page_hold_on_both_engines() {
    for row in table("Edge cases") {
        let (program, expected) = (format!("main = {}", row[1]), &row[2]);
        for optimise in [false, true] {
            for engine in [Engine::Eval, Engine::Native] {
                assert_eq!(run(&program, engine, optimise), *expected, "{program}");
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
    let place = "https://github.com/roc-lang/basic-cli/releases/download/0.19.0/hash.tar.br";
    let older = compile(&format!("app [] {{ pf: platform \"{place}\" }}"), options);
    assert!(older.modules().iter().any(|module| module.name() == "FileMetadata"));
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
    for declaration in documented(&source[source.find("# Runtime functions").unwrap()..]) {
        let (name, annotation) = declaration.split_once(" : ").unwrap();
        let signature = Function::named(name).expect(name).signature();
        let arrow = if signature.effect == Effect::Host { " => " } else { " -> " };
        let (parameters, results) = annotation.split_once(arrow).expect(name);
        let as_list = |&kind: &Kind| if kind == Kind::Handle { Kind::Bytes } else { kind };
        let expected: Vec<_> = signature.parameters.iter().map(as_list).collect();
        assert_eq!(kinds(parameters), expected, "{name}");
        assert_eq!(kinds(results), signature.results, "{name}");
    }
}
