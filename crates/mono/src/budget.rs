//! Bounds the code that a program may ask for.

use crate::input::Units;
use crate::problem::Limit;

/// The expressions that any program may have lowered. Other work is charged as expressions too.
const EXPRESSIONS: usize = 2_000_000;
/// The further ones that each expression in the source allows, so that its first copy is free.
const EXPRESSIONS_PER_EXPRESSION: usize = 4;

/// The work that lowering may still do.
pub(crate) struct Budget {
    expressions_left: usize,
    exceeded: Option<Limit>,
}

impl Budget {
    pub(crate) fn new(units: &Units<'_>) -> Self {
        let expressions_left = EXPRESSIONS + EXPRESSIONS_PER_EXPRESSION * units.expression_count();
        Self { expressions_left, exceeded: None }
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
        self.exceeded
    }
}
