app [] { pf: platform "cli" }

import pf.Arg
import pf.Path

extend = |text, extension| Path.display(Path.with_extension(Path.from_str(text), extension))

expect (extend("a.tar.gz", "br"), extend("a", "")) == ("a.tar.br", "a.")
expect (extend("v1.2/notes", "md"), extend("./a.b", "c")) == ("v1.2/notes.md", "./a.c")
expect Inspect.to_str(Path.from_str("a")) == "(@InternalPath (FromStr \"a\"))"
expect
    changed = Path.with_extension(Path.from_bytes([255, '.', 'a']), "b")
    Inspect.to_str(changed) == "(@InternalPath (ArbitraryBytes [255, 46, 98]))"
expect Path.display(Path.from_bytes(['a', 255])) == "\u(FFFD)"

expect Arg.display(Arg.from_os_raw(Unix(['h', 'i']))) == "hi"
expect Arg.to_os_raw(Arg.from_os_raw(Windows([300]))) == Windows([300])
expect Arg.from_os_raw(Unix([])) != Arg.from_os_raw(Windows([]))
expect Set.len(Set.from_list(List.map([Unix([1]), Windows([1]), Unix([1])], Arg.from_os_raw))) == 2
expect Inspect.to_str([Arg.from_os_raw(Unix(['h', 'i']))]) == "[\"hi\"]"
