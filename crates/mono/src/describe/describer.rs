//! Gathers a description.

use rustc_hash::FxHashSet;
use whittle_base::Span;
use whittle_canonicalize::BinderId;
use whittle_ir::layout::{BitRange, Field, Shape};

use super::facts::{Conversion, Description, PartLayout, Storage, TagLayout, TypeLayout};
use super::hand_written::hand_written;
use super::spelling::{Spelled, spell, spelled_children, spelled_members};
use crate::convert::{Planner, Route};
use crate::ground::{Ground, Head, RowKind};
use crate::input::UnitId;
use crate::represent::Representations;
use crate::typing::{ScopeId, ScopedType, Typing};

/// A [`Description`] in the making.
#[derive(Default)]
pub(crate) struct Describer {
    description: Description,
    /// The types that have been walked.
    visited: FxHashSet<(UnitId, Spelled)>,
    /// The types that are in the description, by their text.
    listed: FxHashSet<(Ground, String)>,
    converted: FxHashSet<(UnitId, BinderId, Route)>,
}

/// A place where a refined name is converted.
pub(crate) struct Use<'a> {
    pub(crate) binder: BinderId,
    pub(crate) name: &'a str,
    pub(crate) span: Span,
    /// The line and column of the span.
    pub(crate) position: (u32, u32),
    pub(crate) unit: UnitId,
    pub(crate) route: Route,
    /// The checker's type for the value that the name holds.
    pub(crate) from: ScopedType,
    /// The positions of the fields that lead from that value to the part that is converted.
    pub(crate) path: &'a [usize],
    /// The checker's type for the result.
    pub(crate) to: ScopedType,
}

impl Describer {
    pub(crate) fn finish(mut self) -> Description {
        self.description.types.sort_by(|left, right| left.name.cmp(&right.name));
        self.description.conversions.sort_by_key(|it| (it.site.module, it.site.span));
        self.description
    }

    /// Lists a type and those inside it.
    pub(crate) fn list_type(
        &mut self,
        typing: &mut Typing<'_>,
        representations: &mut Representations,
        listed: ScopedType,
    ) {
        let ScopedType { scope, node } = typing.as_written(listed);
        let unit = typing.unit_of(scope);
        let mut pending = vec![Spelled::new(typing, scope, node)];
        while representations.exceeded(typing).is_none()
            && let Some(next) = pending.pop()
        {
            if !self.visited.insert((unit, next)) {
                continue;
            }
            pending.extend(spelled_children(typing, scope, next));
            if matches!(typing.grounds.head(next.ground), Head::Row(..) | Head::Opaque(..)) {
                let name = spell(typing, scope, next);
                if self.listed.insert((next.ground, name.clone())) {
                    representations.represent(typing, next.ground);
                    let mut reader = LayoutReader { typing, representations, scope };
                    self.description.types.extend(reader.type_layout(next, name));
                }
            }
        }
    }

    /// Lists a conversion, unless the name has it at another use.
    pub(crate) fn list_conversion(&mut self, planner: &mut Planner<'_, '_>, place: Use<'_>) {
        let Use { binder, name, span, position: (line, column), unit, route, from, path, to } =
            place;
        if !self.converted.insert((unit, binder, route)) {
            return;
        }
        let units = planner.typing.units;
        let typing = &mut *planner.typing;
        let [from, to] = [from, to].map(|scoped| typing.as_written(scoped));
        let (mut read, mut held) = (name.to_owned(), Spelled::new(typing, from.scope, from.node));
        for &position in path {
            read.extend([".", typing.grounds.label_text(held.ground, position)]);
            held = spelled_members(typing, from.scope, held)[position][0];
        }
        let used = Spelled::new(typing, to.scope, to.node);
        let (from, to) = (spell(typing, from.scope, held), spell(typing, to.scope, used));
        self.description.conversions.push(Conversion {
            site: units.site(unit, span),
            line: line as usize,
            column: column as usize,
            name: name.to_owned(),
            kind: planner.plan(route).kind,
            from,
            to,
            by_hand: hand_written(planner, &read, route),
        });
    }
}

/// Puts names to the parts of layouts that exist already.
struct LayoutReader<'r, 'a> {
    typing: &'r mut Typing<'a>,
    representations: &'r Representations,
    scope: ScopeId,
}

impl LayoutReader<'_, '_> {
    fn type_layout(&mut self, spelled: Spelled, name: String) -> Option<TypeLayout> {
        let structure = self.representations[spelled.ground].structure;
        let layout = self.representations.known_layout(spelled.ground);
        if self.representations.exceeded(self.typing).is_some() {
            return None;
        }
        let spelled = if structure == spelled.ground { spelled } else { Spelled::plain(structure) };
        let members = spelled_members(self.typing, self.scope, spelled);
        let mut described = TypeLayout {
            name,
            size: layout.size,
            align: layout.align,
            bits: layout.bits,
            storage: Storage::Whole,
            discriminant: None,
            tags: Vec::new(),
            fields: Vec::new(),
        };
        match (&layout.shape, self.typing.grounds.head(structure)) {
            (Shape::Record(fields), _) => {
                described.storage = Storage::Fields;
                for (position, (&field, member)) in fields.iter().zip(members).enumerate() {
                    let label = self.typing.grounds.label_text(structure, position).to_owned();
                    described.fields.push(self.part_layout(
                        label,
                        member[0],
                        field,
                        Storage::Fields,
                    ));
                }
            }
            (shape, Head::Row(RowKind::Union, _)) => {
                (described.storage, described.discriminant) = union_storage(shape);
                described.tags = self.tag_layouts(structure, members, described.storage);
            }
            _ => {}
        }
        Some(described)
    }

    fn tag_layouts(
        &mut self,
        union: Ground,
        members: Vec<Vec<Spelled>>,
        storage: Storage,
    ) -> Vec<TagLayout> {
        let layout = self.representations[union].layout;
        let mut tags = Vec::new();
        for (position, members) in members.into_iter().enumerate() {
            let name = self.typing.grounds.label_text(union, position).to_owned();
            let number = self.representations[union].variant(position);
            let variants = self.representations.layouts().variants(layout);
            let fields = number.map(|number| variants[number as usize].clone()).unwrap_or_default();
            let payload = |(index, (member, field)): (usize, (Spelled, Field))| {
                self.part_layout(index.to_string(), member, field, storage)
            };
            let payloads = members.into_iter().zip(fields).enumerate().map(payload).collect();
            tags.push(TagLayout { name, number, payloads });
        }
        tags
    }

    fn part_layout(
        &mut self,
        label: String,
        part: Spelled,
        field: Field,
        storage: Storage,
    ) -> PartLayout {
        let layout = &self.representations.layouts()[field.layout];
        let width = if storage == Storage::Packed { layout.bits } else { 8 * layout.size };
        PartLayout {
            label,
            type_name: spell(self.typing, self.scope, part),
            offset: field.bit_offset,
            width,
        }
    }
}

fn union_storage(shape: &Shape) -> (Storage, Option<BitRange>) {
    let Shape::Union(union) = shape else { return (Storage::Counted, None) };
    let storage = if union.is_packed { Storage::Packed } else { Storage::Tagged };
    (storage, Some(union.discriminant).filter(|bits| bits.width > 0))
}
