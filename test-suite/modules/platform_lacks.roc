#: error unsupported Http
#: error unsupported File.delete!
#: error unsupported line!
#@ snapshot diagnostics
app [main!] { pf: platform "cli" }

import pf.File
import pf.Http
import pf.Stdout

main! = |_|
    File.delete!("cache")?
    Stdout.lin!(Http.get_utf8!("page")?)
