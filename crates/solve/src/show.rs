//! Single types as text, as hover and the listings show them.

use whittle_canonicalize::{BinderId, ExprId};

use crate::print::{Aliases, Printer, Style};
use crate::solved::Solved;
use crate::types::{ERROR, Type, TypeId, Unions};

/// The length of the text in front of a removed tag from which deeper ones are not listed.
const LONGEST_PREFIX: usize = 60;

/// A union of fewer tags says more than the name of an alias would.
const FEWEST_FOR_ALIAS: usize = 3;

/// Shows types as [`Solved`] does, but a union as a `Result` or by an alias where it can.
#[derive(Debug)]
pub struct Brief<'a> {
    solved: &'a Solved,
    aliases: Aliases,
}

impl Brief<'_> {
    /// A type from inside a definition.
    pub fn show(&self, ty: TypeId) -> String {
        Printer::new(&self.solved.types, Style::Local).add_briefly(ty, &self.aliases).finish()
    }

    /// The type of a name, as [`Solved::show_binder`] gives it.
    pub fn show_binder(&self, binder: BinderId) -> String {
        let ty = self.solved.binder_type(binder);
        let Some(flows) = self.solved.scheme(binder) else { return self.show(ty) };
        let printer = Printer::new(&self.solved.types, Style::Scheme).merging(flows);
        printer.add_briefly(ty, &self.aliases).finish()
    }
}

impl Solved {
    /// What shows this module's types briefly. Making it takes a look at every one of them.
    pub fn brief(&self) -> Brief<'_> {
        let types = &self.types;
        let mut aliases = Aliases::default();
        for (id, &node) in types.nodes.iter() {
            if let Type::Alias { name, arguments, real } = node
                && arguments.len() == usize::from(types.alias_tail(id).is_some())
                && types
                    .alias_tail(id)
                    .is_none_or(|tail| types.row::<Unions>(tail).entries.is_empty())
                && types.is_union(real)
            {
                let tags: Vec<_> =
                    types.row::<Unions>(real).entries.iter().map(|tag| tag.name).collect();
                if tags.len() >= FEWEST_FOR_ALIAS {
                    aliases.entry(tags).or_default().push((name, real));
                }
            }
        }
        Brief { solved: self, aliases }
    }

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
