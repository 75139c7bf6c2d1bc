//! The solver's state, and its passage through a module, one top-level group at a time.
//!
//! A group that fails is tried again without refinement, and its errors count only if that fails
//! too. This is what keeps refinement from losing a program that is well typed without it.

use std::sync::Arc;

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use whittle_base::{Index, Name, Pool, Span};
use whittle_canonicalize::{
    BinderId, Body, DefinitionId, ExprId, Group, ImportId, Module, Pattern, PatternId,
    TopLevelExpect,
};

use crate::infer::{Inference, Meaning};
use crate::interface::{Imports, Interface};
use crate::matches::Matches;
use crate::refine::{Flows, Refinement, SchemeFlow};
use crate::store::{ERROR, GROUND, Level, MODULE, Store};
use crate::written::Written;
use crate::{
    Flow, Generalised, Limit, Location, ModuleId, Narrowing, Options, Problem, ProblemKind,
    Solution, Solved, TypeId,
};

/// The results so far.
#[derive(Default)]
pub(crate) struct Tables {
    pub(crate) exprs: ArenaMap<ExprId, TypeId>,
    pub(crate) patterns: ArenaMap<PatternId, TypeId>,
    pub(crate) binders: ArenaMap<BinderId, TypeId>,
    pub(crate) meanings: ArenaMap<BinderId, Meaning>,
    pub(crate) scheme_flows: Pool<SchemeFlow>,
    pub(crate) generalised: ArenaMap<DefinitionId, Generalised>,
    pub(crate) flows: Vec<Flow>,
    pub(crate) narrowings: FxHashMap<BinderId, Narrowing>,
    pub(crate) missing: FxHashMap<ExprId, Vec<String>>,
    pub(crate) matched: Vec<(ExprId, TypeId)>,
}

/// What is solved, and if need be undone, as a whole.
#[derive(Clone, Copy)]
enum Unit {
    Group(Group),
    Expect(TopLevelExpect),
}

pub(crate) struct Solver<'a> {
    pub(crate) module: &'a Module,
    pub(crate) body: &'a Body,
    pub(crate) id: ModuleId,
    pub(crate) refine: bool,
    /// The level of the definition being checked.
    pub(crate) level: Level,
    pub(crate) store: Store,
    pub(crate) tables: Tables,
    pub(crate) problems: Vec<Problem>,
    pub(crate) imports: Imports,
    pub(crate) written: Written,
    pub(crate) inference: Inference,
    pub(crate) flows: Flows,
    pub(crate) refinements: Pool<Refinement>,
    pub(crate) matches: Matches<'a>,
}

impl<'a> Solver<'a> {
    pub(crate) fn new(module: &'a Module, id: ModuleId, options: Options) -> Self {
        let body = &module.body;
        let size = body.exprs.len() + body.patterns.len() + module.types.exprs.len();
        let mut store = Store::new(module.names.clone(), size);
        Self {
            module,
            body,
            id,
            refine: options.refine,
            level: MODULE,
            written: Written::new(&mut store),
            store,
            tables: Tables {
                exprs: ArenaMap::with_capacity(body.exprs.len()),
                patterns: ArenaMap::with_capacity(body.patterns.len()),
                binders: ArenaMap::with_capacity(body.binders.len()),
                meanings: ArenaMap::with_capacity(body.binders.len()),
                ..Tables::default()
            },
            problems: Vec::new(),
            imports: Imports::default(),
            inference: Inference::default(),
            flows: Flows::default(),
            refinements: Pool::default(),
            matches: Matches::default(),
        }
    }

    /// Solves the module, and says whether any of its errors might be the fault of refinement.
    pub(crate) fn run<'i>(
        mut self,
        imports: &dyn Fn(ImportId) -> Option<&'i Interface>,
    ) -> (Solution, bool) {
        self.import_externals(imports);
        self.declare_types();
        self.store.commit();
        let groups = self.module.groups.iter().copied().map(Unit::Group);
        let mut doubtful = false;
        for unit in groups.chain(self.module.expects.iter().copied().map(Unit::Expect)) {
            doubtful |= self.solve_unit(unit);
            if self.store.is_exhausted() {
                if !self.problems.iter().any(is_limit) {
                    self.report(self.span_of(unit), ProblemKind::Limit(Limit::TypeSize));
                }
                let doubtful = self.refine && doubtful;
                return (self.finish(Vec::new()), doubtful);
            }
        }
        self.decide_ingested_files();
        let before = self.problems.len();
        let exposed = self.module.exposed_values.iter().map(|&binder| self.binder_type(binder));
        let exposed: Vec<_> = exposed.collect();
        let settled = self.settle(Default::default(), &exposed, GROUND);
        self.tables.flows.extend(settled.body);
        let doubtful = self.refine && (doubtful || self.has_errors_since(before));
        (self.finish(settled.scheme), doubtful)
    }

    /// Says whether the unit has errors, and flows that might be to blame for them.
    fn solve_unit(&mut self, unit: Unit) -> bool {
        let before = self.problems.len();
        let (checkpoint, flows) = (self.store.checkpoint(), self.tables.flows.len());
        let attempt = |solver: &mut Self, refine: bool| {
            let refine = std::mem::replace(&mut solver.refine, refine);
            match unit {
                Unit::Group(group) => solver.top_level_group(group),
                Unit::Expect(expect) => solver.top_level_expect(expect.body),
            }
            solver.refine = refine;

            solver.has_errors_since(before)
                && !solver.store.is_exhausted()
                && !solver.problems[before..].iter().any(is_limit)
        };
        let mut failed = attempt(self, self.refine);
        let doubtful = self.flows.any_new() || !self.refinements.is_empty();
        if failed && !self.refinements.is_empty() {
            // The second retry restores the refined tables, which an editor shows.
            for refine in [false, true] {
                self.store.undo(checkpoint);
                self.problems.truncate(before);
                self.tables.flows.truncate(flows);
                self.flows.undo();
                self.forget_unit();
                failed = attempt(self, refine);
                if !failed {
                    break;
                }
            }
        }
        self.record_narrowings();
        self.record_matches();
        self.flows.commit();
        self.store.commit();
        self.forget_unit();
        doubtful && (failed || self.store.is_exhausted())
    }

    fn forget_unit(&mut self) {
        self.refinements.truncate(0);
        self.matches.clear();
        self.written.forget_unit();
    }

    fn span_of(&self, unit: Unit) -> Span {
        match unit {
            Unit::Expect(expect) => expect.span,
            Unit::Group(group) => (self.body.definition_lists[group.members].first())
                .map(|&first| self.module.spans.pattern(self.body.definitions[first].pattern))
                .unwrap_or_default(),
        }
    }

    fn finish(mut self, module_flows: Vec<SchemeFlow>) -> Solution {
        let mut scheme_flows = FxHashMap::default();
        let mut schemes = ArenaMap::with_capacity(self.body.binders.len());
        for group in &self.module.groups {
            for &id in &self.body.definition_lists[group.members] {
                let binders = binders_of(self.body, self.body.definitions[id].pattern);
                schemes.extend(binders.into_iter().map(|binder| (binder, true)));
            }
        }
        for (binder, &meaning) in self.tables.meanings.iter() {
            if let Meaning::Generic(_) = meaning {
                schemes.insert(binder, true);
            }
            if let Meaning::Generic(flows) = meaning
                && !flows.is_empty()
            {
                scheme_flows.insert(binder, self.tables.scheme_flows[flows].to_vec());
            }
        }
        for &binder in self.module.exposed_values.iter().filter(|_| !module_flows.is_empty()) {
            let own: &mut Vec<_> = scheme_flows.entry(binder).or_default();
            own.extend(self.flows_about(self.binder_type(binder), &module_flows));
        }
        let Tables {
            exprs,
            patterns,
            binders,
            generalised,
            flows,
            narrowings,
            missing,
            matched,
            ..
        } = self.tables;
        let solved = Solved {
            module: self.id,
            types: Arc::new(self.store.types),
            exprs,
            patterns,
            binders,
            narrowings,
            generalised,
            flows,
            opaques: self.written.opaques,
            externals: self.imports.values,
            missing,
            schemes,
            scheme_flows,
            matched,
        };
        let interface = Interface::new(self.module, &solved, &self.written.templates);
        Solution { solved, interface, problems: self.problems }
    }

    pub(crate) fn report(&mut self, span: Span, kind: ProblemKind) {
        // Past the limit, types are cut short, and what seems wrong with them is not.
        if !self.store.is_exhausted() || matches!(kind, ProblemKind::Limit(_)) {
            self.problems.push(Problem { span, kind });
        }
    }

    pub(crate) fn has_errors_since(&self, count: usize) -> bool {
        self.problems[count..].iter().any(Problem::is_error)
    }

    #[inline]
    pub(crate) fn fresh(&mut self) -> TypeId {
        self.store.fresh(self.level)
    }

    pub(crate) fn origin(&mut self, span: Span) -> Index<Location> {
        self.store.add_origin(Location { module: self.id, span })
    }

    #[inline]
    pub(crate) fn binder_type(&self, binder: BinderId) -> TypeId {
        self.tables.binders.get(binder).copied().unwrap_or(ERROR)
    }

    #[inline]
    pub(crate) fn pattern_type(&self, pattern: PatternId) -> TypeId {
        self.tables.patterns.get(pattern).copied().unwrap_or(ERROR)
    }

    pub(crate) fn text(&self, name: Name) -> String {
        self.store.names.text(name).to_owned()
    }
}

fn is_limit(problem: &Problem) -> bool {
    matches!(problem.kind, ProblemKind::Limit(_))
}

/// The names that a pattern binds, from left to right.
pub(crate) fn binders_of(body: &Body, pattern: PatternId) -> SmallVec<[BinderId; 2]> {
    let (mut work, mut binders) =
        (SmallVec::<[PatternId; 4]>::from_elem(pattern, 1), SmallVec::new());
    while let Some(id) = work.pop() {
        match body.patterns[id] {
            Pattern::Bind(binder) => binders.push(binder),
            Pattern::As { pattern, binder } => {
                binders.push(binder);
                work.push(pattern);
            }
            Pattern::Unwrap { pattern, .. } => work.push(pattern),
            Pattern::Or(parts) | Pattern::Tuple(parts) | Pattern::Tag { payloads: parts, .. } => {
                work.extend_from_slice(&body.pattern_lists[parts]);
            }
            Pattern::Record(fields) => {
                work.extend(body.field_patterns[fields].iter().map(|field| field.pattern))
            }
            Pattern::List { items, rest } => {
                work.extend(
                    body.pattern_lists[items].iter().copied().chain(rest.map(|rest| rest.pattern)),
                );
            }
            _ => {}
        }
    }
    binders.sort_unstable();
    binders.dedup();
    binders
}
