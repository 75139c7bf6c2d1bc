//! The instruction set. Each description starts with the operands, in order.

use std::sync::Arc;

use crate::ids::{DataId, FunctionId};

/// What an instruction does. The layout of its result is part of its meaning.
///
/// An address is any value whose form is `U64`. Memory is touched at any alignment.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    /// `()`: the number with these bits, zero-extended: `-1i8` is `0xff`.
    Number(u128),
    /// `(number)`.
    Unary(Unary),
    /// `(left, right)`.
    Binary(Binary),
    /// `(condition, if_true, if_false)`: one of two numbers, without a branch.
    Select,

    /// `(fields...)`: a record.
    Record,
    /// `(record)`: one of its fields.
    Field(u32),
    /// `(payload...)`: this variant of a union.
    Tag(u32),
    /// `(union)`: a payload field of a value that is known to be of this variant.
    Payload {
        /// The variant's number.
        variant: u32,
        /// The field's position in the payload.
        field: u32,
    },
    /// `(union)`: the number of its variant, as a `U32`.
    Discriminant,
    /// `(value)`: the same bytes under another layout of the same size. Counted references lie at
    /// the same places in both.
    Reinterpret,
    /// `(union, discriminant: U32)`: as `Reinterpret` between unions held in place, and then the
    /// result's discriminant is overwritten. Either both are packed or neither is; if they are,
    /// only the bits that lie below both discriminants are kept.
    Retag,

    /// `(arguments...)`: the result of a call.
    Call(Callee),
    /// `(arguments...)`: the result of the runtime function with this name. Lists and strings are
    /// lent to it, and a string that it gives is new, as [`cell`](crate::layout::cell) describes.
    Runtime {
        /// The function's name in the runtime's table.
        name: Arc<str>,
        /// Whether the call must happen even if its result is unused.
        has_effect: bool,
    },
    /// `(text: Str)`: lends some text to whoever runs the program.
    Report(Report),

    /// `()`: the address of static data, or a nonzero word for [`Callee::Address`].
    Address(Symbol),
    /// `(address)`: the value at this many bytes past the address.
    Load(u32),
    /// `(address, value)`: writes a value at this many bytes past the address.
    Store(u32),
    /// `(size: U64)`: the address of new memory, aligned to 8 bytes. The size is at least 8, and
    /// worth a fast path when it is a `Number`. A size that cannot be had, up to `u64::MAX`,
    /// crashes the program as out of memory.
    Allocate,
    /// `(address, size, new_size)`: moves an allocation to one of another size.
    Reallocate,
    /// `(address, size)`: gives back an allocation, with exactly the size that was asked for.
    Deallocate,
    /// `(target, source, size)`: copies bytes, which may overlap. Size 0 touches no address.
    CopyBytes,
    /// `(left, right, size)`: whether two runs of bytes are equal. Size 0 touches no address.
    EqualBytes,

    /// An operation that expansion removes before any engine sees it.
    Managed(Managed),
}

/// What a call runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    /// A known function.
    Function(FunctionId),
    /// The function value that is the last operand, after the arguments. Expansion removes it.
    Closure,
    /// The code whose address is the last operand, after the arguments. Its parameters have the
    /// forms of the arguments. Expansion makes it.
    Address,
}

/// Something with an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// Static data.
    Data(DataId),
    /// Code.
    Function(FunctionId),
}

/// The meaning of some reported text. A site is a number that lowering gave to a place in source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Report {
    /// The value of `main`, written as source.
    Value,
    /// The value shown by the `dbg` at this site.
    Debug(u32),
    /// The variables of the `expect` at this site, which failed. The program goes on.
    ExpectFailed(u32),
}

/// An operation on one number. The result has the operand's type unless it says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    /// From any number type to the result's. Integer to integer wraps. To a float rounds to the
    /// nearest. Float or `Dec` to integer drops the fraction and saturates, and NaN gives 0. To
    /// `Dec` crashes with an overflow if the value does not fit.
    Convert,
    /// The number of leading zero bits of an integer, as a `U8`.
    LeadingZeros,
    /// The number of trailing zero bits of an integer, as a `U8`.
    TrailingZeros,
    /// The number of one bits of an integer, as a `U8`.
    CountOnes,
    /// A float with the other sign.
    Negate,
    /// A float without its sign.
    Absolute,
    /// The square root of a float.
    SquareRoot,
    /// A float rounded down.
    Floor,
    /// A float rounded up.
    Ceiling,
}

/// An operation on two numbers of one type, which is the result's unless it says otherwise.
///
/// Floats follow IEEE 754 and never crash. `Dec` is an `I128` that counts units of 10^-18.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    /// The sum of any numbers. Crashes on overflow.
    Add,
    /// The difference of any numbers. Crashes on overflow.
    Subtract,
    /// The product of any numbers. Crashes on overflow.
    Multiply,
    /// The quotient of any numbers, rounded toward zero. Crashes on overflow or a zero divisor.
    Divide,
    /// The remainder of integers, with the sign of the left. Crashes on a zero divisor, but
    /// `MIN % -1` is 0.
    Remainder,
    /// The low bits of the sum of integers or `Dec`s.
    AddWrapping,
    /// The low bits of the difference of integers or `Dec`s.
    SubtractWrapping,
    /// The low bits of the product of integers.
    MultiplyWrapping,
    /// The high 64 bits of the product of two `U64`s.
    MultiplyHigh,
    /// Whether `Add` would crash, as a `Bool`; for floats, whether the result is not finite.
    AddOverflows,
    /// The same for `Subtract`.
    SubtractOverflows,
    /// The same for `Multiply`.
    MultiplyOverflows,
    /// Bitwise and of integers.
    And,
    /// Bitwise or of integers.
    Or,
    /// Bitwise exclusive or of integers.
    Xor,
    /// An integer shifted left by a `U8`, which is taken modulo the integer's width.
    ShiftLeft,
    /// Likewise to the right, copying the top bit whether or not the type is signed.
    ShiftRight,
    /// Likewise to the right, filling with zeros.
    ShiftRightZeroFill,
    /// `==` on any numbers, as a `Bool`.
    Equal,
    /// `!=` on any numbers, as a `Bool`.
    NotEqual,
    /// `<` on any numbers, as a `Bool`.
    Less,
    /// `<=` on any numbers, as a `Bool`.
    LessOrEqual,
}

/// An operation on counted cells or static data.
///
/// Indices and lengths are `U64` and are not checked. An operation that gives a changed list
/// works in place when nothing else refers to the storage, and on a copy otherwise.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Managed {
    /// `()`: a string or list of bytes with these contents.
    Bytes(Arc<[u8]>),
    /// `(index: U32)`: that entry of the table, as any unsigned integer, without a branch.
    Lookup(Arc<[u32]>),
    /// `()`: the result of a function of no parameters, which runs at most once.
    Global(FunctionId),
    /// `(captures...)`: a function value. The function's parameters are the arguments of a call
    /// followed by the captures or, once counted, by the function value.
    Closure(FunctionId),
    /// `(content)`: a box.
    Box,
    /// `(box)`: its content.
    Unbox,

    /// `(elements...)`: a list. If every element is a literal, it is static data.
    List,
    /// `(capacity)`: an empty list with storage of its own for that many elements.
    ListWithCapacity,
    /// `(list)`: the number of its elements.
    ListLength,
    /// `(list)`: the length that it could reach without moving; its length if it is shared.
    ListCapacity,
    /// `(list, index)`: an element.
    ListGet,
    /// `(list, start, length)`: a view of part of the list. Nothing is copied.
    ListSlice,
    /// `(left, right)`: whether two lists have the same length and bytes. The elements are
    /// integers or other values without padding and references.
    ListEqualBytes,
    /// `(list, index, element)`: the list with one element replaced.
    ListSet,
    /// `(list, index, index)`: the list with two elements exchanged.
    ListSwap,
    /// `(list, element)`: the list with one more element, in amortised constant time.
    ListPush,
    /// `(list, element)`: the list with one more element in front, likewise.
    ListPushFront,
    /// `(left, right)`: the elements of both, in amortised time linear in the right.
    ListConcat,
    /// `(list, extra)`: the same elements in storage of its own, with room for that many more.
    ListReserve,
    /// `(list, element)`: as `ListPush`, for a list that came from `ListWithCapacity` or
    /// `ListReserve` by way of this operation alone, has room left, and is not used again.
    ListPushUnchecked,
    /// `(list)`: the same elements in storage of its own.
    ListUnique,
    /// `(list, index)`: moves an element out of a list fresh from `ListUnique`, so that it can
    /// change in place. The next use of the list must be a `ListPut` at that index.
    ListTake,
    /// `(list, index, element)`: the list with the gap that `ListTake` left filled again.
    ListPut,

    /// `(function value)`: a capture of the `Closure` whose code is running. Counting makes it.
    Capture {
        /// Where the capture lies in the cell, in bytes.
        offset: u32,
    },
    /// `(value)`: adds a reference to each cell that the value points to. Counting makes it.
    Retain,
    /// `(value)`: gives up those references, and frees what is then unreachable. Counting makes it.
    Release,
    /// `(value, parts...)`: as `Retain` of each part and then `Release` of the value, which is of
    /// this variant if it is a union. The parts are distinct projections of the value, so its
    /// references can pass to them. Counting makes it.
    ///
    /// If the result is a `U64`, it is a spare cell: the value's own if that was the last reference
    /// to it, and otherwise a new one like it.
    Open(u32),
    /// `(payload..., spare)`: as [`Operation::Tag`], built in a spare cell of the same size.
    Reuse(u32),
    /// `(spare)`: frees a spare cell.
    Discard,
}

impl From<Managed> for Operation {
    fn from(managed: Managed) -> Self {
        Self::Managed(managed)
    }
}

impl From<Binary> for Operation {
    fn from(binary: Binary) -> Self {
        Self::Binary(binary)
    }
}

impl From<Unary> for Operation {
    fn from(unary: Unary) -> Self {
        Self::Unary(unary)
    }
}

impl Binary {
    /// Whether the result is a `Bool`.
    pub fn is_test(self) -> bool {
        use Binary::*;
        matches!(self, AddOverflows | SubtractOverflows | MultiplyOverflows)
            || matches!(self, Equal | NotEqual | Less | LessOrEqual)
    }

    /// Whether the right operand is a `U8`, whatever the left is.
    pub fn is_shift(self) -> bool {
        matches!(self, Self::ShiftLeft | Self::ShiftRight | Self::ShiftRightZeroFill)
    }
}
