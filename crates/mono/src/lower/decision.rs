//! Turns a decision tree into blocks.
//!
//! ```text
//! when (a, b) is                        switch a [Ok -> b1, _ -> b3]
//!     (Ok(x), Ok(y)) -> x + y         b1: switch b [Ok -> b2, _ -> b3]
//!     _ -> 0                          b2: x = payload a; y = payload b; jump b4(x + y)
//!                                     b3: jump b4(0)
//! ```
//!
//! Each node of the tree is one block, however many ways lead to it. An arm that several nodes
//! name has its body once, in a block whose parameters are its names. A part of the subject is read
//! when it is first needed on a path, and a literal tuple or record is built only if a name binds
//! it.

use rustc_hash::FxHashMap;
use whittle_base::{Name, Slice, ensure_stack};
use whittle_canonicalize::{BinderId, Branch, ExprId, Pattern, PatternId};
use whittle_exhaustiveness::{Binding, Case, Node, NodeId, PlaceId, Step};
use whittle_ir::{BlockId, Terminator, Value, Values};

use super::lowerer::Lowerer;
use super::scoped::{Mark, Scoped};
use crate::ground::Ground;
use crate::matcher::{Bound, Literal, Tree};
use crate::parts::Parts;

/// What is matched.
pub(super) enum Subject {
    Whole(Value),
    /// The fields of a literal record or tuple.
    Fields(Values),
}

/// A pattern, and what follows when it matches.
#[derive(Clone, Copy)]
struct Arm {
    pattern: PatternId,
    guard: Option<ExprId>,
    /// The result, and the block that takes it. A definition's pattern has none.
    body: Option<(ExprId, BlockId)>,
}

/// A block that has matched an arm and is not ended yet, with the names that it has bound.
struct Arrival {
    block: BlockId,
    names: Vec<(BinderId, Value)>,
}

/// One match that is being lowered.
struct Decision<'d, 'c, 'a> {
    lowerer: &'d mut Lowerer<'c, 'a>,
    tree: &'d Tree<'a>,
    bound: &'d [Bound],
    arms: &'d [Arm],
    subject: Subject,
    /// The parts of the subject that have been read in blocks that dominate the current one.
    places: Scoped<PlaceId, Value>,
    /// For each node, how many others lead to it.
    parents: Vec<u32>,
    /// For each arm, how many nodes name it.
    leaves: Vec<u32>,
    /// The block of each node that has several parents.
    shared: Vec<Option<BlockId>>,
    /// For each arm, the blocks that wait for its body.
    arrivals: Vec<Vec<Arrival>>,
}

/// What a match needs from the lowering of expressions: its guards, defaults and bodies.
pub(super) trait Expressions {
    /// The value of an expression.
    fn expression(&mut self, expr: ExprId) -> Value;

    /// Ends the current block by going to one of two.
    ///
    /// Afterwards the conversions that are on record dominate `if_true`. Those from before the mark
    /// that it gives dominate `if_false` too.
    fn test(&mut self, condition: ExprId, if_true: BlockId, if_false: BlockId) -> Mark;
}

impl Lowerer<'_, '_> {
    pub(super) fn when(
        &mut self,
        expr: ExprId,
        condition: ExprId,
        subject: Subject,
        branches: Slice<Branch>,
    ) -> Value {
        self.visit(expr);
        let (ground, layout) = (self.ground(condition), self.layout(expr));
        let join = self.builder.block(&[layout]);
        let arm =
            |&Branch { pattern, guard, body }| Arm { pattern, guard, body: Some((body, join)) };
        let arms: Vec<Arm> = self.body.branches[branches].iter().map(arm).collect();
        self.decide(subject, ground, &arms);
        self.builder.enter(join);
        self.builder.parameters(join)[0]
    }

    /// Binds the names of a pattern that always matches.
    pub(super) fn destructure(&mut self, pattern: PatternId, value: Value) {
        let written = self.body.patterns[pattern];
        if let Pattern::Bind(binder) = written {
            self.values.insert(binder, value);
            return;
        }
        if matches!(written, Pattern::Wildcard)
            || matches!(written, Pattern::Record(fields) if fields.is_empty())
        {
            return;
        }
        let ground = self.ground_type(self.solved.patterns[pattern]);
        let arm = Arm { pattern, guard: None, body: None };
        self.decide(Subject::Whole(value), ground, &[arm]);
        // A type with no values matches nothing. The dead code that follows still has the
        // names, so that a function captures the same in each specialisation.
        for name in self.body.binders_of(pattern) {
            self.values.entry(name).or_insert(value);
        }
    }

    fn decide(&mut self, subject: Subject, ground: Ground, arms: &[Arm]) {
        let Parts { matcher, typing, representations, budget, problems, .. } = self.parts;
        let rows = arms.iter().map(|arm| (arm.pattern, arm.guard.is_some()));
        let bound = matcher.load(typing, budget, problems, self.scope, rows);
        representations.represent(typing, ground);
        let tree = matcher.tree(&typing.grounds, representations, budget, ground);
        match tree.filter(|_| !self.parts.has_failed()) {
            Some(tree) => Decision::new(self, &tree, &bound, arms, subject).lower(),
            None => self.builder.end(Terminator::Unreachable),
        }
    }
}

impl<'d, 'c, 'a> Decision<'d, 'c, 'a> {
    fn new(
        lowerer: &'d mut Lowerer<'c, 'a>,
        tree: &'d Tree<'a>,
        bound: &'d [Bound],
        arms: &'d [Arm],
        subject: Subject,
    ) -> Self {
        let (mut parents, mut leaves) = (vec![0; tree.node_count()], vec![0; arms.len()]);
        let mut last_parent = vec![None; tree.node_count()];
        for node in tree.node_ids() {
            if let Node::Arm { arm, .. } = tree.node(node) {
                leaves[arm] += 1;
            }
            for next in tree.successors(node) {
                if last_parent[next.index()].replace(node) != Some(node) {
                    parents[next.index()] += 1;
                }
            }
        }
        let (places, shared) = (Scoped::default(), vec![None; tree.node_count()]);
        let arrivals = arms.iter().map(|_| Vec::new()).collect();
        Self { lowerer, tree, bound, arms, subject, places, parents, leaves, shared, arrivals }
    }

    fn lower(mut self) {
        self.node(self.tree.root());
        for node in self.tree.node_ids() {
            if let Some(block) = self.shared[node.index()] {
                self.lowerer.builder.enter(block);
                self.node(node);
            }
        }
        for (arm, arrivals) in self.arms.iter().zip(std::mem::take(&mut self.arrivals)) {
            if !arrivals.is_empty() {
                self.merge(&arrivals);
                let before = self.lowerer.conversions.mark();
                self.body(*arm);
                self.lowerer.conversions.rewind(before);
            }
        }
    }

    /// Lowers a node in the current block, and after it the nodes that only it leads to.
    fn node(&mut self, node: NodeId) {
        let (places, conversions) = (self.places.mark(), self.lowerer.conversions.mark());
        ensure_stack(|| match self.tree.node(node) {
            Node::Switch { cases: [only], default: None, .. } => self.go_to(only.target),
            Node::Switch { place, cases, default } => self.switch(place, cases, default),
            Node::Arm { arm, bindings, fallback } => self.arm(arm, bindings, fallback),
            Node::Fail => self.lowerer.builder.end(Terminator::Unreachable),
        });
        self.places.rewind(places);
        self.lowerer.conversions.rewind(conversions);
    }

    /// Continues the current block with a node.
    fn go_to(&mut self, node: NodeId) {
        if self.parents[node.index()] == 1 {
            return self.node(node);
        }
        let block = self.block_of(node);
        self.lowerer.builder.jump(block, &[]);
    }

    /// The block of a node with several parents, or a new block for any other.
    fn block_of(&mut self, node: NodeId) -> BlockId {
        let builder = &mut self.lowerer.builder;
        match self.parents[node.index()] {
            1 => builder.block(&[]),
            _ => *self.shared[node.index()].get_or_insert_with(|| builder.block(&[])),
        }
    }

    fn switch(
        &mut self,
        place: PlaceId,
        cases: &[Case<Name, Literal<'a>>],
        default: Option<NodeId>,
    ) {
        let (value, ground) = (self.place(place), self.structure(place));
        let (mut blocks, mut own) = (FxHashMap::default(), Vec::new());
        let mut block = |node: NodeId| {
            *blocks.entry(node).or_insert_with(|| {
                let block = self.block_of(node);
                if self.parents[node.index()] == 1 {
                    own.push((node, block));
                }
                block
            })
        };
        let cases: Vec<_> = cases.iter().map(|case| (case.test, block(case.target))).collect();
        let default = default.map(block);
        self.lowerer.emitter().dispatch_on(value, ground, &cases, default);
        for (node, block) in own {
            self.lowerer.builder.enter(block);
            self.node(node);
        }
    }

    fn arm(&mut self, arm: usize, bindings: &[Binding], fallback: Option<NodeId>) {
        let names: Vec<_> = bindings.iter().map(|binding| self.bind(binding)).collect();
        self.lowerer.values.extend(names.iter().copied());
        let Some((guard, fallback)) = self.arms[arm].guard.zip(fallback) else {
            // A guard with nothing to fall back on still runs, since it may crash.
            if let Some(guard) = self.arms[arm].guard {
                self.lowerer.expression(guard);
            }
            return self.arrive(arm, names);
        };
        let builder = &mut self.lowerer.builder;
        let (passed, failed) = (builder.block(&[]), builder.block(&[]));
        let always = self.lowerer.test(guard, passed, failed);
        self.lowerer.builder.enter(passed);
        self.arrive(arm, names);
        self.lowerer.conversions.rewind(always);
        self.lowerer.builder.enter(failed);
        self.go_to(fallback);
    }

    fn bind(&mut self, binding: &Binding) -> (BinderId, Value) {
        let Bound { binder, pattern, default } = self.bound[binding.occurrence.0 as usize];
        let value = match (self.tree.place(binding.place).ty, default) {
            (Some(_), _) => self.place(binding.place),
            (None, Some(default)) => self.lowerer.expression(default),
            (None, None) => {
                let ground = self.lowerer.ground_type(self.lowerer.solved.patterns[pattern]);
                self.lowerer.emitter().unreachable(ground)
            }
        };
        (binder, self.lowerer.refined_binding(binder, pattern, value))
    }

    /// Goes on with the body of an arm that has matched, or waits for the other ways to it.
    fn arrive(&mut self, arm: usize, names: Vec<(BinderId, Value)>) {
        if self.leaves[arm] == 1 && self.arms[arm].body.is_some() {
            return self.body(self.arms[arm]);
        }
        self.arrivals[arm].push(Arrival { block: self.lowerer.builder.current(), names });
    }

    /// Goes on in a block that all arrivals lead to, with the names that all of them bind.
    fn merge(&mut self, arrivals: &[Arrival]) {
        let Lowerer { builder, values, .. } = &mut *self.lowerer;
        if let [only] = arrivals {
            return builder.enter(only.block);
        }
        let mut columns: FxHashMap<BinderId, Vec<Value>> = FxHashMap::default();
        for &(binder, value) in arrivals.iter().flat_map(|arrival| &arrival.names) {
            columns.entry(binder).or_default().push(value);
        }
        let join = builder.block(&[]);
        let mut arguments = vec![Values::new(); arrivals.len()];
        for (binder, first) in &arrivals[0].names {
            let column = &columns[binder];
            if column.len() == arrivals.len() && column.iter().any(|value| value != first) {
                values.insert(*binder, builder.add_parameter(join, builder.layout(*first)));
                arguments.iter_mut().zip(column).for_each(|(row, &value)| row.push(value));
            }
        }
        for (arrival, arguments) in arrivals.iter().zip(arguments) {
            builder.enter(arrival.block);
            builder.jump(join, &arguments);
        }
        builder.enter(join);
    }

    fn body(&mut self, arm: Arm) {
        if let Some((body, join)) = arm.body {
            let result = self.lowerer.expression(body);
            self.lowerer.builder.jump(join, &[result]);
        }
    }

    fn ground(&self, place: PlaceId) -> Ground {
        self.tree.place(place).ty.expect("only a name can stand where a record lacks a field")
    }

    /// The type of a place, seen through opaque types.
    fn structure(&self, place: PlaceId) -> Ground {
        self.lowerer.parts.representations[self.ground(place)].structure
    }

    /// The value of a part of the subject.
    fn place(&mut self, place: PlaceId) -> Value {
        if let Some(value) = self.places.get(place) {
            return value;
        }
        self.lowerer.parts.budget.spend(1);
        let ground = self.ground(place);
        let value = match (self.tree.place(place).parent, &self.subject) {
            (None, Subject::Whole(value)) => *value,
            (None, Subject::Fields(fields)) => self.lowerer.emitter().record(fields, ground),
            (Some((PlaceId::ROOT, Step::Field(name))), Subject::Fields(fields)) => {
                let record = self.ground(PlaceId::ROOT);
                fields[self.lowerer.emitter().position(record, name)]
            }
            (Some((parent, step)), _) => {
                let outer = ensure_stack(|| self.place(parent));
                let structure = self.structure(parent);
                self.lowerer.emitter().step(outer, structure, step, ground)
            }
        };
        self.places.insert(place, value)
    }
}
