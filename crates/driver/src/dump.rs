//! What each stage makes of the root module, written out for people to read.

use whittle_canonicalize::Module;
#[cfg(feature = "native")]
use whittle_gen::Code;
use whittle_parse::Bump;
use whittle_solve::Solved;

use crate::{Compilation, Error, Stage};

/// A view of a program at one stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Dump {
    /// The syntax tree.
    Parse,
    /// The code with its names resolved and its sugar gone.
    Canonicalize,
    /// The types that were inferred.
    Solve,
    /// The verdict on each match, and its decision tree.
    Exhaustiveness,
    /// How the values of each type are laid out in memory.
    Layout,
    /// How each use of a refined name gets its value.
    Conversions,
    /// The IR, with reference counts.
    Mono,
    /// Cranelift's IR.
    #[cfg(feature = "native")]
    Clif,
    /// Machine code.
    #[cfg(feature = "native")]
    Asm,
}

impl Dump {
    /// Every dump, in the order of the stages.
    pub const ALL: &[Self] = &[
        Self::Parse,
        Self::Canonicalize,
        Self::Solve,
        Self::Exhaustiveness,
        Self::Layout,
        Self::Conversions,
        Self::Mono,
        #[cfg(feature = "native")]
        Self::Clif,
        #[cfg(feature = "native")]
        Self::Asm,
    ];

    /// The dump's name on the command line.
    pub fn word(self) -> &'static str {
        match self {
            Self::Parse => "parse",
            Self::Canonicalize => "canonicalize",
            Self::Solve => "solve",
            Self::Exhaustiveness => "exhaustiveness",
            Self::Layout => "layout",
            Self::Conversions => "conversions",
            Self::Mono => "mono",
            #[cfg(feature = "native")]
            Self::Clif => "clif",
            #[cfg(feature = "native")]
            Self::Asm => "asm",
        }
    }

    /// The dump with this name on the command line.
    pub fn from_word(word: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|dump| dump.word() == word)
    }

    /// The last stage of the front end that the dump needs.
    pub fn stage(self) -> Stage {
        match self {
            Self::Parse => Stage::Parse,
            Self::Canonicalize => Stage::Canonicalize,
            Self::Solve | Self::Exhaustiveness | Self::Layout | Self::Conversions | Self::Mono => {
                Stage::Solve
            }
            #[cfg(feature = "native")]
            Self::Clif | Self::Asm => Stage::Solve,
        }
    }
}

/// One of the solver's listings. Its last argument gives the line and column of an offset.
type Listing = fn(&Module, &Solved, &dyn Fn(u32) -> (u32, u32)) -> String;

impl Compilation {
    /// The type of each top-level definition of the root, each refined name in it, and each use.
    pub fn types(&self) -> String {
        self.list(whittle_solve::list_types)
    }

    /// The root as one stage sees it. The dumps of the front end show broken code too, and are
    /// empty if their stage was not run.
    ///
    /// # Errors
    ///
    /// If the program has errors and the dump is [`Dump::Layout`] or a later one.
    pub fn dump(&self, dump: Dump) -> Result<String, Error> {
        let root = self.root();
        Ok(match dump {
            Dump::Parse => {
                let arena = Bump::new();
                let parsed = whittle_parse::parse(&arena, root.source().text(), root.syntax());
                whittle_parse::dump(&parsed.file)
            }
            Dump::Canonicalize => {
                root.canonical().map(whittle_canonicalize::dump).unwrap_or_default()
            }
            Dump::Solve => self.list(whittle_solve::dump),
            Dump::Exhaustiveness => self.list(whittle_solve::dump_matches),
            Dump::Layout => self.describe()?.layout_dump(),
            Dump::Conversions => self.describe()?.conversions_dump(),
            Dump::Mono => {
                let program = self.ir()?;
                program.listing(|function| !program[function].is_library)
            }
            #[cfg(feature = "native")]
            Dump::Clif => self.dump_code(Code::clif)?,
            #[cfg(feature = "native")]
            Dump::Asm => self.dump_code(Code::asm)?,
        })
    }

    fn list(&self, listing: Listing) -> String {
        let root = self.root();
        let locate = |offset| {
            let position = root.source().position(offset);
            (position.line as u32, position.column as u32)
        };
        let stages = root.canonical().zip(root.solved());
        stages.map(|(module, solved)| listing(module, solved, &locate)).unwrap_or_default()
    }
}
