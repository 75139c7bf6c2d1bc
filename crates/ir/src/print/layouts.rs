//! Spells layouts and their parts. A layout that is too long to repeat gets a name and a line.

use rustc_hash::FxHashMap;
use whittle_base::ensure_stack;

use super::lists::{joined, parenthesised};
use crate::layout::{Field, LayoutId, Layouts, Shape, Variant};
use crate::spelling::{KNOWN_LAYOUTS, is_in_word, name_text};

/// The longest spelling of a layout that is written out at each use.
const LONGEST_LAYOUT: usize = 32;
/// The most names of one field or variant that an instruction repeats.
const MOST_NAMES: usize = 3;

pub(super) struct LayoutPrinter<'a> {
    layouts: &'a Layouts,
    texts: FxHashMap<LayoutId, String>,
    /// How an instruction refers to each field or variant.
    parts: FxHashMap<LayoutId, Vec<String>>,
    named: usize,
    /// The `layout` lines. Each needs only those above it, and the recursive ones.
    pub(super) legend: String,
}

impl<'a> LayoutPrinter<'a> {
    pub(super) fn new(layouts: &'a Layouts) -> Self {
        let (texts, parts) = Default::default();
        Self { layouts, texts, parts, named: 0, legend: String::new() }
    }

    pub(super) fn layout(&mut self, layout: LayoutId) -> String {
        if !self.texts.contains_key(&layout) {
            ensure_stack(|| self.introduce(layout));
        }
        self.texts[&layout].clone()
    }

    fn introduce(&mut self, layout: LayoutId) {
        if let Some(&(name, _)) = KNOWN_LAYOUTS.iter().find(|known| known.1 == layout) {
            self.texts.insert(layout, name.into());
            if self.layouts.part_names(layout).iter().any(|names| names.len() > 1) {
                self.define(layout);
            }
        } else if self.layouts.is_recursive(layout) {
            // It needs its name while it is being spelled.
            self.name(layout);
            self.define(layout);
        } else {
            let spelling = self.spell(layout);
            // A layout on a cycle has been met again by now, inside the recursive one.
            if !self.texts.contains_key(&layout) {
                self.abbreviate(layout, spelling);
            }
        }
    }

    fn abbreviate(&mut self, layout: LayoutId, spelling: String) {
        if spelling.len() <= LONGEST_LAYOUT {
            self.texts.insert(layout, spelling);
        } else {
            self.name(layout);
            self.legend += &format!("layout {} = {spelling}\n", self.texts[&layout]);
        }
    }

    fn name(&mut self, layout: LayoutId) {
        self.named += 1;
        self.texts.insert(layout, format!("L{}", self.named));
    }

    fn define(&mut self, layout: LayoutId) {
        let spelling = self.spell(layout);
        self.legend += &format!("layout {} = {spelling}\n", self.texts[&layout]);
    }

    fn spell(&mut self, layout: LayoutId) -> String {
        match &self.layouts[layout].shape {
            Shape::Number(number) => number.name().into(),
            Shape::Record(fields) => self.record(layout, fields),
            Shape::Union(union) => self.variants(layout, &union.variants),
            Shape::Recursive(variants) => format!("recursive {}", self.variants(layout, variants)),
            Shape::List(element) => format!("List {}", self.layout(*element)),
            Shape::Box(content) => format!("Box {}", self.layout(*content)),
            Shape::Function => "Function".into(),
        }
    }

    fn record(&mut self, layout: LayoutId, fields: &[Field]) -> String {
        let names = telling_names(self.layouts, layout);
        let field = |(field, names): (&Field, Vec<&str>)| match names[..] {
            [] => self.layout(field.layout),
            _ => format!("{}: {}", alternatives(&names), self.layout(field.layout)),
        };
        format!("{{{}}}", joined(fields.iter().zip(names), ", ", field))
    }

    fn variants(&mut self, layout: LayoutId, variants: &[Variant]) -> String {
        let names = telling_names(self.layouts, layout);
        let variant = |(number, fields): (usize, &Variant)| {
            let payload = parenthesised(joined(fields, ", ", |field| self.layout(field.layout)));
            match names[number][..] {
                [] => format!("{number}{payload}"),
                _ => format!("{number} {}{payload}", alternatives(&names[number])),
            }
        };
        format!("[{}]", joined(variants.iter().enumerate(), " | ", variant))
    }

    /// A field or a variant: its name if that says which, or else its number and its few names.
    pub(super) fn part(&mut self, layout: LayoutId, part: u128) -> String {
        let parts = self.parts.entry(layout).or_insert_with(|| references(self.layouts, layout));
        let known = usize::try_from(part).ok().and_then(|part| parts.get(part));
        known.cloned().unwrap_or_else(|| part.to_string())
    }
}

fn references(layouts: &Layouts, layout: LayoutId) -> Vec<String> {
    let parts = telling_names(layouts, layout);
    let mut uses = FxHashMap::<&str, usize>::default();
    parts.iter().flatten().for_each(|name| *uses.entry(name).or_default() += 1);
    let is_number = |name: &str| name.starts_with(|first: char| first.is_ascii_digit());
    let reference = |(number, names): (usize, &Vec<&str>)| match names[..] {
        [only] if uses[only] == 1 && !is_number(only) && only != "_" => alternatives(names),
        _ if (1..=MOST_NAMES).contains(&names.len()) => format!("{number}:{}", alternatives(names)),
        _ => number.to_string(),
    };
    parts.iter().enumerate().map(reference).collect()
}

/// The names of each part of a layout, unless its number says as much, as in a tuple.
fn telling_names(layouts: &Layouts, layout: LayoutId) -> Vec<Vec<&str>> {
    let mut parts = layouts.part_names(layout);
    for (number, names) in parts.iter_mut().enumerate() {
        if *names == [number.to_string()] {
            names.clear();
        }
    }
    parts
}

fn alternatives(names: &[&str]) -> String {
    joined(names, "/", |name| name_text(name, is_in_word))
}
