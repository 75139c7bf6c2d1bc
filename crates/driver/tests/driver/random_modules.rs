//! Seeded random use of `Builder`. Whatever is built is refused, or runs without a fault.
//!
//! The generator keeps the rules of scope and mostly aims for numbers, so that many modules get as
//! far as running. Now and then it breaks a rule, or takes a node from elsewhere.

use fastrand::Rng;
use whittle_base::{NumberType, Slice, Span};
use whittle_canonicalize::{
    Ability, BinaryOperator, BinderId, Builder, BuiltinType, DefinitionId, Expr, ExprId, ListRest,
    Pattern, PatternId, TypeDeclarationId, TypeExpr, TypeExprId, TypeName, TypeVariableId,
};
use whittle_driver::{CapturedHost, Compilation, Engine, Error, Options};
use whittle_eval::Limits;

use crate::messages;

const SEEDS: u64 = 1500;
const TAGS: [&str; 3] = ["A", "B", "Ok"];
const SOURCE: &str = "one é\ntwo\n";

struct Generator {
    rng: Rng,
    builder: Builder,
    scope: Vec<BinderId>,
    /// Every node so far, and one of each sort from a larger module.
    binders: Vec<BinderId>,
    exprs: Vec<ExprId>,
    patterns: Vec<PatternId>,
    types: Vec<TypeExprId>,
    variables: Vec<TypeVariableId>,
    declarations: Vec<TypeDeclarationId>,
}

impl Generator {
    fn new(seed: u64) -> Self {
        let mut other = Builder::default();
        let mut nodes = || {
            let binder = other.binder("other");
            (binder, other.variable(binder), other.bind(binder), other.union(&[]))
        };
        let mut rng = Rng::with_seed(seed);
        let (binder, expr, pattern, written) =
            (0..rng.usize(1..60)).map(|_| nodes()).last().unwrap();
        let mut builder = Builder::default();
        if rng.bool() {
            builder.source("random", SOURCE);
        }
        Self {
            rng,
            builder,
            scope: Vec::new(),
            binders: vec![binder],
            exprs: vec![expr],
            patterns: vec![pattern],
            types: vec![written],
            variables: Vec::new(),
            declarations: Vec::new(),
        }
    }

    fn slips(&mut self) -> bool {
        self.rng.u8(..60) == 0
    }

    fn several<T>(&mut self, least: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let count = if self.slips() { 0 } else { self.rng.usize(least..3) };
        (0..count).map(|_| make(self)).collect()
    }

    fn tag(&mut self) -> &'static str {
        TAGS[self.rng.usize(..TAGS.len())]
    }

    fn binder(&mut self) -> BinderId {
        let binder = match self.slips() {
            true => *self.rng.choice(&self.binders).unwrap(),
            false => self.builder.binder(["x", "y", "z!"][self.rng.usize(..3)]),
        };
        self.binders.push(binder);
        binder
    }

    fn written(&mut self, depth: u8) -> TypeExprId {
        if self.slips() {
            return *self.rng.choice(&self.types).unwrap();
        }
        let inner = |this: &mut Self| this.written(depth.saturating_sub(1));
        let variable = self.rng.choice(&self.variables).copied();
        let declared = self.rng.choice(&self.declarations).copied();
        let written = match (self.rng.u8(..if depth == 0 { 5 } else { 10 }), variable, declared) {
            (0, Some(variable), _) => self.builder.type_expr(TypeExpr::Variable(variable)),
            (1, ..) => self.builder.type_expr(TypeExpr::Inferred),
            (5, _, Some(declared)) => {
                let arguments = self.several(0, inner);
                self.builder.apply(TypeName::Declared(declared), &arguments)
            }
            (6, ..) => {
                let (parameters, result) = (self.several(1, inner), inner(self));
                self.builder.function_type(&parameters, result, self.rng.bool())
            }
            (7, ..) => {
                let (tags, payloads) = ([self.tag(), self.tag()], self.several(0, inner));
                self.builder.union(&[(tags[0], &payloads), (tags[1], &[])])
            }
            (8, ..) => {
                let (tag, rest) = (self.tag(), inner(self));
                self.builder.open_union(&[(tag, &[])], rest)
            }
            (9, ..) => {
                let (value, rest) = (inner(self), self.rng.bool().then(|| inner(self)));
                self.builder.record_type(&[("x", value)], rest)
            }
            _ => self.builder.apply(TypeName::Builtin(BuiltinType::Number(NumberType::U8)), &[]),
        };
        self.types.push(written);
        written
    }

    fn declare_type(&mut self) {
        self.variables = self.several(0, |this| this.builder.type_variable("a", &[]));
        let declaration = match self.rng.bool() {
            true => self.builder.alias("T", &self.variables),
            false => self.builder.opaque("U", &self.variables, &[Ability::Eq]),
        };
        self.declarations.push(declaration);
        let body = self.written(2);
        self.builder.define_type(declaration, body);
        if !self.slips() {
            self.variables.clear();
        }
    }

    /// A pattern, whose names it leaves in scope.
    fn pattern(&mut self, depth: u8) -> PatternId {
        if self.slips() {
            return *self.rng.choice(&self.patterns).unwrap();
        }
        let parts = |this: &mut Self, least| {
            let parts = this.several(least, |this| this.pattern(depth - 1));
            this.builder.module().body.pattern_lists.extend(parts)
        };
        let node = match self.rng.u8(..if depth == 0 { 3 } else { 9 }) {
            0 => Pattern::Wildcard,
            3 | 4 => {
                let tag = self.tag();
                Pattern::Tag { name: self.builder.name(tag), payloads: parts(self, 0) }
            }
            5 => Pattern::Or(parts(self, 1)),
            6 => Pattern::Tuple(parts(self, 1)),
            7 => {
                let rest = ListRest { position: self.rng.u32(..2), pattern: self.pattern(0) };
                Pattern::List { items: parts(self, 0), rest: Some(rest) }
            }
            _ => {
                let binder = self.binder();
                self.scope.push(binder);
                Pattern::Bind(binder)
            }
        };
        let pattern = self.builder.pattern(node);
        self.patterns.push(pattern);
        pattern
    }

    fn lambda(&mut self, depth: u8) -> ExprId {
        let (outer, parameters) = (self.scope.len(), self.several(1, Self::binder));
        self.scope.extend(&parameters);
        let body = self.expr(depth);
        self.scope.truncate(outer);
        self.builder.lambda(&parameters, body)
    }

    /// A definition, whose name it leaves in scope, and whether to mark it as recursive.
    fn definition(&mut self, depth: u8) -> (DefinitionId, bool) {
        let (binder, recursive) = (self.binder(), self.rng.u8(..4) == 0);
        self.scope.extend(recursive.then_some(binder));
        let value = match self.rng.u8(..12) {
            0 => {
                let name = ["add_wrap", "list_len", "true", "list_get"][self.rng.usize(..4)];
                let name = self.builder.name(name);
                self.builder.expr(Expr::Primitive(name))
            }
            1..7 => self.lambda(depth),
            _ => self.expr(depth),
        };
        self.scope.push(binder);
        let annotation = (self.rng.u8(..6) == 0).then(|| {
            let variable = self.builder.type_variable("a", &[Ability::Eq]);
            self.variables.push(variable);
            let root = self.written(2);
            self.variables.pop();
            self.builder.annotation(&[variable], root)
        });
        let pattern = self.builder.bind(binder);
        (self.builder.annotated(pattern, annotation, value), recursive != self.slips())
    }

    fn expr(&mut self, depth: u8) -> ExprId {
        if self.slips() {
            let (start, end) = (self.rng.u32(..8), self.rng.u32(4..14));
            return match self.rng.u8(..4) {
                0 => *self.rng.choice(&self.exprs).unwrap(),
                1 => self.builder.variable(*self.rng.choice(&self.binders).unwrap()),
                2 => self.builder.expr(Expr::List(Slice::new(self.rng.usize(..9), 1))),
                _ => self.builder.at(Span { start, end }).integer(1),
            };
        }
        let outer = self.scope.len();
        let expr =
            match (self.rng.u8(..if depth == 0 { 3 } else { 16 }), self.rng.choice(&self.scope)) {
                (0, Some(&binder)) => self.builder.variable(binder),
                (0..3, _) => self.builder.integer(self.rng.i128(0..200)),
                (choice, _) => self.compound(choice, depth - 1),
            };
        self.scope.truncate(outer);
        self.exprs.push(expr);
        expr
    }

    fn compound(&mut self, choice: u8, depth: u8) -> ExprId {
        let inner = |this: &mut Self| this.expr(depth);
        let node = match (choice, self.rng.choice(&self.declarations).copied()) {
            (3, _) => {
                let (tag, payloads) = (self.tag(), self.several(0, inner));
                return self.builder.tag(tag, &payloads);
            }
            (4 | 5, _) => {
                let callee = if choice == 4 { self.lambda(depth) } else { self.expr(0) };
                let arguments = self.several(1, inner);
                return self.builder.call(callee, &arguments);
            }
            (6 | 7, _) => {
                let condition = inner(self);
                let mut branches = self.several(0, |this| {
                    let outer = this.scope.len();
                    let branch = (this.pattern(2), inner(this));
                    this.scope.truncate(outer);
                    branch
                });
                branches.push((self.pattern(0), inner(self)));
                return self.builder.when(condition, &branches);
            }
            (8 | 9, _) => {
                let statements = self.several(1, |this| {
                    let (definition, recursive) = this.definition(depth);
                    this.builder.local_group(&[definition], recursive)
                });
                let result = inner(self);
                return self.builder.block(&statements, result);
            }
            (10, _) => {
                let fields =
                    [("x", inner(self)), (if self.slips() { "x" } else { "y" }, inner(self))];
                Expr::Field { record: self.builder.record(&fields), field: self.builder.name("x") }
            }
            (11, _) => {
                let elements = self.several(1, inner);
                let tuple = Expr::Tuple(self.builder.module().body.expr_lists.extend(elements));
                Expr::Element { tuple: self.builder.expr(tuple), index: 0 }
            }
            (12, Some(opaque)) => Expr::Wrap { opaque, value: inner(self) },
            (13, _) if self.rng.u8(..4) == 0 => Expr::Return(inner(self)),
            _ => Expr::Binary {
                operator: BinaryOperator::Add,
                left: inner(self),
                right: inner(self),
            },
        };
        self.builder.expr(node)
    }

    fn compile(mut self) -> Compilation {
        if self.rng.u8(..4) == 0 {
            self.several(1, Self::declare_type);
        }
        self.several(0, |this| {
            let (definition, recursive) = this.definition(2);
            this.builder.group(&[definition], recursive);
        });
        let (value, main) = (self.expr(2), self.builder.binder("main"));
        self.builder.define(main, None, value);
        Compilation::from_module(self.builder.finish(), Options::default())
    }
}

#[test]
fn a_random_module_is_refused_or_runs_soundly() {
    let mut limits = Limits::default();
    (limits.steps, limits.memory) = (Some(100_000), Some(1 << 20));
    let (mut malformed, mut ill_typed, mut ran) = (0, 0, 0);
    for seed in 0..SEEDS {
        let compilation = Generator::new(seed).compile();
        let messages = messages(&compilation);
        let mut host = CapturedHost::default();
        match compilation.program().and_then(|it| it.run(Engine::Bounded(limits), &mut host)) {
            Ok(_) | Err(Error::Exhausted(_)) => ran += 1,
            Err(Error::Rejected(_)) if compilation.root().canonical().is_none() => malformed += 1,
            Err(Error::Rejected(_)) => ill_typed += 1,
            Err(error) => panic!("seed {seed}: {error}\n{messages}"),
        }
    }
    let counts = [malformed, ill_typed, ran];
    assert!(counts.iter().all(|&count| count > SEEDS / 10), "{counts:?}");
}
