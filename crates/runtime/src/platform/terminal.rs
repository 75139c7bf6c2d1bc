//! The terminal's raw mode.

use std::ffi::c_int;
use std::fs::File;
use std::io::{self, IsTerminal};
use std::os::fd::{AsFd, AsRawFd, OwnedFd};

/// Room for C's `termios`, which takes at most 72 bytes and which only C reads.
type Settings = [u64; 16];

const TCSANOW: c_int = 0;

unsafe extern "C" {
    safe fn tcgetattr(file: c_int, settings: &mut Settings) -> c_int;
    safe fn tcsetattr(file: c_int, when: c_int, settings: &Settings) -> c_int;
    safe fn cfmakeraw(settings: &mut Settings);
}

/// While it is raw, the terminal and the settings that it had before.
#[derive(Debug, Default)]
pub(super) struct Terminal(Option<(OwnedFd, Settings)>);

impl Terminal {
    pub(super) fn enable_raw_mode(&mut self) -> io::Result<()> {
        if self.0.is_some() {
            return Ok(());
        }
        let file = open()?;
        let mut saved = Settings::default();
        checked(tcgetattr(file.as_raw_fd(), &mut saved))?;
        let mut raw = saved;
        cfmakeraw(&mut raw);
        checked(tcsetattr(file.as_raw_fd(), TCSANOW, &raw))?;
        self.0 = Some((file, saved));
        Ok(())
    }

    pub(super) fn disable_raw_mode(&mut self) -> io::Result<()> {
        let Some((file, saved)) = self.0.take() else { return Ok(()) };
        checked(tcsetattr(file.as_raw_fd(), TCSANOW, &saved))
    }
}

fn open() -> io::Result<OwnedFd> {
    if io::stdin().is_terminal() {
        return io::stdin().as_fd().try_clone_to_owned();
    }
    let file = File::options().read(true).write(true).open("/dev/tty");
    file.map(OwnedFd::from)
        .map_err(|cause| io::Error::other(format!("raw mode needs a terminal: {cause}")))
}

fn checked(status: c_int) -> io::Result<()> {
    if status == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}
