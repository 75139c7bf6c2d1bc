//! What the solver found, for people and tools to read: the `types` listing and the dumps.

mod facts;

use whittle_base::Span;
use whittle_canonicalize::{BinderId, DefinitionId, ExprId, Module};
use whittle_exhaustiveness::{self as exhaustiveness, Binding, DecisionTree, Node, NodeId};

pub use self::facts::{Decision, Definition, Flows, Match, Name, Place, Verdict};
use crate::matches::{Analyser, Arm, Notation, Question, Rests, branches};
use crate::print::{Naming, Printer, Style};
use crate::solved::Solved;
use crate::types::{MODULE, TypeId};

/// Gives the line and column, both from 1, of a byte offset.
type Locate<'a> = &'a dyn Fn(u32) -> Place;

/// The output of `whittle types`: each top-level definition with the refined names in it.
pub fn list_types(module: &Module, solved: &Solved, locate: Locate<'_>) -> String {
    let definitions = Listing::new(module, solved, locate).definitions(Detail::RefinedNames);
    definitions.iter().map(Definition::to_string).collect()
}

/// Like [`list_types`], with every alias spelt out, so that equal types have equal texts. Which
/// alias a type goes by may depend on the order of the functions of its recursive group.
pub fn list_types_in_full(module: &Module, solved: &Solved, locate: Locate<'_>) -> String {
    let listing = Listing { in_full: true, ..Listing::new(module, solved, locate) };
    listing.definitions(Detail::RefinedNames).iter().map(Definition::to_string).collect()
}

/// The `solve` dump: like [`list_types`], with every local name and each definition's flows.
pub fn dump(module: &Module, solved: &Solved, locate: Locate<'_>) -> String {
    definitions(module, solved, locate).iter().map(Definition::to_string).collect()
}

/// What [`dump`] writes, as data.
pub fn definitions(module: &Module, solved: &Solved, locate: Locate<'_>) -> Vec<Definition> {
    Listing::new(module, solved, locate).definitions(Detail::Everything)
}

/// The `exhaustiveness` dump: the verdict and the decision tree of each `when`.
pub fn dump_matches(module: &Module, solved: &Solved, locate: Locate<'_>) -> String {
    matches(module, solved, locate).iter().map(Match::to_string).collect::<Vec<_>>().join("\n")
}

/// What [`dump_matches`] writes, as data.
pub fn matches(module: &Module, solved: &Solved, locate: Locate<'_>) -> Vec<Match> {
    let listing = Listing::new(module, solved, locate);
    let mut matched = solved.matched.clone();
    matched.sort_by_key(|&(when, _)| module.spans.expr(when));
    let mut analyser = Analyser::default();
    matched.into_iter().map(|(when, ty)| listing.matching(&mut analyser, when, ty)).collect()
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
    /// Whether aliases are spelt out.
    in_full: bool,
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
        Self { module, solved, locate, in_full: false, binders }
    }

    fn place(&self, span: Span) -> Place {
        (self.locate)(span.start)
    }

    fn binders_in(&self, span: Span) -> impl Iterator<Item = (Span, BinderId)> {
        let first = self.binders.partition_point(|(own, _)| own.start < span.start);
        self.binders[first..].iter().copied().take_while(move |(own, _)| own.start < span.end)
    }

    fn definitions(&self, detail: Detail) -> Vec<Definition> {
        let Module { body, spans, groups, .. } = self.module;
        let mut definitions: Vec<DefinitionId> = groups
            .iter()
            .flat_map(|group| &body.definition_lists[group.members])
            .copied()
            .collect();
        definitions.sort_by_key(|&id| spans.expr(body.definitions[id].value));
        definitions.into_iter().filter_map(|id| self.definition(id, detail)).collect()
    }

    /// A definition, unless it defines no name that the user wrote.
    fn definition(&self, id: DefinitionId, detail: Detail) -> Option<Definition> {
        let Module { body, spans, .. } = self.module;
        let definition = body.definitions[id];
        let mut binders = body.binders_of(definition.pattern);
        binders.retain(|binder| !body.binders[*binder].synthetic);
        if binders.is_empty() {
            return None;
        }
        let (mut names, mut naming) = (Vec::new(), Naming::default());
        for (binder, printer) in binders
            .iter()
            .filter_map(|&id| Some((id, self.solved.scheme_printer(id, self.in_full)?)))
        {
            let ty;
            (ty, naming) = printer.finish_with_naming();
            names.push(self.name(binder, ty));
        }
        // The value of a member or of a module's parameters has the place of its own names.
        let is_listed = |binder: &BinderId| {
            (detail == Detail::Everything || self.solved.narrowings.contains_key(binder))
                && !binders.contains(binder)
        };
        let locals = self.binders_in(spans.expr(definition.value)).map(|(_, binder)| binder);
        let locals = locals.filter(is_listed).map(|binder| self.local(binder, &naming, detail));
        let flows = if detail == Detail::Everything { self.flows(id) } else { None };
        Some(Definition { names, locals: locals.collect(), flows })
    }

    fn name(&self, binder: BinderId, ty: String) -> Name {
        let place = self.place(self.module.spans.binder(binder));
        let name = self.module.binder_name(binder).to_string();
        Name { place, name, ty, refined_from: Vec::new(), uses: Vec::new() }
    }

    /// A name inside a definition, whose type has given its variables their `naming`.
    fn local(&self, binder: BinderId, naming: &Naming, detail: Detail) -> Name {
        let Self { module, solved, .. } = self;
        let show = |ty| {
            Printer::new(&solved.types, Style::Local)
                .in_full(self.in_full)
                .after(naming)
                .add(ty)
                .finish()
        };
        let ty = solved.scheme_printer(binder, self.in_full).map_or_else(
            || show(solved.binder_type(binder)),
            |printer| printer.after(naming).finish(),
        );
        let mut name = self.name(binder, ty);
        let Some(narrowing) = solved.narrowings.get(&binder) else { return name };
        if detail == Detail::Everything {
            let matched = narrowing.bindings.iter().map(|binding| solved.patterns[binding.pattern]);
            name.refined_from.extend(matched.map(show));
        }
        let mut uses: Vec<_> =
            narrowing.uses.iter().map(|&used| (module.spans.expr(used), used)).collect();
        uses.sort_unstable();
        name.uses.extend(
            uses.into_iter().map(|(span, used)| (self.place(span), show(solved.exprs[used]))),
        );
        name
    }

    /// The type again with each tail told apart, and the flows between the tails.
    fn flows(&self, id: DefinitionId) -> Option<Flows> {
        let generalised = self.solved.generalised.get(id).filter(|own| !own.flows.is_empty())?;
        let ty = self.solved.patterns[self.module.body.definitions[id].pattern];
        // One printer writes them all, a line each, so that a tail has one name throughout.
        let mut printer = Printer::new(&self.solved.types, Style::Exact).add(ty);
        for flow in &generalised.flows {
            printer = printer.add_text("\n").add(flow.source).add_text("\n").add(flow.target);
        }
        let text = printer.finish();
        let mut types = text.lines().map(str::to_owned);
        let ty = types.next()?;
        Some(Flows { ty, flows: std::iter::from_fn(|| types.next().zip(types.next())).collect() })
    }

    fn matching(&self, analyser: &mut Analyser<'a>, when: ExprId, ty: TypeId) -> Match {
        let Module { body, spans, .. } = self.module;
        let branches = branches(body, when);
        let arms = branches.iter().map(Arm::from);
        let question = Question { arms, ty, rests: Rests::live(MODULE), named: None };
        let notation = Notation::new(body, self.solved.types.names());
        let answer =
            analyser.ask(body, &self.solved.patterns, &self.solved.types, question, |analysis| {
                Ok((analysis.coverage()?, analysis.tree()?.clone()))
            });
        let verdict = answer.result.ok().map(|(coverage, tree)| {
            let unreached = coverage.unreached.iter().map(|unreached| {
                let whole = branches[unreached.arm].pattern;
                self.place(
                    spans.pattern(unreached.alternative.map_or(whole, |it| analyser.source(it))),
                )
            });
            Verdict {
                fits: coverage.misfits.is_empty(),
                missing: notation.cases(&coverage.missing),
                unreached: unreached.collect(),
                decisions: tree.node_ids().map(|node| decision(&tree, node, &notation)).collect(),
                tree_text: tree.render(&notation),
            }
        });
        Match { place: self.place(spans.expr(when)), ty: self.solved.show(ty), verdict }
    }
}

fn decision<Label: Copy, Literal>(
    tree: &DecisionTree<Label, Literal, TypeId>,
    node: NodeId,
    notation: &impl exhaustiveness::Notation<Label, Literal>,
) -> Decision {
    let position = |node: NodeId| tree.root().index() - node.index();
    match tree.node(node) {
        Node::Switch { place, cases, default } => {
            let cases =
                cases.iter().map(|it| (tree.render_test(&it.test, notation), position(it.target)));
            let part = tree.render_place(place, notation);
            Decision::Test { part, cases: cases.collect(), default: default.map(position) }
        }
        Node::Arm { arm, bindings, fallback } => {
            let binding = |it: &Binding| {
                (notation.name(it.occurrence), tree.render_place(it.place, notation))
            };
            let bindings = bindings.iter().map(binding).collect();
            Decision::Branch { branch: arm, bindings, fallback: fallback.map(position) }
        }
        Node::Fail => Decision::Fail,
    }
}
