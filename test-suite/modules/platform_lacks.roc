#: error unsupported Sqlite
#: error unknown-name Cmd.status!
#: error unknown-name FileMetadata
#: error unknown-name line!
#@ snapshot diagnostics
app [main!] { pf: platform "cli" }

import pf.Cmd
import pf.FileMetadata
import pf.Sqlite
import pf.Stdout

main! = |_|
    Sqlite.execute!({ path: "a.db", query: "VACUUM", bindings: [] })?
    code = Cmd.status!(Cmd.new("true"))?
    Stdout.lin!(Inspect.to_str((code, FileMetadata.bytes)))
