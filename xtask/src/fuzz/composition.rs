//! Composition: a definition's type depends on its body and on what it uses, and on nothing else.
//!
//! Two programs that are each accepted are put together in three ways, and every definition and
//! refined name must keep its type:
//!
//! - in one file, with their paragraphs shuffled. That also reorders the functions of a recursive
//!   group, which may change the types inside them, so of those only their own types are compared;
//! - with the functions of the first in a module that the rest imports;
//! - with the mistakes that were cut out of the first put back, which may not touch the second.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use whittle_driver::{Compilation, CompiledModule, Memory};
use whittle_report::Style;

use super::compiler::{Accepted, Settings, accepted_part};
use super::harness::Harness;
use super::print::{commas, rename_words};
use super::shrink::{Shrink, edits};
use super::syntax::{Program, Type};
use super::{Check, Fault, Verdict, any_program};

const SETTINGS: Settings = Settings { refine: true, optimise: false };

/// The module that the first program's functions move to.
const IMPORTED: &str = "First";

/// What ends each top-level name of the second program, to keep it apart from those of the first.
const SUFFIX: &str = "Too";

#[derive(Clone, Debug)]
pub(super) struct Case {
    programs: [Program; 2],
    /// Decides the order of the paragraphs in one file.
    seed: u64,
}

/// The lines of the `types` listing for each top-level name, without that name and without places.
type Types = BTreeMap<String, String>;

impl Check for Case {
    const NAME: &str = "composition";
    const LEAST_ACCEPTED: u64 = 15;

    fn generate(random: &mut Rng) -> Self {
        Self { programs: [any_program(random), any_program(random)], seed: random.u64(..) }
    }

    fn source(&self) -> String {
        let [first, second] = &self.programs;
        format!("{first}\n{}", set_apart(second)(&second.to_string()))
    }

    fn judge(&self, harness: &mut Harness) -> Result<Verdict, Fault> {
        let [first, second] = &self.programs;
        let Some(second) = accepted_part(harness, second, SETTINGS)? else {
            return Ok(Verdict::Refused);
        };
        let rename = set_apart(&second.program);
        let second_text = rename(&second.checked.source);
        // A type variable may be spelt like a function, so only the capitalised words are renamed.
        let rename_type = |word: &str| word.starts_with(char::is_uppercase).then(|| rename(word));
        let mut types: Types = (read_types(&listing(second.checked.compilation.root())).iter())
            .map(|(name, lines)| (rename(name), rename_words(lines, rename_type)))
            .collect();

        let mut in_groups: Vec<_> =
            mutually_recursive(second.checked.compilation.root()).map(&rename).collect();

        let accepted = accepted_part(harness, first, SETTINGS)?;
        if accepted.as_ref().is_none_or(|it| it.verdict == Verdict::Mended) {
            check_beside_mistakes(harness, first, &second_text, &types)?;
        }
        let Some(Accepted { program: first, checked, verdict }) = accepted else {
            return Ok(Verdict::Refused);
        };
        types.extend(read_types(&listing(checked.compilation.root())));
        in_groups.extend(mutually_recursive(checked.compilation.root()).map(str::to_owned));

        let mut paragraphs = first.paragraphs();
        paragraphs.extend(second.program.paragraphs().iter().map(|it| rename(it)));
        Rng::with_seed(self.seed).shuffle(&mut paragraphs);
        check_together(
            harness,
            &[("main", paragraphs.concat())],
            &types,
            &in_groups,
            "in one file",
        )?;
        check_together(harness, &split(&first, &second_text), &types, &[], "across an import")?;
        Ok(verdict.max(second.verdict))
    }
}

/// The names of a program's functions and types.
fn exposed(program: &Program) -> impl Iterator<Item = &str> {
    let types = program.declarations.iter().filter_map(|it| match &it.head {
        Type::Named(name, _) => Some(name.as_str()),
        _ => None,
    });
    program.definitions.iter().map(|it| it.name.as_str()).chain(types)
}

/// The functions of a module that are in a recursive group with others.
fn mutually_recursive(module: &CompiledModule) -> impl Iterator<Item = &str> {
    let module = module.canonical().expect("it has been solved");
    let groups = module.groups.iter().filter(|group| group.members.len() > 1);
    let members = groups.flat_map(|group| &module.body.definition_lists[group.members]);
    let binders =
        members.flat_map(|&id| module.body.binders_of(module.body.definitions[id].pattern));
    binders.map(|binder| module.binder_name(binder))
}

/// What adds [`SUFFIX`] to the top-level names of `program` in a text.
fn set_apart(program: &Program) -> impl Fn(&str) -> String {
    let names: BTreeSet<_> = exposed(program).chain(["main"]).collect();
    move |text| {
        let is_top_level = |word: &str| names.contains(word) || word.starts_with("probe");
        rename_words(text, |word| is_top_level(word).then(|| format!("{word}{SUFFIX}")))
    }
}

/// A module of the functions and types of `first`, and a root with its probes and all of `second`.
fn split(first: &Program, second: &str) -> [(&'static str, String); 2] {
    let names = commas(exposed(first));
    let definitions = first.definitions.iter().map(|it| format!("{it}\n\n"));
    let types = first.declarations.iter().map(|it| format!("{it}\n\n"));
    let module: String = definitions.chain(types).collect();
    let probes = Program { probes: first.probes.clone(), ..Program::default() };
    [
        ("main", format!("import {IMPORTED} exposing [{names}]\n\n{probes}\n{second}")),
        (IMPORTED, format!("module [{names}]\n\n{module}")),
    ]
}

/// Holds some modules, of which the first is the root, to having no errors and these types. The
/// names inside the `reordered` functions are left out.
fn check_together(
    harness: &Harness,
    modules: &[(&str, String)],
    expected: &Types,
    reordered: &[String],
    how: &str,
) -> Result<(), Fault> {
    let source: String = modules.iter().map(|(name, it)| format!("# {name}.roc\n{it}\n")).collect();
    let mut sources = Memory::default();
    for (name, text) in modules {
        sources.insert(format!("{name}.roc"), text.as_str());
    }
    let compile = || Compilation::new(&sources, &["main.roc"], SETTINGS.options());
    let compilation = harness.watch.task(source.clone(), compile).expect("the root is in memory");
    if let Some(error) = compilation.diagnostics().iter().find(|it| it.is_error()) {
        let detail = compilation.renderer().text(error, Style::Plain);
        return Err(Fault::new(format!("`{}` only {how}", error.code.word()), detail, &source));
    }
    let modules = compilation.modules().iter().filter(|module| !module.is_library());
    let found: String = modules.map(listing).collect();
    let (mut expected, mut found) =
        (expected.clone(), read_types(&found.replace(&format!("{IMPORTED}."), "")));
    for (name, lines) in expected.iter_mut().chain(&mut found) {
        if let Some(end) = lines.find('\n').filter(|_| reordered.contains(name)) {
            lines.truncate(end + 1);
        }
    }
    compare(&expected, &found)
        .map_err(|detail| Fault::new(format!("another type {how}"), detail, &source))
}

/// Holds an accepted program to having no errors and these types, after one that has errors.
fn check_beside_mistakes(
    harness: &Harness,
    mistaken: &Program,
    accepted: &str,
    expected: &Types,
) -> Result<(), Fault> {
    let mistaken = mistaken.to_string();
    let checked = harness.check(format!("{mistaken}{accepted}"), SETTINGS);
    let mut errors = checked.errors();
    if let Some(error) = errors.find(|it| it.primary.span.start as usize >= mistaken.len()) {
        return Err(checked.unwanted("only beside a mistake", error));
    }
    compare(expected, &read_types(&listing(checked.compilation.root())))
        .map_err(|detail| checked.fault("another type beside a mistake", detail))
}

fn compare(expected: &Types, found: &Types) -> Result<(), String> {
    let Some((name, alone)) = expected.iter().find(|&(name, it)| found.get(name) != Some(it))
    else {
        return Ok(());
    };
    Err(format!(
        "alone, {name} {alone}together, {name} {}",
        found.get(name).map_or("nothing", String::as_str)
    ))
}

/// The `types` listing of any module, with its aliases spelt out and every place given as `0:0`.
fn listing(module: &CompiledModule) -> String {
    let (canonical, solved) = module.canonical().zip(module.solved()).expect("it has been solved");
    whittle_solve::listing::list_types_in_full(canonical, solved, &|_| (0, 0))
}

fn read_types(listing: &str) -> Types {
    let mut types = Types::new();
    let mut name = "";
    for line in listing.split_inclusive('\n') {
        let (first, rest) = line.split_once(' ').expect("a name or an indent starts each line");
        name = if first.is_empty() { name } else { first };
        types.entry(name.to_owned()).or_default().push_str(rest);
    }
    types
}

impl Shrink for Case {
    fn smaller(&self) -> Vec<Self> {
        edits(self, |it| it.programs.iter_mut().collect())
    }
}
