//! Where the arguments and the result of a call travel.
//!
//! ```text
//! (Str, Str, U8, F64)    i64 i64 i64 i64 i64 i64 f64 in registers, the U8 at transfer + 0
//! ```
//!
//! Parts go in registers while there are any. The rest, and large values, go in the context's
//! transfer area, from which the receiver takes them first of all.
//!
//! Invariant: nothing is passed on the stack or points into it, so any call can be a tail call.

use cranelift_codegen::ir::{AbiParam, Type};
use cranelift_codegen::isa::TargetIsa;
use smallvec::SmallVec;

use crate::parts::{Split, WORD_SIZE};

/// How many registers of each kind carry parts in one direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    integers: u32,
    floats: u32,
}

/// The registers of Cranelift's `tail` convention.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Convention {
    pub(crate) arguments: Budget,
    pub(crate) results: Budget,
}

impl Convention {
    pub(crate) fn of(back_end: &dyn TargetIsa) -> Self {
        let arguments = Budget { integers: 6, floats: 8 };
        let integers = if back_end.name() == "x64" { 8 } else { 6 };
        Self { arguments, results: Budget { integers, ..arguments } }
    }
}

/// Where one register's worth of a value travels.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Place {
    Register(Type),
    /// A part, at this offset in the transfer area.
    Transfer(Type, u32),
    /// All the bytes of a large value, at this offset in the transfer area.
    Large {
        offset: u32,
        size: u32,
    },
}

/// The places of some values, one for each register that holds them within a function.
#[derive(Debug, Default)]
pub(crate) struct Passing {
    pub(crate) places: SmallVec<[Place; 8]>,
    pub(crate) transfer_size: u32,
}

impl Passing {
    pub(crate) fn new<'a>(values: impl IntoIterator<Item = &'a Split>, mut left: Budget) -> Self {
        let mut passing = Self::default();
        for value in values {
            if value.is_large() {
                let offset = passing.reserve(value.size);
                passing.places.push(Place::Large { offset, size: value.size });
            }
            for part in &value.parts {
                let is_float = part.register.is_float();
                let left = if is_float { &mut left.floats } else { &mut left.integers };
                let place = match left {
                    0 => Place::Transfer(part.register, passing.reserve(WORD_SIZE)),
                    _ => Place::Register(part.register),
                };
                *left = left.saturating_sub(1);
                passing.places.push(place);
            }
        }
        passing
    }

    /// The registers, for a signature.
    pub(crate) fn registers(&self) -> Vec<AbiParam> {
        let register = |place: &Place| match *place {
            Place::Register(register) => Some(AbiParam::new(register)),
            Place::Transfer(..) | Place::Large { .. } => None,
        };
        self.places.iter().filter_map(register).collect()
    }

    fn reserve(&mut self, size: u32) -> u32 {
        let offset = self.transfer_size;
        self.transfer_size = offset.saturating_add(size.next_multiple_of(WORD_SIZE));
        offset
    }
}
