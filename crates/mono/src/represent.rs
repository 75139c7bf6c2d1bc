//! Chooses the layout of each ground type.
//!
//! ```text
//! Expr : [Add Expr Expr, Hole [], Let { name : Str, body : Expr }]
//! ```
//!
//! `Expr` and the record lie on a cycle. The union on it becomes a counted pointer, which gives
//! the record a finite size. `Hole` cannot be built, so the variants are `Add` and `Let`. An opaque
//! type is laid out as what it wraps.

use std::ops::Index;

use rustc_hash::FxHashMap;
use whittle_base::{NumberType, components, ensure_stack};
use whittle_ir::layout::{Layout, LayoutId, Layouts, Shape, TooLarge, Union};

use crate::ground::{Ground, GroundList, Grounds, Head, RowKind};
use crate::problem::Limit;
use crate::typing::Typing;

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

impl Representation {
    /// The variant that the tag at a position is, if it can be built.
    pub(crate) fn variant(&self, position: usize) -> Option<u32> {
        self.tags.binary_search(&position).ok().map(|variant| variant as u32)
    }
}

/// The representations chosen so far, and the table of their layouts.
#[derive(Default)]
pub(crate) struct Representations {
    known: FxHashMap<Ground, Representation>,
    layouts: Layouts,
    is_too_large: bool,
}

/// The representation of a type that has one already.
impl Index<Ground> for Representations {
    type Output = Representation;

    fn index(&self, ground: Ground) -> &Representation {
        &self.known[&ground]
    }
}

impl Representations {
    pub(crate) fn layouts(&self) -> &Layouts {
        &self.layouts
    }

    pub(crate) fn finish(self) -> Layouts {
        self.layouts
    }

    /// The limit that types have exceeded, if any. Their layouts then mean nothing.
    pub(crate) fn exceeded(&self, typing: &Typing<'_>) -> Option<Limit> {
        let too_large = self.is_too_large.then_some(Limit::ValueSize);
        too_large.or(typing.grounds.is_exhausted().then_some(Limit::TypeSize))
    }

    /// The representation of a type. Afterwards all the types that its values hold have one too.
    pub(crate) fn represent(&mut self, typing: &mut Typing<'_>, ground: Ground) -> &Representation {
        if !self.known.contains_key(&ground) {
            self.represent_reachable(typing, ground);
        }
        &self[ground]
    }

    pub(crate) fn layout(&mut self, typing: &mut Typing<'_>, ground: Ground) -> LayoutId {
        self.represent(typing, ground).layout
    }

    pub(crate) fn layout_each(
        &mut self,
        typing: &mut Typing<'_>,
        grounds: &[Ground],
    ) -> Vec<LayoutId> {
        grounds.iter().map(|&ground| self.layout(typing, ground)).collect()
    }

    /// The layout of a type that has a representation already.
    pub(crate) fn known_layout(&self, ground: Ground) -> &Layout {
        &self.layouts[self[ground].layout]
    }

    /// The layout of such a type, if it is a union that is not behind a pointer.
    pub(crate) fn union_in_place(&self, ground: Ground) -> Option<&Union> {
        if let Shape::Union(union) = &self.known_layout(ground).shape { Some(union) } else { None }
    }

    /// The unsigned integer that the values of such a type are, if it is a packed union.
    pub(crate) fn packed_integer(&self, ground: Ground) -> Option<LayoutId> {
        self.union_in_place(ground).filter(|union| union.is_packed)?;
        Some(LayoutId::number(match self.known_layout(ground).size {
            1 => NumberType::U8,
            2 => NumberType::U16,
            4 => NumberType::U32,
            8 => NumberType::U64,
            _ => return None,
        }))
    }

    /// The types that a value of this type holds or, if it is a function, takes and gives.
    fn parts(typing: &mut Typing<'_>, ground: Ground) -> GroundList {
        match typing.wrapped(ground) {
            Some(wrapped) => GroundList::from_slice(&[wrapped]),
            None => typing.grounds.children(ground).into(),
        }
    }

    /// Represents the types that `root` leads to, one strongly connected component at a time.
    fn represent_reachable(&mut self, typing: &mut Typing<'_>, root: Ground) {
        let (mut found, mut edges) = (vec![root], Vec::new());
        let mut numbers = FxHashMap::from_iter([(root, 0)]);
        while let Some(&ground) = found.get(edges.len()) {
            let mut parts = Self::parts(typing, ground);
            parts.retain(|part| !self.known.contains_key(part));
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
            [only] if !edges[only].contains(&only) => {
                self.represent_in_place(typing, found[only], false)
            }
            _ => {
                self.represent_cycle(typing, members.iter().map(|&member| found[member]).collect())
            }
        });
    }

    /// Makes each union on a cycle a pointer. The checker allows no cycle without one.
    fn represent_cycle(&mut self, typing: &mut Typing<'_>, members: Vec<Ground>) {
        let (unions, others): (Vec<_>, Vec<_>) =
            members.into_iter().partition(|&member| typing.grounds.is_union(member));
        for &union in &unions {
            let layout = self.layouts.declare_recursive();
            let tags = Box::default();
            let declared = Representation { layout, structure: union, tags, on_cycle: true };
            self.known.insert(union, declared);
        }
        others.into_iter().for_each(|other| self.represent_between_unions(typing, other));
        for union in unions {
            let (tags, variants) = self.variants(typing, union);
            let layout = self.layout(typing, union);
            self.known.entry(union).and_modify(|declared| declared.tags = tags);
            if self.layouts.define_recursive(layout, &variants).is_err() {
                self.is_too_large = true;
            }
            self.name_parts(&typing.grounds, union);
        }
    }

    /// Represents a member of a cycle whose unions are declared, after the members that it holds.
    fn represent_between_unions(&mut self, typing: &mut Typing<'_>, ground: Ground) {
        if !self.known.contains_key(&ground) {
            for part in Self::parts(typing, ground) {
                ensure_stack(|| self.represent_between_unions(typing, part));
            }
            self.represent_in_place(typing, ground, true);
        }
    }

    /// Represents a type whose parts have layouts.
    fn represent_in_place(&mut self, typing: &mut Typing<'_>, ground: Ground, on_cycle: bool) {
        let parts = Self::parts(typing, ground);
        let layouts = self.layout_each(typing, &parts);
        let (mut structure, mut tags) = (ground, Box::default());
        let layout = match typing.grounds.head(ground) {
            Head::Number(number) => Ok(LayoutId::number(number)),
            Head::Defaults { .. } => Ok(LayoutId::NEVER),
            Head::Bool => Ok(LayoutId::BOOL),
            Head::Str => Ok(LayoutId::STR),
            Head::Function => Ok(LayoutId::FUNCTION),
            Head::List => Ok(self.layouts.list(layouts[0])),
            Head::Box => Ok(self.layouts.boxed(layouts[0])),
            Head::Row(RowKind::Record | RowKind::Tuple, _) => self.layouts.record(&layouts),
            Head::Row(RowKind::Union, _) => {
                let variants;
                (tags, variants) = self.variants(typing, ground);
                self.layouts.union(&variants)
            }
            Head::Opaque(..) => {
                structure = self.represent(typing, parts[0]).structure;
                Ok(layouts[0])
            }
        };
        let layout = layout.unwrap_or_else(|TooLarge| {
            self.is_too_large = true;
            LayoutId::UNIT
        });
        self.known.insert(ground, Representation { layout, structure, tags, on_cycle });
        self.name_parts(&typing.grounds, ground);
    }

    /// Gives the layout of a row the names of its fields or variants, for the IR to print.
    fn name_parts(&mut self, grounds: &Grounds, ground: Ground) {
        let Representation { layout, tags, .. } = &self.known[&ground];
        let name = |position| grounds.label_text(ground, position);
        match grounds.row_kind(ground).filter(|_| !self.is_too_large) {
            Some(RowKind::Union) => {
                self.layouts.name_parts(*layout, tags.iter().copied().map(name))
            }
            Some(RowKind::Record | RowKind::Tuple) => {
                self.layouts.name_parts(*layout, (0..grounds.width(ground)).map(name));
            }
            None => {}
        }
    }

    /// The tags of a union that can be built, and the layouts of their payloads.
    fn variants(
        &mut self,
        typing: &mut Typing<'_>,
        union: Ground,
    ) -> (Box<[usize]>, Vec<Vec<LayoutId>>) {
        let (mut tags, mut variants) = (Vec::new(), Vec::new());
        for position in 0..typing.grounds.width(union) {
            let payloads = GroundList::from(typing.grounds.members(union, position));
            let payloads = self.layout_each(typing, &payloads);
            if payloads.iter().all(|&payload| self.layouts[payload].is_inhabited) {
                tags.push(position);
                variants.push(payloads);
            }
        }
        (tags.into(), variants)
    }
}
