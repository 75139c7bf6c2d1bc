//! The module graph, where one case of the test suite cannot show it.

use whittle_driver::{CapturedHost, Compilation, Engine, Options};

use crate::{codes, compile, messages, output, sources};

#[test]
fn each_expect_runs_once_however_the_files_are_named() {
    let files = sources(&[
        ("app/main.roc", "import Sub.B\nexpect Sub.B.b == 1"),
        ("app/other.roc", "import Sub.C\nexpect Sub.C.c == 1"),
        ("app/Sub/B.roc", "import Sub.C\nb = Sub.C.c\nexpect b == 1"),
        ("app/Sub/C.roc", "c = 1u8\nexpect c == 1"),
    ]);
    let roots = ["app/Sub/B.roc", "app/main.roc", "./app/Sub/../main.roc", "app/other.roc"];
    let compilation = Compilation::new(&files, &roots, Options::default()).unwrap();
    assert_eq!(messages(&compilation), "");
    assert_eq!(compilation.root().name(), "Sub.B");
    let report = compilation.tests().unwrap().run(Engine::Eval, &mut CapturedHost::default());
    assert_eq!(report.unwrap().to_string(), "4 passed, 0 failed");
}

#[test]
fn roots_in_two_folders_have_their_own_modules() {
    let files = sources(&[
        ("one/main.roc", "import A\nexpect A.a == 1"),
        ("one/A.roc", "a = 1u8"),
        ("two/main.roc", "import A\nexpect A.a == \"two\""),
        ("two/A.roc", "a = \"two\""),
    ]);
    let compilation =
        Compilation::new(&files, &["one/main.roc", "two/main.roc"], Options::default());
    let compilation = compilation.unwrap();
    let report = compilation.tests().unwrap().run(Engine::Eval, &mut CapturedHost::default());
    assert_eq!(report.unwrap().to_string(), "2 passed, 0 failed");
}

#[test]
fn overlapping_import_cycles_are_one_error_with_the_shortest() {
    let compilation = compile(&[
        ("main.roc", "import A\nmain = A.a"),
        ("A.roc", "import B\nimport C\na = (B.b, C.c)"),
        ("B.roc", "import C\nb = C.c"),
        ("C.roc", "import A\nc = A.a"),
    ]);
    assert_eq!(codes(&compilation), ["import"]);
    assert!(messages(&compilation).contains("A → C → A"), "{}", messages(&compilation));
}

#[test]
fn a_module_that_is_not_text_is_reported_once() {
    let files = sources(&[("main.roc", "import A\nmain = A.a + A.b")]).with("A.roc", b"a = \xff");
    let compilation = Compilation::new(&files, &["main.roc"], Options::default()).unwrap();
    assert_eq!(codes(&compilation), ["encoding"]);
}

#[test]
fn a_long_chain_of_imports_needs_no_deep_stack() {
    const LENGTH: usize = 3000;
    let mut files = sources(&[(&format!("M{LENGTH}.roc"), "value = \"end\"")]);
    for n in 0..LENGTH {
        files.insert(format!("M{n}.roc"), format!("import M{0}\nvalue = M{0}.value", n + 1));
    }
    let compilation = Compilation::new(&files, &["M0.roc"], Options::default()).unwrap();
    assert_eq!(compilation.types(), "value : Str\n");
}

#[test]
fn an_embedded_file_is_found_beside_the_module_that_names_it() {
    let compilation = compile(&[
        ("my app/漢.roc", "import Data.Words\nmain = Data.Words.text"),
        ("my app/Data/Words.roc", "import \"words.txt\" as words : Str\ntext = words"),
        ("my app/Data/words.txt", "beside"),
    ]);
    assert_eq!(output(&compilation), "\"beside\"\n");
    let files: Vec<_> = compilation.files().map(|path| path.to_str().unwrap()).collect();
    assert_eq!(files, ["my app/漢.roc", "my app/Data/Words.roc", "my app/Data/words.txt"]);
}

#[test]
fn only_the_expects_that_need_no_parameter_are_run() {
    let text = "module { top } -> [limit]\nlimit = top + 1\nexpect limit == 0\nexpect 1 == 1\n";
    let compilation = compile(&[("Limit.roc", text)]);
    let report = compilation.tests().unwrap().run(Engine::Eval, &mut CapturedHost::default());
    assert_eq!(report.unwrap().to_string(), "1 passed, 0 failed");
}
