//! Calls from Rust into a program, and from the program back into Rust.
//!
//! ```
//! use whittle_driver::calls::Hosted;
//! use whittle_driver::{CapturedHost, Compilation, Engine, Options};
//!
//! let text = "area : U32, U32 -> U32\narea = |width, height| width * height";
//! let compilation = Compilation::from_text("rules.roc", text, Options::default());
//! let exports = compilation.exports(&["area"])?;
//! let area = exports.function::<(u32, u32), u32>("area")?;
//!
//! let mut instance = exports.load(Engine::default(), Hosted::default())?;
//! let host = &mut CapturedHost::default();
//! assert_eq!(instance.call(area, (6, 7), host)?, 42);
//! assert!(instance.call(area, (u32::MAX, 2), host).is_err());
//! # Ok::<(), whittle_driver::calls::CallError>(())
//! ```

mod error;
mod exports;
mod hosted;
mod instance;
mod marshal;
mod value;
mod wire;

pub use whittle_mono::boundary::Barrier;

pub use self::error::CallError;
pub use self::exports::{Exports, Function};
pub use self::hosted::{Closure, Hosted};
pub use self::instance::Instance;
pub use self::marshal::{Arguments, Dec, Marshal};
pub use self::value::{DEEPEST_VALUE, Value};
