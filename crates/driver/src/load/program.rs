//! What the shorthands of one program's imports mean, and which failures of its entries matter.
//!
//! A root's header is opened at once. The `main.roc` of a lone module is opened entry by entry, as
//! imports ask for them, so a module that needs no package does not depend on any.

use std::io;
use std::path::{Path, PathBuf};

use whittle_canonicalize::PLATFORM_MODULES;
use whittle_parse::tree::HeaderKind;
use whittle_report::{FetchProblem, PackageProblem};
use whittle_solve::ModuleId;

use crate::packages::{Failure, Header, Opened, PlatformVersion, RootFile, Shorthands, Target};
use crate::{Sources, library};

/// Outside an app's own file, these shorthands mean the built-in platform unless they are declared.
/// So does any shorthand in front of one of [`PLATFORM_MODULES`].
const PLATFORM_SHORTHANDS: [&str; 2] = ["pf", "cli"];

/// A root with a header, or the lone modules under one `main.roc`, and all that they reach.
#[derive(Debug, Default)]
pub(super) struct Program {
    shorthands: Shorthands,
    /// Where lone modules get their shorthands.
    pub(super) main: Option<RootFile>,
    /// The root file of the app's own platform, and the app.
    pub(super) app: Option<(ModuleId, ModuleId)>,
    /// The app's entries whose packages are not to be found. Each is an error once it is used.
    unused_failures: Vec<Failure>,
    /// Whether an import has a shorthand that is not declared.
    has_undeclared: bool,
    /// Whether it has been reported that the built-in platform cannot stand in for the app's.
    lacks_platform: bool,
}

/// Where an import with a shorthand leads.
pub(super) enum Meaning {
    Folder(PathBuf),
    BuiltIn,
    /// Nowhere, for a reason that is reported.
    Nothing,
}

impl Program {
    /// A program of lone modules.
    pub(super) fn under(main: Option<RootFile>) -> Self {
        Self { main, ..Self::default() }
    }

    /// Opens the `header` of the root at `path`.
    pub(super) fn open(&mut self, sources: &dyn Sources, path: &Path, header: &Header) -> Opened {
        let mut opened = self.shorthands.open(sources, (path, header), None);
        if header.kind == HeaderKind::App {
            let may_wait =
                |failure: &mut Failure| failure.header == path && is_absence(&failure.problem);
            self.unused_failures.extend(opened.failures.extract_if(.., may_wait));
        }
        opened
    }

    /// What `shorthand` means in front of `module`, the packages and failures that this has brought
    /// to light, and any problem of the import itself.
    pub(super) fn look_up(
        &mut self,
        sources: &dyn Sources,
        shorthand: &str,
        module: &str,
        is_in_app: bool,
    ) -> (Meaning, Opened, Option<PackageProblem>) {
        let may_guess = !is_in_app
            && (PLATFORM_SHORTHANDS.contains(&shorthand) || PLATFORM_MODULES.contains(&module));
        let mut opened = Opened::default();
        if self.shorthands.get(shorthand).is_none()
            && let Some(RootFile { path, header: Some(header), .. }) = &self.main
        {
            // If `main.roc` does not declare it, one of its dependencies may.
            let only = header.declares(shorthand).then_some(shorthand);
            if only.is_some() || !may_guess {
                opened = self.shorthands.open(sources, (path, header), only);
            }
        }
        let mut problem = None;
        let meaning = match self.shorthands.get(shorthand) {
            Some(Target::Folder { path, .. }) => Meaning::Folder(path.clone()),
            Some(Target::StandIn) if library::platform_modules().all(|name| name != module) => {
                if !std::mem::replace(&mut self.lacks_platform, true) {
                    let problem = PackageProblem::NoPlatform { module: module.to_owned() };
                    opened.failures.extend(self.shorthands.blame(shorthand, problem));
                }
                Meaning::Nothing
            }
            Some(Target::BuiltIn | Target::StandIn) => Meaning::BuiltIn,
            Some(Target::Nothing) => {
                let used = self.unused_failures.extract_if(.., |it| it.shorthand == shorthand);
                opened.failures.extend(used);
                Meaning::Nothing
            }
            None if may_guess => Meaning::BuiltIn,
            // A package that failed may be the one to declare it.
            None if self.shorthands.is_incomplete() => {
                opened.failures.append(&mut self.unused_failures);
                Meaning::Nothing
            }
            None => {
                self.has_undeclared = true;
                problem = Some(match &self.main {
                    Some(main) if main.is_broken => PackageProblem::BrokenMain(main.path.clone()),
                    _ => PackageProblem::Undeclared { known: self.shorthands.names() },
                });
                Meaning::Nothing
            }
        };
        (meaning, opened, problem)
    }

    /// Whether the modules of this program mean the same in the `other`.
    pub(super) fn may_lend(&self, other: &Self) -> bool {
        !self.has_undeclared && self.shorthands.agrees_with(&other.shorthands)
    }

    pub(super) fn version(&self) -> PlatformVersion {
        self.shorthands.version()
    }

    pub(super) fn unused_failures(&self) -> &[Failure] {
        &self.unused_failures
    }
}

/// Whether a problem is that a package is not to be found, rather than that it is found wanting.
fn is_absence(problem: &PackageProblem) -> bool {
    use FetchProblem::{NoCache, Offline, Status, Transfer};
    matches!(
        problem,
        PackageProblem::Url(_) | PackageProblem::Fetch(Offline | NoCache | Status(_) | Transfer(_))
    ) || matches!(problem, PackageProblem::Unreadable { cause, .. } if cause.kind() == io::ErrorKind::NotFound)
}
