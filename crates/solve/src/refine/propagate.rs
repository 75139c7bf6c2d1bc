//! Moves tags along flows, as far as they are known.
//!
//! For `[Err [Io], Ok U8]a ⊆ [Late]b`, the target gains `Err p` and `Ok U8`. Two flows are left:
//! `[Io] ⊆ p`, which waits until something is known of `p`, and `a ⊆ [Err p, Late, Ok U8]c`, which
//! waits until `a` gains tags. Copying `[Io]` into `p` at once would be exponential on aliases of
//! aliases, and would never end on a value that is wrapped in a tag and passed back.
//!
//! Invariant: after [`Solver::propagate`], each flow is done or waits on a watched variable.

use super::flows::{FlowId, Parent, Pending, Stage};
use crate::solver::Solver;
use crate::store::{ClashKind, EMPTY_UNION, Entries, Flag, Unified, Unions};
use crate::{Tag, Type, TypeId};

/// The steps that it costs to look at a flow.
const FLOW_COST: usize = 8;

impl Solver<'_> {
    /// Moves everything that is known along the flows.
    pub(crate) fn propagate(&mut self) {
        while let Some(id) = self.flows.next(self.store.woken.drain(..)) {
            self.store.spend(FLOW_COST);
            let result = match self.flows.all.get(id).map(|flow| flow.stage) {
                _ if self.store.is_exhausted() => Ok(()),
                Some(Stage::Whole { forced }) => self.start(id, forced),
                Some(Stage::Rest(tail)) => self.move_tags(id, tail),
                Some(Stage::Done) | None => Ok(()),
            };
            if let Err(clash) = result {
                self.fail(id, *clash);
            }
        }
    }

    fn wait(&mut self, id: FlowId, variable: TypeId) {
        self.store.note(variable, Flag::Watched);
        self.flows.wait(id, variable);
    }

    pub(super) fn is_narrowed(&self, flow: &Pending) -> bool {
        self.store.real(flow.source) != self.store.real(flow.full)
    }

    /// Ends a flow by making its sides one type.
    pub(super) fn equate(&mut self, id: FlowId) -> Unified {
        self.flows.advance(id, Stage::Done);
        let Pending { source, target, .. } = self.flows.all[id];
        let blank = self.store.real(target);
        let tail = self.store.tail::<Unions>(blank);
        let is_new = blank != tail
            && self.store.is_blank(blank)
            && self.store.tail::<Unions>(source) != tail;
        if !is_new || !self.store.is_union(source) {
            return self.store.unify(source, target);
        }
        // Unifying would keep the older node, and with the other lose the name of an alias.
        self.store.unify(source, tail)?;
        self.store.set(blank, Type::Link(source));
        Ok(())
    }

    /// Moves the tags of a flow if enough is known of both its sides, and otherwise waits.
    fn start(&mut self, id: FlowId, forced: bool) -> Unified {
        let flow = self.flows.all[id];
        let (source, mut target) = (self.store.real(flow.source), self.store.real(flow.target));
        let is_open = |ty| self.store.is_flexible(ty) || self.store.is_union(ty);
        if source == target || !is_open(source) || !is_open(target) {
            return self.equate_unless_narrowed(id);
        }
        if self.store.is_flexible(source) {
            self.wait(id, source);
            if self.store.is_flexible(target) {
                self.wait(id, target);
            }
            return Ok(());
        }
        if !self.is_narrowed(&flow) && self.store.is_recursive(source) {
            return self.equate(id);
        }
        if self.store.is_flexible(target) {
            let blank = self.store.blank_union(self.store.level(target));
            self.store.unify(blank, target)?;
            target = blank;
        }
        if !forced && self.store.is_blank(target) && self.may_decide_target(&flow, source, target) {
            // Something is on its way here, so narrowing must not take the target for empty.
            let tail = self.store.tail::<Unions>(target);
            self.store.set_flag(tail, Flag::Live, true);
            self.store.set_flag(tail, Flag::MayBeFunction, false);
            self.wait(id, tail);
            return Ok(());
        }
        if flow.depth > 0 && !self.flows.walked.insert((source, target)) {
            self.flows.advance(id, Stage::Done);
            return Ok(());
        }
        self.move_tags(id, source)
    }

    /// Whether a flow has a reason to wait at a target of which nothing is known.
    ///
    /// Waiting makes the target live, and going ahead undoes that, each of which may narrow a match
    /// again and bring a new flow. So one that would leave the target as it is must not wait.
    fn may_decide_target(&self, flow: &Pending, source: TypeId, target: TypeId) -> bool {
        let is_bare_tail = self.is_narrowed(flow) && self.store.is_blank(source);
        source != EMPTY_UNION && !is_bare_tail && !self.flows.walked.contains(&(source, target))
    }

    /// Ends a flow that is not between two unions. A narrowed type is never unified with anything.
    fn equate_unless_narrowed(&mut self, id: FlowId) -> Unified {
        let flow = self.flows.all[id];
        let (source, target) = (self.store.real(flow.source), self.store.real(flow.target));
        if !self.is_narrowed(&flow) || source == target || self.store.nodes[target] == Type::Error {
            return self.equate(id);
        }
        Err(ClashKind::Types { found: flow.source, expected: flow.target }.into())
    }

    /// Puts the tags of `source`, which is all or the rest of the flow's source, in its target.
    fn move_tags(&mut self, id: FlowId, source: TypeId) -> Unified {
        let target = self.flows.all[id].target;
        let row = self.store.row::<Unions>(source);
        self.store.spend(row.entries.len());
        let mut entering = Entries::<Unions>::new();
        for &tag in &row.entries {
            match self.store.look_up::<Unions>(target, tag.name) {
                Ok(held) => self.connect_payloads(id, tag, held)?,
                Err(_) => entering.push(tag),
            }
        }
        let tail = self.store.tail::<Unions>(target);
        for end in [row.tail, tail] {
            self.store.set_flag(end, Flag::MayBeFunction, false);
        }
        if !entering.is_empty() && self.store.nodes[tail] != Type::Error {
            self.admit(id, entering, tail)?;
        }
        if self.store.variable(row.tail).is_some() {
            self.flows.advance(id, Stage::Rest(row.tail));
            self.wait(id, row.tail);
        } else {
            self.flows.advance(id, Stage::Done);
        }
        Ok(())
    }

    /// Adds `tags` to the flow's target, which ends in `tail`.
    fn admit(&mut self, id: FlowId, mut tags: Entries<Unions>, tail: TypeId) -> Unified {
        if !self.store.is_flexible(tail) {
            let is_empty = |&payload: &TypeId| self.store.same(payload, EMPTY_UNION);
            tags.retain(|tag| !self.store.list(tag.payloads).iter().any(is_empty));
            if tags.is_empty() {
                return Ok(());
            }
            let Pending { source: found, target: expected, .. } = self.flows.all[id];
            let (extra, missing) = (tags.into_vec(), Vec::new());
            return Err(ClashKind::Tags { extra, missing, found, expected }.into());
        }
        let level = self.store.level(tail);
        let mut admitted = tags.clone();
        for tag in &mut admitted {
            tag.payloads = self.store.map_list(tag.payloads, &mut |store, payload| {
                let may_widen = store.is_union(payload) || store.is_flexible(payload);
                if may_widen { store.fresh(level) } else { payload }
            });
        }
        self.store.extend::<Unions>(tail, &mut admitted)?;
        tags.iter()
            .zip(&admitted)
            .try_for_each(|(&tag, &held)| self.connect_payloads(id, tag, held))
    }

    /// Makes each payload of `tag` flow into that of `held`, the same tag in the flow's target.
    pub(super) fn connect_payloads(&mut self, id: FlowId, tag: Tag, held: Tag) -> Unified {
        if tag.payloads.len() != held.payloads.len() {
            return Err(ClashKind::Payloads { found: tag, expected: held }.into());
        }
        if tag.payloads == held.payloads || tag.payloads.is_empty() {
            return Ok(());
        }
        let flow = self.flows.all[id];
        let whole = match flow.stage {
            Stage::Whole { .. } if self.is_narrowed(&flow) => {
                self.store.look_up::<Unions>(flow.full, tag.name).ok()
            }
            _ => None,
        };
        let whole = whole.filter(|whole| whole.payloads.len() == tag.payloads.len()).unwrap_or(tag);
        for index in 0..tag.payloads.len() {
            let [source, full, target] =
                [tag, whole, held].map(|tag| self.store.lists[tag.payloads.at(index)]);
            if self.store.real(source) != self.store.real(target) {
                let parent = Some(Parent { flow: id, tag: tag.name, position: index as u32 });
                let payload = Pending::new(source, full, target, flow.cause);
                self.flows.add(Pending { depth: flow.depth + 1, parent, ..payload });
            }
        }
        Ok(())
    }
}
