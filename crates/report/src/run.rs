//! Words what goes wrong when a program is run or tested.

use unicode_width::UnicodeWidthStr;
use whittle_base::Span;
use whittle_mono::Site;

use crate::sides::word_values;
use crate::{Code, Diagnostic, Position, SourceFile, closest, escaped};

/// The most bytes of a line that a crash quotes.
const LONGEST_CRASHED_LINE: usize = 400;

/// What went wrong while one top-level expect ran.
#[derive(Clone, Debug, Default)]
pub struct ExpectProblem {
    /// Each `expect` that did not hold, with the values that it showed the first time.
    failed: Vec<(Site, String)>,
    /// The message of the crash that ended the run.
    crash: Option<String>,
}

impl ExpectProblem {
    /// Records that the `expect` at `site` did not hold, with its lines of `name = value`.
    pub fn record_failure(&mut self, site: Site, values: &[u8]) {
        if self.failed.iter().all(|&(other, _)| other != site) {
            self.failed.push((site, String::from_utf8_lossy(values).into_owned()));
        }
    }

    /// Records that the run ended in a crash with this message.
    pub fn record_crash(&mut self, message: String) {
        self.crash = Some(message);
    }
}

/// Words the failure of the top-level expect at `place`, unless nothing went wrong.
pub fn word_expect(problem: &ExpectProblem, place: Site) -> Option<Diagnostic> {
    let message = match problem {
        ExpectProblem { crash: Some(_), .. } => "this expect crashed",
        ExpectProblem { failed, .. } if failed.is_empty() => return None,
        _ => "this expect failed",
    };
    let mut diagnostic =
        Diagnostic::new(Code::FailedExpect, place.span, message).in_module(place.module);
    for (site, values) in &problem.failed {
        let is_own = site.module == place.module && place.span.contains(site.span.start);
        if !is_own {
            let remark = "it reached this expect, which failed";
            diagnostic = diagnostic.with_secondary_in(site.module, site.span, remark);
        }
        diagnostic.notes.extend(word_values(values));
    }
    diagnostic.notes.extend(problem.crash.clone());
    Some(diagnostic)
}

/// Quotes the line on which a program crashed and points at the column, in whole lines. It gives
/// none if the file has no such place, or the line is too long to read.
pub fn word_crashed_line(source: &SourceFile, position: Position) -> String {
    let quote = || {
        let index = position.line.checked_sub(1).filter(|&index| index < source.line_count())?;
        let line = &source.text()[source.line(index)];
        let line = Some(line).filter(|line| line.len() <= LONGEST_CRASHED_LINE)?;
        let (offset, _) = line.char_indices().nth(position.column.checked_sub(1)?)?;
        let shown = |text: &str| escaped(text).replace('\t', " ");
        let (before, after) =
            (shown(line[..offset].trim_start()), shown(line[offset..].trim_end()));
        Some(format!("  │ {before}{after}\n  │ {}^\n", " ".repeat(before.width())))
    };
    quote().unwrap_or_default()
}

/// Words one of the calls that led to a crash, as a whole line.
pub fn word_call(file: &str, position: Position, function: &str) -> String {
    format!("  at {}:{position}, in {function}\n", escaped(file))
}

/// Words the problem that a file to be run has nothing to run.
pub fn word_no_main<'name>(definitions: impl IntoIterator<Item = &'name str>) -> Diagnostic {
    let diagnostic = Diagnostic::new(Code::NoMain, Span::default(), "there is no `main` to run")
        .with_label("this file defines neither `main` nor `main!`")
        .with_note(
            "Define `main = ...` to print a value, or `main! = |args| ...` to have effects.",
        );
    match closest("main", definitions) {
        Some(name) => diagnostic.with_note(format!("Should `{name}` be `main`?")),
        None => {
            diagnostic.with_note("`whittle test` runs a file's `expect`s, and needs no `main`.")
        }
    }
}
