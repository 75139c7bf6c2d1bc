//! Reads what a source file says about itself in its comments.
//!
//! ```text
//! #: narrowed other : [B]       intent: what the program must do
//! #@ snapshot solve layout      a directive: how to run it, and what to record
//! f = |x| when x is
//!     A -> B
//!     other -> other
//! #   ^^^^^ other : [B]         carets: what hovering there must show
//! ```

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use whittle_report::Severity;

use super::intent::Intent;
use super::reports::Reports;
use super::snapshot::View;

/// One test.
#[derive(Debug, Default)]
pub(super) struct Case {
    pub(super) path: PathBuf,
    pub(super) reports: Reports,
    /// Each claim about types and the dumps, with the line that makes it.
    pub(super) intents: Vec<(Intent, String)>,
    pub(super) carets: Vec<Caret>,
    pub(super) snapshots: Vec<View>,
    /// The lines that a run must print, if the case gives any.
    pub(super) prints: Vec<String>,
    /// What a run must write to standard error as it crashes.
    pub(super) crashes: Vec<String>,
    pub(super) exit_code: i32,
    /// How many top-level expects the file has.
    pub(super) expects: usize,
    /// How many expects must fail.
    pub(super) failures: usize,
    pub(super) input: String,
    pub(super) arguments: Vec<String>,
    /// The files beside the case that a run finds in its working folder.
    pub(super) files: Vec<String>,
    pub(super) executable: bool,
    pub(super) no_refine: bool,
    /// Whether the snapshots are taken with the optimiser off.
    pub(super) unoptimised: bool,
}

/// A question about the text above some carets.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Caret {
    /// The line that is asked about, from 0.
    pub(super) line: usize,
    /// The character in that line, from 0.
    pub(super) column: usize,
    pub(super) expected: String,
}

impl Case {
    /// The case in a file, or `None` if the file is only there to be imported.
    pub(super) fn read(path: &Path) -> Result<Option<Self>> {
        let bytes = std::fs::read(path)?;
        Self::parse(path, &whittle_parse::decode(&bytes).text)
    }

    pub(super) fn parse(path: &Path, text: &str) -> Result<Option<Self>> {
        let mut case = Self { path: path.to_owned(), ..Self::default() };
        let mut is_case = false;
        let mut code_line = 0;
        for (number, line) in text.lines().enumerate() {
            let place = || format!("line {}", number + 1);
            // The formatter puts a space after the `#`.
            if let Some(claim) = line.strip_prefix("#:").or(line.strip_prefix("# : ")) {
                case.add_intent(claim.trim_start()).with_context(place)?;
            } else if let Some(directive) = line.strip_prefix("#@").or(line.strip_prefix("# @ ")) {
                case.add_directive(directive.trim_start()).with_context(place)?;
            } else if let Some(caret) = Caret::parse(line, code_line) {
                case.carets.push(caret);
            } else {
                code_line = number;
                let first_word = line.split(|it: char| !it.is_alphanumeric() && it != '_').next();
                case.expects += usize::from(first_word == Some("expect"));
                continue;
            }
            is_case = true;
        }
        Ok((is_case || case.expects > 0).then_some(case))
    }

    fn add_intent(&mut self, claim: &str) -> Result<()> {
        match first_word(claim) {
            ("prints", line) => self.prints.push(line.to_owned()),
            ("crashes", text) => {
                self.crashes.push(text.to_owned());
                self.exit_code = 1;
            }
            ("error", rest) => self.reports.add_line(Severity::Error, rest)?,
            ("warning", rest) => self.reports.add_line(Severity::Warning, rest)?,
            ("errors", count) => self.reports.add_total(Severity::Error, count)?,
            ("warnings", count) => self.reports.add_total(Severity::Warning, count)?,
            (kind, rest) => {
                let intent = Intent::parse(kind, rest)?;
                if !self.intents.iter_mut().any(|(earlier, _)| earlier.absorb(&intent)) {
                    self.intents.push((intent, claim.to_owned()));
                }
            }
        }
        Ok(())
    }

    fn add_directive(&mut self, directive: &str) -> Result<()> {
        let (name, rest) = first_word(directive);
        let words = rest.split_whitespace();
        match name {
            "snapshot" => {
                self.snapshots.extend(words.map(View::from_word).collect::<Result<Vec<_>>>()?);
            }
            "stdin" => self.input.extend([rest, "\n"]),
            "arguments" => self.arguments.extend(words.map(str::to_owned)),
            "files" => self.files.extend(words.map(str::to_owned)),
            "exit" => self.exit_code = rest.parse()?,
            "failures" => self.failures = rest.parse()?,
            "executable" => self.executable = true,
            "no-refine" => self.no_refine = true,
            "unoptimised" => self.unoptimised = true,
            _ => bail!("there is no directive `{name}`"),
        }
        Ok(())
    }

    /// Whether an error that only specialisation finds is all that the case says of its run.
    pub(super) fn may_be_rejected(&self) -> bool {
        self.exit_code == 1 && self.prints.is_empty() && self.crashes.is_empty()
    }

    /// Whether the case says anything about a run of `main`.
    pub(super) fn must_run(&self) -> bool {
        !self.prints.is_empty()
            || self.exit_code != 0
            || self.executable
            || self.snapshots.contains(&View::Run)
    }
}

impl Caret {
    fn parse(comment: &str, line: usize) -> Option<Self> {
        let carets = comment.trim_start().strip_prefix('#')?.trim_start();
        let expected = carets.strip_prefix('^')?.trim_start_matches('^').trim().to_owned();
        Some(Self { line, column: comment.len() - carets.len(), expected })
    }
}

/// The text before the first space, and the text after it.
pub(super) fn first_word(text: &str) -> (&str, &str) {
    text.split_once(' ').unwrap_or((text, ""))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<Option<Case>> {
        Case::parse(Path::new("a.roc"), text)
    }

    #[test]
    fn a_file_that_claims_nothing_is_no_case() {
        assert!(parse("expected = 1\n# a comment\n").unwrap().is_none());
        assert_eq!(parse("expect\n    a\nexpect b\n").unwrap().unwrap().expects, 2);
    }

    #[test]
    fn carets_ask_about_the_last_line_of_code() {
        let case = parse("\nf = one + two\n#   ^^^ U8\n    #     ^ I8\n").unwrap().unwrap();
        let caret = |column, expected: &str| Caret { line: 1, column, expected: expected.into() };
        assert_eq!(case.carets, [caret(4, "U8"), caret(10, "I8")]);
    }

    #[test]
    fn a_claim_that_cannot_be_checked_is_refused() {
        for line in
            ["#: typo a : U8", "#:typo", "#: error typo", "#: error unused", "#@ snapshot typo"]
        {
            assert!(parse(line).is_err(), "{line}");
        }
    }
}
