//! Witnesses and decision trees in Roc's notation.

use std::fmt::Write;

use la_arena::{Idx, RawIdx};
use rustc_hash::FxHashSet;
use whittle_base::{Name, Names, ensure_stack};
use whittle_canonicalize::{Body, Number, NumberClass, Pattern};
use whittle_exhaustiveness::{Occurrence, Witness};

use super::matrix::Literal;

type Value<'a> = Witness<Name, Literal<'a>>;

#[derive(Clone, Copy)]
pub(crate) struct Notation<'a> {
    body: &'a Body,
    names: &'a Names,
    /// Whether "some other literal" is shown as one such literal, and not as `_`.
    concrete: bool,
}

impl<'a> Notation<'a> {
    pub(crate) fn new(body: &'a Body, names: &'a Names) -> Self {
        Self { body, names, concrete: false }
    }

    /// Patterns that can be pasted into a match as they come, the more general ones last.
    pub(crate) fn cases(self, missing: &[Value<'_>]) -> Vec<String> {
        let mut cases: Vec<_> = missing.iter().map(|witness| self.text(witness)).collect();
        // `_` sorts between the capitals and the small letters, but has to come after everything.
        cases.sort_by_cached_key(|case| case.replace('_', "\u{10ffff}"));
        cases.dedup();
        cases
    }

    /// A value that a witness stands for.
    pub(crate) fn example(self, witness: &Value<'_>) -> String {
        Self { concrete: true, ..self }.text(witness)
    }

    fn text(self, witness: &Value<'_>) -> String {
        let mut text = String::new();
        self.write(&mut text, witness);
        text
    }

    fn write(self, out: &mut String, witness: &Value<'_>) {
        ensure_stack(|| match witness {
            Witness::Tag(name, payloads) => {
                out.push_str(self.names.text(*name));
                if !payloads.is_empty() {
                    self.enclose(out, "(", payloads.iter(), ")");
                }
            }
            Witness::Product(fields) => self.write_product(out, fields),
            Witness::List { prefix, suffix } => {
                let Some(suffix) = suffix else {
                    return self.enclose(out, "[", prefix.iter(), "]");
                };
                self.enclose(
                    out,
                    "[",
                    prefix.iter(),
                    if prefix.is_empty() { ".." } else { ", .." },
                );
                self.enclose(out, if suffix.is_empty() { "" } else { ", " }, suffix.iter(), "]");
            }
            Witness::Literal(literal) => out.push_str(&literal_text(literal)),
            Witness::OtherLiteral(taken) if self.concrete => out.push_str(&another_literal(taken)),
            Witness::Any
            | Witness::OtherTag
            | Witness::OtherLiteral(_)
            | Witness::Range(_)
            | Witness::HiddenTag => out.push('_'),
            unknown => unreachable!("no rule covers the witness {unknown:?}"),
        });
    }

    /// A label's first letter tells the element of a tuple from an opaque type and from a field.
    fn write_product(self, out: &mut String, fields: &[(Name, Value<'_>)]) {
        let mut fields: Vec<_> =
            fields.iter().map(|(name, value)| (self.names.text(*name), value)).collect();
        match fields.first().and_then(|(name, _)| name.chars().next()) {
            _ if fields.iter().all(|(_, value)| matches!(value, Witness::Any)) => out.push('_'),
            Some('0'..='9') => {
                fields.sort_by_key(|&(name, _)| (name.len(), name));
                self.enclose(out, "(", fields.iter().map(|&(_, value)| value), ")");
            }
            Some(first) if first.is_uppercase() => {
                self.enclose(out, &format!("@{}(", fields[0].0), [fields[0].1].into_iter(), ")");
            }
            _ => {
                fields.retain(|(_, value)| !matches!(value, Witness::Any));
                fields.sort_by_key(|&(name, _)| name);
                for (index, (name, value)) in fields.into_iter().enumerate() {
                    let _ = write!(out, "{}{name}: ", if index == 0 { "{ " } else { ", " });
                    self.write(out, value);
                }
                out.push_str(" }");
            }
        }
    }

    fn enclose<'v>(
        self,
        out: &mut String,
        open: &str,
        items: impl Iterator<Item = &'v Value<'v>>,
        close: &str,
    ) {
        out.push_str(open);
        for (index, item) in items.enumerate() {
            out.push_str(if index == 0 { "" } else { ", " });
            self.write(out, item);
        }
        out.push_str(close);
    }
}

fn literal_text(literal: &Literal<'_>) -> String {
    let text = match literal {
        Literal::Number(number) => return number.to_string(),
        Literal::Text(text) => text,
    };
    let escape = |letter: char| match letter {
        '"' | '\\' | '$' => format!("\\{letter}"),
        '\n' => "\\n".to_owned(),
        _ if letter.is_control() => format!("\\u({:x})", letter as u32),
        _ => letter.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

/// A literal of the same kind as those in `taken`, but none of them.
fn another_literal(taken: &[Literal<'_>]) -> String {
    let texts: FxHashSet<_> = taken.iter().map(literal_text).collect();
    let candidate = |count: usize| match taken.first() {
        Some(Literal::Text(_)) => format!("\"{}\"", "x".repeat(count)),
        _ => {
            Number { negative: false, digits: count as u128, exponent: 0, class: NumberClass::Any }
                .to_string()
        }
    };
    (0..=taken.len()).map(candidate).find(|text| !texts.contains(text)).unwrap_or_default()
}

impl whittle_exhaustiveness::Notation<Name, Literal<'_>> for Notation<'_> {
    fn label(&self, label: Name) -> String {
        self.names.text(label).to_owned()
    }

    fn literal(&self, literal: &Literal<'_>) -> String {
        literal_text(literal)
    }

    fn name(&self, occurrence: Occurrence) -> String {
        if let Pattern::Bind(binder) | Pattern::As { binder, .. } =
            self.body.patterns[Idx::from_raw(RawIdx::from_u32(occurrence.0))]
        {
            self.label(self.body.binders[binder].name)
        } else {
            "_".to_owned()
        }
    }
}
