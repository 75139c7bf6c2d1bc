//! The claims of `#:` lines about diagnostics. Together they state every error and warning.

use anyhow::{Context, Result, ensure};
use whittle_report::{Code, Diagnostic, Severity};

use super::case::first_word;

/// All that a case says `check` reports.
#[derive(Debug, Default)]
pub(super) struct Reports {
    lines: Vec<Line>,
    /// `errors N` and `warnings N`. Without a total, each line stands for exactly one diagnostic.
    totals: Vec<(Severity, usize)>,
}

/// `error CODE [TEXT]` or `warning CODE [TEXT]`.
#[derive(Debug)]
struct Line {
    code: Code,
    text: String,
}

impl Reports {
    pub(super) fn add_line(&mut self, severity: Severity, claim: &str) -> Result<()> {
        let (code, text) = first_word(claim);
        let code = Code::from_word(code).context("there is no such code")?;
        ensure!(code.severity() == severity, "`{code}` is no {}", severity.word());
        self.lines.push(Line { code, text: text.to_owned() });
        Ok(())
    }

    pub(super) fn add_total(&mut self, severity: Severity, count: &str) -> Result<()> {
        self.totals.push((severity, count.parse()?));
        Ok(())
    }

    pub(super) fn has_errors(&self) -> bool {
        self.lines.iter().any(|line| line.code.severity() == Severity::Error)
    }

    /// Succeeds if `found` is what the case states, no less and no more.
    pub(super) fn check(&self, found: &[Diagnostic]) -> Result<()> {
        for line in &self.lines {
            let Line { code, text } = line;
            ensure!(found.iter().any(|one| line.describes(one)), "there is no `{code} {text}`");
        }
        for diagnostic in found {
            let Diagnostic { code, message, .. } = diagnostic;
            let is_stated = self.lines.iter().any(|line| line.describes(diagnostic));
            ensure!(is_stated, "no line states `{} {code} {message}`", code.severity().word());
        }
        for &(severity, stated) in &self.totals {
            let count = found.iter().filter(|one| one.code.severity() == severity).count();
            ensure!(count == stated, "there are {count} {}s, not {stated}", severity.word());
        }
        let has_total = |code: Code| self.totals.iter().any(|&(of, _)| of == code.severity());
        for code in self.lines.iter().map(|line| line.code).filter(|&code| !has_total(code)) {
            let stated = self.lines.iter().filter(|line| line.code == code).count();
            let count = found.iter().filter(|one| one.code == code).count();
            let severity = code.severity().word();
            ensure!(
                count == stated,
                "{stated} lines state {count} of `{code}`: give each a line, or add `{severity}s N`"
            );
        }
        Ok(())
    }
}

impl Line {
    /// Whether the diagnostic has this code, and its own words, not those it quotes, hold the text.
    fn describes(&self, diagnostic: &Diagnostic) -> bool {
        let labels = diagnostic.labels().map(|(_, label)| &label.message);
        let mut words = [&diagnostic.message].into_iter().chain(labels).chain(&diagnostic.notes);
        diagnostic.code == self.code && words.any(|words| words.contains(&self.text))
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use whittle_driver::{Compilation, Options};

    use crate::test::case::Case;

    /// Whether `claims` state the diagnostics of a program with two errors and a warning.
    fn hold(claims: &[&str]) -> bool {
        let claims: String = claims.iter().map(|claim| format!("#: {claim}\n")).collect();
        let text = claims + "f = |idle| (alpha, omega)\n";
        let case = Case::parse(Path::new("a.roc"), &text).unwrap().unwrap();
        let compilation = Compilation::from_text("a.roc", text, Options::default());
        case.reports.check(compilation.diagnostics()).is_ok()
    }

    #[test]
    fn every_diagnostic_needs_a_line() {
        let (alpha, omega) = ("error unknown-name alpha", "error unknown-name omega");
        assert!(hold(&[alpha, omega, "warning unused"]));
        assert!(!hold(&[alpha, omega]));
        assert!(!hold(&[alpha, alpha, "warning unused"]));
        assert!(!hold(&[alpha, omega, omega, "warning unused"]));
        assert!(!hold(&["error unknown-name", "warning unused"]));
    }

    #[test]
    fn a_total_lets_lines_be_shared() {
        assert!(hold(&["error unknown-name", "errors 2", "warning unused"]));
        assert!(!hold(&["error unknown-name", "errors 1", "warning unused"]));
        assert!(!hold(&["error unknown-name alpha", "errors 2", "warning unused"]));
    }
}
