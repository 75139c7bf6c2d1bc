//! The parts of a dump that fit on one line: names, literals, patterns and types.

use std::fmt::{Display, Formatter, Result};

use whittle_base::ensure_stack;

use crate::tree::{
    Annotation, Constraint, FieldPattern, FieldType, Ident, Implementation, Implements, Member,
    Number, NumberForm, Path, Pattern, PatternKind, TagType, Type, TypeKind,
};

/// A node that has a one-line form.
pub(super) trait Print {
    fn print(&self, out: &mut Formatter<'_>) -> Result;
}

/// Displays one node.
pub(super) struct Inline<'a, T>(pub &'a T);

/// Displays nodes with a separator between them.
pub(super) struct Joined<'a, T>(pub &'a [T], pub &'static str);

impl<T: Print> Display for Inline<'_, T> {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        ensure_stack(|| self.0.print(out))
    }
}

impl<T: Print> Display for Joined<'_, T> {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        self.0.iter().enumerate().try_for_each(|(position, node)| {
            write!(out, "{}{}", if position == 0 { "" } else { self.1 }, Inline(node))
        })
    }
}

impl Print for Ident<'_> {
    fn print(&self, out: &mut Formatter<'_>) -> Result {
        out.write_str(self.text)
    }
}

impl Print for Path<'_> {
    fn print(&self, out: &mut Formatter<'_>) -> Result {
        self.module.iter().try_for_each(|module| write!(out, "{module}."))?;
        out.write_str(self.name)
    }
}

impl Print for Member<'_> {
    fn print(&self, out: &mut Formatter<'_>) -> Result {
        match self {
            Self::Field(name) => write!(out, ".{name}"),
            Self::Element(index) => write!(out, ".{index}"),
        }
    }
}

impl Print for Number {
    fn print(&self, out: &mut Formatter<'_>) -> Result {
        out.write_str(if self.negative { "-" } else { "" })?;
        match (self.digits, self.form) {
            (None, _) => out.write_str("<too large>"),
            (Some(digits), NumberForm::Decimal) => write!(out, "{digits}"),
            (Some(digits), NumberForm::Radix) => write!(out, "{digits:#x}"),
            (Some(digits), NumberForm::Fraction) => write!(out, "{digits}e{}", self.exponent),
            (Some(digits), NumberForm::Character) => {
                write!(out, "{:?}", char::from_u32(digits as u32).unwrap_or_default())
            }
        }?;
        self.suffix.iter().try_for_each(|suffix| out.write_str(&suffix.name().to_lowercase()))
    }
}

impl Print for Pattern<'_> {
    fn print(&self, out: &mut Formatter<'_>) -> Result {
        match self.kind {
            PatternKind::Error([]) => out.write_str("<error>"),
            PatternKind::Error(names) => write!(out, "<error: {}>", Joined(names, ", ")),
            PatternKind::Wildcard(name)
            | PatternKind::Name(name)
            | PatternKind::Tag { name, payloads: [] } => out.write_str(name),
            PatternKind::Number(number) => number.print(out),
            PatternKind::Text(text) => write!(out, "{text:?}"),
            PatternKind::Tag { name, payloads } => {
                write!(out, "{name}({})", Joined(payloads, ", "))
            }
            PatternKind::Opaque { name, pattern } => write!(out, "@{name}({})", Inline(pattern)),
            PatternKind::Tuple(elements) => write!(out, "({})", Joined(elements, ", ")),
            PatternKind::Record([]) => out.write_str("{}"),
            PatternKind::Record(fields) => write!(out, "{{ {} }}", Joined(fields, ", ")),
            PatternKind::List(items) => write!(out, "[{}]", Joined(items, ", ")),
            PatternKind::Rest(None) => out.write_str(".."),
            PatternKind::Rest(Some(name)) => write!(out, ".. as {}", name.text),
            PatternKind::Or(alternatives) => write!(out, "({})", Joined(alternatives, " | ")),
            PatternKind::As { pattern, name } => {
                write!(out, "({} as {})", Inline(pattern), name.text)
            }
        }
    }
}

impl Print for FieldPattern<'_> {
    fn print(&self, out: &mut Formatter<'_>) -> Result {
        write!(out, "{}: {}", self.name.text, Inline(&self.pattern))?;
        out.write_str(if self.default.is_some() { " ?? ..." } else { "" })
    }
}

impl Print for Type<'_> {
    fn print(&self, out: &mut Formatter<'_>) -> Result {
        let rest = match self.kind {
            TypeKind::Record { rest, .. }
            | TypeKind::Tuple { rest, .. }
            | TypeKind::Union { rest, .. } => rest,
            TypeKind::Error
            | TypeKind::Inferred
            | TypeKind::Wildcard
            | TypeKind::Variable(_)
            | TypeKind::Apply { .. }
            | TypeKind::Function { .. }
            | TypeKind::As { .. } => None,
        };
        match self.kind {
            TypeKind::Error => out.write_str("<error>"),
            TypeKind::Inferred => out.write_str("_"),
            TypeKind::Wildcard => out.write_str("*"),
            TypeKind::Variable(name) => out.write_str(name),
            TypeKind::Apply { head, arguments: [] } => head.print(out),
            TypeKind::Apply { head, arguments } => {
                write!(out, "({} {})", Inline(head), Joined(arguments, " "))
            }
            TypeKind::Function { parameters, result, effectful } => {
                let arrow = if effectful { "=>" } else { "->" };
                write!(out, "({} {arrow} {})", Joined(parameters, ", "), Inline(result))
            }
            TypeKind::Record { fields: [], .. } => out.write_str("{}"),
            TypeKind::Record { fields, .. } => write!(out, "{{ {} }}", Joined(fields, ", ")),
            TypeKind::Tuple { elements, .. } => write!(out, "({})", Joined(elements, ", ")),
            TypeKind::Union { tags, .. } => write!(out, "[{}]", Joined(tags, ", ")),
            TypeKind::As { body, name, parameters } => {
                write!(out, "({} as {}", Inline(body), name.text)?;
                parameters.iter().try_for_each(|parameter| write!(out, " {}", parameter.text))?;
                out.write_str(")")
            }
        }?;
        rest.iter().try_for_each(|&rest| Inline(rest).fmt(out))
    }
}

impl Print for FieldType<'_> {
    fn print(&self, out: &mut Formatter<'_>) -> Result {
        let sign = if self.optional { "??" } else { ":" };
        write!(out, "{} {sign} {}", self.name.text, Inline(&self.value))
    }
}

impl Print for TagType<'_> {
    fn print(&self, out: &mut Formatter<'_>) -> Result {
        out.write_str(self.name.text)?;
        self.payloads.iter().try_for_each(|payload| write!(out, " {}", Inline(payload)))
    }
}

impl Print for Annotation<'_> {
    fn print(&self, out: &mut Formatter<'_>) -> Result {
        let word = if self.constraints.is_empty() { "" } else { " where " };
        write!(out, "{}{word}{}", Inline(&self.body), Joined(self.constraints, ", "))
    }
}

impl Print for Constraint<'_> {
    fn print(&self, out: &mut Formatter<'_>) -> Result {
        write!(out, "{} implements {}", self.variable.text, Joined(self.abilities, " & "))
    }
}

impl Print for Implements<'_> {
    fn print(&self, out: &mut Formatter<'_>) -> Result {
        self.ability.print(out)?;
        self.custom.iter().try_for_each(|custom| write!(out, " {{ {} }}", Joined(custom, ", ")))
    }
}

impl Print for Implementation<'_> {
    fn print(&self, out: &mut Formatter<'_>) -> Result {
        let function = if self.expression.is_some() { "..." } else { self.function.text };
        write!(out, "{}: {function}", self.member.text)
    }
}
