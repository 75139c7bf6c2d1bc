#: crashes ❌ FileReadErr (@InternalPath (FromStr "absent.txt")) NotFound
#@ executable

# An error that `main!` gives is shown, and the exit code is 1.
app [main!] { pf: platform "basic-cli" }

import pf.File

main! = |_arguments| File.read_bytes!("absent.txt") |> Result.map_ok(|_| {})
