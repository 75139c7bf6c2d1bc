//! `Tty`, on a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Command, Stdio};

use rustix::pty::{OpenptFlags, ioctl_tiocgptpeer, openpt, unlockpt};
use rustix::termios::{LocalModes, tcgetattr};

use crate::{App, Run, ending};

const KEYS: &str = r#"
main! = |_|
    Tty.disable_raw_mode!({})
    Tty.enable_raw_mode!({})
    Tty.enable_raw_mode!({})
    Stdout.write!("?")?
    when Stdin.bytes!({})? is
        ['c'] -> crash "as asked"
        ['k'] -> Ok({})
        keys ->
            Tty.disable_raw_mode!({})
            Stdout.write!(Inspect.to_str(keys))
"#;

/// The end that a user types at, and the end that a program has.
fn terminal() -> (File, File) {
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let keyboard = openpt(flags).unwrap();
    unlockpt(&keyboard).unwrap();
    let device = ioctl_tiocgptpeer(&keyboard, flags).unwrap();
    (keyboard.into(), device.into())
}

fn is_raw(device: &File) -> bool {
    let cooked = LocalModes::ECHO | LocalModes::ICANON | LocalModes::ISIG;
    !tcgetattr(device).unwrap().local_modes.intersects(cooked)
}

/// The same run in a session of its own, where `/dev/tty` is not that of whoever runs the tests.
fn in_new_session(run: &Run, prefix: &[&str]) -> Run {
    let mut command = Command::new("setsid");
    command.arg("--wait").args(prefix).arg(run.command.get_program()).args(run.command.get_args());
    Run::new(command)
}

#[test]
fn raw_mode_lasts_until_it_is_disabled_or_the_program_crashes() {
    for mut run in App::new(KEYS).runs() {
        for (key, code, output, stays_raw) in
            [(b"\x03", 0, "[3]", false), (b"c", 1, "", false), (b"k", 0, "", true)]
        {
            let (mut keyboard, device) = terminal();
            run.command.stdin(device.try_clone().unwrap());
            let mut child =
                run.command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
            child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
            assert!(is_raw(&device));
            keyboard.write_all(key).unwrap();
            assert_eq!(ending(&child.wait_with_output().unwrap()), (code, output, ""));
            assert_eq!(is_raw(&device), stays_raw);
        }
    }
}

#[test]
fn with_other_input_it_is_the_sessions_terminal_or_a_crash() {
    for run in App::new(KEYS).runs() {
        let (_keyboard, device) = terminal();
        let mut piped = in_new_session(&run, &["--ctty", "sh", "-c", r#"printf k | "$@""#, "sh"]);
        piped.command.stdin(device.try_clone().unwrap());
        assert_eq!(ending(&piped.finish()), (0, "?", ""));
        assert!(is_raw(&device));

        let ended = in_new_session(&run, &[]).finish();
        let (code, output, errors) = ending(&ended);
        assert!(code == 1 && output.is_empty() && errors.contains("needs a terminal"), "{errors}");
    }
}
