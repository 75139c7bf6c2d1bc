//! All that a session knows, and the form in which it is handed to the process that answers.

use std::ops::Range;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Transcript {
    /// Every line so far, so that a place in a message is a place in the input.
    pub text: String,
    /// The entries that have defined something, then the one to answer.
    pub entries: Vec<Range<usize>>,
    pub wants_type_only: bool,
}

impl Transcript {
    /// A line with the flag and the ends of the entries, then the text.
    pub(super) fn save(&self) -> String {
        let ends = self.entries.iter().map(|entry| format!(" {} {}", entry.start, entry.end));
        format!("{}{}\n{}", self.wants_type_only, ends.collect::<String>(), self.text)
    }

    /// The transcript that [`Self::save`] gave `saved` for, if it has an entry.
    pub(super) fn load(saved: &str) -> Option<Self> {
        let (head, text) = saved.split_once('\n')?;
        let (flag, ends) = head.split_once(' ')?;
        let ends: Vec<usize> =
            ends.split(' ').map(|end| end.parse().ok()).collect::<Option<_>>()?;
        let entry = |pair: &[usize]| {
            let range = pair[0]..*pair.get(1)?;
            text.get(range.clone()).map(|_| range)
        };
        let entries = ends.chunks(2).map(entry).collect::<Option<_>>()?;
        Some(Self { text: text.to_owned(), entries, wants_type_only: flag.parse().ok()? })
    }
}
