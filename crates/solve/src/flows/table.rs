//! The table of pending flows, and the queue of those that may be able to move.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use whittle_base::{Name, Span};
use whittle_canonicalize::{BinderId, ExprId};
use whittle_exhaustiveness::Step;

use crate::mismatch::Expected;
use crate::problem::{Context, Hint, ProblemKind};
use crate::store::{Clash, ClashKind, Store};
use crate::types::{ERROR, Flag, FlowKind, Level, Tag, TailFlow, TypeId, Types, Unions};

/// A position in [`Flows::all`].
pub(crate) type FlowId = usize;

/// Room for the variables that the flows of most definitions are about.
pub(super) const USUAL_VARIABLES: usize = 14;

/// How far a flow has got. It never goes back.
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
    /// Whether it is between payloads or fields, and not between a name and its use.
    pub(super) is_inner: bool,
    /// Whether its source is the type of a name that is yet to be known. If that turns out to be a
    /// union, the name is narrowed, and a flow from the result takes the place of this one.
    pub(super) is_provisional: bool,
    /// Whether transitivity has added it.
    pub(super) is_implied: bool,
    pub(super) cause: Cause,
    /// The flow that it is a part of, and which part.
    pub(super) parent: Option<(FlowId, Step<Name>)>,
}

impl Pending {
    /// A flow that has not started, and is no part of another.
    fn new(source: TypeId, full: TypeId, target: TypeId, cause: Cause) -> Self {
        let stage = Stage::Whole { forced: cause.role == Role::Alternative };
        Self {
            source,
            full,
            target,
            stage,
            is_inner: false,
            is_provisional: false,
            is_implied: false,
            cause,
            parent: None,
        }
    }

    pub(super) fn is_waiting(&self) -> bool {
        matches!(self.stage, Stage::Whole { .. })
    }

    /// What is left of it at its `near` end, and at the other.
    pub(super) fn ends(&self, near: End) -> (TypeId, TypeId) {
        let source = if let Stage::Rest(tail) = self.stage { tail } else { self.source };
        match near {
            End::Source => (source, self.target),
            End::Target => (self.target, source),
        }
    }

    pub(super) fn is_narrowed(&self, types: &Types) -> bool {
        types.real(self.source) != types.real(self.full)
    }
}

/// What flows from a name.
#[derive(Clone, Copy)]
pub(crate) struct Source {
    pub(crate) narrowed: TypeId,
    /// The type that `narrowed` is a part of.
    pub(crate) full: TypeId,
    /// Whether the type was a variable when it was last narrowed.
    pub(crate) is_provisional: bool,
}

impl Source {
    /// Whether its type has turned out to be a union since it was narrowed.
    pub(crate) fn is_superseded(&self, types: &Types) -> bool {
        self.is_provisional && types.is_union(self.full)
    }
}

/// Why there is a flow, and so what to blame if it fails.
#[derive(Clone, Copy)]
pub(crate) struct Cause {
    pub(crate) span: Span,
    /// Why the target is what it is.
    pub(crate) expected: Expected,
    pub(crate) role: Role,
}

/// What a flow connects.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// A refined name and a use of it. The name `is_join` if several alternatives bind it.
    Use { name: BinderId, is_join: bool },
    /// One alternative that binds a name, and the join of them all.
    Alternative,
    /// Two rows in the type of a definition, which were one without refinement.
    Scheme,
    /// Two unions that an annotation ends in one row name.
    Written,
    /// A tail of an enclosing definition, and a use of a local function that returns what it holds.
    Arrival,
}

impl Cause {
    pub(crate) fn new(span: Span, context: Context, role: Role) -> Self {
        Self { span, expected: Expected::new(ERROR, context), role }
    }

    /// A use of a function whose type has flows, at `span`.
    pub(crate) fn passed_through(function: ExprId, span: Span) -> Self {
        Self::new(span, Context::PassedThrough(function), Role::Scheme)
    }
}

/// A flow that cannot hold, described while the types still looked as they did.
pub(crate) struct Failure {
    pub(crate) span: Span,
    pub(crate) problem: ProblemKind,
    pub(crate) left_over: Option<LeftOver>,
}

/// A tag of a refined name that a use has no room for.
pub(crate) struct LeftOver {
    pub(crate) name: BinderId,
    /// The way from the name to the union that has the tag.
    pub(crate) path: Vec<Step<Name>>,
    pub(crate) tag: Name,
}

/// A use of an annotation whose body is yet to be checked.
pub(crate) struct Guess {
    pub(crate) span: Span,
    /// The level of the annotated definition.
    pub(crate) level: Level,
    pub(crate) declared: TypeId,
    pub(crate) used: TypeId,
    /// The variables of the annotation that are taken to be free, and what the use has for them.
    pub(crate) pairs: Vec<(TypeId, TypeId)>,
}

/// The flows that wait on a variable. Some may have moved on or gone, so each is checked when read.
#[derive(Default)]
struct Waiters {
    /// Those whose target ends in it: its lower bounds.
    incoming: SmallVec<[FlowId; 2]>,
    /// Those whose source ends in it: its upper bounds.
    outgoing: SmallVec<[FlowId; 2]>,
}

/// One end of a flow.
#[derive(Clone, Copy)]
pub(super) enum End {
    Source,
    Target,
}

/// The flows that earlier definitions have left to the module, then those of the current one.
#[derive(Default)]
pub(crate) struct Flows {
    pub(super) all: Vec<Pending>,
    queue: VecDeque<FlowId>,
    waiting: FxHashMap<TypeId, Waiters>,
    /// How many flows belong to earlier definitions.
    committed: usize,
    /// The pairs of inner types that have been taken apart.
    pub(super) walked: FxHashSet<(TypeId, TypeId)>,
    /// The pairs of types between which transitivity has added a flow.
    pub(super) implied: FxHashSet<(TypeId, TypeId)>,
    /// The flows and tags for which an annotation's payload stands in for that of the source.
    pub(super) assumed: FxHashMap<(FlowId, Name), Tag>,
    /// The places of the causes that have failed.
    failed: FxHashSet<Span>,
    pub(super) failures: Vec<Failure>,
    pub(super) guesses: Vec<Guess>,
    /// The flows whose sources may turn out to be functions.
    pub(super) bare: Vec<FlowId>,
    /// The flows by which tags of enclosing definitions arrive in the hidden tails of local ones,
    /// with the levels of those.
    pub(super) arrivals: Vec<(TailFlow, Level, Cause)>,
}

impl Flows {
    pub(crate) fn len(&self) -> usize {
        self.all.len()
    }

    /// Whether [`Self::propagate`] has nothing to do.
    #[inline]
    pub(crate) fn is_idle(&self, store: &Store) -> bool {
        self.queue.is_empty()
            && store.woken.is_empty()
            && (self.bare.is_empty() || !store.has_new_constructor)
    }

    /// Says that `target` includes `source`.
    pub(crate) fn include(&mut self, source: Source, target: TypeId, cause: Cause) {
        let Source { narrowed, full, is_provisional } = source;
        self.add(Pending { is_provisional, ..Pending::new(narrowed, full, target, cause) });
    }

    /// Makes a settled flow pending again, as each use of a definition needs.
    pub(crate) fn reopen(&mut self, flow: TailFlow, cause: Cause) {
        let TailFlow { tail, full, target, kind } = flow;
        let role = match kind {
            FlowKind::Inferred => cause.role,
            FlowKind::Written => Role::Written,
            FlowKind::Arrival => Role::Arrival,
        };
        let cause = Cause { role, ..cause };
        self.add(Pending { stage: Stage::Rest(tail), ..Pending::new(tail, full, target, cause) });
    }

    pub(super) fn add(&mut self, flow: Pending) {
        self.queue.push_back(self.all.len());
        self.all.push(flow);
    }

    /// Adds the flow between one part of each end of `parent`, unless they are one type.
    pub(super) fn add_inner(
        &mut self,
        types: &Types,
        parent: (FlowId, Step<Name>),
        [source, full, target]: [TypeId; 3],
    ) {
        if types.real(source) != types.real(target) {
            let (cause, stage) = (self.all[parent.0].cause, Stage::Whole { forced: false });
            let parent = Some(parent);
            self.add(Pending {
                stage,
                is_inner: true,
                parent,
                ..Pending::new(source, full, target, cause)
            });
        }
    }

    /// The next flow to look at, now that the variables `woken` have been bound.
    pub(super) fn next(&mut self, woken: impl Iterator<Item = TypeId>) -> Option<FlowId> {
        for Waiters { incoming, outgoing } in woken.filter_map(|id| self.waiting.remove(&id)) {
            self.queue.extend(incoming.into_iter().chain(outgoing));
        }
        self.queue.pop_front()
    }

    /// Has a flow looked at again when `variable`, which ends one `end` of it, is bound.
    pub(super) fn wait(&mut self, store: &mut Store, id: FlowId, end: End, variable: TypeId) {
        store.note(variable, Flag::Watched);
        let waiters = self.waiting.entry(variable).or_default();
        let waiters = match end {
            End::Source => &mut waiters.outgoing,
            End::Target => &mut waiters.incoming,
        };
        if waiters.last() != Some(&id) {
            waiters.push(id);
        }
    }

    /// The flows that have a union for the blank position that ends in `tail`, and wait.
    pub(super) fn lower_bounds<'a>(
        &'a self,
        types: &'a Types,
        tail: TypeId,
    ) -> impl Iterator<Item = FlowId> + 'a {
        let is_bound = move |flow: &Pending| {
            flow.is_waiting()
                && types.is_union(flow.source)
                && types.tail::<Unions>(flow.target) == tail
        };
        let incoming = self.waiting.get(&tail).into_iter().flat_map(|waiters| &waiters.incoming);
        incoming.copied().filter(move |&id| self.all.get(id).is_some_and(is_bound))
    }

    /// The unfinished flows whose sources end in `tail`.
    pub(super) fn upper_bounds<'a>(
        &'a self,
        types: &'a Types,
        tail: TypeId,
    ) -> impl Iterator<Item = FlowId> + 'a {
        let is_bound = move |flow: &Pending| {
            flow.stage != Stage::Done && types.tail::<Unions>(flow.source) == tail
        };
        let outgoing = self.waiting.get(&tail).into_iter().flat_map(|waiters| &waiters.outgoing);
        outgoing.copied().filter(move |&id| self.all.get(id).is_some_and(is_bound))
    }

    /// Whether `ty` has no tags yet, but has some on their way.
    pub(crate) fn is_awaited(&self, types: &Types, ty: TypeId) -> bool {
        types.is_blank(ty) && self.lower_bounds(types, types.tail::<Unions>(ty)).next().is_some()
    }

    /// Lets the tags that wait for `ty` move into it.
    pub(crate) fn force_into(&mut self, types: &Types, ty: TypeId) {
        if !self.waiting.is_empty() && types.is_blank(ty) {
            let bounds: Vec<_> = self.lower_bounds(types, types.tail::<Unions>(ty)).collect();
            bounds.into_iter().for_each(|id| self.force(id));
        }
    }

    /// Lets a flow that waits for its target go ahead.
    pub(super) fn force(&mut self, id: FlowId) {
        self.all[id].stage = Stage::Whole { forced: true };
        self.queue.push_back(id);
    }

    /// Ends a flow that cannot hold, for a reason that is no mismatch.
    pub(super) fn refuse(&mut self, id: FlowId, problem: ProblemKind) {
        self.end_in_failure(id, problem, None);
    }

    /// Ends a flow whose two ends clash.
    ///
    /// If `rest : [Err [Io, Late]]` is used as `[Err [Io]]`, the flow that fails is the one between
    /// the payloads, but the mismatch is about the whole types.
    pub(super) fn fail(&mut self, store: &mut Store, id: FlowId, mut clash: Clash) {
        self.all[id].stage = Stage::Done;
        if self.failed.contains(&self.all[id].cause.span) {
            return;
        }
        // Moving tags never finds any missing, so such a clash is from a part that must be equal.
        let must_be_equal =
            matches!(&clash.kind, ClashKind::Tags { missing, .. } if !missing.is_empty());
        let extra = match (&clash.kind, clash.under) {
            (ClashKind::Tags { extra, .. }, None) => extra.first().map(|tag| tag.name),
            _ => None,
        };

        let (mut root, mut path) = (self.all[id], Vec::new());
        while let Some((parent, step)) = root.parent {
            root = self.all[parent];
            path.push(step);
            if let Step::Payload(tag, _) = step {
                let [found, expected] =
                    [root.source, root.target].map(|ty| store.look_up::<Unions>(ty, tag).ok());
                let found = found.or(self.assumed.get(&(parent, tag)).copied());
                clash.under = clash.under.or(found.zip(expected));
            }
        }
        path.reverse();

        let expected = Expected { ty: root.target, ..root.cause.expected };
        let mut mismatch = store.mismatch(root.source, expected, clash);
        let mut left_over = None;
        if let Role::Use { name, .. } = root.cause.role {
            mismatch.hint = must_be_equal.then_some(Hint::CannotWiden);
            left_over = extra.map(|tag| LeftOver { name, path, tag });
        }
        self.end_in_failure(id, ProblemKind::Mismatch(Box::new(mismatch)), left_over);
    }

    fn end_in_failure(&mut self, id: FlowId, problem: ProblemKind, left_over: Option<LeftOver>) {
        self.all[id].stage = Stage::Done;
        let span = self.all[id].cause.span;
        if self.failed.insert(span) {
            self.failures.push(Failure { span, problem, left_over });
        }
    }

    /// The failures since this was last asked, at most one for each cause.
    pub(crate) fn take_failures(&mut self) -> Vec<Failure> {
        std::mem::take(&mut self.failures)
    }

    /// Hands the flows that a top-level definition has left over to the module.
    pub(crate) fn end_definition(&mut self, store: &mut Store) {
        self.rule_out_constructors(store, 0);
        if self.all.len() == self.committed {
            return;
        }
        self.queue.retain(|&id| id < self.committed);
        let left = self.all.drain(self.committed..).filter(|flow| flow.stage != Stage::Done);
        for flow in left.collect::<Vec<_>>() {
            self.add(Pending { parent: None, ..flow });
        }
        self.committed = self.all.len();
        (self.walked, self.implied, self.assumed, self.failed) = Default::default();
        if self.committed == 0 {
            // Clearing a table costs its capacity, which one large definition may have made great.
            self.waiting.clear();
            self.waiting.shrink_to(USUAL_VARIABLES);
        }
    }
}
