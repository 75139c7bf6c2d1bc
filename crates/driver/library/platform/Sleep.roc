## Waiting.
module [millis!]

import Host

## Does nothing for at least this many milliseconds.
millis! : U64 => {}
millis! = |milliseconds|
    _ = Host.insist!("Sleep.millis", [Host.number(milliseconds)])
    {}
