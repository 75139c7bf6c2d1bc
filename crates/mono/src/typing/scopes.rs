//! The scopes of a program, and the ground type that each of the checker's types has in one.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use whittle_base::{Index, Name, NumberType, Pool, ensure_stack};
use whittle_canonicalize::{DefinitionId, TypeDeclaration};
use whittle_solve::{Solved, Type, TypeId, Types, Variable};

use super::flows::Edges;
use super::join::{Disagreement, Joins};
use super::row::FlatRow;
use crate::ground::{Draft, Entry, Ground, GroundList, Grounds, Head, Part, RowKind};
use crate::input::{Unit, UnitId, Units};

/// The steps that the types of any program may take.
const TYPE_STEPS: usize = 20_000_000;
/// The further steps that each expression in the source allows them.
const TYPE_STEPS_PER_EXPRESSION: usize = 20;

/// A scope in a [`Typing`].
pub(crate) type ScopeId = Index<Scope>;

/// What the type variables of one specialisation stand for. The others have their defaults.
pub(crate) struct Scope {
    unit: UnitId,
    /// The scope of the enclosing definition, or of the module.
    parent: Option<ScopeId>,
    variables: FxHashMap<TypeId, Ground>,
    memo: FxHashMap<TypeId, Part>,
    /// Whether it is one of [`Typing::as_written`].
    keeps_empty_tags: bool,
}

/// A type of the checker, with the scope to read it in.
#[derive(Clone, Copy)]
pub(crate) struct ScopedType {
    pub(crate) scope: ScopeId,
    pub(crate) node: TypeId,
}

/// What is kept for each module.
struct ModuleTyping {
    /// The scope that binds nothing, which all monomorphic code shares.
    scope: ScopeId,
    /// The program-wide name for each of the module's names.
    names: Vec<Option<Name>>,
    /// The flows of each generalised definition, and under `None` those of the module.
    edges: FxHashMap<Option<DefinitionId>, Rc<Edges>>,
}

/// The ground types of a program, and the scopes that lead to them.
pub(crate) struct Typing<'a> {
    pub(crate) units: &'a Units<'a>,
    pub(crate) grounds: Grounds,
    modules: Vec<ModuleTyping>,
    scopes: Pool<Scope>,
    joins: Joins,
    /// What each opaque type wraps.
    wrapped: FxHashMap<Ground, Ground>,
    as_written: FxHashMap<ScopeId, ScopeId>,
    complaint: Option<String>,
}

impl<'a> Typing<'a> {
    pub(crate) fn new(units: &'a Units<'a>) -> Self {
        let mut scopes = Pool::default();
        let module = |(unit, Unit { solved, .. }): (UnitId, &Unit<'a>)| ModuleTyping {
            scope: scopes.push(Scope::new(unit, None, FxHashMap::default())),
            names: vec![None; solved.types.names().len()],
            edges: FxHashMap::default(),
        };
        Self {
            units,
            grounds: Grounds::new(
                TYPE_STEPS + TYPE_STEPS_PER_EXPRESSION * units.expression_count(),
            ),
            modules: units.iter().enumerate().map(module).collect(),
            scopes,
            joins: Joins::default(),
            wrapped: FxHashMap::default(),
            as_written: FxHashMap::default(),
            complaint: None,
        }
    }

    /// Records that the checker's answers break what it promises. Compilation then ends in a fault,
    /// so the caller may go on with any stand-in.
    #[cold]
    pub(crate) fn fault(&mut self, complaint: impl Into<String>) {
        self.complaint.get_or_insert_with(|| complaint.into());
    }

    /// Records the fault that two types should agree and do not.
    #[cold]
    pub(crate) fn mismatch(&mut self, left: Ground, relation: &str, right: Ground) {
        let [left, right] = [left, right].map(|ground| self.grounds.sketch(ground));
        self.fault(format!("the type {left} {relation} {right}"));
    }

    /// The first fault, if there has been one.
    pub(crate) fn complaint(&self) -> Option<&str> {
        self.complaint.as_deref()
    }

    /// The ground type that a type of the scope's module has there.
    pub(crate) fn ground(&mut self, scope: ScopeId, node: TypeId) -> Ground {
        let types = &self.solved(scope).types;
        match (Grounder { typing: self, types, scope, visits: Vec::new() }).visit(node) {
            Part::Done(ground) => ground,
            Part::Open(_) => unreachable!("the first visit closes every cycle that it opens"),
        }
    }

    /// The number type that a literal of some type has.
    pub(crate) fn number(&mut self, ground: Ground) -> NumberType {
        self.grounds.number(ground).unwrap_or_else(|| {
            self.fault(format!("a number has the type {}", self.grounds.sketch(ground)));
            NumberType::I64
        })
    }

    /// The least type that includes both.
    pub(super) fn join(&mut self, left: Ground, right: Ground) -> Ground {
        self.joins.join(&mut self.grounds, left, right).unwrap_or_else(
            |Disagreement(one, other)| {
                self.mismatch(one, "does not join with", other);
                left
            },
        )
    }

    /// The same, for types that need not have a join.
    pub(super) fn try_join(&mut self, left: Ground, right: Ground) -> Option<Ground> {
        self.joins.join(&mut self.grounds, left, right).ok()
    }

    /// A scope inside another, which binds some more variables.
    pub(super) fn nest(
        &mut self,
        parent: ScopeId,
        variables: FxHashMap<TypeId, Ground>,
    ) -> ScopeId {
        self.scopes.push(Scope::new(self.unit_of(parent), Some(parent), variables))
    }

    /// The same type with its tags of a `[]` payload, which only a description of it shows.
    pub(crate) fn as_written(&mut self, ScopedType { scope, node }: ScopedType) -> ScopedType {
        let inner = Scope::new(self.unit_of(scope), Some(scope), FxHashMap::default());
        let add = || self.scopes.push(Scope { keeps_empty_tags: true, ..inner });
        ScopedType { scope: *self.as_written.entry(scope).or_insert_with(add), node }
    }

    /// A new scope that says what `scope` does, so that the code in it gets copies of its own.
    pub(crate) fn apart(&mut self, scope: ScopeId) -> ScopeId {
        self.nest(scope, FxHashMap::default())
    }

    /// A scope and those around it, innermost first.
    pub(crate) fn outwards(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&scope| self.scopes[scope].parent)
    }

    pub(super) fn is_outermost(&self, scope: ScopeId) -> bool {
        self.scopes[scope].parent.is_none()
    }

    /// The edges of a definition, or of the module, if it has flows.
    pub(super) fn edges(&mut self, unit: UnitId, of: Option<DefinitionId>) -> Option<Rc<Edges>> {
        let solved = self.units[unit].solved;
        let flows = match of {
            Some(definition) => &solved.generalised.get(definition)?.flows,
            None => &solved.flows,
        };
        let cut = || Rc::new(Edges::of(&solved.types, flows));
        (!flows.is_empty())
            .then(|| Rc::clone(self.modules[unit].edges.entry(of).or_insert_with(cut)))
    }

    /// The name that a tuple's type has for an element.
    pub(crate) fn element_name(&mut self, index: usize) -> Name {
        self.grounds.names.intern(&index.to_string())
    }

    /// The module whose types a scope is about.
    pub(crate) fn unit_of(&self, scope: ScopeId) -> UnitId {
        self.scopes[scope].unit
    }

    /// The scope of a module's top level.
    pub(crate) fn module_scope(&self, unit: UnitId) -> ScopeId {
        self.modules[unit].scope
    }

    /// The program-wide name for one of a module's names.
    pub(crate) fn name(&mut self, unit: UnitId, name: Name) -> Name {
        let (solved, names) = (self.units[unit].solved, &mut self.modules[unit].names);
        let intern = || self.grounds.names.intern(solved.types.names().text(name));
        *names[name.index()].get_or_insert_with(intern)
    }

    /// The declaration of a type, if it is opaque.
    pub(crate) fn declaration(&self, opaque: Ground) -> Option<(UnitId, &'a TypeDeclaration)> {
        let Head::Opaque(module, declaration) = self.grounds.head(opaque) else { return None };
        let unit = self.units.id(module);
        Some((unit, &self.units[unit].module.types.declarations[declaration]))
    }

    /// What a type wraps, if it is opaque.
    pub(crate) fn wrapped(&mut self, opaque: Ground) -> Option<Ground> {
        let Head::Opaque(module, declaration) = self.grounds.head(opaque) else { return None };
        if let Some(&wrapped) = self.wrapped.get(&opaque) {
            return Some(wrapped);
        }
        let unit = self.units.id(module);
        let solved = self.units[unit].solved;
        let body = &solved.opaques[&declaration];
        let parameters = body.parameters.iter().map(|&parameter| solved.types.real(parameter));
        let variables = parameters.zip(self.grounds.children(opaque).iter().copied()).collect();
        let scope = self.scopes.push(Scope::new(unit, None, variables));
        let wrapped = self.ground(scope, body.wrapped);
        self.wrapped.insert(opaque, wrapped);
        Some(wrapped)
    }

    /// What a variable stands for in a scope, if anything has decided it.
    pub(super) fn variable(&self, scope: ScopeId, variable: TypeId) -> Option<Ground> {
        self.outwards(scope).find_map(|scope| self.scopes[scope].variables.get(&variable).copied())
    }

    /// What the checker found out about a scope's module.
    pub(crate) fn solved(&self, scope: ScopeId) -> &'a Solved {
        self.units[self.unit_of(scope)].solved
    }
}

impl Scope {
    fn new(unit: UnitId, parent: Option<ScopeId>, variables: FxHashMap<TypeId, Ground>) -> Self {
        Self { unit, parent, variables, memo: FxHashMap::default(), keeps_empty_tags: false }
    }
}

/// A node that is being visited, or that waits for its cycle to be complete.
struct Visit {
    node: TypeId,
    /// The earliest visit that it leads to.
    lowest: usize,
    draft: Option<Draft>,
}

/// Turns a type of the checker into a ground type.
///
/// The walk visits each node of the type graph once for a scope, so forty aliases that each hold
/// the one before twice take forty steps. A node that is met again while it is still being visited
/// is on a cycle. Such nodes wait as drafts, as in Tarjan's algorithm, until their component is
/// complete. All others go straight into the table.
struct Grounder<'t, 'a> {
    typing: &'t mut Typing<'a>,
    types: &'a Types,
    scope: ScopeId,
    visits: Vec<Visit>,
}

impl Grounder<'_, '_> {
    fn visit(&mut self, node: TypeId) -> Part {
        let node = self.types.real(node);
        if let Some(&known) = self.typing.scopes[self.scope].memo.get(&node) {
            return known;
        }
        let types = self.types;
        let ground = match types.get(node) {
            Type::List(element) => {
                return self.composite(node, |this| (Head::List, this.visit_all(&[element])));
            }
            Type::Box(content) => {
                return self.composite(node, |this| (Head::Box, this.visit_all(&[content])));
            }
            Type::Function { parameters, result, .. } => {
                return self.composite(node, |this| {
                    let mut children = this.visit_all(types.list(parameters));
                    children.push(this.visit(result));
                    (Head::Function, children)
                });
            }
            Type::Opaque { opaque, arguments } => {
                let opaque = types.opaque(opaque);
                let head = Head::Opaque(opaque.module, opaque.declaration);
                return self.composite(node, |this| (head, this.visit_all(types.list(arguments))));
            }
            Type::Record { .. } | Type::EmptyRecord => {
                return self
                    .composite(node, |this| this.row(RowKind::Record, FlatRow::of(types, node)));
            }
            Type::Tuple { .. } | Type::EmptyTuple => {
                return self
                    .composite(node, |this| this.row(RowKind::Tuple, FlatRow::of(types, node)));
            }
            Type::Union { .. } => {
                let row = FlatRow::of(types, node);
                match row.rest.and_then(|rest| self.typing.variable(self.scope, rest)) {
                    // The bare tags are used as functions.
                    Some(rest) if self.typing.grounds.head(rest) == Head::Function => rest,
                    _ => return self.composite(node, |this| this.row(RowKind::Union, row)),
                }
            }
            Type::EmptyUnion => self.typing.grounds.empty(RowKind::Union),
            Type::Bool => self.typing.grounds.leaf(Head::Bool),
            Type::Str => self.typing.grounds.leaf(Head::Str),
            Type::Num(_) | Type::Integer(_) | Type::Fraction(_) | Type::Precision(_) => {
                let number = self.number(node);
                self.typing.grounds.leaf(Head::Number(number))
            }
            Type::Variable(variable) => {
                self.typing.variable(self.scope, node).unwrap_or_else(|| self.undecided(variable))
            }
            Type::Link(_)
            | Type::Alias { .. }
            | Type::Error
            | Type::Pure
            | Type::Effectful
            | Type::Present
            | Type::Absent => self.valueless(node),
            _ => self.valueless(node),
        };
        self.remember(node, Part::Done(ground))
    }

    fn remember(&mut self, node: TypeId, part: Part) -> Part {
        self.typing.scopes[self.scope].memo.insert(node, part);
        part
    }

    fn valueless(&mut self, node: TypeId) -> Ground {
        let found = self.types.get(node);
        self.typing.fault(format!("{found:?} is not the type of a value"));
        self.typing.grounds.empty(RowKind::Union)
    }

    /// No value has a type that nothing has decided, so the empty union will do, unless there are
    /// unusual defaults to remember.
    fn undecided(&mut self, variable: Variable) -> Ground {
        match (variable.default_integer(), variable.default_fraction()) {
            (NumberType::I64, NumberType::Dec) => self.typing.grounds.empty(RowKind::Union),
            (integer, fraction) => self.typing.grounds.leaf(Head::Defaults { integer, fraction }),
        }
    }

    /// The number type that a node stands for. The outermost kind has the last word, since
    /// `Int a -> Frac a` puts one precision under both.
    fn number(&mut self, mut node: TypeId) -> NumberType {
        let mut is_fraction = None;
        while let outer @ (Type::Num(inner) | Type::Integer(inner) | Type::Fraction(inner)) =
            self.types.get(node)
        {
            if !matches!(outer, Type::Num(_)) {
                is_fraction.get_or_insert(matches!(outer, Type::Fraction(_)));
            }
            node = self.types.real(inner);
        }
        let bound = self.typing.variable(self.scope, node).map(|it| self.typing.grounds.head(it));
        let (integer, fraction) = match (self.types.get(node), bound) {
            (Type::Precision(number), _) | (_, Some(Head::Number(number))) => (number, number),
            (_, Some(Head::Defaults { integer, fraction })) => (integer, fraction),
            (Type::Variable(variable), _) => {
                (variable.default_integer(), variable.default_fraction())
            }
            (other, _) => {
                self.typing.fault(format!("{other:?} is not the precision of a number"));
                (NumberType::I64, NumberType::Dec)
            }
        };
        match is_fraction {
            Some(true) if fraction.is_integer() => NumberType::Dec,
            Some(true) => fraction,
            Some(false) if !integer.is_integer() => NumberType::I64,
            Some(false) | None => integer,
        }
    }

    /// Visits a node that may be on a cycle, whose head and children `parts` gives.
    fn composite(
        &mut self,
        node: TypeId,
        parts: impl FnOnce(&mut Self) -> (Head, SmallVec<[Part; 4]>),
    ) -> Part {
        let place = self.visits.len();
        self.visits.push(Visit { node, lowest: place, draft: None });
        self.remember(node, Part::Open(place));
        let (head, children) = ensure_stack(|| parts(self));
        let draft = Draft { head, children };
        let mut done = GroundList::new();
        for &child in &draft.children {
            match child {
                Part::Done(ground) => done.push(ground),
                Part::Open(other) => {
                    self.visits[place].lowest =
                        self.visits[place].lowest.min(self.visits[other].lowest);
                }
            }
        }
        if done.len() == draft.children.len() {
            self.visits.truncate(place);
            let ground = self.typing.grounds.intern(draft.head, &done);
            return self.remember(node, Part::Done(ground));
        }
        self.visits[place].draft = Some(draft);
        if self.visits[place].lowest < place { Part::Open(place) } else { self.close(place) }
    }

    /// Interns the component that starts at a visit.
    fn close(&mut self, first: usize) -> Part {
        let visits = self.visits.split_off(first);
        let (nodes, mut drafts): (Vec<_>, Vec<_>) =
            visits.into_iter().filter_map(|visit| Some((visit.node, visit.draft?))).unzip();
        for child in drafts.iter_mut().flat_map(|draft| &mut draft.children) {
            if let Part::Open(position) = child {
                *position -= first;
            }
        }
        let grounds = self.typing.grounds.intern_component(&drafts);
        for (node, &ground) in nodes.into_iter().zip(&grounds) {
            self.remember(node, Part::Done(ground));
        }
        Part::Done(grounds[0])
    }

    fn visit_all(&mut self, nodes: &[TypeId]) -> SmallVec<[Part; 4]> {
        nodes.iter().map(|&node| self.visit(node)).collect()
    }

    /// The payloads of a tag, unless one is `[]`. A union is the same type without such a tag.
    fn payloads(&mut self, nodes: &[TypeId]) -> Option<SmallVec<[Part; 4]>> {
        let first = self.visits.len();
        let payloads = self.visit_all(nodes);
        let is_empty =
            |&part| matches!(part, Part::Done(it) if self.typing.grounds.is_empty_union(it));
        if !payloads.iter().any(is_empty) || self.typing.scopes[self.scope].keeps_empty_tags {
            return Some(payloads);
        }
        // What waits for a cycle through this tag is on no such cycle after all.
        for visit in self.visits.drain(first..) {
            self.typing.scopes[self.scope].memo.remove(&visit.node);
        }
        None
    }

    fn row(&mut self, kind: RowKind, row: FlatRow) -> (Head, SmallVec<[Part; 4]>) {
        let unit = self.typing.unit_of(self.scope);
        let (mut entries, mut absent) = (Vec::<Entry<Part>>::new(), Vec::new());
        for tag in row.tags {
            let name = self.typing.name(unit, tag.name);
            match self.payloads(self.types.list(tag.payloads)) {
                Some(payloads) => entries.push((name, payloads)),
                None => absent.push(name),
            }
        }
        for field in row.fields {
            let name = self.typing.name(unit, field.name);
            if self.is_present(field.presence) {
                entries.push((name, smallvec![self.visit(field.value)]));
            } else {
                absent.push(name);
            }
        }
        if let Some(rest) = row.rest.and_then(|rest| self.typing.variable(self.scope, rest)) {
            let done =
                |(name, members): Entry| (name, members.into_iter().map(Part::Done).collect());
            // A label in front hides the rest's label of its name, even if it is left out.
            let shown =
                self.typing.grounds.entries(rest).filter(|(name, _)| !absent.contains(name));
            entries.extend(shown.map(done));
        }
        self.typing.grounds.arrange(kind, entries)
    }

    fn is_present(&self, presence: TypeId) -> bool {
        let presence = self.types.real(presence);
        self.types.get(presence) == Type::Present
            || self.typing.variable(self.scope, presence).is_some()
    }
}
