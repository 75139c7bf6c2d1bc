//! The one table of shorthands that a program has, filled from every header that it reaches.
//!
//! If `main.roc` has `car: "car/main.roc"`, and that file has `fuel: "../fuel/main.roc"`, the table
//! gives `car` and `fuel` their folders, for the modules of all three. Filling it reads headers and
//! no modules: it hands back the root files for the loader to add, and the entries that failed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use whittle_base::{Span, ensure_stack};
use whittle_parse::tree::HeaderKind;
use whittle_report::PackageProblem;

use super::header::Entry;
use super::url::SCHEME;
use super::{Header, PackageUrl, PlatformVersion, RootFile};
use crate::Sources;
use crate::sources::{folder_of, normalise};

/// What each shorthand of a program stands for.
#[derive(Debug, Default)]
pub(crate) struct Shorthands {
    bindings: BTreeMap<String, Binding>,
    /// The identities of the root files whose entries are in the table.
    opened: FxHashSet<PathBuf>,
    /// The version of the built-in platform, once something has named that.
    version: Option<PlatformVersion>,
}

#[derive(Debug)]
struct Binding {
    target: Target,
    /// The header that declares it.
    header: PathBuf,
    entry: Entry,
}

/// What a shorthand stands for.
#[derive(Clone, Debug)]
pub(crate) enum Target {
    /// The modules under a folder.
    Folder { path: PathBuf, identity: PathBuf },
    /// The built-in platform.
    BuiltIn,
    /// The built-in platform, in place of one that is not on disk.
    StandIn,
    /// Nothing, since its entry failed.
    Nothing,
}

/// What some entries have led to.
#[derive(Debug, Default)]
pub(crate) struct Opened {
    /// Each root file that is new to the table, and the folder that its imports start from.
    pub(crate) roots: Vec<(PathBuf, PathBuf)>,
    pub(crate) failures: Vec<Failure>,
    /// The platform that an app has on disk: its shorthand, entry and root file.
    pub(crate) platform: Option<(String, Span, PathBuf)>,
}

/// An entry that is wrong.
#[derive(Debug)]
pub(crate) struct Failure {
    /// The file that it is in.
    pub(crate) header: PathBuf,
    pub(crate) shorthand: String,
    pub(crate) span: Span,
    pub(crate) problem: PackageProblem,
}

impl Shorthands {
    /// Adds the entries of the `header` of a `file`, and those of the headers that they reach.
    /// With `only`, it leaves out the file's entries for other shorthands.
    pub(crate) fn open(
        &mut self,
        sources: &dyn Sources,
        (file, header): (&Path, &Header),
        only: Option<&str>,
    ) -> Opened {
        if header.entries.is_empty() {
            return Opened::default();
        }
        let mut entries: Vec<_> = header.entries.iter().collect();
        entries.retain(|entry| only.is_none_or(|only| only == entry.shorthand));
        // The platform goes first, so that it decides the version of the built-in one.
        entries.sort_by_key(|entry| !entry.is_platform);
        let trail = vec![(sources.identity(file), file.to_owned())];
        let mut search = Search { table: self, sources, trail, opened: Opened::default() };
        entries.into_iter().for_each(|entry| search.follow(file, entry));
        search.refuse_second_platforms(file, header);
        search.opened
    }

    pub(crate) fn get(&self, shorthand: &str) -> Option<&Target> {
        Some(&self.bindings.get(shorthand)?.target)
    }

    /// The shorthands, in alphabetical order.
    pub(crate) fn names(&self) -> Vec<String> {
        self.bindings.keys().cloned().collect()
    }

    /// Whether an entry has failed, so that the shorthands behind it are not known.
    pub(crate) fn is_incomplete(&self) -> bool {
        self.bindings.values().any(|binding| matches!(binding.target, Target::Nothing))
    }

    /// A failure for the entry of a shorthand.
    pub(crate) fn blame(&self, shorthand: &str, problem: PackageProblem) -> Option<Failure> {
        let Binding { header, entry, .. } = self.bindings.get(shorthand)?;
        Some(Failure::new(header, entry, problem))
    }

    pub(crate) fn version(&self) -> PlatformVersion {
        self.version.unwrap_or_default()
    }

    /// Whether no shorthand means one thing here and another there.
    pub(crate) fn agrees_with(&self, other: &Self) -> bool {
        let agrees = |(name, binding): (&String, &Binding)| {
            other.get(name).is_none_or(|target| target.is(&binding.target))
        };
        self.version() == other.version() && self.bindings.iter().all(agrees)
    }
}

impl Target {
    fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Folder { identity, .. }, Self::Folder { identity: other, .. }) => {
                identity == other
            }
            (Self::BuiltIn | Self::StandIn, Self::BuiltIn | Self::StandIn) => true,
            (Self::Nothing, Self::Nothing) => true,
            _ => false,
        }
    }
}

impl Failure {
    fn new(header: &Path, entry: &Entry, problem: PackageProblem) -> Self {
        let (shorthand, span) = (entry.shorthand.clone(), entry.span);
        Self { header: header.to_owned(), shorthand, span, problem }
    }
}

/// What is at a place.
enum Found {
    Package {
        root: RootFile,
        folder: PathBuf,
    },
    BuiltIn(PlatformVersion),
    /// A platform that is not on disk.
    Absent,
}

/// A depth-first walk over headers.
struct Search<'a> {
    table: &'a mut Shorthands,
    sources: &'a dyn Sources,
    /// The identity and the path of each root file that led here, outermost first.
    trail: Vec<(PathBuf, PathBuf)>,
    opened: Opened,
}

impl Search<'_> {
    /// Adds an `entry` of the header of `file`, and all behind it.
    fn follow(&mut self, file: &Path, entry: &Entry) {
        let earlier = self.table.bindings.get(&entry.shorthand);
        let has_failed = |earlier: &Binding| {
            matches!(earlier.target, Target::Nothing) && earlier.entry.place == entry.place
        };
        if earlier.is_some_and(has_failed) {
            return;
        }
        let outcome = match find(self.sources, file, entry) {
            Ok(Found::Package { root, folder }) => {
                let identity = self.sources.identity(&folder.join("."));
                let bound =
                    self.bind(file, entry, Target::Folder { path: folder.clone(), identity });
                bound.and_then(|()| self.enter(entry, root, folder))
            }
            Ok(Found::BuiltIn(version)) => {
                self.table.version.get_or_insert(version);
                self.bind(file, entry, Target::BuiltIn)
            }
            Ok(Found::Absent) => {
                self.table.version.get_or_insert_default();
                // A mere word, such as `platform "cli"`, was never meant to be looked for.
                let is_word = !entry.place.contains(['/', '.']);
                self.bind(file, entry, if is_word { Target::BuiltIn } else { Target::StandIn })
            }
            Err(problem) => {
                // That the shorthand is also taken would be a second error for one entry.
                let _ = self.bind(file, entry, Target::Nothing);
                Err(problem)
            }
        };
        if let Err(problem) = outcome {
            self.opened.failures.push(Failure::new(file, entry, problem));
        }
    }

    fn bind(&mut self, file: &Path, entry: &Entry, target: Target) -> Result<(), PackageProblem> {
        match self.table.bindings.get(&entry.shorthand) {
            Some(earlier) if earlier.target.is(&target) || earlier.target.is(&Target::Nothing) => {}
            Some(Binding { header, entry, .. }) => {
                return Err(PackageProblem::Taken {
                    header: header.clone(),
                    place: entry.place.clone(),
                });
            }
            None => {
                let binding = Binding { target, header: file.to_owned(), entry: entry.clone() };
                self.table.bindings.insert(entry.shorthand.clone(), binding);
            }
        }
        Ok(())
    }

    /// Follows the entries of the root file that `entry` has led to, unless that has been done.
    fn enter(
        &mut self,
        entry: &Entry,
        root: RootFile,
        folder: PathBuf,
    ) -> Result<(), PackageProblem> {
        let identity = self.sources.identity(&root.path);
        if let Some(start) = self.trail.iter().position(|(other, _)| *other == identity) {
            let files = self.trail[start..].iter().map(|(_, file)| file.clone());
            return Err(PackageProblem::Cycle(files.collect()));
        }
        if entry.is_platform && self.trail.len() == 1 && self.opened.platform.is_none() {
            self.opened.platform = Some((entry.shorthand.clone(), entry.span, root.path.clone()));
        }
        if self.table.opened.insert(identity.clone()) {
            self.opened.roots.push((root.path.clone(), folder));
            self.trail.push((identity, root.path.clone()));
            for entry in root.header.iter().flat_map(|header| &header.entries) {
                ensure_stack(|| self.follow(&root.path, entry));
            }
            self.trail.pop();
        }
        Ok(())
    }

    /// The built-in platform may have any number of shorthands, but then there is no other.
    fn refuse_second_platforms(&mut self, file: &Path, header: &Header) {
        if header.kind == HeaderKind::App && self.opened.platform.is_some() {
            let others = header.entries.iter().filter(|entry| entry.is_platform).skip(1);
            let failures = others.map(|it| Failure::new(file, it, PackageProblem::SecondPlatform));
            self.opened.failures.extend(failures);
        }
    }
}

/// What is at the place of an `entry` in the header of `file`.
fn find(sources: &dyn Sources, file: &Path, entry: &Entry) -> Result<Found, PackageProblem> {
    if !entry.place.starts_with(SCHEME) {
        let written = folder_of(file).join(&entry.place);
        // Messages show the shorter path, unless a link makes it that of another file.
        let short = normalise(&written);
        let is_same = sources.identity(&short) == sources.identity(&written);
        let path = if is_same { short } else { written };
        return examine(sources, entry, &path, folder_of(&path));
    }
    let url = match PackageUrl::new(&entry.place) {
        Ok(url) => url,
        Err(_) if entry.is_platform => return Ok(Found::Absent),
        Err(problem) => return Err(PackageProblem::Url(problem)),
    };
    if let Some(version) = PlatformVersion::at(url) {
        return Ok(Found::BuiltIn(version));
    }
    let folder = match sources.cached(url) {
        Some(folder) => folder,
        None if entry.is_platform => return Ok(Found::Absent),
        None => sources.download(url).map_err(PackageProblem::Fetch)?,
    };
    examine(sources, entry, &folder.join(url.root()), &folder)
}

/// What the root file of `entry` makes it. The file is at `path`, and its modules under `folder`.
fn examine(
    sources: &dyn Sources,
    entry: &Entry,
    path: &Path,
    folder: &Path,
) -> Result<Found, PackageProblem> {
    let root = match RootFile::read(sources, path) {
        Ok(root) => root,
        Err(_) if entry.is_platform => return Ok(Found::Absent),
        Err(cause) => return Err(PackageProblem::Unreadable { path: path.to_owned(), cause }),
    };
    if let Some(version) = root.header.as_ref().and_then(PlatformVersion::of) {
        return Ok(Found::BuiltIn(version));
    }
    let is_source = path.extension().is_some_and(|extension| extension == "roc");
    let fits = match root.kind {
        // With `platform "cli"`, there may well be an executable of that name.
        None if entry.is_platform && !is_source => return Ok(Found::Absent),
        // Its own errors will say more than one about its header could.
        None => root.is_broken && is_source,
        Some(kind) => {
            kind == HeaderKind::Platform || kind == HeaderKind::Package && !entry.is_platform
        }
    };
    if fits {
        return Ok(Found::Package { root, folder: folder.to_owned() });
    }
    let wanted = if entry.is_platform { HeaderKind::Platform } else { HeaderKind::Package };
    let found = root.kind.map(HeaderKind::word);
    Err(PackageProblem::WrongHeader { path: root.path, wanted: wanted.word(), found })
}
