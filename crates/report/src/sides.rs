//! Words the two sides of a comparison that failed, and where large ones differ.
//!
//! Two lists of a hundred numbers that differ in one come out as
//!
//! ```text
//! The left (-) and the right (+) differ here:
//! - …47, 48, 49, 50, 51, 52, 53…
//! + …47, 48, 49, 0, 51, 52, 53…
//! ```

use std::borrow::Cow;

use similar::{Algorithm, capture_diff_slices, group_diff_ops};

/// Sides that are no longer than this can be compared by eye.
const SMALL: usize = 60;
/// The most bytes that are shown of a side, and of one place where the sides differ.
const LONGEST_SIDE: usize = 2000;
const LONGEST_PLACE: usize = 160;
/// The most places that are shown, and the words around each.
const MOST_PLACES: usize = 8;
const CONTEXT: usize = 9;
/// Comparing takes quadratic time, so it looks at this many words from the first that differs.
const MOST_COMPARED: usize = 2000;
/// A longer run of letters and digits counts as several words.
const LONGEST_WORD: usize = 16;

/// The notes for what a failed `expect` has reported: any lines `left: value` and `right: value`,
/// and a line `name = value` for each variable. Sides that variables both show are not repeated.
pub(crate) fn word_values(report: &str) -> Vec<String> {
    let side = |label| report.lines().find_map(|line| line.strip_prefix(label));
    let is_variable = |line: &&str| {
        !line.is_empty() && !line.starts_with("left: ") && !line.starts_with("right: ")
    };
    let mut notes: Vec<_> = report.lines().filter(is_variable).map(str::to_owned).collect();
    if let Some((left, right)) = side("left: ").zip(side("right: ")) {
        let is_shown =
            |side| notes.iter().any(|it| it.split_once(" = ").is_some_and(|it| it.1 == side));
        if !is_shown(left) || !is_shown(right) {
            let [left, right] = [left, right].map(|side| cut(side, LONGEST_SIDE));
            notes.push(format!("left:  {left}\nright: {right}"));
        }
        if left != right && left.len().max(right.len()) > SMALL {
            notes.push(difference(&words(left), &words(right)));
        }
    }
    notes
}

fn difference(left: &[&str], right: &[&str]) -> String {
    let same = left.iter().zip(right).take_while(|(left, right)| left == right).count();
    let start = same.saturating_sub(CONTEXT);
    let [old, new] = [left, right].map(|side| &side[start..side.len().min(start + MOST_COMPARED)]);
    let mut places = group_diff_ops(capture_diff_slices(Algorithm::Myers, old, new), CONTEXT);
    let is_cut = left.len().max(right.len()) > start + MOST_COMPARED;
    // The last place may only be where the two were cut.
    let shown = (places.len() - usize::from(is_cut && places.len() > 1)).min(MOST_PLACES);
    let is_whole = !is_cut && shown == places.len();
    places.truncate(shown);

    let mut note = format!(
        "The left (-) and the right (+) {} here:",
        if is_whole { "differ" } else { "first differ" }
    );
    for place in places {
        let (Some(first), Some(last)) = (place.first(), place.last()) else { continue };
        let old = first.old_range().start..last.old_range().end;
        let new = first.new_range().start..last.new_range().end;
        for (sign, side, range) in [('-', left, old), ('+', right, new)] {
            let (from, to) = (start + range.start, start + range.end);
            let mark = |is_inside: bool| if is_inside { "…" } else { "" };
            let text = [mark(from > 0), &side[from..to].concat(), mark(to < side.len())].concat();
            note += &format!("\n{sign} {}", cut(&text, LONGEST_PLACE));
        }
    }
    note
}

/// The runs of letters and digits in a text, and each of its other characters.
fn words(mut text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    while let Some(first) = text.chars().next() {
        let run = text.chars().take(LONGEST_WORD).take_while(|letter| letter.is_alphanumeric());
        let (word, rest) =
            text.split_at(run.map(char::len_utf8).sum::<usize>().max(first.len_utf8()));
        words.push(word);
        text = rest;
    }
    words
}

fn cut(text: &str, most: usize) -> Cow<'_, str> {
    match text.len() > most {
        true => format!("{}…", &text[..text.floor_char_boundary(most)]).into(),
        false => text.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_difference_is_found_however_far_in_it_is() {
        let left: Vec<_> = (0..100_000).collect();
        let mut right = left.clone();
        right.remove(50_000);
        let notes = word_values(&format!("left: {left:?}\nright: {right:?}"));
        assert!(notes[0].len() < 3 * LONGEST_SIDE);
        let expected = "The left (-) and the right (+) first differ here:\n\
                        - …49997, 49998, 49999, 50000, 50001, 50002, 50003, …\n\
                        + …49997, 49998, 49999, 50001, 50002, 50003, …";
        assert_eq!(notes[1], expected);
    }
}
