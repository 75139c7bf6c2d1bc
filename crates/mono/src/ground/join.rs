//! The least union that includes two others.
//!
//! `[Err [A], Late]` and `[Err [B]]` join to `[Err [A, B], Late]`.

use whittle_base::ensure_stack;

use super::{Entry, Ground, Grounds, RowKind};

impl Grounds {
    /// The least type that includes both. Only unions widen, and never through a recursion point,
    /// so the checker has made any other pair equal.
    pub(crate) fn join(&mut self, left: Ground, right: Ground) -> Ground {
        if self.is_union(left) && self.width(left) == 0 {
            return right;
        }
        let both_recur = self.is_cyclic(left) && self.is_cyclic(right);
        if left == right || both_recur || !self.is_union(left) || !self.is_union(right) {
            return left;
        }
        if let Some(&joined) = self.joins.get(&(left, right)) {
            return joined;
        }
        let joined = ensure_stack(|| self.join_unions(left, right));
        self.joins.insert((left, right), joined);
        joined
    }

    fn join_unions(&mut self, left: Ground, right: Ground) -> Ground {
        let mut entries: Vec<Entry> = self.entries(left).collect();
        for position in 0..self.width(right) {
            let (name, payloads) = self.entry(right, position);
            let Some(shared) = self.position(left, name) else {
                entries.push((name, payloads));
                continue;
            };
            for (ours, theirs) in entries[shared].1.iter_mut().zip(payloads) {
                *ours = self.join(*ours, theirs);
            }
        }
        self.row(RowKind::Union, entries)
    }
}
