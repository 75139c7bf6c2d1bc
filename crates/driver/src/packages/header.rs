//! What a header says about other files.

use std::io;
use std::path::{Path, PathBuf};

use whittle_base::Span;
use whittle_parse::tree::{self, HeaderKind};
use whittle_parse::{Bump, Syntax};

use crate::Sources;

/// The header of an app, a package or a platform.
#[derive(Clone, Debug)]
pub(crate) struct Header {
    pub(crate) kind: HeaderKind,
    pub(super) entries: Vec<Entry>,
    /// The modules that a package or a platform lists.
    pub(crate) modules: Vec<(String, Span)>,
    /// The name that a platform gives itself.
    pub(super) name: Option<String>,
}

/// `shorthand: "place"` or `shorthand: platform "place"`.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub(super) shorthand: String,
    pub(super) is_platform: bool,
    pub(super) place: String,
    pub(super) span: Span,
}

impl Header {
    /// What outlives the tree of a header, unless that is a mere module's.
    pub(crate) fn new(header: tree::Header<'_>) -> Option<Self> {
        let modules = match header.kind {
            HeaderKind::Module | HeaderKind::Hosted => return None,
            HeaderKind::App => &[],
            HeaderKind::Package | HeaderKind::Platform => header.exposes,
            _ => unreachable!("every `HeaderKind` has an arm"),
        };
        let entries = header.packages.iter().map(|entry| Entry {
            shorthand: entry.name.text.to_owned(),
            is_platform: entry.platform,
            place: entry.location.to_owned(),
            span: entry.name.span.to(entry.location_span),
        });
        Some(Self {
            kind: header.kind,
            entries: entries.collect(),
            modules: modules.iter().map(|name| (name.text.to_owned(), name.span)).collect(),
            name: header.platform.map(|platform| platform.name.to_owned()),
        })
    }

    /// Whether it has an entry for `shorthand`.
    pub(crate) fn declares(&self, shorthand: &str) -> bool {
        self.entries.iter().any(|entry| entry.shorthand == shorthand)
    }

    /// Whether it has one that is not marked as the platform.
    pub(crate) fn declares_package(&self, shorthand: &str) -> bool {
        self.entries.iter().any(|entry| entry.shorthand == shorthand && !entry.is_platform)
    }
}

/// A file that is read for its header alone.
#[derive(Clone, Debug)]
pub(crate) struct RootFile {
    pub(crate) path: PathBuf,
    pub(crate) header: Option<Header>,
    /// The kind of its header, even if that is a mere module's.
    pub(super) kind: Option<HeaderKind>,
    /// Whether it has no header but has mistakes, which may be in what was meant as one.
    pub(crate) is_broken: bool,
}

impl RootFile {
    pub(crate) fn read(sources: &dyn Sources, path: &Path) -> io::Result<Self> {
        let bytes = sources.read(path)?;
        let decoded = whittle_parse::decode(&bytes);
        let arena = Bump::new();
        let text = if decoded.problem.is_none() { &decoded.text } else { "" };
        let parsed = whittle_parse::parse(&arena, text, Syntax::Roc);
        let header = parsed.file.header;
        Ok(Self {
            path: path.to_owned(),
            header: header.and_then(Header::new),
            kind: header.map(|header| header.kind),
            is_broken: header.is_none()
                && (decoded.problem.is_some() || !parsed.problems.is_empty()),
        })
    }
}
