//! Makes an older version of the platform from the current one and the differences.
//!
//! A file of differences is a module with its whole header, and only the statements that differ.
//! Whatever else it mentions is copied from the current module of that name, and so on in turn.
//!
//! ```text
//! module [a, b, c]          module [a, b]             module [a, b]
//! a = help(1)          +    help = |n| n + 2    =     help = |n| n + 2
//! b = 2                                               a = help(1)
//! c = 3                                               b = 2
//! help = |n| n
//! ```

use std::collections::{BTreeMap, BTreeSet};

use whittle_parse::{Bump, Syntax, parse};

type Modules = BTreeMap<String, String>;

pub(crate) fn apply(differences: &Modules, current: &Modules) -> Modules {
    let mut modules = current.clone();
    for (name, changed) in differences {
        let unchanged = current.get(name).map_or("", String::as_str);
        modules.insert(name.clone(), completed(changed, unchanged));
    }
    modules
}

fn completed(changed: &str, current: &str) -> String {
    let defined: BTreeSet<_> = statements(changed).into_iter().map(name_of).collect();
    let mut spare = statements(current);
    spare.retain(|statement| !defined.contains(name_of(statement)));
    let mut text = changed.to_owned();
    while let Some(position) = spare.iter().position(|&statement| is_needed(statement, &text)) {
        text += &format!("\n{}\n", spare.remove(position));
    }
    text
}

fn statements(text: &str) -> Vec<&str> {
    let arena = Bump::new();
    let file = parse(&arena, text, Syntax::Roc).file;
    file.statements.iter().map(|statement| &text[statement.span.range()]).collect()
}

/// Whether code has a word, perhaps before a dot, that the statement defines or imports.
fn is_needed(statement: &str, code: &str) -> bool {
    let lines = code.lines().filter(|line| !line.starts_with('#'));
    let mut mentions = lines.flat_map(words).map(|word| word.split('.').next());
    mentions.any(|mention| mention == Some(name_of(statement)))
}

fn name_of(statement: &str) -> &str {
    words(statement).find(|&word| word != "import").unwrap_or_default()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_part = |character: char| character.is_alphanumeric() || "_.!".contains(character);
    text.split(move |character| !is_part(character)).map(|word| word.trim_start_matches('!'))
}
