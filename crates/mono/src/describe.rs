//! Tells people how their types are laid out and what their refinements cost.
//!
//! The facts are gathered while the user's code is lowered, so a polymorphic function contributes
//! each of its specialisations.

mod facts;
mod hand_written;
mod spelling;

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::Span;
use whittle_canonicalize::BinderId;
use whittle_solve::TypeId;

pub use self::facts::{
    Conversion, ConversionKind, Description, PartLayout, Storage, TagLayout, TypeLayout,
};
use self::spelling::Spelled;
use crate::context::Context;
use crate::convert::Route;
use crate::ground::{Ground, Head, RowKind};
use crate::layout::{BitRange, Field, Shape};
use crate::typing::{ScopeId, UnitId};

/// The bytes of each text that cost nothing, since the source pays for that many.
const FREE_TEXT: usize = 1000;
/// The steps that each further byte costs.
const STEPS_PER_BYTE: usize = 4;

/// A [`Description`] in the making.
#[derive(Default)]
pub(crate) struct Describer {
    description: Description,
    /// The types that have been walked.
    visited: FxHashSet<(UnitId, Spelled)>,
    /// The types that are in the description, by their text.
    listed: FxHashSet<(Ground, String)>,
    converted: FxHashSet<(UnitId, BinderId, Route)>,
    /// Where the lines of each module start.
    lines: FxHashMap<UnitId, Vec<usize>>,
}

/// A place where a refined name is converted.
pub(crate) struct Use<'a> {
    pub(crate) binder: BinderId,
    pub(crate) name: &'a str,
    pub(crate) span: Span,
    pub(crate) unit: UnitId,
    pub(crate) route: Route,
    /// The checker's types for the two ends of the route, each with its scope.
    pub(crate) spellings: [(ScopeId, TypeId); 2],
}

impl Describer {
    pub(crate) fn finish(mut self) -> Description {
        self.description.types.sort_by(|left, right| left.name.cmp(&right.name));
        self.description.conversions.sort_by_key(|it| (it.site.module, it.site.span));
        self.description
    }

    /// The line and column at which a span starts, counted from 1.
    fn position(&mut self, unit: UnitId, text: &str, span: Span) -> (usize, usize) {
        let starts = self.lines.entry(unit).or_insert_with(|| {
            std::iter::once(0).chain(text.match_indices('\n').map(|(end, _)| end + 1)).collect()
        });
        let offset = span.start as usize;
        let line = starts.partition_point(|&start| start <= offset);
        (line, 1 + text.get(starts[line - 1]..offset).map_or(0, |before| before.chars().count()))
    }
}

impl Context<'_> {
    /// Lists a type and those inside it, if a description is wanted.
    pub(crate) fn describe_type(&mut self, scope: ScopeId, node: TypeId) {
        let Some(mut describer) = self.describer.take() else { return };
        let unit = self.typing.unit_of(scope);
        let mut pending = vec![self.spelled(scope, node)];
        while self.exceeded().is_none()
            && let Some(next) = pending.pop()
        {
            if !describer.visited.insert((unit, next)) {
                continue;
            }
            pending.extend(self.spelled_children(scope, next));
            if matches!(self.grounds().head(next.ground), Head::Row(..) | Head::Opaque(..)) {
                let name = self.spell(scope, next);
                if describer.listed.insert((next.ground, name.clone())) {
                    describer.description.types.extend(self.type_layout(scope, next, name));
                }
            }
        }
        self.describer = Some(describer);
    }

    /// Lists a conversion, unless the name has it at another use.
    pub(crate) fn describe_conversion(&mut self, place: Use<'_>) {
        let Use { binder, name, span, unit, route, spellings } = place;
        let Some(mut describer) = self.describer.take() else { return };
        if describer.converted.insert((unit, binder, route)) {
            let (line, column) = describer.position(unit, self.units[unit].text, span);
            let [from, to] = spellings.map(|(scope, node)| {
                let spelled = self.spelled(scope, node);
                self.spell(scope, spelled)
            });
            describer.description.conversions.push(Conversion {
                site: self.site(unit, span),
                line,
                column,
                name: name.to_owned(),
                kind: self.plan(route).kind,
                from,
                to,
                by_hand: self.hand_written(name, route),
            });
        }
        self.describer = Some(describer);
    }

    /// Takes a text from the budget for types, since types can be far longer as text than as
    /// graphs.
    fn charge_for(&mut self, text: &str) {
        self.typing.grounds.spend(STEPS_PER_BYTE * text.len().saturating_sub(FREE_TEXT));
    }

    fn type_layout(
        &mut self,
        scope: ScopeId,
        spelled: Spelled,
        name: String,
    ) -> Option<TypeLayout> {
        let id = self.layout(spelled.ground);
        let structure = self.represent(spelled.ground).structure;
        let layout = self.program.layouts[id].clone();
        if self.exceeded().is_some() {
            return None;
        }
        let spelled = if structure == spelled.ground { spelled } else { Spelled::plain(structure) };
        let members = self.spelled_members(scope, spelled);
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
        match (&layout.shape, self.grounds().head(structure)) {
            (Shape::Record(fields), _) => {
                described.storage = Storage::Fields;
                for (position, (&field, member)) in fields.iter().zip(members).enumerate() {
                    let label = self.grounds().label_text(structure, position).to_owned();
                    described.fields.push(self.part_layout(
                        scope,
                        label,
                        member[0],
                        field,
                        Storage::Fields,
                    ));
                }
            }
            (shape, Head::Row(RowKind::Union, _)) => {
                (described.storage, described.discriminant) = union_storage(shape);
                described.tags = self.tag_layouts(scope, structure, members, described.storage);
            }
            _ => {}
        }
        Some(described)
    }

    fn tag_layouts(
        &mut self,
        scope: ScopeId,
        union: Ground,
        members: Vec<Vec<Spelled>>,
        storage: Storage,
    ) -> Vec<TagLayout> {
        let layout = self.layout(union);
        let mut tags = Vec::new();
        for (position, members) in members.into_iter().enumerate() {
            let name = self.grounds().label_text(union, position).to_owned();
            let number = self.variant(union, position);
            let variants = self.program.layouts.variants(layout);
            let fields = number.map(|number| variants[number as usize].clone()).unwrap_or_default();
            let payload = |(index, (member, field)): (usize, (Spelled, Field))| {
                self.part_layout(scope, index.to_string(), member, field, storage)
            };
            let payloads = members.into_iter().zip(fields).enumerate().map(payload).collect();
            tags.push(TagLayout { name, number, payloads });
        }
        tags
    }

    fn part_layout(
        &mut self,
        scope: ScopeId,
        label: String,
        part: Spelled,
        field: Field,
        storage: Storage,
    ) -> PartLayout {
        let layout = &self.program.layouts[field.layout];
        let width = if storage == Storage::Packed { layout.bits } else { 8 * layout.size };
        PartLayout { label, type_name: self.spell(scope, part), offset: field.bit_offset, width }
    }
}

fn union_storage(shape: &Shape) -> (Storage, Option<BitRange>) {
    match shape {
        Shape::Union(union) => {
            let storage = if union.is_packed { Storage::Packed } else { Storage::Tagged };
            (storage, Some(union.discriminant).filter(|bits| bits.width > 0))
        }
        _ => (Storage::Counted, None),
    }
}
