//! Turns recursion under a constructor into a loop (tail recursion modulo constructor).
//!
//! ```text
//! double = |list|
//!     when list is
//!         Cons(x, rest) -> Cons(2 * x, double(rest))
//!         Nil -> Nil
//! ```
//!
//! The `Cons` is built first, with a hole where the result of the call belongs. The next turn of
//! the loop is passed the hole's address, and stores its result there. The first hole is a word
//! that is allocated for the purpose, and holds the whole result in the end.

use whittle_ir::layout::{LayoutId, Layouts, WORD, cell};
use whittle_ir::{
    Binary, Block, BlockId, Function, FunctionId, Instruction, Operation, Origin, Program,
    Terminator, Value, Values,
};

use crate::options::Options;
use crate::tidy;

/// The size of a hole, which holds a pointer.
const HOLE_SIZE: u32 = 8;

/// A block that returns a constructor around a call of its own function.
struct Recursion {
    /// The position of the call in the block.
    call: usize,
    /// Where the call's result goes in the new cell, in bytes.
    offset: u32,
}

/// The `hole` pass.
pub(crate) fn program(program: &mut Program, options: Options) {
    options.rewrite_all(program, |program, id, function| make_loop(&program.layouts, id, function));
}

/// Rewrites a tidy function if all its recursion is of this kind, and leaves it tidy.
fn make_loop(layouts: &Layouts, id: FunctionId, function: &mut Function) {
    // Storing a result would undo a tail call of another function.
    if !layouts.is_recursive(function.result)
        || function.blocks.iter().any(|it| it.final_call().is_some())
    {
        return;
    }
    let recursions: Vec<_> =
        function.blocks.iter().map(|it| recursion(layouts, function, id, it)).collect();
    let calls =
        function.instructions().filter(|instruction| instruction.callee() == Some(id)).count();
    if calls == 0 || calls != recursions.iter().flatten().count() {
        return;
    }
    let (first_hole, hole) = (function.new_value(WORD), function.new_value(WORD));
    let header = BlockId::new(function.blocks.len());
    for (block, recursion) in function.block_ids().zip(recursions) {
        let Terminator::Return(result) = function[block].terminator else { continue };
        let origin = function.origin_at_end(block);
        let mut editor = Editor { function, block, origin };
        function[block].terminator = match recursion {
            Some(recursion) => Terminator::Jump(header, editor.leave_hole(recursion, result, hole)),
            None => Terminator::Return(editor.fill_last_hole(result, hole, first_hole)),
        };
    }
    add_header(function, hole, first_hole);
    tidy::function(function);
}

fn recursion(
    layouts: &Layouts,
    function: &Function,
    id: FunctionId,
    block: &Block,
) -> Option<Recursion> {
    let (last, before) = block.instructions.split_last()?;
    let (&Operation::Tag(variant), &Terminator::Return(returned)) =
        (&last.operation, &block.terminator)
    else {
        return None;
    };
    let call = before.iter().rposition(|step| step.has_effect(function.layout(step.result)))?;
    let inner = before[call].result;
    let field = last.operands.iter().position(|&operand| operand == inner)?;
    let is_wrapped = returned == last.result
        && before[call].callee() == Some(id)
        && block.uses().filter(|&value| value == inner).count() == 1;
    is_wrapped.then(|| {
        let place = layouts.variants(function.result)[variant as usize][field];
        Recursion { call, offset: cell::HEADER + place.offset() }
    })
}

/// Makes the old entry the head of the loop, after a new one that allocates the first hole.
fn add_header(function: &mut Function, hole: Value, first_hole: Value) {
    let header = function.detach_entry();
    function[header].parameters.push(hole);
    let origin = function.origin;
    let size = Editor { function, block: BlockId::ENTRY, origin }.word(HOLE_SIZE);
    let entry = &mut function[BlockId::ENTRY];
    let operands = Values::from_slice(&[size]);
    let operation = Operation::Allocate;
    entry.instructions.push(Instruction::new(first_hole, operation, operands, origin));
    entry.terminator =
        Terminator::Jump(header, entry.parameters.iter().copied().chain([first_hole]).collect());
}

/// Adds instructions at the end of a block.
struct Editor<'a> {
    function: &'a mut Function,
    block: BlockId,
    origin: Origin,
}

impl Editor<'_> {
    fn emit(&mut self, operation: Operation, operands: &[Value], layout: LayoutId) -> Value {
        self.function.append(self.block, operation, operands, layout, self.origin)
    }

    fn word(&mut self, word: u32) -> Value {
        self.emit(Operation::Number(word.into()), &[], WORD)
    }

    /// Stores a cell with a new hole in the old one, and gives the arguments of the next turn.
    fn leave_hole(&mut self, recursion: Recursion, cell: Value, hole: Value) -> Values {
        // The call gives way to a null pointer, which the next turn overwrites.
        let zero = self.function.instruction(Operation::Number(0), &[], WORD, self.origin);
        let instructions = &mut self.function[self.block].instructions;
        let call = &mut instructions[recursion.call];
        call.operation = Operation::Reinterpret;
        let mut arguments =
            std::mem::replace(&mut call.operands, Values::from_slice(&[zero.result]));
        instructions.insert(recursion.call, zero);

        let address = self.emit(Operation::Reinterpret, &[cell], WORD);
        let offset = self.word(recursion.offset);
        arguments.push(self.emit(Binary::AddWrapping.into(), &[address, offset], WORD));
        self.emit(Operation::Store(0), &[hole, cell], LayoutId::UNIT);
        arguments
    }

    /// Stores the innermost result, and gives the outermost.
    fn fill_last_hole(&mut self, result: Value, hole: Value, first_hole: Value) -> Value {
        self.emit(Operation::Store(0), &[hole, result], LayoutId::UNIT);
        let whole = self.emit(Operation::Load(0), &[first_hole], self.function.result);
        let size = self.word(HOLE_SIZE);
        self.emit(Operation::Deallocate, &[first_hole, size], LayoutId::UNIT);
        whole
    }
}
