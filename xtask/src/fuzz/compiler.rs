//! The checks' way to the front end: source text in, diagnostics out.

use std::num::NonZeroUsize;

use whittle_driver::{Compilation, Options};
use whittle_report::{Code, Diagnostic, Style};

use super::harness::Harness;
use super::interpret::{Stop, interpret};
use super::syntax::Program;
use super::{Fault, Verdict};

/// How many times the parts with errors are cut out of a program before it counts as refused.
pub(super) const ROUNDS_OF_CUTS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Settings {
    pub(super) refine: bool,
    pub(super) optimise: bool,
}

impl Settings {
    pub(super) fn options(self) -> Options {
        let mut options = Options::default();
        options.refine = self.refine;
        options.optimise = self.optimise;
        options.verify = true;
        options.fixes = false;
        // The cases themselves run in parallel.
        options.jobs = Some(NonZeroUsize::MIN);
        options
    }
}

/// A program that has been through the front end.
pub(super) struct Checked {
    pub(super) source: String,
    pub(super) settings: Settings,
    pub(super) compilation: Compilation,
}

impl Checked {
    pub(super) fn new(source: String, settings: Settings) -> Self {
        let compilation = Compilation::from_text("main.roc", source.as_str(), settings.options());
        Self { source, settings, compilation }
    }

    pub(super) fn fault(&self, kind: impl Into<String>, detail: impl Into<String>) -> Fault {
        Fault::new(kind, format!("{:?}\n{}", self.settings, detail.into()), &self.source)
    }

    pub(super) fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.compilation.diagnostics().iter().filter(|it| it.is_error())
    }

    /// What `program`, which has been accepted as this source, must print. That is `None` if it is
    /// too slow for the interpreter or overflows a number.
    pub(super) fn expected_output(&self, program: &Program) -> Result<Option<String>, Fault> {
        match interpret(program) {
            Ok(output) => Ok(Some(output)),
            Err(Stop::Stuck(reason)) => Err(self.fault("an accepted program goes wrong", reason)),
            Err(Stop::Unsuitable | Stop::Return(_)) => Ok(None),
        }
    }

    /// A fault that consists in this diagnostic.
    pub(super) fn unwanted(&self, context: &str, diagnostic: &Diagnostic) -> Fault {
        let text = self.compilation.renderer().text(diagnostic, Style::Plain);
        self.fault(format!("`{}` {context}", diagnostic.code.word()), text)
    }
}

/// As much of a program as the checker accepts.
pub(super) struct Accepted {
    pub(super) program: Program,
    pub(super) checked: Checked,
    pub(super) verdict: Verdict,
}

/// Checks a program, and cuts out what has errors until the rest is accepted or has no probe left.
///
/// What remains was next to a mistake, and is as hard a test as a program that had none.
pub(super) fn accepted_part(
    harness: &Harness,
    program: &Program,
    settings: Settings,
) -> Result<Option<Accepted>, Fault> {
    let (mut program, mut verdict) = (program.clone(), Verdict::Accepted);
    for _ in 0..=ROUNDS_OF_CUTS {
        if program.probes.is_empty() {
            break;
        }
        let checked = harness.check(program.to_string(), settings);
        if let Some(error) =
            checked.errors().find(|it| matches!(it.code, Code::Syntax | Code::Limit))
        {
            return Err(checked.unwanted("in a small, well-formed program", error));
        }
        let Some(offset) = checked.errors().map(|it| it.primary.span.start as usize).min() else {
            return Ok(Some(Accepted { program, checked, verdict }));
        };
        cut_at(&mut program, offset);
        verdict = Verdict::Mended;
    }
    Ok(None)
}

/// Removes what stands at an offset of a program's text: a probe, or the annotation of a
/// definition, or else the definition and all that needs it.
pub(super) fn cut_at(program: &mut Program, offset: usize) {
    let mut end = 0;
    let is_before = |paragraph: &&String| {
        end += paragraph.len();
        end <= offset
    };
    let paragraph = program.paragraphs().iter().take_while(is_before).count();
    let Some(definition) = program.definitions.get_mut(paragraph) else {
        match paragraph - program.definitions.len() {
            probe if probe < program.probes.len() => _ = program.probes.remove(probe),
            _ => program.probes.clear(),
        }
        return;
    };
    if definition.annotation.take().is_some() {
        return;
    }
    let mut gone = vec![program.definitions.remove(paragraph).name];
    while let Some(index) = program.definitions.iter().position(|it| it.value.mentions(&gone)) {
        gone.push(program.definitions.remove(index).name);
    }
    program.probes.retain(|probe| !probe.mentions(&gone));
}
