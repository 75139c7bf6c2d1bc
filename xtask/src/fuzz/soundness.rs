//! Soundness: a program that the checker accepts means what it would mean with no types at all.

use fastrand::Rng;

use super::compiler::{Accepted, Settings, accepted_part};
use super::handlers::{self, Style};
use super::harness::{Engines, Harness};
use super::shrink::{Shrink, edits};
use super::syntax::Program;
use super::{Check, Fault, Verdict};

#[derive(Clone, Debug)]
pub(super) struct Case {
    program: Program,
    settings: Settings,
}

impl Check for Case {
    const NAME: &str = "soundness";
    const LEAST_ACCEPTED: u64 = 25;

    fn generate(random: &mut Rng) -> Self {
        let settings = Settings { refine: random.u8(..16) > 0, optimise: random.bool() };
        let style = if settings.refine { Style::Refined } else { Style::Plain };
        Self { program: handlers::generate(random, style), settings }
    }

    fn source(&self) -> String {
        self.program.to_string()
    }

    fn judge(&self, harness: &mut Harness) -> Result<Verdict, Fault> {
        let Some(Accepted { program, checked, verdict }) =
            accepted_part(harness, &self.program, self.settings)?
        else {
            return Ok(Verdict::Refused);
        };
        let Some(expected) = checked.expected_output(&program)? else {
            return Ok(Verdict::Skipped);
        };
        harness.expect(&checked, expected, Engines::Both).map(|()| verdict)
    }
}

impl Shrink for Case {
    fn smaller(&self) -> Vec<Self> {
        edits(self, |it| vec![&mut it.program])
    }
}
