//! The type at a place, and what refinement did to it.

use std::fmt;

use whittle_base::Span;
use whittle_canonicalize::{BinderId, Expr, ExprId};
use whittle_driver::Compilation;
use whittle_report::word_fate;
use whittle_solve::{Brief, ModuleId, refined_names, tag_fates};

use super::node::Node;
use super::written::documentation;
use super::{Checked, Location, definition};

/// How many tags a hover explains.
const MOST_REASONS: usize = 12;

/// What is known of the name, expression or pattern at a place.
///
/// It displays as one line, such as `other : [B, C] (without A; used as [B, C, D])`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hover {
    /// The code that it is about.
    pub span: Span,
    /// The name there, if it is one.
    pub name: Option<String>,
    /// The type. A refined name has its narrowed type, and any other name its type at this place.
    pub type_text: String,
    /// More about a refined name.
    pub refinement: Option<Refinement>,
    /// The `##` comment above the name's definition, without those marks. It is in Markdown.
    pub documentation: Option<String>,
}

/// How a refined name's type differs from those around it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refinement {
    /// The tags of the matched value that cannot reach the name.
    pub removed: Vec<String>,
    /// The type at this use, if this is a use and it widens the name.
    pub used_as: Option<String>,
    /// For each of the first tags of the matched value, a sentence on why it is gone or still there.
    pub reasons: Vec<String>,
}

/// Describes the innermost name, expression or pattern that holds the byte at `offset`.
pub fn hover(compilation: &Compilation, module: ModuleId, offset: u32) -> Option<Hover> {
    let checked = Checked::new(compilation, module)?;
    let (node, span) = checked.node_at(offset)?;
    let brief = checked.solved.brief();
    let hover = match node {
        Node::Binder(binder) => checked.describe_binder(&brief, binder, span)?,
        Node::Expr(expr) => checked.describe_expr(&brief, expr, span)?,
        Node::Pattern(pattern) => {
            Hover::new(span, None, brief.show(*checked.solved.patterns.get(pattern)?))
        }
    };
    let defined = hover.name.as_ref().and_then(|_| definition(compilation, module, offset));
    let documentation = defined.and_then(|Location { module, span }| {
        let Checked { text, module, .. } = Checked::new(compilation, module)?;
        documentation(text, module, span)
    });
    Some(Hover { documentation, ..hover })
}

impl Checked<'_> {
    fn reasons(self, binder: BinderId) -> Vec<String> {
        let names = refined_names(self.module, self.solved);
        let Some(&name) = names.iter().find(|&&(_, other)| other == binder) else {
            return Vec::new();
        };
        let place = |pattern| {
            let before = self.text.bytes().take(self.module.spans.pattern(pattern).start as usize);
            format!("line {}", 1 + before.filter(|&byte| byte == b'\n').count())
        };
        let fates = tag_fates(self.module, self.solved, name, MOST_REASONS);
        fates.iter().map(|fate| word_fate(fate, &place)).collect()
    }

    fn describe_binder(self, brief: &Brief<'_>, binder: BinderId, span: Span) -> Option<Hover> {
        self.solved.binders.get(binder)?;
        let refinement = (self.solved.narrowings.contains_key(&binder)).then(|| Refinement {
            removed: self.solved.removed_tags(binder),
            used_as: None,
            reasons: self.reasons(binder),
        });
        let name = Some(self.module.binder_name(binder).to_owned());
        Some(Hover { refinement, ..Hover::new(span, name, brief.show_binder(binder)) })
    }

    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "any other expression has a type and no name"
    )]
    fn describe_expr(self, brief: &Brief<'_>, expr: ExprId, span: Span) -> Option<Hover> {
        let type_text = brief.show(*self.solved.exprs.get(expr)?);
        let name = match self.module.body.exprs[expr] {
            Expr::Error => return None,
            Expr::Variable(binder) if self.solved.narrowings.contains_key(&binder) => {
                let mut hover = self.describe_binder(brief, binder, span)?;
                hover.refinement.as_mut()?.used_as =
                    (type_text != hover.type_text).then_some(type_text);
                return Some(hover);
            }
            Expr::Variable(binder) => Some(self.module.binder_name(binder).to_owned()),
            Expr::External(external) => Some(self.module.qualified_name(external)),
            _ => None,
        };
        Some(Hover::new(span, name, type_text))
    }
}

impl Hover {
    fn new(span: Span, name: Option<String>, type_text: String) -> Self {
        Self { span, name, type_text, refinement: None, documentation: None }
    }

    /// `name : TYPE`, or the type alone.
    pub fn signature(&self) -> String {
        match &self.name {
            Some(name) => format!("{name} : {}", self.type_text),
            None => self.type_text.clone(),
        }
    }
}

impl fmt::Display for Hover {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.signature())?;
        let Some(Refinement { removed, used_as, .. }) = &self.refinement else { return Ok(()) };
        match (removed.join(", ").as_str(), used_as) {
            ("", None) => Ok(()),
            ("", Some(used_as)) => write!(formatter, " (used as {used_as})"),
            (removed, None) => write!(formatter, " (without {removed})"),
            (removed, Some(used_as)) => {
                write!(formatter, " (without {removed}; used as {used_as})")
            }
        }
    }
}
