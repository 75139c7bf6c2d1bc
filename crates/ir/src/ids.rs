//! The numbers by which the parts of a program refer to each other.

use smallvec::SmallVec;

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The name of the item at `index`.
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The item's position among its kind.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// An index into [`Program::functions`](crate::Program::functions).
    FunctionId;
    /// An index into [`Program::data`](crate::Program::data).
    DataId;
    /// An index into [`Function::blocks`](crate::Function::blocks).
    BlockId;
    /// A block parameter or the result of an instruction: an index into
    /// [`Function::values`](crate::Function::values).
    Value;
}

impl BlockId {
    /// The block that a function starts in. Its parameters are the function's; nothing jumps to it.
    pub const ENTRY: Self = Self(0);
}

/// A short list of values.
pub type Values = SmallVec<[Value; 4]>;
