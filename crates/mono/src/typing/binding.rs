//! Finds what the variables of a type must stand for if it is to include a ground type.
//!
//! Fitting `[Boiling, Err [Io], Frozen]` into `[Boiling, Err e]r` gives `e = [Io]` and
//! `r = [Frozen]`. A variable that is reached again grows to the join of what reaches it, so the
//! same walk matches a definition against a use and carries tags along a flow.

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::{Name, ensure_stack};
use whittle_canonicalize::DefinitionId;
use whittle_solve::{Type, TypeId, Types};

use super::row::FlatRow;
use super::scopes::{ScopeId, Typing};
use crate::ground::{Ground, GroundList, Head, RowKind};

/// A scope in the making.
struct Fitter<'t, 'a> {
    typing: &'t mut Typing<'a>,
    types: &'a Types,
    parent: ScopeId,
    variables: FxHashMap<TypeId, Ground>,
    /// The variables that have grown since their flows were last followed.
    grown: Vec<TypeId>,
    seen: FxHashSet<(TypeId, Ground)>,
    /// Whether a closed union may lack a tag that reaches it. A flow may bring one that cannot be
    /// built, and planning the conversion, which knows the layouts, faults any other.
    may_lack_tags: bool,
}

impl Typing<'_> {
    /// The scope inside `parent` in which `scheme`, a type of `definition`, is `wanted`.
    pub(crate) fn instantiate(
        &mut self,
        parent: ScopeId,
        definition: DefinitionId,
        scheme: TypeId,
        wanted: Ground,
    ) -> ScopeId {
        let types = &self.solved(parent).types;
        let mut fitter = Fitter {
            typing: self,
            types,
            parent,
            variables: FxHashMap::default(),
            grown: Vec::new(),
            seen: FxHashSet::default(),
            may_lack_tags: false,
        };
        fitter.fit(wanted, scheme);
        fitter.may_lack_tags = true;
        fitter.follow_flows(definition);
        let variables = fitter.variables;
        if variables.is_empty() {
            return parent;
        }
        self.nest(parent, variables)
    }
}

impl Fitter<'_, '_> {
    /// Grows the variables of `node` until it includes `ground`.
    fn fit(&mut self, ground: Ground, node: TypeId) {
        let node = self.types.real(node);
        // What is right as it stands needs no variable bound, which spares most closed types a
        // walk.
        if self.typing.ground(self.parent, node) != ground && self.seen.insert((node, ground)) {
            self.typing.grounds.spend(1);
            ensure_stack(|| self.fit_parts(ground, node));
        }
    }

    fn fit_parts(&mut self, ground: Ground, node: TypeId) {
        let types = self.types;
        let head = self.typing.grounds.head(ground);
        let kind = self.typing.grounds.row_kind(ground);
        match types.get(node) {
            Type::Variable(_) => self.grow(node, ground),
            Type::Num(inner) | Type::Integer(inner) | Type::Fraction(inner)
                if matches!(head, Head::Number(_)) =>
            {
                self.fit_parts(ground, types.real(inner));
            }
            Type::List(inner) if head == Head::List => self.fit_children(ground, [inner]),
            Type::Box(inner) if head == Head::Box => self.fit_children(ground, [inner]),
            Type::Function { parameters, result, .. } if head == Head::Function => {
                self.fit_children(ground, types.list(parameters).iter().copied().chain([result]));
            }
            Type::Opaque { arguments, .. } if matches!(head, Head::Opaque(..)) => {
                self.fit_children(ground, types.list(arguments).iter().copied());
            }
            Type::Union { .. } if kind == Some(RowKind::Union) => {
                self.fit_row(RowKind::Union, ground, node)
            }
            Type::EmptyUnion if kind == Some(RowKind::Union) && self.may_lack_tags => {}
            Type::Record { .. } if kind == Some(RowKind::Record) => {
                self.fit_row(RowKind::Record, ground, node)
            }
            Type::Tuple { .. } if kind == Some(RowKind::Tuple) => {
                self.fit_row(RowKind::Tuple, ground, node)
            }
            // `Int a -> Frac a` puts one precision under both kinds, so it need not be the number.
            Type::Precision(_) if matches!(head, Head::Number(_) | Head::Defaults { .. }) => {}
            _ if self.typing.grounds.is_empty_union(ground) => {}
            Type::Num(_)
            | Type::Integer(_)
            | Type::Fraction(_)
            | Type::Precision(_)
            | Type::Bool
            | Type::Str
            | Type::List(_)
            | Type::Box(_)
            | Type::Function { .. }
            | Type::Opaque { .. }
            | Type::Union { .. }
            | Type::EmptyUnion
            | Type::Record { .. }
            | Type::EmptyRecord
            | Type::Tuple { .. }
            | Type::EmptyTuple
            | Type::Link(_)
            | Type::Alias { .. }
            | Type::Error
            | Type::Pure
            | Type::Effectful
            | Type::Present
            | Type::Absent => self.misfit(ground, node),
            _ => self.misfit(ground, node),
        }
    }

    /// Records the fault that no choice of its variables makes a type include another.
    fn misfit(&mut self, ground: Ground, node: TypeId) {
        let target = self.typing.ground(self.parent, node);
        self.typing.mismatch(ground, "does not fit", target);
    }

    fn fit_children(&mut self, ground: Ground, nodes: impl IntoIterator<Item = TypeId>) {
        let children: GroundList = self.typing.grounds.children(ground).into();
        children.into_iter().zip(nodes).for_each(|(child, node)| self.fit(child, node));
    }

    fn fit_row(&mut self, kind: RowKind, ground: Ground, node: TypeId) {
        let (unit, row) = (self.typing.unit_of(self.parent), FlatRow::of(self.types, node));
        let mut named = vec![false; self.typing.grounds.width(ground)];
        self.typing.grounds.spend(named.len() + row.tags.len() + row.fields.len());
        let mut claim = |typing: &mut Typing, name| {
            let name = typing.name(unit, name);
            let position = typing.grounds.position(ground, name)?;
            named[position] = true;
            Some(GroundList::from(typing.grounds.members(ground, position)))
        };
        for tag in row.tags {
            let Some(payloads) = claim(self.typing, tag.name) else { continue };
            if payloads.len() != tag.payloads.len() {
                return self.misfit(ground, node);
            }
            for (payload, &node) in payloads.into_iter().zip(self.types.list(tag.payloads)) {
                self.fit(payload, node);
            }
        }
        for field in row.fields {
            if let Some(value) = claim(self.typing, field.name) {
                self.fit(value[0], field.value);
                self.mark_present(field.presence);
            }
        }
        if !named.contains(&false) {
            return;
        }
        if let Some(rest) = row.rest {
            let grounds = &mut self.typing.grounds;
            let others = (0..named.len()).filter(|&position| !named[position]);
            let others = others.map(|position| grounds.entry(ground, position)).collect();
            let others = grounds.row(kind, others);
            self.grow(rest, others);
        } else if !(kind == RowKind::Union && self.may_lack_tags) {
            self.misfit(ground, node);
        }
    }

    /// A presence variable means that the field is there as soon as it is bound to anything.
    fn mark_present(&mut self, presence: TypeId) {
        let presence = self.types.real(presence);
        if let Type::Variable(_) = self.types.get(presence) {
            let marker = self.typing.grounds.empty(RowKind::Record);
            self.grow(presence, marker);
        }
    }

    /// Widens a variable to include a type, unless an enclosing scope has decided it.
    fn grow(&mut self, variable: TypeId, ground: Ground) {
        if self.typing.variable(self.parent, variable).is_some() {
            return;
        }
        let before = self.variables.get(&variable).copied();
        let after = before.map_or(ground, |before| self.typing.join(before, ground));
        if before != Some(after) {
            self.variables.insert(variable, after);
            self.grown.push(variable);
        }
    }

    /// Follows the flows of a definition and of its module until no variable grows.
    fn follow_flows(&mut self, definition: DefinitionId) {
        let is_top_level = self.typing.is_outermost(self.parent);
        if is_top_level && self.grown.is_empty() {
            return;
        }
        let unit = self.typing.unit_of(self.parent);
        let own = self.typing.edges(unit, Some(definition));
        let of_module = self.typing.edges(unit, None);
        if !is_top_level && let Some(own) = &own {
            // The enclosing definitions have bound some of these.
            self.grown.extend(&own.sources);
        }
        while !self.typing.grounds.is_exhausted()
            && let Some(variable) = self.grown.pop()
        {
            let bound = self.variables.get(&variable).copied();
            let Some(ground) = bound.or_else(|| self.typing.variable(self.parent, variable)) else {
                continue;
            };
            for edge in own.iter().chain(&of_module).flat_map(|edges| edges.leaving(variable)) {
                let moving = self.without(ground, &edge.hidden);
                self.fit(moving, edge.target);
            }
        }
    }

    /// A type less the tags or fields that the module calls `hidden`.
    fn without(&mut self, row: Ground, hidden: &[Name]) -> Ground {
        let unit = self.typing.unit_of(self.parent);
        let hidden: FxHashSet<_> =
            hidden.iter().map(|&name| self.typing.name(unit, name)).collect();
        let grounds = &mut self.typing.grounds;
        grounds.spend(1 + hidden.len());
        let hides_some = hidden.iter().any(|&name| grounds.position(row, name).is_some());
        let Some(kind) = grounds.row_kind(row).filter(|_| hides_some) else { return row };
        let shown = grounds.entries(row).filter(|(name, _)| !hidden.contains(name)).collect();
        grounds.row(kind, shown)
    }
}
