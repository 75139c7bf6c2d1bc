//! Words the problems of calls: what is called, with how many arguments, and with what effects.

use whittle_canonicalize::{AnnotationId, BinderId, Expr, ExprId};

use super::Wording;
use crate::{Code, Diagnostic, counted};

const PASS_NOTHING: &str = "To pass nothing, pass the empty record: `({})`.";

impl Wording<'_> {
    pub(super) fn not_a_function(self, callee: ExprId, found: &str, call: ExprId) -> Diagnostic {
        let name = self.named(callee, "this");
        let diagnostic = self.error(format!("{name} is not a function"));
        let Expr::Call { arguments, .. } = self.module.body.exprs[call] else { return diagnostic };
        let arguments = &self.module.body.expr_lists[arguments];
        // A bare type variable can become any function that has parameters and does not hold it.
        if found == "*" && arguments.is_empty() {
            return self.call_without_arguments(callee);
        }
        if found == "*" {
            return self
                .error(format!("{name} cannot be given itself as an argument"))
                .with_label("the type of this would have to hold itself");
        }
        let given = counted(arguments.len(), "argument");
        diagnostic
            .with_label(format!("this is `{found}`, but it is given {given}"))
            .with_notes(arguments.first().and_then(|&first| self.accidental_call(first)))
    }

    fn call_without_arguments(self, callee: ExprId) -> Diagnostic {
        let is_field = matches!(self.module.body.exprs[callee], Expr::Field { .. });
        let no_methods = "There are no methods: a function takes the value as an argument, as in \
                          `List.len(items)`.";
        self.error("a call needs at least one argument")
            .with_label("this is given none")
            .with_note(if is_field { no_methods } else { PASS_NOTHING })
    }

    /// Why the parser saw a call where none may have been meant, judging by its first argument.
    fn accidental_call(self, argument: ExprId) -> Option<&'static str> {
        let span = self.module.spans.expr(argument);
        if self.text.get(span.range())?.starts_with('-') {
            return Some(
                "With a space before it and none after it, `-` starts an argument. To subtract, \
                 write `a - b`.",
            );
        }
        let gap = self.text.get(self.at.end as usize..span.start as usize)?;
        if gap.is_empty() && matches!(self.module.body.exprs[argument], Expr::List(_)) {
            Some(
                "`f[x]` calls `f` with a list. To index a list, write `List.get(items, index)`, \
                 which gives a `Result`.",
            )
        } else if gap.contains('\n') {
            Some(
                "A line that is indented more than the one before continues it. Is the next line \
                  indented too far, or is a comma missing?",
            )
        } else if gap.trim().is_empty() {
            Some("Two values side by side are a call. Is a comma or an operator missing?")
        } else {
            None
        }
    }

    pub(super) fn argument_count(
        self,
        callee: ExprId,
        signature: &str,
        expected: usize,
        found: usize,
    ) -> Diagnostic {
        let name = self.named(callee, "this function");
        let diagnostic = self
            .wrong_count(&name, "argument", expected, found)
            .with_note(format!("Its type is `{signature}`."));
        match found {
            0 if signature.starts_with("{}") => diagnostic.with_note(PASS_NOTHING),
            1 if expected > 1 && self.is_given_a_spaced_tuple(callee) => diagnostic.with_note(
                "After a space, `(a, b)` is one tuple. For several arguments, remove the space.",
            ),
            _ if found < expected => diagnostic
                .with_note("Functions are not curried. To supply the rest later, write a lambda."),
            _ => diagnostic,
        }
    }

    /// Whether the call looks like `f (a, b)`.
    fn is_given_a_spaced_tuple(self, callee: ExprId) -> bool {
        let arguments = self.module.spans.expr(callee).end as usize..self.at.end as usize;
        self.text.get(arguments).is_some_and(|text| text.starts_with(" (") && text.contains(','))
    }

    pub(super) fn effect(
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
                .with_note(
                    "Effects happen only inside a function whose name ends in `!`, such as \
                     `main!`.",
                );
        };
        let Some(binder) = definition else {
            return self
                .error("a pure function calls an effectful one")
                .with_label(label)
                .with_secondary(
                    self.first_line(self.module.spans.expr(function)),
                    "this function is used where a pure one is needed",
                )
                .with_note(
                    "The library has effectful forms of some functions, such as `List.for_each!` \
                     and `List.map_try!`.",
                );
        };
        let name = self.module.binder_name(binder);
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
            None => diagnostic.with_secondary(
                self.module.spans.binder(binder),
                "this function is used where a pure one is needed",
            ),
        }
    }

    pub(super) fn effect_in_expect(self, callee: ExprId) -> Diagnostic {
        Diagnostic::new(Code::EffectInExpect, self.at, "this `expect` has effects")
            .with_label(format!("{} has effects", self.named(callee, "this function")))
            .with_note("Whether it holds may then depend on more than the code.")
    }

    pub(super) fn needless_bang(self, binder: BinderId) -> Diagnostic {
        let name = self.module.binder_name(binder);
        let message = format!("`{name}` is pure, but its name says that it has effects");
        Diagnostic::new(Code::EffectName, self.at, message)
            .with_label(format!("rename this `{}`", name.trim_end_matches('!')))
    }

    pub(super) fn missing_bang(self, binder: BinderId) -> Diagnostic {
        let name = self.module.binder_name(binder);
        let message = format!("`{name}` is effectful, but its name does not say so");
        Diagnostic::new(Code::EffectName, self.at, message)
            .with_label(format!("rename this `{name}!`"))
    }
}
