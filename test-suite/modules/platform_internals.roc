# The module that starts `main!` has helpers that are not for programs.
#: error unsupported Host
app [main!] { pf: platform "cli" }

import pf.Host

main! = |_| Host.completion((0, []))
