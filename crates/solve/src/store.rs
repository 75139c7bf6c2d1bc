//! The growing graph of types, with levels for generalisation and a trail for undoing.
//!
//! A variable's level is the depth of the definition that may generalise it. Any other node's level
//! is at least that of every variable under it, so a walk that looks for young variables stops at
//! old nodes, and never enters a [`GROUND`] type at all.
//!
//! Invariant: every change to a finished node goes through the trail.

mod clash;
mod compare;
mod constrain;
mod copy;
mod emptiness;
mod facts;
mod inputs;
mod levels;
mod predefined;
mod rows;
mod trail;
mod unify;
mod walk;

use std::ops::Deref;

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::{Index, Name, Names, Pool, Slice};

pub(crate) use self::clash::{Clash, ClashKind, Unified};
pub(crate) use self::constrain::Demand;
pub(crate) use self::copy::Copier;
pub(crate) use self::facts::{Facts, Flag};
pub(crate) use self::predefined::{
    ABSENT, BOOL, EFFECTFUL, EMPTY_RECORD, EMPTY_TUPLE, EMPTY_UNION, ERROR, PREDEFINED, PRESENT,
    PURE, STR, number_type, precision_type,
};
pub(crate) use self::rows::{Entries, Records, Row, RowKind, Tuples, Unions};
use self::trail::Change;
pub(crate) use self::trail::Checkpoint;
use self::walk::Walk;
use crate::{Location, Type, TypeId, Types, Variable};

/// How many generalisable definitions enclose a variable.
pub(crate) type Level = u32;
/// The level of a type with no variables. Such a type is shared, and never changes.
pub(crate) const GROUND: Level = 0;
/// The level of the variables that a module's top-level values share between their uses.
pub(crate) const MODULE: Level = 1;
/// The level of a variable that each use of its definition replaces.
pub(crate) const GENERIC: Level = Level::MAX;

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
    /// How many walks have started.
    walks: u32,
    /// The steps that are left of the budget.
    fuel: usize,
}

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

    /// Whether the budget has run out. From then on nothing that the solver finds has any meaning.
    #[inline]
    pub(crate) fn is_exhausted(&self) -> bool {
        self.fuel == 0
    }
}
