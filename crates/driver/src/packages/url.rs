//! The address of a package.
//!
//! `https://example.com/dice/1.0/HASH.tar.br#small.roc` is kept in the folder
//! `example.com/dice/1.0/HASH` of a cache, and its root file is `small.roc`. No address that
//! [`PackageUrl::new`] accepts leads outside that cache.

use std::fmt;
use std::path::{Component, Path, PathBuf};

use whittle_report::UrlProblem;

/// What every URL starts with. Any other place is a path.
pub(super) const SCHEME: &str = "https://";

/// The extensions of an archive.
const EXTENSIONS: [&str; 3] = [".tar", ".tar.gz", ".tar.br"];

/// A query's start, the `@` after which a false host gives way to the real one, and what looks or
/// acts like a slash.
const REFUSED: [char; 7] = ['?', '@', '\\', '\u{2044}', '\u{2215}', '\u{ff0f}', '\u{29f8}'];

/// A URL of the form `https://PREFIX/HASH.tar.br#ROOT.roc`. It prints without its fragment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PackageUrl<'a> {
    prefix: &'a str,
    hash: &'a str,
    extension: &'static str,
    root: &'a str,
}

impl<'a> PackageUrl<'a> {
    /// Takes a URL apart.
    ///
    /// # Errors
    ///
    /// If it is not that of a package.
    pub fn new(text: &'a str) -> Result<Self, UrlProblem> {
        let rest = text.strip_prefix(SCHEME).ok_or(UrlProblem::Start)?;
        if let Some(refused) = rest.chars().find(|it| REFUSED.contains(it) || it.is_control()) {
            return Err(UrlProblem::Character(refused));
        }
        let (address, root) = rest.split_once('#').unwrap_or((rest, "main.roc"));
        let (prefix, archive) = address.rsplit_once('/').ok_or(UrlProblem::Archive)?;
        let (hash, extension) = (EXTENSIONS.into_iter())
            .find_map(|extension| Some((archive.strip_suffix(extension)?, extension)))
            .filter(|(hash, _)| !hash.is_empty())
            .ok_or(UrlProblem::Archive)?;
        let root_stem = root.strip_suffix(".roc").unwrap_or_default();
        if prefix.is_empty() || prefix.starts_with('/') {
            Err(UrlProblem::Start)
        } else if root_stem.split('/').any(str::is_empty) {
            Err(UrlProblem::Fragment)
        } else if [prefix, hash, root].iter().flat_map(|part| part.split('/')).any(climbs) {
            Err(UrlProblem::Climbs)
        } else {
            Ok(Self { prefix, hash, extension, root })
        }
    }

    /// The BLAKE3 hash that the decompressed archive must have, in URL-safe base64.
    pub fn hash(self) -> &'a str {
        self.hash
    }

    /// Where the package's files lie, from the top of a cache.
    pub fn folder(self) -> PathBuf {
        self.prefix.split('/').chain([self.hash]).collect()
    }

    /// The root file, from the package's folder.
    pub fn root(self) -> &'a Path {
        Path::new(self.root)
    }

    /// All between `https://` and the hash.
    pub(super) fn prefix(self) -> &'a str {
        self.prefix
    }

    #[cfg(feature = "download")]
    pub(super) fn extension(self) -> &'static str {
        self.extension
    }
}

/// Whether a part between slashes would not name a folder of its own below those before it.
fn climbs(part: &str) -> bool {
    Path::new(part).components().any(|component| !matches!(component, Component::Normal(_)))
}

impl fmt::Display for PackageUrl<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{SCHEME}{}/{}{}", self.prefix, self.hash, self.extension)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_folder_is_the_prefix_as_written_and_then_the_hash() {
        let url =
            PackageUrl::new("https://host:8443/a%2Bb//1.0/x-Y_z.tar.br#sub/small.roc").unwrap();
        assert_eq!(url.folder(), Path::new("host:8443/a%2Bb/1.0/x-Y_z"));
        assert_eq!((url.hash(), url.root()), ("x-Y_z", Path::new("sub/small.roc")));
        assert_eq!(url.to_string(), "https://host:8443/a%2Bb//1.0/x-Y_z.tar.br");
        assert_eq!(PackageUrl::new("https://host/x.tar").unwrap().root(), Path::new("main.roc"));
    }

    #[test]
    fn anything_else_is_refused() {
        for (text, problem) in [
            ("http://host/x.tar", UrlProblem::Start),
            ("https:///x.tar", UrlProblem::Start),
            ("https:////etc/x.tar", UrlProblem::Start),
            ("https://x.tar", UrlProblem::Archive),
            ("https://host/.tar.gz", UrlProblem::Archive),
            ("https://host/x.zip", UrlProblem::Archive),
            ("https://host/x.tar?y", UrlProblem::Character('?')),
            ("https://host@other/x.tar", UrlProblem::Character('@')),
            ("https://host\u{2215}a/x.tar", UrlProblem::Character('\u{2215}')),
            ("https://host/a\\b/x.tar", UrlProblem::Character('\\')),
            ("https://host/x.tar#", UrlProblem::Fragment),
            ("https://host/x.tar#.roc", UrlProblem::Fragment),
            ("https://host/x.tar#main", UrlProblem::Fragment),
            ("https://host/x.tar#/main.roc", UrlProblem::Fragment),
            ("https://host/x.tar#../main.roc", UrlProblem::Climbs),
            ("https://../x.tar", UrlProblem::Climbs),
            ("https://host/a/../../x.tar", UrlProblem::Climbs),
            ("https://host/...tar", UrlProblem::Climbs),
            ("https://host/..tar", UrlProblem::Climbs),
        ] {
            assert_eq!(PackageUrl::new(text), Err(problem), "{text}");
        }
    }
}
