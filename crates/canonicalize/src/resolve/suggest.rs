//! Finds the names that a misspelt one may have meant: `total` for `totl`, `to_str` for `toStr`.

use rustc_hash::FxHashSet;
use whittle_base::{Name, Span};

use super::Resolver;
use super::prelude::unreserved;
use super::scope::TypeMeaning;
use crate::{NameKind, ProblemKind};

/// How many pairs of letters one module may compare. After that, unknown names get no suggestion.
const BUDGET: usize = 20_000_000;
/// Edit distance takes quadratic time, and nobody types a longer name by hand.
const LONGEST_NAME: usize = 64;
const MOST_EDITS: usize = 3;
const MOST_SUGGESTIONS: usize = 3;

#[derive(Default)]
pub(super) struct Suggester {
    /// How much of the [`BUDGET`] is gone.
    spent: usize,
}

impl Suggester {
    /// The nearest few of `candidates`, in the order given and each once.
    fn similar<'c>(
        &mut self,
        name: &str,
        candidates: impl Iterator<Item = &'c str>,
    ) -> Vec<String> {
        let mut near = Vec::new();
        for candidate in candidates {
            if self.spent >= BUDGET {
                break;
            }
            near.extend(self.distance(name, candidate).map(|distance| (distance, candidate)));
        }
        let least = near.iter().map(|&(distance, _)| distance).min();
        let mut seen = FxHashSet::default();
        near.retain(|&(distance, candidate)| Some(distance) == least && seen.insert(candidate));
        near.iter().take(MOST_SUGGESTIONS).map(|&(_, candidate)| candidate.to_owned()).collect()
    }

    /// How many edits apart two names are, if few enough for a slip. Names that differ only in
    /// case, underscores or a `!` are no edit apart.
    fn distance(&mut self, written: &str, candidate: &str) -> Option<usize> {
        fn letters(name: &str) -> impl Iterator<Item = u8> {
            name.bytes().filter(|byte| !b"_!".contains(byte)).map(|byte| byte.to_ascii_lowercase())
        }
        let longest = written.len().max(candidate.len());
        self.spent += longest;
        if longest > LONGEST_NAME {
            return None;
        }
        if letters(written).eq(letters(candidate)) {
            return Some(0);
        }
        // A third of the letters may be wrong.
        let allowed = MOST_EDITS.min(longest / 3);
        if written.len().abs_diff(candidate.len()) > allowed {
            return None;
        }
        self.spent += written.len() * candidate.len();
        Some(strsim::osa_distance(written, candidate)).filter(|&edits| edits <= allowed)
    }
}

impl Resolver<'_> {
    pub(super) fn report_unknown(&mut self, kind: NameKind, name: &str, span: Span) {
        let similar = self.similar(kind, name);
        self.report(ProblemKind::UnknownName { kind, name: name.to_owned(), similar }, span);
    }

    /// The names in scope that are most like `name`. They count as used, since the slip that is
    /// being reported may be the only reason that they are not.
    pub(super) fn similar(&mut self, kind: NameKind, name: &str) -> Vec<String> {
        let similar = self.nearest(kind, name);
        self.incomplete |= kind != NameKind::Value;
        for name in &similar {
            self.mention(name);
        }
        similar
    }

    fn nearest(&mut self, kind: NameKind, name: &str) -> Vec<String> {
        let Self { scopes, module, suggester, .. } = self;
        let is_ability = |meaning| {
            use TypeMeaning::{BuiltinAbility, DeclaredAbility, Imported, LibraryAbility};
            matches!(meaning, BuiltinAbility(_) | LibraryAbility(_) | DeclaredAbility(_))
                || (kind == NameKind::Ability && matches!(meaning, Imported(_)))
        };
        let fits = |meaning| is_ability(meaning) == (kind == NameKind::Ability);
        let is_type_name = matches!(kind, NameKind::Type | NameKind::Opaque | NameKind::Ability);
        let in_scope: &mut dyn Iterator<Item = Name> = match kind {
            NameKind::Value | NameKind::Implementation => &mut scopes.values.names(),
            NameKind::Type | NameKind::Opaque | NameKind::Ability => {
                &mut scopes.types.names().filter(|&name| scopes.types.get(name).is_some_and(fits))
            }
            NameKind::TypeVariable => &mut scopes.variables.names(),
            NameKind::Module => &mut scopes.modules.names(),
        };
        let prelude = unreserved().filter(|&(_, meaning)| is_type_name && fits(meaning));
        let innermost_first =
            in_scope.map(|name| module.names.text(name)).chain(prelude.map(|(name, _)| name));
        suggester.similar(name, innermost_first.filter(|&other| other != name))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_nearest_names_are_suggested() {
        let similar = |name| {
            let scope = ["total", "totals", "to_str", "read!", "x", "length", "total"];
            Suggester::default().similar(name, scope.into_iter())
        };
        assert_eq!(similar("totl"), ["total"]);
        assert_eq!(similar("toStr"), ["to_str"]);
        assert_eq!(similar("read"), ["read!"]);
        assert_eq!(similar("lenght"), ["length"]);
        assert!(similar("y").is_empty());
    }

    #[test]
    fn comparisons_stop_when_the_budget_is_spent() {
        let mut suggester = Suggester { spent: BUDGET - 1 };
        assert!(suggester.similar("totl", ["other", "total"].into_iter()).is_empty());
    }
}
