//! The store's state: new nodes, changes to old ones, and walks over them.
//!
//! A change to a finished node is recorded on a trail, so that a unification that fails can be
//! undone, and its message shows the types as they were.
//!
//! A walk marks the nodes that it has seen with its own number, so it needs no set, and keeps those
//! that it has yet to see on a scratch stack, so it needs no recursion.

use std::ops::Deref;

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::{Index, Name, Names, NumberType, Pool, Slice};

use crate::types::{
    Bound, ERROR, Facts, Flag, GROUND, LEAVES, Level, Location, PREDEFINED, Type, TypeId, Types,
    Variable,
};

/// The steps that any module may take, which last a second or two.
const BASE_FUEL: usize = 160_000_000;
/// The further steps for each expression, pattern and written type, so that size alone never
/// reaches the limit.
const FUEL_PER_NODE: usize = 600;
/// The steps that a new node costs, so that the budget bounds memory as well as time.
const NODE_COST: usize = 48;

/// The types of the module being solved.
pub(crate) struct Store {
    pub(crate) types: Types,
    /// The watched variables that have been bound since the flows last looked.
    pub(crate) woken: Vec<TypeId>,
    /// Whether bare tags have become a function since the flows last looked.
    pub(crate) has_new_constructor: bool,
    /// Whether `[]` has come up as a type. Until then, every tag can be built.
    pub(crate) has_empty_type: bool,
    /// Whether any row is [`Flag::Shared`].
    pub(crate) has_shared_rows: bool,
    /// The rigid variables of each annotation that is being solved together with others. One may
    /// turn out to be a variable of another annotation.
    pub(crate) joinable: Vec<Slice<TypeId>>,
    /// What has been asked of opaque types whose implementations are yet to be solved.
    pub(crate) postponed: Vec<(TypeId, Bound)>,
    /// The node from which on rigid variables gain what is asked of them, if any.
    pub(super) grants_from: Option<TypeId>,
    trail: Vec<Change>,
    /// Pairs of distinct ground nodes that are equal. Linking them would lose their aliases.
    pub(super) equal: FxHashSet<(TypeId, TypeId)>,
    /// The pairs in `equal` that the unification under way has assumed.
    pub(super) assumed: Vec<(TypeId, TypeId)>,
    /// `List a` for each ground `a`, so that the commonest types compare by identity.
    ground_lists: FxHashMap<TypeId, TypeId>,
    /// Scratch space for walks. Each leaves it as long as it found it.
    pub(super) stack: Vec<TypeId>,
    /// How many walks have started.
    walks: u32,
    /// The steps that are left of the budget.
    fuel: usize,
}

/// A node as it was before a change.
struct Change {
    id: TypeId,
    node: Type,
    level: Level,
    flags: u32,
}

/// A point in the trail to go back to.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    changes: usize,
    woken: usize,
    postponed: usize,
}

/// One traversal of the graph, for marking the nodes that it has seen. Only the latest is valid.
#[derive(Clone, Copy)]
pub(crate) struct Walk(u32);

impl Deref for Store {
    type Target = Types;

    fn deref(&self) -> &Types {
        &self.types
    }
}

impl Store {
    /// A store for a module of `size` expressions, patterns and written types.
    pub(crate) fn new(names: Names, size: usize) -> Self {
        // Room that is never used costs nothing, whereas growing copies everything.
        let nodes = PREDEFINED + size + size / 2;
        let types = Types {
            names,
            nodes: Pool::with_capacity(nodes),
            lists: Pool::with_capacity(size),
            tags: Pool::with_capacity(size / 2),
            fields: Pool::with_capacity(size / 2),
            opaques: Pool::default(),
            implementors: FxHashMap::default(),
            bound_links: Pool::default(),
            origins: Pool::default(),
            digits: Vec::new(),
            facts: Vec::with_capacity(nodes),
        };
        let mut store = Self {
            types,
            woken: Vec::new(),
            has_new_constructor: false,
            has_empty_type: false,
            has_shared_rows: false,
            joinable: Vec::new(),
            postponed: Vec::new(),
            grants_from: None,
            trail: Vec::new(),
            equal: FxHashSet::default(),
            assumed: Vec::new(),
            ground_lists: FxHashMap::default(),
            stack: Vec::new(),
            walks: 0,
            fuel: BASE_FUEL + FUEL_PER_NODE * size,
        };
        store.add_predefined();
        store
    }

    /// Adds a node at the highest level of its children.
    #[inline]
    pub(crate) fn add(&mut self, node: Type) -> TypeId {
        self.add_at(node, self.highest_level(node))
    }

    #[inline]
    pub(crate) fn add_at(&mut self, node: Type, level: Level) -> TypeId {
        self.spend(NODE_COST);
        self.types.facts.push(Facts { level, flags: 0, walk: 0, image: ERROR });
        self.types.nodes.push(node)
    }

    /// Gives a node its contents, for good. It must be a placeholder, or part of a type that is
    /// still being built, which nothing else refers to.
    #[inline]
    pub(crate) fn finish(&mut self, id: TypeId, node: Type, level: Level) {
        self.types.nodes[id] = node;
        self.types.facts[id.position()].level = level;
    }

    #[inline]
    pub(crate) fn highest_level(&self, node: Type) -> Level {
        let mut level = GROUND;
        self.each_child(node, |child| level = level.max(self.level(child)));
        level
    }

    #[inline]
    pub(crate) fn fresh(&mut self, level: Level) -> TypeId {
        self.add_at(Type::Variable(Variable::FLEXIBLE), level)
    }

    pub(crate) fn fresh_list(&mut self, count: usize, level: Level) -> Slice<TypeId> {
        let first = self.nodes.len();
        for _ in 0..count {
            self.fresh(level);
        }
        self.types.lists.extend((first..first + count).map(Index::new))
    }

    #[inline]
    pub(crate) fn add_list(&mut self, items: &[TypeId]) -> Slice<TypeId> {
        self.spend(items.len());
        self.types.lists.extend(items.iter().copied())
    }

    /// The type `List element`.
    pub(crate) fn list_of(&mut self, element: TypeId) -> TypeId {
        if self.level(element) != GROUND {
            return self.add(Type::List(element));
        }
        let element = self.find(element);
        if let Some(&list) = self.ground_lists.get(&element) {
            return list;
        }
        let list = self.add(Type::List(element));
        self.ground_lists.insert(element, list);
        list
    }

    /// The name of the field that is a tuple's element number `index`.
    pub(crate) fn element_name(&mut self, index: usize) -> Name {
        let Types { digits, names, .. } = &mut self.types;
        if let Some(&name) = digits.get(index) {
            return name;
        }
        let name = names.intern(&index.to_string());
        if index == digits.len() {
            digits.push(name);
        }
        name
    }

    pub(crate) fn add_origin(&mut self, location: Location) -> Index<Location> {
        self.types.origins.push(location)
    }

    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) {
        self.fuel = self.fuel.saturating_sub(steps);
    }

    pub(crate) fn steps_left(&self) -> usize {
        self.fuel
    }

    /// Whether the budget has run out. From then on nothing that the solver finds has any meaning.
    #[inline]
    pub(crate) fn is_exhausted(&self) -> bool {
        self.fuel == 0
    }

    fn add_predefined(&mut self) {
        for leaf in LEAVES {
            self.add_at(leaf, GROUND);
        }
        for number in NumberType::ALL {
            let precision = self.add(Type::Precision(number));
            let kind = if number.is_integer() { Type::Integer } else { Type::Fraction };
            let kind = self.add(kind(precision));
            self.add(Type::Num(kind));
        }
    }
}

/// The trail.
impl Store {
    /// Replaces a node, and tells the flows that wait on it.
    #[inline]
    pub(crate) fn set(&mut self, id: TypeId, node: Type) {
        self.remember(id);
        self.types.nodes[id] = node;
        if self.has(id, Flag::Watched) {
            self.woken.push(id);
        }
    }

    #[inline]
    pub(crate) fn set_flag(&mut self, id: TypeId, flag: Flag, on: bool) {
        if self.has(id, flag) != on {
            self.remember(id);
            self.types.facts[id.position()].flags ^= flag.bit();
        }
    }

    /// Sets a flag that undoing does not clear.
    #[inline]
    pub(crate) fn note(&mut self, id: TypeId, flag: Flag) {
        self.types.facts[id.position()].flags |= flag.bit();
    }

    /// Notes that all of a type stands for several mentions of an alias that ought to be told apart.
    pub(crate) fn mark_shared(&mut self, ty: TypeId) {
        let mut work = vec![ty];
        while let Some(id) = work.pop() {
            let id = self.real(id);
            if self.level(id) != GROUND && !self.has(id, Flag::Shared) {
                self.note(id, Flag::Shared);
                self.each_child(self.nodes[id], |child| work.push(child));
            }
        }
        self.has_shared_rows = true;
    }

    #[inline]
    pub(super) fn set_level(&mut self, id: TypeId, level: Level) {
        self.remember(id);
        self.types.facts[id.position()].level = level;
    }

    #[inline]
    fn remember(&mut self, id: TypeId) {
        let Facts { level, flags, .. } = self.facts[id.position()];
        self.trail.push(Change { id, node: self.types.nodes[id], level, flags });
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            changes: self.trail.len(),
            woken: self.woken.len(),
            postponed: self.postponed.len(),
        }
    }

    /// Undoes every change since `checkpoint`. Nodes that were added stay, unreferenced.
    pub(super) fn undo(&mut self, checkpoint: Checkpoint) {
        for Change { id, node, level, flags } in self.trail.drain(checkpoint.changes..).rev() {
            self.types.nodes[id] = node;
            let facts = &mut self.types.facts[id.position()];
            (facts.level, facts.flags) = (level, flags);
        }
        self.woken.truncate(checkpoint.woken);
        self.postponed.truncate(checkpoint.postponed);
    }

    /// Makes the changes so far final, and their chains of links one step long.
    pub(crate) fn commit(&mut self) {
        for Change { mut id, .. } in self.trail.drain(..) {
            let end = self.types.find(id);
            while let Type::Link(next) = &mut self.types.nodes[id] {
                id = std::mem::replace(next, end);
            }
        }
    }
}

/// Walks.
impl Store {
    pub(crate) fn start_walk(&mut self) -> Walk {
        self.walks += 1;
        Walk(self.walks)
    }

    /// Marks a node as seen by `walk`, and says whether that is new.
    #[inline]
    pub(crate) fn visit(&mut self, walk: Walk, id: TypeId) -> bool {
        self.spend(1);
        let seen = &mut self.types.facts[id.position()].walk;
        std::mem::replace(seen, walk.0) != walk.0
    }

    #[inline]
    pub(crate) fn has_visited(&self, walk: Walk, id: TypeId) -> bool {
        self.facts[id.position()].walk == walk.0
    }

    /// Puts the children of `id` on the scratch stack.
    #[inline]
    pub(super) fn push_children(&mut self, id: TypeId) {
        let Self { types, stack, .. } = self;
        types.each_child(types.nodes[id], |child| stack.push(child));
    }

    /// Takes the top of the scratch stack, unless it is only `floor` high.
    #[inline]
    pub(super) fn pop_above(&mut self, floor: usize) -> Option<TypeId> {
        if self.stack.len() > floor { self.stack.pop() } else { None }
    }
}
