//! Nothing lost: a program that is accepted with refinement off is accepted with it on.

use fastrand::Rng;

use super::compiler::{Settings, accepted_part};
use super::handlers::{self, Style};
use super::harness::Harness;
use super::shrink::{Shrink, edits};
use super::syntax::Program;
use super::{Check, Fault, Verdict};

#[derive(Clone, Debug)]
pub(super) struct Case(Program);

impl Check for Case {
    const NAME: &str = "nothing-lost";
    const LEAST_ACCEPTED: u64 = 20;

    fn generate(random: &mut Rng) -> Self {
        let style = if random.u8(..4) == 0 { Style::Refined } else { Style::Plain };
        Self(handlers::generate(random, style))
    }

    fn source(&self) -> String {
        self.0.to_string()
    }

    fn judge(&self, harness: &mut Harness) -> Result<Verdict, Fault> {
        let settings = |refine| Settings { refine, optimise: false };
        let Some(accepted) = accepted_part(harness, &self.0, settings(false))? else {
            return Ok(Verdict::Refused);
        };
        let refined = harness.check(accepted.checked.source, settings(true));
        match refined.errors().next() {
            Some(error) => Err(refined.unwanted("only with refinement on", error)),
            None => Ok(accepted.verdict),
        }
    }
}

impl Shrink for Case {
    fn smaller(&self) -> Vec<Self> {
        edits(self, |it| vec![&mut it.0])
    }
}
