//! Describes a failed unification while the types still look as they did.

use whittle_base::{Name, Span};
use whittle_canonicalize::{BinderId, Expr, ExprId};

use crate::infer::Expected;
use crate::print::{Printer, Style};
use crate::solver::Solver;
use crate::store::{Clash, ClashKind, ERROR, Unions};
use crate::{Context, Difference, Mismatch, PlacedTag, ProblemKind, RowSort, Tag, Type, TypeId};

/// The steps that it costs to list one tag or field in a problem.
const ENTRY_COST: usize = 400;

/// How many problems back a mismatch is looked for that a new one repeats.
const RECENT_PROBLEMS: usize = 16;

impl Mismatch {
    /// The steps that it has taken to describe.
    fn cost(&self) -> usize {
        let listed = match &self.difference {
            Difference::Tags { extra, missing, accepted } => {
                let texts = extra.iter().chain(missing).map(|tag| ENTRY_COST + tag.text.len());
                texts.sum::<usize>() + ENTRY_COST * accepted.len()
            }
            Difference::Fields { extra, missing, present, .. } => {
                ENTRY_COST * (extra.len() + missing.len() + present.len())
            }
            _ => 0,
        };
        self.found.len() + self.expected.len() + listed
    }

    /// Whether this comes of the same mistake as `earlier`: it is about another use of a name that
    /// lacks its `?`, another item of the same list, or another `?` of the same function.
    fn repeats(&self, earlier: &Self) -> bool {
        match (self.context, earlier.context) {
            _ if self.misused.is_some() => self.misused == earlier.misused,
            (Context::Item(one), Context::Item(other))
            | (Context::Try(one), Context::Try(other)) => {
                one == other && self.found == earlier.found
            }
            _ => false,
        }
    }
}

impl Solver<'_> {
    /// A type as a message shows it.
    pub(crate) fn show(&self, ty: TypeId) -> String {
        Printer::new(&self.store, Style::Message).add(ty).finish()
    }

    pub(crate) fn placed(&self, tag: Tag) -> PlacedTag {
        let text = Printer::new(&self.store, Style::Message).add_tag(tag).finish();
        PlacedTag { name: self.text(tag.name), text, origin: self.store.origins[tag.origin] }
    }

    pub(crate) fn report_mismatch(&mut self, span: Span, mismatch: Mismatch) {
        self.store.spend(mismatch.cost());
        let mut recent = self.problems.iter().rev().take(RECENT_PROBLEMS);
        let is_known = recent.any(|earlier| match &earlier.kind {
            ProblemKind::Mismatch(earlier) => mismatch.repeats(earlier),
            _ => false,
        });
        if !is_known {
            self.report(span, ProblemKind::Mismatch(Box::new(mismatch)));
        }
    }

    /// The name that `value` is, if it holds a union and `clash` is with something else.
    pub(crate) fn misused_union(&self, value: ExprId, clash: &Clash) -> Option<BinderId> {
        let (Expr::Variable(binder), &ClashKind::Types { found, .. }) =
            (self.body.exprs[value], &clash.kind)
        else {
            return None;
        };
        let is_whole = self.store.real(found) == self.store.real(self.binder_type(binder));
        (is_whole && self.store.is_union(found)).then_some(binder)
    }

    pub(crate) fn mismatch(&self, found: TypeId, expected: Expected, clash: Clash) -> Mismatch {
        let under = match clash.kind {
            ClashKind::Payloads { found, expected } => Some((found, expected)),
            _ => clash.under,
        };
        let is_part = expected.whole != ERROR
            && self.store.real(expected.whole) != self.store.real(expected.ty);
        let inside =
            expected.tag.and_then(|(union, name)| self.store.row::<Unions>(union).get(name));
        Mismatch {
            context: expected.context,
            whole: is_part.then(|| self.show(expected.whole)),
            inside: inside.map(|tag| self.placed(tag)),
            found: self.show(found),
            expected: self.show(expected.ty),
            difference: self.difference(clash.kind),
            under: under.map(|(found, expected)| (self.placed(found), self.placed(expected))),
            blame: None,
            hint: None,
            misused: None,
        }
    }

    fn difference(&self, kind: ClashKind) -> Difference {
        let rest = |found, expected, sort| Difference::Rest {
            found: self.show(found),
            expected: self.show(expected),
            sort,
        };
        match kind {
            ClashKind::Types { found, expected } => {
                let rigid = [found, expected].into_iter().find(|&ty| self.store.is_rigid(ty));
                Difference::Types {
                    found: self.show(found),
                    expected: self.show(expected),
                    rigid: rigid.map(|ty| self.show(ty)),
                }
            }
            ClashKind::Tags { extra, missing, found, expected }
                if extra.is_empty() && missing.is_empty() =>
            {
                rest(found, expected, RowSort::Union)
            }
            ClashKind::Tags { extra, missing, found, expected } => {
                let [found, expected] = [found, expected].map(|ty| self.store.row::<Unions>(ty));
                let names = expected.entries.iter().map(|tag| tag.name);
                let accepted = self.sorted_names(names.filter(|&name| found.get(name).is_none()));
                Difference::Tags {
                    extra: self.sorted_tags(extra),
                    missing: self.sorted_tags(missing),
                    accepted,
                }
            }
            ClashKind::Fields { extra, missing, found, expected } => {
                let is_tuple = matches!(self.store.shape(found), Type::Tuple { .. });
                let sort = if is_tuple { RowSort::Tuple } else { RowSort::Record };
                if extra.is_empty() && missing.is_empty() {
                    return rest(found, expected, sort);
                }
                let present =
                    self.sorted_names(self.store.record(found).0.iter().map(|field| field.name));
                Difference::Fields {
                    extra: self.sorted_names(extra),
                    missing: self.sorted_names(missing),
                    present,
                    sort,
                }
            }
            ClashKind::Payloads { found, expected } => Difference::Payloads {
                found: found.payloads.len(),
                expected: expected.payloads.len(),
            },
            ClashKind::Parameters { found, expected } => Difference::Parameters { found, expected },
            ClashKind::Optional(name) => Difference::Optional(self.text(name)),
            ClashKind::Ability { lacking, ability } => {
                let opaque = matches!(self.store.shape(lacking), Type::Opaque { .. });
                Difference::Ability {
                    ability,
                    lacking: self.show(lacking),
                    rigid: self.store.is_rigid(lacking),
                    opaque,
                }
            }
            ClashKind::Range(number) => Difference::Range(number),
            ClashKind::Infinite => Difference::Infinite,
            ClashKind::Effect => Difference::Effect,
        }
    }

    fn sorted_names(&self, names: impl IntoIterator<Item = Name>) -> Vec<String> {
        let mut names: Vec<_> = names.into_iter().map(|name| self.text(name)).collect();
        names.sort_unstable();
        names
    }

    fn sorted_tags(&self, mut tags: Vec<Tag>) -> Vec<PlacedTag> {
        tags.sort_unstable_by_key(|tag| self.store.names.text(tag.name));
        tags.into_iter().map(|tag| self.placed(tag)).collect()
    }
}
