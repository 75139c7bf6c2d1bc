//! Brings the flows of a definition to a fixed point, so that it can be generalised.
//!
//! Each round propagates, marks the live tails, and takes the first of these steps that applies:
//!
//! 1. narrow again, where a type has become known or a tail has turned out to be live;
//! 2. solve for the types that only flows say anything of;
//! 3. close the unions that a match cannot otherwise cover;
//! 4. simplify the flows between tails to those between the tails of the definition's type.
//!
//! Every step binds a variable, adds a flow or ends one, and none is ever taken back.
//! `docs/refinement.md` says why that can happen only finitely often.

use rustc_hash::FxHashSet;
use whittle_base::Slice;

use super::state::{Refiner, Site};
use crate::annotations::Families;
use crate::flows::{Differences, Equations, Liveness, Settled, Simplifier};
use crate::matches::{Closing, MatchId};
use crate::types::{Level, MODULE, TypeId};

/// Where a definition's entries start in the lists of flows and matches.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mark {
    flows: usize,
    matches: usize,
    sites: usize,
    uses: usize,
}

impl Refiner<'_, '_> {
    pub(crate) fn mark(&self) -> Mark {
        Mark {
            flows: self.flows.len(),
            matches: self.matches.len(),
            sites: self.refinements.sites.len(),
            uses: self.refinements.unrefined_uses.len(),
        }
    }

    /// Settles what has come since `mark`, for definitions of the types `roots`. Variables up to
    /// the level `outer` belong to enclosing definitions.
    pub(crate) fn settle(
        &mut self,
        families: &Families,
        mark: Mark,
        roots: &[TypeId],
        outer: Level,
    ) -> Settled {
        let sites = Slice::new(mark.sites, self.refinements.sites.len() - mark.sites);
        let settled = loop {
            self.propagate();
            let own = self.flows.own(self.store, mark.flows, outer);
            if self.store.is_exhausted() || (own.is_empty() && self.matches.len() == mark.matches) {
                break Settled::default();
            }
            let Liveness { visible, to_close } =
                self.flows.mark_live(self.store, roots, &own, outer);
            to_close.iter().for_each(|&tail| self.store.close(tail));
            if !to_close.is_empty()
                || self.narrow_stale(sites, outer)
                || self.flows.solve_unknowns(self.store, &own, roots)
            {
                continue;
            }
            let uncovered = self.uncovered_tails(mark.matches, sites, outer);
            let mut simplifier = Simplifier { flows: self.flows, store: self.store, families };
            if !uncovered.is_empty() {
                // A tail that closes anyway may be all that the match was missing.
                if !simplifier.close_sources(&own, &visible) {
                    uncovered.into_iter().for_each(|tail| self.store.close(tail));
                }
            } else if own.is_empty() {
                break Settled::default();
            } else if let Some(settled) = simplifier.simplify(&own, visible) {
                self.propagate();
                break settled;
            }
        };
        sites.indices().for_each(|site| self.refinements.sites[site].is_settled = true);
        settled
    }

    /// The types that the definitions since `mark` would have without refinement, if they may
    /// differ from `roots`.
    pub(crate) fn unrefined_types(
        &mut self,
        mark: Mark,
        roots: &[TypeId],
        outer: Level,
    ) -> Vec<TypeId> {
        let equations =
            Equations::since(self.flows, mark.flows, &self.refinements.unrefined_uses, mark.uses);
        equations.unrefined_types(self.store, roots, outer)
    }

    /// How the unions that end in `tails` would differ without refinement.
    pub(crate) fn differences(&mut self, tails: &[TypeId]) -> Differences {
        Equations::since(self.flows, 0, &self.refinements.unrefined_uses, 0)
            .differences(self.store, tails)
    }

    /// Narrows again those of some matches that need it, and says whether there were any.
    fn narrow_stale(&mut self, sites: Slice<Site>, outer: Level) -> bool {
        self.store.spend(sites.len());
        sites.indices().filter(|&site| self.narrow_if_stale(site, outer)).count() > 0
    }

    /// The tails that the matches since `first` need closed.
    fn uncovered_tails(&mut self, first: usize, sites: Slice<Site>, outer: Level) -> Vec<TypeId> {
        self.store.spend(self.matches.len() - first);
        let open = self
            .matches
            .since(first)
            .filter(|&id| self.matches.has_live_rest(self.store, id, outer));
        let open: Vec<_> = open.collect();
        if open.is_empty() {
            return Vec::new();
        }
        for site in sites.indices() {
            if open.binary_search(&self.refinements.sites[site].matching).is_ok() {
                self.update_view(site, outer);
            }
        }
        let mut kept_open = self.flows.fed_by_annotations(self.store);
        let closing = self.closing(&open, outer, &kept_open);
        if closing.choices.is_empty() || !closing.needed.is_empty() {
            return closing.needed;
        }
        // There is a choice, which must suit every caller that it would without refinement.
        let choices: Vec<_> = closing.choices.iter().map(|union| union.ty).collect();
        let Differences { closed, wider } = self.differences(&choices);
        if !closed.is_empty() {
            return closed;
        }
        kept_open.extend(wider);
        let others = self.closing(&open, outer, &kept_open).first_choice();
        if others.is_empty() { closing.first_choice() } else { others }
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

    /// Checks every match of the top-level definition whose problems start at `first_problem`.
    pub(crate) fn check_coverage(&mut self, first_problem: usize) {
        for site in Slice::new(0, self.refinements.sites.len()).indices() {
            self.update_view(site, MODULE);
        }
        self.matches.check_coverage(self.store, self.reporter, first_problem);
    }
}
