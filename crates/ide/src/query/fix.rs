//! Quick fixes: those that diagnostics carry, and the branches that a match lacks.

use whittle_base::Span;
use whittle_canonicalize::{Expr, ExprId, WhenOrigin};
use whittle_driver::Compilation;
use whittle_report::{Diagnostic, Fix};
use whittle_solve::ModuleId;

use super::{Checked, touch};

/// The fixes of the diagnostics that touch `range`. One that mends several is given once.
pub fn fixes(compilation: &Compilation, module: ModuleId, range: Span) -> Vec<(&Diagnostic, &Fix)> {
    let mut found: Vec<(&Diagnostic, &Fix)> = Vec::new();
    for diagnostic in compilation.diagnostics() {
        if diagnostic.module == module && touch(diagnostic.primary.span, range) {
            for fix in &diagnostic.fixes {
                if found.iter().all(|&(_, other)| other != fix) {
                    found.push((diagnostic, fix));
                }
            }
        }
    }
    found
}

/// Text to add to a module.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Insertion {
    /// The match that it completes.
    pub subject: Span,
    /// Where it goes.
    pub offset: u32,
    /// The text, whose lines end in `\n`.
    pub text: String,
}

/// For each match that touches `range` and lacks cases, a branch for each case, innermost first.
pub fn missing_branches(
    compilation: &Compilation,
    module: ModuleId,
    range: Span,
) -> Vec<Insertion> {
    let Some(checked) = Checked::new(compilation, module) else { return Vec::new() };
    let mut insertions: Vec<_> = (checked.solved.missing.iter())
        .filter_map(|(&when, patterns)| checked.complete(when, patterns))
        .filter(|insertion| touch(insertion.subject, range))
        .collect();
    insertions.sort_by_key(|insertion| (insertion.subject.range().len(), insertion.offset));
    insertions
}

impl Checked<'_> {
    fn complete(self, when: ExprId, patterns: &[String]) -> Option<Insertion> {
        let (body, spans) = (&self.module.body, &self.module.spans);
        let Expr::When { branches, origin: WhenOrigin::Written, .. } = body.exprs[when] else {
            return None;
        };
        let subject = spans.expr(when);
        let first = spans.pattern(body.branches[branches].first()?.pattern);
        let is_let_syntax = self.text.get(subject.range())?.starts_with("match");
        let margin = margin(self.text.get(..first.start as usize)?);
        let (bar, result) = if is_let_syntax { ("| ", "Todo") } else { ("", "crash \"todo\"") };
        let text = patterns
            .iter()
            .map(|pattern| format!("\n{margin}{bar}{pattern} -> {result}"))
            .collect();
        let offset = subject.end + trailing_comment(self.text.get(subject.end as usize..)?) as u32;
        Some(Insertion { subject, offset, text })
    }
}

/// The white space that lines a new branch up with the one whose pattern follows `before`.
fn margin(before: &str) -> String {
    let line = before.rsplit('\n').next().unwrap_or_default();
    let line = line.trim_end_matches('(');
    let line = line.trim_end().strip_suffix('|').unwrap_or(line);
    line.chars().map(|character| if character == '\t' { '\t' } else { ' ' }).collect()
}

/// The length of the first line of `after` if it holds no code, and otherwise zero.
fn trailing_comment(after: &str) -> usize {
    let line = after.lines().next().unwrap_or_default();
    if line.trim_start().chars().next().is_none_or(|first| first == '#') { line.len() } else { 0 }
}
