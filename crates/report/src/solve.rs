//! Words the problems of type inference.

mod advice;
mod calls;
mod context;
mod coverage;
mod difference;
mod mismatch;
mod refinement;

use whittle_base::{NumberType, Span};
use whittle_canonicalize::{AnnotationId, Expr, ExprId, ImportId, Module};
use whittle_solve::{Limit, Location, ModuleId, Problem, ProblemKind, RowSort};

use crate::canonicalize::abilities::word_ability;
use crate::words::{LONGEST_LIST, range_of};
use crate::{Code, Diagnostic, counted, listed};

/// The diagnostic for a problem that [`whittle_solve::solve`] found in `module`, which has the
/// number `id` and the source `text`.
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
        MissingAbility { ability, lacking } => wording.missing_ability(ability.name(), lacking),
        MissingDeclaredAbility { ability, lacking } => wording.missing_ability(ability, lacking),
        Ability { ability, problem: kind } => word_ability(problem.span, ability, kind),
        UndecidedImplementer { ability, member } => wording.undecided_implementer(ability, *member),
        MissingArguments { import, parameters } => wording.missing_arguments(*import, parameters),
        NeedlessArguments(import) => wording.needless_arguments(*import),
        CyclicValue { name } => wording.cyclic_value(name),
        PolymorphicValue => wording.polymorphic_value(),
        EscapingVariable { variable } => wording.escaping_variable(variable),
        UnshownTag { tag, row } => wording.unshown_tag(tag, row),
        RowsMeet { first, second } => wording.rows_meet(first, second),
        Effect { callee, function, definition, annotation } => {
            wording.effect(*callee, *function, *definition, *annotation)
        }
        MissingBang(binder) => wording.missing_bang(*binder),
        NeedlessBang(binder) => wording.needless_bang(*binder),
        EffectInExpect { callee } => wording.effect_in_expect(*callee),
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

    /// The error for a function or a type that is given the wrong number of arguments.
    fn wrong_count(self, subject: &str, noun: &str, expected: usize, found: usize) -> Diagnostic {
        self.error(format!("{subject} takes {}, but is given {found}", counted(expected, noun)))
            .with_label(if found < expected { "too few arguments" } else { "too many arguments" })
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

    /// The name that an expression is, in backticks, or else `otherwise`.
    #[expect(clippy::wildcard_enum_match_arm, reason = "only names are quoted")]
    fn named(self, expr: ExprId, otherwise: &str) -> String {
        match self.module.body.exprs[expr] {
            Expr::Variable(binder) if !self.module.body.binders[binder].synthetic => {
                format!("`{}`", self.module.binder_name(binder))
            }
            Expr::External(external) => format!("`{}`", self.module.qualified_name(external)),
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

    fn number_range(self, literal: &str, number: NumberType) -> Diagnostic {
        let literal = self.quote(self.at).unwrap_or(literal);
        let message = format!("`{literal}` does not fit in `{}`", number.name());
        Diagnostic::new(Code::NumberRange, self.at, message)
            .with_label(format!("this is used as `{}`", number.name()))
            .with_note(range_of(number))
    }

    fn not_exposed(self, import: ImportId, name: &str, candidates: &[String]) -> Diagnostic {
        let module = &self.module.imports[import].path;
        let message = format!("`{module}` does not expose `{name}`");
        let diagnostic = Diagnostic::new(Code::UnknownName, self.at, message)
            .with_label(format!("not found in `{module}`"));
        let is_exposed = |name: &&str| candidates.iter().any(|candidate| candidate == name);
        if let Some(renamed) = advice::library_name(module, name).filter(is_exposed) {
            return diagnostic.with_note(format!("Did you mean `{renamed}`?"));
        }
        let diagnostic = diagnostic.with_suggestion(name, candidates.iter().map(String::as_str));
        match candidates.len() {
            1..=LONGEST_LIST if diagnostic.notes.is_empty() => {
                diagnostic.with_note(format!("It exposes {}.", listed(candidates, "and")))
            }
            _ => diagnostic,
        }
    }

    fn type_arity(self, name: &str, expected: usize, found: usize) -> Diagnostic {
        let diagnostic = self.wrong_count(&format!("`{name}`"), "type argument", expected, found);
        let has_tuple =
            self.quote(self.at).is_some_and(|text| text.contains('(') && text.contains(','));
        let advice = match found {
            0 => format!(
                "To leave an argument to inference, write `{name}{}`.",
                " _".repeat(expected)
            ),
            1 if expected > 1 && has_tuple => format!(
                "Type arguments are separated by spaces: `{name} a b`. In a type, `(a, b)` is one \
                 tuple."
            ),
            _ if found > expected => {
                "An argument that has arguments itself needs parentheses, as in `List (List U8)`."
                    .to_owned()
            }
            _ => return diagnostic,
        };
        diagnostic.with_note(advice)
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
        let row = sort_name(sort);
        let message = format!("this {row} gets the {what} `{name}` twice, with different {part}");
        Diagnostic::new(code, self.at, message)
            .with_label(format!("the extension brings `{name}` again"))
    }

    fn missing_ability(self, ability: &str, lacking: &str) -> Diagnostic {
        self.error(format!("`{lacking}` does not implement `{ability}`"))
            .with_label(format!("this needs `{ability}` of `{lacking}`"))
    }

    fn undecided_implementer(self, ability: &str, member: ExprId) -> Diagnostic {
        let name = self.named(member, "this member");
        let message = format!("nothing says which implementation of `{ability}` is meant");
        Diagnostic::new(Code::Ability, self.at, message)
            .with_label(format!("{name} has to make a value, but its type is left open"))
            .with_note("Give the value a name, and that an annotation.")
    }

    fn missing_arguments(self, import: ImportId, parameters: &str) -> Diagnostic {
        let module = &self.module.imports[import].path;
        Diagnostic::new(
            Code::Import,
            self.at,
            format!("`{module}` has parameters, but is given no arguments"),
        )
        .with_label("a record must follow this name")
        .with_note(format!("It takes `{parameters}`."))
    }

    fn needless_arguments(self, import: ImportId) -> Diagnostic {
        let module = &self.module.imports[import].path;
        Diagnostic::new(Code::Unused, self.at, format!("`{module}` has no parameters"))
            .with_label("the arguments after this name are not used")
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
            .with_note(
                "Write `_` in place of the variable to have the type inferred, or make the value a \
                 function, as in `|{}| ...`.",
            )
    }

    fn escaping_variable(self, variable: &str) -> Diagnostic {
        self.error(format!("the annotation promises any `{variable}`, but the body needs one type"))
            .with_label(format!(
                "the body ties `{variable}` to a type from outside this definition"
            ))
            .with_note(format!("Write `_` in place of `{variable}` to have that type inferred."))
    }

    fn limit(self, limit: Limit) -> Diagnostic {
        let (message, advice) = match limit {
            Limit::AliasMentions => (
                "this type is too large to tell the mentions of its aliases apart",
                "Aliases that each hold the one before several times make a very large type. Its \
                 unions then all widen together, and its optional fields are all given or all left \
                 out. Make one of the aliases an opaque type.",
            ),
            Limit::MatchComplexity => (
                "this match is too complex to check",
                "Its patterns combine in too many ways. Split it into matches that each look at \
                 less.",
            ),
            Limit::TypeSize => (
                "the types of this definition are too large to check",
                "A type can double with each function that calls the one before it twice. An alias \
                 or an opaque type keeps it small.",
            ),
            _ => unreachable!("every `Limit` has an arm"),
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
