//! Native code generation for Whittle's IR, on Cranelift.
//!
//! A [`Generator`] compiles an expanded program one unit at a time, on as many threads as its
//! caller likes. The pieces of [`Code`] are then loaded as an [`Image`] to run in this process,
//! written as an object file, or read as text.
//!
//! ```
//! use whittle_gen::{Generator, Options};
//! use whittle_ir::{Binary, Builder, Phase, Program, Terminator};
//! use whittle_ir::layout::LayoutId;
//! use whittle_runtime::CapturedHost;
//!
//! let mut builder = Builder::new("answer", &[], LayoutId::U32);
//! let [six, seven] = [6, 7].map(|number| builder.number(number, LayoutId::U32));
//! let product = builder.binary(Binary::Multiply, six, seven);
//! builder.end(Terminator::Return(product));
//!
//! let mut program = Program::default();
//! let root = program.declare();
//! program[root] = builder.finish();
//! program.roots.push(root);
//! program.phase = Phase::Expanded;
//!
//! let generator = Generator::new(&program, Options::default())?;
//! let code = (0..generator.unit_count()).map(|unit| generator.compile(unit));
//! let code = code.collect::<Result<Vec<_>, _>>()?;
//! // SAFETY: the code is this generator's, and only multiplies.
//! let mut image = unsafe { generator.load_unchecked(&code) }?;
//! assert_eq!(image.run(root, &mut CapturedHost::default(), &mut |_, _, _| {}), Ok(42));
//! # Ok::<(), whittle_gen::Error>(())
//! ```
//!
//! Running an image is only as safe as its IR: see [`Generator::load_unchecked`].

#![warn(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

mod code;
mod convention;
mod dwarf;
mod emit;
mod error;
mod generator;
mod image;
mod object;
mod options;
mod parts;
mod stubs;
mod translate;

pub use code::Code;
pub use error::Error;
pub use generator::Generator;
pub use image::Image;
pub use object::Annotations;
pub use options::{Options, Purpose};
