//! Builds a narrowed type from what reaches a name.
//!
//! If `{ id : U8, state : [Done, Queued]t }r` loses `Queued`, the result is a new record around a
//! new union, which shares `U8`, `t` and `r` with the old. It marks `state` as tested, which is
//! what lets each use widen that field and no other.

use smallvec::SmallVec;
use whittle_base::{Name, ensure_stack};
use whittle_canonicalize::PatternId;
use whittle_exhaustiveness::Extent;

use super::state::{Refiner, SiteId};
use crate::matches::Reach;
use crate::store::Store;
use crate::types::{EMPTY_UNION, Entries, Field, Level, Type, TypeId, Unions};

impl Refiner<'_, '_> {
    /// The part of its type that reaches a `pattern` of a match.
    pub(super) fn narrowed_type(
        &mut self,
        site: SiteId,
        pattern: PatternId,
        reach: &Reach,
        outer: Level,
    ) -> TypeId {
        let ty =
            self.matches.viewed_type(self.store, self.refinements.sites[site].matching, pattern);
        if self.store.is_flexible(ty) {
            self.refinements.has_unknown_types = true;
            return ty;
        }
        let part = match reach {
            Reach::Recursive => None,
            Reach::NoProduct(tested) => return emptied(self.store, tested, ty),
            Reach::Part(Extent::Nothing) if !self.store.is_union(ty) => None,
            Reach::Part(extent) => part_of(self.store, extent, ty),
        };
        match part {
            Some(part) => part.ty,
            None if self.store.is_union(ty) => {
                let whole = self.without_dead_tail(site, ty, outer);
                self.store.without_empty_tags(whole)
            }
            None => ty,
        }
    }

    /// A union, closed if nothing can arrive in its tail.
    fn without_dead_tail(&mut self, site: SiteId, union: TypeId, outer: Level) -> TypeId {
        let tail = self.store.tail::<Unions>(union);
        if self.store.variable(tail).is_none() {
            return union;
        }
        if self.watch(site, tail, outer)
            || self.flows.is_awaited(self.store, union)
            || self.store.is_recursive(union)
        {
            return union;
        }
        if self.store.is_blank(union) {
            return EMPTY_UNION;
        }
        if let Type::Union { tags, rest } = self.store.shape(union)
            && self.store.real(rest) == tail
        {
            return self.store.add(Type::Union { tags, rest: EMPTY_UNION });
        }
        let mut tags = self.store.row::<Unions>(union).entries;
        self.store.add_row::<Unions>(&mut tags, EMPTY_UNION)
    }
}

/// A type that narrowing has made.
#[derive(Clone, Copy)]
struct Part {
    ty: TypeId,
    /// Whether it has every value of the original, and differs only in that some fields may widen.
    is_whole: bool,
}

/// The part of `ty` that `extent` describes, or `None` if `ty` itself serves.
fn part_of(store: &mut Store, extent: &Extent<Name>, ty: TypeId) -> Option<Part> {
    let part = ensure_stack(|| match extent {
        Extent::Untested | Extent::Ranges { .. } => None,
        Extent::Nothing => Some(Part { ty: EMPTY_UNION, is_whole: false }),
        Extent::Union { tags, open, has_every_tag, .. } => {
            let row = store.row::<Unions>(ty);
            // A dead tail is left out too, since what it may gain later need not get here.
            let tail = if *open { row.tail } else { EMPTY_UNION };
            let mut is_whole = *has_every_tag && tags.len() == row.entries.len();
            let mut is_new = !is_whole || tail != row.tail;
            let mut kept = Entries::<Unions>::new();
            for (tag, extents) in
                tags.iter().filter_map(|(name, extents)| Some((row.get(*name)?, extents)))
            {
                let mut payloads = SmallVec::<[TypeId; 4]>::from_slice(store.list(tag.payloads));
                for (payload, extent) in payloads.iter_mut().zip(extents.iter()) {
                    let part = part_of(store, extent, *payload);
                    is_new |= part.is_some();
                    is_whole &= part.is_none_or(|part| part.is_whole);
                    *payload =
                        part.map_or_else(|| store.without_empty_tags(*payload), |part| part.ty);
                }
                kept.push(store.with_payloads(tag, &payloads));
            }
            is_new.then(|| Part { ty: store.add_row::<Unions>(&mut kept, tail), is_whole })
        }
        Extent::Product { fields, .. } => {
            let mut is_whole = true;
            let ty = with_tested(store, ty, fields, |store, extent, value| {
                let part = part_of(store, extent, value);
                is_whole &= part.is_none_or(|part| part.is_whole);
                part.map_or_else(|| store.without_empty_tags(value), |part| part.ty)
            })?;
            Some(Part { ty, is_whole })
        }
        unknown => unreachable!("no rule covers {unknown:?}"),
    })?;
    Some(if part.is_whole { Part { ty: store.named_like(part.ty, ty), ..part } } else { part })
}

/// A record or tuple that no value reaches: `ty` with no tag at any `tested` position.
fn emptied(store: &mut Store, tested: &Extent<Name>, ty: TypeId) -> TypeId {
    if let Extent::Product { fields, .. } = tested {
        ensure_stack(|| with_tested(store, ty, fields, emptied)).unwrap_or(ty)
    } else if store.is_union(ty) {
        EMPTY_UNION
    } else {
        ty
    }
}

/// A record or tuple like `ty`, with `narrow` applied to its `tested` fields. An opaque type, which
/// is a product to the analysis, gives `None`.
fn with_tested(
    store: &mut Store,
    ty: TypeId,
    tested: &[(Name, Extent<Name>)],
    mut narrow: impl FnMut(&mut Store, &Extent<Name>, TypeId) -> TypeId,
) -> Option<TypeId> {
    store.narrow_product(ty, |store, Field { name, value, .. }| {
        let position = tested.binary_search_by_key(&name, |&(name, _)| name).ok()?;
        Some(narrow(store, &tested[position].1, value))
    })
}
