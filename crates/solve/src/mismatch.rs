//! Describes a failed unification while the types still look as they did.

use rustc_hash::FxHashSet;
use whittle_base::Name;

use crate::print::{Printer, Style};
use crate::problem::{Context, Difference, Mismatch, PlacedTag, ProblemKind};
use crate::store::{Clash, ClashKind, Store};
use crate::types::{AbilityKey, ERROR, Flag, RowSort, Tag, Type, TypeId, Unions};

/// A type that an expression must have, and why.
#[derive(Clone, Copy)]
pub(crate) struct Expected {
    pub(crate) ty: TypeId,
    pub(crate) context: Context,
    /// The type that the context expects, of which `ty` may be a part.
    pub(crate) whole: TypeId,
    /// The innermost union and tag of which `ty` is, or is part of, a payload.
    pub(crate) tag: Option<(TypeId, Name)>,
}

impl Expected {
    pub(crate) fn new(ty: TypeId, context: Context) -> Self {
        Self { ty, context, whole: ty, tag: None }
    }
}

impl Store {
    /// A type as a message shows it.
    pub(crate) fn show(&self, ty: TypeId) -> String {
        Printer::new(self, Style::Message).add(ty).finish()
    }

    pub(crate) fn placed(&self, tag: Tag) -> PlacedTag {
        let text = Printer::new(self, Style::Message).add_tag(tag).finish();
        PlacedTag { name: self.text(tag.name), text, origin: self.origins[tag.origin] }
    }

    pub(crate) fn mismatch(&self, found: TypeId, expected: Expected, clash: Clash) -> Mismatch {
        let under = if let ClashKind::Payloads { found, expected } = clash.kind {
            Some((found, expected))
        } else {
            clash.under
        };
        let is_about_rows = matches!(
            clash.kind,
            ClashKind::Tags { .. }
                | ClashKind::Fields { .. }
                | ClashKind::Payloads { .. }
                | ClashKind::Optional(_)
        );
        let is_past_limit = is_about_rows && self.holds_shared_row([found, expected.ty]);
        let is_part =
            expected.whole != ERROR && self.real(expected.whole) != self.real(expected.ty);
        let inside = expected.tag.and_then(|(union, name)| self.entry::<Unions>(union, name));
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
            is_past_limit,
        }
    }

    /// The problem with a type that has been asked for an ability, and nothing else.
    pub(crate) fn missing_ability(&self, clash: &Clash) -> Option<ProblemKind> {
        let ClashKind::Ability { lacking, ability } = clash.kind else { return None };
        let lacking = self.show(lacking);
        Some(match ability {
            AbilityKey::Builtin(ability) => ProblemKind::MissingAbility { ability, lacking },
            AbilityKey::Declared { name, .. } => {
                ProblemKind::MissingDeclaredAbility { ability: self.text(name), lacking }
            }
        })
    }

    /// Whether some part of `types` stands for several mentions of an alias.
    fn holds_shared_row(&self, types: [TypeId; 2]) -> bool {
        let (mut work, mut seen) = (Vec::new(), FxHashSet::default());
        work.extend(types.into_iter().filter(|_| self.has_shared_rows));
        while let Some(id) = work.pop() {
            let id = self.real(id);
            if self.has(id, Flag::Shared) {
                return true;
            }
            if seen.insert(id) {
                self.each_child(self.nodes[id], |child| work.push(child));
            }
        }
        false
    }

    fn difference(&self, kind: ClashKind) -> Difference {
        let rest = |found, expected, sort| Difference::Rest {
            found: self.show(found),
            expected: self.show(expected),
            sort,
        };
        match kind {
            ClashKind::Types { found, expected } => {
                let rigid = [found, expected].into_iter().find(|&ty| self.is_rigid(ty));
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
                let [found, expected] = [found, expected].map(|ty| self.row::<Unions>(ty));
                let names = expected.entries.iter().map(|tag| tag.name);
                let accepted = self.sorted_names(names.filter(|&name| found.get(name).is_none()));
                Difference::Tags {
                    extra: self.sorted_tags(extra),
                    missing: self.sorted_tags(missing),
                    accepted,
                }
            }
            ClashKind::Fields { extra, missing, found, expected } => {
                let is_tuple = matches!(self.shape(found), Type::Tuple { .. });
                let sort = if is_tuple { RowSort::Tuple } else { RowSort::Record };
                if extra.is_empty() && missing.is_empty() {
                    return rest(found, expected, sort);
                }
                let present =
                    self.sorted_names(self.record(found).0.iter().map(|field| field.name));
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
                let opaque = matches!(self.shape(lacking), Type::Opaque { .. });
                let (rigid, lacking) = (self.is_rigid(lacking), self.show(lacking));
                match ability {
                    AbilityKey::Builtin(ability) => {
                        Difference::Ability { ability, lacking, rigid, opaque }
                    }
                    AbilityKey::Declared { name, .. } => Difference::DeclaredAbility {
                        ability: self.text(name),
                        lacking,
                        rigid,
                        opaque,
                    },
                }
            }
            ClashKind::Range(number) => Difference::Range(number),
            ClashKind::Infinite => Difference::Infinite,
            ClashKind::Effect => Difference::Effect,
        }
    }

    pub(crate) fn sorted_names(&self, names: impl IntoIterator<Item = Name>) -> Vec<String> {
        let mut names: Vec<_> = names.into_iter().map(|name| self.text(name)).collect();
        names.sort_unstable();
        names
    }

    fn sorted_tags(&self, mut tags: Vec<Tag>) -> Vec<PlacedTag> {
        tags.sort_unstable_by_key(|tag| self.names.text(tag.name));
        tags.into_iter().map(|tag| self.placed(tag)).collect()
    }
}
