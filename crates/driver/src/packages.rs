//! From the entries of headers to folders of modules: URLs, caches, downloads and shorthands.

mod cache;
#[cfg(feature = "download")]
mod download;
mod header;
mod platform;
mod shorthands;
mod url;

pub use cache::Caches;
#[cfg(feature = "download")]
pub use download::{Downloader, Progress};
pub(crate) use header::{Header, RootFile};
pub(crate) use platform::PlatformVersion;
pub(crate) use shorthands::{Failure, Opened, Shorthands, Target};
pub use url::PackageUrl;
