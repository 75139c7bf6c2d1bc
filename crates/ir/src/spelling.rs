//! The words of the IR's text. Each is written and read in one place, so that the two agree.

use std::fmt::Write;

use whittle_base::NumberType;

use crate::bits::{extended, truncated};
use crate::layout::LayoutId;
use crate::operation::{Binary, Managed, Operation, Report, Unary};
use crate::program::Phase;

/// Defines the mnemonics of the operations that hold nothing, both ways.
macro_rules! mnemonics {
    (
        $($word:literal $plain:ident,)*;
        $($group:ident { $($grouped_word:literal $grouped:ident,)* })*;
        $others:pat
    ) => {
        /// The mnemonic of an operation, unless it holds a number, a name or data.
        pub(crate) fn mnemonic(operation: &Operation) -> Option<&'static str> {
            match operation {
                $(Operation::$plain => Some($word),)*
                $($(Operation::$group($group::$grouped) => Some($grouped_word),)*)*
                $others => None,
            }
        }

        /// The operation that has a [`mnemonic`].
        pub(crate) fn operation_named(word: &str) -> Option<Operation> {
            match word {
                $($word => Some(Operation::$plain),)*
                $($($grouped_word => Some(Operation::$group($group::$grouped)),)*)*
                _ => None,
            }
        }
    };
}

mnemonics! {
    "select" Select, "record" Record, "discriminant" Discriminant, "reinterpret" Reinterpret,
    "retag" Retag, "allocate" Allocate, "reallocate" Reallocate, "deallocate" Deallocate,
    "copy_bytes" CopyBytes, "equal_bytes" EqualBytes,;
    Report { "report" Value, }
    Unary {
        "convert" Convert, "leading_zeros" LeadingZeros, "trailing_zeros" TrailingZeros,
        "count_ones" CountOnes, "negate" Negate, "absolute" Absolute, "square_root" SquareRoot,
        "floor" Floor, "ceiling" Ceiling,
    }
    Binary {
        "add" Add, "subtract" Subtract, "multiply" Multiply, "divide" Divide, "remainder" Remainder,
        "add_wrapping" AddWrapping, "subtract_wrapping" SubtractWrapping,
        "multiply_wrapping" MultiplyWrapping, "multiply_high" MultiplyHigh,
        "add_overflows" AddOverflows, "subtract_overflows" SubtractOverflows,
        "multiply_overflows" MultiplyOverflows, "and" And, "or" Or, "xor" Xor,
        "shift_left" ShiftLeft, "shift_right" ShiftRight, "shift_right_zero_fill" ShiftRightZeroFill,
        "equal" Equal, "not_equal" NotEqual, "less" Less, "less_or_equal" LessOrEqual,
    }
    Managed {
        "box" Box, "unbox" Unbox, "list" List, "list_with_capacity" ListWithCapacity,
        "list_length" ListLength, "list_capacity" ListCapacity, "list_get" ListGet,
        "list_slice" ListSlice, "list_equal_bytes" ListEqualBytes, "list_set" ListSet,
        "list_swap" ListSwap, "list_push" ListPush, "list_push_front" ListPushFront,
        "list_concat" ListConcat, "list_reserve" ListReserve, "list_push_unchecked" ListPushUnchecked,
        "list_unique" ListUnique, "list_take" ListTake, "list_put" ListPut, "retain" Retain,
        "release" Release, "discard" Discard,
    };
    Operation::Number(_) | Operation::Field(_) | Operation::Tag(_) | Operation::Payload { .. }
        | Operation::Call(_) | Operation::Runtime { .. } | Operation::Address(_)
        | Operation::Load(_) | Operation::Store(_)
        | Operation::Report(Report::Debug(_) | Report::ExpectFailed(_))
        | Operation::Managed(
            Managed::Bytes(_) | Managed::Lookup(_) | Managed::Global(_) | Managed::Closure(_)
                | Managed::Capture { .. } | Managed::Open(_) | Managed::Reuse(_)
        )
}

/// The layouts that have a name without a `layout` line, besides the numbers.
pub(crate) const KNOWN_LAYOUTS: [(&str, LayoutId); 3] =
    [("Bool", LayoutId::BOOL), ("Str", LayoutId::STR), ("Function", LayoutId::FUNCTION)];

pub(crate) const PHASES: [(&str, Phase); 3] =
    [("built", Phase::Built), ("counted", Phase::Counted), ("expanded", Phase::Expanded)];

/// Whether a character can be in the name of a value, a block, a layout, a field or a tag.
pub(crate) fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '!')
}

/// Whether a character can be in the name of a function without quotes.
pub(crate) fn is_in_name(character: char) -> bool {
    is_in_word(character) || matches!(character, '.' | '[' | ']')
}

/// A name as it is if it has only the `plain` characters, and otherwise in quotes.
pub(crate) fn name_text(name: &str, plain: fn(char) -> bool) -> String {
    if !name.is_empty() && name.chars().all(plain) {
        name.to_owned()
    } else {
        quoted(name.as_bytes())
    }
}

/// Bytes in quotes, as Rust writes a string, and with `\xff` for each that is not part of UTF-8.
pub(crate) fn quoted(bytes: &[u8]) -> String {
    let mut text = String::from('"');
    for chunk in bytes.utf8_chunks() {
        let valid = format!("{:?}", chunk.valid());
        text.push_str(&valid[1..valid.len() - 1]);
        chunk.invalid().iter().for_each(|byte| _ = write!(text, "\\x{byte:02x}"));
    }
    text + "\""
}

/// The bytes that some [`quoted`] text stands for, and what follows it.
pub(crate) fn unquoted(text: &str) -> Option<(Vec<u8>, &str)> {
    let (mut bytes, mut rest) = (Vec::new(), text.strip_prefix('"')?);
    loop {
        let (plain, special) = rest.split_at(rest.find(['"', '\\'])?);
        bytes.extend_from_slice(plain.as_bytes());
        let Some(escape) = special.strip_prefix('\\') else { return Some((bytes, &special[1..])) };
        let (kind, after) = escape.split_at_checked(1)?;
        rest = after;
        match kind {
            "0" => bytes.push(0),
            "t" => bytes.push(b'\t'),
            "r" => bytes.push(b'\r'),
            "n" => bytes.push(b'\n'),
            "\\" | "\"" | "'" => bytes.extend_from_slice(kind.as_bytes()),
            "x" => {
                let digits;
                (digits, rest) = after.split_at_checked(2)?;
                bytes.push(u8::from_str_radix(digits, 16).ok()?);
            }
            "u" => {
                let digits;
                (digits, rest) = after.strip_prefix('{')?.split_once('}')?;
                let character = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
                bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
            }
            _ => return None,
        }
    }
}

/// The number of a layout that has these bits. A NaN is given as its bits, since there are many.
pub(crate) fn number_text(bits: u128, layout: LayoutId) -> String {
    let (single, double) = (f32::from_bits(bits as u32), f64::from_bits(bits as u64));
    match layout.as_number() {
        Some(NumberType::F32) if !single.is_nan() => format!("{single:?}"),
        Some(NumberType::F64) if !double.is_nan() => format!("{double:?}"),
        Some(NumberType::F32 | NumberType::F64) => format!("{bits:#x}"),
        Some(NumberType::Dec) => format!("{}e-18", bits as i128),
        Some(number) if number.is_signed() => extended(bits, number).to_string(),
        _ => bits.to_string(),
    }
}

/// The bits of a [`number_text`], if the layout has that number. `0x` gives the bits of any.
pub(crate) fn number_bits(text: &str, layout: LayoutId) -> Option<u128> {
    // After expansion a pointer can be a number.
    let number = layout.as_number().unwrap_or(NumberType::U64);
    let fitting = |bits: u128| (truncated(bits, number) == bits).then_some(bits);
    if let Some(digits) = text.strip_prefix("0x") {
        fitting(u128::from_str_radix(digits, 16).ok()?)
    } else if number == NumberType::F32 {
        Some(text.parse::<f32>().ok()?.to_bits().into())
    } else if number == NumberType::F64 {
        Some(text.parse::<f64>().ok()?.to_bits().into())
    } else if number == NumberType::Dec {
        Some(text.strip_suffix("e-18")?.parse::<i128>().ok()? as u128)
    } else if number.is_signed() {
        let value = text.parse::<i128>().ok()?;
        Some(truncated(value as u128, number)).filter(|&bits| extended(bits, number) == value)
    } else {
        fitting(text.parse().ok()?)
    }
}
