//! Only the parts of the library that a program reaches are compiled, and that never shows.

use whittle_driver::{Compilation, Options};

use crate::{compile, messages};

#[test]
fn a_program_that_uses_no_library_gets_none() {
    assert_eq!(compile(&[("main.roc", "main = [1 + 2]")]).modules().len(), 1);
}

#[test]
fn a_slice_leaves_out_what_is_not_reached() {
    let compilation = compile(&[("main.roc", "main = List.len([1])")]);
    let list = compilation.modules().iter().find(|module| module.name() == "List").unwrap();
    assert!(list.source().text().lines().count() < 10, "{}", list.source().text());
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
            "Arg" | "File" | "Path" | "Stderr" | "Stdin" | "Stdout" => format!("import pf.{name}"),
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
