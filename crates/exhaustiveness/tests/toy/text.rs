//! Reads types and patterns from text, and writes results as text. Every token is one character.
//!
//! | | types | patterns |
//! |---|---|---|
//! | unions | `[A, B(#)]`, open as `[A]*` | `B(0)`, `A \| B(_)` |
//! | tuples, lists | `(#, #)`, `<#>` | `(x, _)`, `<x>`, `<x, .rest, y>` |
//! | others | `#` is a number, `^` the whole type | `A @ x`; `?` ends a guarded arm |

use whittle_exhaustiveness::{Extent, Notation, Occurrence, Reach, Witness};

use crate::host::{Arm, Host, Pattern, Ty, Type};

struct Reader(Vec<char>);

impl Reader {
    fn new(text: &str) -> Self {
        Self(text.chars().rev().filter(|it| !it.is_whitespace()).collect())
    }

    fn eat(&mut self, token: char) -> bool {
        self.0.pop_if(|next| *next == token).is_some()
    }

    fn next(&mut self) -> char {
        self.0.pop().expect("the text goes on")
    }

    fn until<T>(&mut self, close: char, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self));
            self.eat(',');
        }
        items
    }

    fn payloads<T>(&mut self, item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        if self.eat('(') { self.until(')', item) } else { Vec::new() }
    }

    fn ty(&mut self, host: &mut Host) -> Ty {
        if self.eat('^') {
            return 0;
        }
        let id = host.add(Type::Number);
        host.types[id] = match self.next() {
            '[' => {
                let tags = self.until(']', |it| (it.next(), it.payloads(|it| it.ty(host))));
                Type::Union { tags, open: self.eat('*') }
            }
            '(' => Type::Tuple(self.until(')', |it| it.ty(host))),
            '<' => Type::List(self.until('>', |it| it.ty(host))[0]),
            _ => Type::Number,
        };
        id
    }

    fn pattern(&mut self) -> Pattern {
        let mut alternatives = vec![self.atom()];
        while self.eat('|') {
            alternatives.push(self.atom());
        }
        let pattern = if alternatives.len() == 1 {
            alternatives.remove(0)
        } else {
            Pattern::Or(alternatives)
        };
        if self.eat('@') { Pattern::As(pattern.into(), name(self.next())) } else { pattern }
    }

    fn atom(&mut self) -> Pattern {
        match self.next() {
            '_' => Pattern::Any,
            '(' => Pattern::Tuple(self.until(')', Self::pattern)),
            '<' => {
                let (rests, mut items): (Vec<_>, Vec<_>) =
                    self.until('>', |it| (it.eat('.'), it.pattern())).into_iter().unzip();
                let rest = rests
                    .iter()
                    .position(|&is_rest| is_rest)
                    .map(|position| (items.remove(position).into(), items.split_off(position)));
                Pattern::List(items, rest)
            }
            letter @ 'a'..='z' => Pattern::As(Pattern::Any.into(), name(letter)),
            digit @ '0'..='9' => Pattern::Number(digit as u32 - '0' as u32),
            tag => Pattern::Tag(tag, self.payloads(Self::pattern)),
        }
    }
}

pub(crate) fn name(letter: char) -> Occurrence {
    Occurrence(letter.into())
}

/// A host in which the type is number 0, and its parts are numbered from left to right.
pub(crate) fn read_type(text: &str) -> Host {
    let mut host = Host::default();
    Reader::new(text).ty(&mut host);
    host
}

/// Arms, each ended by `;`.
pub(crate) fn read_arms(text: &str) -> Vec<Arm> {
    let arm = |text| {
        let mut reader = Reader::new(text);
        Arm { pattern: reader.pattern(), guarded: reader.eat('?') }
    };
    text.split_terminator(';').map(arm).collect()
}

fn join(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

fn tag_text<T>(tag: char, payloads: &[T], text: fn(&T) -> String) -> String {
    if payloads.is_empty() {
        tag.to_string()
    } else {
        format!("{tag}({})", join(payloads.iter().map(text)))
    }
}

pub(crate) fn reach_text(reach: &Reach<char>) -> String {
    match reach {
        Reach::All => "_".to_owned(),
        Reach::Nothing => "[]".to_owned(),
        Reach::Tags { tags, open } => {
            let tags = join(tags.iter().map(|it| tag_text(it.tag, &it.payloads, reach_text)));
            format!("[{tags}]{}", if *open { "*" } else { "" })
        }
    }
}

/// An extent. A union that has lost a tag starts with `-`, and a product lists its tested fields.
pub(crate) fn extent_text(extent: &Extent<char>) -> String {
    match extent {
        Extent::Untested => "_".to_owned(),
        Extent::Nothing => "nothing".to_owned(),
        Extent::Union { tags, open, has_every_tag, .. } => {
            let tags = join(tags.iter().map(|(tag, parts)| tag_text(*tag, parts, extent_text)));
            format!(
                "{}[{tags}]{}",
                if *has_every_tag { "" } else { "-" },
                if *open { "*" } else { "" }
            )
        }
        Extent::Product { fields, .. } => {
            let field = |(label, extent): &(char, _)| format!("{label}: {}", extent_text(extent));
            format!("({})", join(fields.iter().map(field)))
        }
        other => format!("{other:?}"),
    }
}

pub(crate) fn witness_text(witness: &Witness<char, u32>) -> String {
    match witness {
        Witness::Any => "_".to_owned(),
        Witness::Tag(tag, payloads) => tag_text(*tag, payloads, witness_text),
        Witness::OtherTag => "*".to_owned(),
        Witness::Product(fields) => {
            format!("({})", join(fields.iter().map(|it| witness_text(&it.1))))
        }
        Witness::List { prefix, suffix } => {
            let rest = suffix.iter().map(|_| "._".to_owned());
            let suffix = suffix.iter().flatten().map(witness_text);
            format!("<{}>", join(prefix.iter().map(witness_text).chain(rest).chain(suffix)))
        }
        Witness::Literal(number) => number.to_string(),
        Witness::OtherLiteral(numbers) => format!("not {numbers:?}"),
        other => format!("{other:?}"),
    }
}

pub(crate) struct Plain;

impl Notation<char, u32> for Plain {
    fn label(&self, label: char) -> String {
        label.to_string()
    }

    fn literal(&self, literal: &u32) -> String {
        literal.to_string()
    }

    fn name(&self, occurrence: Occurrence) -> String {
        char::from_u32(occurrence.0).into_iter().collect()
    }
}
