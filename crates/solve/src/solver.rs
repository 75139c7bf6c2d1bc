//! The solver's state, and its passage through a module, one top-level group at a time.
//!
//! A group that fails is tried again without refinement, and its errors count only if that fails
//! too. This is what keeps refinement from losing a program that is well typed without it.

mod tables;

use whittle_base::{Index, Name, Pool, Span};
use whittle_canonicalize::{BinderId, Body, Group, ImportId, Module, PatternId, TopLevelExpect};

use self::tables::Tables;
use crate::infer::Inference;
use crate::interface::{Imports, Interface};
use crate::matches::Matches;
use crate::refine::{Flows, Mark, Refinement, Settled};
use crate::store::{Checkpoint, ERROR, GROUND, Level, MODULE, Store};
use crate::written::Written;
use crate::{Limit, Location, ModuleId, Options, Problem, ProblemKind, Solution, TypeId};

/// What is solved, and if need be undone, as a whole.
#[derive(Clone, Copy)]
enum Unit {
    Group(Group),
    Expect(TopLevelExpect),
}

/// Where the solver stood before a unit.
#[derive(Clone, Copy)]
struct Start {
    store: Checkpoint,
    problems: usize,
}

/// What one run of the solver gives.
pub(crate) struct Outcome {
    pub(crate) solution: Solution,
    /// Whether it has errors that the refinement of an earlier definition may have caused.
    pub(crate) doubtful: bool,
}

/// The state of solving one module. Each part of the crate adds its methods to it.
pub(crate) struct Solver<'a> {
    pub(crate) module: &'a Module,
    pub(crate) body: &'a Body,
    pub(crate) id: ModuleId,
    /// Whether the unit being solved has its names refined.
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
            tables: Tables::new(body),
            problems: Vec::new(),
            imports: Imports::default(),
            inference: Inference::default(),
            flows: Flows::default(),
            refinements: Pool::default(),
            matches: Matches::default(),
        }
    }

    pub(crate) fn run<'i>(
        mut self,
        imports: &dyn Fn(ImportId) -> Option<&'i Interface>,
    ) -> Outcome {
        self.import_externals(imports);
        self.declare_types();
        self.store.commit();
        let groups = self.module.groups.iter().copied().map(Unit::Group);
        let expects = self.module.expects.iter().copied().map(Unit::Expect);
        let mut doubtful = false;
        for unit in groups.chain(expects) {
            doubtful |= self.solve_unit(unit);
            if self.store.is_exhausted() {
                self.report_exhaustion(self.span_of(unit));
                return Outcome { solution: self.finish(&Settled::default()), doubtful };
            }
        }
        self.decide_ingested_files();

        // Values that are not generalised have left their flows to the module.
        let before = self.problems.len();
        let exposed = self.module.exposed_values.iter().map(|&binder| self.binder_type(binder));
        let exposed: Vec<_> = exposed.collect();
        let settled = self.settle(Mark::default(), &exposed, GROUND);
        self.report_exhaustion(Span::default());
        doubtful |= self.has_errors_since(before) && !self.tables.narrowings.is_empty();
        Outcome { solution: self.finish(&settled), doubtful }
    }

    /// Reports that the budget has run out at `span`, if it has and no limit has been reported.
    pub(crate) fn report_exhaustion(&mut self, span: Span) {
        if self.store.is_exhausted() && !self.problems.iter().any(is_limit) {
            self.report(span, ProblemKind::Limit(Limit::TypeSize));
        }
    }

    /// Says whether the unit has errors, for which refinement so far might be to blame.
    fn solve_unit(&mut self, unit: Unit) -> bool {
        let start = Start { store: self.store.checkpoint(), problems: self.problems.len() };
        let mut failed = self.fails(unit, start);
        let has_refined = !(self.refinements.is_empty() && self.tables.narrowings.is_empty());
        if failed && !self.refinements.is_empty() {
            self.undo_unit(start);
            self.refine = false;
            failed = self.fails(unit, start);
            self.refine = true;
            if failed {
                // The errors to report, and the types that an editor shows, are the refined ones.
                self.undo_unit(start);
                failed = self.fails(unit, start);
            }
        }
        self.record_narrowings();
        self.record_matches();
        self.flows.commit();
        self.store.commit();
        self.forget_unit();
        has_refined && (failed || self.store.is_exhausted())
    }

    /// Checks a unit, and says whether it has errors that are worth another try: a limit is not.
    fn fails(&mut self, unit: Unit, start: Start) -> bool {
        match unit {
            Unit::Group(group) => self.top_level_group(group),
            Unit::Expect(expect) => self.top_level_expect(expect.body),
        }
        self.has_errors_since(start.problems)
            && !self.store.is_exhausted()
            && !self.problems[start.problems..].iter().any(is_limit)
    }

    fn undo_unit(&mut self, start: Start) {
        self.store.undo(start.store);
        self.problems.truncate(start.problems);
        self.flows.undo();
        self.written.undo();
        self.forget_unit();
    }

    fn forget_unit(&mut self) {
        self.refinements.truncate(0);
        self.matches.clear();
        self.inference.forget_unit();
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
