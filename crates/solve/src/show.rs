//! Single types as text, as hover and the listings show them.

use whittle_canonicalize::{BinderId, ExprId};

use crate::print::{Printer, Style};
use crate::solved::Solved;
use crate::types::{ERROR, TypeId, Unions};

/// The length of the text in front of a removed tag from which deeper ones are not listed.
const LONGEST_PREFIX: usize = 60;

impl Solved {
    /// A type from inside a definition.
    pub fn show(&self, ty: TypeId) -> String {
        Printer::new(&self.types, Style::Local).add(ty).finish()
    }

    /// The type of an expression. For a refined name, it is the type at that use.
    pub fn show_expr(&self, expr: ExprId) -> String {
        self.show(self.exprs.get(expr).copied().unwrap_or(ERROR))
    }

    /// The type of a name: the narrowed type if it is refined, and with its `where` clause if it is
    /// that of a definition.
    pub fn show_binder(&self, binder: BinderId) -> String {
        let printer = self.scheme_printer(binder, false);
        printer.map_or_else(|| self.show(self.binder_type(binder)), Printer::finish)
    }

    /// The type of a name, laid out, if it is that of a top-level or generalised definition.
    pub(crate) fn scheme_printer(&self, binder: BinderId, in_full: bool) -> Option<Printer<'_>> {
        let flows = self.scheme(binder)?;
        Some(
            Printer::new(&self.types, Style::Scheme)
                .in_full(in_full)
                .merging(flows)
                .add(self.binder_type(binder)),
        )
    }

    /// The tags that refinement has taken from the type of a name, in alphabetical order. One that
    /// is taken from a payload comes with the tags around it, as in `Err NotFound`.
    pub fn removed_tags(&self, binder: BinderId) -> Vec<String> {
        let Some(narrowing) = self.narrowings.get(&binder) else { return Vec::new() };
        let matched =
            narrowing.bindings.iter().filter_map(|binding| self.patterns.get(binding.pattern));
        let mut removed = Vec::new();
        for &matched in matched {
            self.collect_removed(matched, narrowing.narrowed, ("", ""), &mut removed);
        }
        removed.sort_unstable();
        removed.dedup();
        removed
    }

    /// `prefix` and `suffix` go around each tag that is found.
    fn collect_removed(
        &self,
        matched: TypeId,
        narrowed: TypeId,
        (prefix, suffix): (&str, &str),
        removed: &mut Vec<String>,
    ) {
        let types = &self.types;
        if !types.is_union(narrowed)
            || prefix.len() > LONGEST_PREFIX
            || types.same(matched, narrowed)
        {
            return;
        }
        let kept = types.row::<Unions>(narrowed);
        for tag in types.row::<Unions>(matched).entries {
            let name = types.names.text(tag.name);
            let Some(held) = kept.get(tag.name) else {
                removed.push(format!("{prefix}{name}{suffix}"));
                continue;
            };
            let (open, close) = if prefix.is_empty() { ("", "") } else { ("(", ")") };
            let payloads = types.list(tag.payloads);
            for (index, (&whole, &part)) in
                payloads.iter().zip(types.list(held.payloads)).enumerate()
            {
                let before = format!("{prefix}{open}{name} {}", "_ ".repeat(index));
                let after = format!("{}{close}{suffix}", " _".repeat(payloads.len() - index - 1));
                self.collect_removed(whole, part, (&before, &after), removed);
            }
        }
    }
}
