//! Reports a flow that cannot hold, as a mismatch at the use that it comes from.
//!
//! If `rest : [Err [Io, Late]]` is used as `[Err [Io]]`, the flow that fails is the one between the
//! payloads. The message is about the whole types, and says why `Late` under `Err` is still there.

use super::Cause;
use super::flows::{FlowId, Parent};
use crate::Hint;
use crate::infer::Expected;
use crate::solver::Solver;
use crate::store::{Clash, ClashKind, Unions};

impl Solver<'_> {
    pub(super) fn fail(&mut self, id: FlowId, mut clash: Clash) {
        if !self.flows.abandon(id) {
            return;
        }
        // Moving tags never finds any missing, so such a clash is from a part that must be equal.
        let must_be_equal =
            matches!(&clash.kind, ClashKind::Tags { missing, .. } if !missing.is_empty());
        let left_over = match (&clash.kind, clash.under) {
            (ClashKind::Tags { extra, .. }, None) => extra.first().map(|tag| tag.name),
            _ => None,
        };

        let (mut root, mut path) = (self.flows.all[id], Vec::new());
        while let Some(Parent { flow, tag, position }) = root.parent {
            root = self.flows.all[flow];
            path.push((tag, position));
            let [found, expected] =
                [root.source, root.target].map(|ty| self.store.look_up::<Unions>(ty, tag).ok());
            let found = found.or(self.flows.assumed(flow, tag));
            clash.under = clash.under.or(found.zip(expected));
        }
        path.reverse();

        let Cause { span, expected, refinement } = root.cause;
        let mut mismatch =
            self.mismatch(root.source, Expected { ty: root.target, ..expected }, clash);
        if let Some(refinement) = refinement {
            mismatch.hint = must_be_equal.then_some(Hint::CannotWiden);
            mismatch.blame = left_over.map(|tag| self.blame(refinement, &path, tag));
        }
        self.report_mismatch(span, mismatch);
    }
}
