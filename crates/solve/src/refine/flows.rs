//! The table of pending flows, and the queue of those that may be able to move.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use whittle_base::{Name, Span};

use super::{Cause, TailFlow};
use crate::{Tag, TypeId};

/// A position in [`Flows::all`].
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

/// An inclusion of `source` in `target`.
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
    pub(super) parent: Option<Parent>,
}

/// The payload that a flow is for, in the flow that brought its tag.
#[derive(Clone, Copy)]
pub(super) struct Parent {
    pub(super) flow: FlowId,
    pub(super) tag: Name,
    pub(super) position: u32,
}

impl Pending {
    /// A flow that has not started, and is no payload of another.
    pub(super) fn new(source: TypeId, full: TypeId, target: TypeId, cause: Cause) -> Self {
        let stage = Stage::Whole { forced: false };
        Self { source, full, target, stage, depth: 0, cause, parent: None }
    }
}

/// The flows that earlier definitions have left to the module, then those of the current one.
#[derive(Default)]
pub(crate) struct Flows {
    pub(super) all: Vec<Pending>,
    queue: VecDeque<FlowId>,
    /// The flows that wait on each variable. Some may have moved on or gone, which is harmless.
    waiting: FxHashMap<TypeId, SmallVec<[FlowId; 2]>>,
    /// How many flows belong to earlier definitions.
    committed: usize,
    /// The stages that those had before the current definition.
    trail: Vec<(FlowId, Stage)>,
    /// The pairs of payloads that have been walked.
    pub(super) walked: FxHashSet<(TypeId, TypeId)>,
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

    /// Makes a settled flow pending again, as each use of a definition needs.
    pub(crate) fn reopen(&mut self, flow: TailFlow, cause: Cause) {
        let TailFlow { tail, full, target } = flow;
        self.add(Pending { stage: Stage::Rest(tail), ..Pending::new(tail, full, target, cause) });
    }

    /// The next flow to look at, now that the variables `woken` have been bound.
    pub(super) fn next(&mut self, woken: impl Iterator<Item = TypeId>) -> Option<FlowId> {
        for variable in woken {
            self.queue.extend(self.waiting.remove(&variable).into_iter().flatten());
        }
        self.queue.pop_front()
    }

    pub(super) fn wait(&mut self, id: FlowId, variable: TypeId) {
        let waiting = self.waiting.entry(variable).or_default();
        if waiting.last() != Some(&id) {
            waiting.push(id);
        }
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

    /// The payloads that [`Self::assume`] has sent along a flow for the tag `name`.
    pub(super) fn assumed(&self, id: FlowId, name: Name) -> Option<Tag> {
        self.assumed.get(&(id, name)).copied()
    }

    /// Ends a flow that cannot hold, and says whether its cause has yet to be reported.
    pub(super) fn abandon(&mut self, id: FlowId) -> bool {
        self.advance(id, Stage::Done);
        self.failed.insert(self.all[id].cause.span)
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
        if self.all.len() == self.committed {
            return;
        }
        self.queue.retain(|&id| id < self.committed);
        let left = self.all.drain(self.committed..).filter(|flow| flow.stage != Stage::Done);
        for flow in left.collect::<Vec<_>>() {
            let cause = Cause { refinement: None, ..flow.cause };
            self.add(Pending { parent: None, cause, ..flow });
        }
        self.committed = self.all.len();
        // Clearing a table costs its capacity, which one large definition may have made great.
        (self.walked, self.assumed, self.failed) = Default::default();
        if self.committed == 0 {
            self.waiting = FxHashMap::default();
        }
    }
}
