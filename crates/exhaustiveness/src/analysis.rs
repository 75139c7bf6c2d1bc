//! The way in: [`Checker`] holds the memory, and [`Analysis`] answers questions about one match.

use std::hash::Hash;

use crate::budget::Budget;
use crate::build::Workspace;
use crate::flat::Flat;
use crate::graph::Graph;
use crate::matrix::Pattern;
use crate::places::{Length, PlaceTables, Places};
use crate::rows::Rows;
use crate::shapes::{ShapeTables, Shapes};
use crate::tested::Tested;
use crate::{DEFAULT_BUDGET, DecisionTree, Matrix, PatternId, PlaceId, Step, TooComplex, Types};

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
    tested: Tested<Label>,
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
            tested: Tested::new(),
        }
    }
}

impl<Label: Copy + Eq + Hash, Literal: Clone + Eq + Hash, Ty> Checker<Label, Literal, Ty> {
    /// Analyses a match on a value of type `ty`.
    pub fn analyse<'a, Host: Types<Label = Label, Ty = Ty>>(
        &'a mut self,
        host: &'a Host,
        matrix: &'a Matrix<Label, Literal>,
        ty: Ty,
    ) -> Result<Analysis<'a, Host, Literal>, TooComplex> {
        let shapes = Shapes::new(host, Budget(self.budget), &mut self.shapes);
        self.tested.clear();
        let mut analysis = Analysis {
            matrix,
            places: Places::new(shapes, &mut self.tree, &mut self.places, ty),
            rows: &mut self.rows,
            graph: &mut self.graph,
            tested: &mut self.tested,
            workspace: &mut self.workspace,
            flat: None,
            is_void: false,
        };
        analysis.flat = analysis.recognise_flat()?;
        if analysis.flat.is_none() {
            analysis.build()?;
        }
        Ok(analysis)
    }
}

/// One match, ready for questions.
///
/// A pattern that does not fit its type, as a list pattern on a union, matches nothing. The coverage
/// lists it among its [misfits](crate::Coverage::misfits), and no name is narrowed on its account.
///
/// Once a question has ended in [`TooComplex`], so does every later one.
pub struct Analysis<'a, Host: Types, Literal> {
    pub(crate) matrix: &'a Matrix<Host::Label, Literal>,
    pub(crate) places: Places<'a, Host, Literal>,
    pub(crate) rows: &'a mut Rows,
    pub(crate) graph: &'a mut Graph,
    pub(crate) tested: &'a mut Tested<Host::Label>,
    pub(crate) workspace: &'a mut Workspace<Host::Label, Literal>,
    /// Stands in for the tree and the rows until something needs them.
    pub(crate) flat: Option<Flat>,
    /// Whether the matched type was found to have no values.
    pub(crate) is_void: bool,
}

impl<Host: Types, Literal: Clone + Eq + Hash> Analysis<'_, Host, Literal> {
    /// The tests that pick an arm. Clone it to keep it.
    pub fn tree(&mut self) -> Result<&DecisionTree<Host::Label, Literal, Host::Ty>, TooComplex> {
        self.begin_question()?;
        if self.flat.is_some() {
            self.build()?;
            self.flat = None;
        }
        Ok(self.places.tree)
    }

    /// What is left of the budget, for a host that bounds the work on all its matches together.
    pub fn steps_left(&self) -> u64 {
        self.places.shapes.budget.0
    }

    /// Fails if the budget has run out. The question that used it up has left the tables half
    /// filled.
    pub(crate) fn begin_question(&mut self) -> Result<(), TooComplex> {
        self.spend(1)
    }

    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), TooComplex> {
        self.places.shapes.budget.spend(steps)
    }

    /// The patterns directly inside one that stands at `place`, each with its own place.
    pub(crate) fn parts(
        &mut self,
        pattern: PatternId,
        place: PlaceId,
    ) -> Result<Vec<(PatternId, PlaceId)>, TooComplex> {
        let matrix = self.matrix;
        let mut part = |(pattern, step)| Ok((pattern, self.places.part(place, step)?));
        match matrix.get(pattern) {
            Pattern::Wildcard | Pattern::Literal(_) | Pattern::Range(_) => Ok(Vec::new()),
            Pattern::Bind(_, inner) => Ok(inner.iter().map(|&inner| (inner, place)).collect()),
            Pattern::Or(choices) => {
                Ok(choices.of(&matrix.parts).iter().map(|&it| (it, place)).collect())
            }
            Pattern::Tag(tag, payloads) => {
                let steps = (0..).map(|index| Step::Payload(tag, index));
                payloads.of(&matrix.parts).iter().copied().zip(steps).map(part).collect()
            }
            Pattern::Product(fields) => {
                let fields = fields.of(&matrix.fields).iter();
                fields.map(|&(label, field)| part((field, Step::Field(label)))).collect()
            }
            Pattern::List(list) => {
                let steps = (0..list.shortest()).map(|index| Length::Long.step(list, index));
                let elements = matrix.elements(list).iter().copied().zip(steps);
                elements.chain(list.rest.map(|rest| (rest, list.rest_step()))).map(part).collect()
            }
        }
    }
}
