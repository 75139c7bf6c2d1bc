//! Uses of names, and the copies that polymorphic ones need.
//!
//! Each use of `cool : [Boiling]a -> [Warm]b`, whose type has the flow `a ⊆ [Warm]b`, gets fresh
//! variables for `a` and `b`, and a pending flow of its own between them.

use whittle_base::Slice;
use whittle_canonicalize::{BinderId, Expr, ExprId, ExternalId};

use super::state::{Inference, Meaning};
use crate::flows::Cause;
use crate::interface::Imported;
use crate::mismatch::Expected;
use crate::refine::RefinementId;
use crate::store::Copier;
use crate::types::{ERROR, GENERIC, TailFlow, TypeId};

impl Inference<'_, '_> {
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
            Meaning::Generic(_) => self.scheme_instance(binder, id, site),
            Meaning::Sibling(sibling) => self.instantiate_sibling(ty, sibling, id, site),
            Meaning::Refined(name) => {
                let level = self.level;
                match self.refiner().use_name(id, name, expected, level) {
                    Some(used) => return used,
                    None => self.refinements.narrowed(name),
                }
            }
        };
        if let Some(&unrefined) = self.tables.unrefined.get(&binder) {
            self.refinements.unrefined_uses.add(unrefined, found);
        }
        self.meet(id, found, expected)
    }

    /// The refinement of an expression, if it is a refined name.
    pub(super) fn refined_name(&self, id: ExprId) -> Option<RefinementId> {
        let Expr::Variable(binder) = self.body.exprs[id] else { return None };
        let &Meaning::Refined(name) = self.tables.meanings.get(binder)? else { return None };
        self.store.may_widen(self.refinements.narrowed(name)).then_some(name)
    }

    /// A copy of the type of a finished definition, for the use `id`.
    pub(super) fn scheme_instance(&mut self, binder: BinderId, id: ExprId, site: ExprId) -> TypeId {
        let ty = self.binder_type(binder);
        let Some(&Meaning::Generic(flows)) = self.tables.meanings.get(binder) else { return ty };
        if self.store.level(ty) != GENERIC {
            return ty;
        }
        let mut copier = self.store.copier(self.level);
        if let Some(&member) = self.tables.members.get(&binder) {
            self.use_member(id, member, &mut copier);
        }
        self.instantiate_with(copier, ty, flows, id, site)
    }

    pub(super) fn external(&mut self, id: ExprId, external: ExternalId, site: ExprId) -> TypeId {
        let Some(&Imported { ty, flows, unrefined }) = self.imports.schemes.get(external) else {
            return ERROR;
        };
        let mut used = ty;
        if self.store.level(ty) == GENERIC {
            let mut copier = self.store.copier(self.level);
            let instance = self.instances.get(&self.module.externals[external].import);
            for &(variable, copy) in instance.into_iter().flatten() {
                self.store.substitute(&copier, variable, copy);
            }
            if let Some(&member) = self.imports.members.get(&external) {
                self.use_member(id, member, &mut copier);
            }
            used = self.instantiate_with(copier, ty, flows, id, site);
        }
        if let Some(unrefined) = unrefined {
            self.refinements.unrefined_uses.add(unrefined, used);
        }
        used
    }

    pub(super) fn instantiate_with(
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
}
