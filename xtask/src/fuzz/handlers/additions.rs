//! Shapes of several definitions that random bodies would hardly ever fall into. Each is added to a
//! share of the programs, with random tags.

use super::annotation::DEEP;
use super::tags::{Flow, Kind, TagSet};
use super::{Frame, Generator, Handler, Style, Term};
use crate::fuzz::syntax::{Branch, Declaration, Definition, Expr, Pattern, Program, Type};

impl Generator<'_> {
    /// Puts a handler into an opaque type whose parameter is its row, and probes it there.
    ///
    /// ```roc
    /// Widget r := [A]r, U8 -> [B]r
    /// widget = |fuel| @Widget(h0)
    /// send = |wrapped, subject, fuel| when wrapped is
    ///     @Widget(handler) -> handler(subject, fuel)
    /// hidden = |subject, fuel| send(widget(fuel), subject, fuel)
    /// ```
    pub(super) fn add_opaque_handler(&mut self, program: &mut Program) {
        let passes_rows = |it: &Handler| {
            (it.subject, it.result) == (Kind::Row, Kind::Row)
                && !it.has_second
                && (it.accepts & it.flow.passed).is_open()
        };
        let Some(handler) = self.handler(passes_rows) else { return };
        let mut input = TagSet::NAMED & !handler.flow.passed;
        let mut output = handler.flow.added;
        if self.style == Style::Plain {
            input = input | output;
            output = input;
        }
        let [input, output] =
            [input, output].map(|tags| self.union(tags, Some("r".to_owned()), &Type::named(DEEP)));
        let widget = Type::Named("Widget".to_owned(), vec![Type::named("r")]);
        let small = Type::named("U8");
        let inside = Type::function([input.clone(), small.clone()], output.clone());
        program.declarations.push(Declaration {
            head: widget.clone(),
            is_opaque: true,
            ty: inside,
        });

        let [subject, fuel] = ["subject", "fuel"].map(Expr::name);
        let unwrap = Branch {
            pattern: Pattern::tag("@Widget", [Pattern::Any.named("handler")]),
            guard: None,
            body: Expr::call("handler", [subject.clone(), fuel.clone()]),
        };
        let send = Expr::When(Expr::name("wrapped").into(), vec![unwrap]);
        let hidden = Expr::call("send", [Expr::call("widget", [fuel.clone()]), subject, fuel]);
        program.definitions.extend([
            Definition {
                name: "widget".to_owned(),
                annotation: self
                    .percent(30)
                    .then(|| Type::function([small.clone()], widget.clone())),
                value: Expr::lambda(&["fuel"], Expr::tag("@Widget", [Expr::name(&handler.name)])),
            },
            Definition {
                name: "send".to_owned(),
                annotation: self
                    .percent(50)
                    .then(|| Type::function([widget, input, small], output)),
                value: Expr::lambda(&["wrapped", "subject", "fuel"], send),
            },
            Definition {
                name: "hidden".to_owned(),
                annotation: None,
                value: Expr::lambda(&["subject", "fuel"], hidden),
            },
        ]);
        self.start_probe();
        program.probes.push(self.probe_from(Handler { name: "hidden".to_owned(), ..handler }));
    }

    /// Adds a function that passes on the errors of a callback, of which it knows nothing, and
    /// probes it with a handler.
    ///
    /// ```roc
    /// retry = |attempt, subject, fuel|
    ///     early = attempt(subject, 0)?
    ///     late = attempt(subject, fuel) ? Later
    ///     if fuel == 1 then Err(C) else Ok(late)
    /// retrying = |subject, fuel| retry(h0, subject, fuel)
    /// ```
    pub(super) fn add_retrying_function(&mut self, program: &mut Program) {
        let may_fail = |it: &Handler| it.result == Kind::Result && !it.has_second;
        let Some(handler) = self.handler(may_fail) else { return };
        let [subject, fuel] = ["subject", "fuel"].map(Expr::name);
        self.frame = Frame::new(Kind::Result, fuel.clone());
        let mut body = Expr::tag("Ok", [Expr::name("late")]);
        if self.percent(50) {
            let tag = self.tag_among(TagSet::LEAVES);
            let error = Expr::tag("Err", [self.construct(tag, 0).expr]);
            body = Expr::If([self.condition(), error, body].into());
        }
        for (name, fuel) in [("late", fuel.clone()), ("early", Expr::number(0))] {
            let wrapper = self.percent(40).then(|| "Later".to_owned());
            let value = Expr::Try(Expr::call("attempt", [subject.clone(), fuel]).into(), wrapper);
            let definition = Definition { name: name.to_owned(), annotation: None, value };
            body = Expr::Let(definition.into(), body.into());
        }
        let call = Expr::call("retry", [Expr::name(&handler.name), subject, fuel]);
        let functions = [
            ("retry", Expr::lambda(&["attempt", "subject", "fuel"], body)),
            ("retrying", Expr::lambda(&["subject", "fuel"], call)),
        ];
        let define = |(name, value): (&str, _)| Definition {
            name: name.to_owned(),
            annotation: None,
            value,
        };
        program.definitions.extend(functions.map(define));
        self.start_probe();
        program.probes.push(self.probe_from(Handler { name: "retrying".to_owned(), ..handler }));
    }

    /// Adds a function that joins a refined name with a parameter, and a caller whose match is
    /// exhaustive only if that has closed the parameter's union, as it does without refinement.
    ///
    /// ```roc
    /// either : [A, B], _, U8 -> _
    /// either = |first, second, fuel| when first is
    ///     same -> if fuel == 0 then same else second
    /// caller = |first, second, fuel| when (either(first, second, fuel), Y) is
    ///     (A, Y) -> 1
    ///     (B, Y) -> 2
    ///     (_, X) -> 3
    /// ```
    pub(super) fn add_joining_function(&mut self, program: &mut Program) {
        const PARAMETERS: [&str; 3] = ["first", "second", "fuel"];
        let [first, second, fuel] = PARAMETERS.map(Expr::name);
        self.frame = Frame::new(Kind::Small, fuel);
        let tags = TagSet::random(self.random) | TagSet::of(self.tag_among(TagSet::NAMED));
        let hole = Type::named("_");
        let parameters = [self.union(tags, None, &hole), hole.clone(), Type::named("U8")];

        let body = Expr::If([self.condition(), Expr::name("same"), second].into());
        let join = Branch { pattern: Pattern::Any.named("same"), guard: None, body };
        let call = Expr::call("either", PARAMETERS.map(Expr::name));
        let caller = self.when_in_part(Term::new(call, Flow::adding(tags)), Kind::Small);
        program.definitions.extend([
            Definition {
                name: "either".to_owned(),
                annotation: Some(Type::function(parameters, hole)),
                value: Expr::lambda(&PARAMETERS, Expr::When(first.into(), vec![join])),
            },
            Definition {
                name: "caller".to_owned(),
                annotation: None,
                value: Expr::lambda(&PARAMETERS, caller),
            },
        ]);
    }
}
