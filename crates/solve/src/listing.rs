//! What the solver found, as text: single types, the `types` listing and the dumps.

use std::fmt::Write;

use whittle_base::Span;
use whittle_canonicalize::{BinderId, DefinitionId, ExprId, Module};

use crate::matches::{Analyser, Notation, Question, branches};
use crate::print::{Printer, Style};
use crate::solver::binders_of;
use crate::store::{ERROR, MODULE, Unions};
use crate::{Solved, TypeId};

/// Gives the line and column, both from 1, of a byte offset.
type Locate<'a> = &'a dyn Fn(u32) -> (u32, u32);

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
        let ty = self.binders.get(binder).copied().unwrap_or(ERROR);
        if !self.schemes.get(binder).is_some_and(|&is_scheme| is_scheme) {
            return self.show(ty);
        }
        let flows = self.scheme_flows.get(&binder).map_or(&[][..], Vec::as_slice);
        Printer::new(&self.types, Style::Scheme).merging(flows).add(ty).finish()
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

    /// `around` is the text that goes before and after each tag that is found.
    fn collect_removed(
        &self,
        matched: TypeId,
        narrowed: TypeId,
        around: (&str, &str),
        removed: &mut Vec<String>,
    ) {
        const LONGEST_TEXT: usize = 60;
        let types = &self.types;
        if !types.is_union(narrowed)
            || around.0.len() > LONGEST_TEXT
            || types.same(matched, narrowed)
        {
            return;
        }
        let kept = types.row::<Unions>(narrowed);
        for tag in types.row::<Unions>(matched).entries {
            let name = types.names.text(tag.name);
            let Some(held) = kept.get(tag.name) else {
                removed.push(format!("{}{name}{}", around.0, around.1));
                continue;
            };
            let (open, close) = if around.0.is_empty() { ("", "") } else { ("(", ")") };
            let payloads = types.list(tag.payloads);
            for (index, (&whole, &part)) in
                payloads.iter().zip(types.list(held.payloads)).enumerate()
            {
                let before = format!("{}{open}{name} {}", around.0, "_ ".repeat(index));
                let after =
                    format!("{}{close}{}", " _".repeat(payloads.len() - index - 1), around.1);
                self.collect_removed(whole, part, (&before, &after), removed);
            }
        }
    }
}

/// The output of `whittle types`: each top-level definition with the refined names in it.
pub fn list_types(module: &Module, solved: &Solved, locate: Locate<'_>) -> String {
    Listing::new(module, solved, locate).definitions(false)
}

/// The `solve` dump: like [`list_types`], with every local name and each definition's flows.
pub fn dump(module: &Module, solved: &Solved, locate: Locate<'_>) -> String {
    Listing::new(module, solved, locate).definitions(true)
}

/// The `exhaustiveness` dump: the verdict and the decision tree of each `when`.
pub fn dump_matches(module: &Module, solved: &Solved, locate: Locate<'_>) -> String {
    let listing = Listing::new(module, solved, locate);
    let mut matched = solved.matched.clone();
    matched.sort_by_key(|&(when, _)| module.spans.expr(when));
    let mut analyser = Analyser::default();
    let texts = matched.into_iter().map(|(when, ty)| listing.matching(&mut analyser, when, ty));
    texts.collect::<Vec<_>>().join("\n")
}

struct Listing<'a> {
    module: &'a Module,
    solved: &'a Solved,
    locate: Locate<'a>,
    /// The names that the user wrote, in source order.
    binders: Vec<(Span, BinderId)>,
}

impl<'a> Listing<'a> {
    fn new(module: &'a Module, solved: &'a Solved, locate: Locate<'a>) -> Self {
        let written = module
            .body
            .binders
            .iter()
            .filter(|(id, binder)| !binder.synthetic && solved.binders.contains_idx(*id));
        let mut binders: Vec<_> = written.map(|(id, _)| (module.spans.binder(id), id)).collect();
        binders.sort_unstable();
        Self { module, solved, locate, binders }
    }

    fn place(&self, span: Span) -> String {
        let (line, column) = (self.locate)(span.start);
        format!("{line}:{column}")
    }

    fn typed_name(&self, binder: BinderId) -> String {
        let name = self.module.names.text(self.module.body.binders[binder].name);
        format!("{name} : {}", self.solved.show_binder(binder))
    }

    fn binders_in(&self, span: Span) -> impl Iterator<Item = (Span, BinderId)> {
        let first = self.binders.partition_point(|(own, _)| own.start < span.start);
        self.binders[first..].iter().copied().take_while(move |(own, _)| own.start < span.end)
    }

    fn definitions(&self, in_full: bool) -> String {
        let Module { body, spans, groups, .. } = self.module;
        let mut definitions: Vec<DefinitionId> = groups
            .iter()
            .flat_map(|group| &body.definition_lists[group.members])
            .copied()
            .collect();
        definitions.sort_by_key(|&id| spans.expr(body.definitions[id].value));
        let mut out = String::new();
        for id in definitions {
            let definition = body.definitions[id];
            let names = binders_of(body, definition.pattern);
            let mut names =
                names.into_iter().filter(|&binder| !body.binders[binder].synthetic).peekable();
            if names.peek().is_none() {
                continue;
            }
            for binder in names {
                let _ = writeln!(out, "{}", self.typed_name(binder));
            }
            for (span, binder) in self.binders_in(spans.expr(definition.value)) {
                self.local(&mut out, span, binder, in_full);
            }
            if in_full {
                self.flows(&mut out, id);
            }
        }
        out
    }

    fn local(&self, out: &mut String, span: Span, binder: BinderId, in_full: bool) {
        let narrowing = self.solved.narrowings.get(&binder);
        if narrowing.is_some() || in_full {
            let _ = writeln!(out, "  {} {}", self.place(span), self.typed_name(binder));
        }
        let Some(narrowing) = narrowing else { return };
        for binding in narrowing.bindings.iter().filter(|_| in_full) {
            let _ = writeln!(
                out,
                "    refined from {}",
                self.solved.show(self.solved.patterns[binding.pattern])
            );
        }
        let mut uses: Vec<_> =
            narrowing.uses.iter().map(|&used| (self.module.spans.expr(used), used)).collect();
        uses.sort_unstable();
        for (span, used) in uses {
            let _ =
                writeln!(out, "    {} used as {}", self.place(span), self.solved.show_expr(used));
        }
    }

    /// Writes the type again with each tail told apart, and the flows between the tails.
    fn flows(&self, out: &mut String, id: DefinitionId) {
        let Some(generalised) = self.solved.generalised.get(id).filter(|own| !own.flows.is_empty())
        else {
            return;
        };
        let ty = self.solved.patterns[self.module.body.definitions[id].pattern];
        let mut printer =
            Printer::new(&self.solved.types, Style::Exact).add_text("  flows of ").add(ty);
        for flow in &generalised.flows {
            printer =
                printer.add_text("\n    ").add(flow.source).add_text(" into ").add(flow.target);
        }
        let _ = writeln!(out, "{}", printer.finish());
    }

    fn matching(&self, analyser: &mut Analyser<'a>, when: ExprId, ty: TypeId) -> String {
        let Module { body, spans, .. } = self.module;
        let branches = branches(body, when);
        let arms = branches.iter().map(|branch| (branch.pattern, branch.guard));
        let question = Question { arms, ty, outer: Some(MODULE), named: None };
        let notation = Notation::new(body, self.solved.types.names());
        let answer =
            analyser.ask(body, &self.solved.patterns, &self.solved.types, question, |analysis| {
                Ok((analysis.coverage()?, analysis.tree()?.render(&notation)))
            });
        let mut out =
            format!("{} when on {}\n", self.place(spans.expr(when)), self.solved.show(ty));
        let Ok((coverage, tree)) = answer.result else { return out + "  too complex\n" };
        let _ = match notation.cases(&coverage.missing) {
            missing if missing.is_empty() => writeln!(out, "  exhaustive"),
            missing => writeln!(out, "  missing {}", missing.join(" | ")),
        };
        for unreached in &coverage.unreached {
            let pattern = unreached
                .alternative
                .map_or(branches[unreached.arm].pattern, |one| analyser.source(one));
            let _ = writeln!(out, "  no value gets to {}", self.place(spans.pattern(pattern)));
        }
        for line in tree.lines() {
            let _ = writeln!(out, "  {line}");
        }
        out
    }
}
