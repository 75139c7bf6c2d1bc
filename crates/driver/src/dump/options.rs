//! What a dump can be asked for, besides its stage.

use whittle_ir::Function;

use crate::Error;

/// How to dump. Start from [`DumpOptions::default`] and set the fields that matter.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DumpOptions {
    /// When to show the IR.
    pub after: After,
    /// Which functions of the IR or of the machine code to show.
    pub functions: Functions,
    /// Whether to give one JSON document, for the stages that have one.
    pub json: bool,
}

/// The point at which the IR is shown.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum After {
    /// At the end of the stage.
    #[default]
    Stage,
    /// After the pass with this name, or before any for `lower`.
    Pass(String),
    /// Before any pass and after each, under a line such as `# after inline`.
    Each,
}

/// The functions that are shown.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Functions {
    /// Those that hold the user's code.
    #[default]
    Own,
    /// The copies of the function with this name, the library's too. `Module.` may be left out.
    Named(String),
    /// All. The IR then comes with all that it takes to be read back.
    Whole,
}

impl Functions {
    pub(crate) fn include(&self, function: &Function) -> bool {
        match self {
            Self::Own => !function.is_library,
            Self::Whole => true,
            Self::Named(name) => {
                // `sort[by_key]` is a copy of `sort`, and `main.step` is `step` inside `main`.
                let copied = function.name.split('[').next().unwrap_or_default();
                let outer = [&function.name, copied].map(|it| it.strip_suffix(name));
                outer.iter().flatten().any(|outer| outer.is_empty() || outer.ends_with('.'))
            }
        }
    }

    /// Fails if a function was asked for by name, and none was found.
    pub(crate) fn check_found(&self, is_found: bool) -> Result<(), Error> {
        match self {
            Self::Named(name) if !is_found => Err(Error::Unavailable(format!(
                "no function is called `{name}` at this point; it may be unused, or inlined"
            ))),
            Self::Own | Self::Named(_) | Self::Whole => Ok(()),
        }
    }
}
