//! Says why a type was expected: the headline of a mismatch, and the code that sets the expectation.

use whittle_base::Span;
use whittle_canonicalize::{BinaryOperator, Expr, ExprId, ImportKind};
use whittle_solve::{Context, Mismatch};

use super::Wording;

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

pub(super) fn is_number(ty: &str) -> bool {
    ["Num ", "Int ", "Frac "].iter().any(|start| ty.starts_with(start))
        || whittle_base::NumberType::ALL.iter().any(|number| number.name() == ty)
}

impl Wording<'_> {
    /// Whether an expression is the function that starts `main!`, which no user writes or sees.
    fn is_host(self, callee: ExprId) -> bool {
        let Expr::External(external) = self.module.body.exprs[callee] else { return false };
        let import = &self.module.imports[self.module.externals[external].import];
        import.kind == ImportKind::Platform && &*import.path == "Host"
    }

    pub(super) fn setting(self, mismatch: &Mismatch) -> Setting {
        let (spans, found) = (&self.module.spans, mismatch.found.as_str());
        let field = |name| self.module.names.text(name);
        match mismatch.context {
            Context::Annotation(annotation) => Setting::new("this does not match the annotation", "the annotation says")
                .because(self.annotation_span(annotation), "the annotation"),
            Context::Argument { callee, .. } if self.is_host(callee) => {
Setting::new("`main!` has the wrong type", "the platform needs")
.advising("`main!` takes the list of arguments. It returns `Ok({})`, or an `Err` with a tag in it.")
}
Context::Argument { callee, index } => {
                let name = self.named(callee, "this function");
                Setting::new(format!("the {} argument of {name} has the wrong type", ordinal(index)), format!("{name} takes"))
            }
            Context::Prefix(operator) => {
                let symbol = operator.symbol();
                Setting::new(format!("`{symbol}` does not work on this"), format!("`{symbol}` takes"))
            }
            Context::Operand { operator, left: None } => operand(operator, found),
            Context::Operand { operator, left: Some(left) } => {
                Setting::new(format!("the two sides of `{}` have different types", operator.symbol()), "the left side is")
                    .because(spans.expr(left), "the left side")
            }
            Context::Condition => Setting::new("this condition is not a `Bool`", "a condition is"),
            Context::Branch(first) => Setting::new("this branch does not match the ones before it", "they are")
                .because(spans.expr(first), "the first branch"),
            Context::Item(first) => Setting::new("this item does not match the ones before it", "they are")
                .because(spans.expr(first), "the first item")
                .advising("The items of a list have one type. To mix kinds of value, give each kind a tag."),
            Context::Statement => Setting::new("the value of this statement is not used", "a statement is").advising(if is_result(found) {
                "To pass its error on, add `?`. To ignore it, write `_ = ...`."
            } else {
                "Give the value a name, or to ignore it, write `_ = ...`."
            }),
            Context::Interpolation => Setting::new("only a `Str` can go into a string", "an interpolation is").advising(if is_number(found) {
                "Turn it into text with `Num.to_str`."
            } else {
                "Turn it into text with `Inspect.to_str`."
            }),
            Context::Crash => Setting::new("the message of a `crash` is not a `Str`", "`crash` takes"),
            Context::Pattern(Some(value)) => Setting::new("this pattern does not fit the value", "the value is")
                .because(spans.expr(value), "the value")
                .advising((mismatch.expected == "Bool").then_some("A `Bool` has no patterns. Test it with `if`.")),
            Context::Pattern(None) => Setting::new("this pattern does not fit the parameter", "the parameter is"),
            Context::Destructure => Setting::new("this pattern does not fit the value", "the pattern needs"),
            Context::Alternative(first) => Setting::new("this name has another type in an earlier alternative", "there it is")
                .because(spans.pattern(first), "the first alternative"),
            Context::Field(name) => Setting::new(format!("this has no field `{}`", field(name)), "reading the field needs"),
            Context::Element(index) => Setting::new(format!("this has no element `.{index}`"), "reading the element needs"),
            Context::Update(name) => Setting::new(format!("this has no field `{}` to update", field(name)), "the update needs")
                .advising("An update replaces fields, and cannot add any."),
            Context::NewValue(name) => Setting::new(format!("an update cannot change the type of `{}`", field(name)), "the field is"),
            Context::Default => Setting::new("the default does not match the value that it stands in for", "that value is"),
            Context::Wrap(opaque) => {
                let name = field(self.module.types.declarations[opaque].name);
                Setting::new(format!("`@{name}` cannot wrap this"), format!("`{name}` holds")).because(spans.declaration(opaque), "declared here")
            }
            Context::Result(_) => Setting::new("this does not match the function's other results", "they are"),
            Context::Unwrap => Setting::new("this is not a `Result`", "`?`, `??` and `try` take"),
            Context::Try(function) => Setting::new("`?` passes on an error that this function cannot return", "the function returns")
                .because(spans.expr(function), "the function that it leaves")
                .advising((!mismatch.expected.starts_with('[') && !is_result(&mismatch.expected)).then_some(
                    "`?` works only in a function that returns a `Result`. To give a default, use `??`.",
                )),
            Context::Recursion => Setting::new("this definition does not match its own uses", "they take it for"),
            Context::Ingested => Setting::new("an embedded file is a `Str` or a `List U8`", "it is used as"),
            Context::PassedThrough(function) => {
                let name = self.named(function, "this function");
                Setting::new(format!("a tag that passes through {name} does not fit where it arrives"), "it goes into")
            }
            _ => Setting::new("this value does not fit where it goes", "it goes into"),
        }
    }
}

fn operand(operator: BinaryOperator, found: &str) -> Setting {
    let symbol = operator.symbol();
    let advice = match operator {
        BinaryOperator::Add if found == "Str" => {
            Some("Join strings with `Str.concat`, or as `\"${a}${b}\"`.")
        }
        BinaryOperator::Add if found.starts_with("List ") => Some("Join lists with `List.concat`."),
        BinaryOperator::Divide if is_number(found) => {
            Some("`/` divides fractions. Use `//` for integers, or convert with `Num.to_frac`.")
        }
        BinaryOperator::DivideTruncating if is_number(found) => {
            Some("`//` divides integers. Use `/` for fractions.")
        }
        _ => None,
    };
    Setting::new(format!("`{symbol}` does not work on this"), format!("`{symbol}` takes"))
        .advising(advice)
}
