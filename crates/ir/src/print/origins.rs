//! Spells origins. A chain that is too long to repeat gets a name and a line.

use rustc_hash::FxHashMap;
use whittle_base::ensure_stack;

use super::lists::{DistinctNames, joined};
use crate::origin::{Node, Origin, Origins, Position, RoutineId};
use crate::program::Function;
use crate::spelling::{is_in_name, name_text, quoted};

/// The most links of a chain of origins that are written out at each use.
const LONGEST_CHAIN: usize = 6;

/// A link of a chain of origins as it is written.
#[derive(Clone, Copy)]
enum Link {
    At(Position),
    /// The long chain of this number in the legend.
    Named(usize),
}

pub(super) struct OriginPrinter<'a> {
    origins: &'a Origins,
    /// Whether a position in the library has its line and column outside the library too.
    locates_library: bool,
    distinct: DistinctNames<'a>,
    /// What each routine is called, once it has been mentioned.
    names: Vec<Option<String>>,
    /// The routines whose lines have been given, in order of first mention.
    located: Vec<RoutineId>,
    is_located: Vec<bool>,
    links: FxHashMap<Origin, Vec<Link>>,
    long_chains: Vec<String>,
}

impl<'a> OriginPrinter<'a> {
    pub(super) fn new(origins: &'a Origins, locates_library: bool) -> Self {
        Self {
            origins,
            locates_library,
            distinct: DistinctNames::default(),
            names: vec![None; origins.routines().len()],
            located: Vec::new(),
            is_located: vec![false; origins.routines().len()],
            links: FxHashMap::default(),
            long_chains: Vec::new(),
        }
    }

    /// The text of an origin in a function, if it has any.
    pub(super) fn chain(&mut self, function: &Function, origin: Origin) -> Option<String> {
        let links = self.links(origin);
        (!links.is_empty()).then(|| self.spell(&links, Some(function)))
    }

    fn links(&mut self, origin: Origin) -> Vec<Link> {
        let (inner, call) = match self.origins.node(origin) {
            None => return Vec::new(),
            Some(Node::At(position)) => return vec![Link::At(position)],
            Some(Node::Inlined { inner, call }) => (inner, call),
        };
        if let Some(known) = self.links.get(&origin) {
            return known.clone();
        }
        let mut links = ensure_stack(|| [self.links(inner), self.links(call)].concat());
        if links.len() > LONGEST_CHAIN {
            let spelling = self.spell(&links, None);
            self.long_chains.push(spelling);
            links = vec![Link::Named(self.long_chains.len())];
        }
        self.links.insert(origin, links.clone());
        links
    }

    /// Joins some links. A position in the routine that is called like the function that it is
    /// `within` goes without that name.
    fn spell(&mut self, links: &[Link], within: Option<&Function>) -> String {
        let own_name = within.map(|function| name_text(&function.name, is_in_name));
        let locates_library = self.locates_library || within.is_some_and(|it| it.is_library);
        joined(links, " < ", |&link| {
            let Position { routine: id, line, column } = match link {
                Link::At(position) => position,
                Link::Named(number) => return format!("O{number}"),
            };
            let routine = &self.origins.routines()[id.index()];
            let name =
                self.names[id.index()].get_or_insert_with(|| self.distinct.next(&routine.name));
            if routine.is_library && !locates_library {
                return name.clone();
            }
            if !std::mem::replace(&mut self.is_located[id.index()], true) {
                self.located.push(id);
            }
            if own_name.as_ref() == Some(name) {
                format!("{line}:{column}")
            } else {
                format!("{name}:{line}:{column}")
            }
        })
    }

    /// A line for each file with the routines in it, and one for each long chain.
    pub(super) fn legend(mut self) -> String {
        let file = |id: &RoutineId| {
            let routine = &self.origins.routines()[id.index()];
            (if routine.is_library { "library" } else { "file" }, &routine.file)
        };
        self.located.sort_by_key(file);
        let files = self.located.chunk_by(|left, right| file(left) == file(right)).map(|ids| {
            let (kind, name) = file(&ids[0]);
            let routines = ids.iter().flat_map(|id| self.names[id.index()].clone());
            format!("{kind} {}: {}\n", quoted(name.as_bytes()), joined(routines, ", ", |it| it))
        });
        let chains = (1..).zip(&self.long_chains);
        files.chain(chains.map(|(number, chain)| format!("origin O{number} = {chain}\n"))).collect()
    }
}
