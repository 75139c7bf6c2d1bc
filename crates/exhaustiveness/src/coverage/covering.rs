//! Names the arms that make another redundant.
//!
//! ```text
//! (A, _) -> 0
//! (A, X) -> 1       covered by arm 0
//! (B, X) -> 2
//! (_, X) -> 3       covered by arms 0 and 2; arm 1 gets none of its values
//! ```

use std::hash::Hash;

use super::Unreached;
use crate::build::Route;
use crate::{Analysis, PatternId, TooComplex, Types};

/// An arm that takes values which a redundant pattern matches.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cover {
    /// The arm. It is that of the redundant pattern if earlier alternatives there take values.
    pub arm: usize,
    /// The alternatives in it that do, in source order.
    pub alternatives: Vec<PatternId>,
}

impl<Host: Types, Literal: Clone + Eq + Hash> Analysis<'_, Host, Literal> {
    /// The arms that the values of an unreached pattern go to instead, in order. Each takes at
    /// least one, and together they take all. An earlier arm with a guard is never among them.
    pub fn covering(
        &mut self,
        unreached: &Unreached<Host::Label>,
    ) -> Result<Vec<Cover>, TooComplex> {
        let (matrix, arm) = (self.matrix, unreached.arm);
        self.spend(arm)?;
        let whole = |arm: usize| Route { arm, through: matrix.arms[arm].pattern };
        let earlier = (0..arm).filter(|&earlier| !matrix.arms[earlier].guarded);
        let rivals: Vec<_> = earlier.chain(unreached.alternative.map(|_| arm)).map(whole).collect();
        let subject = unreached.alternative.map_or(whole(arm), |through| Route { arm, through });
        let reached = self.probe(subject, None, &rivals)?;
        reached.into_iter().map(|index| self.cover(rivals[index])).collect()
    }

    fn cover(&mut self, route: Route) -> Result<Cover, TooComplex> {
        let (mut pending, mut alternatives) = (vec![route.through], Vec::new());
        while let Some(pattern) = pending.pop() {
            self.spend(1)?;
            if self.is_taken_by_probe(pattern) {
                alternatives.push(pattern);
            }
            pending.extend(self.matrix.children(pattern).rev());
        }
        Ok(Cover { arm: route.arm, alternatives })
    }
}
