//! Packages and platforms, where one case of the test suite cannot show them.

use whittle_driver::{CapturedHost, Compilation, Engine, Error, Options};

use crate::{codes, compile, messages, output, sources};

const DESK: (&str, &str) = (
    "desk/main.roc",
    "platform \"desk\"
    requires { Model } { init : Model, step! : Model => Model }
    exposes [Wire]
    packages {}
    imports []
    provides [start!]

start! : {} => Model
start! = |{}| step!(init)
",
);
const WIRE: (&str, &str) = ("desk/Wire.roc", "hosted [strike!]\nstrike! : U8 => {}");

fn desk_app(model: &str, init: &str) -> String {
    format!(
        "app [Model, init, step!] {{ pf: platform \"desk/main.roc\" }}
import pf.Wire
Model : {model}
init = {init}
step! = |model|
    Wire.strike!(1)
    model
"
    )
}

/// Checks that some files have one diagnostic, with this code and text.
fn assert_reports(files: &[(&str, &str)], code: &str, text: &str) {
    let compilation = compile(files);
    let messages = messages(&compilation);
    assert!(codes(&compilation) == [code] && messages.contains(text), "{text}:\n{messages}");
}

fn summary(files: &[(&str, &str)], roots: &[&str]) -> String {
    let compilation = Compilation::new(&sources(files), roots, Options::default()).unwrap();
    assert!(!compilation.has_errors(), "{}", messages(&compilation));
    let report = compilation.tests().unwrap().run(Engine::Eval, &mut CapturedHost::default());
    format!("{}, {} warnings", report.unwrap(), compilation.diagnostics().len())
}

#[test]
fn an_entry_that_leads_to_no_package_is_one_error() {
    let main =
        ("main.roc", "package [] { p: \"p/main.roc\" }\nimport p.A\nimport q.B\nexpect A.a == B.b");
    assert_reports(&[main], "import", "cannot read `p/main.roc`");
    assert_reports(&[main, ("p/main.roc", "module []")], "import", "starts with `module`");
    assert_reports(&[main, ("p/main.roc", "a = 1")], "import", "has no `package` header");
    let main = ("main.roc", "package [] { p: \"p/main.roc\" }");
    assert_reports(&[main, ("p/main.roc", "package [A]")], "syntax", "p/main.roc:1");
    let back = ("p/main.roc", "package [] { top: \"../main.roc\" }");
    assert_reports(&[main, back], "import", "main.roc → p/main.roc → main.roc");
}

#[test]
fn an_apps_missing_package_is_an_error_only_if_it_is_used() {
    let header = "app [main] { json: \"json/main.roc\" }\n";
    assert_reports(&[("main.roc", &format!("{header}main = 1"))], "unused", "Nothing imports");
    let uses = format!("{header}import json.A\nimport json.B\nmain = (A.a, B.b)");
    assert_reports(&[("main.roc", &uses)], "import", "cannot read `json/main.roc`");
}

#[test]
fn an_unknown_shorthand_gets_a_suggestion() {
    let main = ("main.roc", "package [] { json: \"p.roc\" }\nimport jsn.A\nexpect A.a");
    assert_reports(&[main, ("p.roc", "package [] {}")], "import", "Did you mean `json`?");
    let lone = ("B.roc", "import json.A\nexpect A.a");
    assert_reports(&[lone], "import", "--main");
    assert_reports(&[lone, ("main.roc", "package [B] { json")], "import", "has syntax errors");
    assert_reports(&[lone, main], "import", "`json` is declared in `main.roc`");
}

#[test]
fn a_listed_module_must_exist() {
    assert_reports(&[("main.roc", "package [A.B] {}")], "import", "no file `A/B.roc`");
}

#[test]
fn one_folder_under_two_shorthands_is_one_package() {
    let main = "app [main] { a: \"p/main.roc\", b: \"./p/../p/main.roc\" }
import a.Id as A
import b.Id as B
main = A.zero == B.zero";
    let id = ("p/Id.roc", "module [zero]\nId := U8 implements [Eq]\nzero = @Id(0)");
    let compilation = compile(&[("main.roc", main), ("p/main.roc", "package [Id] {}"), id]);
    assert_eq!(output(&compilation), "Bool.true\n");
}

#[test]
fn a_lone_module_keeps_the_imports_beside_it() {
    let files = [
        ("Shop/Till.roc", "import Price\nmain = Price.price"),
        ("main.roc", "package [] { gone: \"gone/main.roc\" }"),
        ("Price.roc", "price = \"top\""),
        ("Shop/Price.roc", "price = \"beside\""),
    ];
    assert_eq!(output(&compile(&files)), "\"beside\"\n");
    assert_eq!(output(&compile(&files[..3])), "\"top\"\n");
    assert_eq!(output(&compile(&[files[0], files[2]])), "\"top\"\n");
    assert_reports(&[("shop/Till.roc", files[0].1), files[2]], "import", "`shop/Price.roc`");
}

#[test]
fn programs_that_disagree_on_a_shorthand_get_their_own_copies() {
    let app = |word| {
        format!(
            "app [] {{ w: \"{word}/main.roc\" }}\nimport Shared\nexpect Shared.word == \"{word}\""
        )
    };
    let files = [
        ("a.roc", &*app("one")),
        ("b.roc", &*app("two")),
        (
            "Shared.roc",
            "module [word]\nimport w.Word\nword = Word.word\nspare = 1\nexpect word != \"\"",
        ),
        ("one/main.roc", "package [] {}"),
        ("one/Word.roc", "word = \"one\""),
        ("two/main.roc", "package [] {}"),
        ("two/Word.roc", "word = \"two\""),
    ];
    assert_eq!(
        summary(&files, &["Shared.roc", "a.roc", "b.roc"]),
        "3 passed, 0 failed, 1 warnings"
    );
}

#[test]
fn an_app_must_fit_its_platform() {
    let (number, text) = (desk_app("U8", "1"), desk_app("Str", "\"a\""));
    let files = [("a.roc", &*number), ("b.roc", &text), DESK, WIRE];
    assert_eq!(summary(&files, &["a.roc", "b.roc", DESK.0]), "0 passed, 0 failed, 0 warnings");
    assert_eq!(messages(&compile(&[DESK, WIRE])), "");
    assert_reports(&[("a.roc", &desk_app("U8", "\"a\"")), DESK, WIRE], "type-mismatch", "init");
    let lacking = number.replace("[Model, init,", "[Model,") + "expect init == 1";
    assert_reports(&[("a.roc", &lacking), DESK, WIRE], "unknown-name", "init");
    let twice = number.replace("{ pf:", "{ cli: platform \"cli\", pf:");
    assert_reports(&[("a.roc", &twice), DESK, WIRE], "import", "one platform");
}

#[test]
fn nobody_supplies_the_effects_of_another_platform() {
    let compilation = compile(&[("a.roc", &desk_app("U8", "1")), DESK, WIRE]);
    let Err(Error::Rejected(found)) = compilation.program() else { panic!("it has no host") };
    assert!(found[0].notes[0].contains("`Wire.strike!`"), "{found:?}");

    let script = ("desk/script.roc", "import Wire\nmain! = |_| Ok(Wire.strike!(1))");
    let mut host = CapturedHost::default();
    let code = compile(&[script, WIRE]).program().unwrap().run(Engine::Eval, &mut host).unwrap();
    let errors = String::from_utf8(host.errors).unwrap();
    assert!(code == 1 && errors.contains("strike!") && errors.contains("host"), "{errors}");
}

#[test]
fn the_built_in_platform_stands_in_for_basic_cli_and_for_one_that_is_not_there() {
    let app = |place, module| {
        format!(
            "app [main!] {{ x: platform \"{place}\" }}\nimport x.{module}\nmain! = |_| {module}.line!(\"hi\")"
        )
    };
    let cli =
        "platform \"cli\" requires {} { main! : A } exposes [] packages {} imports [] provides []";
    for place in ["cli/main.roc", "gone/main.roc", "program", "https://localhost/x"] {
        let files =
            [("main.roc", &*app(place, "Stdout")), ("cli/main.roc", cli), ("program", "\x7fELF")];
        assert_eq!(output(&compile(&files)), "hi\n", "{place}");
    }
    assert_reports(&[("main.roc", &app("gone/main.roc", "Bell"))], "unsupported", "not on disk");
}
