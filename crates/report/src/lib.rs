//! Words the problems of each stage as diagnostics, and prints them as text or JSON.
//!
//! ```
//! use whittle_base::Span;
//! use whittle_report::{Code, Diagnostic, Renderer, SourceFile, Style};
//!
//! let files = [SourceFile::new("main.roc", "main = totl\n")];
//! let diagnostic = Diagnostic::new(Code::UnknownName, Span::new(7, 11), "`totl` is not defined")
//!     .with_label("not found")
//!     .with_suggestion("totl", ["total", "count"]);
//!
//! let text = Renderer::new(&files).text(&diagnostic, Style::Plain);
//! assert!(text.contains("main.roc:1:8"));
//! assert!(text.contains("Did you mean `total`?"));
//! ```

#![warn(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

mod canonicalize;
mod code;
mod diagnostic;
mod excerpt;
mod explain;
mod fates;
mod fix;
mod import;
mod mono;
mod package;
mod parse;
mod render;
mod rewrite;
mod run;
mod sides;
mod solve;
mod source;
mod words;

pub use canonicalize::word_canonicalize;
pub use code::{Code, Severity};
pub use diagnostic::{Diagnostic, Label};
pub use excerpt::escaped;
pub use explain::explain;
pub use fates::word_fate;
pub use fix::{Edit, Fix};
pub use import::{CycleStep, ImportProblem, word_import, word_read_error};
pub use mono::word_mono;
pub use package::{
    FetchProblem, PackageProblem, UrlProblem, word_no_host, word_package, word_unused_package,
};
pub use parse::word_parse;
pub use render::{Renderer, Style};
pub use rewrite::{Reason, Rewrite, Rewriter};
pub use run::{ExpectProblem, word_call, word_crashed_line, word_expect, word_no_main};
pub use solve::word_solve;
pub use source::{Position, SourceFile};
pub use words::{closest, counted, listed};
