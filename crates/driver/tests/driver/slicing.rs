//! Only the parts of the library that a program reaches are compiled, and that never shows.

use whittle_driver::{Compilation, Options};

use crate::{compile, messages};

#[test]
fn a_program_that_uses_no_library_gets_none() {
    assert_eq!(compile(&[("main.roc", "main = [1 + 2]")]).modules().len(), 1);
}

/// The text that a program gets of one module of the library.
fn slice_of(module: &str, program: &str) -> String {
    let compilation = compile(&[("main.roc", program)]);
    let slice = compilation.modules().iter().find(|found| found.name() == module).unwrap();
    slice.source().text().to_owned()
}

#[test]
fn a_slice_leaves_out_what_is_not_reached() {
    let slice = slice_of("List", "main = List.len([1])");
    assert!(slice.lines().filter(|line| !line.is_empty()).count() < 10, "{slice}");
}

#[test]
fn a_slice_keeps_its_code_on_the_lines_of_the_whole_file() {
    let slice = slice_of("List", "main = List.sort_asc([2, 1])");
    let whole = include_str!("../../library/List.roc");
    assert!(slice.lines().count() <= whole.lines().count());
    for (kept, line) in slice.lines().zip(whole.lines()).skip(1) {
        assert!(line.starts_with(kept), "`{kept}` stands in the place of `{line}`");
    }
}

#[test]
fn a_type_brings_the_functions_that_implement_its_abilities() {
    let slice = slice_of("Dict", "same : Dict U8 U8 -> Bool\nsame = |dict| dict == dict");
    assert!(slice.contains("\nsame_entries =") && !slice.contains("\nremove ="), "{slice}");
}

#[test]
fn printing_and_nesting_dictionaries_needs_no_ability() {
    let program = "main = Inspect.to_str(Set.single(Dict.single(1, 2)))";
    let compilation = compile(&[("main.roc", program)]);
    assert!(compilation.modules().iter().all(|module| module.name() != "Hash"));
    assert!(!slice_of("Inspect", program).contains("InspectFormatter"));
    assert!(!slice_of("Dict", program).contains("hash_entries"));
}

#[test]
fn a_custom_implementation_brings_those_of_the_library() {
    let program = "Key := Dict U8 U8 implements [Hash { hash: add }]\n\
                   add = |hasher, @Key(dict)| Hash.hash(hasher, dict)";
    let slice = slice_of("Dict", program);
    assert!(slice.contains("\nhash_entries =") && !slice.contains("inspect_entries"), "{slice}");
}

#[test]
fn a_misspelt_name_gets_a_suggestion_from_the_whole_module() {
    let text = messages(&compile(&[("main.roc", "main = List.len(List.sortAsc([1]))")]));
    assert!(text.contains("sort_asc"), "{text}");
}

#[test]
fn every_exposed_value_can_be_sliced_out_alone() {
    let mut options = Options::default();
    options.whole_library = true;
    let whole = Compilation::from_text("main.roc", "", options);
    let mut count = 0;
    for module in whole.modules() {
        let (name, canonical) = (module.name(), module.canonical().unwrap());
        let import = match name {
            "main" | "Host" | "Integer" | "Primitive" | "Range" => continue,
            _ if module.path().starts_with("<library>/platform") => format!("import pf.{name}"),
            _ => String::new(),
        };
        for &binder in &canonical.exposed_values {
            let value = canonical.binder_name(binder);
            let text = format!("{import}\nuse = |_| [{name}.{value}]");
            assert_eq!(messages(&compile(&[("main.roc", &text)])), "", "{name}.{value}");
            count += 1;
        }
    }
    assert!(count > 300, "{count}");
}
