//! Finds what the variables of a type must stand for if it is to include a ground type.
//!
//! Fitting `[Boiling, Err [Io], Frozen]` into `[Boiling, Err e]r` gives `e = [Io]` and
//! `r = [Frozen]`. A variable that is reached again grows to the join of what reaches it, so the
//! same walk matches a definition against a use and carries tags along a flow.

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::ensure_stack;
use whittle_canonicalize::DefinitionId;
use whittle_solve::{Type, TypeId, Types};

use super::grounding::FlatRow;
use super::{Scope, ScopeId, Typing};
use crate::ground::{Ground, GroundList, Head, RowKind};

/// A scope in the making.
pub(super) struct Fitter<'t, 'a> {
    pub(super) typing: &'t mut Typing<'a>,
    pub(super) types: &'a Types,
    pub(super) parent: ScopeId,
    pub(super) variables: FxHashMap<TypeId, Ground>,
    /// The variables that have grown since their flows were last followed.
    pub(super) grown: Vec<TypeId>,
    seen: FxHashSet<(TypeId, Ground)>,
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
        };
        fitter.fit(wanted, scheme);
        fitter.follow_flows(definition);
        let variables = fitter.variables;
        if variables.is_empty() {
            return parent;
        }
        self.scopes.push(Scope::new(self.unit_of(parent), Some(parent), variables))
    }
}

impl Fitter<'_, '_> {
    /// Grows the variables of `node` until it includes `ground`.
    pub(super) fn fit(&mut self, ground: Ground, node: TypeId) {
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
        match (types.get(node), self.typing.grounds.head(ground)) {
            (Type::Variable(_), _) => self.grow(node, ground),
            (Type::Num(inner) | Type::Integer(inner) | Type::Fraction(inner), Head::Number(_)) => {
                self.fit_parts(ground, types.real(inner));
            }
            (Type::List(inner), Head::List) | (Type::Box(inner), Head::Box) => {
                self.fit_children(ground, [inner]);
            }
            (Type::Function { parameters, result, .. }, Head::Function) => {
                self.fit_children(ground, types.list(parameters).iter().copied().chain([result]));
            }
            (Type::Opaque { arguments, .. }, Head::Opaque(..)) => {
                self.fit_children(ground, types.list(arguments).iter().copied());
            }
            (Type::Union { .. } | Type::Record { .. } | Type::Tuple { .. }, Head::Row(kind, _)) => {
                self.fit_row(kind, ground, FlatRow::of(types, node));
            }
            _ => {}
        }
    }

    fn fit_children(&mut self, ground: Ground, nodes: impl IntoIterator<Item = TypeId>) {
        let children: GroundList = self.typing.grounds.children(ground).into();
        children.into_iter().zip(nodes).for_each(|(child, node)| self.fit(child, node));
    }

    fn fit_row(&mut self, kind: RowKind, ground: Ground, row: FlatRow) {
        let unit = self.typing.unit_of(self.parent);
        let mut named = vec![false; self.typing.grounds.width(ground)];
        self.typing.grounds.spend(named.len() + row.tags.len() + row.fields.len());
        let mut claim = |typing: &mut Typing, name| {
            let name = typing.name(unit, name);
            let position = typing.grounds.position(ground, name)?;
            named[position] = true;
            Some(GroundList::from(typing.grounds.members(ground, position)))
        };
        for tag in row.tags {
            let payloads = claim(self.typing, tag.name).unwrap_or_default();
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
        if let Some(rest) = row.rest
            && named.contains(&false)
        {
            let grounds = &mut self.typing.grounds;
            let others = (0..named.len()).filter(|&position| !named[position]);
            let others = others.map(|position| grounds.entry(ground, position)).collect();
            let others = grounds.row(kind, others);
            self.grow(rest, others);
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
        let after = before.map_or(ground, |before| self.typing.grounds.join(before, ground));
        if before != Some(after) {
            self.variables.insert(variable, after);
            self.grown.push(variable);
        }
    }
}
