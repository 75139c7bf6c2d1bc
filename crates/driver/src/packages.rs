//! What a program's header says that it is built on.

/// A version of basic-cli whose types the built-in platform has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum PlatformVersion {
    /// 0.19.
    V19,
    /// 0.20, which also serves any other.
    #[default]
    V20,
}
