//! Compiles a program one unit at a time.
//!
//! The units are the program's functions, in order, and then the [`Stub`]s. Compiling one reads
//! only the program, so they may be compiled in any order and on any thread.

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::{ExternalName, Function, SourceLoc};
use cranelift_codegen::isa::{OwnedTargetIsa, TargetIsa};
use cranelift_codegen::{CodegenError, CompiledCode, Context, FinalizedRelocTarget};
use rustc_hash::FxHashMap;
use whittle_ir::layout::LayoutId;
use whittle_ir::{self as ir, FunctionId, Phase, Program};
use whittle_runtime::native::MAX_FRAME_SIZE;

use crate::code::{Code, Referent, Relocation};
use crate::convention::Convention;
use crate::emit::{Emitted, Emitter};
use crate::options::Effort;
use crate::parts::Split;
use crate::stubs::Stub;
use crate::translate::translate;
use crate::{Error, Options, Purpose};

/// The size of the largest function that is optimised. Beyond it Cranelift's time is far from
/// linear.
const MOST_BLOCKS: usize = 10_000;
const MOST_INSTRUCTIONS: usize = 100_000;

/// A program and all that is needed to compile its parts.
pub struct Generator<'a> {
    pub(crate) program: &'a Program,
    pub(crate) options: Options,
    pub(crate) back_end: OwnedTargetIsa,
    /// For code that would take longer to compile well than it will ever run.
    quick_back_end: OwnedTargetIsa,
    pub(crate) convention: Convention,
    splits: Vec<Split>,
    /// A sorted copy of each function that the passes did not sort, by its unit.
    sorted: FxHashMap<usize, ir::Function>,
}

impl<'a> Generator<'a> {
    /// Prepares to compile a program, which must be [`Phase::Expanded`].
    ///
    /// # Errors
    ///
    /// If the program is in another phase or malformed, or Cranelift has no back end for this machine.
    pub fn new(program: &'a Program, options: Options) -> Result<Self, Error> {
        if program.phase != Phase::Expanded {
            return Err(Error::invalid("the program has not been expanded"));
        }
        let mut sorted = FxHashMap::default();
        if options.verify_input {
            ir::verify(program).map_err(Error::invalid)?;
            let unsorted = program.functions.iter().enumerate().filter(|(_, it)| !it.is_sorted());
            sorted.extend(unsorted.map(|(unit, function)| (unit, function.clone())));
            sorted.values_mut().for_each(ir::Function::sort_blocks);
        }
        let back_end = options.back_end(Effort::Full)?;
        let quick_back_end = options.back_end(Effort::Least)?;
        let convention = Convention::of(&*back_end);
        let splits = Split::table(&program.layouts);
        Ok(Self { program, options, back_end, quick_back_end, convention, splits, sorted })
    }

    /// How many units there are to compile: the program's functions in order, then some stubs.
    pub fn unit_count(&self) -> usize {
        let stubs = if self.options.purpose == Purpose::Dump { 0 } else { Stub::ALL.len() };
        self.program.functions.len() + stubs
    }

    /// Compiles the unit with this number, which is below [`Self::unit_count`].
    ///
    /// # Errors
    ///
    /// If there is no such unit, or it exceeds a limit of Cranelift's or of the runtime's.
    ///
    /// # Panics
    ///
    /// It may, if the function is malformed and [`Options::verify_input`] is off.
    pub fn compile(&self, unit: usize) -> Result<Code, Error> {
        if unit >= self.unit_count() {
            return Err(Error::Invalid(format!("there is no unit {unit}")));
        }
        let mut function = Function::new();
        let mut emitter = Emitter::new(self, &mut function, unit);
        match self.stub(unit) {
            Some(stub) => stub.emit(&mut emitter),
            None => {
                let source = self.sorted.get(&unit).unwrap_or(&self.program.functions[unit]);
                translate(&mut emitter, source)?
            }
        }
        let emitted = emitter.finish();
        if emitted.memory_size > MAX_FRAME_SIZE {
            return Err(self.too_large(unit));
        }
        let mut context = Context::for_function(function);
        context.set_disasm(self.options.purpose == Purpose::Dump);
        let back_end = self.back_end_for(unit, &context.func);
        let compiled = context.compile(back_end, &mut ControlPlane::default());
        let mut code = match compiled.map_err(|error| error.inner) {
            Ok(compiled) => self.extract(unit, compiled, &emitted)?,
            Err(CodegenError::ImplLimitExceeded | CodegenError::CodeTooLarge) => {
                return Err(self.too_large(unit));
            }
            Err(error) => return Err(Error::Invalid(format!("{}: {error:?}", self.label(unit)))),
        };
        if self.options.purpose == Purpose::Dump {
            code.clif = format!("{}\n", context.func.display());
        }
        Ok(code)
    }

    /// A function that runs only briefly gets the quick back end if someone is waiting for it to
    /// run. A huge one always does.
    fn back_end_for(&self, unit: usize, function: &Function) -> &dyn TargetIsa {
        let runs_briefly = self.program.functions.get(unit).is_some_and(|it| it.is_outside_loops());
        let is_huge =
            function.dfg.num_blocks() > MOST_BLOCKS || function.dfg.num_insts() > MOST_INSTRUCTIONS;
        if is_huge || (runs_briefly && self.options.purpose == Purpose::Run) {
            &*self.quick_back_end
        } else {
            &*self.back_end
        }
    }

    #[expect(clippy::wildcard_enum_match_arm, reason = "Cranelift's other names are an error")]
    fn extract(&self, unit: usize, from: &CompiledCode, emitted: &Emitted) -> Result<Code, Error> {
        let frame_size = from.buffer.frame_layout().map_or(0, |frame| frame.frame_to_fp_offset);
        if frame_size as usize > MAX_FRAME_SIZE {
            return Err(self.too_large(unit));
        }
        let mut relocations = Vec::with_capacity(from.buffer.relocs().len());
        for relocation in from.buffer.relocs() {
            let target = match &relocation.target {
                FinalizedRelocTarget::ExternalName(ExternalName::User(name)) => {
                    emitted.targets[name.as_u32() as usize]
                }
                // A dump names symbols in this way, and is never loaded.
                FinalizedRelocTarget::ExternalName(ExternalName::TestCase(_)) => continue,
                other => return Err(Error::UnsupportedMachine(format!("it needs {other:?}"))),
            };
            let (offset, kind, addend) = (relocation.offset, relocation.kind, relocation.addend);
            relocations.push(Relocation { offset, kind, target, addend });
        }
        let (stretches, origin_of) = (from.buffer.get_srclocs_sorted(), |location: SourceLoc| {
            emitted.origins.get(location.bits() as usize).copied()
        });
        let call = |end: u32| {
            let stretch = stretches.get(stretches.partition_point(|stretch| stretch.end < end))?;
            Some((end, origin_of(stretch.loc)?))
        };
        let described = if self.options.purpose == Purpose::Object { stretches } else { &[] };
        let described = described.iter().filter_map(|it| Some((it.start, origin_of(it.loc)?)));
        let listing = |text| format!("{}:\n{text}\n", self.label(unit));
        Ok(Code {
            unit,
            purpose: self.options.purpose,
            bytes: from.code_buffer().to_vec(),
            alignment: from.buffer.alignment.max(self.back_end.function_alignment().preferred),
            relocations,
            transfer_size: emitted.transfer_size,
            calls: from.buffer.call_sites().filter_map(|site| call(site.ret_addr)).collect(),
            stretches: described.collect(),
            clif: String::new(),
            asm: from.vcode.as_ref().map(listing).unwrap_or_default(),
        })
    }

    /// Checks that `code` is a whole program that was compiled for `purpose`.
    pub(crate) fn expect_program(&self, code: &[Code], purpose: Purpose) -> Result<(), Error> {
        let expected = (0..self.unit_count()).map(|unit| (unit, purpose));
        if self.options.purpose == purpose
            && code.iter().map(|code| (code.unit, code.purpose)).eq(expected)
        {
            Ok(())
        } else {
            Err(Error::Invalid(format!("expected every unit in order, compiled for {purpose:?}")))
        }
    }

    pub(crate) fn split(&self, layout: LayoutId) -> &Split {
        &self.splits[layout.index()]
    }

    /// The bits of the word that a root gives back which belong to its result.
    pub(crate) fn result_mask(&self, root: FunctionId) -> u64 {
        match *self.split(self.program[root].result).parts {
            [part] => u64::MAX >> (u64::BITS - part.size * 8),
            _ => 0,
        }
    }

    pub(crate) fn unit_of(&self, stub: Stub) -> usize {
        self.program.functions.len() + stub as usize
    }

    fn stub(&self, unit: usize) -> Option<Stub> {
        Stub::ALL.get(unit.checked_sub(self.program.functions.len())?).copied()
    }

    /// A name for a symbol that no other has.
    pub(crate) fn symbol(&self, target: Referent) -> String {
        match target {
            Referent::Unit(unit) => self.label(unit),
            Referent::Data(data) => format!("data{}", data.index()),
        }
    }

    fn label(&self, unit: usize) -> String {
        match self.stub(unit) {
            Some(stub) => stub.name().to_owned(),
            None => format!("{}#{unit}", self.program.functions[unit].name),
        }
    }

    fn too_large(&self, unit: usize) -> Error {
        Error::TooLarge(self.program.functions[unit].name.clone())
    }
}
