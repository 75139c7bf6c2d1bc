//! Translates one function of expanded IR to Cranelift's.
//!
//! ```text
//! v2: { a : U8, b : U64 } = record v0, v1        (nothing: v2 is the registers of v1 and v0)
//! v3: U64 = field 1 v2                           (nothing: v3 is the register of v1)
//! v4: U64 = add v3, v3                           v2 = iadd v1, v1
//!                                                v3 = icmp ult v2, v1
//!                                                brif v3, overflow, block1
//! ```
//!
//! Invariant: each IR value is the registers that its layout's [`Split`] lists. A large value is
//! the address of memory in this frame, which does not change while the value is live. A small
//! field of one is read from there at each use, so updating a record does not hold all its fields
//! at once.

mod aggregate;
mod arithmetic;
mod bytes;
mod call;
mod convert;
mod heap;
mod runtime;
mod switch;

use cranelift_codegen::ir::{self, InstBuilder};
use whittle_ir::layout::{LayoutId, Layouts};
use whittle_ir::{
    Block, BlockId, Function, Instruction, Operation, Report, Terminator, Value, Values,
};
use whittle_runtime::native::Service;

use crate::Error;
use crate::emit::{Emitter, Registers};
use crate::parts::Split;

/// A longer block, such as the elements of a huge list, may keep thousands of values live. Cut at
/// each check, it would cost the register allocator the product of its values and its pieces.
const LONGEST_BLOCK_TO_SPLIT: usize = 5000;

struct Translator<'e, 'a> {
    emitter: &'e mut Emitter<'a>,
    layouts: &'a Layouts,
    function: &'a Function,
    blocks: Vec<ir::Block>,
    values: Vec<Registers>,
    /// The instruction that gives each value, for those passed so far.
    definitions: Vec<Option<&'a Instruction>>,
}

pub(crate) fn translate<'a>(
    emitter: &mut Emitter<'a>,
    function: &'a Function,
) -> Result<(), Error> {
    let layouts = &emitter.generator.program.layouts;
    let values = vec![Registers::new(); function.values.len()];
    let (blocks, definitions) = (Vec::new(), vec![None; function.values.len()]);
    let mut translator = Translator { emitter, layouts, function, blocks, values, definitions };
    translator.emitter.locate(function.origin);
    translator.prologue();
    translator.declare_blocks();
    function.block_ids().try_for_each(|block| translator.block(block))
}

impl<'a> Translator<'_, 'a> {
    fn ins(&mut self) -> impl InstBuilder<'_> {
        self.emitter.ins()
    }

    fn split(&self, layout: LayoutId) -> &'a Split {
        self.emitter.generator.split(layout)
    }

    fn split_of(&self, value: Value) -> &'a Split {
        self.split(self.function.layout(value))
    }

    fn registers(&self, value: Value) -> Registers {
        self.values[value.index()].clone()
    }

    /// The register of a value that has just one.
    fn register(&self, value: Value) -> ir::Value {
        self.values[value.index()][0]
    }

    fn flatten(&self, values: &[Value]) -> Registers {
        values.iter().flat_map(|value| &self.values[value.index()]).copied().collect()
    }

    /// A large parameter of a block is a slot that jumps copy into; a small one is registers.
    fn declare_blocks(&mut self) {
        for id in self.function.block_ids() {
            let block = self.emitter.block();
            self.blocks.push(block);
            if id == BlockId::ENTRY {
                continue;
            }
            for &parameter in &self.function[id].parameters {
                let split = self.split_of(parameter);
                self.values[parameter.index()] = if split.is_large() {
                    Registers::from_elem(self.emitter.slot(split.size), 1)
                } else {
                    split.registers().map(|one| self.emitter.parameter(block, one)).collect()
                };
            }
        }
    }

    fn block(&mut self, id: BlockId) -> Result<(), Error> {
        let block = &self.function[id];
        match id {
            BlockId::ENTRY => {}
            _ if is_cold(block) => self.emitter.enter_cold(self.blocks[id.index()]),
            _ => self.emitter.enter(self.blocks[id.index()]),
        }
        self.emitter.avoids_branches = block.instructions.len() > LONGEST_BLOCK_TO_SPLIT;
        for instruction in &block.instructions {
            self.definitions[instruction.result.index()] = Some(instruction);
            if self.place_in_memory(instruction.result).is_some() {
                // Each use loads it.
                continue;
            }
            self.emitter.locate(instruction.origin);
            if !self.builds_large_value(instruction) {
                self.fetch(&instruction.operands);
            }
            self.values[instruction.result.index()] = match self.rare_callee(block, instruction) {
                Some(callee) => self.rare_call(callee, instruction),
                None => self.instruction(instruction)?,
            };
        }
        if block.terminator.has_origin() {
            self.emitter.locate(block.terminator_origin);
        }
        self.fetch(block.terminator.operands());
        self.terminator(&block.terminator)
    }

    fn instruction(&mut self, instruction: &Instruction) -> Result<Registers, Error> {
        let layout = self.function.layout(instruction.result);
        let one = |register| Registers::from_elem(register, 1);
        Ok(match (&instruction.operation, &*instruction.operands) {
            (&Operation::Number(bits), []) => self.literal(bits, layout),
            (&Operation::Unary(unary), &[operand]) => self.unary(unary, operand, layout),
            (&Operation::Binary(binary), &[left, right]) => self.binary(binary, left, right),
            (Operation::Select, &[test, yes, no]) => self.select(test, yes, no),
            (Operation::Record, fields) => self.record(fields, layout),
            (&Operation::Field(field), &[record]) => self.field(record, field),
            (&Operation::Tag(variant), payload) => self.tag(variant, payload, layout)?,
            (&Operation::Payload { variant, field }, &[union]) => {
                self.payload(union, variant, field)?
            }
            (Operation::Discriminant, &[union]) => {
                let discriminant = self.discriminant(union)?;
                one(self.emitter.resize(discriminant, ir::types::I32))
            }
            (Operation::Reinterpret, &[value]) => self.view(value, 0, layout),
            (Operation::Retag, &[union, tag]) => self.retag(union, tag, layout)?,
            (&Operation::Call(callee), operands) => self.call(callee, operands, layout),
            (Operation::Runtime { name, .. }, operands) => self.runtime(name, operands, layout)?,
            (&Operation::Address(symbol), []) => one(self.emitter.address(symbol.into())),
            (&Operation::Load(offset), &[address]) => {
                self.load(self.register(address), offset, layout)
            }
            (Operation::Allocate, &[size]) => one(self.allocate(self.register(size))),
            (Operation::Reallocate, operands @ [_, _, _]) => {
                one(self.emitter.service_result(Service::Reallocate, &self.flatten(operands)))
            }
            (Operation::EqualBytes, operands @ [_, _, _]) => {
                let is_equal = self.emitter.service_result(Service::Equal, &self.flatten(operands));
                one(self.emitter.resize(is_equal, ir::types::I8))
            }
            (
                Operation::Store(_)
                | Operation::Deallocate
                | Operation::CopyBytes
                | Operation::Report(_),
                _,
            ) => self.statement(instruction).map(|()| Registers::new())?,
            (Operation::Number(_) | Operation::Unary(_) | Operation::Binary(_), _)
            | (Operation::Select | Operation::Field(_) | Operation::Payload { .. }, _)
            | (Operation::Discriminant | Operation::Reinterpret | Operation::Retag, _)
            | (Operation::Address(_) | Operation::Load(_) | Operation::Allocate, _)
            | (Operation::Reallocate | Operation::EqualBytes | Operation::Managed(_), _) => {
                return Err(unexpected(instruction));
            }
        })
    }

    /// Translates an instruction that gives nothing.
    fn statement(&mut self, instruction: &Instruction) -> Result<(), Error> {
        match (&instruction.operation, &*instruction.operands) {
            (&Operation::Store(offset), &[address, value]) => {
                self.store(self.register(address), offset, value);
            }
            (Operation::Deallocate, &[address, size]) => {
                self.deallocate(self.register(address), self.register(size));
            }
            (Operation::CopyBytes, &[target, source, size]) => {
                self.copy(self.register(target), self.register(source), self.register(size));
            }
            (&Operation::Report(report), &[text]) => self.report(report, text),
            _ => return Err(unexpected(instruction)),
        }
        Ok(())
    }

    fn report(&mut self, report: Report, text: Value) {
        let (service, site) = match report {
            Report::Value => (Service::ReportValue, None),
            Report::Debug(site) => (Service::ReportDebug, Some(site)),
            Report::ExpectFailed(site) => (Service::ReportExpect, Some(site)),
        };
        let site = site.map(|site| self.emitter.word(site));
        let arguments: Registers = self.contents(text).into_iter().chain(site).collect();
        self.emitter.service(service, &arguments);
    }

    fn terminator(&mut self, terminator: &Terminator) -> Result<(), Error> {
        match *terminator {
            Terminator::Jump(target, ref arguments) => self.jump(target, arguments),
            Terminator::Switch { value, ref cases, default } => {
                self.switch(value, cases, default)?
            }
            Terminator::Return(value) => self.return_value(value),
            Terminator::TailCall(callee, ref operands) => self.tail_call(callee, operands),
            Terminator::Crash(message) => {
                self.emitter.stop(Service::Crash, &self.contents(message))
            }
            Terminator::Unreachable => self.emitter.unreachable(),
        }
        Ok(())
    }

    fn jump(&mut self, target: BlockId, arguments: &[Value]) {
        let (mut small, mut moves) = (Values::new(), Vec::new());
        for (&parameter, &argument) in self.function[target].parameters.iter().zip(arguments) {
            let (split, is_unchanged) = (self.split_of(argument), parameter == argument);
            if !split.is_large() {
                small.push(argument);
            } else if !is_unchanged {
                moves.push((self.register(parameter), self.register(argument), split.size));
            }
        }
        if moves.len() > 1 {
            // One argument may lie in the slot of another's parameter.
            for (_, source, size) in &mut moves {
                *source = self.duplicate(*source, *size);
            }
        }
        for (slot, source, size) in moves {
            self.copy_exactly(slot, source, size);
        }
        self.emitter.jump(self.blocks[target.index()], &self.flatten(&small));
    }

    fn select(&mut self, condition: Value, if_true: Value, if_false: Value) -> Registers {
        let condition = self.register(condition);
        let pairs = self.registers(if_true).into_iter().zip(self.registers(if_false));
        pairs.map(|(yes, no)| self.ins().select(condition, yes, no)).collect()
    }
}

/// The error for an instruction that is not expanded, or has the wrong number of operands.
fn unexpected(instruction: &Instruction) -> Error {
    Error::Invalid(format!("unexpected {instruction:?}"))
}

fn is_cold(block: &Block) -> bool {
    block.is_cold || matches!(block.terminator, Terminator::Crash(_) | Terminator::Unreachable)
}
