//! The way in: [`Checker`] holds the memory, and [`Analysis`] answers questions about one match.

use std::hash::Hash;

use crate::budget::Budget;
use crate::build::{self, Workspace};
use crate::graph::Graph;
use crate::places::{PlaceTables, Places};
use crate::rows::Rows;
use crate::shapes::{ShapeTables, Shapes};
use crate::{DEFAULT_BUDGET, DecisionTree, Matrix, TooComplex, Types};

/// Analyses matches, one after another.
///
/// It keeps nothing but memory from one to the next, which spares a small match any allocation.
#[derive(Debug)]
pub struct Checker<Label, Literal, Ty> {
    budget: u64,
    shapes: ShapeTables<Label, Ty>,
    places: PlaceTables<Label>,
    tree: DecisionTree<Label, Literal, Ty>,
    rows: Rows,
    workspace: Workspace<Label, Literal>,
    graph: Graph,
}

impl<Label, Literal, Ty> Default for Checker<Label, Literal, Ty> {
    fn default() -> Self {
        Self::with_budget(DEFAULT_BUDGET)
    }
}

impl<Label, Literal, Ty> Checker<Label, Literal, Ty> {
    /// A checker that gives each analysis, with all questions put to it, this many steps.
    pub fn with_budget(steps: u64) -> Self {
        Self {
            // Everything stored costs a step, so this keeps each index within 32 bits.
            budget: steps.min(u64::from(u32::MAX / 2)),
            shapes: ShapeTables::new(),
            places: PlaceTables::new(),
            tree: DecisionTree::new(),
            rows: Rows::new(),
            workspace: Workspace::new(),
            graph: Graph::default(),
        }
    }
}

impl<Label: Copy + Eq + Hash, Literal: Clone + Eq + Hash, Ty> Checker<Label, Literal, Ty> {
    /// Builds the decision tree of a match on a value of type `ty`.
    pub fn analyse<'a, Host: Types<Label = Label, Ty = Ty>>(
        &'a mut self,
        host: &'a Host,
        matrix: &'a Matrix<Label, Literal>,
        ty: Ty,
    ) -> Result<Analysis<'a, Host, Literal>, TooComplex> {
        self.rows.clear(matrix.patterns.len());
        self.graph.clear();
        let shapes = Shapes::new(host, Budget(self.budget), &mut self.shapes);
        let mut analysis = Analysis {
            matrix,
            places: Places::new(shapes, &mut self.tree, &mut self.places, ty),
            rows: &mut self.rows,
            graph: &mut self.graph,
            is_void: false,
        };
        build::build(&mut analysis, &mut self.workspace)?;
        Ok(analysis)
    }
}

/// One match, with its decision tree built. Coverage and narrowing are read off that tree, so they
/// cannot disagree with what runs.
///
/// If a pattern does not fit its type, as a list pattern on a union, then the program has an error
/// that the host will report. The analysis then finds no fault with coverage and narrows nothing.
pub struct Analysis<'a, Host: Types, Literal> {
    pub(crate) matrix: &'a Matrix<Host::Label, Literal>,
    pub(crate) places: Places<'a, Host, Literal>,
    pub(crate) rows: &'a mut Rows,
    pub(crate) graph: &'a mut Graph,
    /// Whether the matched type was found to have no values.
    pub(crate) is_void: bool,
}

impl<Host: Types, Literal> Analysis<'_, Host, Literal> {
    /// The tests that pick an arm. Clone it to keep it.
    pub fn tree(&self) -> &DecisionTree<Host::Label, Literal, Host::Ty> {
        self.places.tree
    }

    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), TooComplex> {
        self.places.shapes.budget.spend(steps)
    }
}
