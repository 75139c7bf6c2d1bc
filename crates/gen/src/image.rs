//! Loads compiled code into this process, and runs it.
//!
//! ```text
//! | units, each aligned ... | to the next page | data, each aligned ... |
//!   readable and executable                      readable and writable
//! ```
//!
//! Code and data share one mapping, so that every reference among them is a short distance.

#![expect(unsafe_code, reason = "this is where bytes become code")]

use cranelift_codegen::binemit::Reloc;
use memmap2::MmapMut;
use rustc_hash::FxHashMap;
use whittle_ir::{FunctionId, Origin};
use whittle_runtime::native::Machine;
use whittle_runtime::{Calls, Failure, Host, Listener};

use crate::code::{self, Code, Referent, Relocation};
use crate::stubs::Stub;
use crate::{Error, Generator, Purpose};

/// A multiple of the page size of every supported system.
const PAGE_SIZE: usize = 64 << 10;
const DATA_ALIGNMENT: usize = 8;

/// A program that is ready to run.
///
/// Its heap and the top-level values that it has computed last from one run to the next.
pub struct Image {
    memory: MmapMut,
    /// The static data before any run, which is the end of `memory`.
    initial_data: Box<[u8]>,
    entry: usize,
    roots: FxHashMap<FunctionId, Root>,
    transfer_size: usize,
    /// The offset that each call returns to and where the call comes from, in ascending order.
    call_sites: Vec<(usize, Origin)>,
    machine: Option<Machine>,
    calls: Calls<Origin>,
}

#[derive(Clone, Copy)]
struct Root {
    offset: usize,
    result_mask: u64,
}

/// Where everything lies in the mapping.
#[derive(Default)]
struct Offsets {
    units: Vec<usize>,
    data: Vec<usize>,
    code_size: usize,
    size: usize,
}

impl Generator<'_> {
    /// As [`Self::load_unchecked`], whose conditions the caller must meet all the same.
    ///
    /// # Errors
    ///
    /// As for that.
    #[deprecated(note = "running wrong IR can corrupt the process: use `load_unchecked`")]
    pub fn load(&self, code: &[Code]) -> Result<Image, Error> {
        // SAFETY: none that can be checked here, which is why this is deprecated.
        unsafe { self.load_unchecked(code) }
    }

    /// Loads every unit, in order, as this generator compiled it for [`Purpose::Run`].
    ///
    /// # Safety
    ///
    /// `code` must come from this generator, and every root that is run must keep to the rules of
    /// the IR that no verifier can check: it touches only memory that it owns, frees that once and
    /// with its size, calls addresses and runtime functions with the arguments that they take,
    /// reads only the payload that a union has, and never gets to an `Unreachable`. If
    /// [`verify_input`](crate::Options::verify_input) is off, it must also pass the verifier.
    ///
    /// What `whittle_mono` compiles from a checked program does all that. `whittle_eval` runs IR
    /// that is not trusted.
    ///
    /// # Errors
    ///
    /// If some code is missing, out of order or for another purpose, the system refuses the memory,
    /// or the program is too large for its calls to reach across.
    pub unsafe fn load_unchecked(&self, code: &[Code]) -> Result<Image, Error> {
        self.expect_program(code, Purpose::Run)?;
        let offsets = self.offsets(code);
        let mut memory =
            MmapMut::map_anon(offsets.size).map_err(|error| Error::Load(error.to_string()))?;
        let base = memory.as_ptr().expose_provenance();
        for (unit, &start) in code.iter().zip(&offsets.units) {
            let bytes = &mut memory[start..][..unit.bytes.len()];
            bytes.copy_from_slice(&unit.bytes);
            for relocation in &unit.relocations {
                relocate(bytes, base + start, relocation, base + offsets.of(relocation.target))
                    .ok_or_else(|| Error::Load(format!("{relocation:?} is out of reach")))?;
            }
        }
        for (data, &start) in self.program.data.iter().zip(&offsets.data) {
            let bytes = &mut memory[start..][..data.bytes.len()];
            bytes.copy_from_slice(&data.bytes);
            for &(offset, symbol) in &data.addresses {
                let address = (base + offsets.of(symbol.into())).to_le_bytes();
                bytes[offset as usize..][..address.len()].copy_from_slice(&address);
            }
        }
        make_executable(&mut memory[..offsets.code_size])?;
        let root = |&id: &FunctionId| {
            (id, Root { offset: offsets.units[id.index()], result_mask: self.result_mask(id) })
        };
        let takes_nothing = |&&id: &&FunctionId| self.program[id].parameters().is_empty();
        let call_sites = code.iter().zip(&offsets.units).flat_map(|(unit, &start)| {
            unit.calls.iter().map(move |&(offset, origin)| (start + offset as usize, origin))
        });
        Ok(Image {
            initial_data: memory[offsets.code_size..].into(),
            memory,
            entry: offsets.units[self.unit_of(Stub::Entry)],
            roots: self.program.roots.iter().filter(takes_nothing).map(root).collect(),
            transfer_size: code::transfer_size(code),
            call_sites: call_sites.collect(),
            machine: None,
            calls: Calls::default(),
        })
    }

    fn offsets(&self, code: &[Code]) -> Offsets {
        let mut offsets = Offsets::default();
        for unit in code {
            let start = offsets.append(unit.bytes.len(), unit.alignment as usize);
            offsets.units.push(start);
        }
        offsets.code_size = offsets.append(0, PAGE_SIZE);
        for data in &self.program.data {
            let start = offsets.append(data.bytes.len(), DATA_ALIGNMENT);
            offsets.data.push(start);
        }
        offsets
    }
}

impl Image {
    /// Runs one of the program's roots, and gives its result, or 0 if it has none. What it reports
    /// goes to `listener`, and its other effects to `host`.
    ///
    /// # Errors
    ///
    /// Whatever stopped the program. Other roots can still be run.
    ///
    /// # Panics
    ///
    /// If `root` is not among the program's roots, or has parameters. If `host` or `listener`
    /// panics, the program stops as it does for an error, and the panic goes on from here.
    pub fn run(
        &mut self,
        root: FunctionId,
        host: &mut dyn Host,
        listener: &mut Listener<'_>,
    ) -> Result<i32, Failure> {
        let Root { offset, result_mask } = self.roots[&root];
        self.calls = Calls::default();
        let machine = match &mut self.machine {
            Some(machine) => machine,
            None => self.machine.insert(Machine::new(self.transfer_size)?),
        };
        let base = self.memory.as_mut_ptr();
        let (entry, root) = (base.wrapping_add(self.entry), base.expose_provenance() + offset);
        // SAFETY: loading placed code that was generated for this machine and this runtime, the
        // entry stub expects a root's address, and the transfer area is as they need. The caller of
        // `load_unchecked` has promised that the IR keeps to its own memory.
        let outcome = unsafe { machine.run(entry, root as u64, host, listener) };
        if outcome.is_err() {
            self.calls = machine.calls().filter_map(|address| {
                let offset = address.checked_sub(base.addr())?;
                let found = self.call_sites.binary_search_by_key(&offset, |&(end, _)| end);
                Some(self.call_sites[found.ok()?].1)
            });
        }
        if outcome == Err(Failure::OutOfMemory) {
            self.forget();
        }
        outcome.map(|result| (result & result_mask) as i32)
    }

    /// Where the last run stopped and the calls that led there, or none if it gave a result.
    pub fn calls(&self) -> Calls<Origin> {
        self.calls.clone()
    }

    /// Frees the heap, and with it every top-level value and all that stopped runs have left there.
    pub fn forget(&mut self) {
        self.machine = None;
        let start = self.memory.len() - self.initial_data.len();
        self.memory[start..].copy_from_slice(&self.initial_data);
    }
}

impl Offsets {
    fn append(&mut self, size: usize, alignment: usize) -> usize {
        let start = self.size.next_multiple_of(alignment);
        self.size = start + size;
        start
    }

    fn of(&self, target: Referent) -> usize {
        match target {
            Referent::Unit(unit) => self.units[unit],
            Referent::Data(data) => self.data[data.index()],
        }
    }
}

/// Points an instruction of the unit at `start` to `target`, if it can reach that far.
#[expect(clippy::wildcard_enum_match_arm, reason = "Cranelift's other relocations are an error")]
fn relocate(unit: &mut [u8], start: usize, relocation: &Relocation, target: usize) -> Option<()> {
    let field = unit[relocation.offset as usize..].first_chunk_mut()?;
    let place = start as i64 + i64::from(relocation.offset);
    let target = target as i64 + relocation.addend;
    let signed = |number: i64, width: u32| {
        let half = 1 << (width - 1);
        (-half..half).contains(&number).then_some((number & (2 * half - 1)) as u32)
    };
    let bits = match relocation.kind {
        Reloc::X86PCRel4 | Reloc::X86CallPCRel4 => signed(target - place, 32)?,
        Reloc::Arm64Call => signed((target - place) >> 2, 26)?,
        Reloc::Aarch64AdrPrelPgHi21 => {
            let pages = signed((target >> 12) - (place >> 12), 21)?;
            (pages & 3) << 29 | (pages >> 2) << 5
        }
        Reloc::Aarch64AddAbsLo12Nc => (target as u32 & 0xfff) << 10,
        _ => return None,
    };
    *field = (u32::from_le_bytes(*field) | bits).to_le_bytes();
    Some(())
}

/// Turns whole pages of a mapping from writable to executable.
fn make_executable(code: &mut [u8]) -> Result<(), Error> {
    #[cfg(target_arch = "aarch64")]
    flush_instruction_cache(code);
    let protection = libc::PROT_READ | libc::PROT_EXEC;
    // SAFETY: the pages are the image's own, and it never writes to them again.
    match unsafe { libc::mprotect(code.as_mut_ptr().cast(), code.len(), protection) } {
        0 => Ok(()),
        _ => Err(Error::Load(std::io::Error::last_os_error().to_string())),
    }
}

#[cfg(target_arch = "aarch64")]
fn flush_instruction_cache(code: &[u8]) {
    unsafe extern "C" {
        #[cfg(target_os = "macos")]
        fn sys_icache_invalidate(start: *const u8, size: usize);
        #[cfg(not(target_os = "macos"))]
        fn __clear_cache(start: *const u8, end: *const u8);
    }
    // SAFETY: the range is mapped, and its contents do not change.
    unsafe {
        #[cfg(target_os = "macos")]
        sys_icache_invalidate(code.as_ptr(), code.len());
        #[cfg(not(target_os = "macos"))]
        __clear_cache(code.as_ptr(), code.as_ptr_range().end);
    }
}
