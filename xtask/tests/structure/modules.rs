//! The modules inside the large crates import each other in no cycle.
//!
//! A module imports from the module that defines an item, through any re-exports. So a parent that
//! only declares and re-exports is in no cycle, and one that uses its child is, if the child uses it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use syn::visit::{self, Visit};
use syn::{Item, UseTree, Visibility};

use crate::crates_folder;

/// A path of names. That of a module starts with `crate`.
type Path = Vec<String>;

/// What one file declares and names, its unit tests left out.
#[derive(Default)]
struct Module {
    children: BTreeSet<String>,
    /// What each name that a `use` brings stands for.
    aliases: BTreeMap<String, Path>,
    /// The modules of its `use module::*`.
    globs: Vec<Path>,
    mentions: BTreeSet<Path>,
}

impl Module {
    fn add_use(&mut self, tree: &UseTree, mut path: Path, is_private: bool) {
        let (last, alias) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.add_use(&step.tree, path, is_private);
            }
            UseTree::Group(group) => {
                let items = group.items.iter();
                return items.for_each(|item| self.add_use(item, path.clone(), is_private));
            }
            UseTree::Glob(_) => return self.globs.push(path),
            UseTree::Name(name) => (&name.ident, None),
            UseTree::Rename(rename) => (&rename.ident, Some(rename.rename.to_string())),
        };
        path.extend((last != "self").then(|| last.to_string()));
        self.mentions.extend(is_private.then(|| path.clone()));
        self.aliases.insert(alias.unwrap_or_else(|| path[path.len() - 1].clone()), path);
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        if let Item::Use(import) = item {
            self.add_use(&import.tree, Path::new(), matches!(import.vis, Visibility::Inherited));
        } else if let Item::Mod(child) = item {
            let is_test = |meta: &syn::MetaList| meta.tokens.to_string() == "test";
            if !child.attrs.iter().filter_map(|one| one.meta.require_list().ok()).any(is_test) {
                assert!(child.content.is_none(), "the module `{}` needs a file", child.ident);
                self.children.insert(child.ident.to_string());
            }
        } else {
            visit::visit_item(self, item);
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.mentions.insert(path.segments.iter().map(|step| step.ident.to_string()).collect());
        visit::visit_path(self, path);
    }
}

struct Crate(BTreeMap<Path, Module>);

impl Crate {
    /// `read` gives the text of a file below `src`, by its path less the extension.
    fn new(read: impl Fn(&str) -> String) -> Self {
        let mut modules = BTreeMap::new();
        let mut pending = vec![vec!["crate".to_owned()]];
        while let Some(path) = pending.pop() {
            let file = if path.len() == 1 { "lib".to_owned() } else { path[1..].join("/") };
            let mut module = Module::default();
            module.visit_file(&syn::parse_file(&read(&file)).unwrap());
            pending.extend(module.children.iter().map(|child| joined(&path, child)));
            modules.insert(path, module);
        }
        Self(modules)
    }

    /// The module that defines the item which `path` names in the module `from`. It is `None` if
    /// the path names a module, or an item of another crate.
    fn definer(&self, from: &[String], path: &[String]) -> Option<Path> {
        let (first, rest) = path.split_first()?;
        let module = &self.0[from];
        let is_local = |name: &String| {
            ["crate", "self", "super"].contains(&name.as_str())
                || module.children.contains(name)
                || (name != first && module.aliases.contains_key(name))
        };
        let alias = module.aliases.get(first);
        // A function may share its name with a child module, which only a longer path can mean.
        let is_child = module.children.contains(first) && !(rest.is_empty() && alias.is_some());
        match first.as_str() {
            "crate" => self.definer(&from[..1], rest),
            "self" => self.definer(from, rest),
            "super" => self.definer(&from[..from.len() - 1], rest),
            _ if is_child => self.definer(&joined(from, first), rest),
            _ => match alias {
                Some(target) if is_local(&target[0]) => {
                    self.definer(from, &[target, rest].concat())
                }
                Some(_) => None,
                None => Some(from.to_vec()),
            },
        }
    }

    /// The other modules that `from` takes something from, each with one such thing.
    fn imports(&self, from: &Path) -> BTreeMap<Path, String> {
        let module = &self.0[from];
        let globs = module.globs.iter().map(|glob| joined(glob, "*"));
        let import = |path: Path| Some((self.definer(from, &path)?, path.join("::")));
        let imports = module.mentions.iter().cloned().chain(globs).filter_map(import);
        imports.filter(|(definer, _)| definer != from).collect()
    }

    /// A line for each import that lies on a cycle.
    fn cyclic_imports(&self) -> Vec<String> {
        let paths: Vec<_> = self.0.keys().collect();
        let imports: Vec<_> = paths.iter().map(|path| self.imports(path)).collect();
        let position = |path: &Path| paths.binary_search(&path).unwrap();
        let mut lines = Vec::new();
        let successors = |node: usize| imports[node].keys().map(position);
        whittle_base::components(paths.len(), successors, |members| {
            for &member in members {
                let within =
                    imports[member].iter().filter(|(to, _)| members.contains(&position(to)));
                lines.extend(within.map(|(to, item)| {
                    format!("{} -> {} for {item}", paths[member].join("::"), to.join("::"))
                }));
            }
        });
        lines.sort();
        lines
    }
}

fn joined(path: &[String], name: &str) -> Path {
    [path, &[name.to_owned()]].concat()
}

fn assert_no_cycle(name: &str) {
    let source = crates_folder().join(name).join("src");
    let read = |file: &str| fs::read_to_string(source.join(format!("{file}.rs"))).unwrap();
    let cyclic = Crate::new(read).cyclic_imports();
    assert!(cyclic.is_empty(), "these imports of `{name}` form cycles:\n{}", cyclic.join("\n"));
}

#[test]
fn solve_has_no_cycle() {
    assert_no_cycle("solve");
}

#[test]
fn mono_has_no_cycle() {
    assert_no_cycle("mono");
}

#[test]
fn ir_has_no_cycle() {
    assert_no_cycle("ir");
}

#[test]
fn passes_has_no_cycle() {
    assert_no_cycle("passes");
}

#[test]
fn a_cycle_is_seen_through_re_exports() {
    let cycles = |store: &str| {
        let read = |file: &str| match file {
            "lib" => "mod infer; mod store; pub use infer::infer; pub use store::Store;".to_owned(),
            "infer" => "use crate::Store; pub fn infer(_: Store) {}".to_owned(),
            _ => store.to_owned(),
        };
        Crate::new(read).cyclic_imports()
    };
    assert!(cycles("pub struct Store; #[cfg(test)] mod tests { use crate::infer; }").is_empty());
    assert_eq!(
        cycles("pub struct Store; fn again() { super::infer(Store) }"),
        [
            "crate::infer -> crate::store for crate::Store",
            "crate::store -> crate::infer for super::infer"
        ]
    );
}
