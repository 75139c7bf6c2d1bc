//! The concrete number types.

/// A number type of a fixed size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(missing_docs, reason = "the variants are the types' names in Roc")]
pub enum NumberType {
    U8,
    U16,
    U32,
    U64,
    U128,
    I8,
    I16,
    I32,
    I64,
    I128,
    F32,
    F64,
    Dec,
}

use NumberType::*;

impl NumberType {
    /// Every number type, in the order of declaration.
    pub const ALL: [Self; 13] = [U8, U16, U32, U64, U128, I8, I16, I32, I64, I128, F32, F64, Dec];

    /// The type's name in Roc, such as `U8`.
    pub fn name(self) -> &'static str {
        match self {
            U8 => "U8",
            U16 => "U16",
            U32 => "U32",
            U64 => "U64",
            U128 => "U128",
            I8 => "I8",
            I16 => "I16",
            I32 => "I32",
            I64 => "I64",
            I128 => "I128",
            F32 => "F32",
            F64 => "F64",
            Dec => "Dec",
        }
    }

    /// The size of a value in bytes.
    pub fn size(self) -> u32 {
        match self {
            U8 | I8 => 1,
            U16 | I16 => 2,
            U32 | I32 | F32 => 4,
            U64 | I64 | F64 => 8,
            U128 | I128 | Dec => 16,
        }
    }

    /// Whether the type holds whole numbers only.
    pub fn is_integer(self) -> bool {
        !matches!(self, F32 | F64 | Dec)
    }

    /// Whether the type is `F32` or `F64`.
    pub fn is_float(self) -> bool {
        matches!(self, F32 | F64)
    }

    /// Whether the type holds negative numbers.
    pub fn is_signed(self) -> bool {
        !matches!(self, U8 | U16 | U32 | U64 | U128)
    }
}
