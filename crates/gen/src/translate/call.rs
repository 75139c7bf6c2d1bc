//! Calls, tail calls and both ends of a function, by the rules of [`crate::convention`].

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, Signature};
use cranelift_codegen::isa::CallConv;
use whittle_mono::ir::{Callee, Function, Instruction, Operation, Value};
use whittle_mono::layout::LayoutId;
use whittle_runtime::native::{Service, offset};

use super::Translator;
use crate::convention::{Passing, Place};
use crate::emit::{MEMORY, Registers, WORD, in_transfer};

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
        if makes_calls(self.function) {
            let context = self.emitter.context();
            let pointer = self.ins().get_stack_pointer(WORD);
            let limit = self.ins().load(WORD, MEMORY, context, offset::STACK_LIMIT as i32);
            let is_spent = self.ins().icmp(IntCC::UnsignedLessThan, pointer, limit);
            self.emitter.fail_if(is_spent, Service::StackOverflow);
        }
        let mut received = self.receive(&passing, &registers).into_iter();
        for &parameter in parameters {
            let count = self.split_of(parameter).registers().count();
            self.values[parameter.index()] = received.by_ref().take(count).collect();
        }
    }

    pub(super) fn give(&mut self, value: Value) {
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
            let signature = || signature(&passing, result);
            Destination::Direct(self.emitter.callee(function.index(), signature))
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

/// Whether the function's frame is ever below that of another compiled function.
fn makes_calls(function: &Function) -> bool {
    let is_call = |instruction: &Instruction| matches!(instruction.operation, Operation::Call(_));
    function.blocks.iter().flat_map(|block| &block.instructions).any(is_call)
}
