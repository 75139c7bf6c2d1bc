//! Words the problems of finding the packages that headers name.

use std::path::PathBuf;
use std::{error, fmt, io};

use whittle_base::Span;

use crate::{Code, Diagnostic, listed, word_read_error};

/// Why a shorthand leads to no package.
#[derive(Debug)]
#[non_exhaustive]
pub enum PackageProblem {
    /// The place starts as a URL does, and is not that of a package.
    Url(UrlProblem),
    /// The package at a URL cannot be had.
    Fetch(FetchProblem),
    /// The root file cannot be read.
    Unreadable {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The root file has another header, or none.
    WrongHeader {
        /// The file.
        path: PathBuf,
        /// The word that it should start with.
        wanted: &'static str,
        /// The word that it starts with.
        found: Option<&'static str>,
    },
    /// Each root file names the next, and the last names the first.
    Cycle(Vec<PathBuf>),
    /// The shorthand already stands for something else.
    Taken {
        /// The header that gave it that meaning.
        header: PathBuf,
        /// The place that is written there.
        place: String,
    },
    /// An earlier entry of the header is marked as the platform.
    SecondPlatform,
    /// The platform is not on disk, and the built-in one, which stands in for it, lacks a module.
    NoPlatform {
        /// The module.
        module: String,
    },
    /// The file that should declare the shorthand has no header, and has mistakes.
    BrokenMain(PathBuf),
    /// No header declares the shorthand.
    Undeclared {
        /// The shorthands that are declared.
        known: Vec<String>,
    },
}

/// What keeps a URL from naming a package.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum UrlProblem {
    /// It does not start with `https://` and a host.
    Start,
    /// It has a character that could disguise where it leads, or a query.
    Character(char),
    /// A part of it is `.` or `..`.
    Climbs,
    /// It does not end in a hash and the extension of an archive.
    Archive,
    /// What follows `#` is not the name of a `.roc` file.
    Fragment,
}

/// Why the package at a URL is not on disk.
#[derive(Debug)]
#[non_exhaustive]
pub enum FetchProblem {
    /// It is in no cache, and downloads are off.
    Offline,
    /// The environment names no folder for a cache.
    NoCache,
    /// The cache cannot be written.
    Cache {
        /// The cache's folder.
        folder: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The server answered with this status.
    Status(u16),
    /// The server cannot be reached or trusted, or what it sent is cut off or cannot be decoded.
    Transfer(String),
    /// The answer has this `Content-Encoding`, which is not known.
    Encoding(String),
    /// The archive has this hash, and not that of the URL.
    Hash(String),
    /// The archive has more than this many bytes.
    TooLarge(u64),
    /// The archive has more than this many files and folders.
    TooManyEntries(usize),
    /// The archive has an entry with this path, which leads out of the package's folder.
    Escapes(PathBuf),
    /// The archive has an entry with this path, which is neither a file nor a folder.
    NotAFile(PathBuf),
    /// The archive is not one that can be unpacked.
    Malformed(String),
}

impl fmt::Display for UrlProblem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match *self {
            Self::Start => "the URL must start with `https://` and a host",
            Self::Character('?') => "the URL may not have a query",
            Self::Character(other) => {
                let code = u32::from(other);
                return write!(formatter, "the URL may not hold {other:?} (U+{code:04X})");
            }
            Self::Climbs => "no part of the URL may be `.` or `..`",
            Self::Archive => "the URL must end in `/HASH.tar`, `/HASH.tar.gz` or `/HASH.tar.br`",
            Self::Fragment => "what follows `#` must name a root file, as `#main.roc` does",
        })
    }
}

impl error::Error for UrlProblem {}

impl fmt::Display for FetchProblem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&match self {
            Self::Offline => "it is not in a cache, and downloads are off (offline)".to_owned(),
            Self::NoCache => {
                "there is no cache to download it to: set `XDG_CACHE_HOME` or `HOME`".to_owned()
            }
            Self::Cache { folder, cause } => {
                format!("cannot write to the cache `{}`: {cause}", folder.display())
            }
            Self::Status(status) => format!("the download failed: the server answered {status}"),
            Self::Transfer(cause) => format!("the download failed: {cause}"),
            Self::Encoding(name) => format!("the server used the unknown encoding `{name}`"),
            Self::Hash(found) => format!("the download has another hash than its URL: `{found}`"),
            Self::TooLarge(limit) => {
                format!("the archive is larger than the limit of {} MiB", limit >> 20)
            }
            Self::TooManyEntries(limit) => {
                format!("the archive has more than the limit of {limit} files and folders")
            }
            Self::Escapes(path) => {
                format!("the archive's entry `{}` is outside its folder", path.display())
            }
            Self::NotAFile(path) => {
                format!("the archive's entry `{}` is a link or a special file", path.display())
            }
            Self::Malformed(cause) => format!("the archive cannot be unpacked: {cause}"),
        })
    }
}

impl error::Error for FetchProblem {}

/// Words the problem of a `shorthand`, which is declared or used at `span`.
pub fn word_package(problem: &PackageProblem, shorthand: &str, span: Span) -> Diagnostic {
    let error = |message: String| Diagnostic::new(Code::Import, span, message);
    let failure =
        |why: String| error(format!("cannot load the package `{shorthand}`")).with_label(why);
    match problem {
        PackageProblem::Url(problem) => failure(problem.to_string()),
        PackageProblem::Fetch(problem) => {
            failure(problem.to_string()).with_notes(fetch_advice(problem))
        }
        PackageProblem::Unreadable { path, cause } => {
            failure(format!("cannot read `{}`: {}", path.display(), word_read_error(cause)))
                .with_note(PLACES)
        }
        PackageProblem::WrongHeader { path, wanted, found } => failure(match found {
            Some(found) => format!("`{}` starts with `{found}`, not `{wanted}`", path.display()),
            None => format!("`{}` has no `{wanted}` header", path.display()),
        }),
        PackageProblem::Cycle(files) => {
            let names = files.iter().chain(files.first()).map(|file| file.display().to_string());
            error("these packages depend on each other in a cycle".to_owned())
                .with_label(format!("`{shorthand}` closes the cycle"))
                .with_note(format!("The cycle is {}.", names.collect::<Vec<_>>().join(" → ")))
        }
        PackageProblem::Taken { header, place } => {
            error(format!("the shorthand `{shorthand}` stands for two packages"))
                .with_label(format!("in `{}` it is \"{place}\"", header.display()))
                .with_note("All headers share one table of shorthands, so two versions need two.")
        }
        PackageProblem::SecondPlatform => error("an app has one platform".to_owned())
            .with_label(format!("`{shorthand}` is a second")),
        PackageProblem::NoPlatform { module } => {
            let message = format!("the platform `{shorthand}` is not supported");
            Diagnostic::new(Code::Unsupported, span, message)
                .with_label(format!("not on disk, and the built-in platform has no `{module}`"))
                .with_note("The built-in platform is basic-cli. No platform is downloaded.")
        }
        PackageProblem::BrokenMain(path) => {
            failure(format!("`{}` should declare it, and has syntax errors", path.display()))
        }
        PackageProblem::Undeclared { known } => {
            error(format!("no header declares the package `{shorthand}`"))
                .with_label("unknown shorthand")
                .with_suggestion(shorthand, known.iter().map(String::as_str))
                .with_note(match known.as_slice() {
                    [] => SHORTHANDS.to_owned(),
                    _ => format!("The headers declare {}.", listed(known, "and")),
                })
        }
    }
}

/// Words the problem of an app's entry that no import uses, which is only a warning.
pub fn word_unused_package(problem: &PackageProblem, shorthand: &str, span: Span) -> Diagnostic {
    let mut diagnostic = word_package(problem, shorthand, span);
    diagnostic.code = Code::Unused;
    diagnostic.with_note(format!("Nothing imports from `{shorthand}`, so the entry can go."))
}

/// Words the problem that an app cannot start, since the host of its platform is not here. That
/// host would supply the functions `hosted`.
pub fn word_no_host(shorthand: &str, hosted: &[String], span: Span) -> Diagnostic {
    let message = format!("running an app on the platform `{shorthand}` is not supported");
    let functions = (!hosted.is_empty()).then(|| listed(hosted, "or"));
    Diagnostic::new(Code::Unsupported, span, message)
        .with_label("there is no host to start the app and supply its effects")
        .with_notes(functions.map(|functions| format!("No host supplies {functions}.")))
        .with_note("Whittle's own host is that of basic-cli. `check` and `test` need none.")
}

const PLACES: &str = "A place is a URL that starts with `https://`, or the path of a package's \
    root file, such as `../json/main.roc`, from the folder of the header.";

const SHORTHANDS: &str = "Shorthands come from the header of the app or package. For a lone module \
    that is the nearest `main.roc`, or the file given to `--main`.";

fn fetch_advice(problem: &FetchProblem) -> Option<&'static str> {
    match problem {
        FetchProblem::Offline => Some("`whittle check` downloads it, unless given `--offline`."),
        FetchProblem::Hash(_) => {
            Some("The URL is wrong, or the file was changed after its release. Nothing was kept.")
        }
        FetchProblem::NoCache
        | FetchProblem::Cache { .. }
        | FetchProblem::Status(_)
        | FetchProblem::Transfer(_)
        | FetchProblem::Encoding(_)
        | FetchProblem::TooLarge(_)
        | FetchProblem::TooManyEntries(_)
        | FetchProblem::Escapes(_)
        | FetchProblem::NotAFile(_)
        | FetchProblem::Malformed(_) => None,
    }
}
