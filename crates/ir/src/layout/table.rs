//! The table in which a program's layouts are interned and named.

use std::ops::Index;

use rustc_hash::FxHashMap;
use whittle_base::NumberType;

use super::placement;
use super::shape::{
    Field, Form, LIST_FIELDS, Layout, LayoutId, MAX_SIZE, MAX_VARIANTS, Shape, TooLarge, Union,
    Variant,
};

const LIST_WORDS: u32 = LIST_FIELDS.len() as u32;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Key {
    Record(Vec<LayoutId>),
    Union(Vec<Vec<LayoutId>>),
    List(LayoutId),
    Box(LayoutId),
}

/// The names that the parts of one layout have been given. Repeats are dropped only on reading,
/// which few compilations do.
#[derive(Clone, Debug, Default)]
struct PartNames {
    /// All the names, end to end.
    text: String,
    /// For each name, the part that it is for and where it ends in `text`.
    entries: Vec<(u32, u32)>,
}

impl PartNames {
    fn add(&mut self, part: u32, name: &str) {
        self.text.push_str(name);
        self.entries.push((part, self.text.len() as u32));
    }
}

/// The table of a program's layouts.
#[derive(Clone, Debug)]
pub struct Layouts {
    layouts: Vec<Layout>,
    interned: FxHashMap<Key, LayoutId>,
    names: FxHashMap<LayoutId, PartNames>,
}

impl Default for Layouts {
    fn default() -> Self {
        let numbers = NumberType::ALL.map(placement::number);
        let (interned, names) = Default::default();
        let mut table = Self { layouts: numbers.into(), interned, names };
        let built = [
            table.record(&[]),
            table.union(&[]),
            table.union(&[vec![], vec![]]),
            Ok(table.push(placement::pointers(LIST_WORDS, Shape::List(LayoutId::U8)))),
            Ok(table.push(placement::pointers(1, Shape::Function))),
            Ok(table.list(LayoutId::U8)),
        ];
        let promised = [
            LayoutId::UNIT,
            LayoutId::NEVER,
            LayoutId::BOOL,
            LayoutId::STR,
            LayoutId::FUNCTION,
            LayoutId::BYTES,
        ];
        debug_assert_eq!(built, promised.map(Ok));
        table.name_parts(LayoutId::BOOL, ["false", "true"]);
        table
    }
}

impl Layouts {
    /// The largest size of one value, in bytes.
    pub const MAX_SIZE: u32 = MAX_SIZE;

    /// The layout of a record or tuple. Fields keep their numbers, wherever they are placed.
    ///
    /// # Errors
    ///
    /// If a value would be too large.
    pub fn record(&mut self, fields: &[LayoutId]) -> Result<LayoutId, TooLarge> {
        self.intern(Key::Record(fields.to_vec()), |table| placement::record(&table.layouts, fields))
    }

    /// The layout of a union that is not recursive, from the payloads of its variants.
    ///
    /// The variants are the tags in name order, less those with a payload that is not inhabited.
    ///
    /// # Errors
    ///
    /// If a value would be too large.
    pub fn union(&mut self, variants: &[Vec<LayoutId>]) -> Result<LayoutId, TooLarge> {
        self.intern(Key::Union(variants.to_vec()), |table| {
            placement::union(&table.layouts, variants)
        })
    }

    /// The layout of a list.
    pub fn list(&mut self, element: LayoutId) -> LayoutId {
        self.intern_pointers(Key::List(element), LIST_WORDS, Shape::List(element))
    }

    /// The layout of a box.
    pub fn boxed(&mut self, content: LayoutId) -> LayoutId {
        self.intern_pointers(Key::Box(content), 1, Shape::Box(content))
    }

    /// A new recursive union, which other layouts may hold before [`Self::define_recursive`].
    pub fn declare_recursive(&mut self) -> LayoutId {
        self.push(placement::pointers(1, Shape::Recursive(Box::default())))
    }

    /// Gives a declared recursive union its variants, which are as for [`Self::union`].
    pub fn define_recursive(
        &mut self,
        union: LayoutId,
        variants: &[Vec<LayoutId>],
    ) -> Result<(), TooLarge> {
        if variants.len() > MAX_VARIANTS {
            return Err(TooLarge);
        }
        let placed =
            variants.iter().map(|payload| Ok(placement::place(&self.layouts, payload)?.fields));
        self.layouts[union.index()].shape = Shape::Recursive(placed.collect::<Result<_, _>>()?);
        Ok(())
    }

    /// Notes what a source type calls the fields of a record or the variants of a union, in order.
    /// Names are only for printing. A layout that several types share keeps those of each.
    pub fn name_parts<'a>(&mut self, layout: LayoutId, names: impl IntoIterator<Item = &'a str>) {
        let known = self.names.entry(layout).or_default();
        (0..).zip(names).for_each(|(part, name)| known.add(part, name));
    }

    /// As [`Self::name_parts`], for one part.
    pub(crate) fn name_part(&mut self, layout: LayoutId, part: u32, name: &str) {
        self.names.entry(layout).or_default().add(part, name);
    }

    /// For each field of a record or variant of a union, its distinct names in ascending order.
    pub fn part_names(&self, layout: LayoutId) -> Vec<Vec<&str>> {
        let mut parts = vec![Vec::new(); self.fields(layout).len() + self.variants(layout).len()];
        if let Some(PartNames { text, entries }) = self.names.get(&layout) {
            let mut start = 0;
            for &(part, end) in entries {
                let name = &text[std::mem::replace(&mut start, end) as usize..end as usize];
                if let Some(names) = parts.get_mut(part as usize) {
                    names.push(name);
                }
            }
        }
        for names in &mut parts {
            names.sort_unstable();
            names.dedup();
        }
        parts
    }

    /// How an engine sees a layout.
    pub fn form(&self, layout: LayoutId) -> Form<'_> {
        match &self[layout].shape {
            Shape::Number(number) => Form::Number(*number),
            Shape::Record(fields) => Form::Record(fields),
            Shape::Union(union) => Form::Union(union),
            Shape::List(_) => Form::Record(&LIST_FIELDS),
            Shape::Recursive(_) | Shape::Box(_) | Shape::Function => Form::Number(NumberType::U64),
        }
    }

    /// The fields of a record or the words of a list; nothing for other layouts.
    pub fn fields(&self, layout: LayoutId) -> &[Field] {
        match self.form(layout) {
            Form::Record(fields) => fields,
            Form::Number(_) | Form::Union(_) => &[],
        }
    }

    /// The variants of a union, recursive or not; nothing for other layouts.
    pub fn variants(&self, layout: LayoutId) -> &[Variant] {
        match &self[layout].shape {
            Shape::Union(Union { variants, .. }) | Shape::Recursive(variants) => variants,
            Shape::Number(_)
            | Shape::Record(_)
            | Shape::List(_)
            | Shape::Box(_)
            | Shape::Function => &[],
        }
    }

    /// The layout of a list's elements or of a box's content.
    pub fn element(&self, layout: LayoutId) -> Option<LayoutId> {
        let (Shape::List(element) | Shape::Box(element)) = self[layout].shape else { return None };
        Some(element)
    }

    /// Whether the layout is that of a recursive union.
    pub fn is_recursive(&self, layout: LayoutId) -> bool {
        matches!(self[layout].shape, Shape::Recursive(_))
    }

    /// Every layout, in the order of [`LayoutId::index`].
    pub fn ids(&self) -> impl ExactSizeIterator<Item = LayoutId> + use<> {
        (0..self.layouts.len() as u32).map(LayoutId)
    }

    fn intern(
        &mut self,
        key: Key,
        build: impl FnOnce(&Self) -> Result<Layout, TooLarge>,
    ) -> Result<LayoutId, TooLarge> {
        if let Some(&known) = self.interned.get(&key) {
            return Ok(known);
        }
        let id = self.push(build(self)?);
        self.interned.insert(key, id);
        Ok(id)
    }

    fn intern_pointers(&mut self, key: Key, words: u32, shape: Shape) -> LayoutId {
        let next = LayoutId(self.layouts.len() as u32);
        *self.interned.entry(key).or_insert_with(|| {
            self.layouts.push(placement::pointers(words, shape));
            next
        })
    }

    fn push(&mut self, layout: Layout) -> LayoutId {
        self.layouts.push(layout);
        LayoutId(self.layouts.len() as u32 - 1)
    }
}

impl Index<LayoutId> for Layouts {
    type Output = Layout;

    #[inline]
    fn index(&self, layout: LayoutId) -> &Layout {
        &self.layouts[layout.index()]
    }
}
