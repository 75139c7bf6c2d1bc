## The terminal: standard input if that is one, or else `/dev/tty`.
module [enable_raw_mode!, disable_raw_mode!]

import Host

## Turns off echo, line editing, signal keys and the translation of line ends. It crashes if there is
## no terminal. A crash ends raw mode, but a normal exit does not.
enable_raw_mode! : {} => {}
enable_raw_mode! = |{}|
    _ = Host.insist!("Tty.enable_raw_mode", [])
    {}

## Restores the terminal's settings, if it is raw.
disable_raw_mode! : {} => {}
disable_raw_mode! = |{}|
    _ = Host.insist!("Tty.disable_raw_mode", [])
    {}
