//! What the solver found, as text: the `types` listing and the dumps.

use std::fmt::Write;

use whittle_base::Span;
use whittle_canonicalize::{BinderId, DefinitionId, ExprId, Module};

use crate::matches::{Analyser, Arm, Notation, Question, Rests, branches};
use crate::print::{Naming, Printer, Style};
use crate::solved::Solved;
use crate::types::{MODULE, TypeId};

/// Gives the line and column, both from 1, of a byte offset.
type Locate<'a> = &'a dyn Fn(u32) -> (u32, u32);

/// The output of `whittle types`: each top-level definition with the refined names in it.
pub fn list_types(module: &Module, solved: &Solved, locate: Locate<'_>) -> String {
    Listing::new(module, solved, locate).definitions(Detail::RefinedNames)
}

/// The `solve` dump: like [`list_types`], with every local name and each definition's flows.
pub fn dump(module: &Module, solved: &Solved, locate: Locate<'_>) -> String {
    Listing::new(module, solved, locate).definitions(Detail::Everything)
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

/// What is listed under each top-level definition.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Detail {
    RefinedNames,
    Everything,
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

    fn binders_in(&self, span: Span) -> impl Iterator<Item = (Span, BinderId)> {
        let first = self.binders.partition_point(|(own, _)| own.start < span.start);
        self.binders[first..].iter().copied().take_while(move |(own, _)| own.start < span.end)
    }

    fn definitions(&self, detail: Detail) -> String {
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
            let names = body.binders_of(definition.pattern);
            let mut names =
                names.into_iter().filter(|&binder| !body.binders[binder].synthetic).peekable();
            if names.peek().is_none() {
                continue;
            }
            let mut naming = Naming::default();
            for (binder, printer) in
                names.filter_map(|id| Some((id, self.solved.scheme_printer(id)?)))
            {
                let ty;
                (ty, naming) = printer.finish_with_naming();
                let _ = writeln!(out, "{} : {ty}", self.module.binder_name(binder));
            }
            for (span, binder) in self.binders_in(spans.expr(definition.value)) {
                if detail == Detail::Everything || self.solved.narrowings.contains_key(&binder) {
                    self.local(&mut out, span, binder, &naming, detail);
                }
            }
            if detail == Detail::Everything {
                self.flows(&mut out, id);
            }
        }
        out
    }

    /// Writes a name inside a definition, whose type has given its variables their `naming`.
    fn local(
        &self,
        out: &mut String,
        span: Span,
        binder: BinderId,
        naming: &Naming,
        detail: Detail,
    ) {
        let Self { module, solved, .. } = self;
        let show = |ty| Printer::new(&solved.types, Style::Local).after(naming).add(ty).finish();
        let ty = solved.scheme_printer(binder).map_or_else(
            || show(solved.binder_type(binder)),
            |printer| printer.after(naming).finish(),
        );
        let _ = writeln!(out, "  {} {} : {ty}", self.place(span), module.binder_name(binder));

        let Some(narrowing) = solved.narrowings.get(&binder) else { return };
        if detail == Detail::Everything {
            for binding in &narrowing.bindings {
                let _ =
                    writeln!(out, "    refined from {}", show(solved.patterns[binding.pattern]));
            }
        }
        let mut uses: Vec<_> =
            narrowing.uses.iter().map(|&used| (module.spans.expr(used), used)).collect();
        uses.sort_unstable();
        for (span, used) in uses {
            let _ = writeln!(out, "    {} used as {}", self.place(span), show(solved.exprs[used]));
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
        let arms = branches.iter().map(Arm::from);
        let question = Question { arms, ty, rests: Rests::live(MODULE), named: None };
        let notation = Notation::new(body, self.solved.types.names());
        let answer =
            analyser.ask(body, &self.solved.patterns, &self.solved.types, question, |analysis| {
                Ok((analysis.coverage()?, analysis.tree()?.render(&notation)))
            });
        let mut out =
            format!("{} when on {}\n", self.place(spans.expr(when)), self.solved.show(ty));
        let Ok((coverage, tree)) = answer.result else { return out + "  too complex\n" };
        let _ = match notation.cases(&coverage.missing) {
            _ if !coverage.misfits.is_empty() => writeln!(out, "  a pattern does not fit its type"),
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
