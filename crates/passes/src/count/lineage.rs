//! Finds what each value is part of.
//!
//! A projection is part of its operand. A block parameter is part of a value that is live there
//! and that all its arguments are part of: the node that walks down a tree, say, while the root is
//! kept for later.

use whittle_ir::{BlockId, Function, Groups, Managed, Operation, Terminator, Value};

use super::liveness::Liveness;

/// The longest line of wholes. A projection beyond it is retained, and starts a line of its own.
const MAX_DEPTH: u8 = 32;
/// How often the guesses about loops are put right before they are given up.
const ROUNDS: usize = 4;

/// How a part lies in its whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Slot {
    /// It has the same references as the whole.
    All,
    /// It is this field of a record, of a box or of the given variant.
    Field { variant: u32, field: u32 },
    /// It is somewhere inside, and cannot be moved out.
    Within,
}

#[derive(Clone, Copy)]
struct Link {
    whole: Value,
    slot: Slot,
    depth: u8,
}

/// What one round of linking reads.
#[derive(Clone, Copy)]
struct Inputs<'a> {
    function: &'a Function,
    predecessors: &'a Groups<BlockId>,
    liveness: &'a Liveness,
    tracked: &'a [bool],
    /// The block parameters that an earlier round guessed wrong about.
    stands_alone: &'a [bool],
}

/// What the tracked values of a function are part of.
pub(super) struct Lineage(Vec<Option<Link>>);

impl Lineage {
    pub(super) fn new(
        function: &Function,
        predecessors: &Groups<BlockId>,
        liveness: &Liveness,
        tracked: &[bool],
    ) -> Self {
        let mut stands_alone = vec![false; function.values.len()];
        let mut round = 0;
        loop {
            let mut lineage = Self(vec![None; function.values.len()]);
            let inputs =
                Inputs { function, predecessors, liveness, tracked, stands_alone: &stands_alone };
            for block in function.block_ids() {
                if round < ROUNDS || !predecessors.heads_loop(block) {
                    lineage.link_parameters(inputs, block);
                }
                lineage.link_projections(function, block, tracked);
            }
            let wrong = lineage.wrong_guesses(function, tracked);
            if wrong.is_empty() {
                return lineage;
            }
            wrong.iter().for_each(|parameter| stands_alone[parameter.index()] = true);
            round += 1;
        }
    }

    /// What a value is directly part of, and how.
    pub(super) fn whole(&self, part: Value) -> Option<(Value, Slot)> {
        self.0[part.index()].map(|link| (link.whole, link.slot))
    }

    /// A value and all that it is part of, from the inside out.
    pub(super) fn line(&self, value: Value) -> impl Iterator<Item = Value> {
        std::iter::successors(Some(value), |&part| Some(self.whole(part)?.0))
    }

    fn link(&mut self, part: Value, whole: Value, slot: Slot) {
        let depth = self.0[whole.index()].map_or(0, |link| link.depth) + 1;
        self.0[part.index()] = (depth <= MAX_DEPTH).then_some(Link { whole, slot, depth });
    }

    fn link_projections(&mut self, function: &Function, block: BlockId, tracked: &[bool]) {
        for instruction in &function[block].instructions {
            let operation = &instruction.operation;
            if operation.is_projection() && tracked[instruction.operands[0].index()] {
                self.link(instruction.result, instruction.operands[0], slot_of(operation));
            }
        }
    }

    /// Links a block's parameters by the edges that come from above, guessing that loops agree.
    fn link_parameters(&mut self, inputs: Inputs<'_>, block: BlockId) {
        let Inputs { function, predecessors, liveness, tracked, stands_alone } = inputs;
        let sources = &predecessors[block.index()];
        for (position, &parameter) in function[block].parameters.iter().enumerate() {
            let mut arguments = (sources.iter().filter(|&&source| source < block))
                .map(|&source| function[source].terminator.operands()[position])
                .filter(|argument| tracked[argument.index()]);
            if let Some(first) = arguments.next().filter(|_| !stands_alone[parameter.index()])
                && let Some(whole) =
                    self.line(first).filter(|&it| liveness.is_live(it, block)).last()
                && arguments.all(|argument| self.line(argument).any(|it| it == whole))
            {
                self.link(parameter, whole, Slot::Within);
            }
        }
    }

    /// The parameters that a loop passes something which is no part of their whole.
    fn wrong_guesses(&self, function: &Function, tracked: &[bool]) -> Vec<Value> {
        let mut wrong = Vec::new();
        for block in function.block_ids() {
            let Terminator::Jump(target, arguments) = &function[block].terminator else { continue };
            for (&parameter, &argument) in function[*target].parameters.iter().zip(arguments) {
                if let Some((whole, _)) = self.whole(parameter)
                    && tracked[argument.index()]
                    && self.line(argument).all(|it| it != whole)
                {
                    wrong.push(parameter);
                }
            }
        }
        wrong
    }
}

#[expect(
    clippy::wildcard_enum_match_arm,
    reason = "any other part is retained, which is always sound"
)]
fn slot_of(projection: &Operation) -> Slot {
    match *projection {
        Operation::Field(field) => Slot::Field { variant: 0, field },
        Operation::Payload { variant, field } => Slot::Field { variant, field },
        Operation::Managed(Managed::Unbox) => Slot::Field { variant: 0, field: 0 },
        Operation::Managed(Managed::ListSlice) | Operation::Reinterpret | Operation::Retag => {
            Slot::All
        }
        _ => Slot::Within,
    }
}
