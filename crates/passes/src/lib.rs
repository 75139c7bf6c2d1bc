//! The passes that take a program from the form in which it is built to the form in which it runs.
//!
//! Each [`Pass`] has a name, and [`run`] takes any list of them, an embedder's own included.
//! [`finish`] and [`expand()`] run the two halves of the [standard list](Pass::standard).
//!
//! ```
//! use whittle_ir::layout::LayoutId;
//! use whittle_ir::{Binary, Builder, Phase, Program, Terminator};
//! use whittle_passes::{Options, Pass, run};
//!
//! let mut builder = Builder::new("answer", &[], LayoutId::U64);
//! let (six, seven) = (builder.word(6), builder.word(7));
//! let product = builder.binary(Binary::Multiply, six, seven);
//! builder.end(Terminator::Return(product));
//! let mut program = Program::default();
//! let root = program.declare();
//! program[root] = builder.finish();
//! program.roots.push(root);
//!
//! let shout = |program: &mut Program| program.functions[0].name.make_ascii_uppercase();
//! let passes = [Pass::named("simplify").unwrap(), Pass::new("shout", Phase::Built, &shout)];
//! run(&mut program, &passes, Options::default(), |_pass, _program| {})?;
//! assert_eq!(program.to_string(), "fn ANSWER() -> U64\n    v0: U64 = 42\n    return v0\n");
//! # Ok::<(), whittle_ir::Fault>(())
//! ```

#![warn(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

mod aliases;
mod count;
mod dead;
mod expand;
mod form;
mod optimise;
mod options;
mod pass;
mod pipeline;
mod prune;
mod tail;
mod tidy;

pub use options::{Options, Scheduler, Task};
pub use pass::Pass;
pub use pipeline::{expand, finish, run};
