## Standard output, without `write_bytes!`.
module [IOErr, line!, write!]
