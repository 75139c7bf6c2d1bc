//! What passes need to know of each operation: its effects, and what it does with references.

use whittle_base::NumberType;

use super::{Binary, Callee, Function, FunctionId, Instruction, Managed, Operation, Symbol, Unary};
use crate::layout::{LayoutId, Layouts};

impl Operation {
    /// Whether the result lies within the first operand, and so stays valid as long as that does.
    pub fn is_projection(&self) -> bool {
        use Managed::{Capture, ListGet, ListSlice, Unbox};
        matches!(self, Self::Field(_) | Self::Payload { .. } | Self::Reinterpret | Self::Retag)
            || matches!(self, Self::Managed(Unbox | ListGet | ListSlice | Capture { .. }))
    }

    /// Whether the result is made of the operands and nothing else.
    pub fn is_constructor(&self) -> bool {
        use Managed::{Box, Bytes, Closure, List};
        matches!(self, Self::Number(_) | Self::Record | Self::Tag(_))
            || matches!(self, Self::Managed(Bytes(_) | Closure(_) | Box | List))
    }

    /// Whether the result is the first operand changed, in place if it is not shared.
    pub fn is_list_update(&self) -> bool {
        use Managed::*;
        let Self::Managed(managed) = self else { return false };
        matches!(managed, ListSet | ListSwap | ListPut | ListUnique | ListReserve | ListConcat)
            || matches!(managed, ListPush | ListPushFront | ListPushUnchecked)
    }

    /// Whether the operand at `position` hands its references over, and is not just lent.
    /// For a call of a known function, that depends on the function instead.
    pub fn consumes(&self, position: usize) -> bool {
        match self {
            Self::Managed(Managed::ListConcat | Managed::Open(_)) => position == 0,
            Self::Managed(Managed::Release | Managed::Reuse(_)) | Self::Call(_) => true,
            Self::Store(_) => position == 1,
            _ => self.is_constructor() || self.is_list_update(),
        }
    }

    /// The function that the operation names.
    pub fn function(&self) -> Option<FunctionId> {
        match self {
            Self::Call(Callee::Function(function))
            | Self::Address(Symbol::Function(function))
            | Self::Managed(Managed::Closure(function) | Managed::Global(function)) => {
                Some(*function)
            }
            _ => None,
        }
    }

    /// As [`Self::function`], to rename it.
    pub fn function_mut(&mut self) -> Option<&mut FunctionId> {
        match self {
            Self::Call(Callee::Function(function))
            | Self::Address(Symbol::Function(function))
            | Self::Managed(Managed::Closure(function) | Managed::Global(function)) => {
                Some(function)
            }
            _ => None,
        }
    }
}

impl Instruction {
    /// Whether the instruction must run even if its result, of this layout, is not used.
    pub fn has_effect(&self, result: LayoutId) -> bool {
        use {Binary::*, Managed::*};
        match &self.operation {
            Operation::Binary(Add | Subtract | Multiply | Divide | Remainder) => {
                !result.as_number().is_some_and(NumberType::is_float)
            }
            Operation::Unary(Unary::Convert) => result.as_number() == Some(NumberType::Dec),
            Operation::Runtime { has_effect, .. } => *has_effect,
            Operation::Call(_)
            | Operation::Report(_)
            | Operation::Store(_)
            | Operation::Allocate
            | Operation::Reallocate
            | Operation::Deallocate
            | Operation::CopyBytes
            | Operation::Managed(Global(_) | ListTake | ListPut)
            | Operation::Managed(Retain | Release | Open(_) | Reuse(_) | Discard) => true,
            _ => false,
        }
    }
}

impl Function {
    /// Which values are known in full at compile time, and so need no cell but a static one.
    /// The blocks must be sorted.
    pub fn constants(&self, layouts: &Layouts) -> Vec<bool> {
        let mut constants: Vec<_> = self.values.iter().map(|&id| layouts[id].size == 0).collect();
        for Instruction { result, operation, operands } in self.instructions() {
            constants[result.index()] |= operation.is_constructor()
                && operands.iter().all(|operand| constants[operand.index()]);
        }
        constants
    }
}
