//! Editor queries, the language server and the playground of the Whittle compiler.
