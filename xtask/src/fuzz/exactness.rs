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
//! fail, both must be reported missing. With the reported cases pasted in, the program runs on
//! every value. Each name comes out as it is, and through functions such as `as0` that take a wider
//! type. A name for a record or tuple narrows in the fields that the patterns look into. All of this
//! must hold too if `pick` has no annotation, and only a later line gives `value` its type.

pub(super) mod closing;
mod generate;
mod oracle;
mod positions;
mod program;
mod read;
mod types;

use fastrand::Rng;
use whittle_report::{Code, Diagnostic};

use self::oracle::{Oracle, Unreached};
use super::compiler::{Checked, Settings};
use super::harness::{Engines, Harness};
use super::print::commas;
use super::shrink::{Shrink, edits, removals};
use super::syntax::{Pattern, Program, Type};
use super::{Check, Fault, Verdict};

#[derive(Clone, Debug)]
pub(super) struct Case {
    ty: Type,
    arms: Vec<Arm>,
    /// Whether the type shows only after the match, and not in an annotation.
    is_late: bool,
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
    const NAME: &str = "exactness";
    const LEAST_ACCEPTED: u64 = 40;

    fn generate(random: &mut Rng) -> Self {
        generate::case(random)
    }

    fn source(&self) -> String {
        Oracle::new(self).map(|oracle| program::write(&oracle).to_string()).unwrap_or_default()
    }

    fn judge(&self, harness: &mut Harness) -> Result<Verdict, Fault> {
        let Some(oracle) = Oracle::new(self) else { return Ok(Verdict::Skipped) };
        let program = program::write(&oracle);
        let settings = Settings { refine: true, optimise: self.optimise };
        let checked = harness.check(program.to_string(), settings);
        let is_total = oracle.missed().next().is_none();
        if let Some(error) = checked.errors().find(|it| is_total || it.code != Code::NonExhaustive)
        {
            let context = match self.gives_its_type_late() {
                true => "in a well-typed program whose type shows late",
                false => "in a well-typed program",
            };
            return Err(checked.unwanted(context, error));
        }
        check_narrowings(&oracle, &checked)?;
        check_warnings(&oracle, &checked)?;
        if !is_total {
            let mut mended = self.clone();
            mended.arms.extend(check_missing(&oracle, &checked)?.into_iter().map(Arm::plain));
            return mended.judge(harness).map(|verdict| verdict.max(Verdict::Mended));
        }
        let Some(expected) = checked.expected_output(&program)? else {
            return Ok(Verdict::Skipped);
        };
        harness.expect(&checked, expected, Engines::Both).map(|()| Verdict::Accepted)
    }
}

impl Case {
    /// The program of this case, with a last branch for what the others miss.
    pub(super) fn total_program(mut self) -> Program {
        self.arms.push(Arm::plain(Pattern::Any.named("rest")));
        Oracle::new(&self).map(|oracle| program::write(&oracle)).unwrap_or_default()
    }

    fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.arms.iter().map(|arm| &arm.pattern)
    }

    /// Whether the program leaves out the annotation. The patterns alone then leave room for every
    /// tag of the type only if one of them takes all values. A type that is not known at the match
    /// counts as having values, so an empty one is never given late.
    fn gives_its_type_late(&self) -> bool {
        let takes_all = |arm: &Arm| {
            let is_a_test = |it: &Pattern| !matches!(it, Pattern::Any | Pattern::As(..));
            !arm.guarded && !arm.pattern.has(&is_a_test)
        };
        self.is_late && self.arms.iter().any(takes_all) && !self.ty.to_string().contains("[]")
    }
}

fn check_narrowings(oracle: &Oracle<'_>, checked: &Checked) -> Result<(), Fault> {
    let listing = checked.compilation.types();
    for name in oracle.names.iter().filter(|name| name.is_refined()) {
        let marker = format!(" {} : ", name.name);
        let printed: Vec<_> =
            listing.lines().filter_map(|line| Some(line.split_once(&marker)?.1)).collect();
        let expected = name.narrowed();
        let is_right = |text: &&str| read::ty(text).is_some_and(|ty| ty == expected);
        if printed.is_empty() || !printed.iter().all(is_right) {
            let detail = format!("`{}` should be {expected}, and is {printed:?}", name.name);
            return Err(checked.fault("a wrong narrowed type", detail));
        }
    }
    Ok(())
}

fn check_warnings(oracle: &Oracle<'_>, checked: &Checked) -> Result<(), Fault> {
    let file = checked.compilation.root().source();
    for (index, arm) in oracle.case.arms.iter().enumerate() {
        let on_its_line = checked.compilation.diagnostics().iter().filter(|it| {
            file.position(it.primary.span.start).line == program::FIRST_ARM_LINE + index
        });
        let reason = |it: &Diagnostic| match it.code {
            Code::RedundantBranch => Some(Unreached::Redundant),
            Code::UnmatchableBranch => Some(Unreached::Unmatchable),
            _ => None,
        };
        let (found, expected) =
            (Vec::from_iter(on_its_line.filter_map(reason)), oracle.unreached(index));
        // An alternative that only tries the same guard again may be called redundant as well.
        let may_retry = arm.guarded
            && oracle.is_reached(index)
            && arm.pattern.has(&|it| matches!(it, Pattern::Or(_)));
        let is_right =
            if may_retry { expected.is_empty() || !found.is_empty() } else { found == expected };
        if !is_right {
            let kind = if found.is_empty() { "a warning is lacking" } else { "a wrong warning" };
            let detail = format!("branch {index} should get {expected:?}, and gets {found:?}");
            return Err(checked.fault(kind, detail));
        }
    }
    Ok(())
}

/// The missing cases that the compiler lists, if each is missing and together they are all.
fn check_missing(oracle: &Oracle<'_>, checked: &Checked) -> Result<Vec<Pattern>, Fault> {
    let solved = checked.compilation.root().solved();
    let listed = solved.iter().flat_map(|it| it.missing.values()).flatten();
    let check = |text: &String| match read::pattern(text) {
        Some(pattern) if oracle.is_missing_case(&pattern) => Ok(pattern),
        _ => Err(checked.fault("a wrong missing case", text)),
    };
    let cases: Vec<_> = listed.map(check).collect::<Result<_, _>>()?;
    let reported = if checked.errors().next().is_some() { &cases[..] } else { &[] };
    let unreported = commas(oracle.missed_even_with(reported));
    if !unreported.is_empty() {
        return Err(checked.fault("missing cases go unreported", unreported));
    }
    Ok(cases)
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
