//! The least upper bound of two ground types.
//!
//! `[Err [A], Late]` and `[Err [B]]` join to `[Err [A, B], Late]`, and `{ state : [A] }` and
//! `{ state : [B] }` to `{ state : [A, B] }`.

use rustc_hash::FxHashMap;
use whittle_base::ensure_stack;

use crate::ground::{Entry, Ground, Grounds, Head, RowKind};

/// Two types that no type includes both of.
pub(super) struct Disagreement(pub(super) Ground, pub(super) Ground);

/// The joins of rows so far. One that is still being worked out is `None`.
#[derive(Default)]
pub(super) struct Joins(FxHashMap<(Ground, Ground), Option<Ground>>);

impl Joins {
    /// The least type that includes both. Only unions widen, under tags and fields and never
    /// through a recursion point, so the checker has made any other pair equal, apart from the
    /// precisions that nothing decides.
    pub(super) fn join(
        &mut self,
        grounds: &mut Grounds,
        left: Ground,
        right: Ground,
    ) -> Result<Ground, Disagreement> {
        match (grounds.head(left), grounds.head(right)) {
            _ if left == right || grounds.is_empty_union(right) => Ok(left),
            _ if grounds.is_empty_union(left) => Ok(right),
            (Head::Defaults { .. }, Head::Number(_)) => Ok(left),
            (Head::Number(_), Head::Defaults { .. }) => Ok(right),
            // One precision may be one number under `Int` and another under `Frac`.
            (Head::Number(one), Head::Number(other)) if one.is_integer() != other.is_integer() => {
                let (integer, fraction) =
                    if one.is_integer() { (one, other) } else { (other, one) };
                Ok(grounds.leaf(Head::Defaults { integer, fraction }))
            }
            (Head::Row(kind, _), Head::Row(other, _)) if kind == other => {
                if let Some(known) = self.0.get(&(left, right)) {
                    return known.ok_or(Disagreement(left, right));
                }
                self.0.insert((left, right), None);
                let joined = ensure_stack(|| self.join_rows(grounds, kind, left, right))?;
                self.0.insert((left, right), Some(joined));
                Ok(joined)
            }
            _ => Err(Disagreement(left, right)),
        }
    }

    /// The labels of both rows. Fields may differ too, when the rows are the rests of two records
    /// that end in one row name: each shows only what its front does not hide.
    fn join_rows(
        &mut self,
        grounds: &mut Grounds,
        kind: RowKind,
        left: Ground,
        right: Ground,
    ) -> Result<Ground, Disagreement> {
        let mut entries: Vec<Entry> = grounds.entries(left).collect();
        for position in 0..grounds.width(right) {
            let (name, members) = grounds.entry(right, position);
            let Some(shared) = grounds.position(left, name) else {
                entries.push((name, members));
                continue;
            };
            if entries[shared].1.len() != members.len() {
                return Err(Disagreement(left, right));
            }
            for (ours, theirs) in entries[shared].1.iter_mut().zip(members) {
                *ours = self.join(grounds, *ours, theirs)?;
            }
        }
        Ok(grounds.row(kind, entries))
    }
}
