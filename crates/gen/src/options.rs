//! What code is generated for, and the Cranelift back end that follows from it.

use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};

use crate::Error;

/// What will be done with the code, which decides the instructions that it may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// Running it in this process, with all that this processor has.
    #[default]
    Run,
    /// Writing an object file for machines of this kind: x86-64-v2, or any AArch64.
    Object,
    /// Reading it. The code is for x86-64-v2 Linux, so that the text is the same everywhere.
    Dump,
}

/// How to generate code.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// What the code is for.
    pub purpose: Purpose,
    /// Whether Cranelift's optimiser runs.
    pub optimise: bool,
    /// Whether Cranelift's verifier runs after each of its passes.
    pub verify: bool,
    /// Whether the program is verified first. Turn it off only for one that `whittle_passes` has
    /// just expanded: compiling malformed IR may panic.
    pub verify_input: bool,
}

/// How much time Cranelift spends on a function.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// What the options ask for.
    Full,
    /// No optimiser, and register allocation in one pass.
    Least,
}

impl Options {
    /// Optimised code for this purpose, from a verified program, without Cranelift's verifier.
    pub fn new(purpose: Purpose) -> Self {
        Self { purpose, optimise: true, verify: false, verify_input: true }
    }

    pub(crate) fn back_end(self, effort: Effort) -> Result<OwnedTargetIsa, Error> {
        let unsupported = |reason: &dyn ToString| Error::UnsupportedMachine(reason.to_string());
        let mut machine = match self.purpose {
            Purpose::Dump => isa::lookup_by_name("x86_64-unknown-linux-gnu")
                .map_err(|reason| unsupported(&reason))?,
            Purpose::Run | Purpose::Object => {
                cranelift_native::builder_with_options(self.purpose == Purpose::Run)
                    .map_err(|reason| unsupported(&reason))?
            }
        };
        if self.purpose == Purpose::Dump || cfg!(target_arch = "x86_64") {
            machine.enable("x86-64-v2").map_err(Error::invalid)?;
        }
        machine.finish(self.flags(effort)?).map_err(|reason| unsupported(&reason))
    }

    fn flags(self, effort: Effort) -> Result<settings::Flags, Error> {
        let is_full = effort == Effort::Full;
        let switch = |is_on| if is_on { "true" } else { "false" };
        let mut flags = settings::builder();
        for (name, value) in [
            ("opt_level", if self.optimise && is_full { "speed" } else { "none" }),
            ("regalloc_algorithm", if is_full { "backtracking" } else { "single_pass" }),
            ("enable_verifier", switch(self.verify)),
            // The pinned register holds the runtime's context.
            ("enable_pinned_reg", "true"),
            // Cranelift's tail calls rely on frame pointers.
            ("preserve_frame_pointers", "true"),
            // A failure leaves compiled code without unwinding it.
            ("unwind_info", "false"),
        ] {
            flags.set(name, value).map_err(Error::invalid)?;
        }
        Ok(settings::Flags::new(flags))
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new(Purpose::default())
    }
}
