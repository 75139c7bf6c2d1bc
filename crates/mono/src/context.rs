//! What the functions of one program share while they are lowered.

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::Span;

use crate::convert::Plans;
use crate::describe::Describer;
use crate::ground::{Ground, Grounds};
use crate::ir::Program;
use crate::lower::{Locals, Matcher};
use crate::represent::Representation;
use crate::specialise::{Targets, WorkList};
use crate::typing::{Typing, UnitId};
use crate::{Limit, Problem, ProblemKind, Site, Unit};

/// The expressions that any program may have lowered. Other work is charged as expressions too.
const EXPRESSIONS: usize = 2_000_000;
/// The further ones that each expression in the source allows, so that its first copy is free.
const EXPRESSIONS_PER_EXPRESSION: usize = 4;
/// The steps that the types of any program may take.
const TYPE_STEPS: usize = 20_000_000;
/// The further steps that each expression in the source allows them.
const TYPE_STEPS_PER_EXPRESSION: usize = 20;

/// A program in the making.
pub(crate) struct Context<'a> {
    pub(crate) units: &'a [Unit<'a>],
    pub(crate) typing: Typing<'a>,
    pub(crate) representations: FxHashMap<Ground, Representation>,
    pub(crate) plans: Plans,
    pub(crate) targets: Targets<'a>,
    pub(crate) locals: Locals,
    pub(crate) matcher: Matcher<'a>,
    pub(crate) work: WorkList<'a>,
    pub(crate) program: Program,
    pub(crate) sites: Vec<Site>,
    pub(crate) describer: Option<Describer>,
    pub(crate) problems: Vec<Problem>,
    /// The places that have a problem, which gets one message however many copies have it.
    reported: FxHashSet<Site>,
    expressions_left: usize,
    /// The limit that has been exceeded. From then on, lowering only has to come to an end.
    exceeded: Option<Limit>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(units: &'a [Unit<'a>], describe: bool) -> Self {
        let expressions: usize = units.iter().map(|unit| unit.module.body.exprs.len()).sum();
        let grounds = Grounds::new(TYPE_STEPS + TYPE_STEPS_PER_EXPRESSION * expressions);
        Self {
            units,
            typing: Typing::new(units, grounds),
            representations: FxHashMap::default(),
            plans: Plans::default(),
            targets: Targets::new(units),
            locals: Locals::default(),
            matcher: Matcher::default(),
            work: WorkList::default(),
            program: Program::default(),
            sites: Vec::new(),
            describer: describe.then(Describer::default),
            problems: Vec::new(),
            reported: FxHashSet::default(),
            expressions_left: EXPRESSIONS + EXPRESSIONS_PER_EXPRESSION * expressions,
            exceeded: None,
        }
    }

    pub(crate) fn grounds(&self) -> &Grounds {
        &self.typing.grounds
    }

    pub(crate) fn site(&self, unit: UnitId, span: Span) -> Site {
        Site { module: self.units[unit].solved.module, span }
    }

    /// Gives a place a number, for the program to report by.
    pub(crate) fn number_site(&mut self, site: Site) -> u32 {
        self.sites.push(site);
        self.sites.len() as u32 - 1
    }

    /// Records a problem, unless its place has one or it may only follow from a limit.
    pub(crate) fn report(&mut self, site: Site, kind: ProblemKind) {
        if self.exceeded.is_none() && self.reported.insert(site) {
            self.problems.push(Problem { module: site.module, span: site.span, kind });
        }
    }

    /// Takes the cost of some expressions from the budget.
    pub(crate) fn spend(&mut self, expressions: usize) {
        match self.expressions_left.checked_sub(expressions) {
            Some(left) => self.expressions_left = left,
            None => self.exceed(Limit::Specialisations),
        }
    }

    /// Notes that a limit has been exceeded.
    pub(crate) fn exceed(&mut self, limit: Limit) {
        self.exceeded.get_or_insert(limit);
    }

    /// The first limit that has been exceeded, if any.
    pub(crate) fn exceeded(&self) -> Option<Limit> {
        self.exceeded.or(self.grounds().is_exhausted().then_some(Limit::TypeSize))
    }
}
