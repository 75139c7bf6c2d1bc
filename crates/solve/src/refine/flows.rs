//! Pending inclusions between unions, and the tags that move along them.
//!
//! For `[Err [Io], Ok U8]a ⊆ [Late]b`, the target gains `Err p` and `Ok U8`. Two flows are left:
//! `[Io] ⊆ p`, which waits until something is known of `p`, and `a ⊆ [Err p, Late, Ok U8]c`, which
//! waits until `a` gains tags. Copying `[Io]` into `p` at once would be exponential on aliases of
//! aliases, and would never end on a value that is wrapped in a tag and passed back.
//!
//! Invariant: after [`Solver::propagate`], each flow is done or waits on a watched variable.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use whittle_base::{Name, Span};

use super::{Cause, SchemeFlow};
use crate::infer::Expected;
use crate::solver::Solver;
use crate::store::{Clash, ClashKind, EMPTY_UNION, Entries, Flag, Unified, Unions};
use crate::{Hint, Tag, Type, TypeId};

pub(super) type FlowId = usize;

/// How far a flow has got.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    /// Nothing has moved. If `forced`, tags move even into a target of which nothing is known.
    Whole {
        forced: bool,
    },
    /// The source's tags have moved, up to this tail.
    Rest(TypeId),
    Done,
}

#[derive(Clone, Copy)]
pub(super) struct Pending {
    pub(super) source: TypeId,
    /// The type that the source is a part of. It is the source itself unless that is narrowed.
    pub(super) full: TypeId,
    pub(super) target: TypeId,
    pub(super) stage: Stage,
    /// How many tags down from a use the source is.
    pub(super) depth: u32,
    pub(super) cause: Cause,
    /// The flow whose tag this one is a payload of, with the tag and the payload's position.
    pub(super) parent: Option<(FlowId, Name, u32)>,
}

/// The flows that earlier definitions have left to the module, then those of the current one.
#[derive(Default)]
pub(crate) struct Flows {
    pub(super) all: Vec<Pending>,
    queue: VecDeque<FlowId>,
    /// It may name flows that have since moved on or gone, since looking at one again is harmless.
    waiting: FxHashMap<TypeId, SmallVec<[FlowId; 2]>>,
    /// How many flows belong to earlier definitions.
    committed: usize,
    /// The stages that those had before the current definition.
    trail: Vec<(FlowId, Stage)>,
    /// The pairs of payloads that have been walked.
    walked: FxHashSet<(TypeId, TypeId)>,
    /// The flows and tags for which an annotation's payload stands in for that of the source.
    assumed: FxHashMap<(FlowId, Name), Tag>,
    /// The causes that have been reported.
    failed: FxHashSet<Span>,
}

impl Flows {
    pub(super) fn add(&mut self, flow: Pending) {
        self.queue.push_back(self.all.len());
        self.all.push(flow);
    }

    pub(super) fn advance(&mut self, id: FlowId, stage: Stage) {
        let old = std::mem::replace(&mut self.all[id].stage, stage);
        if id < self.committed {
            self.trail.push((id, old));
        }
    }

    /// Lets a flow that waits for its target go ahead.
    pub(super) fn force(&mut self, id: FlowId) {
        self.advance(id, Stage::Whole { forced: true });
        self.queue.push_back(id);
    }

    /// Notes that an annotation's payloads for `tag` go along a flow, and says whether that is new.
    pub(super) fn assume(&mut self, id: FlowId, tag: Tag) -> bool {
        self.assumed.insert((id, tag.name), tag).is_none()
    }

    /// Whether the current definition has any flows.
    pub(crate) fn any_new(&self) -> bool {
        self.all.len() > self.committed
    }

    /// Forgets the current definition.
    pub(crate) fn undo(&mut self) {
        self.all.truncate(self.committed);
        self.trail.drain(..).rev().for_each(|(id, stage)| self.all[id].stage = stage);
        self.queue = (0..self.committed).collect();
        self.walked.clear();
        self.assumed.clear();
        self.failed.clear();
    }

    /// Hands the flows that the current definition has left over to the module.
    pub(crate) fn commit(&mut self) {
        self.trail.clear();
        if !self.any_new() {
            return;
        }
        self.queue.retain(|&id| id < self.committed);
        let left = self.all.drain(self.committed..).filter(|flow| flow.stage != Stage::Done);
        for flow in left.collect::<Vec<_>>() {
            self.add(Pending {
                parent: None,
                cause: Cause { refinement: None, ..flow.cause },
                ..flow
            });
        }
        self.committed = self.all.len();
        // Clearing a table costs its capacity, which one large definition may have made great.
        (self.walked, self.assumed, self.failed) = Default::default();
        if self.committed == 0 {
            self.waiting = FxHashMap::default();
        }
    }
}

impl Solver<'_> {
    pub(super) fn add_flow(
        &mut self,
        source: TypeId,
        full: TypeId,
        target: TypeId,
        forced: bool,
        cause: Cause,
    ) {
        let stage = Stage::Whole { forced };
        self.flows.add(Pending { source, full, target, stage, depth: 0, cause, parent: None });
    }

    pub(crate) fn add_scheme_flow(&mut self, flow: SchemeFlow, cause: Cause) {
        let SchemeFlow { tail, full, target } = flow;
        let stage = Stage::Rest(tail);
        self.flows.add(Pending {
            source: tail,
            full,
            target,
            stage,
            depth: 0,
            cause,
            parent: None,
        });
    }

    /// Moves everything that is known along the flows.
    pub(crate) fn propagate(&mut self) {
        loop {
            for variable in self.store.woken.drain(..) {
                self.flows.queue.extend(self.flows.waiting.remove(&variable).into_iter().flatten());
            }
            let Some(id) = self.flows.queue.pop_front() else { return };
            self.store.spend(8);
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
        let waiting = self.flows.waiting.entry(variable).or_default();
        if waiting.last() != Some(&id) {
            waiting.push(id);
        }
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
            return Err(ClashKind::Tags {
                extra: tags.into_vec(),
                missing: Vec::new(),
                found,
                expected,
            }
            .into());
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
                let (stage, depth) = (Stage::Whole { forced: false }, flow.depth + 1);
                let parent = Some((id, tag.name, index as u32));
                self.flows.add(Pending {
                    source,
                    full,
                    target,
                    stage,
                    depth,
                    cause: flow.cause,
                    parent,
                });
            }
        }
        Ok(())
    }

    /// Ends a flow that cannot hold, and says whether its cause has yet to be reported.
    pub(super) fn abandon(&mut self, id: FlowId) -> bool {
        self.flows.advance(id, Stage::Done);
        self.flows.failed.insert(self.flows.all[id].cause.span)
    }

    pub(super) fn fail(&mut self, id: FlowId, mut clash: Clash) {
        if !self.abandon(id) {
            return;
        }
        // Moving tags never finds any missing, so such a clash comes from a part that must be equal.
        let is_rigid_part =
            matches!(&clash.kind, ClashKind::Tags { missing, .. } if !missing.is_empty());
        let left_over = match (&clash.kind, clash.under) {
            (ClashKind::Tags { extra, .. }, None) => extra.first().map(|tag| tag.name),
            _ => None,
        };
        let (mut root, mut path) = (self.flows.all[id], Vec::new());
        while let Some((parent, name, index)) = root.parent {
            root = self.flows.all[parent];
            path.push((name, index));
            let [found, expected] =
                [root.source, root.target].map(|ty| self.store.look_up::<Unions>(ty, name).ok());
            let found = found.or(self.flows.assumed.get(&(parent, name)).copied());
            clash.under = clash.under.or(found.zip(expected));
        }
        path.reverse();
        let Cause { span, expected, refinement } = root.cause;
        let mut mismatch =
            self.mismatch(root.source, Expected { ty: root.target, ..expected }, clash);
        mismatch.hint = (is_rigid_part && refinement.is_some()).then_some(Hint::CannotWiden);
        mismatch.blame =
            refinement.zip(left_over).map(|(refinement, tag)| self.blame(refinement, &path, tag));
        self.report_mismatch(span, mismatch);
    }
}
