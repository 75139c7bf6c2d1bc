//! Soundness: a program that the checker accepts means what it would mean with no types at all.

use fastrand::Rng;

use super::compiler::{Accepted, Settings, accepted_part};
use super::handlers::{self, Style};
use super::interpret::{Stop, interpret};
use super::runs::{Engines, Runs};
use super::shrink::{Shrink, edits};
use super::syntax::Program;
use super::{Check, Fault, Verdict};

#[derive(Clone, Debug)]
pub(super) struct Case {
    program: Program,
    settings: Settings,
}

impl Check for Case {
    const TITLE: &str = "soundness";
    const FLOOR: (Verdict, u64) = (Verdict::Accepted, 25);

    fn generate(random: &mut Rng) -> Self {
        let settings = Settings { refine: random.u8(..16) > 0, optimise: random.bool() };
        let style = if settings.refine { Style::Refined } else { Style::Plain };
        Self { program: handlers::generate(random, style), settings }
    }

    fn source(&self) -> String {
        self.program.to_string()
    }

    fn judge(&self, runs: &mut Runs) -> Result<Verdict, Fault> {
        let Some(Accepted { program, checked, verdict }) =
            accepted_part(&self.program, self.settings)?
        else {
            return Ok(Verdict::Refused);
        };
        match interpret(&program) {
            Ok(expected) => runs.expect(&checked, expected, Engines::Both).map(|()| verdict),
            Err(Stop::Stuck(reason)) => {
                Err(checked.fault("an accepted program goes wrong", reason))
            }
            Err(Stop::Unsuitable | Stop::Return(_)) => Ok(Verdict::Skipped),
        }
    }
}

impl Shrink for Case {
    fn smaller(&self) -> Vec<Self> {
        edits(self, |it| vec![&mut it.program])
    }
}
