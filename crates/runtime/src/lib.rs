//! Run-time support for programs compiled by Whittle.
//!
//! Both engines share the table of [`Function`]s and the [`Host`] that carries out effects. Native
//! code also needs what is in [`native`]. The crate uses `std` alone, so that `rustc` can compile
//! it by itself into the object that goes into each stand-alone executable.
//!
//! ```
//! use whittle_runtime::{CapturedHost, Function, Host, Kind, Stream};
//!
//! let write = Function::named("stdout_write!").unwrap();
//! assert_eq!(write.signature().parameters, [Kind::Bytes, Kind::Bool]);
//!
//! let mut host = CapturedHost::default();
//! host.write(Stream::Output, b"hello").unwrap();
//! assert_eq!(host.output, b"hello");
//! ```

#![expect(unsafe_code, reason = "compiled code hands the runtime raw memory")]
#![warn(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

mod channel;
mod executable;
mod failure;
mod functions;
mod heap;
mod host;
mod machine;
mod platform;
mod reporter;
mod request;
mod resources;
mod services;
mod stack;
mod system;
mod trace;

pub use channel::{Channel, Queue};
pub use failure::Failure;
pub use functions::{Arguments, DEC_ONE, Effect, Function, Kind, Signature};
pub use host::{CapturedHost, Host, Listener, Report, Stream};
pub use platform::SystemHost;
pub use reporter::Reporter;
pub use request::{Fields, Reply, Request};
pub use resources::{Handle, Resources};
pub use system::heap_allowance;
pub use trace::{Calls, Frame, Wording};

/// The contract between the runtime and a generator of machine code.
///
/// Offsets, size classes and the numbers of functions differ between versions, so code runs only
/// with the runtime that it was generated for.
pub mod native {
    pub use crate::executable::{Executable, Heading};
    pub use crate::heap::class_of;
    pub use crate::machine::{Machine, offset};
    pub use crate::services::Service;
    pub use crate::stack::MAX_FRAME_SIZE;
    pub use crate::trace::FrameTable;
}
