//! The type of a `when` on a refined name, as far as values can have it.
//!
//! If `rest : [Cold, Warm]` is matched with the patterns `Hot` and `_`, the type of that use is
//! `[Cold, Hot, Warm]*`, since a use may widen. Coverage and narrowing look at `[Cold, Warm]`.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use whittle_base::ensure_stack;

use super::state::{Refinement, RefinementId, Refiner, Site, SiteId};
use crate::matches::Subject;
use crate::types::{EMPTY_UNION, Entries, Flag, Level, Tag, TypeId, Unions};

/// The version of a view that ignores its subject.
const UNFILTERED: u32 = 0;

/// A use's type, the narrowed type that flows into it, and the type that that is a part of.
type Position = [TypeId; 3];

struct Viewing {
    site: SiteId,
    outer: Level,
    known: FxHashMap<Position, TypeId>,
}

impl Refiner<'_, '_> {
    /// A number that changes whenever a view of this subject must be made again.
    pub(super) fn view_version(&self, subject: RefinementId, outer: Level) -> u32 {
        // An enclosing definition may yet find that more reaches its name.
        let Refinement { level, version, .. } = self.refinements.names[subject];
        let may_grow = level <= outer && !self.refinements.is_final(self.store, subject);
        if may_grow { UNFILTERED } else { version }
    }

    /// Works out again the type that a match is on, if that is a refined name.
    pub(super) fn update_view(&mut self, site: SiteId, outer: Level) {
        let Site { matching, subject: Some((subject, _)), .. } = self.refinements.sites[site]
        else {
            return;
        };
        let (version, (ty, _)) = (self.view_version(subject, outer), self.matches.types(matching));
        let Refinement { binder, narrowed, full, .. } = self.refinements.names[subject];
        let mut viewing = Viewing { site, outer, known: FxHashMap::default() };
        let viewed =
            if version == UNFILTERED { ty } else { self.view(&mut viewing, [ty, narrowed, full]) };
        self.refinements.sites[site].subject = Some((subject, version));
        self.matches.set_view(matching, Subject { binder, narrowed, full }, viewed);
    }

    fn view(&mut self, viewing: &mut Viewing, position: Position) -> TypeId {
        let key @ [used, narrowed, _] = position.map(|ty| self.store.real(ty));
        if used != narrowed && self.store.has(narrowed, Flag::Narrowed) {
            return self.view_product(viewing, position);
        }
        if used == narrowed
            || !self.store.is_union(used)
            || !self.store.is_union(narrowed)
            || self.store.is_blank(used)
            || self.flows.is_awaited(self.store, narrowed)
        {
            return position[0];
        }
        if let Some(&known) = viewing.known.get(&key) {
            return known;
        }
        viewing.known.insert(key, position[0]);
        let [used, narrowed, full] = key.map(|ty| self.store.row::<Unions>(ty));
        self.store.spend(used.entries.len());
        if self.store.variable(used.tail).is_some() {
            self.watch(viewing.site, used.tail, viewing.outer);
        }
        let open = self.store.variable(narrowed.tail).is_some()
            && self.watch(viewing.site, narrowed.tail, viewing.outer);

        let mut tags = Entries::<Unions>::new();
        for &tag in &used.entries {
            match (narrowed.get(tag.name), full.get(tag.name)) {
                (Some(held), whole) => {
                    tags.push(self.view_tag(viewing, [tag, held, whole.unwrap_or(held)]))
                }
                (None, None) if open => tags.push(tag),
                (None, _) => {}
            }
        }
        let tail = if open { used.tail } else { EMPTY_UNION };
        let unchanged = tags == used.entries && tail == used.tail;
        let viewed =
            if unchanged { position[0] } else { self.store.add_row::<Unions>(&mut tags, tail) };
        viewing.known.insert(key, viewed);
        viewed
    }

    fn view_product(&mut self, viewing: &mut Viewing, position: Position) -> TypeId {
        let [used, narrowed, _] = position;
        let mut viewed = FxHashMap::default();
        for field in self.store.record(narrowed).0 {
            if self.store.has(field.value, Flag::Tested)
                && let [Some(used), Some(held), Some(whole)] =
                    position.map(|ty| self.store.field(ty, field.name))
            {
                let position = [used.value, held.value, whole.value];
                viewed.insert(field.name, ensure_stack(|| self.view(viewing, position)));
            }
        }
        self.store.narrow_product(used, |_, field| viewed.get(&field.name).copied()).unwrap_or(used)
    }

    fn view_tag(&mut self, viewing: &mut Viewing, tags: [Tag; 3]) -> Tag {
        let [used, ..] = tags;
        if tags.iter().any(|tag| tag.payloads.len() != used.payloads.len()) {
            return used;
        }
        let mut payloads = SmallVec::<[TypeId; 4]>::new();
        for index in 0..used.payloads.len() {
            let position = tags.map(|tag| self.store.lists[tag.payloads.at(index)]);
            payloads.push(ensure_stack(|| self.view(viewing, position)));
        }
        self.store.with_payloads(used, &payloads)
    }
}
