//! Takes flows apart, as far as their types are known.
//!
//! For `[Err [Io], Ok U8]a ⊆ [Late]b`, the target gains `Err p` and `Ok U8`. Two flows are left:
//! `[Io] ⊆ p`, a lower bound that waits until something is known of `p`, and
//! `a ⊆ [Err p, Late, Ok U8]c`, which waits until `a` gains tags. Copying `[Io]` into `p` at once
//! would be exponential on aliases of aliases, and would never end on a value that is wrapped in a
//! tag and passed back. If `p` flows on into `q`, transitivity adds `[Io] ⊆ q`, so that no other
//! type depends on what `p` becomes.
//!
//! Invariant: after [`Flows::propagate`], each flow is done or waits on a watched variable.

use smallvec::SmallVec;
use whittle_base::Name;
use whittle_exhaustiveness::Step;

use super::table::{End, FlowId, Flows, Pending, Role, Stage};
use crate::store::{ClashKind, Store, Unified};
use crate::types::{
    EMPTY_UNION, Entries, Field, Flag, MODULE, Records, Row, RowKind, Tag, Tuples, Type, TypeId,
    Types, Unions,
};

/// The steps that it costs to look at a flow.
const FLOW_COST: usize = 8;

impl Flows {
    /// Moves everything that is known along the flows.
    pub(crate) fn propagate(&mut self, store: &mut Store) {
        loop {
            while std::mem::take(&mut store.has_new_constructor) {
                self.follow_constructors(store);
            }
            let Some(id) = self.next(store.woken.drain(..)) else { break };
            store.spend(FLOW_COST);
            let result = match self.all.get(id).map(|flow| flow.stage) {
                _ if store.is_exhausted() => Ok(()),
                Some(Stage::Whole { forced }) => self.start(store, id, forced),
                Some(Stage::Rest(tail)) => self.move_tags(store, id, tail),
                Some(Stage::Done) | None => Ok(()),
            };
            if let Err(clash) = result {
                self.fail(store, id, *clash);
            }
        }
    }

    /// Ends a flow by making its sides one type.
    pub(super) fn equate(&mut self, store: &mut Store, id: FlowId) -> Unified {
        self.all[id].stage = Stage::Done;
        let Pending { source, target, .. } = self.all[id];
        let blank = store.real(target);
        let tail = store.tail::<Unions>(blank);
        let is_new = blank != tail && store.is_blank(blank) && store.tail::<Unions>(source) != tail;
        if !is_new || !store.is_union(source) {
            return store.unify(source, target);
        }
        // Unifying would keep the older node, and with the other lose the name of an alias.
        store.unify(source, tail)?;
        store.set(blank, Type::Link(source));
        Ok(())
    }

    pub(super) fn equate_or_fail(&mut self, store: &mut Store, id: FlowId) {
        if let Err(clash) = self.equate(store, id) {
            self.fail(store, id, *clash);
        }
    }

    /// Takes a flow apart if enough is known of both its sides, and otherwise waits.
    fn start(&mut self, store: &mut Store, id: FlowId, forced: bool) -> Unified {
        let flow = self.all[id];
        let (source, mut target) = (store.real(flow.source), store.real(flow.target));
        if source == target || store.nodes[target] == Type::Error {
            return self.equate(store, id);
        }
        if flow.is_provisional && store.is_union(source) {
            self.all[id].stage = Stage::Done;
            return Ok(());
        }
        if store.has(source, Flag::Narrowed) {
            let is_tuple = matches!(store.nodes[source], Type::Tuple { .. });
            return if is_tuple {
                self.move_fields::<Tuples>(store, id)
            } else {
                self.move_fields::<Records>(store, id)
            };
        }
        if !store.may_be_union(source) || !store.may_be_union(target) {
            if store.may_be_function(flow.full)
                && matches!(store.nodes[target], Type::Function { .. })
            {
                self.all[id].stage = Stage::Done;
                return store.unify(flow.full, target);
            }
            // A narrowed union is never unified with anything.
            if store.is_union(source) && flow.is_narrowed(store) {
                return Err(ClashKind::Types { found: flow.source, expected: flow.target }.into());
            }
            return self.equate(store, id);
        }
        if store.is_flexible(source) {
            self.wait(store, id, End::Source, source);
            if store.is_flexible(target) {
                self.wait(store, id, End::Target, target);
            }
            return Ok(());
        }
        if !flow.is_narrowed(store) && store.is_recursive(source) {
            return self.equate(store, id);
        }
        if store.is_flexible(target) {
            let blank = store.blank_union(store.level(target));
            if store.may_be_function(flow.full) {
                store.note(store.tail::<Unions>(blank), Flag::MayBeFunction);
            }
            store.unify(blank, target)?;
            target = blank;
        }
        let has_no_tags =
            source == EMPTY_UNION || (flow.is_narrowed(store) && store.is_blank(source));
        if !forced && !has_no_tags && store.is_blank(target) {
            self.add_lower_bound(store, id);
            return Ok(());
        }
        if flow.is_inner && !self.walked.insert((source, target)) {
            self.all[id].stage = Stage::Done;
            return Ok(());
        }
        self.move_tags(store, id, source)
    }

    /// Leaves a flow from a union to wait at its blank target.
    fn add_lower_bound(&mut self, store: &mut Store, id: FlowId) {
        let Pending { source, target, .. } = self.all[id];
        let tail = store.tail::<Unions>(target);
        self.pass_bareness(store, id);
        self.wait(store, id, End::Target, tail);
        if store.is_blank(source) {
            return self.add_upper_bound(store, id, store.tail::<Unions>(source));
        }
        if self.is_passed_on(store, id) {
            let uppers: Vec<_> = self.upper_bounds(store, tail).collect();
            uppers.into_iter().for_each(|upper| self.imply(store, id, upper));
        }
    }

    /// Leaves a flow to wait for the tags that `tail`, the end of its source, may gain.
    fn add_upper_bound(&mut self, store: &mut Store, id: FlowId, tail: TypeId) {
        self.wait(store, id, End::Source, tail);
        let lowers =
            self.lower_bounds(store, tail).filter(|&lower| self.is_passed_on(store, lower));
        lowers.collect::<Vec<_>>().into_iter().for_each(|lower| self.imply(store, lower, id));
    }

    /// Whether transitivity passes a lower bound on. The tags of any other get there by moving.
    pub(super) fn is_passed_on(&self, types: &Types, id: FlowId) -> bool {
        let flow = &self.all[id];
        flow.is_inner && !flow.is_narrowed(types) && !types.is_blank(flow.source)
    }

    /// Adds the flow from the source of `lower` to the target of `upper`, unless it is known.
    fn imply(&mut self, store: &mut Store, lower: FlowId, upper: FlowId) {
        store.spend(1);
        let (source, upper) = (self.all[lower].source, self.all[upper]);
        if self.implied.insert((store.real(source), store.real(upper.target))) {
            let stage = Stage::Whole { forced: false };
            self.add(Pending {
                source,
                full: source,
                stage,
                is_provisional: false,
                is_implied: true,
                ..upper
            });
        }
    }

    /// Makes the target of a flow a record or tuple like its narrowed source, but for the tested
    /// fields, which flow in turn.
    fn move_fields<Kind: RowKind<Entry = Field>>(
        &mut self,
        store: &mut Store,
        id: FlowId,
    ) -> Unified {
        self.all[id].stage = Stage::Done;
        let Pending { source, full, target, cause, .. } = self.all[id];
        // The join of a name's alternatives is its narrowed type, and widens where they do.
        let is_join = cause.role == Role::Alternative;
        let Row { entries: mut fields, tail } = store.row::<Kind>(source);
        let mut tested = SmallVec::<[(Name, [TypeId; 3]); 4]>::new();
        for field in &mut fields {
            if store.has(field.value, Flag::Tested) {
                let whole = store.look_up::<Kind>(full, field.name).unwrap_or(*field).value;
                let wider = store.fresh(store.level(target).max(MODULE));
                store.set_flag(wider, Flag::Tested, is_join);
                tested.push((field.name, [field.value, whole, wider]));
                field.value = wider;
            }
        }
        let widened = store.add_row::<Kind>(&mut fields, tail);
        store.set_flag(widened, Flag::Narrowed, is_join);
        store.unify(widened, target)?;
        for (name, ends) in tested {
            self.add_inner(store, (id, Step::Field(name)), ends);
        }
        Ok(())
    }

    /// Puts the tags of `source`, which is all or the rest of the flow's source, in its target.
    fn move_tags(&mut self, store: &mut Store, id: FlowId, source: TypeId) -> Unified {
        let target = self.all[id].target;
        let row = store.row::<Unions>(source);
        store.spend(row.entries.len());
        let mut entering = Entries::<Unions>::new();
        for &tag in &row.entries {
            match store.look_up::<Unions>(target, tag.name) {
                Ok(held) => self.connect_payloads(store, id, tag, held)?,
                Err(_) => entering.push(tag),
            }
        }
        let tail = store.tail::<Unions>(target);
        self.pass_bareness(store, id);
        if !entering.is_empty() && store.nodes[tail] != Type::Error {
            self.admit(store, id, entering, tail)?;
        }
        if store.variable(row.tail).is_some() {
            self.all[id].stage = Stage::Rest(row.tail);
            self.add_upper_bound(store, id, row.tail);
        } else {
            self.all[id].stage = Stage::Done;
        }
        Ok(())
    }

    /// Adds `tags` to the flow's target, which ends in `tail`.
    fn admit(
        &mut self,
        store: &mut Store,
        id: FlowId,
        mut tags: Entries<Unions>,
        tail: TypeId,
    ) -> Unified {
        if !store.is_flexible(tail) {
            tags.retain(|tag| !store.has_empty_payload(*tag));
            if tags.is_empty() {
                return Ok(());
            }
            let Pending { source: found, target: expected, .. } = self.all[id];
            let (extra, missing) = (tags.into_vec(), Vec::new());
            return Err(ClashKind::Tags { extra, missing, found, expected }.into());
        }
        let level = store.level(tail);
        let mut admitted = tags.clone();
        for tag in &mut admitted {
            tag.payloads = store.map_list(tag.payloads, &mut |store, payload| {
                if store.may_widen(payload) { store.fresh(level) } else { payload }
            });
        }
        let rest = store.extend::<Unions>(tail, &mut admitted)?;
        store.set_flag(rest, Flag::MayBeFunction, store.has(tail, Flag::MayBeFunction));
        (tags.iter().zip(&admitted))
            .try_for_each(|(&tag, &held)| self.connect_payloads(store, id, tag, held))
    }

    /// Makes each payload of `tag` flow into that of `held`, the same tag in the flow's target.
    pub(super) fn connect_payloads(
        &mut self,
        store: &mut Store,
        id: FlowId,
        tag: Tag,
        held: Tag,
    ) -> Unified {
        if tag.payloads.len() != held.payloads.len() {
            return Err(ClashKind::Payloads { found: tag, expected: held }.into());
        }
        if tag.payloads == held.payloads || tag.payloads.is_empty() {
            return Ok(());
        }
        let flow = self.all[id];
        let whole = (flow.is_waiting() && flow.is_narrowed(store))
            .then(|| store.look_up::<Unions>(flow.full, tag.name).ok())
            .flatten();
        let whole = whole.filter(|whole| whole.payloads.len() == tag.payloads.len()).unwrap_or(tag);
        for index in 0..tag.payloads.len() {
            let ends = [tag, whole, held].map(|tag| store.lists[tag.payloads.at(index)]);
            self.add_inner(store, (id, Step::Payload(tag.name, index as u32)), ends);
        }
        Ok(())
    }
}
