//! The machine code of one function, not yet placed anywhere.

use cranelift_codegen::binemit::Reloc;
use whittle_ir::{DataId, Origin, Symbol};

use crate::Purpose;

/// The machine code of one unit.
#[derive(Clone, Debug)]
pub struct Code {
    pub(crate) unit: usize,
    pub(crate) purpose: Purpose,
    pub(crate) bytes: Vec<u8>,
    pub(crate) alignment: u32,
    pub(crate) relocations: Vec<Relocation>,
    /// How much of the transfer area it touches.
    pub(crate) transfer_size: u32,
    /// The offset that each call returns to and where the call comes from, in ascending order.
    pub(crate) calls: Vec<(u32, Origin)>,
    /// For an object file, the offset of each stretch that comes from one place, likewise.
    pub(crate) stretches: Vec<(u32, Origin)>,
    pub(crate) clif: String,
    pub(crate) asm: String,
}

impl Code {
    /// Cranelift's optimised IR, if the code was generated for [`Purpose::Dump`].
    pub fn clif(&self) -> &str {
        &self.clif
    }

    /// The assembly, if the code was generated for [`Purpose::Dump`].
    pub fn asm(&self) -> &str {
        &self.asm
    }
}

/// A place in code that is to hold the distance to something.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Relocation {
    pub(crate) offset: u32,
    pub(crate) kind: Reloc,
    pub(crate) target: Referent,
    pub(crate) addend: i64,
}

/// Something that code can refer to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Referent {
    Unit(usize),
    Data(DataId),
}

impl From<Symbol> for Referent {
    fn from(symbol: Symbol) -> Self {
        match symbol {
            Symbol::Function(function) => Self::Unit(function.index()),
            Symbol::Data(data) => Self::Data(data),
        }
    }
}

/// The size of the transfer area that a whole program needs.
pub(crate) fn transfer_size(program: &[Code]) -> usize {
    program.iter().map(|code| code.transfer_size as usize).max().unwrap_or(0)
}
