//! The start of a stand-alone program.
//!
//! An executable is two objects: this crate, compiled with `--cfg whittle_executable` so that it
//! has a function to serve as C's `main`, and the program's code, which exports one [`Executable`].

use std::ffi::OsString;
use std::slice;

use crate::machine::Machine;
use crate::trace::FrameTable;
use crate::{Calls, Frame, Host, Report, Reporter, SystemHost, Wording, system};

/// What a program's object file tells the runtime. Every field is one word.
#[derive(Debug)]
#[non_exhaustive]
#[repr(C)]
pub struct Executable {
    /// The code to give to [`Machine::run`].
    pub entry: *const u8,
    /// Its argument.
    pub argument: u64,
    /// The bits of its result that hold the exit code.
    pub result_mask: u64,
    /// The size of the transfer area.
    pub transfer_size: usize,
    /// What goes in front of the text reported at each site.
    pub headings: *const Heading,
    /// The address of each unit of code.
    pub units: *const usize,
    /// How many there are.
    pub unit_count: usize,
    /// The text of a [`FrameTable`].
    pub frames: Heading,
    /// How a crash is introduced.
    pub wording: Wording,
}

/// Some text in a program's object file. Every field is one word.
#[derive(Debug)]
#[non_exhaustive]
#[repr(C)]
pub struct Heading {
    /// Its first byte.
    pub start: *const u8,
    /// The number of its bytes.
    pub length: usize,
}

impl Heading {
    /// # Safety
    ///
    /// The fields are true.
    unsafe fn bytes(&self) -> &[u8] {
        // SAFETY: the caller vouches for the bytes.
        unsafe { slice::from_raw_parts(self.start, self.length) }
    }
}

impl Executable {
    /// The symbol under which a program's object file exports its description.
    pub const SYMBOL: &str = "whittle_program";

    /// The symbol to link as `main`, for a program that calls [`Perform`](crate::Function::Perform)
    /// or for one that does not, and so need not load the code for processes and the network.
    pub fn main_symbol(performs: bool) -> &'static str {
        if performs { "whittle_main" } else { "whittle_basic_main" }
    }

    /// Runs the program as the whole of this process, and gives its exit code.
    ///
    /// # Safety
    ///
    /// The code is fit for [`Machine::run`], each site at which it reports has a heading, and the
    /// other fields are as they are described.
    pub unsafe fn run(&self, arguments: impl IntoIterator<Item = OsString>) -> i32 {
        // SAFETY: the caller vouches for the program.
        unsafe { self.run_on(&mut SystemHost::new(arguments)) }
    }

    /// # Safety
    ///
    /// As for [`Self::run`].
    unsafe fn run_on(&self, host: &mut dyn Host) -> i32 {
        system::ignore_closed_pipes();
        system::open_closed_streams();
        let mut reporter = Reporter::default();
        let mut listener = |host: &mut dyn Host, report, text: &[u8]| {
            let heading = match report {
                Report::Value => &[],
                // SAFETY: the caller vouches for the heading.
                Report::Debug(site) | Report::ExpectFailed(site) => unsafe {
                    (*self.headings.add(site as usize)).bytes()
                },
            };
            reporter.show(host, report, heading, text);
        };
        let ending = match Machine::new(self.transfer_size) {
            Ok(machine) => {
                // The system takes the heap back faster than dropping it would.
                let machine = Box::leak(Box::new(machine));
                // SAFETY: the caller vouches for the code and the tables.
                unsafe {
                    let outcome = machine.run(self.entry, self.argument, host, &mut listener);
                    outcome.map_err(|it| self.frames(&machine.calls()).describe(&it, self.wording))
                }
            }
            Err(failure) => Err(Calls::default().describe(&failure, self.wording)),
        };
        reporter.finish(host, ending.map(|result| (result & self.result_mask) as i32))
    }

    /// # Safety
    ///
    /// As for [`Self::run`].
    unsafe fn frames(&self, calls: &Calls<usize>) -> Calls<Frame> {
        // SAFETY: the caller vouches for the tables.
        let (units, table) =
            unsafe { (slice::from_raw_parts(self.units, self.unit_count), self.frames.bytes()) };
        let table = String::from_utf8_lossy(table);
        calls.filter_map(|&address| {
            let offsets = units.iter().enumerate();
            let offsets =
                offsets.filter_map(|(at, &start)| Some((address.checked_sub(start)?, at)));
            let (offset, unit) = offsets.min()?;
            FrameTable::find(&table, unit, offset)
        })
    }
}

/// The two functions that can be C's `main`. The linker leaves out what the chosen one cannot reach.
#[cfg(whittle_executable)]
mod start {
    use std::ffi::{CStr, OsString, c_char};
    use std::os::unix::ffi::OsStringExt;

    use super::{Executable, SystemHost, slice};

    unsafe extern "C" {
        static whittle_program: Executable;
    }

    #[unsafe(no_mangle)]
    unsafe extern "C" fn whittle_main(count: i32, texts: *const *const c_char) -> i32 {
        // SAFETY: C gives `main` that many strings, and the code generator wrote the description.
        unsafe { whittle_program.run(arguments(count, texts)) }
    }

    #[unsafe(no_mangle)]
    unsafe extern "C" fn whittle_basic_main(count: i32, texts: *const *const c_char) -> i32 {
        // SAFETY: as above.
        unsafe { whittle_program.run_on(&mut SystemHost::basic(arguments(count, texts))) }
    }

    unsafe fn arguments(count: i32, texts: *const *const c_char) -> Vec<OsString> {
        // SAFETY: the caller vouches for the strings.
        unsafe {
            let texts = slice::from_raw_parts(texts, count as usize).iter();
            texts.map(|&text| OsString::from_vec(CStr::from_ptr(text).to_bytes().into())).collect()
        }
    }
}
