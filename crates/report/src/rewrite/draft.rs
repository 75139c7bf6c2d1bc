//! A rewrite, and the edits of one that is being written.

use std::collections::{BTreeMap, HashSet};

use whittle_base::Span;
use whittle_canonicalize::{Expr, ExprId};

use super::outline::Outline;
use crate::fix::edited;
use crate::{Diagnostic, Edit, Fix, Label};

/// A change that may remove an error, with the words that say why it is needed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rewrite {
    /// The change.
    pub fix: Fix,
    /// Why it is needed.
    pub reason: Reason,
}

/// The rule of refinement that an error comes of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reason {
    /// The code at fault, and a remark on it.
    pub(super) label: (Span, String),
    /// The rule, in whole sentences.
    pub(super) rule: String,
}

impl Diagnostic {
    /// Says why the error arises in `text`, and shows what a `fix` for it makes of that text.
    pub fn add_reason(&mut self, reason: Reason, fix: Option<Fix>, text: &str) {
        let Reason { label: (span, remark), rule } = reason;
        let is_taken = self.labels().any(|(_, label)| {
            label.elsewhere.is_none() && label.span.start < span.end && span.start < label.span.end
        });
        if !is_taken && !text[span.range()].contains('\n') {
            self.secondary.push(Label { elsewhere: None, span, message: remark });
        }
        self.notes.push(rule);
        self.notes.extend(fix.iter().map(|fix| format!("{}:{}", fix.title, fix.preview(text))));
        self.fixes.extend(fix);
    }
}

/// The names that a new one in some top-level definition must differ from.
pub(super) struct Scope<'a> {
    taken: HashSet<&'a str>,
}

impl<'a> Scope<'a> {
    pub(super) fn around(outline: &Outline<'a>, id: ExprId) -> Self {
        let Outline { module, body, .. } = *outline;
        let outermost = outline.span(outline.ancestors(id).last().map_or(id, |(root, _)| root));
        let binders = body.binders.iter().map(|(binder, _)| binder);
        let local = binders.filter(|&binder| outermost.contains(module.spans.binder(binder).start));
        let top_level = (module.groups.iter())
            .flat_map(|group| &body.definition_lists[group.members])
            .flat_map(|&id| body.binders_of(body.definitions[id].pattern));
        let written = local.chain(top_level).filter(|&binder| !body.binders[binder].synthetic);
        let imported = module.externals.values().map(|external| module.names.text(external.name));
        Self { taken: written.map(|binder| module.binder_name(binder)).chain(imported).collect() }
    }
}

pub(super) struct Draft<'d, 'a> {
    pub(super) outline: &'d Outline<'a>,
    scope: &'d Scope<'a>,
    /// The names that the edits bind.
    names: HashSet<String>,
    /// The edits, by where they start.
    edits: BTreeMap<u32, Edit>,
}

impl<'d, 'a> Draft<'d, 'a> {
    pub(super) fn new(outline: &'d Outline<'a>, scope: &'d Scope<'a>) -> Self {
        Self { outline, scope, names: HashSet::new(), edits: BTreeMap::new() }
    }

    /// The first of `wishes` that is free, or else the first with a number.
    pub(super) fn fresh_name(&mut self, wishes: [&str; 2]) -> String {
        let numbered = (2..).map(|number: u32| format!("{}{number}", wishes[0]));
        let mut names = wishes.into_iter().map(str::to_owned).chain(numbered);
        let is_free =
            |name: &String| !self.scope.taken.contains(&**name) && !self.names.contains(name);
        let name = names.find(is_free).expect("finitely many names are taken");
        self.names.insert(name.clone());
        name
    }

    /// Replaces the text at `span`, unless a part of it has been edited, and says whether it has.
    pub(super) fn replace(&mut self, span: Span, text: String) -> bool {
        let before = self.edits.range(..span.end.max(span.start + 1)).next_back();
        let is_free =
            before.is_none_or(|(&start, edit)| start < span.start && edit.span.end <= span.start);
        if is_free {
            self.edits.insert(span.start, Edit { span, text });
        }
        is_free
    }

    /// Replaces an expression, unless a part of it has been edited. `{ a }` becomes `{ a: new }`.
    pub(super) fn replace_expr(&mut self, id: ExprId, new: &str) {
        let outline = self.outline;
        let text =
            if self.is_punned(id) { format!("{}: {new}", outline.source(id)) } else { new.into() };
        self.replace(outline.span(id), text);
    }

    /// Whether `id` is a name that also names a field of a record.
    pub(super) fn is_punned(&self, id: ExprId) -> bool {
        let outline = self.outline;
        let Some(Expr::Record(fields) | Expr::Update { fields, .. }) =
            outline.parent(id).map(|parent| outline.expr(parent))
        else {
            return false;
        };
        let is_its_field = |name| outline.module.names.text(name) == outline.source(id);
        let before = outline.text[..outline.span(id).start as usize].trim_end();
        outline.body.fields[fields]
            .iter()
            .any(|field| field.value == id && is_its_field(field.name))
            && !before.ends_with(':')
    }

    /// Removes the edits inside `span`, and gives its text with them.
    pub(super) fn take(&mut self, span: Span) -> String {
        let inside =
            self.edits.extract_if(span.start..=span.end, |_, edit| edit.span.end <= span.end);
        let edits: Vec<_> = inside.map(|(_, edit)| edit).collect();
        edited(self.outline.text, span, &edits)
    }

    pub(super) fn finish(self, title: impl Into<String>, reason: Reason) -> Rewrite {
        let fix = Fix { title: title.into(), edits: self.edits.into_values().collect() };
        Rewrite { fix, reason }
    }
}
