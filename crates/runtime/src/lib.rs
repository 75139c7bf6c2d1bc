//! Run-time support for programs compiled by Whittle.


mod failure;
mod functions;

pub use failure::Failure;
pub use functions::{
    Arguments, CapturedHost, Effect, Function, Host, Kind, Signature, Stream, SystemHost,
};
