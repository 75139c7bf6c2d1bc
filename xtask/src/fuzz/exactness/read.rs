//! Reads the types and patterns that the compiler prints, as far as generated programs need.

use crate::fuzz::syntax::{Pattern, Product, Type, Variant};

/// A type, less its row variables.
pub(super) fn ty(text: &str) -> Option<Type> {
    let mut reader = Reader(text);
    let mut ty = reader.ty().filter(|_| reader.0.is_empty())?;
    drop_rows(&mut ty);
    Some(ty)
}

/// The first parameter of a function's type, with the row variables of its unions.
pub(super) fn first_parameter(text: &str) -> Option<Type> {
    let mut reader = Reader(text);
    reader.ty().filter(|_| reader.eat(","))
}

fn drop_rows(ty: &mut Type) {
    if let Type::Union(_, row) = ty {
        *row = None;
    }
    ty.parts_mut().into_iter().for_each(drop_rows);
}

pub(super) fn pattern(text: &str) -> Option<Pattern> {
    let mut reader = Reader(text);
    reader.pattern().filter(|_| reader.0.is_empty())
}

struct Reader<'a>(&'a str);

impl Reader<'_> {
    fn eat(&mut self, token: &str) -> bool {
        self.0.trim_start().strip_prefix(token).map(|rest| self.0 = rest).is_some()
    }

    fn word(&mut self) -> Option<String> {
        let text = self.0.trim_start();
        let (word, rest) =
            text.split_at(text.find(|it: char| !it.is_alphanumeric()).unwrap_or(text.len()));
        self.0 = rest;
        (!word.is_empty()).then(|| word.to_owned())
    }

    fn until<T>(&mut self, close: &str, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            self.eat(",");
        }
        Some(items)
    }

    fn fields<T>(&mut self, value: fn(&mut Self) -> Option<T>) -> Option<Vec<(String, T)>> {
        self.until("}", |it| Some((it.word().filter(|_| it.eat(":"))?, value(it)?)))
    }

    fn ty(&mut self) -> Option<Type> {
        match self.type_atom()? {
            Type::Named(name, arguments) if arguments.is_empty() => {
                Some(Type::Named(name, self.type_atoms()))
            }
            other => Some(other),
        }
    }

    /// The variable that touches a closing bracket.
    fn row(&mut self) -> Option<String> {
        let rest = self.0.trim_start_matches(|it: char| it == '*' || it.is_alphanumeric());
        let row = std::mem::replace(&mut self.0, rest).strip_suffix(rest)?;
        (!row.is_empty()).then(|| row.to_owned())
    }

    fn type_atoms(&mut self) -> Vec<Type> {
        std::iter::from_fn(|| self.type_atom()).collect()
    }

    fn type_atom(&mut self) -> Option<Type> {
        if self.eat("[") {
            let tags =
                self.until("]", |it| Some(Variant { tag: it.word()?, payloads: it.type_atoms() }))?;
            Some(Type::Union(tags, self.row()))
        } else if self.eat("(") {
            let mut parts = self.until(")", Self::ty)?;
            self.row();
            if parts.len() == 1 { parts.pop() } else { Some(Type::Product(Product::Tuple, parts)) }
        } else if self.eat("{") {
            let fields = self.fields(Self::ty)?;
            self.row();
            Some(Type::Product(Product::Record, fields.into_iter().map(|(_, ty)| ty).collect()))
        } else if self.eat("*") {
            Some(Type::named("*"))
        } else {
            Some(Type::named(&self.word()?))
        }
    }

    fn pattern(&mut self) -> Option<Pattern> {
        if self.eat("_") {
            Some(Pattern::Any)
        } else if self.eat("(") {
            Some(Pattern::Product(Product::Tuple, self.until(")", Self::pattern)?))
        } else if self.eat("{") {
            let fields = self.fields(Self::pattern)?;
            let field = |name| {
                let found = fields.iter().find(|(label, _)| label == name);
                found.map_or(Pattern::Any, |(_, pattern)| pattern.clone())
            };
            Some(Pattern::Product(Product::Record, vec![field("a"), field("b")]))
        } else if self.eat("[") {
            let items = self
                .until("]", |it| if it.eat("..") { Some(None) } else { it.pattern().map(Some) })?;
            let rest = items.iter().position(Option::is_none);
            Some(Pattern::List(items.into_iter().flatten().collect(), rest))
        } else {
            let tag = self.word()?;
            let payloads = if self.eat("(") { self.until(")", Self::pattern)? } else { Vec::new() };
            Some(Pattern::Tag(tag, payloads))
        }
    }
}
