//! Closes the unions that a match cannot otherwise cover.
//!
//! ```text
//! when (rider, hour) is          # rider : [Adult, Child]a,  hour : [Night, Peak]b
//!     (_, Peak) -> ..
//!     (Adult, _) | (Child, _) -> ..
//! ```
//!
//! The only missing cases have a rider that no pattern lists, so `a` closes. A missing case may
//! hold several unlisted tags, and closing the union of any one of them removes it. So that no more
//! closes than is needed, those go first that some case needs alone, then those to which the
//! patterns have added no tag, and then the rest.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use whittle_base::Name;
use whittle_canonicalize::{Module, Pattern, PatternId};
use whittle_exhaustiveness::{TooComplex, Witness};

use super::columns::{is_catch_all, tag_patterns};
use super::host::Rests;
use super::matrix::{Arm, Literal};
use super::table::{Arms, Match, MatchId, Matches, OpenUnion};
use crate::store::Store;
use crate::types::{GROUND, Level, MODULE, Type, TypeId, Types, Unions};

/// The open unions of one match, by their tails.
struct Candidates {
    matching: MatchId,
    outer: Level,
    /// Those that this definition may close.
    own: Vec<OpenUnion>,
    /// Those that an enclosing definition will close, if it turns out that they need it.
    enclosing: Vec<TypeId>,
}

/// The tails that the matches of a definition ask to have closed.
#[derive(Default)]
pub(crate) struct Closing {
    /// Those that some missing case needs alone.
    pub(crate) needed: Vec<TypeId>,
    /// Those of which some missing case needs one or another.
    pub(crate) choices: Vec<OpenUnion>,
    /// Those that can stay open only because a union of an enclosing definition may close instead.
    pub(crate) spared: Vec<TypeId>,
}

impl Closing {
    /// The tails to close before the matches are asked again.
    pub(crate) fn first_choice(self) -> Vec<TypeId> {
        if !self.needed.is_empty() {
            return self.needed;
        }
        let are_all_extended = self.choices.iter().all(|union| union.is_extended);
        let chosen = self.choices.iter().filter(|union| are_all_extended || !union.is_extended);
        chosen.map(|union| union.ty).collect()
    }
}

impl Matches<'_> {
    /// Adds a match whose patterns have just been checked against `ty`, and closes the unions that
    /// they list in full, unless it `has_written_rest`: an annotation's row is on its way there.
    pub(crate) fn add(
        &mut self,
        store: &mut Store,
        arms: Arms,
        ty: TypeId,
        checked: bool,
        has_written_rest: bool,
    ) -> MatchId {
        let id =
            self.all.push(Match { arms, ty, viewed: ty, subject: None, open: Vec::new(), checked });
        if store.level(ty) == GROUND {
            return id;
        }
        let patterns: SmallVec<[PatternId; 8]> = self.arms(id).map(|arm| arm.pattern).collect();
        let is_closed = !has_written_rest && self.close_listed(store, &patterns);
        let is_total =
            |arm: Arm| arm.guard.is_none() && is_catch_all(&self.module.body, arm.pattern);
        if checked && !is_closed && !self.arms(id).any(is_total) {
            self.all[id].open = self.open_unions(store, id);
        }
        id
    }

    fn open_unions(&self, types: &Types, id: MatchId) -> Vec<OpenUnion> {
        let Module { body, spans, .. } = self.module;
        let mut open = Vec::new();
        for (pattern, _) in tag_patterns(body, self.arms(id).map(|arm| arm.pattern)) {
            let ty = self.pattern_type(pattern);
            if let Pattern::Tag { name, .. } = body.patterns[pattern]
                && types.variable(types.tail::<Unions>(ty)).is_some()
            {
                let origin =
                    types.entry::<Unions>(ty, name).map(|tag| types.origins[tag.origin].span);
                open.push(OpenUnion { ty, is_extended: origin == Some(spans.pattern(pattern)) });
            }
        }
        by_tail(types, open)
    }

    /// Whether values can arrive with a tag that a match does not list, at a place that it tests.
    pub(crate) fn has_live_rest(&self, types: &Types, id: MatchId, outer: Level) -> bool {
        let is_live = |union: &OpenUnion| {
            let tail = types.tail::<Unions>(union.ty);
            types.variable(tail).is_some() && types.is_live(tail, outer)
        };
        self.all[id].checked && self.all[id].open.iter().any(is_live)
    }

    /// Adds to `closing` what a match needs in order to cover its type. That is nothing if it does
    /// already, or if it would not whatever closes but the tails that are `kept_open`.
    pub(crate) fn ask_to_close(
        &mut self,
        store: &mut Store,
        id: MatchId,
        outer: Level,
        kept_open: &FxHashSet<TypeId>,
        closing: &mut Closing,
    ) -> Result<(), TooComplex> {
        let mut own = by_tail(store, self.all[id].open.clone());
        // A tail of a higher level belongs to an inner definition, whose flows are settled.
        own.retain(|&OpenUnion { ty: tail, .. }| {
            (store.is_flexible(tail) || store.is_output(tail))
                && store.is_live(tail, outer)
                && store.level(tail) <= outer + 1
                && !kept_open.contains(&tail)
        });
        let is_enclosing = |union: &mut OpenUnion| outer > MODULE && store.level(union.ty) <= outer;
        let enclosing = own.extract_if(.., is_enclosing).map(|union| union.ty).collect();
        let candidates = Candidates { matching: id, outer, own, enclosing };
        let all: Vec<_> = candidates.own.iter().map(|union| union.ty).collect();
        if all.is_empty() {
            return Ok(());
        }
        let cases = self.missing(store, &candidates, &[])?;
        if cases.is_empty() && !candidates.enclosing.is_empty() {
            let alone = Candidates { enclosing: Vec::new(), ..candidates };
            closing.spared.extend(involved(&self.missing(store, &alone, &[])?));
            return Ok(());
        }
        if cases.is_empty() || !self.missing(store, &candidates, &all)?.is_empty() {
            return Ok(());
        }
        // The list of cases may be cut short, so each tail is asked about on its own.
        for &tail in &all {
            let others: Vec<_> = all.iter().copied().filter(|&other| other != tail).collect();
            if !store.is_exhausted() && !self.missing(store, &candidates, &others)?.is_empty() {
                closing.needed.push(tail);
            }
        }
        let tails = involved(&cases);
        closing.choices.extend(candidates.own.iter().filter(|union| tails.contains(&union.ty)));
        Ok(())
    }

    /// The cases that would be missing if some tails were `closed`.
    fn missing(
        &mut self,
        store: &mut Store,
        candidates: &Candidates,
        closed: &[TypeId],
    ) -> Result<Vec<Case>, TooComplex> {
        let except = [closed, &candidates.enclosing].concat();
        let rests = Rests::Live { outer: candidates.outer, except: &except };
        let question = self.question(candidates.matching, rests);
        let ty = question.ty;
        let answer = self.ask(store, question, |analysis| analysis.coverage());
        let case = |witness| {
            let mut tails = unlisted(store, &answer.opaques, witness, ty);
            tails.retain(|&tail| candidates.own.iter().any(|union| union.ty == tail));
            tails
        };
        let coverage = answer.result?;
        // A pattern that does not fit has been reported, and is no reason to close a union.
        Ok(coverage.missing.iter().filter(|_| coverage.misfits.is_empty()).map(case).collect())
    }
}

/// The tails that hold the unlisted tags of one missing case.
type Case = FxHashSet<TypeId>;

/// The tails in those of `cases` that would not go whenever some other case does.
fn involved(cases: &[Case]) -> Case {
    let is_least =
        |case: &&Case| !cases.iter().any(|other| other.len() < case.len() && other.is_subset(case));
    cases.iter().filter(is_least).flatten().copied().collect()
}

/// Each of the unions once, as its tail.
fn by_tail(types: &Types, mut unions: Vec<OpenUnion>) -> Vec<OpenUnion> {
    unions.iter_mut().for_each(|union| union.ty = types.tail::<Unions>(union.ty));
    unions.sort_unstable_by_key(|union| (union.ty, !union.is_extended));
    unions.dedup_by_key(|union| union.ty);
    unions
}

/// The tails in which a value of type `ty` has its unlisted tags.
fn unlisted(
    types: &Types,
    opaques: &[(TypeId, TypeId)],
    value: &Witness<Name, Literal<'_>>,
    ty: TypeId,
) -> Case {
    let (mut work, mut tails) = (vec![(value, ty)], Case::default());
    while let Some((value, ty)) = work.pop() {
        match value {
            Witness::OtherTag => drop(tails.insert(types.tail::<Unions>(ty))),
            Witness::Tag(name, payloads) => {
                let tag = types.entry::<Unions>(ty, *name);
                let payload_types = tag.iter().flat_map(|tag| types.list(tag.payloads));
                work.extend(payloads.iter().zip(payload_types.copied()));
            }
            Witness::Product(fields) => {
                let wrapped = opaques.iter().find(|&&(opaque, _)| types.same(opaque, ty));
                work.extend(fields.iter().filter_map(|(name, value)| {
                    let field = || Some(types.field(ty, *name)?.value);
                    Some((value, wrapped.map(|&(_, wrapped)| wrapped).or_else(field)?))
                }));
            }
            Witness::List { prefix, suffix } => {
                if let Type::List(element) = types.shape(ty) {
                    let items = prefix.iter().chain(suffix.iter().flat_map(|suffix| suffix.iter()));
                    work.extend(items.map(|item| (item, element)));
                }
            }
            Witness::Any
            | Witness::Literal(_)
            | Witness::OtherLiteral(_)
            | Witness::Range(_)
            | Witness::HiddenTag => {}
            unknown => unreachable!("no rule covers {unknown:?}"),
        }
    }
    tails
}
