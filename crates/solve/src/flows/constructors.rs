//! Flows between unions of bare tags, which may yet turn out to be functions.
//!
//! ```text
//! make = List.first([Left, Right]) ?? Middle      # [Left, Right] ⊆ [Left, Middle, Right]
//! make(1)
//! ```
//!
//! Such a flow goes ahead as one between unions. If either end becomes a function before the
//! definition is settled, so does the other, and the flow was an equation. After that neither can.

use super::table::{FlowId, Flows, Pending, Stage};
use crate::store::Store;
use crate::types::{Flag, Type, Unions};

impl Flows {
    /// Notes that a flow has got to its target, which stays undecided only if its source is.
    pub(super) fn pass_bareness(&mut self, store: &mut Store, id: FlowId) {
        let Pending { full, target, .. } = self.all[id];
        if !store.may_be_function(full) {
            store.set_flag(store.tail::<Unions>(target), Flag::MayBeFunction, false);
        } else if self.bare.last() != Some(&id) {
            self.bare.push(id);
        }
    }

    /// Equates the flows of which one end has become a function.
    pub(super) fn follow_constructors(&mut self, store: &mut Store) {
        store.spend(self.bare.len());
        let is_function = |ty| matches!(store.shape(ty), Type::Function { .. });
        let all = &self.all;
        let is_decided =
            |id: &mut FlowId| is_function(all[*id].full) || is_function(all[*id].target);
        for id in self.bare.extract_if(.., is_decided).collect::<Vec<_>>() {
            self.all[id].stage = Stage::Done;
            if let Err(clash) = store.unify(self.all[id].full, self.all[id].target) {
                self.fail(store, id, *clash);
            }
        }
    }

    /// Makes unions for good of the ends of the flows since `first`.
    pub(crate) fn rule_out_constructors(&mut self, store: &mut Store, first: FlowId) {
        store.spend(self.bare.len());
        for id in self.bare.extract_if(.., |&mut id| id >= first) {
            for end in [self.all[id].full, self.all[id].target] {
                store.set_flag(store.tail::<Unions>(end), Flag::MayBeFunction, false);
            }
        }
    }
}
