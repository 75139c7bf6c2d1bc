//! What each stage makes of the root module, written out for people to read.

mod ir;
mod json;
mod narrowing;
mod options;

use whittle_canonicalize::Module;
#[cfg(feature = "native")]
use whittle_gen::Code;
use whittle_ir::Phase;
use whittle_parse::Bump;
use whittle_solve::{Solved, listing};

pub use self::options::{After, DumpOptions, Functions};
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
    /// The IR as the engines take it.
    Expanded,
    /// Why each tag is gone from a refined name, or is still there.
    Narrowing,
}

impl Dump {
    /// Every dump, in the order of the stages.
    pub const ALL: &[Self] = &[
        Self::Parse,
        Self::Canonicalize,
        Self::Solve,
        Self::Narrowing,
        Self::Exhaustiveness,
        Self::Layout,
        Self::Conversions,
        Self::Mono,
        Self::Expanded,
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
            Self::Narrowing => "narrowing",
            Self::Exhaustiveness => "exhaustiveness",
            Self::Layout => "layout",
            Self::Conversions => "conversions",
            Self::Mono => "mono",
            Self::Expanded => "expanded",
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
            Self::Solve
            | Self::Narrowing
            | Self::Exhaustiveness
            | Self::Layout
            | Self::Conversions
            | Self::Mono
            | Self::Expanded => Stage::Solve,
            #[cfg(feature = "native")]
            Self::Clif | Self::Asm => Stage::Solve,
        }
    }

    fn check(self, options: &DumpOptions) -> Result<(), Error> {
        let lacking =
            if options.after != After::Stage && ![Self::Mono, Self::Expanded].contains(&self) {
                "passes"
            } else if options.functions != Functions::Own
                && (self < Self::Mono || self == Self::Narrowing)
            {
                "choice of functions"
            } else {
                return Ok(());
            };
        Err(self.lacks(lacking))
    }

    fn lacks(self, what: &str) -> Error {
        Error::Unavailable(format!("the stage `{}` has no {what}", self.word()))
    }
}

/// One of the solver's listings. Its last argument gives the line and column of an offset.
type Listing<Output> = fn(&Module, &Solved, &dyn Fn(u32) -> (u32, u32)) -> Output;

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
        self.dump_with(dump, &DumpOptions::default())
    }

    /// As [`dump`](Self::dump), with a choice of passes, functions and format.
    ///
    /// # Errors
    ///
    /// Also if the stage does not have an option, or a pass or a function is not there.
    pub fn dump_with(&self, dump: Dump, options: &DumpOptions) -> Result<String, Error> {
        dump.check(options)?;
        if options.json {
            return self.dump_json(dump);
        }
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
            Dump::Narrowing => narrowing::text(&self.list(narrowing::names)),
            Dump::Exhaustiveness => self.list(whittle_solve::dump_matches),
            Dump::Layout => self.describe()?.layout_dump(),
            Dump::Conversions => self.describe()?.conversions_dump(),
            Dump::Mono => self.dump_ir(Phase::Counted, options)?,
            Dump::Expanded => self.dump_ir(Phase::Expanded, options)?,
            #[cfg(feature = "native")]
            Dump::Clif => self.dump_code(Code::clif, &options.functions)?,
            #[cfg(feature = "native")]
            Dump::Asm => self.dump_code(Code::asm, &options.functions)?,
        })
    }

    fn dump_json(&self, dump: Dump) -> Result<String, Error> {
        let document = match dump {
            Dump::Solve => json::definitions(&self.list(listing::definitions)),
            Dump::Narrowing => json::narrowing(&self.list(narrowing::names)),
            Dump::Exhaustiveness => json::matches(&self.list(listing::matches)),
            Dump::Layout => json::layouts(&self.describe()?.types),
            Dump::Conversions => json::conversions(&self.describe()?.conversions, |conversion| {
                self.module(conversion.site.module).source().name()
            }),
            Dump::Parse | Dump::Canonicalize | Dump::Mono | Dump::Expanded => {
                return Err(dump.lacks("JSON"));
            }
            #[cfg(feature = "native")]
            Dump::Clif | Dump::Asm => return Err(dump.lacks("JSON")),
        };
        Ok(format!("{document:#}\n"))
    }

    fn list<Output: Default>(&self, listing: Listing<Output>) -> Output {
        let root = self.root();
        let locate = |offset| {
            let position = root.source().position(offset);
            (position.line as u32, position.column as u32)
        };
        let stages = root.canonical().zip(root.solved());
        stages.map(|(module, solved)| listing(module, solved, &locate)).unwrap_or_default()
    }
}
