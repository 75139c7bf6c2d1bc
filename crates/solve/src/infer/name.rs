//! Uses of names, and the copies that polymorphic ones need.
//!
//! Each use of `cool : [Boiling]a -> [Warm]b`, whose type has the flow `a ⊆ [Warm]b`, gets fresh
//! variables for `a` and `b`, and a pending flow of its own between them.

use smallvec::SmallVec;
use whittle_base::Slice;
use whittle_canonicalize::{BinderId, Expr, ExprId, ExternalId};

use super::Expected;
use crate::refine::{Cause, RefinementId, TailFlow};
use crate::solver::Solver;
use crate::store::{Copier, ERROR, GENERIC, Level};
use crate::{Type, TypeId};

/// How a use of a name gets its type.
#[derive(Clone, Copy)]
pub(crate) enum Meaning {
    /// It has the name's type.
    Plain,
    /// It has a copy of the name's type, and of these flows.
    Generic(Slice<TailFlow>),
    /// It has a copy of the annotation of a function that is being checked with this one.
    Sibling(usize),
    /// It has a type that includes the narrowed type.
    Refined(RefinementId),
}

/// What the other functions of a recursive group need in order to copy an annotation.
pub(super) struct Sibling {
    pub(super) level: Level,
    pub(super) rigid: SmallVec<[TypeId; 4]>,
    pub(super) flows: Slice<TailFlow>,
}

impl Solver<'_> {
    /// A use of a name. Its flows are blamed on `site`, which is the call if it is a callee.
    pub(super) fn variable(
        &mut self,
        id: ExprId,
        binder: BinderId,
        site: ExprId,
        expected: Option<Expected>,
    ) -> TypeId {
        let ty = self.binder_type(binder);
        let found = match self.tables.meanings.get(binder).copied().unwrap_or(Meaning::Plain) {
            Meaning::Plain => ty,
            Meaning::Generic(flows) => self.instantiate(ty, flows, id, site),
            Meaning::Sibling(sibling) => self.instantiate_sibling(ty, sibling, id, site),
            Meaning::Refined(refinement) => return self.use_refined(id, refinement, expected),
        };
        self.meet(id, found, expected)
    }

    /// The refinement of an expression, if it is a refined name.
    pub(super) fn refined_name(&self, id: ExprId) -> Option<RefinementId> {
        let Expr::Variable(binder) = self.body.exprs[id] else { return None };
        match self.tables.meanings.get(binder)? {
            &Meaning::Refined(refinement) => Some(refinement),
            _ => None,
        }
    }

    pub(super) fn external(&mut self, id: ExprId, external: ExternalId, site: ExprId) -> TypeId {
        let scheme = self.imports.schemes.get(external).copied();
        scheme.map_or(ERROR, |(ty, flows)| self.instantiate(ty, flows, id, site))
    }

    fn instantiate(
        &mut self,
        ty: TypeId,
        flows: Slice<TailFlow>,
        id: ExprId,
        site: ExprId,
    ) -> TypeId {
        if self.store.level(ty) != GENERIC {
            return ty;
        }
        let copier = self.store.copier(self.level);
        self.instantiate_with(copier, ty, flows, id, site)
    }

    fn instantiate_with(
        &mut self,
        mut copier: Copier,
        ty: TypeId,
        flows: Slice<TailFlow>,
        id: ExprId,
        site: ExprId,
    ) -> TypeId {
        for flow in flows.indices() {
            let flow = self.tables.scheme_flows[flow].map(|id| self.store.copy(&mut copier, id));
            self.flows.reopen(flow, Cause::passed_through(id, self.module.spans.expr(site)));
        }
        self.store.copy(&mut copier, ty)
    }

    fn instantiate_sibling(
        &mut self,
        ty: TypeId,
        sibling: usize,
        id: ExprId,
        site: ExprId,
    ) -> TypeId {
        let Sibling { level, rigid, flows } = &self.inference.siblings[sibling];
        let mut copier = self.store.copier(self.level);
        copier.threshold = *level;
        for &old in rigid {
            if let Some(variable) = self.store.variable(old) {
                let fresh = self.store.add_at(Type::Variable(variable.released()), self.level);
                self.store.substitute(&copier, old, fresh);
            }
        }
        self.instantiate_with(copier, ty, *flows, id, site)
    }
}
