## Standard error, without `write_bytes!`.
module [IOErr, line!, write!]
