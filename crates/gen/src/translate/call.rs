//! Calls, tail calls and both ends of a function, by the rules of [`crate::convention`].

use cranelift_codegen::ir::{self, InstBuilder, Signature};
use cranelift_codegen::isa::CallConv;
use whittle_ir::layout::LayoutId;
use whittle_ir::{Block, Callee, FunctionId, Instruction, Operation, Value};

use super::Translator;
use crate::code::Referent;
use crate::convention::{Passing, Place};
use crate::emit::{MEMORY, Registers, in_transfer};
use crate::parts::WORD_SIZE;
use crate::stubs::{RARE_ARGUMENTS, RARE_RESULTS, Stub};

/// What a call instruction names.
enum Destination {
    Direct(ir::FuncRef),
    Indirect(ir::SigRef, ir::Value),
}

impl Translator<'_, '_> {
    /// Takes the parameters and, unless the function is a leaf, checks that there is stack left.
    pub(super) fn prologue(&mut self) {
        let parameters = self.function.parameters();
        let passing = self.arguments(parameters);
        let registers = self.emitter.start(signature(&passing, &self.result(self.function.result)));
        if self.function.blocks.iter().any(|block| self.makes_plain_calls(block)) {
            self.emitter.check_stack();
        }
        let mut received = self.receive(&passing, &registers).into_iter();
        for &parameter in parameters {
            let count = self.split_of(parameter).registers().count();
            self.values[parameter.index()] = received.by_ref().take(count).collect();
        }
    }

    pub(super) fn return_value(&mut self, value: Value) {
        let registers = self.send(&self.result(self.function.result), &[value]);
        self.ins().return_(&registers);
    }

    pub(super) fn call(
        &mut self,
        callee: Callee,
        operands: &[Value],
        layout: LayoutId,
    ) -> Registers {
        let result = self.result(layout);
        let call = match self.prepare(callee, operands, &result) {
            (Destination::Direct(callee), arguments) => self.ins().call(callee, &arguments),
            (Destination::Indirect(signature, code), arguments) => {
                self.ins().call_indirect(signature, code, &arguments)
            }
        };
        let registers = Registers::from_slice(self.emitter.graph().inst_results(call));
        self.receive(&result, &registers)
    }

    /// Whether a block makes a call that does not check the stack by itself.
    fn makes_plain_calls(&self, block: &Block) -> bool {
        let is_call = |one: &&Instruction| matches!(one.operation, Operation::Call(_));
        block
            .instructions
            .iter()
            .filter(is_call)
            .any(|call| self.rare_callee(block, call).is_none())
    }

    /// The function that an instruction calls, if the call is one for [`Stub::RareCall`].
    pub(super) fn rare_callee(&self, block: &Block, call: &Instruction) -> Option<FunctionId> {
        let Operation::Call(Callee::Function(callee)) = call.operation else { return None };
        let fits = |passing: Passing, most| {
            let is_integer = |place: &Place| matches!(place, Place::Register(one) if one.is_int());
            passing.places.len() <= most && passing.places.iter().all(is_integer)
        };
        let is_rare = block.is_cold
            && fits(self.arguments(&call.operands), RARE_ARGUMENTS)
            && fits(self.result(self.function.layout(call.result)), RARE_RESULTS);
        is_rare.then_some(callee)
    }

    pub(super) fn rare_call(&mut self, callee: FunctionId, call: &Instruction) -> Registers {
        let mut words =
            Registers::from_elem(self.emitter.address(Referent::Unit(callee.index())), 1);
        words.extend(self.flatten(&call.operands));
        let context = self.emitter.context_for_transfer(words.len() as u32 * WORD_SIZE);
        for (position, word) in (0..).zip(words) {
            self.ins().store(MEMORY, word, context, in_transfer(position * WORD_SIZE));
        }
        self.emitter.call_preserving(Stub::RareCall, &[]);
        let (context, results) = (self.emitter.context(), self.split_of(call.result));
        let load = |(position, register)| {
            self.ins().load(register, MEMORY, context, in_transfer(position * WORD_SIZE))
        };
        (0..).zip(results.registers()).map(load).collect()
    }

    pub(super) fn tail_call(&mut self, callee: Callee, operands: &[Value]) {
        match self.prepare(callee, operands, &self.result(self.function.result)) {
            (Destination::Direct(callee), arguments) => self.ins().return_call(callee, &arguments),
            (Destination::Indirect(signature, code), arguments) => {
                self.ins().return_call_indirect(signature, code, &arguments)
            }
        };
    }

    /// Sends the arguments of a call, and gives what to call with which registers.
    fn prepare(
        &mut self,
        callee: Callee,
        operands: &[Value],
        result: &Passing,
    ) -> (Destination, Registers) {
        let is_direct = matches!(callee, Callee::Function(_));
        let (arguments, code) = operands.split_at(operands.len() - usize::from(!is_direct));
        let passing = self.arguments(arguments);
        let destination = if let Callee::Function(function) = callee {
            Destination::Direct(self.emitter.callee(function.index(), signature(&passing, result)))
        } else {
            let signature = self.emitter.import(signature(&passing, result));
            Destination::Indirect(signature, self.register(code[0]))
        };
        (destination, self.send(&passing, arguments))
    }

    fn arguments(&self, values: &[Value]) -> Passing {
        let splits = values.iter().map(|&value| self.split_of(value));
        Passing::new(splits, self.emitter.generator.convention.arguments)
    }

    fn result(&self, layout: LayoutId) -> Passing {
        Passing::new([self.split(layout)], self.emitter.generator.convention.results)
    }

    /// Writes what goes in the transfer area, and gives what goes in registers.
    fn send(&mut self, passing: &Passing, values: &[Value]) -> Registers {
        let mut registers = self.flatten(values);
        if passing.transfer_size == 0 {
            return registers;
        }
        let context = self.emitter.context_for_transfer(passing.transfer_size);
        for (&place, register) in passing.places.iter().zip(std::mem::take(&mut registers)) {
            match place {
                Place::Register(_) => registers.push(register),
                Place::Transfer(_, offset) => {
                    self.ins().store(MEMORY, register, context, in_transfer(offset));
                }
                Place::Large { offset, size } => {
                    let target = self.offset(context, in_transfer(offset).cast_unsigned());
                    self.copy_exactly(target, register, size);
                }
            }
        }
        registers
    }

    /// The registers of the values that were sent, given those that travelled in registers.
    fn receive(&mut self, passing: &Passing, registers: &[ir::Value]) -> Registers {
        if passing.transfer_size == 0 {
            return Registers::from_slice(registers);
        }
        let context = self.emitter.context_for_transfer(passing.transfer_size);
        let mut registers = registers.iter().copied();
        let receive = |&place| match place {
            Place::Register(_) => registers.next(),
            Place::Transfer(register, offset) => {
                Some(self.ins().load(register, MEMORY, context, in_transfer(offset)))
            }
            Place::Large { offset, size } => {
                let source = self.offset(context, in_transfer(offset).cast_unsigned());
                Some(self.duplicate(source, size))
            }
        };
        passing.places.iter().filter_map(receive).collect()
    }
}

fn signature(arguments: &Passing, result: &Passing) -> Signature {
    Signature {
        params: arguments.registers(),
        returns: result.registers(),
        call_conv: CallConv::Tail,
    }
}
