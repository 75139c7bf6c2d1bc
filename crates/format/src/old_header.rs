//! Rewrites the headers that the parser no longer reads, before anything is parsed.
//!
//! ```text
//! interface Ledger                  module [total]
//!     exposes [total]
//!     imports [Money.{ zero }]      import Money exposing [zero]
//! ```
//!
//! The lists are copied as they are written, and formatted with the rest. Comments outside them go
//! among the imports.

use std::ops::{Range, RangeInclusive};

use whittle_parse::Lexeme;

/// Today's form of an old header.
pub(crate) struct Upgrade {
    /// All that replaces the start of the text, with the comments before the header.
    pub header: String,
    /// How many bytes it replaces.
    pub length: usize,
}

/// Reads a header by its tokens.
struct Reader<'a> {
    text: &'a str,
    lexemes: &'a [Lexeme],
    position: usize,
}

/// The positions of a pair of brackets.
type Pair = RangeInclusive<usize>;

impl<'a> Reader<'a> {
    fn range(&self, position: usize) -> Range<usize> {
        let end = self.text.len();
        self.lexemes.get(position).map_or(end..end, |lexeme| lexeme.span.range())
    }

    fn token(&self, position: usize) -> &'a str {
        &self.text[self.range(position)]
    }

    /// The text from the token at `first` to that at `last`.
    fn source(&self, first: usize, last: usize) -> &'a str {
        &self.text[self.range(first).start..self.range(last).end]
    }

    /// The text between the token at `position` and the next.
    fn gap_after(&self, position: usize) -> &'a str {
        &self.text[self.range(position).end..self.range(position + 1).start]
    }

    /// The position of the token at `position`, or of its partner if it opens a bracket.
    fn end_of(&self, position: usize) -> usize {
        let closer = self.lexemes.get(position).and_then(|lexeme| lexeme.closer);
        closer.map_or(position, |closer| closer as usize)
    }

    /// Reads `word` and the brackets after it, if those are next.
    fn clause(&mut self, word: &str, opener: &str) -> Option<Pair> {
        let (first, last) = (self.position + 1, self.end_of(self.position + 1));
        (self.token(self.position) == word && self.token(first) == opener && last > first).then(
            || {
                self.position = last + 1;
                first..=last
            },
        )
    }

    /// The first and last positions of each item in `pair`.
    fn items(&self, pair: &Pair) -> Vec<(usize, usize)> {
        let (mut items, mut first) = (Vec::new(), pair.start() + 1);
        let mut position = first;
        while position <= *pair.end() {
            if position == *pair.end() || self.token(position) == "," {
                items.extend((first < position).then_some((first, position - 1)));
                first = position + 1;
            }
            position = self.end_of(position) + 1;
        }
        items
    }

    /// An app's packages, with the one called `platform` marked as that.
    fn packages(&self, pair: Option<&Pair>, platform: &str) -> Option<String> {
        let Some(pair) = pair else {
            return platform.starts_with('"').then(|| format!("{{ pf: platform {platform} }}"));
        };
        let (whole, items) = (self.source(*pair.start(), *pair.end()), self.items(pair));
        if platform.starts_with('"') {
            return Some(format!("{{ pf: platform {platform},{}", &whole[1..]));
        }
        let &(_, place) = items.iter().find(|&&(name, _)| self.token(name) == platform)?;
        let (before, after) =
            whole.split_at(self.range(place).start - self.range(*pair.start()).start);
        Some(format!("{before} platform {after}"))
    }

    /// The `import` line for an entry of the old list.
    fn import(&self, (first, last): (usize, usize)) -> String {
        let dot = (first..last).find(|&at| self.token(at) == "." && self.end_of(at + 1) == last);
        let Some(dot) = dot.filter(|&dot| dot > first && self.token(dot + 1) == "{") else {
            return format!("import {}", self.source(first, last));
        };
        let module = self.source(first, dot - 1);
        let names = &self.text[self.range(dot + 1).end..self.range(last).start];
        match names.trim().is_empty() {
            true => format!("import {module}"),
            false => format!("import {module} exposing [{names}]"),
        }
    }

    /// The imports, among the comments of all that has been read and is not `copied`.
    fn imports(&self, list: Option<&Pair>, copied: &[Option<Pair>]) -> String {
        let mut entries = list.map_or(Vec::new(), |list| self.items(list)).into_iter().peekable();
        let (mut lines, mut position) = (String::new(), 0);
        while position + 1 < self.position {
            if let Some(entry) = entries.next_if(|&(first, _)| first == position) {
                lines += &format!("\n{}", self.import(entry));
                position = entry.1;
            } else if copied.iter().flatten().any(|pair| *pair.start() == position) {
                position = self.end_of(position);
            }
            let gap = if position + 1 < self.position { self.gap_after(position) } else { "" };
            for (index, line) in gap.split('\n').enumerate().filter(|(_, line)| line.contains('#'))
            {
                let trails = index == 0 && lines.lines().last().is_some_and(|it| !it.contains('#'));
                lines += if trails { " " } else { "\n" };
                lines += line.trim();
            }
            position += 1;
        }
        lines
    }
}

/// Today's form of the header of `text`, if that is an old one and has all its parts.
pub(crate) fn upgrade(text: &str, lexemes: &[Lexeme]) -> Option<Upgrade> {
    let mut reader = Reader { text, lexemes, position: 2 };
    let is_named = reader.token(1).starts_with(char::is_uppercase);
    let is_quoted = reader.token(1).starts_with('"');
    let (keyword, exposes, packages, imports, braces);
    match reader.token(0) {
        old @ ("interface" | "hosted") if is_named => {
            keyword = if old == "hosted" { old } else { "module" };
            (exposes, imports) = (reader.clause("exposes", "[")?, reader.clause("imports", "["));
            (packages, braces) = (None, String::new());
        }
        "package" if is_quoted => {
            (keyword, imports) = ("package", None);
            exposes = reader.clause("exposes", "[")?;
            let pair = reader.clause("packages", "{")?;
            braces = reader.source(*pair.start(), *pair.end()).to_owned();
            packages = Some(pair);
        }
        "app" if is_quoted => {
            keyword = "app";
            (packages, imports) = (reader.clause("packages", "{"), reader.clause("imports", "["));
            exposes = reader.clause("provides", "[")?;
            let platform =
                (reader.token(reader.position) == "to").then_some(reader.position + 1)?;
            braces = reader.packages(packages.as_ref(), reader.token(platform))?;
            reader.position += 2;
        }
        _ => return None,
    }
    let before = &text[..reader.range(0).start];
    let names = reader.source(*exposes.start(), *exposes.end());
    let mut header = format!("{before}{keyword} {names} {braces}");
    let lines = reader.imports(imports.as_ref(), &[Some(exposes), packages]);
    let length = reader.range(reader.position - 1).end;
    if !lines.is_empty() {
        let is_last = text[length..].trim().is_empty();
        header += &format!("\n{lines}{}", if is_last { "" } else { "\n\n" });
    }
    Some(Upgrade { header, length })
}

/// What a platform's header has between the brackets after `imports`, if that is any token. Roc's
/// formatter leaves those entries in place, and the parser takes none.
pub(crate) fn platform_imports(text: &str, lexemes: &[Lexeme]) -> Option<Range<usize>> {
    let mut reader = Reader { text, lexemes, position: 2 };
    (reader.token(0) == "platform").then_some(())?;
    reader.clause("requires", "{")?;
    reader.position = reader.end_of(reader.position) + 1;
    reader.clause("exposes", "[")?;
    reader.clause("packages", "{")?;
    let (first, last) = reader.clause("imports", "[")?.into_inner();
    (last > first + 1).then(|| reader.range(first).end..reader.range(last).start)
}
