//! Writes generated programs as source text.

use std::fmt::{self, Display, Formatter};

use super::syntax::{
    Branch, Declaration, Definition, Expr, Operator, Pattern, Product, Program, Type,
};

/// The tag around the values of the probes in `main`.
pub(super) const RESULT_TAG: &str = "Results";

const INDENT: &str = "\n    ";

pub(super) fn commas(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

pub(super) fn tag(name: &str, payloads: &[impl Display]) -> String {
    if payloads.is_empty() { name.to_owned() } else { format!("{name}({})", commas(payloads)) }
}

/// A tuple or a record, with `colon` after the name of each field.
pub(super) fn product(kind: Product, colon: &str, parts: &[impl Display]) -> String {
    match kind {
        Product::Tuple => format!("({})", commas(parts)),
        Product::Record => {
            let fields = ('a'..).zip(parts).map(|(name, part)| format!("{name}{colon} {part}"));
            format!("{{ {} }}", commas(fields))
        }
    }
}

/// A text in which each word is replaced by what `rename` gives for it, if anything.
pub(super) fn rename_words(text: &str, rename: impl Fn(&str) -> Option<String>) -> String {
    let mut renamed = String::with_capacity(text.len());
    for piece in text.split_inclusive(|it: char| !it.is_alphanumeric()) {
        let word = piece.trim_end_matches(|it: char| !it.is_alphanumeric());
        renamed.push_str(rename(word).as_deref().unwrap_or(word));
        renamed.push_str(&piece[word.len()..]);
    }
    renamed
}

fn field_name(index: usize) -> char {
    char::from(b'a' + index as u8)
}

impl Program {
    /// The text of each definition, then of each probe, and last of the types and `main`.
    /// Each ends in a blank line.
    pub(super) fn paragraphs(&self) -> Vec<String> {
        let definitions = self.definitions.iter().map(|definition| format!("{definition}\n\n"));
        let names: Vec<_> = (0..self.probes.len()).map(|index| format!("probe{index}")).collect();
        let probes = names
            .iter()
            .zip(&self.probes)
            .map(|(name, probe)| format!("{name} ={}\n\n", after(probe)));
        let types: String = self.declarations.iter().map(|it| format!("{it}\n\n")).collect();
        let last = format!("{types}main = {}\n", tag(RESULT_TAG, &names));
        definitions.chain(probes).chain([last]).collect()
    }
}

impl Display for Program {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(&self.paragraphs().concat())
    }
}

impl Display for Declaration {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{} {} {}", self.head, if self.is_opaque { ":=" } else { ":" }, self.ty)
    }
}

impl Display for Definition {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        if let Some(annotation) = &self.annotation {
            writeln!(out, "{} : {annotation}", self.name)?;
        }
        write!(out, "{} ={}", self.name, after(&self.value))
    }
}

/// The lines of an expression that needs lines of its own, or else `None`.
fn block(expr: &Expr) -> Option<String> {
    Some(match expr {
        Expr::If(parts) => {
            let [condition, yes, no] = &**parts;
            format!("if {condition} then{}\nelse{}", indented(&lines(yes)), indented(&lines(no)))
        }
        Expr::When(subject, branches) => {
            let branches: String = branches.iter().map(|it| indented(&it.to_string())).collect();
            format!("when {subject} is{branches}")
        }
        Expr::Let(definition, rest) => format!("{definition}\n{}", lines(rest)),
        Expr::Return(value) => format!("return {value}"),
        _ => return None,
    })
}

fn lines(expr: &Expr) -> String {
    block(expr).unwrap_or_else(|| expr.to_string())
}

fn indented(text: &str) -> String {
    format!("{INDENT}{}", text.replace('\n', INDENT))
}

/// An expression as it follows `=`, `->` or a lambda's parameters.
fn after(expr: &Expr) -> String {
    block(expr).map_or_else(|| format!(" {expr}"), |text| indented(&text))
}

impl Display for Branch {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let guard = self.guard.as_ref().map(|guard| format!(" if {guard}")).unwrap_or_default();
        write!(out, "{}{guard} ->{}", self.pattern, after(&self.body))
    }
}

impl Display for Expr {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => out.write_str(name),
            Self::Number(number, suffix) => write!(out, "{number}{suffix}"),
            Self::Text(text) => write!(out, "\"{text}\""),
            Self::Tag(name, parts) | Self::Call(name, parts) => out.write_str(&tag(name, parts)),
            Self::Product(kind, parts) => out.write_str(&product(*kind, ":", parts)),
            Self::List(elements) => write!(out, "[{}]", commas(elements)),
            Self::Lambda(parameters, body) => {
                write!(out, "|{}|{}", commas(parameters), after(body))
            }
            Self::Operator(operator, operands) => {
                let symbol = match operator {
                    Operator::Add => "+",
                    Operator::Subtract => "-",
                    Operator::Equal => "==",
                    Operator::Greater => ">",
                };
                write!(out, "{} {symbol} {}", operand(&operands[0]), operand(&operands[1]))
            }
            Self::Part(name, Product::Tuple, index) => write!(out, "{name}.{index}"),
            Self::Part(name, Product::Record, index) => {
                write!(out, "{name}.{}", field_name(*index))
            }
            Self::Update(name, index, value) => {
                write!(out, "{{ {name} & {}: {value} }}", field_name(*index))
            }
            Self::Try(value, None) => write!(out, "{}?", operand(value)),
            Self::Try(value, Some(wrapper)) => write!(out, "{} ? {wrapper}", operand(value)),
            Self::If(_) | Self::When(..) | Self::Let(..) | Self::Return(_) => {
                write!(out, "({}{INDENT})", indented(&lines(self)).replace('\n', INDENT))
            }
        }
    }
}

fn operand(expr: &Expr) -> String {
    match expr {
        Expr::Operator(..) | Expr::Lambda(..) | Expr::Try(..) => format!("({expr})"),
        _ => expr.to_string(),
    }
}

impl Display for Pattern {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let enclosed = || self.parts().iter().map(enclosed).collect::<Vec<_>>();
        match self {
            Self::Any => out.write_str("_"),
            Self::As(inner, name) => match **inner {
                Self::Any => out.write_str(name),
                Self::Or(_) => write!(out, "{inner} as {name}"),
                _ => write!(out, "{} as {name}", enclosed()[0]),
            },
            Self::Or(_) => out.write_str(&enclosed().join(" | ")),
            Self::Number(number) => write!(out, "{number}"),
            Self::Tag(name, payloads) => out.write_str(&tag(name, payloads)),
            Self::Product(kind, parts) => out.write_str(&product(*kind, ":", parts)),
            Self::List(_, rest) => {
                let mut elements = enclosed();
                if let Some(position) = *rest {
                    elements.insert(position, "..".to_owned());
                }
                write!(out, "[{}]", commas(elements))
            }
        }
    }
}

fn enclosed(pattern: &Pattern) -> String {
    match pattern {
        Pattern::As(inner, name) if **inner == Pattern::Any => name.clone(),
        Pattern::As(..) | Pattern::Or(_) => format!("({pattern})"),
        _ => pattern.to_string(),
    }
}

impl Display for Type {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Union(tags, row) => {
                let tags = tags.iter().map(|it| applied(&it.tag, &it.payloads));
                write!(out, "[{}]{}", commas(tags), row.as_deref().unwrap_or_default())
            }
            Self::Product(kind, parts) => out.write_str(&product(*kind, " :", parts)),
            Self::Named(name, arguments) => out.write_str(&applied(name, arguments)),
            Self::Function(parameters, result) => write!(out, "{} -> {result}", commas(parameters)),
        }
    }
}

fn applied(name: &str, arguments: &[Type]) -> String {
    arguments.iter().fold(name.to_owned(), |text, argument| match argument {
        Type::Named(_, inner) if !inner.is_empty() => format!("{text} ({argument})"),
        _ => format!("{text} {argument}"),
    })
}
