//! Run-time support for programs compiled by Whittle.
