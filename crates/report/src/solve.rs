//! Words the problems of type inference.

mod advice;
mod context;
mod coverage;
mod mismatch;

use whittle_base::{NumberType, Span};
use whittle_canonicalize::{AnnotationId, BinderId, Expr, ExprId, ImportId, Module};
use whittle_solve::{Limit, Location, ModuleId, PlacedTag, Problem, ProblemKind, RowSort};

use crate::{Code, Diagnostic, counted, listed};

/// The diagnostic for a problem that [`whittle_solve::solve`] found in `module`, whose text is `text`.
pub fn word_solve(problem: &Problem, module: &Module, id: ModuleId, text: &str) -> Diagnostic {
    use ProblemKind::*;
    let wording = Wording { module, id, text, at: problem.span };
    match &problem.kind {
        Mismatch(mismatch) => wording.mismatch(mismatch),
        NotAFunction { callee, found, call } => wording.not_a_function(*callee, found, *call),
        ArgumentCount { callee, signature, expected, found } => {
            wording.argument_count(*callee, signature, *expected, *found)
        }
        NumberRange { literal, number } => wording.number_range(literal, *number),
        NotExposed { import, name, candidates } => wording.not_exposed(*import, name, candidates),
        TypeArity { name, expected, found } => wording.type_arity(name, *expected, *found),
        BadExtension { sort, found } => wording.bad_extension(*sort, found),
        Duplicate { sort, name } => wording.duplicate(*sort, name),
        MissingAbility { ability, lacking } => wording
            .error(format!("`{lacking}` does not implement `{}`", ability.name()))
            .with_label(format!("this needs `{}` of `{lacking}`", ability.name())),
        CyclicValue { name } => wording.cyclic_value(name),
        PolymorphicValue => wording.polymorphic_value(),
        EscapingVariable { variable } => wording
            .error(format!("the annotation promises any `{variable}`, but the body needs one type"))
            .with_label(format!(
                "the body ties `{variable}` to a type from outside this definition"
            ))
            .with_note(format!("Write `_` in place of `{variable}` to have that type inferred.")),
        UnshownTag { tag, row } => wording.unshown_tag(tag, row),
        RowsMeet { first, second } => wording
            .error("the rests of two unrelated unions meet")
            .with_label(format!("whatever else `{first}` and `{second}` hold comes together here"))
            .with_note(
                "They could hold one tag with different payloads. Give both the same row name.",
            ),
        Effect { callee, function, definition, annotation } => {
            wording.effect(*callee, *function, *definition, *annotation)
        }
        MissingBang(binder) => wording.missing_bang(*binder),
        NonExhaustive { kind, missing, more, guards } => {
            wording.non_exhaustive(*kind, missing, *more, guards)
        }
        Unreached(unreached) => wording.unreached(unreached),
        Limit(limit) => wording.limit(*limit),
        _ => wording.error("this does not type-check"),
    }
}

/// What the words for one problem draw on.
#[derive(Clone, Copy)]
struct Wording<'a> {
    module: &'a Module,
    id: ModuleId,
    text: &'a str,
    at: Span,
}

/// The most source text that a sentence quotes.
const LONGEST_QUOTE: usize = 40;

impl<'a> Wording<'a> {
    fn error(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Code::TypeMismatch, self.at, message)
    }

    /// The source text at `span`, if it is short enough to quote.
    fn quote(self, span: Span) -> Option<&'a str> {
        let fits =
            |text: &&str| !text.is_empty() && text.len() <= LONGEST_QUOTE && !text.contains('\n');
        self.text.get(span.range()).filter(fits)
    }

    /// The start of a construct that may take many lines, up to the end of its first.
    fn first_line(self, span: Span) -> Span {
        let line = self.text.get(span.range()).and_then(|text| text.lines().next());
        line.map_or(span, |line| Span::new(span.start, span.start + line.trim_end().len() as u32))
    }

    fn binder_name(self, binder: BinderId) -> &'a str {
        self.module.names.text(self.module.body.binders[binder].name)
    }

    /// The name that an expression is, in backticks, or else `otherwise`.
    fn named(self, expr: ExprId, otherwise: &str) -> String {
        match self.module.body.exprs[expr] {
            Expr::Variable(binder) if !self.module.body.binders[binder].synthetic => {
                format!("`{}`", self.binder_name(binder))
            }
            Expr::External(external) => {
                let external = self.module.externals[external];
                format!(
                    "`{}.{}`",
                    self.module.imports[external.import].path,
                    self.module.names.text(external.name)
                )
            }
            _ => otherwise.to_owned(),
        }
    }

    fn annotation_span(self, annotation: AnnotationId) -> Span {
        self.module.spans.type_expr(self.module.types.annotations[annotation].root)
    }

    /// Adds a remark on a place in any module, unless another label has that place already.
    fn remark(self, diagnostic: Diagnostic, place: Location, message: String) -> Diagnostic {
        if place.module != self.id {
            return diagnostic.with_secondary_in(place.module, place.span, message);
        }
        let overlaps = |span: Span| span.start < place.span.end && place.span.start < span.end;
        let is_taken = diagnostic.primary.span == place.span
            || diagnostic
                .secondary
                .iter()
                .any(|label| label.elsewhere.is_none() && overlaps(label.span));
        if is_taken {
            diagnostic
        } else {
            diagnostic.with_secondary(self.first_line(place.span), message)
        }
    }

    fn not_a_function(self, callee: ExprId, found: &str, call: ExprId) -> Diagnostic {
        let name = self.named(callee, "this");
        let Expr::Call { arguments, .. } = self.module.body.exprs[call] else {
            return self.error(format!("{name} is not a function"));
        };
        if found == "*" && !arguments.is_empty() {
            return self
                .error(format!("{name} cannot be given itself as an argument"))
                .with_label("the type of this would have to hold itself");
        }
        let diagnostic = self.error(format!("{name} is not a function")).with_label(format!(
            "this is `{found}`, but it is given {}",
            counted(arguments.len(), "argument")
        ));
        let first = self.module.body.expr_lists[arguments]
            .first()
            .map(|&first| self.module.spans.expr(first));
        let between =
            first.and_then(|first| self.text.get(self.at.end as usize..first.start as usize));
        match (first.and_then(|first| self.text.get(first.range())), between) {
            (Some(first), _) if first.starts_with('-') => diagnostic.with_note(
                "With a space before it and none after it, `-` starts an argument. To subtract, write `a - b`.",
            ),
            (_, Some(between)) if between.contains('\n') => diagnostic.with_note(
                "A line that is indented more than the one before continues it. Is the next line indented too far, or is a comma missing?",
            ),
            (_, Some(between)) if between.trim().is_empty() => {
                diagnostic.with_note("Two values side by side are a call. Is a comma or an operator missing?")
            }
            _ => diagnostic,
        }
    }

    fn argument_count(
        self,
        callee: ExprId,
        signature: &str,
        expected: usize,
        found: usize,
    ) -> Diagnostic {
        let name = self.named(callee, "this function");
        let diagnostic = self
            .error(format!("{name} takes {}, but is given {found}", counted(expected, "argument")))
            .with_label(if found < expected { "too few arguments" } else { "too many arguments" })
            .with_note(format!("Its type is `{signature}`."));
        match found {
            0 if signature.starts_with("{}") => {
                diagnostic.with_note("To pass nothing, pass the empty record: `({})`.")
            }
            _ if found < expected => diagnostic
                .with_note("Functions are not curried. To supply the rest later, write a lambda."),
            _ => diagnostic,
        }
    }

    fn number_range(self, literal: &str, number: NumberType) -> Diagnostic {
        let literal = self.quote(self.at).unwrap_or(literal);
        Diagnostic::new(
            Code::NumberRange,
            self.at,
            format!("`{literal}` does not fit in `{}`", number.name()),
        )
        .with_label(format!("this is used as `{}`", number.name()))
        .with_note(range_of(number))
    }

    fn not_exposed(self, import: ImportId, name: &str, candidates: &[String]) -> Diagnostic {
        let module = &self.module.imports[import].path;
        let diagnostic = Diagnostic::new(
            Code::UnknownName,
            self.at,
            format!("`{module}` does not expose `{name}`"),
        )
        .with_label(format!("not found in `{module}`"));
        let is_exposed = |name: &&str| candidates.iter().any(|candidate| candidate == name);
        if let Some(renamed) = advice::library_name(module, name).filter(is_exposed) {
            return diagnostic.with_note(format!("Did you mean `{renamed}`?"));
        }
        let diagnostic = diagnostic.with_suggestion(name, candidates.iter().map(String::as_str));
        match candidates.len() {
            1..=12 if diagnostic.notes.is_empty() => {
                diagnostic.with_note(format!("It exposes {}.", listed(candidates, "and")))
            }
            _ => diagnostic,
        }
    }

    fn type_arity(self, name: &str, expected: usize, found: usize) -> Diagnostic {
        let diagnostic = self
            .error(format!(
                "`{name}` takes {}, but is given {found}",
                counted(expected, "type argument")
            ))
            .with_label(if found < expected { "too few arguments" } else { "too many arguments" });
        let has_tuple =
            self.quote(self.at).is_some_and(|text| text.contains('(') && text.contains(','));
        match found {
            1 if expected > 1 && has_tuple => {
                diagnostic.with_note(format!("Type arguments are separated by spaces: `{name} a b`. In a type, `(a, b)` is one tuple."))
            }
            0 => diagnostic.with_note(format!("To leave an argument to inference, write `{name}{}`.", " _".repeat(expected))),
            _ if found > expected => diagnostic.with_note("An argument that has arguments itself needs parentheses, as in `List (List U8)`."),
            _ => diagnostic,
        }
    }

    fn bad_extension(self, sort: RowSort, found: &str) -> Diagnostic {
        let sort = sort_name(sort);
        self.error(format!("a {sort} can be extended only by a {sort}"))
            .with_label(format!("`{found}` stands for something else"))
    }

    fn duplicate(self, sort: RowSort, name: &str) -> Diagnostic {
        let (code, what, part) = match sort {
            RowSort::Union => (Code::DuplicateTag, "tag", "payloads"),
            RowSort::Record | RowSort::Tuple => (Code::DuplicateName, "field", "types"),
        };
        Diagnostic::new(
            code,
            self.at,
            format!(
                "this {} gets the {what} `{name}` twice, with different {part}",
                sort_name(sort)
            ),
        )
        .with_label(format!("the extension brings `{name}` again"))
    }

    fn cyclic_value(self, name: &str) -> Diagnostic {
        let message = format!("`{name}` is defined in terms of itself");
        Diagnostic::new(Code::CyclicDefinition, self.at, message)
            .with_label(format!("`{name}` is not a function"))
            .with_note(format!(
                "Only a function may refer to itself. To make it one, write `{name} = |{{}}| ...`."
            ))
    }

    fn polymorphic_value(self) -> Diagnostic {
        self.error("only a function or a number literal can have a type variable")
            .with_label("this promises any type, but the value has one type for all its uses")
            .with_note("Write `_` in place of the variable to have the type inferred, or make the value a function, as in `|{}| ...`.")
    }

    fn unshown_tag(self, tag: &PlacedTag, row: &str) -> Diagnostic {
        let name = &tag.name;
        let diagnostic = self
            .error(format!("the annotation does not show `{name}` in front of this row"))
            .with_label(format!("the rest of `{row}` goes into a union that has `{}`", tag.text))
            .with_note(format!(
                "A caller sees only the annotation, so its rest may hold `{name}` with any payload. Add `{}` to the annotation, in front of the row.",
                tag.text
            ));
        self.remark(diagnostic, tag.origin, format!("this adds `{name}`"))
    }

    fn effect(
        self,
        callee: ExprId,
        function: Option<ExprId>,
        definition: Option<BinderId>,
        annotation: Option<AnnotationId>,
    ) -> Diagnostic {
        let label = format!("{} has effects", self.named(callee, "this function"));
        let Some(function) = function else {
            return self
                .error("an effectful function is called at the top level")
                .with_label(label)
                .with_note("Effects happen only inside a function whose name ends in `!`, such as `main!`.");
        };
        let Some(binder) = definition else {
            return self
                .error("a pure function calls an effectful one")
                .with_label(label)
                .with_secondary(self.first_line(self.module.spans.expr(function)), "this function is used where a pure one is needed")
                .with_note("The library has effectful forms of some functions, such as `List.for_each!` and `List.map_try!`.");
        };
        let name = self.binder_name(binder);
        let diagnostic = self
            .error(format!("the pure function `{name}` calls an effectful one"))
            .with_label(label);
        let rename = format!("rename it `{name}!`");
        match annotation {
            Some(annotation) => diagnostic
                .with_secondary(self.annotation_span(annotation), "`->` says that it is pure")
                .with_note(match name.ends_with('!') {
                    true => "To let it have effects, write its arrow as `=>`.".to_owned(),
                    false => {
                        format!("To let it have effects, write its arrow as `=>` and {rename}.")
                    }
                }),
            None => diagnostic
                .with_secondary(
                    self.module.spans.binder(binder),
                    "a name with no `!` says that it is pure",
                )
                .with_note(format!("To let it have effects, {rename}.")),
        }
    }

    fn missing_bang(self, binder: BinderId) -> Diagnostic {
        let name = self.binder_name(binder);
        Diagnostic::new(
            Code::EffectName,
            self.at,
            format!("`{name}` is effectful, but its name does not say so"),
        )
        .with_label(format!("rename this `{name}!`"))
    }

    fn limit(self, limit: Limit) -> Diagnostic {
        let (message, advice) = match limit {
            Limit::MatchComplexity => (
                "this match is too complex to check",
                "Its patterns combine in too many ways. Split it into matches that each look at less.",
            ),
            _ => (
                "the types of this definition are too large to check",
                "A type can double with each function that calls the one before it twice. An alias or an opaque type keeps it small.",
            ),
        };
        Diagnostic::new(Code::Limit, self.first_line(self.at), message).with_note(advice)
    }
}

fn sort_name(sort: RowSort) -> &'static str {
    match sort {
        RowSort::Union => "union",
        RowSort::Record => "record",
        RowSort::Tuple => "tuple",
    }
}

/// A sentence that says which numbers a type holds.
fn range_of(number: NumberType) -> String {
    let (name, bits) = (number.name(), 8 * number.size());
    match number {
        NumberType::Dec => "A `Dec` holds numbers up to about 1.7e20.".to_owned(),
        NumberType::F32 => "An `F32` holds numbers up to about 3.4e38.".to_owned(),
        NumberType::F64 => "An `F64` holds numbers up to about 1.8e308.".to_owned(),
        _ if number.is_signed() => {
            format!(
                "An `{name}` holds {} to {}.",
                i128::MIN >> (128 - bits),
                i128::MAX >> (128 - bits)
            )
        }
        _ => format!("A `{name}` holds 0 to {}.", u128::MAX >> (128 - bits)),
    }
}
