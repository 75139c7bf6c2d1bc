//! The least union that includes two others.
//!
//! `[Err [A], Late]` and `[Err [B]]` join to `[Err [A, B], Late]`.

use whittle_base::{NumberType, ensure_stack};

use super::{Entry, Ground, Grounds, Head, RowKind};

impl Grounds {
    /// The least type that includes both. Only unions widen, and never through a recursion point,
    /// so the checker has made any other pair equal, apart from the rests of records and the
    /// precisions that nothing decides.
    pub(crate) fn join(&mut self, left: Ground, right: Ground) -> Ground {
        if self.is_union(left) && self.width(left) == 0 {
            return right;
        }
        if let Head::Row(kind @ (RowKind::Record | RowKind::Tuple), _) = self.head(left)
            && left != right
        {
            return self.join_fields(kind, left, right);
        }
        match (self.head(left), self.head(right)) {
            (Head::Number(_), Head::Defaults { .. }) => return right,
            (Head::Number(one), Head::Number(other)) if one.is_integer() != other.is_integer() => {
                return self.join_kinds(one, other);
            }
            _ => {}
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

    /// The precision that is one number under `Int` and another under `Frac`.
    fn join_kinds(&mut self, one: NumberType, other: NumberType) -> Ground {
        let (integer, fraction) = if one.is_integer() { (one, other) } else { (other, one) };
        self.leaf(Head::Defaults { integer, fraction })
    }

    /// The rest of two records that end in one row name. Each shows only what its front does not
    /// hide.
    fn join_fields(&mut self, kind: RowKind, left: Ground, right: Ground) -> Ground {
        let others = self.entries(right).filter(|&(name, _)| self.position(left, name).is_none());
        let entries = self.entries(left).chain(others).collect();
        self.row(kind, entries)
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
