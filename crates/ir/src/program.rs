//! Programs, functions, blocks and instructions.

use std::ops::{Index, IndexMut};

use crate::ids::{BlockId, DataId, FunctionId, Value, Values};
use crate::layout::{LayoutId, Layouts};
use crate::operation::{Callee, Operation, Symbol};
use crate::origin::{Origin, Origins};

/// How far a program has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Phase {
    /// Values have no owners, and may be used any number of times.
    #[default]
    Built,
    /// Every reference is given up exactly once on each path.
    Counted,
    /// Nothing [`Managed`](crate::Managed) is left, nor any [`Callee::Closure`]. Every function is
    /// reachable from the roots or the cleanup, and every block from the entry. A block comes after
    /// the blocks that dominate it. Layouts that meet have one [`Form`](crate::layout::Form), but
    /// an address may be called `U64` on one side and a box, say, on the other.
    Expanded,
}

/// A whole program.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Program {
    /// How far it has come.
    pub phase: Phase,
    /// The layouts that it mentions.
    pub layouts: Layouts,
    /// The places in source that its instructions come from.
    pub origins: Origins,
    /// Its functions. Passes renumber them.
    pub functions: Vec<Function>,
    /// The functions that an engine may be asked to run, which passes keep in this order. They
    /// take nothing and give nothing counted; text leaves through [`Operation::Report`].
    pub roots: Vec<FunctionId>,
    /// Its static data, once expanded.
    pub data: Vec<Data>,
    /// Once expanded, a function of no parameters that releases the globals computed so far, if
    /// there may be any. After it the heap is empty, unless a root crashed.
    pub cleanup: Option<FunctionId>,
}

impl Program {
    /// Names a function that is not built yet. Assign to `program[id]` to define it.
    pub fn declare(&mut self) -> FunctionId {
        self.functions.push(Function::default());
        FunctionId::new(self.functions.len() - 1)
    }

    /// The names of all functions.
    pub fn function_ids(&self) -> impl DoubleEndedIterator<Item = FunctionId> + use<> {
        (0..self.functions.len()).map(FunctionId::new)
    }
}

/// Static memory: writable, aligned to 8 bytes, and alive from one root's run to the next.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Data {
    /// The initial contents.
    pub bytes: Vec<u8>,
    /// The offsets of the words that start as the address of a symbol.
    pub addresses: Vec<(u32, Symbol)>,
}

/// A function.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Function {
    /// A name for people to read, which need not be unique.
    pub name: String,
    /// Whether it comes from the library or from a pass, and holds none of the user's code.
    pub is_library: bool,
    /// See [`Self::is_outside_loops`].
    #[deprecated(note = "use `is_outside_loops` and `set_outside_loops`")]
    pub is_brief: bool,
    /// Where it is defined, unless it is generated. If it has an origin then so has each of its
    /// instructions, crashes and tail calls, and the verifier holds every pass to that.
    pub origin: Origin,
    /// The layout of its result.
    pub result: LayoutId,
    /// The layout of each value. Some may be defined nowhere.
    pub values: Vec<LayoutId>,
    /// Its blocks, the entry first.
    pub blocks: Vec<Block>,
    /// Once counted, the parameters of the function and of its blocks that are only lent, in
    /// ascending order. Engines need not care.
    pub borrowed: Values,
}

impl Default for Function {
    #[expect(deprecated, reason = "`is_brief` holds what its accessors give")]
    fn default() -> Self {
        Self {
            name: String::new(),
            is_library: false,
            is_brief: false,
            origin: Origin::NONE,
            result: LayoutId::UNIT,
            values: Vec::new(),
            blocks: Vec::new(),
            borrowed: Values::new(),
        }
    }
}

impl Function {
    /// Once expanded, whether it has no loop and is called from none, so that the time to compile
    /// it matters more than the time to run it.
    #[expect(deprecated, reason = "this is the field's accessor")]
    pub fn is_outside_loops(&self) -> bool {
        self.is_brief
    }

    /// Sets [`Self::is_outside_loops`].
    #[expect(deprecated, reason = "this is the field's accessor")]
    pub fn set_outside_loops(&mut self, is_outside_loops: bool) {
        self.is_brief = is_outside_loops;
    }

    /// The function's parameters.
    pub fn parameters(&self) -> &[Value] {
        self.blocks.first().map_or(&[], |entry| &entry.parameters)
    }

    /// The layout of a value.
    #[inline]
    pub fn layout(&self, value: Value) -> LayoutId {
        self.values[value.index()]
    }

    /// The names of all blocks.
    pub fn block_ids(&self) -> impl DoubleEndedIterator<Item = BlockId> + use<> {
        (0..self.blocks.len()).map(BlockId::new)
    }

    /// The layouts of the function's parameters.
    pub fn parameter_layouts(&self) -> Vec<LayoutId> {
        self.parameters().iter().map(|&parameter| self.layout(parameter)).collect()
    }
}

/// Instructions that run one after another.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Block {
    /// The values that a jump here supplies.
    pub parameters: Values,
    /// The instructions, in order.
    pub instructions: Vec<Instruction>,
    /// Where control goes next.
    pub terminator: Terminator,
    /// Where the terminator comes from. It means nothing unless [`Terminator::has_origin`].
    pub terminator_origin: Origin,
    /// Whether the block is expected to run rarely.
    pub is_cold: bool,
}

/// One step. Those that have nothing to give have a result of [`LayoutId::UNIT`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Instruction {
    /// The value defined.
    pub result: Value,
    /// What is done.
    pub operation: Operation,
    /// What it is done to, as the operation describes.
    pub operands: Values,
    /// Where it comes from.
    pub origin: Origin,
}

/// The way out of a block.
#[derive(Clone, Debug, Default)]
pub enum Terminator {
    /// Assigns all the parameters of a block at once, and goes there.
    Jump(BlockId, Values),
    /// Goes to one of several blocks, none of which has parameters.
    Switch {
        /// An integer or `Dec`, whose bits are compared, or a union, whose discriminant is.
        value: Value,
        /// Distinct numbers in ascending order, zero-extended like [`Operation::Number`].
        cases: Vec<(u128, BlockId)>,
        /// Where any other number leads.
        default: BlockId,
    },
    /// Gives a value to the caller.
    Return(Value),
    /// Gives the caller the result of a call, and takes no stack while it runs.
    TailCall(Callee, Values),
    /// Abandons the run with a `Str` as its message. Nothing is released.
    Crash(Value),
    /// Is never reached. The evaluator traps; native code may do anything.
    #[default]
    Unreachable,
}

impl Terminator {
    /// Whether it can fail or call, and so keeps its [origin](Block::terminator_origin).
    pub fn has_origin(&self) -> bool {
        match self {
            Self::TailCall(..) | Self::Crash(_) => true,
            Self::Jump(..) | Self::Switch { .. } | Self::Return(_) | Self::Unreachable => false,
        }
    }

    /// The values that it reads.
    pub fn operands(&self) -> &[Value] {
        match self {
            Self::Jump(_, values) | Self::TailCall(_, values) => values,
            Self::Switch { value, .. } | Self::Return(value) | Self::Crash(value) => {
                std::slice::from_ref(value)
            }
            Self::Unreachable => &[],
        }
    }

    /// The blocks that it may go to, once for each case.
    pub fn successors(&self) -> impl DoubleEndedIterator<Item = BlockId> {
        let (cases, last) = match self {
            Self::Jump(target, _) => (&[][..], Some(*target)),
            Self::Switch { cases, default, .. } => (&cases[..], Some(*default)),
            Self::Return(_) | Self::TailCall(..) | Self::Crash(_) | Self::Unreachable => {
                (&[][..], None)
            }
        };
        cases.iter().map(|&(_, target)| target).chain(last)
    }
}

macro_rules! index {
    ($($owner:ident . $field:ident [$id:ident] : $item:ident;)*) => {$(
        impl Index<$id> for $owner {
            type Output = $item;

            #[inline]
            fn index(&self, id: $id) -> &$item {
                &self.$field[id.index()]
            }
        }

        impl IndexMut<$id> for $owner {
            #[inline]
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$field[id.index()]
            }
        }
    )*};
}

index! {
    Program.functions[FunctionId]: Function;
    Program.data[DataId]: Data;
    Function.blocks[BlockId]: Block;
}
