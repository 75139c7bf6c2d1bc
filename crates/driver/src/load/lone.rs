//! Gives a home to a root that is neither an app, a package nor a platform.
//!
//! `Shop/Till.roc` gets its shorthands from the nearest `main.roc`, here the one beside `Shop/`.
//! Its `import Price` may mean `Price.roc` or `Shop/Price.roc`: plain imports start from the folder
//! that has most of them. Among equals that is the module's own, unless it imports from a package,
//! which shows that it belongs to its `main.roc`.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use whittle_canonicalize::{Import, ImportKind};

use super::files::Home;
use super::module_path;
use super::program::Program;
use crate::packages::RootFile;
use crate::sources::{folder_of, normalise};
use crate::{CompiledModule, Sources};

const MAIN: &str = "main.roc";

/// The files that lone modules get their shorthands from.
#[derive(Default)]
pub(super) struct Mains {
    /// The file that takes the place of the search.
    given: Option<RootFile>,
    /// The position of the program for the lone modules of each folder.
    programs: FxHashMap<PathBuf, usize>,
}

impl Mains {
    pub(super) fn given(main: RootFile) -> Self {
        Self { given: Some(main), ..Self::default() }
    }

    /// The home of a lone module, in one of `programs`, which may be new.
    pub(super) fn home_of(
        &mut self,
        sources: &dyn Sources,
        module: &CompiledModule,
        programs: &mut Vec<Program>,
    ) -> Home {
        let own = folder_of(module.path());
        let imports = || module.canonical().into_iter().flat_map(|it| it.imports.values());
        let plain: Vec<_> = imports().filter(|import| import.kind == ImportKind::Module).collect();
        let mut start = |main| {
            programs.push(Program::under(main));
            programs.len() - 1
        };
        // A `main.roc` with no header is where its program starts, as an app is.
        let is_main = self.given.is_none() && module.path().ends_with(MAIN);
        if is_main || plain.is_empty() && imports().all(|import| import.package.is_none()) {
            return Home { program: start(None), folder: own.into(), is_dependency: false };
        }
        let program = *self.programs.entry(own.to_owned()).or_insert_with(|| {
            let read = |folder: PathBuf| RootFile::read(sources, &folder.join(MAIN)).ok();
            start(self.given.clone().or_else(|| folders_from(sources, own).find_map(read)))
        });

        let main = programs[program].main.as_ref();
        let mut folders = vec![own.to_owned()];
        if let Some(main) = main {
            let belongs = self.given.is_none() && imports().any(|it| is_from_package(it, main));
            folders.insert(usize::from(!belongs), folder_of(&main.path).to_owned());
        }
        Home { program, folder: best(sources, &plain, folders, own).into(), is_dependency: false }
    }
}

fn is_from_package(import: &Import, main: &RootFile) -> bool {
    let declared = import.package.as_deref().zip(main.header.as_ref());
    declared.is_some_and(|(shorthand, header)| header.declares_package(shorthand))
}

/// The first folder that has most of `imports`: among `folders`, and then those above `own` for as
/// long as the folders left behind are named like modules.
fn best(
    sources: &dyn Sources,
    imports: &[&Import],
    mut folders: Vec<PathBuf>,
    own: &Path,
) -> PathBuf {
    if !imports.is_empty() {
        let real = sources.identity(&own.join("."));
        let depth = real.iter().rev().take_while(|name| is_module_name(name)).count();
        folders.extend(folders_from(sources, own).take(1 + depth).skip(1));
        folders.dedup();
    }
    let missing = |folder: &PathBuf| {
        let paths = imports.iter().map(|import| module_path(folder, &import.path));
        paths.filter(|path| sources.read(path).is_err()).count()
    };
    match folders.len() {
        1 => folders.remove(0),
        _ => folders.into_iter().min_by_key(missing).unwrap_or_default(),
    }
}

fn is_module_name(name: &std::ffi::OsStr) -> bool {
    name.to_string_lossy().starts_with(char::is_uppercase)
}

/// `folder` and each folder above it, spelt as it is unless a link is in the way.
fn folders_from(sources: &dyn Sources, folder: &Path) -> impl Iterator<Item = PathBuf> {
    let identity = sources.identity(&folder.join("."));
    let real: Vec<_> = identity.ancestors().skip(1).map(Path::to_owned).collect();
    let above = real.into_iter().scan(folder.to_owned(), |last, real| {
        let spelt = normalise(&last.join(".."));
        *last = if sources.identity(&spelt.join(".")) == real { spelt } else { real };
        Some(last.clone())
    });
    std::iter::once(folder.to_owned()).chain(above)
}
