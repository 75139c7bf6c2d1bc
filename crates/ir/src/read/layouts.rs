//! Reads layouts, and the names of their fields and variants.

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::{NumberType, ensure_stack};

use super::cursor::{Cursor, Read, ReadError};
use crate::layout::{LayoutId, Layouts, TooLarge};
use crate::spelling::{KNOWN_LAYOUTS, is_in_word};

/// A field or a variant as it is written: its names, and what it holds.
type Part<Contents> = (Vec<String>, Contents);

pub(super) struct LayoutReader<'t> {
    pub(super) layouts: Layouts,
    named: FxHashMap<&'t str, LayoutId>,
    /// The parts of each layout that have each name.
    parts: FxHashMap<(LayoutId, String), FxHashSet<u32>>,
}

impl<'t> LayoutReader<'t> {
    pub(super) fn new() -> Self {
        let numbers = NumberType::ALL.map(|number| (number.name(), LayoutId::number(number)));
        let named = numbers.into_iter().chain(KNOWN_LAYOUTS).collect();
        let mut reader = Self { layouts: Layouts::default(), named, parts: FxHashMap::default() };
        reader.name_parts(LayoutId::BOOL, ["false", "true"].map(|name| vec![name.to_owned()]));
        reader
    }

    /// Looks at what follows `layout`. A recursive layout can be used from then on.
    pub(super) fn declare(&mut self, mut line: Cursor<'t>) -> Read<()> {
        let (start, name) = (line, layout_name(&mut line)?);
        if line.eat_word("recursive") {
            let layout = self.layouts.declare_recursive();
            self.give_name(start, name, layout)?;
        }
        Ok(())
    }

    /// Reads what follows `layout`, once all such lines have been [declared](Self::declare).
    pub(super) fn define(&mut self, mut line: Cursor<'t>) -> Read<()> {
        let (start, name) = (line, layout_name(&mut line)?);
        if line.eat_word("recursive") {
            let (names, payloads): (Vec<_>, Vec<_>) = self.variants(&mut line)?.into_iter().unzip();
            let layout = self.named[name];
            self.layouts.define_recursive(layout, &payloads).map_err(too_large(start))?;
            self.name_parts(layout, names);
        } else {
            let layout = self.layout(&mut line)?;
            self.give_name(start, name, layout)?;
        }
        line.end()
    }

    /// A name may be given twice to one layout, which is how `Bool` gets more names for its variants.
    fn give_name(&mut self, place: Cursor<'t>, name: &'t str, layout: LayoutId) -> Read<()> {
        if *self.named.entry(name).or_insert(layout) != layout || ["List", "Box"].contains(&name) {
            return Err(place.error(format!("`{name}` already means another layout")));
        }
        Ok(())
    }

    pub(super) fn layout(&mut self, line: &mut Cursor<'t>) -> Read<LayoutId> {
        ensure_stack(|| self.outer_layout(line))
    }

    fn outer_layout(&mut self, line: &mut Cursor<'t>) -> Read<LayoutId> {
        let start = *line;
        let (names, built) = if line.is_at("{") {
            let fields = line.enclosed(["{", ",", "}"], |line| self.field(line))?;
            let (names, layouts): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
            (names, self.layouts.record(&layouts))
        } else if line.is_at("[") {
            let (names, payloads): (Vec<_>, Vec<_>) = self.variants(line)?.into_iter().unzip();
            (names, self.layouts.union(&payloads))
        } else {
            return match line.word("a layout")? {
                "List" => self.layout(line).map(|element| self.layouts.list(element)),
                "Box" => self.layout(line).map(|content| self.layouts.boxed(content)),
                name => self.named.get(name).copied().ok_or_else(|| {
                    start
                        .error(format!("no `layout` line defines `{name}`, or none above this one"))
                }),
            };
        };
        let layout = built.map_err(too_large(start))?;
        self.name_parts(layout, names);
        Ok(layout)
    }

    fn field(&mut self, line: &mut Cursor<'t>) -> Read<Part<LayoutId>> {
        // Only the colon tells a name from a layout.
        let names = line.attempt(|it| names(it).ok().filter(|_| it.eat(":")));
        Ok((names.unwrap_or_default(), self.layout(line)?))
    }

    fn variants(&mut self, line: &mut Cursor<'t>) -> Read<Vec<Part<Vec<LayoutId>>>> {
        let mut numbers = 0_u32..;
        line.enclosed(["[", "|", "]"], |line| {
            let (start, number) = (*line, numbers.next());
            let is_numbered = line.is_at_digit();
            if is_numbered && Some(line.number()?) != number {
                return Err(start.error("variants are numbered in order, from 0"));
            }
            let is_nameless = is_numbered && ["(", "|", "]"].iter().any(|next| line.is_at(next));
            let names = if is_nameless { Vec::new() } else { names(line)? };
            Ok((names, line.parenthesised(|line| self.layout(line))?))
        })
    }

    fn name_parts(&mut self, layout: LayoutId, parts: impl IntoIterator<Item = Vec<String>>) {
        for (part, names) in (0..).zip(parts) {
            for name in names {
                if self.parts.entry((layout, name.clone())).or_default().insert(part) {
                    self.layouts.name_part(layout, part, &name);
                }
            }
        }
    }

    /// A field or a variant of `layout`, as `Ok`, `1` or `1:Ok/Some`.
    pub(super) fn part(&self, line: &mut Cursor<'t>, layout: LayoutId) -> Read<u32> {
        let start = *line;
        let having = |name: &str| self.parts.get(&(layout, name.to_owned()));
        if line.is_at_digit() {
            let number = line.number()?;
            let names = if line.eat(":") { names(line)? } else { Vec::new() };
            return match names.iter().find(|it| !having(it).is_some_and(|it| it.contains(&number)))
            {
                Some(name) => Err(start.error(format!("part {number} is not called `{name}`"))),
                None => Ok(number),
            };
        }
        let name = line.name(is_in_word)?;
        match Vec::from_iter(having(&name).into_iter().flatten().take(2))[..] {
            [&only] => Ok(only),
            [] => Err(start.error(format!("the layout has no part called `{name}`"))),
            _ => Err(start.error(format!("several parts are called `{name}`; give a number"))),
        }
    }
}

/// The start of a `layout` line, up to its `=`.
fn layout_name<'t>(line: &mut Cursor<'t>) -> Read<&'t str> {
    let name = line.word("the name of a layout")?;
    line.expect("=").map(|()| name)
}

fn names(line: &mut Cursor<'_>) -> Read<Vec<String>> {
    line.separated("/", |line| line.name(is_in_word))
}

fn too_large(place: Cursor<'_>) -> impl FnOnce(TooLarge) -> ReadError {
    move |cause| place.error(cause.to_string())
}
