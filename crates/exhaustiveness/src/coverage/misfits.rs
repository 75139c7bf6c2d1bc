//! Finds the patterns that do not fit their types.
//!
//! On `[A(Number), B]`, those are `[x]`, `A(_, _)`, and the `B` in `A(B)`. `C` fits, and matches
//! nothing.

use std::hash::Hash;

use super::Misfit;
use crate::matrix::Pattern;
use crate::{Analysis, PlaceId, TooComplex, Types};

impl<Host: Types, Literal: Clone + Eq + Hash> Analysis<'_, Host, Literal> {
    /// The outermost patterns that do not fit, in source order.
    pub(super) fn misfits(&mut self) -> Result<Vec<Misfit>, TooComplex> {
        let mut misfits = Vec::new();
        for (arm, whole) in self.matrix.arms.iter().enumerate() {
            let mut pending = vec![(whole.pattern, PlaceId::ROOT)];
            while let Some((pattern, place)) = pending.pop() {
                self.spend(1)?;
                let form = self.matrix.get(pattern);
                if !self.fits(form, place)? {
                    misfits.push(Misfit { arm, pattern });
                } else if let Pattern::Tag(tag, _) = form
                    && self.places.tag(place, tag)?.is_none()
                {
                    // The payloads of a tag that the union lacks have no types to fit.
                } else {
                    pending.extend(self.parts(pattern, place)?.into_iter().rev());
                }
            }
        }
        Ok(misfits)
    }
}
