//! Writes DWARF, so that debuggers and profilers can show the source of machine code.
//!
//! There is one compilation unit, with a line table and the name and extent of each function. Code
//! that was inlined from the library counts towards the line that called it, since the library is in
//! no file that a debugger could open.

use std::path::Path;

use cranelift_object::object::write::{self, Object, SymbolId};
use cranelift_object::object::{RelocationEncoding, RelocationFlags, RelocationKind, SectionKind};
use gimli::write::{
    Address, AttributeValue, DwarfUnit, EndianVec, FileId, LineProgram, LineString, Range,
    RangeList, RelocateWriter, Relocation, RelocationTarget, Sections,
};
use gimli::{Encoding, Format, LineEncoding, LittleEndian};
use rustc_hash::FxHashMap;
use whittle_ir::{Origin, Position, Program};

use crate::{Code, Error};

const ENCODING: Encoding = Encoding { address_size: 8, format: Format::Dwarf32, version: 4 };

/// How far a chain of inlined calls is searched for the program's own code.
const LONGEST_CHAIN: usize = 1000;

/// Adds the debug sections to an ELF object, in which each unit of `code` has one of `symbols`. The
/// names of source files start from `folder`.
pub(crate) fn write(
    object: &mut Object<'_>,
    symbols: &[SymbolId],
    (program, code): (&Program, &[Code]),
    folder: &Path,
) -> Result<(), Error> {
    let Some(mut dwarf) = describe(program, code, folder) else { return Ok(()) };
    let mut sections =
        Sections::new(Section { bytes: EndianVec::new(LittleEndian), links: vec![] });
    dwarf.write(&mut sections).map_err(Error::invalid)?;

    let mut placed = FxHashMap::default();
    sections.for_each(|id, section| {
        if !section.bytes.slice().is_empty() {
            let place = object.add_section(Vec::new(), id.name().into(), SectionKind::Debug);
            object.append_section_data(place, section.bytes.slice(), 1);
            placed.insert(id, place);
        }
        Ok::<_, Error>(())
    })?;
    sections.for_each(|id, section| {
        section.links.iter().try_for_each(|&Relocation { offset, size, target, addend, .. }| {
            let symbol = match target {
                RelocationTarget::Symbol(unit) => symbols[unit],
                RelocationTarget::Section(other) => object.section_symbol(placed[&other]),
            };
            let (kind, encoding) = (RelocationKind::Absolute, RelocationEncoding::Generic);
            let flags = RelocationFlags::Generic { kind, encoding, size: size * 8 };
            let relocation = write::Relocation { offset: offset as u64, symbol, addend, flags };
            object.add_relocation(placed[&id], relocation).map_err(Error::invalid)
        })
    })
}

/// The compilation unit, unless the program has no source file.
fn describe(program: &Program, code: &[Code], folder: &Path) -> Option<DwarfUnit> {
    let routines = program.origins.routines();
    let is_in_file =
        |routine: &whittle_ir::Routine| !routine.is_library && !routine.file.is_empty();
    let root = string(routines.iter().find(|routine| is_in_file(routine))?.file.as_bytes());
    let folder = string(folder.join(".").components().as_path().as_os_str().as_encoded_bytes());
    let [folder_name, root_name] = [&folder, &root].map(|name| LineString::String(name.clone()));
    let mut lines =
        LineProgram::new(ENCODING, LineEncoding::default(), folder_name, None, root_name, None);
    let mut add_file = |routine: &whittle_ir::Routine| {
        let (name, folder) = (string(routine.file.as_bytes()), lines.default_directory());
        is_in_file(routine).then(|| lines.add_file(LineString::String(name), folder, None))
    };
    let files: Vec<_> = routines.iter().map(&mut add_file).collect();
    let locate = |origin| {
        let mut chain = program.origins.chain(origin).take(LONGEST_CHAIN);
        chain.find_map(|position| Some((files[position.routine.index()]?, position)))
    };

    let mut dwarf = DwarfUnit::new(ENCODING);
    let (unit, mut ranges) = (&mut dwarf.unit, Vec::new());
    for (function, code) in program.functions.iter().zip(code) {
        let (begin, length) = (start_of(code), code.bytes.len() as u64);
        ranges.push(Range::StartLength { begin, length });
        add_rows(&mut lines, code, function.origin, &locate);
        let id = unit.add(unit.root(), gimli::DW_TAG_subprogram);
        let entry = unit.get_mut(id);
        entry.set(gimli::DW_AT_name, AttributeValue::String(string(function.name.as_bytes())));
        entry.set(gimli::DW_AT_low_pc, AttributeValue::Address(begin));
        entry.set(gimli::DW_AT_high_pc, AttributeValue::Udata(length));
    }
    unit.line_program = lines;
    let ranges = unit.ranges.add(RangeList(ranges));
    let entry = unit.get_mut(unit.root());
    entry.set(gimli::DW_AT_producer, AttributeValue::String("Whittle".into()));
    entry.set(gimli::DW_AT_name, AttributeValue::String(root));
    entry.set(gimli::DW_AT_comp_dir, AttributeValue::String(folder));
    entry.set(gimli::DW_AT_ranges, AttributeValue::RangeListRef(ranges));
    Some(dwarf)
}

/// Adds the rows of one function. Code with no place of its own belongs to the row before it.
fn add_rows(
    lines: &mut LineProgram,
    code: &Code,
    definition: Origin,
    locate: &impl Fn(Origin) -> Option<(FileId, Position)>,
) {
    let mut last = None;
    for &(offset, origin) in std::iter::once(&(0, definition)).chain(&code.stretches) {
        let Some((file, position)) = locate(origin).filter(|&place| Some(place) != last) else {
            continue;
        };
        if last.replace((file, position)).is_none() {
            lines.begin_sequence(Some(start_of(code)));
        }
        let row = lines.row();
        (row.address_offset, row.file) = (offset.into(), file);
        (row.line, row.column) = (position.line.into(), position.column.into());
        lines.generate_row();
    }
    if last.is_some() {
        lines.end_sequence(code.bytes.len() as u64);
    }
}

fn start_of(code: &Code) -> Address {
    Address::Symbol { symbol: code.unit, addend: 0 }
}

/// A string of DWARF ends at its first zero, so it cannot hold one.
fn string(bytes: &[u8]) -> Vec<u8> {
    bytes.iter().map(|&byte| if byte == 0 { b'?' } else { byte }).collect()
}

#[derive(Clone)]
struct Section {
    bytes: EndianVec<LittleEndian>,
    links: Vec<Relocation>,
}

impl RelocateWriter for Section {
    type Writer = EndianVec<LittleEndian>;

    fn writer(&self) -> &Self::Writer {
        &self.bytes
    }

    fn writer_mut(&mut self) -> &mut Self::Writer {
        &mut self.bytes
    }

    fn relocate(&mut self, relocation: Relocation) {
        self.links.push(relocation);
    }
}
