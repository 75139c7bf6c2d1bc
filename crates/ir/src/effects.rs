//! What passes need to know of each operation: its effects, and what it does with references.
//!
//! Each answer comes from a match that names every operation, so a new one does not compile until
//! it has been classified here.

use whittle_base::NumberType;

use crate::ids::FunctionId;
use crate::layout::{LayoutId, Layouts};
use crate::operation::{Binary, Callee, Managed, Operation, Symbol, Unary};
use crate::program::{Function, Instruction};

/// What an operation does with the references that its operands hold.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Usage {
    /// It only reads them.
    Reads,
    /// It gives a part of the first operand.
    Projects,
    /// It gives a value that is made of them and nothing else.
    Constructs,
    /// It takes them all, and gives the first changed.
    Updates,
    /// It takes the first and gives it changed, and reads the others.
    Extends,
    /// It takes them all.
    TakesAll,
    /// It takes the operand at this position, and reads the others.
    Takes(u8),
}

/// The function that an operation names, through a shared or a unique reference.
macro_rules! named_function {
    ($operation:expr) => {{
        use crate::operation::{Managed::*, Operation::*};
        match $operation {
            Call(Callee::Function(id)) | Address(Symbol::Function(id)) => Some(id),
            Call(Callee::Closure | Callee::Address) | Address(Symbol::Data(_)) => None,
            Operation::Managed(managed) => match managed {
                Closure(id) | Global(id) => Some(id),
                Bytes(_) | Lookup(_) | Box | Unbox | List | ListWithCapacity | ListLength => None,
                ListCapacity | ListGet | ListSlice | ListEqualBytes | ListSet | ListSwap => None,
                ListPush | ListPushFront | ListConcat | ListReserve | ListPushUnchecked => None,
                ListUnique | ListTake | ListPut => None,
                Capture { .. } | Retain | Release | Open(_) | Reuse(_) | Discard => None,
            },
            Number(_) | Operation::Unary(_) | Operation::Binary(_) | Select => None,
            Record | Field(_) | Tag(_) | Payload { .. } | Discriminant | Reinterpret | Retag => {
                None
            }
            Runtime { .. } | Report(_) | Load(_) | Store(_) => None,
            Allocate | Reallocate | Deallocate | CopyBytes | EqualBytes => None,
        }
    }};
}

impl Operation {
    #[inline]
    fn usage(&self) -> Usage {
        use Operation::*;
        match self {
            Field(_) | Payload { .. } | Reinterpret | Retag => Usage::Projects,
            Number(_) | Record | Tag(_) => Usage::Constructs,
            Call(_) => Usage::TakesAll,
            Store(_) => Usage::Takes(1),
            Unary(_) | Binary(_) | Select | Discriminant | Runtime { .. } | Report(_) => {
                Usage::Reads
            }
            Address(_) | Load(_) | Allocate | Reallocate | Deallocate => Usage::Reads,
            CopyBytes | EqualBytes => Usage::Reads,
            Managed(managed) => managed.usage(),
        }
    }

    /// Whether the result lies within the first operand, and so stays valid as long as that does.
    #[inline]
    pub fn is_projection(&self) -> bool {
        self.usage() == Usage::Projects
    }

    /// Whether the result is made of the operands and nothing else.
    #[inline]
    pub fn is_constructor(&self) -> bool {
        self.usage() == Usage::Constructs
    }

    /// Whether the result is the first operand changed, in place if it is not shared.
    #[inline]
    pub fn is_list_update(&self) -> bool {
        matches!(self.usage(), Usage::Updates | Usage::Extends)
    }

    /// Whether the operand at `position` hands its references over, and is not just lent.
    /// For a call of a known function, that depends on the function instead.
    #[inline]
    pub fn consumes(&self, position: usize) -> bool {
        match self.usage() {
            Usage::Reads | Usage::Projects => false,
            Usage::Constructs | Usage::Updates | Usage::TakesAll => true,
            Usage::Extends => position == 0,
            Usage::Takes(taken) => position == usize::from(taken),
        }
    }

    /// The function that the operation names.
    #[inline]
    pub fn function(&self) -> Option<FunctionId> {
        named_function!(self).copied()
    }

    /// As [`Self::function`], to rename it.
    #[inline]
    pub fn function_mut(&mut self) -> Option<&mut FunctionId> {
        named_function!(self)
    }
}

impl Managed {
    #[inline]
    fn usage(&self) -> Usage {
        use Managed::*;
        match self {
            Unbox | ListGet | ListSlice | Capture { .. } => Usage::Projects,
            Bytes(_) | Closure(_) | Box | List => Usage::Constructs,
            ListSet | ListSwap | ListPut | ListUnique | ListReserve => Usage::Updates,
            ListPush | ListPushFront | ListPushUnchecked => Usage::Updates,
            ListConcat => Usage::Extends,
            Release | Reuse(_) => Usage::TakesAll,
            Open(_) => Usage::Takes(0),
            Lookup(_) | Global(_) | ListWithCapacity | ListLength | ListCapacity => Usage::Reads,
            ListEqualBytes | ListTake | Retain | Discard => Usage::Reads,
        }
    }

    /// Whether the operation belongs only in a program that is counted.
    pub(crate) fn is_made_by_counting(&self) -> bool {
        use Managed::*;
        matches!(self, Capture { .. } | Retain | Release | Open(_) | Reuse(_) | Discard)
    }

    #[inline]
    fn has_effect(&self) -> bool {
        use Managed::*;
        match self {
            Global(_) | ListTake | ListPut | Retain | Release | Open(_) | Reuse(_) | Discard => {
                true
            }
            Bytes(_) | Lookup(_) | Closure(_) | Box | Unbox | Capture { .. } | List => false,
            ListWithCapacity | ListLength | ListCapacity | ListGet | ListSlice => false,
            ListEqualBytes | ListSet | ListSwap | ListPush | ListPushFront | ListConcat => false,
            ListReserve | ListPushUnchecked | ListUnique => false,
        }
    }
}

impl Binary {
    /// Whether the operation can crash, unless it is on floats.
    #[inline]
    fn is_checked(self) -> bool {
        use Binary::*;
        match self {
            Add | Subtract | Multiply | Divide | Remainder => true,
            AddWrapping | SubtractWrapping | MultiplyWrapping | MultiplyHigh => false,
            AddOverflows | SubtractOverflows | MultiplyOverflows | And | Or | Xor => false,
            ShiftLeft | ShiftRight | ShiftRightZeroFill => false,
            Equal | NotEqual | Less | LessOrEqual => false,
        }
    }
}

impl Instruction {
    /// Whether the instruction must run even if its result, of this layout, is not used.
    #[inline]
    pub fn has_effect(&self, result: LayoutId) -> bool {
        use Operation::*;
        match &self.operation {
            Binary(binary) => {
                binary.is_checked() && !result.as_number().is_some_and(NumberType::is_float)
            }
            Unary(unary) => {
                *unary == self::Unary::Convert && result.as_number() == Some(NumberType::Dec)
            }
            Runtime { has_effect, .. } => *has_effect,
            Managed(managed) => managed.has_effect(),
            Call(_) | Report(_) | Store(_) | Allocate | Reallocate | Deallocate | CopyBytes => true,
            Number(_) | Select | Record | Field(_) | Tag(_) | Payload { .. } => false,
            Discriminant | Reinterpret | Retag | Address(_) | Load(_) | EqualBytes => false,
        }
    }
}

impl Function {
    /// Which values are known in full at compile time, and so need no cell but a static one.
    /// The blocks must be sorted.
    pub fn constants(&self, layouts: &Layouts) -> Vec<bool> {
        let mut constants: Vec<_> = self.values.iter().map(|&id| layouts[id].size == 0).collect();
        for Instruction { result, operation, operands, .. } in self.instructions() {
            constants[result.index()] |= operation.is_constructor()
                && operands.iter().all(|operand| constants[operand.index()]);
        }
        constants
    }
}
