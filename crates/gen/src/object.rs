//! Writes compiled code as an object file, to be linked with the runtime.
//!
//! The file refers to no symbol outside itself. It exports one, an [`Executable`], which the
//! runtime's `main` reads.

use std::collections::BTreeMap;
use std::mem::offset_of;
use std::path::Path;

use cranelift_codegen::binemit::Reloc;
use cranelift_codegen::ir::Signature;
use cranelift_codegen::isa::CallConv;
use cranelift_module::{
    self as module, DataDescription, Linkage, Module, ModuleReloc, ModuleRelocTarget,
};
use cranelift_object::object::BinaryFormat;
use cranelift_object::{ObjectBuilder, ObjectModule};
use whittle_ir::{self as ir, FunctionId, Operation, Origin};
use whittle_runtime::native::{Executable, FrameTable, Heading};
use whittle_runtime::{Frame, Report, Wording};

use crate::code::{self, Code, Referent, Relocation};
use crate::stubs::Stub;
use crate::{Error, Generator, Purpose, dwarf};

/// What an object file is to say about the program's source.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Annotations<'a> {
    /// What goes in front of the report of a `dbg` or a failed `expect`.
    pub heading: &'a dyn Fn(Report) -> String,
    /// The words for a call that leads to a crash. By default no call has any.
    pub frame: &'a dyn Fn(Origin) -> Option<Frame>,
    /// How a crash is introduced.
    pub wording: Wording,
    /// The folder in which a debugger is to look for source files, by default its own.
    pub folder: &'a Path,
}

impl<'a> Annotations<'a> {
    /// These headings, and the defaults for the rest.
    pub fn new(heading: &'a dyn Fn(Report) -> String) -> Self {
        Self { heading, frame: &|_| None, wording: Wording::default(), folder: Path::new(".") }
    }
}

impl Generator<'_> {
    /// An object file that runs `root`, from every unit, in order, compiled for
    /// [`Purpose::Object`].
    ///
    /// The program writes the value of `main` to standard output. It writes the report of a `dbg`
    /// or a failed `expect` to standard error, after that report's `heading`.
    ///
    /// # Errors
    ///
    /// If some code is missing or for another purpose, `root` is not one of the program's roots or
    /// has parameters, or the system's object format cannot hold the program.
    pub fn object(
        &self,
        code: &[Code],
        root: FunctionId,
        heading: &dyn Fn(Report) -> String,
    ) -> Result<Vec<u8>, Error> {
        self.annotated_object(code, root, Annotations::new(heading))
    }

    /// As [`Self::object`], for a program that also says where it crashes.
    ///
    /// # Errors
    ///
    /// As for that.
    pub fn annotated_object(
        &self,
        code: &[Code],
        root: FunctionId,
        annotations: Annotations<'_>,
    ) -> Result<Vec<u8>, Error> {
        let Annotations { heading, frame, wording, folder } = annotations;
        self.expect_program(code, Purpose::Object)?;
        if !self.program.roots.contains(&root) || !self.program[root].parameters().is_empty() {
            return Err(Error::invalid("the function to run is not a root without parameters"));
        }
        let mut writer = Writer::new(self)?;
        for (unit, code) in code.iter().enumerate() {
            writer.define_unit(unit, code)?;
        }
        for (data, &id) in self.program.data.iter().zip(&writer.data.clone()) {
            let mut contents = Contents { bytes: data.bytes.clone(), ..Contents::default() };
            for &(offset, symbol) in &data.addresses {
                contents.addresses.push((offset as usize, writer.name(symbol.into())));
            }
            writer.define_data(id, contents)?;
        }

        let mut description = Contents::zeroed(size_of::<Executable>());
        description.set(offset_of!(Executable, result_mask), self.result_mask(root));
        description.set(offset_of!(Executable, transfer_size), code::transfer_size(code) as u64);
        description.set(offset_of!(Executable, unit_count), code.len() as u64);
        description.set(offset_of!(Executable, wording), wording as u64);
        let frames = frame_table(code, frame).into_bytes();
        description.set(offset_of!(Executable, frames.length), frames.len() as u64);
        let frames = writer.constant(Contents { bytes: frames, ..Contents::default() })?;
        description.addresses = vec![
            (offset_of!(Executable, units), writer.unit_table()?),
            (offset_of!(Executable, frames.start), frames),
            (offset_of!(Executable, entry), writer.name(Referent::Unit(self.unit_of(Stub::Entry)))),
            (offset_of!(Executable, argument), writer.name(Referent::Unit(root.index()))),
            (offset_of!(Executable, headings), writer.headings(self.program, heading)?),
        ];
        let id = writer.module.declare_data(Executable::SYMBOL, Linkage::Export, false, false);
        writer.define_data(id.map_err(Error::invalid)?, description)?;
        let mut product = writer.module.finish();
        // Other formats leave debug information in the object file, which is thrown away.
        if product.object.format() == BinaryFormat::Elf {
            let symbols: Vec<_> =
                writer.units.iter().map(|&unit| product.function_symbol(unit)).collect();
            dwarf::write(&mut product.object, &symbols, (self.program, code), folder)?;
        }
        product.emit().map_err(Error::invalid)
    }
}

fn frame_table(code: &[Code], frame_at: &dyn Fn(Origin) -> Option<Frame>) -> String {
    let mut table = FrameTable::default();
    for code in code {
        for &(offset, origin) in &code.calls {
            if let Some(frame) = frame_at(origin) {
                table.add(code.unit, offset as usize, &frame);
            }
        }
    }
    table.finish()
}

/// Bytes, of which some words are addresses.
#[derive(Default)]
struct Contents {
    bytes: Vec<u8>,
    addresses: Vec<(usize, ModuleRelocTarget)>,
}

impl Contents {
    fn zeroed(size: usize) -> Self {
        Self { bytes: vec![0; size], addresses: Vec::new() }
    }

    fn set(&mut self, offset: usize, word: u64) {
        self.bytes[offset..][..size_of::<u64>()].copy_from_slice(&word.to_le_bytes());
    }
}

struct Writer {
    module: ObjectModule,
    units: Vec<module::FuncId>,
    data: Vec<module::DataId>,
}

impl Writer {
    /// Declares every unit and piece of data. The signatures are not real: nothing reads them.
    fn new(generator: &Generator) -> Result<Self, Error> {
        let names = module::default_libcall_names();
        let builder = ObjectBuilder::new(generator.back_end.clone(), "program", names);
        let mut module = ObjectModule::new(builder.map_err(Error::invalid)?);
        let (mut units, mut data) = (Vec::new(), Vec::new());
        for unit in 0..generator.unit_count() {
            let name = generator.symbol(Referent::Unit(unit));
            let id =
                module.declare_function(&name, Linkage::Local, &Signature::new(CallConv::Tail));
            units.push(id.map_err(Error::invalid)?);
        }
        for _ in &generator.program.data {
            data.push(module.declare_anonymous_data(true, false).map_err(Error::invalid)?);
        }
        Ok(Self { module, units, data })
    }

    fn name(&self, target: Referent) -> ModuleRelocTarget {
        match target {
            Referent::Unit(unit) => self.units[unit].into(),
            Referent::Data(data) => self.data[data.index()].into(),
        }
    }

    fn define_unit(&mut self, unit: usize, code: &Code) -> Result<(), Error> {
        let relocation = |&Relocation { offset, kind, target, addend }| {
            // Cranelift marks a `lea` as a branch, which Mach-O does not allow for data.
            let kind = if kind == Reloc::X86CallPCRel4 { Reloc::X86PCRel4 } else { kind };
            ModuleReloc { offset, kind, name: self.name(target), addend }
        };
        let relocations: Vec<ModuleReloc> = code.relocations.iter().map(relocation).collect();
        let (id, alignment) = (self.units[unit], code.alignment.into());
        let defined = self.module.define_function_bytes(id, alignment, &code.bytes, &relocations);
        defined.map_err(Error::invalid)
    }

    fn define_data(&mut self, id: module::DataId, contents: Contents) -> Result<(), Error> {
        let mut description = DataDescription::new();
        description.define(contents.bytes.into());
        description.set_align(align_of::<u64>() as u64);
        for (offset, target) in contents.addresses {
            let target = description.import_global_value(target);
            description.write_data_addr(offset as u32, target, 0);
        }
        self.module.define_data(id, &description).map_err(Error::invalid)
    }

    fn constant(&mut self, contents: Contents) -> Result<ModuleRelocTarget, Error> {
        let id = self.module.declare_anonymous_data(false, false).map_err(Error::invalid)?;
        self.define_data(id, contents).map(|()| id.into())
    }

    /// A table with the address of each unit.
    fn unit_table(&mut self) -> Result<ModuleRelocTarget, Error> {
        let mut table = Contents::zeroed(self.units.len() * size_of::<usize>());
        let offsets = (0..).step_by(size_of::<usize>());
        table.addresses.extend(offsets.zip(self.units.iter().map(|&unit| unit.into())));
        self.constant(table)
    }

    /// A table with a [`Heading`] for each site at which the program reports.
    fn headings(
        &mut self,
        program: &ir::Program,
        heading: &dyn Fn(Report) -> String,
    ) -> Result<ModuleRelocTarget, Error> {
        let reports = reports_by_site(program);
        let count = reports.last_key_value().map_or(1, |(&site, _)| site as usize + 1);
        let mut table = Contents::zeroed(count * size_of::<Heading>());
        for (site, report) in reports {
            let (entry, bytes) =
                (site as usize * size_of::<Heading>(), heading(report).into_bytes());
            table.set(entry + offset_of!(Heading, length), bytes.len() as u64);
            let text = self.constant(Contents { bytes, ..Contents::default() })?;
            table.addresses.push((entry + offset_of!(Heading, start), text));
        }
        self.constant(table)
    }
}

fn reports_by_site(program: &ir::Program) -> BTreeMap<u32, Report> {
    let blocks = program.functions.iter().flat_map(|function| &function.blocks);
    let report = |instruction: &ir::Instruction| {
        let Operation::Report(report) = instruction.operation else { return None };
        match report {
            ir::Report::Value => None,
            ir::Report::Debug(site) => Some((site, Report::Debug(site))),
            ir::Report::ExpectFailed(site) => Some((site, Report::ExpectFailed(site))),
        }
    };
    blocks.flat_map(|block| &block.instructions).filter_map(report).collect()
}
