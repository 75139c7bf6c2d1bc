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
    mode: Mode,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    /// The checker has seen to it that the types fit.
    Checked,
    /// They need not fit. The type and its pins hold where they do not.
    Pinned,
    /// They need not fit, and variables that the parent has decided are bound again.
    Overriding,
}

/// The types that implementations have chosen for some variables, whatever a caller wants.
#[derive(Default)]
pub(crate) struct Pins {
    variables: FxHashMap<TypeId, Ground>,
    /// Every choice so far. None is made twice, so two that contradict each other come to rest.
    tried: FxHashSet<(TypeId, Ground)>,
}

impl Pins {
    pub(crate) fn iter(&self) -> impl Iterator<Item = (TypeId, Ground)> {
        self.variables.iter().map(|(&variable, &ground)| (variable, ground))
    }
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
        let mut fitter = Fitter::new(self, parent, Mode::Checked);
        fitter.fit(wanted, scheme);
        fitter.finish(Some(definition))
    }

    /// The scope that has some pins, and comes as close to the wanted type, if any, as they allow.
    pub(crate) fn instantiate_pinned(
        &mut self,
        parent: ScopeId,
        signature: Option<(DefinitionId, TypeId, Ground)>,
        pins: &Pins,
    ) -> ScopeId {
        let mut fitter = Fitter::new(self, parent, Mode::Pinned);
        fitter.variables.extend(pins.iter());
        fitter.grown.extend(pins.variables.keys());
        if let Some((_, scheme, wanted)) = signature {
            fitter.fit(wanted, scheme);
        }
        fitter.finish(signature.map(|(definition, ..)| definition))
    }

    /// What variables of `node` would have to stand for, for it to be `needed` in a scope.
    pub(crate) fn differences(
        &mut self,
        scope: ScopeId,
        node: TypeId,
        needed: Ground,
    ) -> Vec<(TypeId, Ground)> {
        let mut fitter = Fitter::new(self, scope, Mode::Overriding);
        fitter.fit(needed, node);
        fitter.variables.into_iter().collect()
    }

    /// Pins a variable so that it includes a type, and says whether that is news to a scope.
    pub(crate) fn pin(
        &mut self,
        pins: &mut Pins,
        scope: ScopeId,
        variable: TypeId,
        ground: Ground,
    ) -> bool {
        let is_row = self.grounds.row_kind(ground).is_some();
        let before = pins.variables.get(&variable).copied().filter(|_| is_row);
        let after = before.and_then(|before| self.try_join(before, ground)).unwrap_or(ground);
        let is_news =
            self.variable(scope, variable) != Some(after) && pins.tried.insert((variable, after));
        if is_news {
            pins.variables.insert(variable, after);
        }
        is_news
    }
}

impl<'t, 'a> Fitter<'t, 'a> {
    fn new(typing: &'t mut Typing<'a>, parent: ScopeId, mode: Mode) -> Self {
        let types = &typing.solved(parent).types;
        let (variables, grown, seen) = Default::default();
        Self { typing, types, parent, variables, grown, seen, may_lack_tags: false, mode }
    }

    /// The scope of the variables so far, and of what the flows carry from them.
    fn finish(mut self, definition: Option<DefinitionId>) -> ScopeId {
        self.may_lack_tags = true;
        self.follow_flows(definition);
        if self.variables.is_empty() {
            return self.parent;
        }
        self.typing.nest(self.parent, self.variables)
    }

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
            Type::Union { .. }
                if head == Head::Function
                    && let Some(rest) = FlatRow::of(types, node).rest =>
            {
                self.grow(rest, ground);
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
        if self.mode == Mode::Checked {
            let target = self.typing.ground(self.parent, node);
            self.typing.mismatch(ground, "does not fit", target);
        }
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
        if self.mode != Mode::Overriding && self.typing.variable(self.parent, variable).is_some() {
            return;
        }
        let before = self.variables.get(&variable).copied();
        let after = match before {
            None => ground,
            Some(before) if self.mode == Mode::Checked => self.typing.join(before, ground),
            // The other number may be no more than a default.
            Some(before) if self.typing.grounds.number(before).is_some() => before,
            Some(before) => self.typing.try_join(before, ground).unwrap_or(before),
        };
        if before != Some(after) {
            self.variables.insert(variable, after);
            self.grown.push(variable);
        }
    }

    /// Follows the flows of a definition and of its module until no variable grows.
    fn follow_flows(&mut self, definition: Option<DefinitionId>) {
        let is_top_level = self.typing.is_outermost(self.parent);
        if is_top_level && self.grown.is_empty() {
            return;
        }
        let unit = self.typing.unit_of(self.parent);
        let own = definition.and_then(|it| self.typing.edges(unit, Some(it)));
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
