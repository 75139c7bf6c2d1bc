//! Generates programs that chain polymorphic handlers over open rows.
//!
//! ```roc
//! h0 : [A Str]r, U8 -> [C U8]r
//! h0 = |v1, n2| when v1 is
//!     A(_) -> C(n2)
//!     v3 -> v3
//!
//! probe0 = List.map([A("a"), C("b")], |v4| h0(v4, 1))
//! ```
//!
//! The generator has no type checker. Each tag has its usual payloads, and a rough count is kept of
//! the tags that each expression may hold, which makes most programs well typed. Now and then it
//! slips on purpose: a tag gets other payloads, as `C` does above, an annotation shows too little,
//! or a match leaves a tag out. So the programs lie on both sides of the line that the checker must
//! draw.

mod additions;
mod annotation;
mod expression;
mod matching;
mod tags;

use fastrand::Rng;

use self::tags::{Flow, Kind, TAG_COUNT, TagSet};
use super::pick;
use super::syntax::{Definition, Expr, Product, Program};

/// Which checker the program is written for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Style {
    /// A result shows only the tags that can come out.
    Refined,
    /// A name holds all that its subject does, and a result that holds it shows all of those tags.
    Plain,
}

/// A function whose parameters are a subject, perhaps a second row, and a small number.
#[derive(Clone, Debug)]
struct Handler {
    name: String,
    subject: Kind,
    has_second: bool,
    result: Kind,
    /// What comes out, in terms of what goes in.
    flow: Flow,
    /// The tags that its subject may hold.
    accepts: TagSet,
}

/// An expression, and the tags that it may hold.
struct Term {
    expr: Expr,
    flow: Flow,
}

impl Term {
    fn new(expr: Expr, flow: Flow) -> Self {
        Self { expr, flow }
    }

    /// An expression that holds no outermost tag.
    fn plain(expr: Expr) -> Self {
        Self::new(expr, Flow::NONE)
    }

    /// The subject of the current function.
    fn subject(name: &str) -> Self {
        Self::new(Expr::name(name), Flow::SUBJECT)
    }
}

#[derive(Clone, Debug)]
struct Variable {
    name: String,
    kind: Kind,
    flow: Flow,
}

/// What is known of the function whose body is being generated.
#[derive(Clone, Debug)]
struct Frame {
    result: Kind,
    /// The small number: a source of guards, and the fuel of recursion.
    fuel: Expr,
    /// The parameter that is a second row.
    second: Option<String>,
    /// The tags of the subject that the body names.
    named: TagSet,
    accepts: TagSet,
    /// What leaves through `?` and `return`.
    escapes: Flow,
}

impl Frame {
    fn new(result: Kind, fuel: Expr) -> Self {
        Self {
            result,
            fuel,
            second: None,
            named: TagSet::NONE,
            accepts: TagSet::ALL,
            escapes: Flow::NONE,
        }
    }
}

struct Generator<'a> {
    random: &'a mut Rng,
    style: Style,
    /// The chance of each slip, in thousandths.
    slip_chance: u32,
    /// The usual payloads of each tag.
    payloads: Vec<Vec<Kind>>,
    /// The usual payload of `Ok`.
    success: Kind,
    /// The functions that can be called freely.
    handlers: Vec<Handler>,
    /// The current top-level function and the next, which may be called only for less fuel.
    unfinished: Vec<Handler>,
    variables: Vec<Variable>,
    frame: Frame,
    /// How many names have been made up.
    names: usize,
}

pub(super) fn generate(random: &mut Rng, style: Style) -> Program {
    let mut generator = Generator {
        slip_chance: pick(random, &[0, 10, 30, 80]),
        payloads: (0..TAG_COUNT).map(|tag| tags::random_payloads(random, tag)).collect(),
        success: if random.bool() { Kind::Row } else { Kind::Small },
        random,
        style,
        handlers: Vec::new(),
        unfinished: Vec::new(),
        variables: Vec::new(),
        frame: Frame::new(Kind::Row, Expr::Number(0, "u8")),
        names: 0,
    };
    generator.program()
}

impl Generator<'_> {
    fn percent(&mut self, chance: u32) -> bool {
        self.random.u32(..100) < chance
    }

    fn slips(&mut self) -> bool {
        self.random.u32(..1000) < self.slip_chance
    }

    /// An index below `count`, the last ones most often.
    fn recent(&mut self, count: usize) -> Option<usize> {
        let last = count.checked_sub(1)?;
        Some(if self.percent(60) { last } else { self.random.usize(..count) })
    }

    fn fresh(&mut self, prefix: char) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn declare(&mut self, kind: Kind, flow: Flow) -> String {
        let name = self.fresh('v');
        self.variables.push(Variable { name: name.clone(), kind, flow });
        name
    }

    /// Runs `work`, and then forgets the variables and functions that it declared.
    fn scoped<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let (variables, handlers) = (self.variables.len(), self.handlers.len());
        let result = work(self);
        self.variables.truncate(variables);
        self.handlers.truncate(handlers);
        result
    }

    fn program(&mut self) -> Program {
        let planned: Vec<_> = (0..self.random.usize(1..=4)).map(|_| self.plan('h')).collect();
        let mut definitions = Vec::new();
        for index in 0..planned.len() {
            self.unfinished = planned[index..].iter().take(2).cloned().collect();
            let depth = self.random.u32(1..=3);
            definitions.push(self.define(planned[index].clone(), depth));
        }
        self.unfinished.clear();
        let probes = (0..self.random.usize(1..=3)).map(|_| self.probe()).collect();
        let mut program = Program { declarations: vec![self.deep_alias()], definitions, probes };
        if self.percent(20) {
            self.add_opaque_handler(&mut program);
        }
        if self.style == Style::Plain && self.percent(10) {
            self.add_joining_function(&mut program);
        }
        if self.percent(10) {
            self.add_retrying_function(&mut program);
        }
        for helper in expression::helpers() {
            let mut bodies = program.definitions.iter().map(|it| &it.value).chain(&program.probes);
            if bodies.any(|body| body.mentions(std::slice::from_ref(&helper.name))) {
                program.definitions.push(helper);
            }
        }
        program
    }

    /// A function that has no body yet, and is taken to pass its subject through.
    fn plan(&mut self, prefix: char) -> Handler {
        let (subject, result) = match self.random.u8(..25) {
            0..=11 => (Kind::Row, Kind::Row),
            12..=14 => (Kind::Row, Kind::Result),
            15..=16 => (Kind::Result, Kind::Result),
            17 => (Kind::Result, Kind::Row),
            18..=19 => (Kind::Row, Kind::Small),
            20..=21 => (Kind::Record, Kind::Record),
            22 => (Kind::Record, Kind::Row),
            23 => (Kind::Pair, Kind::Pair),
            _ => (Kind::Pair, Kind::Row),
        };
        let (name, has_second) = (self.fresh(prefix), self.percent(20));
        Handler { name, subject, has_second, result, flow: Flow::SUBJECT, accepts: TagSet::ALL }
    }

    /// Gives a function its body, and makes it callable.
    fn define(&mut self, mut handler: Handler, depth: u32) -> Definition {
        let fuel = self.fresh('n');
        let outer =
            std::mem::replace(&mut self.frame, Frame::new(handler.result, Expr::name(&fuel)));
        let (mut parameters, body) = self.scoped(|this| {
            let second = handler.has_second.then(|| this.declare(Kind::Row, Flow::SUBJECT));
            this.frame.second.clone_from(&second);
            let subject = this.declare(handler.subject, Flow::SUBJECT);
            let body = if this.percent(75) {
                this.when(Term::subject(&subject), handler.subject, handler.result, depth)
            } else {
                this.block(handler.result, depth)
            };
            ([subject].into_iter().chain(second).collect::<Vec<_>>(), body)
        });
        parameters.push(fuel);
        let frame = std::mem::replace(&mut self.frame, outer);
        handler.flow = body.flow.join(frame.escapes);
        handler.accepts = frame.accepts;
        let annotation = self.percent(45).then(|| self.annotate(&mut handler, frame.named));
        let name = handler.name.clone();
        self.handlers.push(handler);
        Definition { name, annotation, value: Expr::Lambda(parameters, body.expr.into()) }
    }

    /// Sends some values through a chain of handlers.
    fn probe(&mut self) -> Expr {
        self.start_probe();
        let first = self.recent(self.handlers.len()).unwrap_or_default();
        self.probe_from(self.handlers[first].clone())
    }

    fn start_probe(&mut self) {
        self.frame = Frame::new(Kind::Row, Expr::Number(self.random.u64(..3), "u8"));
    }

    fn probe_from(&mut self, mut handler: Handler) -> Expr {
        let (input, kind) = (self.fresh('v'), handler.subject);
        let mut chain = self.call(&handler, Term::subject(&input));
        while self.percent(45)
            && let Some(next) = self.handler(|next| next.subject == handler.result)
        {
            chain = self.call(&next, chain);
            handler = next;
        }
        let inputs: Vec<_> = (0..self.random.usize(1..=6)).map(|_| self.input(kind)).collect();
        let function = Expr::lambda(&[&input], chain.expr);
        Expr::call("List.map", [Expr::List(inputs), function])
    }

    /// A constant that the chain in the current frame is likely to accept.
    fn input(&mut self, kind: Kind) -> Expr {
        if kind == Kind::Result && self.percent(25) {
            return Expr::tag("Ok", [self.simple(self.success, 1).expr]);
        }
        let tag = self.tag_among(self.frame.accepts);
        let row = self.construct(tag, 2).expr;
        match kind {
            Kind::Result => Expr::tag("Err", [row]),
            Kind::Pair => Expr::Product(Product::Tuple, vec![row, self.input(Kind::Row)]),
            Kind::Record => {
                Expr::Product(Product::Record, vec![row, self.simple(Kind::Text, 0).expr])
            }
            _ => row,
        }
    }

    fn handler(&mut self, suits: impl Fn(&Handler) -> bool) -> Option<Handler> {
        let suitable: Vec<_> = self.handlers.iter().filter(|it| suits(it)).cloned().collect();
        self.random.choice(suitable)
    }
}
