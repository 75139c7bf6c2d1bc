//! Says where a program crashed: the line of source, and the calls that led there.
//!
//! ```text
//! crash: division by zero
//!   │ share = |total, count| total // count
//!   │                        ^
//!   at bill.roc:3:24, in share
//!   at bill.roc:8:9, in split
//!   ... 2 more times
//! ```
//!
//! An engine gives the [`Calls`] that were under way, and whoever has the source turns each into a
//! [`Frame`]. An executable carries the frames of all its calls in a [`FrameTable`].

use std::collections::HashMap;
use std::fmt::Write;

use crate::Failure;

/// How many calls are kept, not counting repeats.
const MOST_CALLS: usize = 60;

/// The calls that were under way when a program stopped, from the innermost out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Calls<Site> {
    /// Each site, and how many times it occurs in a row.
    runs: Vec<(Site, u64)>,
    is_cut: bool,
}

impl<Site> Calls<Site> {
    /// The sites, with one for all those that repeat in a row.
    pub fn sites(&self) -> impl Iterator<Item = &Site> {
        self.runs.iter().map(|(site, _)| site)
    }

    /// The same calls with their sites in another form, less those that have none.
    pub fn filter_map<Other>(&self, change: impl Fn(&Site) -> Option<Other>) -> Calls<Other> {
        let runs = self.runs.iter().filter_map(|(site, count)| Some((change(site)?, *count)));
        Calls { runs: runs.collect(), is_cut: self.is_cut }
    }
}

impl<Site> Default for Calls<Site> {
    fn default() -> Self {
        Self { runs: Vec::new(), is_cut: false }
    }
}

/// Keeps only the innermost, if there are very many.
impl<Site: PartialEq> FromIterator<Site> for Calls<Site> {
    fn from_iter<All: IntoIterator<Item = Site>>(sites: All) -> Self {
        let mut runs: Vec<(Site, u64)> = Vec::new();
        for site in sites {
            if let Some((_, count)) = runs.last_mut().filter(|(last, _)| *last == site) {
                *count += 1;
            } else if runs.len() < MOST_CALLS {
                runs.push((site, 1));
            } else {
                return Self { runs, is_cut: true };
            }
        }
        Self { runs, is_cut: false }
    }
}

/// The words for one call, in whole lines.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The source around the first of `places`.
    pub excerpt: String,
    /// Its place and those of the calls that it was inlined through, less any in the library.
    pub places: String,
    /// Whether the code itself is the library's.
    pub is_library: bool,
}

/// How the message of a crash is introduced.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[repr(u64)]
pub enum Wording {
    /// With `crash: `.
    #[default]
    Plain,
    /// As basic-cli does it.
    Platform,
}

impl Calls<Frame> {
    /// All that is said of a crash: its message, and then its [`trace`](Self::trace).
    pub fn describe(&self, failure: &Failure, wording: Wording) -> String {
        let in_library = self.sites().next().is_some_and(|frame| frame.is_library);
        let (message, trace) = (failure.message(), self.trace());
        match (wording, failure) {
            (Wording::Plain, _) => {
                format!("{}\n{trace}", failure.to_string().trim_end_matches('\n'))
            }
            (Wording::Platform, Failure::Crash(_)) if !in_library => {
                format!("The program crashed with:\n\n\t{message}\n\n{trace}")
            }
            (Wording::Platform, _) => format!("Roc crashed with:\n\n\t{message}\n\n{trace}"),
        }
    }

    /// The innermost line of the program's own source, and then each place.
    pub fn trace(&self) -> String {
        let mut text = String::new();
        for (frame, count) in self.runs.iter().filter(|(frame, _)| !frame.places.is_empty()) {
            if text.is_empty() {
                text += &frame.excerpt;
            }
            text += &frame.places;
            match count - 1 {
                0 => {}
                1 => text += "  ... once more\n",
                repeats => text += &format!("  ... {repeats} more times\n"),
            }
        }
        if self.is_cut {
            text += "  ... and other calls\n";
        }
        text
    }
}

/// Writes the [`Frame`] of each call in a program's code as one text, which holds no address for the
/// loader to mend and is not read unless the program crashes.
///
/// It has a row for each call, an empty line, and then each distinct line of the frames. A row is the
/// unit and the offset that the call returns to, whether it is the library's, and the numbers of the
/// lines of its excerpt and of its places: `3 120:false:0 1 :2 5 `.
#[derive(Debug, Default)]
pub struct FrameTable {
    rows: String,
    lines: String,
    numbers: HashMap<String, usize>,
}

impl FrameTable {
    /// Adds the call that returns to an offset in a unit of code.
    pub fn add(&mut self, unit: usize, offset: usize, frame: &Frame) {
        let _ = write!(self.rows, "{unit} {offset}:{}", frame.is_library);
        for text in [&frame.excerpt, &frame.places] {
            self.rows.push(':');
            for line in text.split_terminator('\n') {
                let number = self.number_of(line);
                let _ = write!(self.rows, "{number} ");
            }
        }
        self.rows.push('\n');
    }

    fn number_of(&mut self, line: &str) -> usize {
        self.numbers.get(line).copied().unwrap_or_else(|| {
            let number = self.numbers.len();
            self.numbers.insert(line.to_owned(), number);
            self.lines.extend([line, "\n"]);
            number
        })
    }

    /// The text.
    pub fn finish(self) -> String {
        self.rows + "\n" + &self.lines
    }

    /// Reads one frame back from the text.
    pub(crate) fn find(table: &str, unit: usize, offset: usize) -> Option<Frame> {
        let (rows, lines) = table.split_once("\n\n")?;
        let key = format!("{unit} {offset}:");
        let mut parts = rows.split('\n').find_map(|row| row.strip_prefix(&key))?.split(':');
        let line = |number: &str| lines.split_inclusive('\n').nth(number.parse().ok()?);
        let text = |numbers: &str| numbers.split(' ').filter_map(line).collect();
        let is_library = parts.next()? == "true";
        Some(Frame { excerpt: text(parts.next()?), places: text(parts.next()?), is_library })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn frame(excerpt: &str, places: &str) -> Frame {
        Frame { excerpt: excerpt.into(), places: places.into(), is_library: places.is_empty() }
    }

    #[test]
    fn a_table_gives_each_frame_back() {
        let frames = [frame("a: 1\n\n", "b\nc\n"), frame("", ""), frame("c\n", "b\n")];
        let mut table = FrameTable::default();
        frames.iter().enumerate().for_each(|(unit, frame)| table.add(unit, 10, frame));
        let text = table.finish();
        for (unit, frame) in frames.into_iter().enumerate() {
            assert_eq!(FrameTable::find(&text, unit, 10), Some(frame));
        }
        assert_eq!(FrameTable::find(&text, 0, 1), None);
    }

    #[test]
    fn a_trace_counts_repeats_and_skips_the_library() {
        let frames = [frame("", ""), frame("one\n", "at 1\n"), frame("two\n", "at 2\n")];
        let calls: Calls<usize> = [0, 0, 1, 1, 1, 2].into_iter().collect();
        let trace = calls.filter_map(|&site| Some(frames[site].clone())).trace();
        assert_eq!(trace, "one\nat 1\n  ... 2 more times\nat 2\n");
    }
}
