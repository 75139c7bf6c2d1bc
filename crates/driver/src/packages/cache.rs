//! Where packages lie once they are downloaded.

use std::env;
use std::path::{Path, PathBuf};

use super::PackageUrl;

/// Roc's cache of packages, which is only read, and Whittle's own beside it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Caches {
    roc: PathBuf,
    own: PathBuf,
}

impl Caches {
    /// The caches `roc/packages` and `whittle/packages` in a folder.
    pub fn under(folder: impl AsRef<Path>) -> Self {
        let cache = |name| folder.as_ref().join(name).join("packages");
        Self { roc: cache("roc"), own: cache("whittle") }
    }

    /// The user's caches: under `$XDG_CACHE_HOME`, or else `$HOME/.cache`, which on Windows is
    /// `%APPDATA%`. There are none if those variables are unset or empty.
    pub fn of_user() -> Option<Self> {
        let variable = |name| env::var_os(name).filter(|it| !it.is_empty()).map(PathBuf::from);
        let usual = || match cfg!(windows) {
            true => variable("APPDATA"),
            false => Some(variable("HOME")?.join(".cache")),
        };
        variable("XDG_CACHE_HOME").or_else(usual).map(Self::under)
    }

    /// The folder of a package that is in either cache. What it holds is trusted.
    pub fn find(&self, url: PackageUrl<'_>) -> Option<PathBuf> {
        [&self.roc, &self.own]
            .map(|cache| cache.join(url.folder()))
            .into_iter()
            .find(|it| it.is_dir())
    }

    /// The cache that downloads go to.
    #[cfg(feature = "download")]
    pub(super) fn own(&self) -> &Path {
        &self.own
    }
}
