//! Turns functions of the IR into [`Step`]s, once, so that running them looks nothing up.
//!
//! ```text
//! v2: U8 = payload 1.0 v0          CheckTag  slot 0 bits 8..16 is 1
//!                                  Extract   slot 2 = slot 0 bits 0..8
//! v3: U8 = call f v2               Move      slot 3 = slot 2
//!                                  Call      f with its frame at slot 3
//! ```
//!
//! A frame holds the parameters, then the values that cross from block to block, then those of the
//! current block, which all blocks share. Slots from `top` upwards hold nothing that is needed, so
//! that is where arguments go and where a callee's frame starts. Deep recursion thus pays only for
//! the values in front of the call.

mod instruction;

use whittle_ir::layout::{Form, Layouts};
use whittle_ir::{BlockId, Callee, Function, Operation, Program, Terminator, Value};

use crate::step::{BYTES_PER_STEP, CallTarget, Code, Entry, Label, Service, Slot, Step};

/// A switch of at most this many cases tries them in turn.
const SHORT_SWITCH: usize = 3;

/// A jump with more arguments is not searched for clashes, which takes time in their square.
const MOST_DIRECT_ARGUMENTS: usize = 32;

pub(crate) fn decode(program: &Program) -> Code {
    let mut code = Code::default();
    for function in &program.functions {
        let slots = vec![None; function.values.len()];
        let layouts = &program.layouts;
        Decoder { layouts, function, code: &mut code, slots, top: 0, frame_words: 0 }.run();
    }
    code
}

struct Decoder<'a> {
    layouts: &'a Layouts,
    function: &'a Function,
    code: &'a mut Code,
    /// Where each value lies.
    slots: Vec<Option<Slot>>,
    /// The first free slot.
    top: Slot,
    frame_words: u32,
}

impl Decoder<'_> {
    fn run(mut self) {
        let function = self.function;
        let (start, first_switch) = (self.next_label(), self.code.switches.len());
        let parameter_words = function.parameters().iter().map(|&value| self.words(value)).sum();
        self.place_shared_values();
        let shared_words = self.top;
        let mut labels = Vec::with_capacity(function.blocks.len());
        for id in function.block_ids() {
            labels.push(self.next_label());
            self.top = shared_words;
            function[id].instructions.iter().for_each(|instruction| self.instruction(instruction));
            self.terminator(id);
        }
        self.resolve_labels(start, first_switch, &labels);
        self.code.functions.push(Entry { start, parameter_words, frame_words: self.frame_words });
    }

    /// Places the parameters of every block, and the values that are used outside their own.
    fn place_shared_values(&mut self) {
        let function = self.function;
        let mut homes = vec![None; function.values.len()];
        for id in function.block_ids() {
            for &parameter in &function[id].parameters {
                self.slot(parameter);
            }
            for instruction in &function[id].instructions {
                homes[instruction.result.index()] = Some(id);
            }
        }
        for id in function.block_ids() {
            let operands = function[id].instructions.iter().flat_map(|step| &step.operands);
            for &operand in operands.chain(function[id].terminator.operands()) {
                if homes[operand.index()] != Some(id) {
                    self.slot(operand);
                }
            }
        }
    }

    /// Jumps are emitted with the numbers of their blocks, which this replaces.
    fn resolve_labels(&mut self, start: Label, first_switch: usize, labels: &[Label]) {
        for step in &mut self.code.steps[start as usize..] {
            if let Step::Jump(target)
            | Step::JumpIf { target, .. }
            | Step::JumpUnless { target, .. } = step
            {
                *target = labels[*target as usize];
            }
        }
        for (_, target) in self.code.switches[first_switch..].iter_mut().flatten() {
            *target = labels[*target as usize];
        }
    }

    fn terminator(&mut self, block: BlockId) {
        match &self.function[block].terminator {
            Terminator::Jump(target, arguments) => {
                self.assign(&self.function[*target].parameters, arguments);
                self.jump(block, *target);
            }
            Terminator::Switch { value, cases, default } => {
                self.switch(block, *value, cases, *default);
            }
            Terminator::Return(value) => {
                self.copy_value(0, *value);
                self.emit(Step::Return);
            }
            Terminator::TailCall(callee, operands) => {
                let arguments = self.top;
                let step = self.pass_arguments(*callee, operands).map_or(
                    Step::IllFormed,
                    |(callee, words)| Step::TailCall { callee, arguments, words },
                );
                self.emit(step);
            }
            Terminator::Crash(message) => {
                self.pass(&[*message]);
                self.emit(Step::Service { service: Service::Crash, operands: self.top });
            }
            Terminator::Unreachable => self.emit(Step::Unreachable),
        }
    }

    fn jump(&mut self, from: BlockId, to: BlockId) {
        if to.index() != from.index() + 1 {
            self.emit(Step::Jump(to.index() as Label));
        }
    }

    /// Assigns all at once: if a parameter is also a later argument, by way of free slots.
    fn assign(&mut self, parameters: &[Value], arguments: &[Value]) {
        let is_overwritten =
            |(index, argument)| parameters.iter().take(index).any(|earlier| earlier == argument);
        let is_direct = arguments.len() <= MOST_DIRECT_ARGUMENTS
            && !arguments.iter().enumerate().any(is_overwritten);
        let mut staged = self.top;
        if !is_direct {
            self.pass(arguments);
        }
        for (&parameter, &argument) in parameters.iter().zip(arguments) {
            let (to, words) = (self.slot(parameter), self.words(parameter));
            let from = if is_direct { self.slot(argument) } else { staged };
            self.copy(to, from, words);
            staged += words;
        }
    }

    fn switch(
        &mut self,
        block: BlockId,
        value: Value,
        cases: &[(u128, BlockId)],
        default: BlockId,
    ) {
        let (slot, words) = match self.layouts.form(self.function.layout(value)) {
            Form::Union(union) if !self.is_fresh_test(block, value) => {
                let scratch = self.claim(1);
                (self.discriminant(scratch, value, union), 1)
            }
            Form::Union(_) | Form::Number(_) | Form::Record(_) => {
                (self.slot(value), self.words(value))
            }
        };
        let label = |block: BlockId| block.index() as Label;
        match *cases {
            [(number, target)] if words == 1 && target.index() == block.index() + 1 => {
                let number = number as u64;
                return self.emit(Step::JumpUnless { slot, number, target: label(default) });
            }
            _ if words == 1 && cases.len() <= SHORT_SWITCH => {
                for &(number, target) in cases {
                    self.emit(Step::JumpIf { slot, number: number as u64, target: label(target) });
                }
            }
            _ => {
                self.emit(Step::Switch { slot, words, table: self.code.switches.len() as u32 });
                let table = cases.iter().map(|&(number, target)| (number, label(target)));
                self.code.switches.push(table.collect());
            }
        }
        self.jump(block, default);
    }

    /// Whether a block ends by comparing numbers into `value`, whose tag then needs no check.
    fn is_fresh_test(&self, block: BlockId, value: Value) -> bool {
        self.function[block].instructions.last().is_some_and(|last| {
            last.result == value
                && matches!(last.operation, Operation::Binary(test) if test.is_test())
        })
    }

    /// Passes the operands of a call, and gives what it runs with the size of its arguments.
    fn pass_arguments(&mut self, callee: Callee, operands: &[Value]) -> Option<(CallTarget, u32)> {
        let words = self.pass(operands);
        match callee {
            Callee::Function(function) => {
                Some((CallTarget::Function(function.index() as u32), words))
            }
            Callee::Address => Some((CallTarget::Address, words.checked_sub(1)?)),
            Callee::Closure => None,
        }
    }

    /// Copies values one after another to the free slots, and gives their size.
    fn pass(&mut self, values: &[Value]) -> u32 {
        let mut words = 0;
        for &value in values {
            self.copy_value(self.top + words, value);
            words += self.words(value);
        }
        self.reach(self.top + words);
        words
    }

    fn copy_value(&mut self, to: Slot, value: Value) {
        let from = self.slot(value);
        self.copy(to, from, self.words(value));
    }

    fn copy(&mut self, to: Slot, from: Slot, words: u32) {
        match words {
            _ if to == from => {}
            0 => {}
            1 => self.emit(Step::Move { to, from }),
            _ => self.emit(Step::Copy { to, from, words }),
        }
    }

    /// Where a value lies. One that has no place yet gets the next.
    fn slot(&mut self, value: Value) -> Slot {
        self.slots[value.index()].unwrap_or_else(|| {
            let slot = self.claim(self.words(value));
            self.slots[value.index()] = Some(slot);
            slot
        })
    }

    fn claim(&mut self, words: u32) -> Slot {
        let slot = self.top;
        self.top += words;
        self.reach(self.top);
        slot
    }

    fn reach(&mut self, end: Slot) {
        self.frame_words = self.frame_words.max(end);
    }

    fn size(&self, value: Value) -> u32 {
        self.layouts[self.function.layout(value)].size
    }

    fn words(&self, value: Value) -> u32 {
        self.size(value).div_ceil(8)
    }

    fn next_label(&self) -> Label {
        self.code.steps.len() as Label
    }

    /// Adds a step, with a charge in front if it does the work of several.
    fn emit(&mut self, step: Step) {
        let bytes = step.bytes_moved();
        if bytes > 2 * BYTES_PER_STEP {
            self.code.steps.push(Step::Charge { bytes });
        }
        self.code.steps.push(step);
    }
}
