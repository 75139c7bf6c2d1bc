//! What is written about a whole program's run, and the code that it exits with.

use std::io::{self, ErrorKind};

use crate::{Host, Report, Request, Stream};

/// Shows what a program reports and how it ended, alike on every engine and in an executable.
#[derive(Debug, Default)]
pub struct Reporter {
    has_failed: bool,
    /// Why some output was lost at a time when the program could not be told.
    lost: Option<io::Error>,
}

impl Reporter {
    /// Writes a report after its heading: the value of `main` as output, and the rest as errors.
    pub fn show(&mut self, host: &mut dyn Host, report: Report, heading: &[u8], text: &[u8]) {
        self.has_failed |= matches!(report, Report::ExpectFailed(_));
        let line = line_of(heading, text);
        match report {
            Report::Value => self.check(host.write(Stream::Output, &line)),
            Report::Debug(_) | Report::ExpectFailed(_) => complain(host, &line),
        }
    }

    /// Ends a run that gave an exit code or the text of a crash, and gives the code for the process.
    ///
    /// That is the program's own, unless it is 0 and an `expect` failed or output was lost.
    pub fn finish(mut self, host: &mut dyn Host, ending: Result<i32, String>) -> i32 {
        let exit_code = ending.unwrap_or_else(|crash| {
            // A host that refuses this has never made the terminal raw.
            let _ = host.perform(Request::new("Tty.disable_raw_mode", &[], None));
            complain(host, &line_of(&[], crash.as_bytes()));
            1
        });
        self.check(host.flush());
        if let Some(error) = &self.lost {
            complain(host, format!("cannot write to standard output: {error}\n").as_bytes());
        }
        if exit_code == 0 { (self.has_failed || self.lost.is_some()).into() } else { exit_code }
    }

    /// A reader that has gone away wanted no more, so a closed pipe loses nothing.
    fn check(&mut self, outcome: io::Result<()>) {
        let lost = outcome.err().filter(|error| error.kind() != ErrorKind::BrokenPipe);
        self.lost = self.lost.take().or(lost);
    }
}

fn line_of(heading: &[u8], text: &[u8]) -> Vec<u8> {
    let mut line = [heading, text].concat();
    if !line.ends_with(b"\n") {
        line.push(b'\n');
    }
    line
}

/// If standard error fails, there is nobody left to tell.
fn complain(host: &mut dyn Host, line: &[u8]) {
    let _ = host.write(Stream::Error, line);
}
