//! Brings the flows of a definition to a fixed point, so that it can be generalised.
//!
//! Each round propagates, marks the live tails, and takes the first of these steps that applies:
//!
//! 1. correct the guesses that a recursive group has made, or narrow again, where a type has become known or a tail has turned out to be live;
//! 2. solve for the types that only flows say anything of;
//! 3. close the unions that a match cannot otherwise cover;
//! 4. simplify the flows between tails to those between the tails of the definition's type.
//!
//! Every step binds a variable, adds a flow or ends one, and none is ever taken back.
//! `docs/refinement.md` says why that can happen only finitely often.

use whittle_base::Slice;

use super::closing::Need;
use super::state::{Refiner, Site};
use crate::annotations::Families;
use crate::flows::{Equations, Liveness, Settled, Simplifier};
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
            if self.flows.pass_arrivals_on(self.store, mark.flows, roots, outer) {
                continue;
            }
            let own = self.flows.own(self.store, mark.flows, outer);
            let is_plain = own.is_empty() && self.matches.len() == mark.matches;
            if self.store.is_exhausted() || (is_plain && !self.flows.has_guesses(outer)) {
                break Settled::default();
            }
            // With no name to narrow again, no more flows can come, and liveness can wait.
            let is_fixed = |site| self.refinements.is_fixed(self.store, site);
            if sites.indices().all(is_fixed) && self.flows.equate_variables(self.store, &own) {
                continue;
            }
            let Liveness { visible, to_close } =
                self.flows.mark_live(self.store, roots, &own, outer);
            to_close.iter().for_each(|&tail| self.store.close(tail));
            if !to_close.is_empty()
                || self.flows.correct_guesses(self.store, outer)
                || self.narrow_stale(sites, outer)
                || self.flows.solve_unknowns(self.store, &own, roots)
            {
                continue;
            }
            let need = self.need(mark.matches, sites, outer);
            let mut simplifier = Simplifier {
                flows: self.flows,
                store: self.store,
                families,
                first_flow: mark.flows,
                outer,
            };
            match need {
                // A tail that closes anyway may be all that the match was missing.
                Need::Close(tails) => {
                    if !simplifier.close_sources(&own, &visible) {
                        tails.into_iter().for_each(|tail| self.store.close(tail));
                    }
                }
                Need::Leave(tails) => {
                    tails.into_iter().for_each(|(tail, level)| self.store.lower(tail, level))
                }
                Need::Nothing if own.is_empty() => break Settled::default(),
                Need::Nothing => {
                    if let Some(settled) = simplifier.simplify(&own, roots, visible) {
                        self.propagate();
                        break settled;
                    }
                }
            }
        };
        self.flows.drop_guesses(outer);
        self.flows.rule_out_constructors(self.store, mark.flows);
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

    /// Narrows again those of some matches that need it, and says whether there were any.
    fn narrow_stale(&mut self, sites: Slice<Site>, outer: Level) -> bool {
        self.store.spend(sites.len());
        sites.indices().filter(|&site| self.narrow_if_stale(site, outer)).count() > 0
    }

    /// Checks every match of the top-level definition whose problems start at `first_problem`.
    pub(crate) fn check_coverage(&mut self, first_problem: usize) {
        for site in Slice::new(0, self.refinements.sites.len()).indices() {
            self.update_view(site, MODULE);
        }
        self.matches.check_coverage(self.store, self.reporter, first_problem);
    }
}
