//! Definitions, and which of them are generalised.
//!
//! Only a function or a number literal, in any number of opaque wrappers, gets a type of its own at
//! each use, and so does the implementation of an ability. Anything else is evaluated once, so all
//! its uses share one type.

use smallvec::SmallVec;
use whittle_base::Slice;
use whittle_canonicalize::{
    AnnotationId, BinderId, Definition, Expr, ExprId, Group, NumberClass, Pattern,
};

use super::state::{Frame, Inference, Meaning, Member, Owner};
use crate::annotations::{Generality, Signature};
use crate::flows::{Cause, Role, Settled, flows_about};
use crate::mismatch::Expected;
use crate::problem::{Context, MatchKind, ProblemKind};
use crate::refine::Mark;
use crate::solved::Generalised;
use crate::types::{EMPTY_RECORD, ERROR, Flag, Level, MODULE, Type, TypeId};

/// Where a definition's entries start in the solver's lists.
#[derive(Clone, Copy)]
pub(super) struct Start {
    refinement: Mark,
    calls: usize,
    outputs: usize,
    member_uses: usize,
}

type Members = SmallVec<[Member; 1]>;

impl Inference<'_, '_> {
    pub(super) fn top_level_group(&mut self, group: Group) {
        let problems = self.reporter.len();
        if self.has_generalised_member(group) {
            self.generalised_group(group);
        } else {
            self.top_level_values(group);
        }
        if group.recursive {
            self.check_recursive_values(group);
        }
        self.refiner().check_coverage(problems);
        for &id in &self.body.definition_lists[group.members] {
            let Definition { pattern, value, .. } = self.body.definitions[id];
            if let (Pattern::Bind(binder), Expr::Member { ability, index }) =
                (self.body.patterns[pattern], self.body.exprs[value])
            {
                self.declare_member(binder, self.binder_type(binder), ability, index);
            } else if !self.listings.is_empty() {
                let binders = self.body.binders_of(pattern);
                binders.into_iter().for_each(|binder| self.check_implementations(binder, value));
            }
        }
    }

    fn top_level_values(&mut self, group: Group) {
        let start = self.enter();
        let members = self.check_group(group, self.level);
        let types: SmallVec<[TypeId; 1]> = members.iter().filter_map(|member| member.ty).collect();
        let mut settled = self.exit(start, &types);
        self.keep_unrefined(start, &members);
        settled.body.extend(self.flows.take_arrivals(self.store, self.level));
        members.iter().for_each(|member| self.finish_member(member));

        // Later definitions decide what is left open. The value is never copied, so the tags that
        // they bring must go through all the rows of its body.
        let value = members[0].definition.value;
        let cause = Cause::passed_through(value, self.module.spans.expr(value));
        for flow in settled.body {
            [flow.full, flow.target].into_iter().for_each(|ty| self.store.lower(ty, MODULE));
            self.flows.reopen(flow, cause);
        }
        if let [Member { binder: Some(binder), ty: Some(ty), .. }] = members[..]
            && self.store.generalise_effects(ty, MODULE)
        {
            self.define(binder, ty, Meaning::Generic(Slice::EMPTY));
        } else {
            types.iter().for_each(|&ty| self.store.lower(ty, MODULE));
        }
    }

    pub(super) fn local_group(&mut self, group: Group) {
        if self.has_generalised_member(group) {
            return self.generalised_group(group);
        }
        let members = self.check_group(group, self.level);
        members.iter().for_each(|member| self.finish_member(member));
    }

    fn has_generalised_member(&self, group: Group) -> bool {
        let members = &self.body.definition_lists[group.members];
        members.iter().any(|&id| self.generality(self.body.definitions[id]).is_generalised())
    }

    fn generality(&self, Definition { pattern, mut value, .. }: Definition) -> Generality {
        while let Expr::Wrap { value: inner, .. } = self.body.exprs[value] {
            value = inner;
        }
        let is_named = matches!(self.body.patterns[pattern], Pattern::Bind(_));
        let is_listed = matches!(self.body.patterns[pattern], Pattern::Bind(binder) if self.listings.contains_key(&binder));
        let is_generalised = match self.body.exprs[value] {
            Expr::Primitive(_) | Expr::Member { .. } | Expr::Undefined(_) => {
                return Generality::Supplied;
            }
            Expr::Lambda { .. } | Expr::Error => true,
            Expr::Number(number) => self.body.numbers[number].class != NumberClass::Character,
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
        };
        match is_listed || (is_named && is_generalised) {
            true if self.module.is_built_in => Generality::Supplied,
            true => Generality::Polymorphic,
            false if self.frame.function.is_some() => Generality::Local,
            false => Generality::Monomorphic,
        }
    }

    fn generalised_group(&mut self, group: Group) {
        let start = self.enter();
        let members = self.check_group(group, self.level - 1);
        // Flows into a hidden tail that is tied to something outside are for the outside to settle.
        let outputs =
            members.iter().filter_map(|it| it.signature.as_ref()).flat_map(|it| &it.outputs);
        for &tail in outputs {
            if self.store.level(tail) < self.level && !self.store.has(tail, Flag::Listed) {
                self.store.release(tail);
            }
        }
        let types: SmallVec<[TypeId; 1]> = members.iter().filter_map(|member| member.ty).collect();
        let mut settled = self.exit(start, &types);
        for member in &members {
            self.check_rigid_variables(member);
            self.finish_member(member);
            settled.scheme.extend(member.signature.iter().flat_map(|signature| &signature.flows));
        }
        let arrivals = self.flows.take_arrivals(self.store, self.level);
        self.keep_unrefined(start, &members);
        let flows = settled.scheme.iter().chain(&arrivals);
        for ty in types.iter().copied().chain(flows.flat_map(|flow| [flow.full, flow.target])) {
            self.store.generalise(ty, self.level);
        }
        for (member, &id) in members.iter().zip(&self.body.definition_lists[group.members]) {
            let (Some(binder), Some(ty), true) =
                (member.binder, member.ty, member.generality.is_generalised())
            else {
                continue;
            };
            let flows = match members.len() {
                1 => std::mem::take(&mut settled.scheme),
                _ => flows_about(self.store, ty, &settled.scheme),
            };
            let flows = self.tables.scheme_flows.extend(flows.into_iter().chain(arrivals.clone()));
            self.define(binder, ty, Meaning::Generic(flows));
            self.tables.generalised.insert(id, Generalised { flows: settled.body_flows() });
        }
    }

    /// Checks the definitions of a group. The types of those that are not generalised are at the
    /// level `shared`.
    fn check_group(&mut self, group: Group, shared: Level) -> Members {
        let mut members = Members::new();
        for &id in &self.body.definition_lists[group.members] {
            let definition = self.body.definitions[id];
            let generality = self.generality(definition);
            let signature = definition.annotation.map(|id| self.signature(id, generality));
            let mut ty = signature.as_ref().map(|signature| signature.ty);
            if group.recursive {
                let ty = *ty.get_or_insert_with(|| self.fresh());
                self.irrefutable(definition.pattern, ty, MatchKind::Definition, None);
                if !generality.is_generalised() {
                    self.store.lower(ty, shared);
                }
            }
            let binder = if let Pattern::Bind(binder) = self.body.patterns[definition.pattern] {
                Some(binder)
            } else {
                None
            };
            members.push(Member {
                definition,
                generality,
                binder,
                signature,
                ty,
                has_errors: false,
            });
        }
        if !group.recursive {
            members.iter_mut().for_each(|member| self.check_member(member, false));
            return members;
        }
        let (siblings, joinable) = (self.siblings.len(), self.store.joinable.len());
        self.offer_to_each_other(&members);
        for member in &mut members {
            let outside = self.offer_to_itself(member);
            self.check_member(member, true);
            self.tables.meanings.extend(outside);
        }
        self.siblings.truncate(siblings);
        self.store.joinable.truncate(joinable);
        members
    }

    fn check_member(&mut self, member: &mut Member, recursive: bool) {
        let Definition { pattern, value, annotation, .. } = member.definition;
        let context = annotation.map_or(Context::Recursion, Context::Annotation);
        let arguments = member.binder.and_then(|binder| self.expected_arguments(binder, value));
        let expected = arguments.or(member.ty.map(|ty| Expected::new(ty, context)));
        let problems = self.reporter.len();
        let found = match (self.body.exprs[value], member.binder) {
            (Expr::Lambda { .. }, Some(binder)) => {
                let ty = self.lambda(value, expected, Some(Owner { binder, annotation }));
                self.tables.exprs.insert(value, ty);
                ty
            }
            _ => self.expr(value, expected),
        };
        member.has_errors = self.reporter.has_errors_since(problems);
        let ty = *member.ty.get_or_insert(found);
        if !recursive {
            self.irrefutable(pattern, ty, MatchKind::Definition, Some(value));
        } else if arguments.is_some() {
            self.meet(value, found, Some(Expected::new(ty, context)));
        }
        if let Expr::Parameters = self.body.exprs[value] {
            self.declare_parameters(ty);
        }
    }

    fn finish_member(&mut self, member: &Member) {
        if let (Some(binder), Some(ty), false) = (member.binder, member.ty, member.has_errors)
            && let Expr::Lambda { .. } = self.body.exprs[member.definition.value]
        {
            self.check_effect_name(binder, ty);
        }
        if let Some(signature) = &member.signature {
            self.release_outputs(signature, member.generality);
        }
    }

    /// Lets the uses of a finished definition widen the hidden tails that they will all share: those
    /// of a function that is not generalised, and those that the body has tied to a value from
    /// outside, as by returning `default = Red`.
    fn release_outputs(&mut self, signature: &Signature, generality: Generality) {
        let is_function = matches!(self.store.shape(signature.ty), Type::Function { .. });
        if generality == Generality::Local && !is_function {
            return self.local_outputs.extend(&signature.outputs);
        }
        for &tail in &signature.outputs {
            let is_tied = self.store.level(tail) <= self.level;
            if is_tied && self.store.has(tail, Flag::Listed) && self.store.find(tail) == tail {
                self.store.close(tail);
            } else if is_tied || !generality.is_generalised() {
                self.store.release(tail);
            }
        }
    }

    /// A value that refers to itself must be a function, which an opaque type may wrap.
    fn check_recursive_values(&mut self, group: Group) {
        let is_data = |&binder: &BinderId| {
            let ty = self.store.shape(self.binder_type(binder));
            !matches!(ty, Type::Function { .. } | Type::Opaque { .. } | Type::Error)
        };
        let members = self.body.definition_lists[group.members].iter();
        let mut binders =
            members.flat_map(|&id| self.body.binders_of(self.body.definitions[id].pattern));
        if let Some(binder) = binders.find(is_data) {
            let name = self.module.binder_name(binder).to_owned();
            let span = self.module.spans.binder(binder);
            self.reporter.report(self.store, span, ProblemKind::CyclicValue { name });
        }
    }

    pub(super) fn top_level_expect(&mut self, body: ExprId) {
        let (problems, start) = (self.reporter.len(), self.enter());
        self.frame.effect = self.fresh();
        self.check(body, EMPTY_RECORD, Context::Statement);
        self.frame = Frame::default();
        self.exit(start, &[]);
        self.refiner().check_coverage(problems);
    }

    /// Starts a definition whose variables are younger than all before it.
    pub(super) fn enter(&mut self) -> Start {
        self.level += 1;
        Start {
            refinement: self.refiner().mark(),
            calls: self.undecided.len(),
            outputs: self.local_outputs.len(),
            member_uses: self.member_uses.len(),
        }
    }

    /// Ends the definition that started at `start`, and has these `types`.
    pub(super) fn exit(&mut self, start: Start, types: &[TypeId]) -> Settled {
        self.choose_implementations(start.member_uses);
        self.level -= 1;
        let settled = self.settle(start.refinement, types, self.level);
        self.decide_effects(start.calls);
        // The hidden tail of a local value is generalised with the function around it, or closes.
        for tail in self.local_outputs.drain(start.outputs..) {
            if self.store.is_output(tail) && self.store.level(tail) <= self.level {
                self.store.close(tail);
            }
        }
        settled
    }

    /// Notes the types that the `members` of a settled group would have without refinement.
    fn keep_unrefined(&mut self, start: Start, members: &[Member]) {
        let inferred = members.iter().filter(|member| {
            member.complete_signature().is_none_or(|signature| signature.has_hidden_inputs)
        });
        let (binders, types): (SmallVec<[_; 1]>, SmallVec<[_; 1]>) =
            inferred.filter_map(|member| member.binder.zip(member.ty)).unzip();
        let outer = self.level;
        let unrefined = self.refiner().unrefined_types(start.refinement, &types, outer);
        self.tables.unrefined.extend(binders.into_iter().zip(unrefined));
    }

    fn signature(&mut self, id: AnnotationId, generality: Generality) -> Signature {
        let signature = self.converter().signature(id, generality);
        let span = self.module.spans.type_expr(self.module.types.annotations[id].root);
        for &flow in &signature.to_check {
            self.flows.reopen(flow, Cause::new(span, Context::Use, Role::Written));
        }
        signature
    }

    /// Reports a variable of an annotation that the body has tied to something outside.
    fn check_rigid_variables(&mut self, member: &Member) {
        let (Some(signature), Some(annotation)) = (&member.signature, member.definition.annotation)
        else {
            return;
        };
        let has_escaped = |&&rigid: &&TypeId| {
            self.store.level(rigid) <= self.level
                && (self.store.is_rigid(rigid) || !signature.tuple_rows.contains(&rigid))
        };
        if let Some(&escaped) = signature.rigid.iter().find(has_escaped) {
            let span = self.module.spans.type_expr(self.module.types.annotations[annotation].root);
            self.reporter.report(
                self.store,
                span,
                ProblemKind::EscapingVariable { variable: self.store.show(escaped) },
            );
            self.store.set(self.store.find(escaped), Type::Link(ERROR));
        }
    }
}
