//! The files that have been found so far: their numbers, and the waves in which they are parsed.

use std::io;
use std::ops::{Index, IndexMut};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use whittle_canonicalize::ModuleKind;
use whittle_solve::ModuleId;

use crate::packages::PlatformVersion;
use crate::reuse::Earlier;
use crate::workers::{PARALLEL_BYTES, Workers};
use crate::{CompiledModule, Sources, Stage};

/// What the imports of a module mean.
#[derive(Clone, Debug)]
pub(super) struct Home {
    /// The position of the program whose shorthands it uses.
    pub(super) program: usize,
    /// The folder that its plain imports start from.
    pub(super) folder: Rc<Path>,
    /// Whether it was reached through a shorthand.
    pub(super) is_dependency: bool,
}

pub(super) struct Files<'a> {
    sources: &'a dyn Sources,
    workers: &'a Workers,
    stop_after: Stage,
    earlier: &'a mut Earlier,
    modules: Vec<CompiledModule>,
    /// The home of each module. A root has none until its header is known, or another imports it.
    homes: Vec<Option<Home>>,
    /// The contents of the last of `modules`, which are not parsed yet.
    unread: Vec<Vec<u8>>,
    /// The modules that have a home, and whose imports have not been followed.
    unfollowed: Vec<(ModuleId, Home)>,
    /// The copies of each file.
    by_identity: FxHashMap<PathBuf, Vec<ModuleId>>,
}

impl<'a> Files<'a> {
    pub(super) fn new(
        sources: &'a dyn Sources,
        workers: &'a Workers,
        stop_after: Stage,
        earlier: &'a mut Earlier,
    ) -> Self {
        Self {
            sources,
            workers,
            stop_after,
            earlier,
            modules: Vec::new(),
            homes: Vec::new(),
            unread: Vec::new(),
            unfollowed: Vec::new(),
            by_identity: FxHashMap::default(),
        }
    }

    /// The number of a root, which has no home if it is new.
    pub(super) fn add_root(&mut self, path: &Path) -> io::Result<ModuleId> {
        let identity = self.sources.identity(path);
        match self.by_identity.get(&identity) {
            Some(copies) => Ok(copies[0]),
            None => self.add_copy(path, &stem(path), identity),
        }
    }

    /// Adds a first module that needs no parsing.
    pub(super) fn add_built(&mut self, module: CompiledModule) -> ModuleId {
        let id = module.id();
        self.modules.push(module);
        self.homes.push(None);
        id
    }

    /// The number of the module in a file, as the program of `home` sees it. That is the copy of
    /// another program if `may_share` allows it, and otherwise gets this home.
    pub(super) fn add(
        &mut self,
        path: &Path,
        name: &str,
        home: &Home,
        may_share: &dyn Fn(usize) -> bool,
    ) -> io::Result<ModuleId> {
        let identity = self.sources.identity(path);
        let copies = self.by_identity.get(&identity).map_or(&[][..], Vec::as_slice);
        let program = |id: ModuleId| self.home(id).map(|other| other.program);
        let own = copies.iter().find(|&&id| program(id) == Some(home.program));
        let found = own.or_else(|| copies.iter().find(|&&id| program(id).is_none_or(may_share)));
        let id = match found {
            Some(&id) => id,
            None => {
                let id = self.add_copy(path, name, identity)?;
                self[id].hosts_main = !home.is_dependency;
                id
            }
        };
        if self.home(id).is_none() {
            self.settle(id, home.clone());
        }
        Ok(id)
    }

    fn add_copy(&mut self, path: &Path, name: &str, identity: PathBuf) -> io::Result<ModuleId> {
        self.unread.push(self.sources.read(path)?);
        let id = ModuleId(self.modules.len() as u32);
        let mut module =
            CompiledModule::new(id, ModuleKind::User, name.to_owned(), path.to_owned());
        let copies = self.by_identity.entry(identity).or_default();
        module.original = copies.first().copied();
        copies.push(id);
        self.modules.push(module);
        self.homes.push(None);
        Ok(id)
    }

    /// The module of a file, if it is one: the copy of `program`, or else the last.
    pub(super) fn find(&self, path: &Path, program: usize) -> Option<ModuleId> {
        let copies = self.by_identity.get(&self.sources.identity(path))?;
        let is_own = |&&id: &&ModuleId| self.home(id).is_some_and(|home| home.program == program);
        copies.iter().find(is_own).or(copies.last()).copied()
    }

    pub(super) fn home(&self, id: ModuleId) -> Option<&Home> {
        self.homes[id.0 as usize].as_ref()
    }

    /// Gives a module its home, so that it is in the next wave.
    pub(super) fn settle(&mut self, id: ModuleId, home: Home) {
        self.homes[id.0 as usize] = Some(home.clone());
        self.unfollowed.push((id, home));
    }

    /// Parses and canonicalizes the modules that have been added since the last call.
    pub(super) fn read_wave(&mut self) {
        let first = self.modules.len() - self.unread.len();
        let wave =
            self.modules.drain(first..).zip(self.unread.drain(..)).map(|(mut module, bytes)| {
                let is_restored = self.earlier.restore(&mut module, &bytes);
                (module, (!is_restored).then_some(bytes))
            });
        let wave: Vec<_> = wave.collect();
        let size = |(_, bytes): &(_, Option<Vec<u8>>)| bytes.as_ref().map_or(0, Vec::len);
        let worthwhile = wave.iter().map(size).sum::<usize>() >= PARALLEL_BYTES;
        let stop_after = self.stop_after;
        let read = |(module, bytes): (CompiledModule, _)| match bytes {
            Some(bytes) => module.read(bytes, stop_after),
            None => module,
        };
        self.modules.extend(self.workers.map(wave, worthwhile, size, read));
    }

    /// The modules whose imports are to be followed next, if there are any.
    pub(super) fn next_wave(&mut self) -> Option<Vec<(ModuleId, Home)>> {
        self.read_wave();
        Some(std::mem::take(&mut self.unfollowed)).filter(|wave| !wave.is_empty())
    }

    /// The modules, each with the version of the platform at its home.
    pub(super) fn finish(
        mut self,
        version: impl Fn(&Home) -> PlatformVersion,
    ) -> Vec<CompiledModule> {
        for (module, home) in self.modules.iter_mut().zip(&self.homes) {
            module.platform = home.as_ref().map(&version).unwrap_or_default();
        }
        self.modules
    }
}

impl Index<ModuleId> for Files<'_> {
    type Output = CompiledModule;

    fn index(&self, id: ModuleId) -> &CompiledModule {
        &self.modules[id.0 as usize]
    }
}

impl IndexMut<ModuleId> for Files<'_> {
    fn index_mut(&mut self, id: ModuleId) -> &mut CompiledModule {
        &mut self.modules[id.0 as usize]
    }
}

/// The name of a module that no import names.
pub(super) fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
