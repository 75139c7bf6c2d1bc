//! The growing graph of types, with levels for generalisation and a trail for undoing.
//!
//! A variable's level is the depth of the definition that may generalise it. Any other node's level
//! is at least that of every variable under it, so a walk that looks for young variables stops at
//! old nodes, and never enters a [`GROUND`] type at all.
//!
//! Invariant: every change to a finished node goes through the trail.

mod compare;
mod constrain;
mod copy;
mod emptiness;
mod levels;
mod rows;
mod unify;

use std::ops::Deref;

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::{Index, Name, Names, NumberType, Pool, Slice};

pub(crate) use self::constrain::Demand;
pub(crate) use self::copy::Copier;
pub(crate) use self::rows::{Entries, Records, Row, RowKind, Tuples, Unions};
pub(crate) use self::unify::{Clash, ClashKind, Unified};
use crate::{Location, Type, TypeId, Types, Variable};

/// How many generalisable definitions enclose a variable.
pub(crate) type Level = u32;
/// The level of a type with no variables. Such a type is shared, and never changes.
pub(crate) const GROUND: Level = 0;
/// The level of the variables that a module's top-level values share between their uses.
pub(crate) const MODULE: Level = 1;
/// The level of a variable that each use of its definition replaces.
pub(crate) const GENERIC: Level = Level::MAX;

const LEAVES: [Type; 10] = [
    Type::Error,
    Type::Bool,
    Type::Str,
    Type::Pure,
    Type::Effectful,
    Type::EmptyRecord,
    Type::EmptyTuple,
    Type::Present,
    Type::Absent,
    Type::EmptyUnion,
];
pub(crate) const ERROR: TypeId = Index::new(0);
pub(crate) const BOOL: TypeId = Index::new(1);
pub(crate) const STR: TypeId = Index::new(2);
pub(crate) const PURE: TypeId = Index::new(3);
pub(crate) const EFFECTFUL: TypeId = Index::new(4);
pub(crate) const EMPTY_RECORD: TypeId = Index::new(5);
pub(crate) const EMPTY_TUPLE: TypeId = Index::new(6);
pub(crate) const PRESENT: TypeId = Index::new(7);
pub(crate) const ABSENT: TypeId = Index::new(8);
pub(crate) const EMPTY_UNION: TypeId = Index::new(9);

/// How many nodes every table starts with: the leaves, then three for each number type.
pub(crate) const PREDEFINED: usize = LEAVES.len() + 3 * NumberType::ALL.len();

/// The type `U8` or one of its kin.
pub(crate) const fn number_type(number: NumberType) -> TypeId {
    Index::new(LEAVES.len() + 3 * number as usize + 2)
}

/// The innermost part of a number type, such as the `Unsigned8` of `U8`.
pub(crate) const fn precision_type(number: NumberType) -> TypeId {
    Index::new(LEAVES.len() + 3 * number as usize)
}

/// The steps that any module may take, which last a second or two.
const BASE_FUEL: usize = 160_000_000;
/// The further steps for each expression, pattern and written type, so that size alone never
/// reaches the limit.
const FUEL_PER_NODE: usize = 600;
/// The steps that a new node costs, so that the budget bounds memory as well as time.
const NODE_COST: usize = 48;

/// A yes-or-no fact about a node.
#[derive(Clone, Copy)]
pub(crate) enum Flag {
    /// A tail that values from outside the definition can reach.
    Live,
    /// A variable that a pending flow waits on.
    Watched,
    /// The tail of a union of bare tags, which may yet turn out to be a function.
    MayBeFunction,
    /// An alias whose last argument is not written: it is the tail that opened its union.
    Opened,
    /// A union of no tags that stands for a row variable written on its own.
    Bare,
    /// A union whose payloads are all ground, so that copies can share its tags.
    GroundPayloads,
    /// A ground union known to lie on a cycle.
    Cyclic,
    /// A ground union known not to.
    Acyclic,
    /// A type that has been required to implement `Eq`.
    HasEq,
    /// Likewise `Hash`.
    HasHash,
    /// Likewise `Inspect`.
    HasInspect,
}

impl Flag {
    /// The flags that a copy of a node keeps.
    pub(crate) const INHERITED: u16 =
        Self::Opened.bit() | Self::Bare.bit() | Self::GroundPayloads.bit();

    const fn bit(self) -> u16 {
        1 << self as u16
    }
}

/// What the solver keeps beside each node.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Facts {
    pub(crate) level: Level,
    pub(crate) flags: u16,
    /// The last walk that came by.
    walk: u32,
    /// What that walk made of the node.
    image: TypeId,
}

/// One traversal of the graph, for marking the nodes that it has seen. Only the latest is valid.
#[derive(Clone, Copy)]
pub(crate) struct Walk(u32);

/// A node as it was before a change.
struct Change {
    id: TypeId,
    node: Type,
    level: Level,
    flags: u16,
}

/// A point in the trail to go back to.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    changes: usize,
    woken: usize,
}

/// The types of the module being solved.
pub(crate) struct Store {
    pub(crate) types: Types,
    /// The watched variables that have been bound since the flows last looked.
    pub(crate) woken: Vec<TypeId>,
    /// Whether `[]` has been written or imported as a type. Until then, every tag can be built.
    pub(crate) has_empty_type: bool,
    trail: Vec<Change>,
    /// Pairs of distinct ground nodes that are equal. Linking them would lose their aliases.
    equal: FxHashSet<(TypeId, TypeId)>,
    /// The pairs in `equal` that the unification under way has assumed.
    assumed: Vec<(TypeId, TypeId)>,
    /// `List a` for each ground `a`, so that the commonest types compare by identity.
    ground_lists: FxHashMap<TypeId, TypeId>,
    /// Scratch space for walks. Each leaves it as long as it found it.
    stack: Vec<TypeId>,
    walks: u32,
    fuel: usize,
}

impl Deref for Store {
    type Target = Types;

    fn deref(&self) -> &Types {
        &self.types
    }
}

impl Types {
    #[inline]
    pub(crate) fn level(&self, id: TypeId) -> Level {
        self.facts[self.find(id).position()].level
    }

    /// Whether the node `id` itself has a flag.
    #[inline]
    pub(crate) fn has(&self, id: TypeId, flag: Flag) -> bool {
        self.facts[id.position()].flags & flag.bit() != 0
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
            origins: Pool::default(),
            digits: Vec::new(),
            facts: Vec::with_capacity(nodes),
        };
        let mut store = Self {
            types,
            woken: Vec::new(),
            has_empty_type: false,
            trail: Vec::new(),
            equal: FxHashSet::default(),
            assumed: Vec::new(),
            ground_lists: FxHashMap::default(),
            stack: Vec::new(),
            walks: 0,
            fuel: BASE_FUEL + FUEL_PER_NODE * size,
        };
        for leaf in LEAVES {
            store.add_at(leaf, GROUND);
        }
        for number in NumberType::ALL {
            let precision = store.add(Type::Precision(number));
            let kind = if number.is_integer() { Type::Integer } else { Type::Fraction };
            let kind = store.add(kind(precision));
            store.add(Type::Num(kind));
        }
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

    /// Gives a node that was added as a placeholder its contents, for good.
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

    /// Replaces a node, and tells the flows that wait on it.
    #[inline]
    pub(crate) fn set(&mut self, id: TypeId, node: Type) {
        self.record(id);
        self.types.nodes[id] = node;
        if self.has(id, Flag::Watched) {
            self.woken.push(id);
        }
    }

    #[inline]
    pub(crate) fn set_flag(&mut self, id: TypeId, flag: Flag, on: bool) {
        if self.has(id, flag) != on {
            self.record(id);
            self.types.facts[id.position()].flags ^= flag.bit();
        }
    }

    /// Sets a flag that undoing does not clear.
    #[inline]
    pub(crate) fn note(&mut self, id: TypeId, flag: Flag) {
        self.types.facts[id.position()].flags |= flag.bit();
    }

    #[inline]
    fn set_level(&mut self, id: TypeId, level: Level) {
        self.record(id);
        self.types.facts[id.position()].level = level;
    }

    #[inline]
    fn record(&mut self, id: TypeId) {
        let Facts { level, flags, .. } = self.facts[id.position()];
        self.trail.push(Change { id, node: self.types.nodes[id], level, flags });
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { changes: self.trail.len(), woken: self.woken.len() }
    }

    /// Undoes every change since `checkpoint`. Nodes that were added stay, unreferenced.
    pub(crate) fn undo(&mut self, checkpoint: Checkpoint) {
        for Change { id, node, level, flags } in self.trail.drain(checkpoint.changes..).rev() {
            self.types.nodes[id] = node;
            let facts = &mut self.types.facts[id.position()];
            (facts.level, facts.flags) = (level, flags);
        }
        self.woken.truncate(checkpoint.woken);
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
    fn push_children(&mut self, id: TypeId) {
        let Self { types, stack, .. } = self;
        types.each_child(types.nodes[id], |child| stack.push(child));
    }

    /// Takes the top of the scratch stack, unless it is only `floor` high.
    #[inline]
    fn pop_above(&mut self, floor: usize) -> Option<TypeId> {
        if self.stack.len() > floor { self.stack.pop() } else { None }
    }

    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) {
        self.fuel = self.fuel.saturating_sub(steps);
    }

    /// Whether the budget has run out. From then on nothing that the solver finds has any meaning.
    #[inline]
    pub(crate) fn is_exhausted(&self) -> bool {
        self.fuel == 0
    }
}
