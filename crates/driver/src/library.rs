//! Adds the parts of the standard library and of the built-in platform that a program uses.
//!
//! A program that calls `Set.insert` gets a `Set` module with that function and its helpers alone.
//! Once canonicalized, that module says what it needs of `Dict`, and so on down [`MODULES`]. So the
//! cost of the library depends on what a program reaches, and not on how large the library is.

mod outline;

use std::collections::BTreeSet;

use whittle_base::Span;
use whittle_canonicalize::{Abilities, Ability, Entry, Import, ImportId, ImportKind, ModuleKind};
use whittle_report::{Diagnostic, ImportProblem, word_import};
use whittle_solve::ModuleId;

use self::outline::{Export, Outline, Spare, Statement};
use crate::CompiledModule;
use crate::module::Destination;
use crate::packages::PlatformVersion::{self, V19, V20};
use crate::reuse::Earlier;

/// A module whose source is inside the compiler.
struct BuiltIn {
    kind: ImportKind,
    module_kind: ModuleKind,
    /// The version of the platform that it belongs to. The standard library serves them all.
    version: Option<PlatformVersion>,
    name: &'static str,
    /// Where it lies in the library, with a slash at each end.
    folder: &'static str,
    outline: Outline,
}

macro_rules! embed {
    ($($kind:ident($version:expr, $folder:literal): $($name:ident)*;)*) => {
        &[$($(BuiltIn {
            kind: ImportKind::$kind,
            module_kind: ModuleKind::$kind,
            version: $version,
            name: stringify!($name),
            folder: $folder,
            outline: include!(concat!(env!("OUT_DIR"), $folder, stringify!($name), ".rs")),
        },)*)*]
    };
}

/// The built-in modules. Each uses only those after it.
static MODULES: &[BuiltIn] = embed! {
    Platform(Some(V20), "/platform/"):
        Arg Cmd Dir Env File Http Locale Path Random Sleep Stderr Stdin Stdout Tcp Tty Url Utc Host;
    Platform(Some(V19), "/platform/0.19/"):
        Arg Cmd Dir Env File Http Locale Path FileMetadata Sleep Stderr Stdin Stdout Tcp Tty Url Utc Host;
    Library(None, "/"):
        Set Dict Inspect Encode Decode Hash Str List Range Num Integer Box Result Bool Primitive;
};

/// The platform module that starts `main!`. It is not there for programs to import.
const STARTER: &str = "Host";

/// The function of [`STARTER`] that the entry of a program with `main!` calls.
const START_FUNCTION: &str = "run!";

/// The names of the platform modules that a program may import.
pub(crate) fn platform_modules() -> impl Iterator<Item = &'static str> {
    let public = |module: &&BuiltIn| module.version == Some(V20) && module.name != STARTER;
    MODULES.iter().filter(public).map(|module| module.name)
}

/// What the modules so far ask of one built-in module.
#[derive(Clone, Default)]
struct Demand {
    names: BTreeSet<String>,
    importers: Vec<(ModuleId, ImportId)>,
}

/// Appends the built-in modules that `modules` use, and points their imports at them. With `whole`,
/// it appends them all, uncut, but for versions of the platform that none of them names.
pub(crate) fn add_library(modules: &mut Vec<CompiledModule>, whole: bool, earlier: &mut Earlier) {
    let mut demands = vec![Demand::default(); MODULES.len()];
    for module in modules.iter_mut() {
        record_demands(module, &mut demands);
    }
    let in_use = abilities_in_use(&demands);
    for (position, built_in) in MODULES.iter().enumerate() {
        let demand = std::mem::take(&mut demands[position]);
        let is_named = |version| modules.iter().any(|module| module.platform == version);
        let text = match whole && built_in.version.is_none_or(is_named) {
            true => built_in.outline.text.to_owned(),
            false if demand.names.is_empty() => continue,
            false => slice_for(built_in, &demand, in_use),
        };
        let id = ModuleId(modules.len() as u32);
        for (importer, import) in demand.importers {
            modules[importer.0 as usize].set_destination(import, Destination::Module(id));
        }
        let path = format!("<library>{}{}.roc", built_in.folder, built_in.name).into();
        let blank = CompiledModule::new(id, built_in.module_kind, built_in.name.to_owned(), path);
        let mut module = earlier.read(blank, text.into_bytes());
        module.platform = built_in.version.unwrap_or_default();
        record_demands(&mut module, &mut demands);
        modules.push(module);
    }
}

/// The built-in abilities whose members the user's modules may reach. `Inspect.to_str` reaches none
/// unless some type has a custom inspector, and such a type asks for the member itself.
fn abilities_in_use(demands: &[Demand]) -> Abilities {
    let is_in_use = |ability: &Ability| {
        let mut modules = MODULES.iter().zip(demands);
        modules.any(|(module, demand)| {
            module.name == ability.member().0 && demand.names.iter().any(|name| name != "to_str")
        })
    };
    let used = Ability::ALL.iter().copied().filter(is_in_use);
    used.map(Abilities::only).fold(Abilities::NONE, Abilities::union)
}

/// The text that meets a demand. If a name is wrong, that is the whole module, so that the solver
/// has every name to suggest from.
fn slice_for(built_in: &BuiltIn, demand: &Demand, in_use: Abilities) -> String {
    let outline = &built_in.outline;
    let wanted: Vec<&str> = demand.names.iter().map(String::as_str).collect();
    outline.slice(&wanted, in_use).unwrap_or_else(|| outline.text.to_owned())
}

/// Adds what `module` takes from built-in modules to `demands`, and reports what is not there.
fn record_demands(module: &mut CompiledModule, demands: &mut [Demand]) {
    let Some(canonical) = module.canonical() else { return };
    let mut problems = Vec::new();
    for (id, import) in canonical.imports.iter() {
        if !matches!(import.kind, ImportKind::Library | ImportKind::Platform) {
            continue;
        }
        let Some(position) = find(module, import) else {
            let name = import.path.to_string();
            let problem = match other_version(module.platform, &name) {
                Some(_) if name != STARTER => wrong_version(module.platform, name),
                _ => ImportProblem::PlatformModule { name, known: platform_modules().collect() },
            };
            problems.push(word_import(&problem, import.span));
            continue;
        };
        let externals = canonical.externals.values().filter(|external| external.import == id);
        let names: Vec<_> = externals
            .map(|external| (canonical.names.text(external.name), external.span))
            .collect();
        if import.kind == ImportKind::Platform && !module.is_library() {
            let withheld = withheld_names(&MODULES[position], module.platform, &names);
            if !withheld.is_empty() {
                // The import stays without a destination, so the solver does not report them again.
                problems.extend(withheld);
                continue;
            }
        }
        demands[position].names.extend(names.iter().map(|&(name, _)| name.to_owned()));
        demands[position].importers.push((module.id(), id));
    }
    problems.into_iter().for_each(|diagnostic| module.report(diagnostic));
}

/// An error for each of `names` that is the platform's own affair, or only in its other version.
fn withheld_names(
    built_in: &BuiltIn,
    version: PlatformVersion,
    names: &[(&str, Span)],
) -> Vec<Diagnostic> {
    let (module, other) = (built_in.name, other_version(version, built_in.name));
    let error = |&(name, span): &(&str, Span)| {
        let problem = if module == STARTER && name != START_FUNCTION {
            ImportProblem::PlatformName { module, name: name.into(), known: vec![START_FUNCTION] }
        } else if !built_in.outline.exposes(name) && other?.outline.exposes(name) {
            wrong_version(version, format!("{module}.{name}"))
        } else {
            return None;
        };
        Some(word_import(&problem, span))
    };
    names.iter().filter_map(error).collect()
}

/// The module of a name in the version of the platform that is not `named`.
fn other_version(named: PlatformVersion, name: &str) -> Option<&'static BuiltIn> {
    MODULES.iter().find(|other| other.version.is_some_and(|it| it != named) && other.name == name)
}

fn wrong_version(named: PlatformVersion, name: String) -> ImportProblem {
    let (named, other) = match named {
        V19 => ("0.19", "0.20"),
        V20 => ("0.20", "0.19"),
    };
    ImportProblem::PlatformVersion { name, named, other }
}

/// The position in [`MODULES`] of what an import names, if `module` may import that.
fn find(module: &CompiledModule, import: &Import) -> Option<usize> {
    let has_effects = matches!(module.canonical()?.entry, Some(Entry::Effects(_)));
    if &*import.path == STARTER && !has_effects && !module.is_library() {
        return None;
    }
    MODULES.iter().position(|built_in| {
        (built_in.kind, built_in.name) == (import.kind, &*import.path)
            && built_in.version.is_none_or(|version| version == module.platform)
    })
}
