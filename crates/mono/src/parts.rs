//! The owner of the tables that outlive the lowering of one function.
//!
//! Each part keeps its own state private, and borrows the others that it needs. Only lowering and
//! the loop that drives it, which use every part, see this struct.

use whittle_ir::Builder;

use crate::abilities::{Decider, Decisions, Implementations, Subject};
use crate::boundary::{Survey, Surveyor};
use crate::budget::Budget;
use crate::convert::{Converter, Planner, Plans};
use crate::derive::Deriver;
use crate::describe::Describer;
use crate::emit::Emitter;
use crate::input::{Site, Units};
use crate::instances::Instances;
use crate::locals::Locals;
use crate::matcher::Matcher;
use crate::positions::Positions;
use crate::problem::{Limit, ProblemKind, Problems};
use crate::represent::Representations;
use crate::top_level::TopLevel;
use crate::typing::{ScopeId, Typing};
use crate::work::WorkList;

/// A program in the making.
pub(crate) struct Parts<'a> {
    pub(crate) units: &'a Units<'a>,
    pub(crate) typing: Typing<'a>,
    pub(crate) representations: Representations,
    pub(crate) plans: Plans,
    pub(crate) top_level: TopLevel<'a>,
    pub(crate) implementations: Implementations<'a>,
    pub(crate) decisions: Decisions,
    pub(crate) locals: Locals,
    pub(crate) instances: Instances,
    pub(crate) matcher: Matcher<'a>,
    pub(crate) work: WorkList<'a>,
    pub(crate) positions: Positions<'a>,
    pub(crate) describer: Option<Describer>,
    pub(crate) surveyor: Surveyor,
    pub(crate) budget: Budget,
    pub(crate) problems: Problems,
    /// The places that the program reports by number.
    pub(crate) sites: Vec<Site>,
}

impl<'a> Parts<'a> {
    pub(crate) fn new(units: &'a Units<'a>, describe: bool) -> Self {
        let mut top_level = TopLevel::new(units);
        Self {
            units,
            typing: Typing::new(units),
            representations: Representations::default(),
            plans: Plans::default(),
            implementations: Implementations::default(),
            decisions: Decisions::new(units, &mut top_level),
            top_level,
            locals: Locals::default(),
            instances: Instances::default(),
            matcher: Matcher::default(),
            work: WorkList::default(),
            positions: Positions::new(units),
            describer: describe.then(Describer::default),
            surveyor: Surveyor::default(),
            budget: Budget::new(units),
            problems: Problems::default(),
            sites: Vec::new(),
        }
    }

    /// The limit that has been exceeded, if any.
    pub(crate) fn exceeded(&self) -> Option<Limit> {
        self.representations.exceeded(&self.typing).or(self.budget.exceeded())
    }

    /// Whether a limit, a fault or a clash of types means that lowering only has to come to an end.
    pub(crate) fn has_failed(&self) -> bool {
        self.exceeded().is_some() || self.typing.complaint().is_some() || self.problems.has_clash()
    }

    /// The scope of a copy of some code, unless an implementation rules that copy out.
    pub(crate) fn scope(
        &mut self,
        outer: ScopeId,
        around: &[ScopeId],
        subject: Subject,
    ) -> Option<ScopeId> {
        let Self { decisions, implementations, typing, top_level, .. } = self;
        let mut decider = Decider { decisions, implementations, typing, top_level };
        let (unit, definition) = match decider.scope(outer, around, subject) {
            Ok(scope) => return Some(scope),
            Err(cause) => cause,
        };
        let module = self.units[unit].module;
        let names = module.body.binders_of(module.body.definitions[definition].pattern);
        let implementation = names.first().map_or("", |&name| module.binder_name(name)).into();
        self.report_at_origin(ProblemKind::NarrowImplementation { implementation });
        None
    }

    /// Records a problem at the last place in the user's code that led here.
    pub(crate) fn report_at_origin(&mut self, kind: ProblemKind) {
        if let Some(site) = self.work.origin.filter(|_| !self.has_failed()) {
            self.problems.report(site, kind);
        }
    }

    pub(crate) fn emitter<'p>(&'p mut self, builder: &'p mut Builder) -> Emitter<'p, 'a> {
        Emitter { builder, typing: &mut self.typing, representations: &mut self.representations }
    }

    pub(crate) fn converter<'p>(&'p mut self, builder: &'p mut Builder) -> Converter<'p, 'a> {
        let Self { typing, representations, plans, budget, .. } = self;
        Converter { emitter: Emitter { builder, typing, representations }, plans, budget }
    }

    pub(crate) fn deriver<'p>(&'p mut self, builder: &'p mut Builder) -> Deriver<'p, 'a> {
        let Self { typing, representations, top_level, implementations, work, .. } = self;
        let emitter = Emitter { builder, typing, representations };
        Deriver { emitter, top_level, implementations, work }
    }

    pub(crate) fn survey(&mut self) -> Survey<'_, 'a> {
        let Self { surveyor, typing, representations, .. } = self;
        Survey { surveyor, typing, representations }
    }

    /// The describer with what it borrows, if a description is wanted.
    pub(crate) fn describer(&mut self) -> Option<(&mut Describer, Planner<'_, 'a>)> {
        let Self { describer, typing, representations, plans, .. } = self;
        Some((describer.as_mut()?, Planner { plans, typing, representations }))
    }
}
