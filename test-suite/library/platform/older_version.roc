app [] {
    pf: platform "https://github.com/roc-lang/basic-cli/releases/download/0.19.0/Hj-J_zxz7V9YurCSTFcFdu6cQJie4guzsPMUi5kBYUk.tar.br",
}

import pf.Dir
import pf.FileMetadata
import pf.Tcp
import pf.Url

expect Url.to_str(Url.append(Url.from_str("h/"), "/a")) == "h/%2Fa"
expect Url.path(Url.from_str("/a:b")) == "b"

refused : Tcp.ConnectErr
refused = ConnectionRefused

expect Tcp.connect_err_to_str(refused) == "ConnectionRefused"

# Nothing makes an entry, but a program can take one apart.
facts : Dir.DirEntry -> (U64, [File, Dir, Symlink], Bool, [Unix U32, NonUnix])
facts = |{ metadata }| (
    FileMetadata.bytes(metadata),
    FileMetadata.type(metadata),
    FileMetadata.is_readonly(metadata),
    FileMetadata.mode(metadata),
)

expect List.map([], facts) == []
