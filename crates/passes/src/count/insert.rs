//! Adds retains, releases and opens to one function.
//!
//! Each block is walked forwards, knowing which live values are *owners*, and which owner each of
//! the others borrows from. When an owner goes, the outermost live values inside it are its *heirs*:
//! they become owners, by taking its references if it is being dropped, and otherwise by a retain.
//! Who owns depends only on what is live, so paths that meet agree without being told.

use rustc_hash::FxHashMap;
use whittle_ir::layout::{LayoutId, Layouts};
use whittle_ir::{
    BlockId, Dominators, Function, FunctionId, Groups, Instruction, Managed, Origin, Terminator,
    Value, Values,
};

use super::borrow::Loans;
use super::lineage::{Lineage, Slot};
use super::liveness::Liveness;

/// The position of the last use of a value that outlives the block.
const BEYOND: usize = usize::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Dead,
    Owner,
    Borrower,
}

/// A direct part of a value that is being given up, with the heirs that it is or holds.
struct Transfer {
    slot: Slot,
    part: Value,
    heirs: Values,
}

/// Counts the references of a tidy function.
pub(super) fn counts(layouts: &Layouts, loans: &Loans, id: FunctionId, function: &mut Function) {
    let tracked = loans.tracked(id);
    let predecessors = function.predecessors();
    let liveness = Liveness::new(function, &predecessors, tracked);
    let lineage = Lineage::new(function, &predecessors, &liveness, tracked);
    let is_lent = |&value: &Value| {
        layouts[function.layout(value)].is_counted
            && (!tracked[value.index()] || lineage.whole(value).is_some())
    };
    let parameters = function.blocks.iter().flat_map(|block| &block.parameters);
    function.borrowed = parameters.copied().filter(is_lent).collect();
    function.borrowed.sort_unstable();
    let mut counter = Counter {
        layouts,
        loans,
        tracked,
        constants: function.constants(layouts),
        dominators: Dominators::new(function, &predecessors),
        facts: function.switch_facts(layouts),
        variants: FxHashMap::default(),
        live_on_exit: function.block_ids().map(|it| liveness.on_exit(function, it)).collect(),
        predecessors,
        liveness,
        lineage: &lineage,
        status: vec![Status::Dead; tracked.len()],
        last_use: vec![None; tracked.len()],
        borrowers: FxHashMap::default(),
        block: BlockId::ENTRY,
        origin: Origin::NONE,
        output: Vec::new(),
        function,
    };
    counter.function.block_ids().for_each(|block| counter.block(block));
}

struct Counter<'a> {
    layouts: &'a Layouts,
    loans: &'a Loans,
    function: &'a mut Function,
    tracked: &'a [bool],
    constants: Vec<bool>,
    predecessors: Groups<BlockId>,
    dominators: Dominators,
    liveness: Liveness,
    live_on_exit: Vec<Vec<Value>>,
    lineage: &'a Lineage,
    /// See [`Function::switch_facts`].
    facts: Vec<Option<(Value, u128)>>,
    /// The variant of a union, in the blocks that one block dominates.
    variants: FxHashMap<Value, (BlockId, u32)>,

    block: BlockId,
    status: Vec<Status>,
    /// The block and position of each value's last use, which counts only in that block.
    last_use: Vec<Option<(BlockId, usize)>>,
    /// The values that borrow from each owner. Some may have died since.
    borrowers: FxHashMap<Value, Values>,
    /// The origin of the instruction at hand, which the counts around it share.
    origin: Origin,
    output: Vec<Instruction>,
}

impl Counter<'_> {
    fn block(&mut self, block: BlockId) {
        self.block = block;
        self.origin = self.function.origin_at_start(block);
        if let Some((union, variant)) = self.facts[block.index()] {
            self.variants.insert(union, (block, variant as u32));
        }
        self.find_last_uses();
        let arriving = self.arriving();
        // All must be known to be live before any can find its owner.
        arriving.iter().for_each(|value| self.status[value.index()] = Status::Borrower);
        arriving.iter().for_each(|&value| self.find_owner(value));
        self.drop_unneeded(&arriving, None);

        let instructions = std::mem::take(&mut self.function[block].instructions);
        let count = instructions.len();
        for (position, instruction) in instructions.into_iter().enumerate() {
            self.instruction(position, instruction);
        }
        self.terminator(count);
        self.function[block].instructions = std::mem::take(&mut self.output);

        let leaving = self.function[block].terminator.operands().iter();
        for value in leaving.chain(&self.live_on_exit[block.index()]) {
            self.status[value.index()] = Status::Dead;
        }
        self.borrowers.clear();
    }

    fn find_last_uses(&mut self) {
        let block = &self.function[self.block];
        let steps = block.instructions.iter().map(|step| &step.operands[..]);
        for (position, operands) in steps.chain([block.terminator.operands()]).enumerate() {
            operands.iter().for_each(|it| self.last_use[it.index()] = Some((self.block, position)));
        }
        for value in &self.live_on_exit[self.block.index()] {
            self.last_use[value.index()] = Some((self.block, BEYOND));
        }
    }

    /// The tracked values that are live as control comes into the block. After a switch, these
    /// include what only the other cases need.
    fn arriving(&self) -> Values {
        let mut values = match self.predecessors[self.block.index()] {
            [source] if let Terminator::Switch { value, .. } = self.function[source].terminator => {
                let live = &self.live_on_exit[source.index()];
                let only_tested = live.binary_search(&value).is_err().then_some(value);
                live.iter().copied().chain(only_tested).collect()
            }
            _ => Values::from_slice(self.liveness.on_entry(self.block)),
        };
        values.extend_from_slice(&self.function[self.block].parameters);
        values.retain(|value| self.tracked[value.index()]);
        values
    }

    /// Whether a value is used after a position in the block, or at all if there is none.
    fn is_needed(&self, value: Value, after: Option<usize>) -> bool {
        self.last_use[value.index()]
            .is_some_and(|(at, last)| at == self.block && Some(last) > after)
    }

    /// Makes a live value borrow from the outermost live value that it is part of, or else an owner.
    fn find_owner(&mut self, value: Value) {
        let wholes = self.lineage.line(value).skip(1);
        let owner = wholes.filter(|whole| self.status[whole.index()] != Status::Dead).last();
        self.status[value.index()] = if owner.is_some() { Status::Borrower } else { Status::Owner };
        if let Some(owner) = owner {
            self.borrowers.entry(owner).or_default().push(value);
        }
    }

    /// Finds new owners for what borrowed from a dead one, and gives those that now own themselves.
    fn heirs(&mut self, owner: Value) -> Values {
        let mut heirs = self.borrowers.remove(&owner).unwrap_or_default();
        heirs.retain(|value| self.status[value.index()] != Status::Dead);
        heirs.iter().for_each(|&value| self.find_owner(value));
        heirs.retain(|value| self.status[value.index()] == Status::Owner);
        heirs
    }

    fn instruction(&mut self, position: usize, instruction: Instruction) {
        let Instruction { result, operation, operands, .. } = &instruction;
        let result = *result;
        self.origin = instruction.origin;
        if operation.is_constructor() && self.constants[result.index()] {
            return self.output.push(instruction);
        }
        let loans = self.loans;
        let mut held = self.hand_over(position, operands, |at| loans.consumes(operation, at));
        let is_part = operation.is_projection() && self.tracked[operands[0].index()];
        self.output.push(instruction);
        if self.tracked[result.index()] {
            self.find_owner(result);
            if is_part && self.status[result.index()] == Status::Owner {
                self.emit(Managed::Retain, &[result]);
            }
            held.push(result);
        }
        self.drop_unneeded(&held, Some(position));
    }

    fn terminator(&mut self, position: usize) {
        let function = &*self.function;
        let terminator = &function[self.block].terminator;
        let consumed: Vec<bool> = match terminator {
            Terminator::Jump(target, _) => {
                function[*target].parameters.iter().map(|&it| !function.is_borrowed(it)).collect()
            }
            Terminator::Return(_) => vec![true],
            Terminator::Switch { .. } | Terminator::Crash(_) | Terminator::Unreachable => return,
            Terminator::TailCall(..) => unreachable!("tail calls are marked after counting"),
        };
        self.hand_over(position, &Values::from_slice(terminator.operands()), |at| consumed[at]);
    }

    /// Finds a reference for each operand that is consumed: its own if this is its last use, and
    /// otherwise a new one. Gives the tracked operands that are lent.
    fn hand_over(
        &mut self,
        at: usize,
        operands: &[Value],
        consumes: impl Fn(usize) -> bool,
    ) -> Values {
        let (mut given, mut lent) = (Values::new(), Values::new());
        for (position, &operand) in operands.iter().enumerate() {
            match consumes(position) {
                true if self.layouts[self.function.layout(operand)].is_counted => {
                    given.push(operand)
                }
                false if self.tracked[operand.index()] => lent.push(operand),
                _ => {}
            }
        }
        lent.sort_unstable();
        let mut moved = Values::new();
        for operand in given {
            let is_last =
                !self.is_needed(operand, Some(at)) && lent.binary_search(&operand).is_err();
            if is_last && self.kill(operand) {
                moved.push(operand);
            } else {
                self.emit(Managed::Retain, &[operand]);
            }
        }
        for owner in moved {
            self.heirs(owner).into_iter().for_each(|heir| self.emit(Managed::Retain, &[heir]));
        }
        lent
    }

    /// Marks a value as dead, and tells whether it was an owner.
    fn kill(&mut self, value: Value) -> bool {
        std::mem::replace(&mut self.status[value.index()], Status::Dead) == Status::Owner
    }

    /// Lets those of some values die that are not used after a position.
    fn drop_unneeded(&mut self, values: &[Value], after: Option<usize>) {
        let mut owners = Values::from_slice(values);
        owners.retain(|value| !self.is_needed(*value, after) && self.kill(*value));
        for owner in owners {
            let heirs = self.heirs(owner);
            self.dismantle(owner, &heirs);
        }
    }

    /// Gives up a value's references, passing on to the heirs inside it those that they need.
    fn dismantle(&mut self, value: Value, heirs: &[Value]) {
        let mut routes: Vec<_> = heirs.iter().filter_map(|&heir| self.route(value, heir)).collect();
        routes.sort_unstable();
        let mut transfers: Vec<Transfer> = Vec::new();
        for shared in routes.chunk_by(|(_, left, _), (_, right, _)| left == right) {
            let (slot, part, _) = shared[0];
            let heirs = shared.iter().map(|&(_, _, heir)| heir);
            // The references in a slot can pass to one part only.
            let is_taken =
                transfers.last().is_some_and(|last| last.slot == slot || last.slot == Slot::All);
            if is_taken || slot == Slot::Within {
                heirs.for_each(|heir| self.emit(Managed::Retain, &[heir]));
            } else {
                transfers.push(Transfer { slot, part, heirs: heirs.collect() });
            }
        }
        self.give_up(value, &transfers);
        for Transfer { part, heirs, .. } in transfers {
            if heirs[0] != part {
                self.dismantle(part, &heirs);
            }
        }
    }

    /// The slot and the direct part of `value` that an heir is or lies in, and then the heir.
    fn route(&self, value: Value, heir: Value) -> Option<(Slot, Value, Value)> {
        self.lineage.line(heir).find_map(|part| {
            let (whole, slot) = self.lineage.whole(part)?;
            (whole == value).then_some((slot, part, heir))
        })
    }

    /// Opens a value if its variant is known, and otherwise releases it. A crash frees nothing.
    fn give_up(&mut self, value: Value, transfers: &[Transfer]) {
        let variant = match transfers.first().map(|first| first.slot) {
            Some(Slot::Field { variant, .. }) => Some(variant),
            Some(_) => Some(0),
            None if matches!(self.function[self.block].terminator, Terminator::Crash(_)) => return,
            None => self.known_variant(value),
        };
        let operands: Values =
            [value].into_iter().chain(transfers.iter().map(|it| it.part)).collect();
        self.emit(variant.map_or(Managed::Release, Managed::Open), &operands);
    }

    fn known_variant(&self, union: Value) -> Option<u32> {
        let &(block, variant) = self.variants.get(&union)?;
        self.dominators.dominates(block, self.block).then_some(variant)
    }

    fn emit(&mut self, operation: Managed, operands: &[Value]) {
        self.output.push(self.function.instruction(
            operation,
            operands,
            LayoutId::UNIT,
            self.origin,
        ));
    }
}
