//! Says of each tag why it is gone from a refined name, or why it is still there.
//!
//! ```text
//! when payment is
//!     Voucher -> ..            # `Voucher` is gone from `other`: this branch takes it
//!     Coins(0) -> ..           # `Coins` stays: `Coins(1)` gets past this branch
//!     other -> ..
//! ```
//!
//! Nothing here is kept while solving. The match is analysed again when someone asks.

use std::collections::BTreeMap;

use whittle_base::{Name, ensure_stack};
use whittle_canonicalize::{BinderId, ExprId, Module, PatternId};
use whittle_exhaustiveness::{Explanation, Extent, Step, TooComplex};

use crate::matches::{Analyser, Arm, Literal, Notation, Question, Rests, branches, occurrence};
use crate::problem::Culprit;
use crate::solved::Solved;
use crate::types::{MODULE, Type, TypeId, Types, Unions};

/// What refinement has done with one tag of the value that a name is bound to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TagFate {
    /// The tag, inside what leads to it: `Busy`, `Err(Busy)` or `{ state: Busy }`.
    pub tag: String,
    /// Whether it can get to the name, and why.
    pub fate: Fate,
}

/// Why a tag can get to a refined name, or cannot.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's comment covers its fields")]
pub enum Fate {
    /// This matched `value` brings it there, `past` the branches that take some values with it.
    Kept { value: String, past: Vec<Culprit> },
    /// The earlier branches with these patterns take every value with it, and each is needed for that.
    Taken(Vec<PatternId>),
    /// The name's own pattern matches no value with it.
    Unmatched,
    /// No matched value has it: a payload has no values, or the match is on a name that lacks it.
    Impossible,
    /// Finding out would take too long.
    TooComplex,
}

/// The refined names that each `when` binds, in source order.
pub fn refined_names(module: &Module, solved: &Solved) -> Vec<(ExprId, BinderId)> {
    let mut names = Vec::new();
    for &(when, _) in &solved.matched {
        let branches = branches(&module.body, when).iter();
        let binders = branches.flat_map(|branch| module.body.binders_of(branch.pattern));
        names.extend(binders.filter(|it| solved.narrowings.contains_key(it)).map(|it| (when, it)));
    }
    names.sort_by_key(|&(_, binder)| (module.spans.binder(binder), binder));
    names.dedup();
    names
}

/// The fate of the first `most` tags, in alphabetical order, of a name that `when` binds. A tag
/// inside another or in a field is listed if some pattern of the match tests its place.
pub fn tag_fates(
    module: &Module,
    solved: &Solved,
    (when, binder): (ExprId, BinderId),
    most: usize,
) -> Vec<TagFate> {
    let arms: Vec<_> = branches(&module.body, when).iter().map(Arm::from).collect();
    let own = arms.iter().position(|arm| module.body.binders_of(arm.pattern).contains(&binder));
    let matched = solved.matched.iter().find(|&&(other, _)| other == when);
    let (Some(own), Some(&(_, viewed)), Some(narrowing)) =
        (own, matched, solved.narrowings.get(&binder))
    else {
        return Vec::new();
    };
    let mut inquiry =
        Inquiry { module, solved, analyser: Analyser::default(), when, viewed, arms, own };
    let mut fates = BTreeMap::new();
    for binding in &narrowing.bindings {
        for (tag, fate) in inquiry.fates(binding.pattern, most) {
            let fate = match fates.remove(&tag) {
                Some(other) => Fate::either(other, fate),
                None => fate,
            };
            fates.insert(tag, fate);
        }
    }
    fates.into_iter().take(most).map(|(tag, fate)| TagFate { tag, fate }).collect()
}

impl Fate {
    /// The patterns of the branches that take the tag, or that it gets past.
    pub fn branches(&self) -> Vec<PatternId> {
        match self {
            Self::Kept { past, .. } => past.iter().map(|culprit| culprit.pattern).collect(),
            Self::Taken(patterns) => patterns.clone(),
            Self::Unmatched | Self::Impossible | Self::TooComplex => Vec::new(),
        }
    }

    /// The fate of a tag in a name that two alternatives bind.
    fn either(self, other: Self) -> Self {
        match (self, other) {
            (Self::Taken(mut all), Self::Taken(more)) => {
                all.extend(more);
                all.sort_unstable();
                all.dedup();
                Self::Taken(all)
            }
            (one, other) => std::cmp::min_by_key(one, other, Self::rank),
        }
    }

    fn rank(&self) -> u8 {
        match self {
            Self::Kept { .. } => 0,
            Self::TooComplex => 1,
            Self::Taken(_) => 2,
            Self::Unmatched => 3,
            Self::Impossible => 4,
        }
    }
}

/// A tag at a place inside a name.
struct Spot {
    text: String,
    path: Vec<Step<Name>>,
    tag: Name,
}

type Answer<'a> = Result<Option<Explanation<Name, Literal<'a>>>, TooComplex>;

/// The questions about one name of one match.
struct Inquiry<'a> {
    module: &'a Module,
    solved: &'a Solved,
    analyser: Analyser<'a>,
    when: ExprId,
    /// The matched type, as far as values can have it.
    viewed: TypeId,
    arms: Vec<Arm>,
    /// The arm that binds the name.
    own: usize,
}

impl<'a> Inquiry<'a> {
    /// The fates of the first `most` tags of the name that `pattern` binds.
    fn fates(&mut self, pattern: PatternId, most: usize) -> Vec<(String, Fate)> {
        let mut spots = self.spots(pattern);
        spots.sort_by(|left, right| left.text.cmp(&right.text));
        spots.truncate(most);
        let arms = self.arms[..=self.own].to_vec();
        let as_written = self.explain(&arms, self.viewed, pattern, &spots);
        // If every branch may let a value through, each that can take the tag shows up on its way.
        let guarded: Vec<_> =
            arms.iter().map(|&arm| Arm { guard: Some(self.when), ..arm }).collect();
        let if_all_failed = self.explain(&guarded, self.viewed, pattern, &spots);
        let answers = as_written.into_iter().zip(if_all_failed);
        let fate = |(spot, answers): (Spot, _)| {
            let fate = self.fate(pattern, &spot, answers).unwrap_or(Fate::TooComplex);
            (spot.text, fate)
        };
        spots.into_iter().zip(answers).map(fate).collect()
    }

    fn fate(
        &mut self,
        pattern: PatternId,
        spot: &Spot,
        (as_written, if_all_failed): (Answer<'a>, Answer<'a>),
    ) -> Result<Fate, TooComplex> {
        if let Some(Explanation { value, overlapping, .. }) = as_written? {
            let value = Notation::new(&self.module.body, self.solved.types.names()).example(&value);
            let arms = overlapping.iter().map(|overlap| self.arms[overlap.arm]);
            let past = arms.map(|Arm { pattern, guard }| Culprit { pattern, guard }).collect();
            return Ok(Fate::Kept { value, past });
        }
        let Some(Explanation { overlapping, .. }) = if_all_failed? else {
            let own = self.arms[self.own];
            let written = self.solved.patterns[own.pattern];
            let is_empty = self.has_empty_payload(pattern, spot);
            let is_matched = is_empty || self.reaches(&[own], written, pattern, spot)?;
            return Ok(if is_matched { Fate::Impossible } else { Fate::Unmatched });
        };
        let earlier = overlapping.iter().map(|overlap| overlap.arm).filter(|&arm| arm < self.own);
        let mut takers: Vec<_> =
            earlier.map(|arm| self.arms[arm]).filter(|arm| arm.guard.is_none()).collect();
        for index in (0..takers.len()).rev() {
            let others = [&takers[..index], &takers[index + 1..], &[self.arms[self.own]]].concat();
            if takers.len() > 1 && !self.reaches(&others, self.viewed, pattern, spot)? {
                takers.remove(index);
            }
        }
        Ok(Fate::Taken(takers.iter().map(|arm| arm.pattern).collect()))
    }

    fn has_empty_payload(&self, pattern: PatternId, spot: &Spot) -> bool {
        let types = &*self.solved.types;
        let step = |ty, step: &Step<Name>| {
            if let Step::Payload(tag, index) = *step {
                types.list(types.entry::<Unions>(ty, tag)?.payloads).get(index as usize).copied()
            } else if let Step::Field(name) = *step {
                Some(types.field(ty, name)?.value)
            } else {
                None
            }
        };
        let union = spot.path.iter().try_fold(self.solved.patterns[pattern], step);
        let tag = union.and_then(|union| types.entry::<Unions>(union, spot.tag));
        tag.is_some_and(|tag| types.has_empty_payload(tag))
    }

    fn reaches(
        &mut self,
        arms: &[Arm],
        ty: TypeId,
        pattern: PatternId,
        spot: &Spot,
    ) -> Result<bool, TooComplex> {
        Ok(self.explain(arms, ty, pattern, std::slice::from_ref(spot)).remove(0)?.is_some())
    }

    /// How each of some tags gets to `pattern`, in a match of `ty` that has just these arms.
    fn explain(
        &mut self,
        arms: &[Arm],
        ty: TypeId,
        pattern: PatternId,
        spots: &[Spot],
    ) -> Vec<Answer<'a>> {
        let mut answers = Vec::new();
        let (Solved { patterns, types, .. }, named) = (self.solved, [pattern]);
        let question = Question {
            arms: arms.iter().copied(),
            ty,
            rests: Rests::live(MODULE),
            named: Some(&named),
        };
        let answer = self.analyser.ask(&self.module.body, patterns, types, question, |analysis| {
            for spot in spots {
                answers.push(Ok(analysis.explain_at(occurrence(pattern), &spot.path, spot.tag)?));
            }
            Ok(())
        });
        if let Err(error) = answer.result {
            answers.resize(spots.len(), Err(error));
        }
        answers
    }

    /// The tags at the places in a name that the match tests.
    fn spots(&mut self, pattern: PatternId) -> Vec<Spot> {
        let (Solved { patterns, types, .. }, named) = (self.solved, [pattern]);
        let arms = self.arms.iter().copied();
        let question =
            Question { arms, ty: self.viewed, rests: Rests::live(MODULE), named: Some(&named) };
        let answer = self.analyser.ask(&self.module.body, patterns, types, question, |analysis| {
            analysis.extent(occurrence(pattern))
        });
        let mut finder = SpotFinder { types, path: Vec::new(), spots: Vec::new() };
        finder.find(patterns[pattern], &answer.result.unwrap_or(Extent::Untested), ("", ""));
        finder.spots
    }
}

struct SpotFinder<'a> {
    types: &'a Types,
    path: Vec<Step<Name>>,
    spots: Vec<Spot>,
}

impl SpotFinder<'_> {
    /// Adds the tags of `ty`, and those at the places in it that `extent` says are tested. Their
    /// texts stand between `before` and `after`.
    fn find(&mut self, ty: TypeId, extent: &Extent<Name>, (before, after): (&str, &str)) {
        let types = self.types;
        for tag in types.row::<Unions>(ty).entries {
            let text = format!("{before}{}{after}", types.names.text(tag.name));
            self.spots.push(Spot { text, path: self.path.clone(), tag: tag.name });
        }
        if let Extent::Union { tags, .. } = extent {
            for (name, extents) in tags.iter() {
                let tag = types.entry::<Unions>(ty, *name);
                let payloads = tag.map_or(&[][..], |tag| types.list(tag.payloads));
                for (index, (&payload, extent)) in payloads.iter().zip(extents.iter()).enumerate() {
                    let before =
                        format!("{before}{}({}", types.names.text(*name), "_, ".repeat(index));
                    let after = format!("{}){after}", ", _".repeat(payloads.len() - index - 1));
                    self.descend(
                        Step::Payload(*name, index as u32),
                        payload,
                        extent,
                        (&before, &after),
                    );
                }
            }
        } else if let Extent::Product { fields, .. } = extent {
            for (name, extent) in fields.iter() {
                let Some(field) = types.field(ty, *name) else { continue };
                let text = types.names.text(*name);
                let (open, close) = match (types.shape(ty), text.parse::<usize>()) {
                    (Type::Tuple { .. }, Ok(index)) => {
                        let later = types.record(ty).0.len().saturating_sub(index + 1);
                        (format!("({}", "_, ".repeat(index)), format!("{})", ", _".repeat(later)))
                    }
                    _ => (format!("{{ {text}: "), " }".to_owned()),
                };
                let around = (format!("{before}{open}"), format!("{close}{after}"));
                self.descend(Step::Field(*name), field.value, extent, (&around.0, &around.1));
            }
        }
    }

    fn descend(
        &mut self,
        step: Step<Name>,
        ty: TypeId,
        extent: &Extent<Name>,
        around: (&str, &str),
    ) {
        if *extent != Extent::Untested {
            self.path.push(step);
            ensure_stack(|| self.find(ty, extent, around));
            self.path.pop();
        }
    }
}
