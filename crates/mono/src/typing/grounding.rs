//! Turns a type of the checker into a ground type.
//!
//! The walk visits each node of the type graph once for a scope, so forty aliases that each hold
//! the one before twice take forty steps. A node that is met again while it is still being visited
//! is on a cycle. Such nodes wait as drafts, as in Tarjan's algorithm, until their component is
//! complete. All others go straight into the table.

use smallvec::{SmallVec, smallvec};
use whittle_base::{NumberType, ensure_stack};
use whittle_solve::{Field, Tag, Type, TypeId, Types};

use super::{ScopeId, Typing};
use crate::ground::{Draft, Entry, Ground, GroundList, Head, Part, RowKind};

/// A node that is being visited, or that waits for its cycle to be complete.
struct Visit {
    node: TypeId,
    /// The earliest visit that it leads to.
    lowest: usize,
    draft: Option<Draft>,
}

struct Grounder<'t, 'a> {
    typing: &'t mut Typing<'a>,
    types: &'a Types,
    scope: ScopeId,
    visits: Vec<Visit>,
}

impl Typing<'_> {
    /// The ground type that a type of the scope's module has there.
    pub(crate) fn ground(&mut self, scope: ScopeId, node: TypeId) -> Ground {
        let types = &self.solved(scope).types;
        match (Grounder { typing: self, types, scope, visits: Vec::new() }).visit(node) {
            Part::Done(ground) => ground,
            Part::Open(_) => unreachable!("the first visit closes every cycle that it opens"),
        }
    }
}

impl Grounder<'_, '_> {
    fn visit(&mut self, node: TypeId) -> Part {
        let node = self.types.real(node);
        if let Some(&known) = self.typing.scopes[self.scope].memo.get(&node) {
            return known;
        }
        match self.leaf(node) {
            Some(ground) => self.remember(node, Part::Done(ground)),
            None => ensure_stack(|| self.visit_composite(node)),
        }
    }

    fn remember(&mut self, node: TypeId, part: Part) -> Part {
        self.typing.scopes[self.scope].memo.insert(node, part);
        part
    }

    /// The ground type of a node that cannot be on a cycle.
    fn leaf(&mut self, node: TypeId) -> Option<Ground> {
        let head = match self.types.get(node) {
            Type::Bool => Head::Bool,
            Type::Str => Head::Str,
            Type::Num(_) | Type::Integer(_) | Type::Fraction(_) | Type::Precision(_) => {
                Head::Number(self.number(node))
            }
            Type::List(_)
            | Type::Box(_)
            | Type::Function { .. }
            | Type::Opaque { .. }
            | Type::Record { .. }
            | Type::EmptyRecord
            | Type::Tuple { .. }
            | Type::EmptyTuple
            | Type::Union { .. } => return None,
            _ => {
                let bound = self.typing.variable(self.scope, node);
                return Some(bound.unwrap_or_else(|| self.undecided(node)));
            }
        };
        Some(self.typing.grounds.leaf(head))
    }

    /// No value has a type that nothing has decided, so the empty union will do, unless there are
    /// unusual defaults to remember.
    fn undecided(&mut self, node: TypeId) -> Ground {
        if let Type::Variable(variable) = self.types.get(node) {
            let (integer, fraction) = (variable.default_integer(), variable.default_fraction());
            if (integer, fraction) != (NumberType::I64, NumberType::Dec) {
                return self.typing.grounds.leaf(Head::Defaults { integer, fraction });
            }
        }
        self.typing.grounds.empty(RowKind::Union)
    }

    /// The number type that a node stands for. The outermost kind has the last word, since
    /// `Int a -> Frac a` puts one precision under both.
    fn number(&self, mut node: TypeId) -> NumberType {
        let mut is_fraction = None;
        let found = loop {
            node = self.types.real(node);
            match self.types.get(node) {
                Type::Precision(number) => break Some(number),
                Type::Num(inner) => node = inner,
                Type::Integer(inner) => (node, is_fraction) = (inner, is_fraction.or(Some(false))),
                Type::Fraction(inner) => (node, is_fraction) = (inner, is_fraction.or(Some(true))),
                Type::Variable(variable) => {
                    let bound = self.typing.variable(self.scope, node);
                    let (integer, fraction) = match bound.map(|it| self.typing.grounds.head(it)) {
                        Some(Head::Number(number)) => break Some(number),
                        Some(Head::Defaults { integer, fraction }) => (integer, fraction),
                        _ => (variable.default_integer(), variable.default_fraction()),
                    };
                    break Some(if is_fraction == Some(true) { fraction } else { integer });
                }
                _ => break None,
            }
        };
        let fallback = if is_fraction == Some(true) { NumberType::Dec } else { NumberType::I64 };
        let is_of_kind =
            |number: &NumberType| is_fraction.is_none_or(|it| it != number.is_integer());
        found.filter(is_of_kind).unwrap_or(fallback)
    }

    fn visit_composite(&mut self, node: TypeId) -> Part {
        let place = self.visits.len();
        self.visits.push(Visit { node, lowest: place, draft: None });
        self.remember(node, Part::Open(place));
        let draft = self.draft(node);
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

    fn draft(&mut self, node: TypeId) -> Draft {
        let types = self.types;
        let (head, children) = match types.get(node) {
            Type::List(element) => (Head::List, smallvec![self.visit(element)]),
            Type::Box(content) => (Head::Box, smallvec![self.visit(content)]),
            Type::Function { parameters, result, .. } => {
                let mut children = self.visit_all(types.list(parameters));
                children.push(self.visit(result));
                (Head::Function, children)
            }
            Type::Opaque { opaque, arguments } => {
                let opaque = types.opaque(opaque);
                let head = Head::Opaque(opaque.module, opaque.declaration);
                (head, self.visit_all(types.list(arguments)))
            }
            Type::Record { .. } | Type::EmptyRecord => self.row(RowKind::Record, node),
            Type::Tuple { .. } | Type::EmptyTuple => self.row(RowKind::Tuple, node),
            _ => self.row(RowKind::Union, node),
        };
        Draft { head, children }
    }

    fn visit_all(&mut self, nodes: &[TypeId]) -> SmallVec<[Part; 4]> {
        nodes.iter().map(|&node| self.visit(node)).collect()
    }

    fn row(&mut self, kind: RowKind, node: TypeId) -> (Head, SmallVec<[Part; 4]>) {
        let unit = self.typing.unit_of(self.scope);
        let row = FlatRow::of(self.types, node);
        let mut entries: Vec<Entry<Part>> = Vec::new();
        for tag in row.tags {
            let payloads = self.visit_all(self.types.list(tag.payloads));
            entries.push((self.typing.name(unit, tag.name), payloads));
        }
        let mut absent = Vec::new();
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
            // A field in front hides the rest's field of its name, even if it is left out.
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

/// All that a chain of rows has by name, and the variable at its end.
pub(crate) struct FlatRow {
    /// The tags, ordered by name. None occurs twice.
    pub(crate) tags: Vec<Tag>,
    pub(crate) fields: Vec<Field>,
    pub(crate) rest: Option<TypeId>,
}

impl FlatRow {
    /// Flattens a row. Any other type is a row with nothing in it.
    pub(crate) fn of(types: &Types, node: TypeId) -> Self {
        let (tags, end) = types.union(node);
        let (fields, end) = types.record(end);
        Self { tags, fields, rest: matches!(types.get(end), Type::Variable(_)).then_some(end) }
    }
}
