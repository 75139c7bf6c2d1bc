//! A module's code, indexed so that it can be walked upwards, and from a name to its uses.

use std::collections::{HashMap, HashSet};

use whittle_base::{Name, Slice, Span};
use whittle_canonicalize::{
    BinderId, Body, Definition, Expr, ExprId, FieldValue, Module, Pattern, Statement, WhenOrigin,
};
use whittle_parse::Syntax;
use whittle_solve::{Field, Solved, Type, TypeId};

/// A step into a record or tuple.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    Field(Name),
    Element(u32),
}

/// A name or a part of one, such as `job.state`. Every read of it gives the same value.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Place {
    pub(super) root: BinderId,
    pub(super) steps: Vec<Step>,
}

impl Place {
    /// The steps from `whole` to this place, if it is `whole` or a part of it.
    pub(super) fn below(&self, whole: &Self) -> Option<&[Step]> {
        self.steps.strip_prefix(&whole.steps[..]).filter(|_| self.root == whole.root)
    }
}

pub(super) struct Outline<'a> {
    pub(super) module: &'a Module,
    pub(super) body: &'a Body,
    pub(super) solved: &'a Solved,
    pub(super) text: &'a str,
    pub(super) syntax: Syntax,
    /// The definitions of single names.
    pub(super) definitions: HashMap<BinderId, Definition>,
    pub(super) parameters: HashSet<BinderId>,
    parents: HashMap<ExprId, ExprId>,
    uses: HashMap<BinderId, Vec<ExprId>>,
    /// The outermost expression at each span. A desugaring puts several at one.
    by_span: HashMap<Span, ExprId>,
}

impl<'a> Outline<'a> {
    pub(super) fn new(
        module: &'a Module,
        solved: &'a Solved,
        text: &'a str,
        syntax: Syntax,
    ) -> Self {
        let body = &module.body;
        let (mut parents, mut by_span) = (HashMap::new(), HashMap::new());
        let (mut uses, mut parameters) = (HashMap::<_, Vec<_>>::new(), HashSet::new());
        for (id, &expr) in body.exprs.iter() {
            parents.extend(children(body, expr).into_iter().map(|child| (child, id)));
            by_span.insert(module.spans.expr(id), id);
            if let Expr::Variable(binder) = expr {
                uses.entry(binder).or_default().push(id);
            } else if let Expr::Lambda { parameters: patterns, .. } = expr {
                let patterns = body.pattern_lists[patterns].iter();
                parameters.extend(patterns.flat_map(|&pattern| body.binders_of(pattern)));
            }
        }
        let named = |&definition: &Definition| {
            let Pattern::Bind(binder) = body.patterns[definition.pattern] else { return None };
            Some((binder, definition))
        };
        let definitions = body.definitions.values().filter_map(named).collect();
        Self { module, body, solved, text, syntax, definitions, parameters, parents, uses, by_span }
    }

    /// The expression at `span`. A module that was not read from text has none anywhere.
    pub(super) fn at(&self, span: Span) -> Option<ExprId> {
        let is_written = self.text.get(span.range()).is_some_and(|text| !text.is_empty());
        self.by_span.get(&span).copied().filter(|_| is_written)
    }

    pub(super) fn expr(&self, id: ExprId) -> Expr {
        self.body.exprs[id]
    }

    pub(super) fn span(&self, id: ExprId) -> Span {
        self.module.spans.expr(id)
    }

    pub(super) fn source(&self, id: ExprId) -> &'a str {
        &self.text[self.span(id).range()]
    }

    /// The part of its line that comes before `offset`.
    pub(super) fn line_before(&self, offset: u32) -> &'a str {
        self.text[..offset as usize].rsplit('\n').next().unwrap_or_default()
    }

    pub(super) fn parent(&self, id: ExprId) -> Option<ExprId> {
        self.parents.get(&id).copied()
    }

    /// Each expression around `id`, innermost first, with its child that holds `id`.
    pub(super) fn ancestors(&self, id: ExprId) -> impl Iterator<Item = (ExprId, ExprId)> {
        let above = |child| Some((self.parent(child)?, child));
        std::iter::successors(above(id), move |&(parent, _)| above(parent))
    }

    pub(super) fn place(&self, mut id: ExprId) -> Option<Place> {
        let mut steps = Vec::new();
        while let Some((whole, step)) = self.access(id) {
            steps.push(step);
            id = whole;
        }
        steps.reverse();
        let Expr::Variable(root) = self.expr(id) else { return None };
        (!self.body.binders[root].synthetic).then_some(Place { root, steps })
    }

    /// The record or tuple of which `id` reads a part, and that part.
    pub(super) fn access(&self, id: ExprId) -> Option<(ExprId, Step)> {
        if let Expr::Field { record, field } = self.expr(id) {
            Some((record, Step::Field(field)))
        } else if let Expr::Element { tuple, index } = self.expr(id) {
            Some((tuple, Step::Element(index)))
        } else {
            None
        }
    }

    /// The expressions that are `place`.
    pub(super) fn reads(&self, place: &Place) -> impl Iterator<Item = ExprId> {
        self.uses.get(&place.root).into_iter().flatten().filter_map(|&root| {
            place.steps.iter().try_fold(root, |whole, &step| {
                self.parent(whole).filter(|&part| self.access(part) == Some((whole, step)))
            })
        })
    }

    /// The place that the name at the root of `place` is defined as, with the same steps after it.
    pub(super) fn unaliased(&self, place: &Place) -> Option<Place> {
        let mut original = self.place(self.definitions.get(&place.root)?.value)?;
        original.steps.extend(&place.steps);
        Some(original)
    }

    pub(super) fn type_of(&self, id: ExprId) -> Option<Type> {
        let types = &self.solved.types;
        self.solved.exprs.get(id).map(|&ty| types.get(types.real(ty)))
    }

    /// Whether `id` does nothing but give its value, so that it may be evaluated less often.
    pub(super) fn is_pure(&self, id: ExprId) -> bool {
        let types = &self.solved.types;
        let is_effectful = |id| {
            let Some(Type::Function { effect, .. }) = self.type_of(id) else { return false };
            // An effect that is left open is none for a definition, and the caller's otherwise.
            let is_defined = matches!(self.expr(id), Expr::External(_) | Expr::Lambda { .. })
                || matches!(self.expr(id), Expr::Variable(name) if self.is_function(name));
            types.get(effect) == Type::Effectful || (types.get(effect) != Type::Pure && !is_defined)
        };
        let mut work = vec![id];
        while let Some(id) = work.pop() {
            let expr = self.expr(id);
            if is_effectful(id)
                || matches!(
                    expr,
                    Expr::Return(_) | Expr::Crash(_) | Expr::Dbg(_) | Expr::Expect { .. }
                )
            {
                return false;
            }
            work.extend(children(self.body, expr));
        }
        true
    }

    fn is_function(&self, name: BinderId) -> bool {
        self.definitions
            .get(&name)
            .is_some_and(|it| matches!(self.expr(it.value), Expr::Lambda { .. }))
    }

    pub(super) fn is_refined(&self, id: ExprId) -> bool {
        matches!(self.expr(id), Expr::Variable(name) if self.solved.narrowings.contains_key(&name))
    }

    /// Whether `id` is a union that cannot widen as it stands.
    pub(super) fn is_fixed_union(&self, id: ExprId) -> bool {
        self.solved.exprs.get(id).is_some_and(|&ty| self.is_union(ty)) && !self.is_refined(id)
    }

    pub(super) fn is_union(&self, ty: TypeId) -> bool {
        let types = &self.solved.types;
        matches!(types.get(types.real(ty)), Type::Union { .. } | Type::EmptyUnion)
    }

    /// The fields of `id`, if it is a record or tuple that has no others.
    pub(super) fn fields(&self, id: ExprId) -> Vec<Field> {
        let types = &self.solved.types;
        let row = self.solved.exprs.get(id).map(|&ty| types.record(ty));
        let closed = row
            .filter(|&(_, rest)| matches!(types.get(rest), Type::EmptyRecord | Type::EmptyTuple));
        closed.map(|(fields, _)| fields).unwrap_or_default()
    }

    /// Whether the value of `id` is the result of the function that it is in.
    pub(super) fn is_returned(&self, id: ExprId) -> bool {
        let is_passed_on = |&(parent, child): &_| self.results(parent).contains(&child);
        let last = self.ancestors(id).find(|pair| !is_passed_on(pair));
        last.is_some_and(|(parent, _)| {
            matches!(self.expr(parent), Expr::Lambda { .. } | Expr::Return(_))
        })
    }

    /// The expressions of which a block, an `if` or a `when` gives one as its value.
    pub(super) fn results(&self, id: ExprId) -> Vec<ExprId> {
        let expr = self.expr(id);
        if let Expr::Block { result, .. } = expr {
            vec![result]
        } else if let Expr::If { then, otherwise, .. } = expr {
            vec![then, otherwise]
        } else if let Expr::When { branches, origin: WhenOrigin::Written, .. } = expr {
            self.body.branches[branches].iter().map(|branch| branch.body).collect()
        } else {
            Vec::new()
        }
    }
}

/// The expressions directly inside one.
pub(super) fn children(body: &Body, expr: Expr) -> Vec<ExprId> {
    let values = |fields: Slice<FieldValue>| body.fields[fields].iter().map(|field| field.value);
    match expr {
        Expr::Error
        | Expr::Number(_)
        | Expr::Text(_)
        | Expr::Variable(_)
        | Expr::External(_)
        | Expr::Primitive(_)
        | Expr::Member { .. }
        | Expr::Undefined(_)
        | Expr::Parameters
        | Expr::Ingested(_) => Vec::new(),
        Expr::Field { record: inner, .. }
        | Expr::Element { tuple: inner, .. }
        | Expr::Wrap { value: inner, .. }
        | Expr::Lambda { body: inner, .. }
        | Expr::Unary { operand: inner, .. }
        | Expr::Return(inner)
        | Expr::Crash(inner)
        | Expr::Dbg(inner)
        | Expr::Expect { condition: inner, .. } => vec![inner],
        Expr::Interpolation(parts)
        | Expr::List(parts)
        | Expr::Tuple(parts)
        | Expr::Tag { payloads: parts, .. } => body.expr_lists[parts].to_vec(),
        Expr::Record(fields) => values(fields).collect(),
        Expr::Update { record, fields } => values(fields).chain([record]).collect(),
        Expr::Call { callee, arguments } => [&body.expr_lists[arguments], &[callee]].concat(),
        Expr::Binary { left, right, .. } => vec![left, right],
        Expr::If { condition, then, otherwise } => vec![condition, then, otherwise],
        Expr::When { condition, branches, .. } => {
            let branches = body.branches[branches].iter();
            let parts = branches.flat_map(|branch| branch.guard.into_iter().chain([branch.body]));
            std::iter::once(condition).chain(parts).collect()
        }
        Expr::Block { statements, result } => {
            let mut parts = Vec::new();
            for &statement in &body.statements[statements] {
                match statement {
                    Statement::Define(group) => {
                        let members = body.definition_lists[group.members].iter();
                        parts.extend(members.map(|&id| body.definitions[id].value));
                    }
                    Statement::Run(value) | Statement::Discard(value) => parts.push(value),
                    _ => unreachable!("every `Statement` has an arm"),
                }
            }
            parts.push(result);
            parts
        }
        _ => unreachable!("every `Expr` has an arm"),
    }
}
