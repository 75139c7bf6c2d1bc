//! Pieces of sentences, and guesses at what a misspelt name should be.

use std::fmt::Display;

use whittle_base::NumberType;

/// The most items that [`listed`] spells out.
pub(crate) const LONGEST_LIST: usize = 12;

/// Edit distance takes quadratic time, and nobody types a name this long by hand.
const LONGEST_SUGGESTION: usize = 64;

/// How many bytes two names may differ in length by, beyond the edits allowed, and still be
/// compared. It leaves room for the underscores that only one of them has.
const LENGTH_SLACK: usize = 4;

/// The candidate that `wrong` most likely stands for, if any is close.
///
/// Case and underscores count for nothing, so the camelCase `keepIf` finds `keep_if`. Beyond that,
/// one edit is allowed for every three characters. The order of the candidates does not matter.
pub fn closest<'name>(
    wrong: &str,
    candidates: impl IntoIterator<Item = &'name str>,
) -> Option<&'name str> {
    if wrong.len() > LONGEST_SUGGESTION {
        return None;
    }
    let folded = fold(wrong);
    let allowed = folded.chars().count() / 3;
    let starts_upper = |name: &str| name.starts_with(char::is_uppercase);
    candidates
        .into_iter()
        .filter(|&name| name != wrong && name.len().abs_diff(wrong.len()) <= allowed + LENGTH_SLACK)
        .map(|name| (strsim::osa_distance(&folded, &fold(name)), name))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, name)| {
            let other_kind = starts_upper(name) != starts_upper(wrong);
            (other_kind, distance, strsim::osa_distance(wrong, name), name)
        })
        .map(|(_, name)| name)
}

fn fold(name: &str) -> String {
    name.chars().filter(|&letter| letter != '_').flat_map(char::to_lowercase).collect()
}

/// Items in backticks, as in "`A`, `B` and `C`". A long list ends with a count of the rest.
pub fn listed(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<_> =
        items.by_ref().take(LONGEST_LIST).map(|item| format!("`{item}`")).collect();
    match items.count() {
        0 => {}
        rest => shown.push(format!("{rest} more")),
    }
    match shown.pop() {
        Some(last) if !shown.is_empty() => format!("{} {conjunction} {last}", shown.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// A count with a regular noun, as in "1 argument" and "2 arguments".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A sentence that says which numbers a type holds.
pub(crate) fn range_of(number: NumberType) -> String {
    let unused_bits = u128::BITS - 8 * number.size();
    let range = match number {
        NumberType::F32 => "numbers up to about 3.4e38".to_owned(),
        NumberType::F64 => "numbers up to about 1.8e308".to_owned(),
        NumberType::Dec => "numbers up to about 1.7e20".to_owned(),
        NumberType::I8 | NumberType::I16 | NumberType::I32 | NumberType::I64 | NumberType::I128 => {
            let (least, greatest) = (i128::MIN >> unused_bits, i128::MAX >> unused_bits);
            format!("whole numbers from {least} to {greatest}")
        }
        NumberType::U8 | NumberType::U16 | NumberType::U32 | NumberType::U64 | NumberType::U128 => {
            format!("whole numbers from 0 to {}", u128::MAX >> unused_bits)
        }
    };
    format!("`{}` holds {range}.", number.name())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slips_and_camel_case_find_the_name() {
        let names = ["keep_if", "keep_oks", "len", "map", "map2", "to_u8", "walk!", "walk_until"];
        for (wrong, right) in [
            ("keepIf", Some("keep_if")),
            ("toU8", Some("to_u8")),
            ("mpa", Some("map")),
            ("walk", Some("walk!")),
            ("walk_untill", Some("walk_until")),
            ("x", None),
            ("reverse", None),
        ] {
            assert_eq!(closest(wrong, names), right, "{wrong}");
        }
    }

    #[test]
    fn ranges_give_both_ends() {
        assert_eq!(range_of(NumberType::I16), "`I16` holds whole numbers from -32768 to 32767.");
        assert!(range_of(NumberType::U128).ends_with(&format!("from 0 to {}.", u128::MAX)));
    }

    #[test]
    fn lists_read_as_english() {
        assert_eq!(listed(["A"], "and"), "`A`");
        assert_eq!(listed(["A", "B", "C"], "or"), "`A`, `B` or `C`");
        assert!(listed(0..20, "and").ends_with("`11` and 8 more"));
    }
}
