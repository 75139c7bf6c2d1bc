//! Parsers for Roc and the let syntax, with error recovery.
