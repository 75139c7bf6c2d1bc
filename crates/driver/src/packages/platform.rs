//! Tells whether a place names the built-in platform, and which version of it.

use super::{Header, PackageUrl};

/// Where basic-cli is released. The version follows.
const RELEASES: &str = "github.com/roc-lang/basic-cli/releases/download/";

/// The hashes of basic-cli's releases, by which a mirror of one is known.
const HASHES: [(&str, PlatformVersion); 3] = [
    ("X73hGh05nNTkDHU06FHC0YfFaQB1pimX7gncRcao5mU", PlatformVersion::V20),
    ("Hj-J_zxz7V9YurCSTFcFdu6cQJie4guzsPMUi5kBYUk", PlatformVersion::V19),
    ("bi5zubJ-_Hva9vxxPq4kNx4WHX6oFs8OP6Ad0tCYlrY", PlatformVersion::V19),
];

/// A version of basic-cli whose types the built-in platform has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum PlatformVersion {
    /// 0.19.
    V19,
    /// 0.20, which also serves any other.
    #[default]
    V20,
}

impl PlatformVersion {
    /// The version at a URL, if that is basic-cli's.
    pub(super) fn at(url: PackageUrl<'_>) -> Option<Self> {
        let by_hash = HASHES.into_iter().find(|&(hash, _)| hash == url.hash());
        by_hash.map(|(_, version)| version).or_else(|| {
            let release = url.prefix().strip_prefix(RELEASES)?;
            Some(if release.starts_with("0.19.") { Self::V19 } else { Self::V20 })
        })
    }

    /// The version that has this header, if that is basic-cli's. Only 0.19 has `FileMetadata`.
    pub(super) fn of(header: &Header) -> Option<Self> {
        let is_old = header.modules.iter().any(|(name, _)| name == "FileMetadata");
        (header.name.as_deref() == Some("cli")).then_some(if is_old {
            Self::V19
        } else {
            Self::V20
        })
    }
}
