//! Chooses the layout of each ground type.
//!
//! ```text
//! Expr : [Add Expr Expr, Hole [], Let { name : Str, body : Expr }]
//! ```
//!
//! `Expr` and the record lie on a cycle. The union on it becomes a counted pointer, which gives
//! the record a finite size. `Hole` cannot be built, so the variants are `Add` and `Let`. An opaque
//! type is laid out as what it wraps.

use rustc_hash::FxHashMap;
use whittle_base::{NumberType, components, ensure_stack};

use crate::Limit;
use crate::context::Context;
use crate::ground::{Ground, GroundList, Head, RowKind};
use crate::layout::{Layout, LayoutId, Shape, TooLarge, Union};

/// How the values of a ground type are held.
pub(crate) struct Representation {
    pub(crate) layout: LayoutId,
    /// The type itself or, if it is opaque, the first type inside that is not.
    pub(crate) structure: Ground,
    /// For each variant of a union, the position of its tag.
    pub(crate) tags: Box<[usize]>,
    /// Whether the type is a part of itself.
    pub(crate) on_cycle: bool,
}

impl Context<'_> {
    pub(crate) fn layout(&mut self, ground: Ground) -> LayoutId {
        self.represent(ground).layout
    }

    pub(crate) fn layouts(&mut self, grounds: &[Ground]) -> Vec<LayoutId> {
        grounds.iter().map(|&ground| self.layout(ground)).collect()
    }

    /// The layout of a type that has a representation already.
    pub(crate) fn known_layout(&self, ground: Ground) -> &Layout {
        &self.program.layouts[self.representations[&ground].layout]
    }

    /// The layout of such a type, if it is a union that is not behind a pointer.
    pub(crate) fn union_in_place(&self, ground: Ground) -> Option<&Union> {
        match &self.known_layout(ground).shape {
            Shape::Union(union) => Some(union),
            _ => None,
        }
    }

    /// The unsigned integer that a type's values are, if it is a packed union.
    pub(crate) fn packed_integer(&mut self, ground: Ground) -> Option<LayoutId> {
        let layout = self.layout(ground);
        let layout = &self.program.layouts[layout];
        let is_packed = matches!(&layout.shape, Shape::Union(union) if union.is_packed);
        let number = match layout.size {
            1 => NumberType::U8,
            2 => NumberType::U16,
            4 => NumberType::U32,
            8 => NumberType::U64,
            _ => return None,
        };
        is_packed.then_some(LayoutId::number(number))
    }

    /// The variant that a tag of a union is, if it can be built.
    pub(crate) fn variant(&mut self, union: Ground, position: usize) -> Option<u32> {
        self.represent(union).tags.binary_search(&position).ok().map(|variant| variant as u32)
    }

    /// The representation of a type. Afterwards all the types that its values hold have one too.
    pub(crate) fn represent(&mut self, ground: Ground) -> &Representation {
        if !self.representations.contains_key(&ground) {
            self.represent_reachable(ground);
        }
        &self.representations[&ground]
    }

    /// The types that a value of this type holds or, if it is a function, takes and gives.
    fn parts(&mut self, ground: Ground) -> GroundList {
        match self.typing.wrapped(ground) {
            Some(wrapped) => GroundList::from_slice(&[wrapped]),
            None => self.grounds().children(ground).into(),
        }
    }

    /// Represents the types that `root` leads to, one strongly connected component at a time.
    fn represent_reachable(&mut self, root: Ground) {
        let (mut found, mut edges) = (vec![root], Vec::new());
        let mut numbers = FxHashMap::from_iter([(root, 0)]);
        while let Some(&ground) = found.get(edges.len()) {
            let mut parts = self.parts(ground);
            parts.retain(|part| !self.representations.contains_key(part));
            let number = |part| {
                *numbers.entry(part).or_insert_with(|| {
                    found.push(part);
                    found.len() - 1
                })
            };
            edges.push(parts.into_iter().map(number).collect::<Vec<usize>>());
        }
        let successors = |number: usize| edges[number].iter().copied();
        components(found.len(), successors, |members| match *members {
            [only] if !edges[only].contains(&only) => self.represent_in_place(found[only], false),
            _ => self.represent_cycle(members.iter().map(|&member| found[member]).collect()),
        });
    }

    /// Makes each union on a cycle a pointer. The checker allows no cycle without one.
    fn represent_cycle(&mut self, members: Vec<Ground>) {
        let (unions, others): (Vec<_>, Vec<_>) =
            members.into_iter().partition(|&member| self.grounds().is_union(member));
        for &union in &unions {
            let layout = self.program.layouts.declare_recursive();
            let tags = Box::default();
            let declared = Representation { layout, structure: union, tags, on_cycle: true };
            self.representations.insert(union, declared);
        }
        others.into_iter().for_each(|other| self.represent_between_unions(other));
        for union in unions {
            let (tags, variants) = self.variants(union);
            let layout = self.layout(union);
            self.representations.entry(union).and_modify(|declared| declared.tags = tags);
            if self.program.layouts.define_recursive(layout, &variants).is_err() {
                self.exceed(Limit::ValueSize);
            }
        }
    }

    /// Represents a member of a cycle whose unions are declared, after the members that it holds.
    fn represent_between_unions(&mut self, ground: Ground) {
        if !self.representations.contains_key(&ground) {
            for part in self.parts(ground) {
                ensure_stack(|| self.represent_between_unions(part));
            }
            self.represent_in_place(ground, true);
        }
    }

    /// Represents a type whose parts have layouts.
    fn represent_in_place(&mut self, ground: Ground, on_cycle: bool) {
        let parts = self.parts(ground);
        let layouts = self.layouts(&parts);
        let (mut structure, mut tags) = (ground, Box::default());
        let layout = match self.grounds().head(ground) {
            Head::Number(number) => Ok(LayoutId::number(number)),
            Head::Defaults { .. } => Ok(LayoutId::NEVER),
            Head::Bool => Ok(LayoutId::BOOL),
            Head::Str => Ok(LayoutId::STR),
            Head::Function => Ok(LayoutId::FUNCTION),
            Head::List => Ok(self.program.layouts.list(layouts[0])),
            Head::Box => Ok(self.program.layouts.boxed(layouts[0])),
            Head::Row(RowKind::Record | RowKind::Tuple, _) => self.program.layouts.record(&layouts),
            Head::Row(RowKind::Union, _) => {
                let variants;
                (tags, variants) = self.variants(ground);
                self.program.layouts.union(&variants)
            }
            Head::Opaque(..) => {
                structure = self.represent(parts[0]).structure;
                Ok(layouts[0])
            }
        };
        let layout = layout.unwrap_or_else(|TooLarge| {
            self.exceed(Limit::ValueSize);
            LayoutId::UNIT
        });
        self.representations.insert(ground, Representation { layout, structure, tags, on_cycle });
    }

    /// The tags of a union that can be built, and the layouts of their payloads.
    fn variants(&mut self, union: Ground) -> (Box<[usize]>, Vec<Vec<LayoutId>>) {
        let (mut tags, mut variants) = (Vec::new(), Vec::new());
        for position in 0..self.grounds().width(union) {
            let payloads = GroundList::from(self.grounds().members(union, position));
            let payloads = self.layouts(&payloads);
            if payloads.iter().all(|&payload| self.program.layouts[payload].is_inhabited) {
                tags.push(position);
                variants.push(payloads);
            }
        }
        (tags.into(), variants)
    }
}
