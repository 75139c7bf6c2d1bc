//! The start of a stand-alone program.
//!
//! An executable is two objects: this crate, compiled with `--cfg whittle_executable` so that it
//! has a C `main`, and the program's code, which exports one [`Executable`].

use std::ffi::OsString;
use std::slice;

use crate::machine::Machine;
use crate::{Host, Report, Stream, SystemHost, system};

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

impl Executable {
    /// The symbol under which a program's object file exports its description.
    pub const SYMBOL: &str = "whittle_program";

    /// Runs the program as the whole of this process, and gives its exit code.
    ///
    /// # Safety
    ///
    /// The code is fit for [`Machine::run`], and each site at which it reports has a heading.
    pub unsafe fn run(&self, arguments: impl IntoIterator<Item = OsString>) -> i32 {
        system::ignore_closed_pipes();
        let mut host = SystemHost::new(arguments);
        let mut has_failed = false;
        let mut listener = |host: &mut dyn Host, report, text: &[u8]| match report {
            Report::Value => write_line(host, Stream::Output, text),
            Report::Debug(site) | Report::ExpectFailed(site) => {
                has_failed |= report == Report::ExpectFailed(site);
                // SAFETY: the caller vouches for the heading.
                let heading = unsafe {
                    let Heading { start, length } = self.headings.add(site as usize).read();
                    slice::from_raw_parts(start, length)
                };
                write_line(host, Stream::Error, &[heading, text].concat());
            }
        };
        let outcome = Machine::new(self.transfer_size).and_then(|machine| {
            // The system takes the heap back faster than dropping it would.
            let machine = Box::leak(Box::new(machine));
            // SAFETY: the caller vouches for the code.
            unsafe { machine.run(self.entry, self.argument, &mut host, &mut listener) }
        });
        let exit_code = match outcome.map(|result| (result & self.result_mask) as i32) {
            Ok(0) => has_failed.into(),
            Ok(code) => code,
            Err(failure) => {
                write_line(&mut host, Stream::Error, failure.to_string().as_bytes());
                1
            }
        };
        host.finish(exit_code)
    }
}

/// Writes some text and ends its last line. If the stream is closed, there is nobody left to tell.
fn write_line(host: &mut dyn Host, stream: Stream, text: &[u8]) {
    let lines = text.strip_suffix(b"\n").unwrap_or(text);
    let _ = host.write(stream, &[lines, b"\n"].concat());
}

#[cfg(whittle_executable)]
#[unsafe(no_mangle)]
unsafe extern "C" fn main(count: i32, arguments: *const *const std::ffi::c_char) -> i32 {
    use std::os::unix::ffi::OsStringExt;

    unsafe extern "C" {
        static whittle_program: Executable;
    }
    // SAFETY: C gives `main` that many strings, and the code generator wrote the description.
    unsafe {
        let arguments = slice::from_raw_parts(arguments, count as usize).iter();
        let arguments = arguments.map(|&text| std::ffi::CStr::from_ptr(text).to_bytes().to_vec());
        whittle_program.run(arguments.map(OsString::from_vec))
    }
}
