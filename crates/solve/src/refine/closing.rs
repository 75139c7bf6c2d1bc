//! Chooses the unions to close for the matches of a definition.
//!
//! The matches say what would cover them. Where that leaves a choice, it is made as it would be
//! without refinement, so that the definition suits every caller that it then would.

use rustc_hash::FxHashSet;
use whittle_base::Slice;

use super::state::{Refiner, Site};
use crate::flows::{Differences, Equations};
use crate::matches::{Closing, MatchId};
use crate::types::{Level, TypeId};

/// What the matches of a definition need next.
pub(super) enum Need {
    Nothing,
    /// These tails closed.
    Close(Vec<TypeId>),
    /// These tails left to enclosing definitions, of these levels.
    Leave(Vec<(TypeId, Level)>),
}

impl Refiner<'_, '_> {
    /// What the matches since `first` need in order to cover their types.
    pub(super) fn need(&mut self, first: usize, sites: Slice<Site>, outer: Level) -> Need {
        self.store.spend(self.matches.len() - first);
        let open = self
            .matches
            .since(first)
            .filter(|&id| self.matches.has_live_rest(self.store, id, outer));
        let open: Vec<_> = open.collect();
        if open.is_empty() {
            return Need::Nothing;
        }
        for site in sites.indices() {
            if open.binary_search(&self.refinements.sites[site].matching).is_ok() {
                self.update_view(site, outer);
            }
        }
        let mut kept_open = self.flows.fed_by_annotations(self.store);
        let closing = self.closing(&open, outer, &kept_open);
        if !closing.needed.is_empty() {
            return Need::Close(closing.needed);
        }
        let choices = closing.choices.iter().map(|union| union.ty);
        let tails: Vec<_> = choices.chain(closing.spared.iter().copied()).collect();
        let Differences { mut closed, wider, mut lower } = self.differences(&tails);
        lower.retain(|(tail, _)| closing.spared.contains(tail));
        if !lower.is_empty() {
            return Need::Leave(lower);
        }
        if closing.choices.is_empty() {
            return Need::Nothing;
        }
        closed.retain(|tail| !closing.spared.contains(tail));
        if closed.is_empty() && !wider.is_empty() {
            kept_open.extend(wider);
            closed = self.closing(&open, outer, &kept_open).first_choice();
        }
        Need::Close(if closed.is_empty() { closing.first_choice() } else { closed })
    }

    /// What some matches ask to have closed, if some tails are `kept_open`.
    fn closing(
        &mut self,
        matches: &[MatchId],
        outer: Level,
        kept_open: &FxHashSet<TypeId>,
    ) -> Closing {
        let mut closing = Closing::default();
        for &id in matches {
            if self.matches.ask_to_close(self.store, id, outer, kept_open, &mut closing).is_err() {
                self.matches.give_up_on(self.store, self.reporter, id);
            }
        }
        closing
    }

    /// How the unions that end in `tails` would differ without refinement.
    pub(crate) fn differences(&mut self, tails: &[TypeId]) -> Differences {
        Equations::since(self.flows, 0, &self.refinements.unrefined_uses, 0)
            .differences(self.store, tails)
    }
}
