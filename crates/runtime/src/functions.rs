//! The runtime functions: plain Rust functions that both engines call through one table.
//!
//! A row such as `StrFind "str_find" Pure = text::find(Bytes, Bytes, U64) -> (U64)` gives a
//! function the name under which `Primitive.roc` declares it, and the signature from which a back
//! end learns how to pass its arguments. The row also generates the call, so a signature that
//! disagrees with the Rust function does not compile.
//!
//! Strings and lists are borrowed and never kept, so no function here counts references.

mod crossing;
mod dec;
mod effects;
mod format;
mod hash;
mod integer;
mod parse;
mod text;
mod transcendental;
mod utf8;
mod wide;

pub use dec::ONE as DEC_ONE;

use crate::{Failure, Handle, Host};

/// The kind of a parameter or a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A `Bool`.
    Bool,
    /// A `U8`.
    U8,
    /// A `U64`.
    U64,
    /// A `U128`.
    U128,
    /// An `I128` or a `Dec`.
    I128,
    /// An `F32`.
    F32,
    /// An `F64`.
    F64,
    /// A `Str` or a `List U8`. As a parameter it is borrowed.
    Bytes,
    /// A borrowed `List U8` that stands for a [`Handle`]. It can only be the last parameter.
    Handle,
}

/// What a call may do besides giving its results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effect {
    /// Nothing.
    Pure,
    /// It may end the program with a [`Failure`].
    MayCrash,
    /// It uses the [`Host`], so it must run once and in order.
    Host,
}

/// How to call a runtime function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signature {
    /// The parameters. A parameter of type `{}` is not among them.
    pub parameters: &'static [Kind],
    /// One result, or the two elements of a tuple. At most one is [`Kind::Bytes`].
    pub results: &'static [Kind],
    /// What else a call may do.
    pub effect: Effect,
}

/// An engine's arguments to one call, which are read from first to last.
pub trait Arguments<'a> {
    /// The bits of the next number, zero-extended. One of 128 bits is two words, the low one first.
    fn word(&mut self) -> u64;

    /// The contents of the next string or list of bytes.
    fn bytes(&mut self) -> &'a [u8];

    /// The next list as a handle, if the engine keeps [`Resources`](crate::Resources) and the list
    /// can be one.
    fn handle(&mut self) -> Option<Handle<'_>> {
        self.bytes();
        None
    }
}

/// Reads an argument of one kind.
macro_rules! argument {
    ($from:ident, Bool) => {
        $from.word() as u8 != 0
    };
    ($from:ident, U8) => {
        $from.word() as u8
    };
    ($from:ident, U64) => {
        $from.word()
    };
    ($from:ident, U128) => {
        u128::from($from.word()) | u128::from($from.word()) << 64
    };
    ($from:ident, I128) => {
        argument!($from, U128).cast_signed()
    };
    ($from:ident, F32) => {
        f32::from_bits($from.word() as u32)
    };
    ($from:ident, F64) => {
        f64::from_bits($from.word())
    };
    ($from:ident, Bytes) => {
        $from.bytes()
    };
    ($from:ident, Handle) => {
        $from.handle()
    };
}

/// Gives the bits of a result of one kind.
macro_rules! bits {
    ($value:expr, Bool) => {
        u128::from(identity::<bool>($value))
    };
    ($value:expr, U8) => {
        u128::from(identity::<u8>($value))
    };
    ($value:expr, U64) => {
        u128::from(identity::<u64>($value))
    };
    ($value:expr, U128) => {
        identity::<u128>($value)
    };
    ($value:expr, I128) => {
        i128::cast_unsigned($value)
    };
    ($value:expr, F32) => {
        u128::from(f32::to_bits($value))
    };
    ($value:expr, F64) => {
        u128::from(f64::to_bits($value))
    };
}

/// Calls a row's function. One that gives bytes writes them to a last parameter, and one that uses
/// the host takes that first.
macro_rules! invoke {
    (Pure $function:expr, [$($argument:expr),*], $host:ident, $out:ident, Bytes) => {{
        $function($($argument,)* $out);
        [0, 0]
    }};
    (Pure $function:expr, [$($argument:expr),*], $host:ident, $out:ident, $kind:ident) => {
        [bits!($function($($argument),*), $kind), 0]
    };
    (Pure $function:expr, [$($argument:expr),*], $host:ident, $out:ident, $a:ident, $b:ident) => {{
        let (first, second) = $function($($argument),*);
        [bits!(first, $a), bits!(second, $b)]
    }};
    (MayCrash $function:expr, [$($argument:expr),*], $host:ident, $out:ident, $kind:ident) => {
        [bits!($function($($argument),*)?, $kind), 0]
    };
    (Host $function:expr, [$($argument:expr),*], $host:ident, $out:ident, U8, Bytes) => {{
        let outcome = $function($host, $($argument,)* $out);
        [bits!(effects::Outcome::status(outcome, $out), U8), 0]
    }};
    (Host $function:expr, [$($argument:expr),*], $host:ident, $out:ident, $kind:ident) => {
        invoke!(Pure $function, [$host $(, $argument)*], $host, $out, $kind)
    };
}

/// Defines [`Function`] from its rows.
macro_rules! functions {
    ($($variant:ident $name:literal $effect:ident
        = $module:ident::$function:ident($($parameter:ident),*) -> ($($result:ident),+);)*) => {
        /// A runtime function.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Function {
            $(#[doc = concat!("`", $name, "`.")] $variant,)*
        }

        impl Function {
            /// Every function, so that `ALL[function as usize]` is `function`.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The function of a name, with or without its `!`.
            pub fn named(name: &str) -> Option<Self> {
                match name.trim_end_matches('!') {
                    $($name => Some(Self::$variant),)*
                    _ => None,
                }
            }

            /// The function's name, without a `!`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// How to call the function.
            pub fn signature(self) -> Signature {
                match self {
                    $(Self::$variant => Signature {
                        parameters: &[$(Kind::$parameter),*],
                        results: &[$(Kind::$result),+],
                        effect: Effect::$effect,
                    },)*
                }
            }

            /// Calls the function, and gives the bits of its results, zero-extended.
            ///
            /// A [`Kind::Bytes`] result replaces the contents of `out` instead, so that an engine
            /// can keep one buffer for all its calls.
            ///
            /// # Errors
            ///
            /// Only a function marked [`Effect::MayCrash`] fails.
            #[inline]
            pub fn call<'a>(
                self,
                arguments: &mut impl Arguments<'a>,
                out: &mut Vec<u8>,
                host: &mut dyn Host,
            ) -> Result<[u128; 2], Failure> {
                use std::convert::identity;
                out.clear();
                Ok(match self {
                    $(Self::$variant => invoke!(
                        $effect $module::$function,
                        [$(argument!(arguments, $parameter)),*], host, out, $($result),+
                    ),)*
                })
            }
        }
    };
}

functions! {
    // The code that the compiler generates calls these.
    I128Div "i128_div" MayCrash = integer::signed_quotient(I128, I128) -> (I128);
    I128Rem "i128_rem" MayCrash = integer::signed_remainder(I128, I128) -> (I128);
    U128Div "u128_div" MayCrash = integer::unsigned_quotient(U128, U128) -> (U128);
    U128Rem "u128_rem" MayCrash = integer::unsigned_remainder(U128, U128) -> (U128);
    I128MulOverflows "i128_mul_overflows" Pure = integer::signed_product_overflows(I128, I128) -> (Bool);
    U128MulOverflows "u128_mul_overflows" Pure = integer::unsigned_product_overflows(U128, U128) -> (Bool);
    I128ToF32 "i128_to_f32" Pure = integer::signed_to_f32(I128) -> (F32);
    I128ToF64 "i128_to_f64" Pure = integer::signed_to_f64(I128) -> (F64);
    U128ToF32 "u128_to_f32" Pure = integer::unsigned_to_f32(U128) -> (F32);
    U128ToF64 "u128_to_f64" Pure = integer::unsigned_to_f64(U128) -> (F64);
    F64ToI128 "f64_to_i128" Pure = integer::signed_from_f64(F64) -> (I128);
    F64ToU128 "f64_to_u128" Pure = integer::unsigned_from_f64(F64) -> (U128);
    DecMul "dec_mul" MayCrash = dec::multiply(I128, I128) -> (I128);
    DecDiv "dec_div" MayCrash = dec::divide(I128, I128) -> (I128);
    DecMulOverflows "dec_mul_overflows" Pure = dec::product_overflows(I128, I128) -> (Bool);
    DecToF32 "dec_to_f32" Pure = dec::to_float(I128) -> (F32);
    DecToF64 "dec_to_f64" Pure = dec::to_float(I128) -> (F64);
    F32ToDec "f32_to_dec" MayCrash = dec::from_float(F32) -> (I128);
    F64ToDec "f64_to_dec" MayCrash = dec::from_float(F64) -> (I128);
    BytesHash "bytes_hash" Pure = hash::bytes(U64, Bytes) -> (U64);
    StrInspect "str_inspect" Pure = text::inspect(Bytes) -> (Bytes);
    StrQuote "str_quote" Pure = text::quote(Bytes) -> (Bytes);

    ChannelTake "channel_take" Host = crossing::take() -> (U64);
    ChannelTakeWide "channel_take_wide" Host = crossing::take_wide() -> (U128);
    ChannelTakeBytes "channel_take_bytes" Host = crossing::take_bytes() -> (Bytes);
    ChannelPut "channel_put" Host = crossing::put(U64) -> (Bool);
    ChannelPutWide "channel_put_wide" Host = crossing::put_wide(U128) -> (Bool);
    ChannelPutBytes "channel_put_bytes" Host = crossing::put_bytes(Bytes) -> (Bool);
    CallOut "call_out" Host = Host::call_out(U64) -> (Bool);
    // `Primitive.roc` declares and describes the rest.
    F64Round "f64_round" Pure = f64::round(F64) -> (F64);
    F64Pow "f64_pow" Pure = f64::powf(F64, F64) -> (F64);
    F64Log "f64_log" Pure = f64::ln(F64) -> (F64);
    F64Sin "f64_sin" Pure = f64::sin(F64) -> (F64);
    F64Cos "f64_cos" Pure = f64::cos(F64) -> (F64);
    F64Tan "f64_tan" Pure = f64::tan(F64) -> (F64);
    F64Asin "f64_asin" Pure = f64::asin(F64) -> (F64);
    F64Acos "f64_acos" Pure = f64::acos(F64) -> (F64);
    F64Atan "f64_atan" Pure = f64::atan(F64) -> (F64);

    DecSqrt "dec_sqrt" MayCrash = dec::square_root(I128) -> (I128);
    DecPow "dec_pow" MayCrash = dec::power(I128, I128) -> (I128);
    DecLog "dec_log" MayCrash = transcendental::logarithm(I128) -> (I128);
    DecSin "dec_sin" Pure = transcendental::sine(I128) -> (I128);
    DecCos "dec_cos" Pure = transcendental::cosine(I128) -> (I128);
    DecTan "dec_tan" MayCrash = transcendental::tangent(I128) -> (I128);
    DecAsin "dec_asin" MayCrash = transcendental::inverse_sine(I128) -> (I128);
    DecAcos "dec_acos" MayCrash = transcendental::inverse_cosine(I128) -> (I128);
    DecAtan "dec_atan" Pure = transcendental::inverse_tangent(I128) -> (I128);

    U128ToStr "u128_to_str" Pure = format::unsigned(U128) -> (Bytes);
    I128ToStr "i128_to_str" Pure = format::signed(I128) -> (Bytes);
    F32ToStr "f32_to_str" Pure = format::float(F32) -> (Bytes);
    F64ToStr "f64_to_str" Pure = format::float(F64) -> (Bytes);
    DecToStr "dec_to_str" Pure = format::dec(I128) -> (Bytes);
    ParseInteger "parse_integer" Pure = parse::integer(Bytes, U8, Bool) -> (U128, Bool);
    ParseF32 "parse_f32" Pure = parse::float(Bytes) -> (F32, Bool);
    ParseF64 "parse_f64" Pure = parse::float(Bytes) -> (F64, Bool);
    ParseDec "parse_dec" Pure = parse::dec(Bytes) -> (I128, Bool);

    StrFind "str_find" Pure = text::find(Bytes, Bytes, U64) -> (U64);
    StrFindLast "str_find_last" Pure = text::find_last(Bytes, Bytes) -> (U64);
    StrLeadingSpace "str_leading_space" Pure = text::leading_space(Bytes) -> (U64);
    StrTrailingSpace "str_trailing_space" Pure = text::trailing_space(Bytes) -> (U64);
    Utf8Check "utf8_check" Pure = utf8::check(Bytes) -> (U64, U8);
    Utf8Repair "utf8_repair" Pure = utf8::repair(Bytes) -> (Bytes);

    StdoutWrite "stdout_write" Host = effects::write_output(Bytes, Bool) -> (U8, Bytes);
    StderrWrite "stderr_write" Host = effects::write_error(Bytes, Bool) -> (U8, Bytes);
    StdinLine "stdin_line" Host = Host::read_line() -> (U8, Bytes);
    StdinReadToEnd "stdin_read_to_end" Host = Host::read_to_end() -> (U8, Bytes);
    FileRead "file_read" Host = effects::read_file(Bytes) -> (U8, Bytes);
    FileWrite "file_write" Host = effects::write_file(Bytes, Bytes) -> (U8, Bytes);
    ArgumentCount "argument_count" Host = effects::argument_count() -> (U64);
    Argument "argument" Host = effects::argument(U64) -> (Bytes);
    NewHandle "new_handle" Host = effects::new_handle() -> (Bytes);
    Perform "perform" Host = effects::perform(Bytes, Bytes, Handle) -> (U8, Bytes);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::CapturedHost;

    struct Given<'a> {
        words: &'a [u64],
        bytes: &'a [&'a [u8]],
    }

    impl<'a> Arguments<'a> for Given<'a> {
        fn word(&mut self) -> u64 {
            *self.words.split_off_first().unwrap()
        }

        fn bytes(&mut self) -> &'a [u8] {
            self.bytes.split_off_first().unwrap()
        }
    }

    #[test]
    fn names_and_numbers_lead_back_to_their_function() {
        for &function in Function::ALL {
            assert_eq!(Function::named(function.name()), Some(function));
            assert_eq!(Function::ALL[function as usize], function);
        }
    }

    #[test]
    fn a_wide_number_comes_low_word_first_and_bytes_replace_the_buffer() {
        let mut out = b"stale".to_vec();
        let mut given = Given { words: &[5, 1], bytes: &[] };
        Function::U128ToStr.call(&mut given, &mut out, &mut CapturedHost::default()).unwrap();
        assert_eq!(out, b"18446744073709551621");
    }

    #[test]
    fn a_refused_effect_gives_a_status_and_a_description() {
        let mut out = Vec::new();
        let mut given = Given { words: &[], bytes: &[b"notes.txt"] };
        let results = Function::FileRead.call(&mut given, &mut out, &mut CapturedHost::default());
        assert_eq!(results.unwrap()[0], 6);
        assert_eq!(out, b"files are not available here");
    }
}
