//! Definitions, and which of them are generalised.
//!
//! Only a function or a number literal gets a type of its own at each use. Anything else is
//! evaluated once, so all its uses share one type. A function's calls of itself share one too.

use smallvec::SmallVec;
use whittle_canonicalize::{
    AnnotationId, BinderId, Definition, Expr, ExprId, Group, NumberClass, Pattern,
};

use super::state::{Inference, Meaning, Owner, Sibling};
use crate::annotations::{Generality, Signature};
use crate::flows::{Cause, Role, Settled, flows_about};
use crate::mismatch::Expected;
use crate::problem::{Context, MatchKind, ProblemKind};
use crate::refine::Mark;
use crate::solved::Generalised;
use crate::types::{EMPTY_RECORD, ERROR, Flag, MODULE, Type, TypeId};

/// A definition of a group that is being checked.
struct Member {
    definition: Definition,
    /// The name, unless the definition destructures.
    binder: Option<BinderId>,
    signature: Option<Signature>,
    /// The type, once there is one.
    ty: Option<TypeId>,
}

impl Member {
    /// The annotation, if it leaves nothing to inference.
    fn complete_signature(&self) -> Option<&Signature> {
        self.signature.as_ref().filter(|signature| !signature.has_holes)
    }
}

/// Where a definition's entries start in the solver's lists.
#[derive(Clone, Copy)]
struct Start {
    refinement: Mark,
    calls: usize,
}

type Members = SmallVec<[Member; 1]>;

impl Inference<'_, '_> {
    pub(super) fn top_level_group(&mut self, group: Group) {
        let problems = self.reporter.len();
        if self.is_generalisable(group) {
            self.generalised_group(group);
            return self.refiner().check_coverage(problems);
        }
        let start = self.enter();
        let members = self.check_group(group, Generality::Monomorphic);
        let types: SmallVec<[TypeId; 1]> = members.iter().filter_map(|member| member.ty).collect();
        let settled = self.exit(start, &types);
        self.keep_unrefined(start, &members);
        self.refiner().check_coverage(problems);
        members.iter().for_each(|member| self.finish_outputs(member, Generality::Monomorphic));
        if group.recursive {
            self.check_recursive_values(&members);
        }

        // Later definitions decide what is left open. The value is never copied, so the tags that
        // they bring must go through all the rows of its body.
        types.iter().for_each(|&ty| self.store.lower(ty, MODULE));
        let value = members[0].definition.value;
        let cause = Cause::passed_through(value, self.module.spans.expr(value));
        for flow in settled.body {
            [flow.full, flow.target].into_iter().for_each(|ty| self.store.lower(ty, MODULE));
            self.flows.reopen(flow, cause);
        }
    }

    /// A value that refers to itself must be a function, which an opaque type may wrap.
    fn check_recursive_values(&mut self, members: &[Member]) {
        let is_data = |ty| {
            !matches!(
                self.store.shape(ty),
                Type::Function { .. } | Type::Opaque { .. } | Type::Error
            )
        };
        if let Some(member) = members.iter().find(|member| member.ty.is_some_and(is_data))
            && let Some(binder) = member.binder
        {
            let name = self.module.binder_name(binder).to_owned();
            self.reporter.report(
                self.store,
                self.module.spans.binder(binder),
                ProblemKind::CyclicValue { name },
            );
        }
    }

    pub(super) fn top_level_expect(&mut self, body: ExprId) {
        let (problems, start) = (self.reporter.len(), self.enter());
        self.check(body, EMPTY_RECORD, Context::Statement);
        self.exit(start, &[]);
        self.refiner().check_coverage(problems);
    }

    pub(super) fn local_group(&mut self, group: Group) {
        if self.is_generalisable(group) {
            return self.generalised_group(group);
        }
        let members = self.check_group(group, Generality::Monomorphic);
        members.iter().for_each(|member| self.finish_outputs(member, Generality::Monomorphic));
    }

    fn is_generalisable(&self, group: Group) -> bool {
        self.body.definition_lists[group.members].iter().all(|&id| {
            let Definition { pattern, value, .. } = self.body.definitions[id];
            matches!(self.body.patterns[pattern], Pattern::Bind(_))
                && match self.body.exprs[value] {
                    Expr::Lambda { .. }
                    | Expr::Primitive(_)
                    | Expr::Member { .. }
                    | Expr::Undefined(_)
                    | Expr::Error => true,
                    Expr::Number(number) => {
                        self.body.numbers[number].class != NumberClass::Character
                    }
                    Expr::Text(_)
                    | Expr::Interpolation(_)
                    | Expr::Variable(_)
                    | Expr::External(_)
                    | Expr::Ingested(_)
                    | Expr::Parameters
                    | Expr::List(_)
                    | Expr::Tuple(_)
                    | Expr::Record(_)
                    | Expr::Update { .. }
                    | Expr::Field { .. }
                    | Expr::Element { .. }
                    | Expr::Tag { .. }
                    | Expr::Wrap { .. }
                    | Expr::Call { .. }
                    | Expr::Unary { .. }
                    | Expr::Binary { .. }
                    | Expr::If { .. }
                    | Expr::When { .. }
                    | Expr::Block { .. }
                    | Expr::Return(_)
                    | Expr::Crash(_)
                    | Expr::Dbg(_)
                    | Expr::Expect { .. } => false,
                    unknown => unreachable!("no rule covers the expression {unknown:?}"),
                }
        })
    }

    /// Starts a definition whose variables are younger than all before it.
    fn enter(&mut self) -> Start {
        self.level += 1;
        Start { refinement: self.refiner().mark(), calls: self.undecided.len() }
    }

    /// Ends the definition that started at `start`, and has these `types`.
    fn exit(&mut self, start: Start, types: &[TypeId]) -> Settled {
        self.level -= 1;
        let settled = self.settle(start.refinement, types, self.level);
        self.decide_effects(start.calls);
        settled
    }

    /// Notes the types that the `members` of a settled group would have without refinement.
    fn keep_unrefined(&mut self, start: Start, members: &[Member]) {
        let inferred = members.iter().filter(|member| member.complete_signature().is_none());
        let (binders, types): (SmallVec<[_; 1]>, SmallVec<[_; 1]>) =
            inferred.filter_map(|member| member.binder.zip(member.ty)).unzip();
        let outer = self.level;
        let unrefined = self.refiner().unrefined_types(start.refinement, &types, outer);
        self.tables.unrefined.extend(binders.into_iter().zip(unrefined));
    }

    fn generalised_group(&mut self, group: Group) {
        let start = self.enter();
        let members = self.check_group(group, Generality::Polymorphic);
        let types: SmallVec<[TypeId; 1]> = members.iter().filter_map(|member| member.ty).collect();
        let mut settled = self.exit(start, &types);
        for member in &members {
            self.check_rigid_variables(member);
            self.finish_outputs(member, Generality::Polymorphic);
            settled.scheme.extend(member.signature.iter().flat_map(|signature| &signature.flows));
        }
        self.keep_unrefined(start, &members);
        let flow_types = settled.scheme.iter().flat_map(|flow| [flow.full, flow.target]);
        for ty in types.iter().copied().chain(flow_types) {
            self.store.generalise(ty, self.level);
        }
        for (member, &id) in members.iter().zip(&self.body.definition_lists[group.members]) {
            let (Some(binder), Some(ty)) = (member.binder, member.ty) else { continue };
            let flows = match members.len() {
                1 => std::mem::take(&mut settled.scheme),
                _ => flows_about(self.store, ty, &settled.scheme),
            };
            let flows = self.tables.scheme_flows.extend(flows);
            self.define(binder, ty, Meaning::Generic(flows));
            self.tables.generalised.insert(id, Generalised { flows: settled.body_flows() });
        }
    }

    fn check_group(&mut self, group: Group, generality: Generality) -> Members {
        let mut members = Members::new();
        for &id in &self.body.definition_lists[group.members] {
            let definition = self.body.definitions[id];
            let signature = definition.annotation.map(|id| self.signature(id, generality));
            let mut ty = signature.as_ref().map(|signature| signature.ty);
            if group.recursive {
                let ty = *ty.get_or_insert_with(|| self.fresh());
                self.irrefutable(definition.pattern, ty, MatchKind::Definition, None);
            }
            let binder = if let Pattern::Bind(binder) = self.body.patterns[definition.pattern] {
                Some(binder)
            } else {
                None
            };
            members.push(Member { definition, binder, signature, ty });
        }
        let outer_siblings = self.siblings.len();
        if members.len() > 1 {
            // A row that passes through inferred types gets flows that its annotation lacks.
            let all_complete = members.iter().all(|member| member.complete_signature().is_some());
            for signature in
                members.iter().filter_map(Member::complete_signature).filter(|_| !all_complete)
            {
                signature.outputs.iter().for_each(|&tail| self.store.note(tail, Flag::InGroup));
            }
            for member in &members {
                if let (Some(binder), Some(signature)) =
                    (member.binder, member.complete_signature())
                    && (all_complete || !signature.has_union_rows)
                {
                    self.offer_annotation(binder, signature);
                }
            }
        }
        for member in &mut members {
            self.check_member(member, group.recursive);
        }
        self.siblings.truncate(outer_siblings);
        members
    }

    fn signature(&mut self, id: AnnotationId, generality: Generality) -> Signature {
        let signature = self.converter().signature(id, generality);
        let span = self.module.spans.type_expr(self.module.types.annotations[id].root);
        for &flow in &signature.to_check {
            self.flows.reopen(flow, Cause::new(span, Context::Use, Role::Written));
        }
        signature
    }

    /// Lets the other members of a group use an annotation at types of their own.
    fn offer_annotation(&mut self, binder: BinderId, signature: &Signature) {
        if !signature.rigid.is_empty() {
            let flows = self.tables.scheme_flows.extend(signature.flows.iter().copied());
            let sibling = Sibling { level: self.level, rigid: signature.rigid.clone(), flows };
            self.tables.meanings.insert(binder, Meaning::Sibling(self.siblings.len()));
            self.siblings.push(sibling);
        }
    }

    fn check_member(&mut self, member: &mut Member, recursive: bool) {
        let Definition { pattern, value, annotation, .. } = member.definition;
        let context = annotation.map_or(Context::Recursion, Context::Annotation);
        let expected = member.ty.map(|ty| Expected::new(ty, context));
        // Its calls of itself have its own type, even if the other members get copies.
        let outside = member.binder.filter(|_| recursive).and_then(|binder| {
            Some((binder, self.tables.meanings.insert(binder, Meaning::Plain)?))
        });
        let found = match (self.body.exprs[value], member.binder) {
            (Expr::Lambda { .. }, Some(binder)) => {
                let ty = self.lambda(value, expected, Some(Owner { binder, annotation }));
                self.tables.exprs.insert(value, ty);
                ty
            }
            _ => self.expr(value, expected),
        };
        self.tables.meanings.extend(outside);
        let ty = *member.ty.get_or_insert(found);
        if !recursive {
            self.irrefutable(pattern, ty, MatchKind::Definition, Some(value));
        }
    }

    fn finish_outputs(&mut self, member: &Member, generality: Generality) {
        let signature = member.signature.as_ref();
        if let Some(ty) = member.ty {
            self.close_returned_inputs(ty, signature);
        }
        if let Some(signature) = signature {
            self.release_outputs(signature, generality);
        }
    }

    /// Reports a variable of an annotation that the body has tied to something outside.
    fn check_rigid_variables(&mut self, member: &Member) {
        let (Some(signature), Some(annotation)) = (&member.signature, member.definition.annotation)
        else {
            return;
        };
        if let Some(&escaped) =
            signature.rigid.iter().find(|&&rigid| self.store.level(rigid) <= self.level)
        {
            let span = self.module.spans.type_expr(self.module.types.annotations[annotation].root);
            self.reporter.report(
                self.store,
                span,
                ProblemKind::EscapingVariable { variable: self.store.show(escaped) },
            );
            self.store.set(escaped, Type::Link(ERROR));
        }
    }
}
