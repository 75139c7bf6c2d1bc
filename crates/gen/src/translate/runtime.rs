//! Calls the functions in the runtime's table, as [`Service::Call`] describes.

use cranelift_codegen::ir::{self, InstBuilder, types};
use whittle_ir::Value;
use whittle_ir::layout::{Field, LayoutId, cell};
use whittle_runtime::native::Service;
use whittle_runtime::{Function, Kind};

use super::Translator;
use super::bytes::Pieces;
use crate::Error;
use crate::emit::{MEMORY, Registers, WORD, in_transfer};
use crate::parts::WORD_SIZE;

/// The room that the transfer area has for each result, and then for the bytes.
const RESULT_SIZE: u32 = 2 * WORD_SIZE;
const BYTES_POSITION: u32 = 2 * RESULT_SIZE;

impl Translator<'_, '_> {
    pub(super) fn runtime(
        &mut self,
        name: &str,
        operands: &[Value],
        layout: LayoutId,
    ) -> Result<Registers, Error> {
        let function = Function::named(name)
            .ok_or_else(|| Error::Invalid(format!("the runtime has no function `{name}`")))?;
        let mut arguments = Registers::new();
        for &operand in operands {
            match *self.values[operand.index()] {
                // Only a string or a list has three registers.
                [_, _, _] => arguments.extend(self.contents(operand)),
                ref registers => arguments.extend_from_slice(registers),
            }
        }
        let context = self.invoke(function, &arguments);

        let kinds = function.signature().results;
        let whole = [Field { layout, bit_offset: 0 }];
        let fields = if kinds.len() == 1 { &whole } else { self.layouts.fields(layout) };
        let mut pieces = Pieces::new();
        for (position, (&kind, field)) in (0..).zip(kinds.iter().zip(fields)) {
            let registers = if kind == Kind::Bytes {
                self.given_bytes(context)
            } else {
                self.load(context, in_transfer(position * RESULT_SIZE) as u32, field.layout)
            };
            let parts = self.split(field.layout).parts.iter().map(|part| part.at(field.offset()));
            pieces.extend(parts.zip(registers));
        }
        pieces.sort_unstable_by_key(|(part, _)| part.offset);
        Ok(pieces.into_iter().map(|(_, register)| register).collect())
    }

    /// Calls a function from numbers to a number.
    pub(super) fn compute(&mut self, function: Function, numbers: &[ir::Value]) -> ir::Value {
        let arguments: Registers = numbers.iter().flat_map(|&one| self.halves(one)).collect();
        let context = self.invoke(function, &arguments);
        let register = match function.signature().results[0] {
            Kind::Bool | Kind::U8 => types::I8,
            Kind::F32 => types::F32,
            Kind::F64 => types::F64,
            Kind::I128 | Kind::U128 => types::I128,
            Kind::U64 => WORD,
            Kind::Bytes | Kind::Handle => unreachable!("{function:?} gives no number"),
            _ => unreachable!("every `Kind` has an arm"),
        };
        self.ins().load(register, MEMORY, context, in_transfer(0))
    }

    /// Makes the call, and gives the context from which to read its results.
    fn invoke(&mut self, function: Function, arguments: &[ir::Value]) -> ir::Value {
        let context = self.emitter.context_for_transfer(arguments.len() as u32 * WORD_SIZE);
        for (position, &argument) in (0..).zip(arguments) {
            let word = self.emitter.recast(argument, WORD);
            self.ins().store(MEMORY, word, context, in_transfer(position * WORD_SIZE));
        }
        let index = self.emitter.word(function as u64);
        self.emitter.service(Service::Call, &[index]);
        self.emitter.context_for_transfer(BYTES_POSITION + RESULT_SIZE)
    }

    /// A new list with the bytes that the last call gave.
    fn given_bytes(&mut self, context: ir::Value) -> Registers {
        let [source, length] = [BYTES_POSITION, BYTES_POSITION + WORD_SIZE]
            .map(|position| self.ins().load(WORD, MEMORY, context, in_transfer(position)));
        let size = self.offset(length, cell::LIST_HEADER);
        let storage = self.allocate(size);
        let (header, limit) = (self.emitter.word(cell::ONE), self.ins().iadd(storage, size));
        self.ins().store(MEMORY, header, storage, 0);
        self.ins().store(MEMORY, limit, storage, cell::LIST_LIMIT as i32);
        let elements = self.offset(storage, cell::LIST_HEADER);
        self.copy(elements, source, length);
        Registers::from_slice(&[elements, length, storage])
    }
}
