//! Exactness: on a finite type, the compiler's verdicts are those of trying every value.
//!
//! ```roc
//! pick : [A [A, B], C Str], U8 -> _
//! pick = |value, level|
//!     when value is
//!         A(A) -> Arm0
//!         x0 if level > 1 -> Arm1(x0, as0(x0))
//! ```
//!
//! `A(B)` and `C("az")` get to `x0`, so its type must be `[A [B], C Str]`, and since the guard may
//! fail, both must be reported missing. With the reported cases pasted in, the program runs on every
//! value. Each name comes out as it is, and through functions such as `as0` that take a wider type.

mod generate;
mod oracle;
mod program;
mod read;

use fastrand::Rng;
use whittle_report::Code;

use self::oracle::{Oracle, inhabited_part};
use super::compiler::{Checked, Settings};
use super::interpret::interpret;
use super::runs::{Engines, Runs};
use super::shrink::{Shrink, edits, removals};
use super::syntax::{Pattern, Program, Type};
use super::{Check, Fault, Verdict};

#[derive(Clone, Debug)]
pub(super) struct Case {
    ty: Type,
    arms: Vec<Arm>,
    optimise: bool,
}

#[derive(Clone, Debug)]
struct Arm {
    pattern: Pattern,
    guarded: bool,
    /// Decides the form of its guard, and how it uses its names.
    seed: u64,
}

impl Arm {
    fn plain(pattern: Pattern) -> Self {
        Self { pattern, guarded: false, seed: 0 }
    }
}

impl Check for Case {
    const TITLE: &str = "exactness";
    const FLOOR: (Verdict, u64) = (Verdict::Accepted, 40);

    fn generate(random: &mut Rng) -> Self {
        generate::case(random)
    }

    fn source(&self) -> String {
        Oracle::new(self).map(|oracle| program::write(&oracle).to_string()).unwrap_or_default()
    }

    fn judge(&self, runs: &mut Runs) -> Result<Verdict, Fault> {
        let Some(oracle) = Oracle::new(self) else { return Ok(Verdict::Skipped) };
        let program = program::write(&oracle);
        let settings = Settings { refine: true, optimise: self.optimise };
        let checked = Checked::new(program.to_string(), settings);
        let is_total = oracle.missed().next().is_none();
        if let Some(error) = checked.errors().find(|it| is_total || it.code != Code::NonExhaustive)
        {
            return Err(checked.unwanted("in a well-typed program", error));
        }
        check_narrowings(&oracle, &checked)?;
        check_warnings(&oracle, &checked)?;
        if !is_total {
            let mut mended = self.clone();
            mended.arms.extend(check_missing(&oracle, &checked)?.into_iter().map(Arm::plain));
            return mended.judge(runs).map(|verdict| verdict.max(Verdict::Mended));
        }
        let Ok(expected) = interpret(&program) else { return Ok(Verdict::Skipped) };
        runs.expect(&checked, expected, Engines::Both).map(|()| Verdict::Accepted)
    }
}

impl Case {
    /// The program of this case, with a last branch for what the others miss.
    pub(super) fn total_program(mut self) -> Program {
        self.arms.push(Arm::plain(Pattern::Any.named("rest")));
        Oracle::new(&self).map(|oracle| program::write(&oracle)).unwrap_or_default()
    }
}

fn check_narrowings(oracle: &Oracle<'_>, checked: &Checked) -> Result<(), Fault> {
    let listing = checked.compilation.types();
    for name in oracle.names.iter().filter(|name| matches!(name.ty, Type::Union(..))) {
        let marker = format!(" {} : ", name.name);
        let printed = listing.lines().find_map(|line| Some(line.split_once(&marker)?.1));
        let expected = name.narrowed();
        if printed.and_then(read::ty).map(|ty| inhabited_part(&ty)).as_ref() != Some(&expected) {
            let printed = printed.unwrap_or("not refined");
            let detail = format!("`{}` should be {expected}, and is {printed}", name.name);
            return Err(checked.fault("a wrong narrowed type", detail));
        }
    }
    Ok(())
}

fn check_warnings(oracle: &Oracle<'_>, checked: &Checked) -> Result<(), Fault> {
    let file = checked.compilation.root().source();
    for (index, arm) in oracle.case.arms.iter().enumerate() {
        let warnings = checked.compilation.diagnostics().iter().filter(|it| {
            file.position(it.primary.span.start).line == program::FIRST_ARM_LINE + index
                && matches!(it.code, Code::RedundantBranch | Code::UnmatchableBranch)
        });
        let codes: Vec<_> = warnings.map(|it| it.code).collect();
        let is_right = match (oracle.is_reached(index), oracle.is_matchable(index)) {
            (false, false) => codes == [Code::UnmatchableBranch],
            (false, true) => codes == [Code::RedundantBranch],
            _ if oracle.has_idle_alternative(index) => !codes.is_empty(),
            // An alternative that only tries the same guard again may be called redundant.
            _ => {
                codes.is_empty()
                    || arm.guarded && arm.pattern.has(&|it| matches!(it, Pattern::Or(_)))
            }
        };
        if !is_right {
            let kind = if codes.is_empty() { "a warning is lacking" } else { "a wrong warning" };
            return Err(checked.fault(kind, format!("branch {index} gets {codes:?}")));
        }
    }
    Ok(())
}

/// The missing cases that the compiler lists. Whether they are all is seen once they are pasted in.
fn check_missing(oracle: &Oracle<'_>, checked: &Checked) -> Result<Vec<Pattern>, Fault> {
    let solved = checked.compilation.root().solved();
    let listed: Vec<_> = solved.iter().flat_map(|it| it.missing.values()).flatten().collect();
    if listed.is_empty() || checked.errors().next().is_none() {
        let values = super::print::commas(oracle.missed());
        return Err(checked.fault("missing cases go unreported", values));
    }
    let check = |text: &String| match read::pattern(text) {
        Some(pattern) if oracle.is_missing_case(&pattern) => Ok(pattern),
        _ => Err(checked.fault("a wrong missing case", text)),
    };
    listed.into_iter().map(check).collect()
}

impl Shrink for Case {
    fn smaller(&self) -> Vec<Self> {
        let copies = [
            removals(self, |it| Some(&mut it.arms).filter(|arms| arms.len() > 1)),
            edits(self, |it| it.arms.iter_mut().collect()),
            edits(self, |it| vec![&mut it.ty]),
        ];
        copies.into_iter().flatten().collect()
    }
}

impl Shrink for Arm {
    fn smaller(&self) -> Vec<Self> {
        let unguarded = self.guarded.then(|| Self { guarded: false, ..self.clone() });
        unguarded.into_iter().chain(edits(self, |it| vec![&mut it.pattern])).collect()
    }
}
