//! Layout: the names of tags decide their numbers and places, and nothing else.
//!
//! Random tags are single capitals, and no other word of a program or its output is. So swapping
//! letters in the text renames those tags, and the same swap in the output must give the new
//! output.

use fastrand::Rng;

use super::compiler::{Settings, accepted_part};
use super::handlers::{self, Style};
use super::harness::{Engines, Harness};
use super::print::rename_words;
use super::shrink::{Shrink, edits};
use super::syntax::Program;
use super::{Check, Fault, Verdict, exactness};

#[derive(Clone, Debug)]
pub(super) struct Case {
    program: Program,
    /// The new names of `A`, `B` and so on.
    letters: Vec<char>,
    settings: Settings,
    /// The evaluator has the real layouts, so only some of the programs also run natively.
    engines: Engines,
}

impl Check for Case {
    const NAME: &str = "layout";
    const LEAST_ACCEPTED: u64 = 50;

    fn generate(random: &mut Rng) -> Self {
        let program = match random.u8(..3) {
            0 => handlers::generate(random, Style::Refined),
            _ => exactness::Case::generate(random).total_program(),
        };
        let mut letters: Vec<_> = ('A'..='Z').collect();
        random.shuffle(&mut letters);
        let settings = Settings { refine: true, optimise: random.bool() };
        let engines = if random.u8(..4) == 0 { Engines::Both } else { Engines::Evaluator };
        Self { program, letters, settings, engines }
    }

    fn source(&self) -> String {
        self.program.to_string()
    }

    fn judge(&self, harness: &mut Harness) -> Result<Verdict, Fault> {
        let Some(original) = accepted_part(harness, &self.program, self.settings)? else {
            return Ok(Verdict::Refused);
        };
        let Some(expected) = original.checked.expected_output(&original.program)? else {
            return Ok(Verdict::Skipped);
        };
        let renamed = harness.check(rename(&self.letters, &original.checked.source), self.settings);
        if let Some(error) = renamed.errors().next() {
            return Err(renamed.unwanted("only after renaming", error));
        }
        harness.expect(&renamed, rename(&self.letters, &expected), self.engines)?;
        harness.expect(&original.checked, expected, Engines::Evaluator)?;
        Ok(original.verdict)
    }
}

fn rename(letters: &[char], text: &str) -> String {
    rename_words(text, |word| match word.as_bytes() {
        &[tag @ b'A'..=b'Z'] => Some(letters[usize::from(tag - b'A')].to_string()),
        _ => None,
    })
}

impl Shrink for Case {
    fn smaller(&self) -> Vec<Self> {
        edits(self, |it| vec![&mut it.program])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn renames_tags_and_nothing_else() {
        let letters: Vec<_> = ('A'..='Z').rev().collect();
        assert_eq!(rename(&letters, "[A U8, B]r -> Arm0(Ok(C))"), "[Z U8, Y]r -> Arm0(Ok(X))");
    }
}
