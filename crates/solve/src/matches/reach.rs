//! What reaches the names of a match, and why.

use smallvec::SmallVec;
use whittle_base::Name;
use whittle_canonicalize::{BinderId, Expr, Pattern, PatternId, WhenOrigin};
use whittle_exhaustiveness::{Extent, Step, TooComplex};

use super::analyser::Question;
use super::columns::tag_patterns;
use super::host::{Rests, WatchList};
use super::matrix::{Arm, occurrence};
use super::notation::Notation;
use super::table::{Arms, MatchId, Matches};
use crate::problem::{Blame, Culprit};
use crate::store::Store;
use crate::types::{MODULE, TypeId, Unions};

/// What reaches one pattern that binds a name.
pub(crate) enum Reach {
    /// It is at or under a recursion point, where nothing is refined.
    Recursive,
    /// This part of its type.
    Part(Extent<Name>),
    /// No value of a record or tuple, which has these tested positions.
    NoProduct(Extent<Name>),
}

impl Reach {
    pub(crate) const WHOLE: Self = Self::Part(Extent::Untested);
}

pub(crate) type Reaches = SmallVec<[Reach; 2]>;

impl Matches<'_> {
    /// Whether some pattern of a match has a tag inside a record or tuple.
    pub(crate) fn tests_fields(&self, id: MatchId) -> bool {
        let tags = tag_patterns(&self.module.body, self.arms(id).map(|arm| arm.pattern));
        tags.iter().any(|&(_, is_in_product)| is_in_product)
    }

    /// What reaches each of `patterns`, and the tails that the answer depends on.
    pub(crate) fn reaches(
        &mut self,
        store: &mut Store,
        id: MatchId,
        patterns: &[PatternId],
        rests: Rests<'_>,
    ) -> Result<(Reaches, WatchList), TooComplex> {
        let is_sugar = matches!(self.all[id].arms, Arms::When(when)
            if !matches!(self.module.body.exprs[when], Expr::When { origin: WhenOrigin::Written, .. }));
        let is_union = |&pattern: &PatternId| store.is_union(self.pattern_type(pattern));
        let is_product = |&pattern: &PatternId| store.is_product(self.pattern_type(pattern));
        let products: SmallVec<[bool; 4]> = patterns.iter().map(is_product).collect();
        if is_sugar || !(products.contains(&true) || patterns.iter().any(is_union)) {
            return Ok((patterns.iter().map(|_| Reach::WHOLE).collect(), WatchList::new()));
        }
        let mut sorted = SmallVec::<[PatternId; 4]>::from_slice(patterns);
        sorted.sort_unstable();
        let question = Question { named: Some(&sorted), ..self.question(id, rests) };
        let answer = self.ask(store, question, |analysis| {
            let reach = |(&pattern, &is_product): (&PatternId, &bool)| {
                let name = occurrence(pattern);
                if analysis.is_recursive(name)? {
                    return Ok(Reach::Recursive);
                }
                let extent = analysis.extent(name)?;
                if is_product && extent == Extent::Nothing {
                    return analysis.whole_extent(name).map(Reach::NoProduct);
                }
                Ok(Reach::Part(extent))
            };
            patterns.iter().zip(&products).map(reach).collect::<Result<Reaches, _>>()
        });
        Ok((answer.result?, answer.tails))
    }

    /// The type at a pattern, without the tags that a refined condition cannot hold.
    pub(crate) fn viewed_type(&self, store: &mut Store, id: MatchId, wanted: PatternId) -> TypeId {
        let (ty, viewed) = self.types(id);
        let body = &self.module.body;
        let mut work = Vec::new();
        if viewed != ty {
            work.extend(self.arms(id).map(|arm| (arm.pattern, viewed)));
        }
        while let Some((id, ty)) = work.pop() {
            store.spend(1);
            let field = |name, pattern| Some((pattern, store.field(ty, name)?.value));
            match body.patterns[id] {
                _ if id == wanted => return ty,
                Pattern::As { pattern, .. } => work.push((pattern, ty)),
                Pattern::Or(list) => {
                    work.extend(body.pattern_lists[list].iter().map(|&id| (id, ty)))
                }
                Pattern::Tag { name, payloads } => {
                    let tag = store.entry::<Unions>(ty, name);
                    let types = tag.iter().flat_map(|tag| store.list(tag.payloads)).copied();
                    work.extend(body.pattern_lists[payloads].iter().copied().zip(types));
                }
                Pattern::Tuple(elements) => {
                    let elements = store.digits.iter().zip(&body.pattern_lists[elements]);
                    work.extend(elements.filter_map(|(&name, &pattern)| field(name, pattern)));
                }
                Pattern::Record(fields) => {
                    work.extend(
                        body.field_patterns[fields]
                            .iter()
                            .filter_map(|it| field(it.name, it.pattern)),
                    );
                }
                Pattern::Error
                | Pattern::Wildcard
                | Pattern::Bind(_)
                | Pattern::Number(_)
                | Pattern::Text(_)
                | Pattern::Unwrap { .. }
                | Pattern::List { .. } => {}
                unknown => unreachable!("no rule covers the pattern {unknown:?}"),
            }
        }
        self.pattern_type(wanted)
    }

    /// Finds out why `tag` gets to the end of `path` in the name `binder`, by way of `pattern`.
    pub(crate) fn blame(
        &mut self,
        store: &mut Store,
        id: MatchId,
        (binder, pattern): (BinderId, PatternId),
        path: &[Step<Name>],
        tag: Name,
    ) -> Blame {
        let named = [pattern];
        let question = Question { named: Some(&named), ..self.question(id, Rests::live(MODULE)) };
        let answer = self
            .ask(store, question, |analysis| analysis.explain_at(occurrence(pattern), path, tag));
        let explanation = answer.result.ok().flatten();
        let arms: Vec<_> = self.arms(id).collect();
        let overlapping = explanation.iter().flat_map(|explanation| &explanation.overlapping);
        let culprit = |Arm { pattern, guard }| Culprit { pattern, guard };
        let notation = Notation::new(&self.module.body, &store.names);
        Blame {
            binder,
            tag: store.text(tag),
            value: explanation.as_ref().map(|explanation| notation.example(&explanation.value)),
            culprits: overlapping.map(|overlap| culprit(arms[overlap.arm])).collect(),
        }
    }
}
