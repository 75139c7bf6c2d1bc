//! Chooses the cheapest way along a route.

use std::rc::Rc;

use smallvec::SmallVec;
use whittle_base::ensure_stack;

use super::overlap::{Comparer, Overlap};
use super::plan::{Agreement, ConversionKind, Method, Move, Plan, Plans, Route};
use crate::ground::{Ground, GroundList};
use crate::represent::Representations;
use crate::typing::Typing;

/// Adds to the plans, and lays out the types that they are about.
pub(crate) struct Planner<'p, 'a> {
    pub(crate) plans: &'p mut Plans,
    pub(crate) typing: &'p mut Typing<'a>,
    pub(crate) representations: &'p mut Representations,
}

impl Planner<'_, '_> {
    pub(crate) fn plan(&mut self, route: Route) -> Rc<Plan> {
        if let Some(known) = self.plans.known.get(&route) {
            return Rc::clone(known);
        }
        let plan = if self.plans.open.insert(route) {
            ensure_stack(|| self.make_plan(route))
        } else {
            // The route leads back to itself, so it would walk a recursive value.
            self.inconvertible(route)
        };
        self.plans.open.remove(&route);
        self.plans.known.insert(route, Rc::clone(&plan));
        plan
    }

    /// Whether a limit or a fault has made plans meaningless.
    pub(crate) fn has_failed(&self) -> bool {
        self.representations.exceeded(self.typing).is_some() || self.typing.complaint().is_some()
    }

    /// Records the fault that the checker has asked for a conversion that cannot be made.
    fn inconvertible(&mut self, route: Route) -> Rc<Plan> {
        self.typing.mismatch(route.from, "does not convert to", route.to);
        Plan::impossible()
    }

    fn make_plan(&mut self, route: Route) -> Rc<Plan> {
        // All three are laid out here, so that the rest of planning can take that for granted.
        let ends = [route.from, route.narrowed, route.to];
        self.representations.layout_each(self.typing, &ends);
        let has_values = |ground| self.representations.known_layout(ground).is_inhabited;
        if route.from == route.to {
            Plan::whole(ConversionKind::Identity, Method::Reinterpret)
        } else if !has_values(route.from) || !has_values(route.narrowed) {
            Plan::impossible()
        } else if ends.iter().all(|&ground| self.typing.grounds.is_union(ground)) {
            self.plan_union(route)
        } else if let Some(fields) = self.fields(route) {
            self.plan_product(route, fields)
        } else {
            self.inconvertible(route)
        }
    }

    /// The route of each field, if the types are records or tuples with the same fields.
    pub(crate) fn fields(&self, Route { from, narrowed, to }: Route) -> Option<Vec<Route>> {
        let grounds = &self.typing.grounds;
        let agree = [narrowed, to].iter().all(|&other| grounds.head(other) == grounds.head(from));
        let [old, narrowed, new] = [from, narrowed, to].map(|ground| grounds.children(ground));
        (agree && grounds.is_product(from)).then(|| routes(old, narrowed, new).collect())
    }

    fn plan_product(&mut self, route: Route, fields: Vec<Route>) -> Rc<Plan> {
        self.typing.grounds.spend(fields.len());
        if !fields.iter().all(|&field| self.plan(field).is_possible()) || self.has_failed() {
            return Plan::impossible();
        }
        let comparer = Comparer { representations: self.representations, plans: self.plans };
        let (kind, agreement) = comparer.compare_fields(route, &fields);
        let is_free = kind == ConversionKind::Reinterpret;
        let method = if is_free { Method::Reinterpret } else { Method::Fields(fields) };
        Rc::new(Plan { kind, method, moves: Vec::new(), agreement })
    }

    fn plan_union(&mut self, route: Route) -> Rc<Plan> {
        let moves = self.moves(route);
        if moves.is_empty() || self.has_failed() {
            return Plan::impossible();
        }
        let comparer = Comparer { representations: self.representations, plans: self.plans };
        let same_size = comparer.keeps_size(route);
        let Overlap { payloads_stay, agreement } = comparer.overlap(route, &moves);
        let (kind, method) = match agreement {
            Agreement::Bytes | Agreement::Bits if same_size => {
                (ConversionKind::Reinterpret, Method::Reinterpret)
            }
            _ if payloads_stay && same_size => (ConversionKind::Retag, Method::Retag),
            Agreement::None | Agreement::Bytes | Agreement::Bits => comparer
                .tabulate(route, &moves)
                .unwrap_or((ConversionKind::Repack, Method::Rebuild)),
        };
        Rc::new(Plan { kind, method, moves, agreement })
    }

    /// The tags that can take a route between two unions.
    pub(crate) fn moves(&mut self, route: Route) -> Vec<Move> {
        let width = self.typing.grounds.width(route.narrowed);
        self.typing.grounds.spend(width);
        (0..width).filter_map(|position| self.move_of(route, position)).collect()
    }

    /// What becomes of a tag of the narrowed type, unless no value of it can take the route.
    fn move_of(&mut self, route: Route, position: usize) -> Option<Move> {
        self.representations[route.narrowed].variant(position)?;
        let (name, narrowed) = self.typing.grounds.entry(route.narrowed, position);
        // The narrowed type has the tags of every alternative that binds the name.
        let source = self.typing.grounds.position(route.from, name)?;
        let old = GroundList::from(self.typing.grounds.members(route.from, source));
        let source = self.representations[route.from].variant(source)?;
        let target = self.typing.grounds.position(route.to, name);
        // A tag that the new type lacks is planned as far as the narrowed type, to see if it can
        // arrive at all.
        let new = target.map_or(&narrowed[..], |at| self.typing.grounds.members(route.to, at));
        let fits = old.len() == narrowed.len() && new.len() == narrowed.len();
        let payloads: SmallVec<[Route; 2]> = routes(&old, &narrowed, new).collect();
        if !payloads.iter().all(|&payload| self.plan(payload).is_possible()) {
            return None;
        }
        let target = target.and_then(|at| self.representations[route.to].variant(at));
        let Some(target) = target.filter(|_| fits) else {
            self.inconvertible(route);
            return None;
        };
        Some(Move { position, source, target, payloads })
    }
}

/// The routes of the members of three types.
fn routes(from: &[Ground], narrowed: &[Ground], to: &[Ground]) -> impl Iterator<Item = Route> {
    let ends = from.iter().zip(to).zip(narrowed);
    ends.map(|((&from, &to), &narrowed)| Route { from, narrowed, to })
}
