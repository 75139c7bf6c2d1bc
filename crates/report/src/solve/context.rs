//! Says why a type was expected: the headline of a mismatch, and the code that expects the type.

use whittle_base::Span;
use whittle_canonicalize::{BinaryOperator, Expr, ExprId, ImportKind};
use whittle_solve::{Context, Mismatch};

use super::Wording;
use super::advice::is_number;

/// The parts of a mismatch's message that its context decides.
pub(super) struct Setting {
    pub(super) headline: String,
    /// The words before the expected type, as in "`f` takes".
    pub(super) needs: String,
    /// The code that the expectation comes from, and what to say of it.
    pub(super) source: Option<(Span, &'static str)>,
    pub(super) advice: Option<&'static str>,
}

impl Setting {
    fn new(headline: impl Into<String>, needs: impl Into<String>) -> Self {
        Self { headline: headline.into(), needs: needs.into(), source: None, advice: None }
    }

    fn because(self, span: Span, remark: &'static str) -> Self {
        Self { source: Some((span, remark)), ..self }
    }

    fn advising(self, advice: impl Into<Option<&'static str>>) -> Self {
        Self { advice: advice.into(), ..self }
    }
}

/// `1st` for the index 0, `2nd` for 1, and so on.
fn ordinal(index: u32) -> String {
    let number = index + 1;
    let suffix = match (number % 100, number % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{number}{suffix}")
}

fn is_result(ty: &str) -> bool {
    ty.starts_with("Result ") || ty.starts_with("[Err ") || ty.starts_with("[Ok ")
}

impl Wording<'_> {
    /// Whether an expression is the function that starts `main!`, which no user writes or sees.
    fn is_host(self, callee: ExprId) -> bool {
        let Expr::External(external) = self.module.body.exprs[callee] else { return false };
        let import = &self.module.imports[self.module.externals[external].import];
        import.kind == ImportKind::Platform && &*import.path == "Host"
    }

    pub(super) fn setting(self, mismatch: &Mismatch) -> Setting {
        use Context::*;
        let Mismatch { found, expected, .. } = mismatch;
        let spans = &self.module.spans;
        let text = |name| self.module.names.text(name);
        match mismatch.context {
            Annotation(annotation) => {
                Setting::new("this does not match the annotation", "the annotation says")
                    .because(self.annotation_span(annotation), "the annotation")
            }
            Argument { callee, index, .. } => self.argument(callee, index),
            Prefix(operator) => operand(operator.symbol()),
            Operand { operator, left, .. } => {
                let Some(left) = left else {
                    return operand(operator.symbol()).advising(operator_advice(operator, found));
                };
                let headline =
                    format!("the two sides of `{}` have different types", operator.symbol());
                Setting::new(headline, "the left side is")
                    .because(spans.expr(left), "the left side")
            }
            Condition => Setting::new("this condition is not a `Bool`", "a condition is"),
            Branch(first) => {
                Setting::new("this branch does not match the ones before it", "they are")
                    .because(spans.expr(first), "the first branch")
            }
            Item(first) => list_item(spans.expr(first)),
            Statement => statement(found),
            Interpolation => interpolation(found),
            Crash => Setting::new("the message of a `crash` is not a `Str`", "`crash` takes"),
            Pattern(matched) => match matched {
                Some(value) => pattern(spans.expr(value), expected),
                None => Setting::new("this pattern does not fit the parameter", "the parameter is"),
            },
            Destructure => Setting::new("this pattern does not fit the value", "the pattern needs"),
            Alternative(first) => {
                Setting::new("this name has another type in an earlier alternative", "there it is")
                    .because(spans.pattern(first), "the first alternative")
            }
            Field(name) => {
                let headline = format!("this has no field `{}`", text(name));
                Setting::new(headline, "reading the field needs")
            }
            Element(index) => {
                Setting::new(format!("this has no element `.{index}`"), "reading the element needs")
            }
            Update(name) => {
                let headline = format!("this has no field `{}` to update", text(name));
                Setting::new(headline, "the update needs")
                    .advising("An update replaces fields, and cannot add any.")
            }
            NewValue(name) => {
                let headline = format!("an update cannot change the type of `{}`", text(name));
                Setting::new(headline, "the field is")
            }
            Default => {
                let headline = "the default does not match the value that it stands in for";
                Setting::new(headline, "that value is")
            }
            Wrap(opaque) => {
                let name = text(self.module.types.declarations[opaque].name);
                Setting::new(format!("`@{name}` cannot wrap this"), format!("`{name}` holds"))
                    .because(spans.declaration(opaque), "declared here")
            }
            Result(_) => {
                Setting::new("this does not match the function's other results", "they are")
            }
            Unwrap => Setting::new("this is not a `Result`", "`?`, `??` and `try` take"),
            Try(function) => passed_on_error(spans.expr(function), expected),
            Recursion => {
                Setting::new("this definition does not match its own uses", "they take it for")
            }
            Ingested => Setting::new("an embedded file is a `Str` or a `List U8`", "it is used as"),
            PassedThrough(function) => {
                let name = self.named(function, "this function");
                let headline =
                    format!("a tag that passes through {name} does not fit where it arrives");
                Setting::new(headline, "it goes into")
            }
            Implementation { member, opaque } => {
                let name = text(self.module.types.declarations[opaque].name);
                let headline = format!("this cannot implement `{}` for `{name}`", text(member));
                Setting::new(headline, "the member is")
                    .because(spans.declaration(opaque), "listed here")
            }
            Member(member) => {
                let name = self.named(member, "this member");
                Setting::new(
                    format!("the implementation of {name} does not suit this use"),
                    "it is used as",
                )
            }
            Arguments(import) => {
                let module = &self.module.imports[import].path;
                Setting::new(
                    format!("these arguments do not suit `{module}`"),
                    format!("`{module}` takes"),
                )
            }
            Use => Setting::new("this value does not fit where it goes", "it goes into"),
            _ => unreachable!("every `Context` has an arm"),
        }
    }

    fn argument(self, callee: ExprId, index: u32) -> Setting {
        if self.is_host(callee) {
            return Setting::new("`main!` has the wrong type", "the platform needs").advising(
                "`main!` takes the list of arguments. It returns `Ok({})`, or an `Err` with a tag \
                 in it.",
            );
        }
        let name = self.named(callee, "this function");
        let headline = format!("the {} argument of {name} has the wrong type", ordinal(index));
        Setting::new(headline, format!("{name} takes"))
    }
}

fn operand(symbol: &str) -> Setting {
    Setting::new(format!("`{symbol}` does not work on this"), format!("`{symbol}` takes"))
}

#[expect(clippy::wildcard_enum_match_arm, reason = "advice is optional")]
fn operator_advice(operator: BinaryOperator, found: &str) -> Option<&'static str> {
    Some(match operator {
        BinaryOperator::Add if found == "Str" => {
            "Join strings with `Str.concat`, or as `\"${a}${b}\"`."
        }
        BinaryOperator::Add if found.starts_with("List ") => "Join lists with `List.concat`.",
        BinaryOperator::Divide if is_number(found) => {
            "`/` divides fractions. Use `//` for integers, or convert with `Num.to_frac`."
        }
        BinaryOperator::DivideTruncating if is_number(found) => {
            "`//` divides integers. Use `/` for fractions."
        }
        _ => return None,
    })
}

fn list_item(first: Span) -> Setting {
    let advice = "The items of a list have one type. To mix kinds of value, give each kind a tag.";
    Setting::new("this item does not match the ones before it", "they are")
        .because(first, "the first item")
        .advising(advice)
}

fn statement(found: &str) -> Setting {
    let advice = if is_result(found) {
        "To pass its error on, add `?`. To ignore it, write `_ = ...`."
    } else {
        "Give the value a name, or to ignore it, write `_ = ...`."
    };
    Setting::new("the value of this statement is not used", "a statement is").advising(advice)
}

fn interpolation(found: &str) -> Setting {
    let advice = if is_number(found) {
        "Turn it into text with `Num.to_str`."
    } else {
        "Turn it into text with `Inspect.to_str`."
    };
    Setting::new("only a `Str` can go into a string", "an interpolation is").advising(advice)
}

fn pattern(value: Span, expected: &str) -> Setting {
    Setting::new("this pattern does not fit the value", "the value is")
        .because(value, "the value")
        .advising((expected == "Bool").then_some("A `Bool` has no patterns. Test it with `if`."))
}

fn passed_on_error(function: Span, expected: &str) -> Setting {
    let returns_union = expected.starts_with('[') || is_result(expected);
    let advice = "`?` works only in a function that returns a `Result`. To give a default, use \
                  `??`.";
    Setting::new("`?` passes on an error that this function cannot return", "the function returns")
        .because(function, "the function that it leaves")
        .advising((!returns_union).then_some(advice))
}
