//! Files as people save them: each form means what the clean file does, or its fault is named.

use whittle_driver::{CapturedHost, Compilation, Engine, Options};
use whittle_report::{Code, Style};

const CLEAN: &str = r#"module [main]

letter = |name|
    """
    Dear ${name},

      é🐌
    """

main =
    when letter("Ida") is
        "" -> []
        text ->
            Str.split_on(text, "\n")
"#;

fn compile(path: &str, bytes: impl Into<Vec<u8>>) -> Compilation {
    Compilation::from_text(path, bytes, Options::default())
}

#[track_caller]
fn assert_same_as_clean(path: &str, bytes: impl Into<Vec<u8>>) {
    let compilation = compile(path, bytes);
    assert_eq!(compilation.diagnostics(), []);
    let mut host = CapturedHost::default();
    compilation.program().unwrap().run(Engine::Eval, &mut host).unwrap();
    assert_eq!(String::from_utf8(host.output).unwrap(), "[\"Dear Ida,\", \"\", \"  é🐌\"]\n");
}

/// Checks that there is one diagnostic, and that it prints with each of `texts`.
#[track_caller]
fn assert_named(bytes: impl Into<Vec<u8>>, code: Code, texts: &[&str]) {
    let compilation = compile("main.roc", bytes);
    let [diagnostic] = compilation.diagnostics() else { panic!("{:?}", compilation.diagnostics()) };
    let printed = compilation.renderer().text(diagnostic, Style::Plain);
    assert_eq!(diagnostic.code, code);
    assert!(texts.iter().all(|text| printed.contains(text)), "{printed}");
}

#[test]
fn harmless_forms_give_the_same_result() {
    for text in [
        CLEAN.to_owned(),
        format!("\u{feff}{CLEAN}"),
        format!("#!/usr/bin/env whittle\n{CLEAN}"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace("    ", "\t"),
        CLEAN.replace('\n', "  \n"),
        CLEAN.replace('\n', " \t\r\n"),
        CLEAN.trim_end().to_owned(),
    ] {
        assert_same_as_clean("main.roc", text);
    }
}

#[test]
fn utf16_gives_the_same_result() {
    for text in [CLEAN.to_owned(), format!("\u{feff}{}", CLEAN.replace('\n', "\r\n"))] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_same_as_clean(
                "main.roc",
                text.encode_utf16().flat_map(order).collect::<Vec<_>>(),
            );
        }
    }
}

#[test]
fn a_path_may_hold_spaces_and_other_scripts() {
    assert_same_as_clean("my code/письмо 一.roc", CLEAN);
}

#[test]
fn an_empty_file_is_an_empty_module() {
    for text in ["", "\u{feff}", "\n  \n", "# Nothing yet."] {
        assert_eq!(compile("main.roc", text).diagnostics(), []);
    }
}

#[test]
fn harmful_forms_are_named_and_placed() {
    assert_named(b"a = 1\nb = \"caf\xE9\"", Code::Encoding, &["UTF-8", "0xE9", "main.roc:2:9"]);
    assert_named(b"\xFF\xFEa\0=", Code::Encoding, &["UTF-16", "main.roc:1:2"]);
    let mixed = CLEAN.replace("        text", "\t\ttext");
    assert_named(mixed, Code::Syntax, &["tabs and spaces", "main.roc:13:1"]);
    let curled = CLEAN.replace("\"Ida\"", "“Ida”");
    assert_named(curled, Code::Syntax, &["curly quote", "main.roc:11:17"]);
    let unbroken = CLEAN.replace(" =", "\u{a0}=");
    assert_named(unbroken, Code::Syntax, &["no-break space", "main.roc:3:7"]);
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    let compilation = compile("main.roc", "a = \"\u{1b}[2J\\\u{7}\"\nb = \u{1b}");
    assert_eq!(compilation.diagnostics().len(), 2);
    for diagnostic in compilation.diagnostics() {
        let printed = compilation.renderer().text(diagnostic, Style::Plain);
        assert!(!printed.contains(['\u{1b}', '\u{7}']), "{printed:?}");
    }
}
