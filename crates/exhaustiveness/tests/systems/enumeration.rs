//! Compares every answer with a trial of every value, on random types and matches.

use std::collections::BTreeSet;
use std::ops::{Bound, RangeBounds};
use std::ptr;

use fastrand::Rng;
use whittle_exhaustiveness::{
    DEFAULT_BUDGET, DecisionTree, Extent, Halves, Integer, Interval, Node, Occurrence, PlaceId,
    Reason, Step, Test, Witness,
};

use crate::host::{Arm, Lowered, Pattern, Questions, Type, ask_within};

/// Every integer of every type lies here.
const INTEGERS: std::ops::RangeInclusive<i32> = -3..=6;

#[derive(Clone, Debug)]
enum Value {
    Int(i32),
    Variant(usize, Vec<Value>),
    /// A tuple, an array or a reference.
    Parts(Vec<Value>),
    /// What a reference to an empty type points to.
    Invalid,
}

fn rows<'t>(types: impl IntoIterator<Item = &'t Type>, is_trusted: bool) -> Vec<Vec<Value>> {
    types.into_iter().fold(vec![Vec::new()], |starts, ty| {
        let last = values(ty, is_trusted);
        let longer = |start: &Vec<Value>, it: &Value| [start, std::slice::from_ref(it)].concat();
        starts.iter().flat_map(|start| last.iter().map(move |it| longer(start, it))).collect()
    })
}

fn values(ty: &Type, is_trusted: bool) -> Vec<Value> {
    let parts = |rows: Vec<Vec<Value>>| rows.into_iter().map(Value::Parts).collect();
    match ty {
        Type::Int(ranges) => {
            INTEGERS.filter(|&it| ranges.iter().any(|r| r.contains(it))).map(Value::Int).collect()
        }
        Type::Enum(variants) if variants.is_empty() && !is_trusted => vec![Value::Invalid],
        Type::Enum(variants) => (variants.iter().enumerate())
            .flat_map(|(index, (_, payloads))| {
                rows(payloads, is_trusted).into_iter().map(move |row| Value::Variant(index, row))
            })
            .collect(),
        Type::Tuple(fields) => parts(rows(fields, is_trusted)),
        Type::Array(element, length) => parts(rows(vec![&**element; *length as usize], is_trusted)),
        Type::Reference(target) => parts(rows([&**target], false)),
        Type::Slice(_) => unreachable!("the other host covers lists"),
    }
}

/// At least as many as [`values`] gives.
fn count(ty: &Type) -> f64 {
    let product = |types: &[Type]| types.iter().map(count).product::<f64>();
    match ty {
        Type::Int(_) => values(ty, true).len() as f64,
        Type::Enum(variants) => variants.iter().map(|it| product(&it.1)).sum::<f64>().max(1.0),
        Type::Tuple(fields) => product(fields),
        Type::Array(element, length) => count(element).powi(*length as i32),
        Type::Reference(inner) | Type::Slice(inner) => count(inner),
    }
}

struct Generator {
    random: Rng,
    /// How many integers have been named.
    names: u32,
}

impl Generator {
    fn types(&mut self, count: usize, depth: u32) -> Vec<Type> {
        (0..count).map(|_| self.ty(depth)).collect()
    }

    fn ty(&mut self, depth: u32) -> Type {
        match (self.random.u8(..10), depth.checked_sub(1)) {
            (0..=3, Some(depth)) => Type::Tuple(self.types(2, depth)),
            (4, Some(depth)) => Type::Array(self.ty(depth).into(), self.random.u32(..4)),
            (5, Some(depth)) => Type::Reference(self.ty(depth).into()),
            (6 | 7, inner) => {
                let variants = (0..self.random.usize(..4)).map(|_| {
                    let arity = inner.map_or(0, |_| self.random.usize(..2));
                    (self.random.u8(..4) == 0, self.types(arity, inner.unwrap_or(0)))
                });
                Type::Enum(variants.collect())
            }
            (8, _) => Type::Int(vec![Interval::new(3..=6), Interval::new(-3..=0)]),
            _ => Type::Int(vec![Interval::new(self.random.i32(-3..=0)..=self.random.i32(2..=6))]),
        }
    }

    fn patterns<'t>(&mut self, types: impl IntoIterator<Item = &'t Type>) -> Vec<Pattern> {
        types.into_iter().map(|ty| self.pattern(ty)).collect()
    }

    fn pattern(&mut self, ty: &Type) -> Pattern {
        let pattern = match (self.random.u8(..12), ty) {
            (0 | 1, _) | (_, Type::Slice(_)) => Pattern::Any,
            (2, _) => Pattern::Or(self.patterns([ty, ty])),
            (_, Type::Int(_)) => self.range(),
            (_, Type::Enum(variants)) => match self.random.choice(0..variants.len()) {
                Some(index) => Pattern::Variant(index, self.patterns(&variants[index].1)),
                None => Pattern::Any,
            },
            (_, Type::Tuple(fields)) => Pattern::Tuple(self.patterns(fields)),
            (_, Type::Reference(target)) => Pattern::Tuple(self.patterns([&**target])),
            (kind, Type::Array(element, length)) => {
                let front = if kind < 6 { *length } else { self.random.u32(..=*length) };
                let back = self.random.u32(..=length - front);
                let [front, back] =
                    [front, back].map(|count| self.patterns(vec![&**element; count as usize]));
                Pattern::Elements(front, (kind >= 6).then_some(back))
            }
        };
        if matches!(ty, Type::Int(_)) && self.random.u8(..3) == 0 {
            self.names += 1;
            return Pattern::Named(pattern.into(), Occurrence(self.names - 1));
        }
        pattern
    }

    fn range(&mut self) -> Pattern {
        let first = self.random.i32(-4..=6);
        let last = Integer::from(first + self.random.i32(0..5));
        let start =
            if self.random.u8(..6) == 0 { Bound::Unbounded } else { Bound::Included(first.into()) };
        let end = match self.random.u8(..6) {
            0 => Bound::Unbounded,
            1 | 2 => Bound::Excluded(last),
            _ => Bound::Included(last),
        };
        Pattern::Range(start, end)
    }
}

/// One way in which a pattern matches: every pattern that took part, with its value.
type Way<'a> = Vec<(&'a Pattern, &'a Value)>;

/// All the ways in which a pattern matches, in order. The range `ignored` holds every integer.
fn ways<'a>(pattern: &'a Pattern, value: &'a Value, ignored: Option<&Pattern>) -> Vec<Way<'a>> {
    let all = |pairs: &mut dyn Iterator<Item = (&'a Pattern, &'a Value)>| {
        pairs.fold(vec![Way::new()], |starts, (pattern, value)| {
            let ends = ways(pattern, value, ignored);
            starts
                .iter()
                .flat_map(|it| ends.iter().map(move |end| [&it[..], end].concat()))
                .collect()
        })
    };
    let mut found = match (pattern, value) {
        (Pattern::Any, _) => vec![Way::new()],
        (Pattern::Named(inner, _), _) => ways(inner, value, ignored),
        (Pattern::Or(parts), _) => parts.iter().flat_map(|it| ways(it, value, ignored)).collect(),
        (Pattern::Range(start, end), &Value::Int(found)) => {
            let is_ignored = ignored.is_some_and(|it| ptr::eq(it, pattern));
            Vec::from_iter((is_ignored || (*start, *end).contains(&found.into())).then(Way::new))
        }
        (Pattern::Variant(wanted, parts), Value::Variant(found, values)) if wanted == found => {
            all(&mut parts.iter().zip(values))
        }
        (Pattern::Tuple(parts), Value::Parts(values)) => all(&mut parts.iter().zip(values)),
        (Pattern::Elements(front, back), Value::Parts(values)) => {
            let back = back.as_deref().unwrap_or(&[]);
            let last = back.iter().zip(&values[values.len() - back.len()..]);
            all(&mut front.iter().zip(values).chain(last))
        }
        _ => Vec::new(),
    };
    found.iter_mut().for_each(|way| way.push((pattern, value)));
    found
}

fn value_of<'a>(way: &Way<'a>, pattern: &Pattern) -> Option<&'a Value> {
    way.iter().find(|step| ptr::eq(step.0, pattern)).map(|step| step.1)
}

/// The arms that a value gets to if every guard fails, and how.
fn attempts<'a>(arms: &'a [Arm], value: &'a Value) -> Vec<(usize, Way<'a>)> {
    let mut attempts = Vec::new();
    for (index, (pattern, guarded)) in arms.iter().enumerate() {
        for way in ways(pattern, value, None) {
            attempts.push((index, way));
            if !guarded {
                return attempts;
            }
        }
    }
    attempts
}

fn describes(witness: &Witness<usize, Interval>, value: &Value) -> bool {
    let all = |parts: &[_], values: &[_]| parts.iter().zip(values).all(|it| describes(it.0, it.1));
    match (witness, value) {
        (Witness::Any | Witness::HiddenTag, _) => true,
        (Witness::Range(range), &Value::Int(found)) => range.contains(found),
        (Witness::Tag(tag, parts), Value::Variant(found, values)) => {
            tag == found && all(parts, values)
        }
        (Witness::Product(fields), Value::Parts(values)) => {
            fields.iter().zip(values).all(|(field, value)| describes(&field.1, value))
        }
        (Witness::List { prefix, suffix }, Value::Parts(values)) => {
            let suffix = suffix.as_deref().unwrap_or(&[]);
            all(prefix, values) && all(suffix, &values[values.len() - suffix.len()..])
        }
        _ => false,
    }
}

/// A match with all the values of its type.
struct Trial<'a> {
    arms: &'a [Arm],
    values: &'a [Value],
    lowered: &'a Lowered<'a>,
}

impl Trial<'_> {
    /// The unguarded arm that a value ends at.
    fn taker<'v>(&'v self, value: &'v Value) -> Option<(usize, Way<'v>)> {
        attempts(self.arms, value).pop().filter(|it| !self.arms[it.0].1)
    }

    fn check_missing(&self, analysis: &mut Questions<'_, '_>) {
        let coverage = analysis.coverage().unwrap();
        assert_eq!(coverage.misfits, []);
        for witness in &coverage.missing {
            let mut described = self.values.iter().filter(|it| describes(witness, it)).peekable();
            assert!(described.peek().is_some(), "{witness:?}");
            let is_vague = format!("{witness:?}").contains("HiddenTag");
            assert!(is_vague || described.all(|it| self.taker(it).is_none()), "{witness:?}");
        }
        let mut missed = self.values.iter().filter(|it| self.taker(it).is_none()).peekable();
        assert_eq!(coverage.is_exhaustive(), missed.peek().is_none());
        let is_listed = |value| coverage.missing.iter().any(|it| describes(it, value));
        assert!(coverage.more_missing || missed.all(is_listed));
    }

    /// Gives the number of redundant patterns.
    fn check_unreached(&self, analysis: &mut Questions<'_, '_>) -> usize {
        let unreached = analysis.coverage().unwrap().unreached;
        let attempts = self.values.iter().flat_map(|value| attempts(self.arms, value));
        let reached: BTreeSet<_> = attempts.map(|attempt| attempt.0).collect();
        let idle = unreached.iter().filter(|it| it.alternative.is_none()).map(|it| it.arm);
        assert!(idle.eq((0..self.arms.len()).filter(|arm| !reached.contains(arm))));

        // A guard tries only those alternatives again that bind other values.
        let plain = unreached.iter().filter(|it| it.alternative.is_none() || !self.arms[it.arm].1);
        for it in plain {
            let whole = &self.arms[it.arm].0;
            let pattern = it.alternative.map_or(whole, |id| self.lowered.source(id));
            let is_its = |value: &&Value| {
                ways(whole, value, None).iter().any(|way| value_of(way, pattern).is_some())
            };
            let takers: Vec<_> =
                self.values.iter().filter(is_its).map(|it| self.taker(it).unwrap()).collect();
            assert_eq!(it.reason == Reason::Redundant, !takers.is_empty(), "{it:?}");
            let covers = analysis.covering(it).unwrap();
            let expected: BTreeSet<_> = takers.iter().map(|taker| taker.0).collect();
            assert!(covers.iter().map(|cover| cover.arm).eq(expected), "{it:?} {covers:?}");
            for &alternative in covers.iter().flat_map(|cover| &cover.alternatives) {
                let source = self.lowered.source(alternative);
                assert!(takers.iter().any(|taker| value_of(&taker.1, source).is_some()));
            }
        }
        unreached.iter().filter(|it| it.reason == Reason::Redundant).count()
    }

    /// Says whether the name has lost a value.
    fn check_name(&self, analysis: &mut Questions<'_, '_>, name: Occurrence) -> bool {
        let mut expected = BTreeSet::new();
        for (arm, way) in self.values.iter().flat_map(|value| attempts(self.arms, value)) {
            for step in &way {
                if let (Pattern::Named(_, bound), Value::Int(value)) = step
                    && *bound == name
                {
                    if self.arms[arm].1 && way.iter().any(|it| matches!(it.0, Pattern::Or(_))) {
                        return false;
                    }
                    expected.insert(*value);
                }
            }
        }
        match analysis.extent(name).unwrap() {
            Extent::Ranges { ranges, has_every_value, .. } => {
                let held = INTEGERS.filter(|&it| ranges.iter().any(|range| range.contains(it)));
                assert_eq!(held.collect::<BTreeSet<_>>(), expected, "{name:?}");
                return !has_every_value;
            }
            Extent::Nothing => assert!(expected.is_empty(), "{name:?}"),
            _ => {
                assert!(!analysis.is_tested(name).unwrap() || analysis.is_recursive(name).unwrap())
            }
        }
        false
    }

    fn check_tree(&self, tree: &DecisionTree<usize, Interval, &Type>) {
        let mut used = vec![false; tree.node_count()];
        for value in self.values {
            let (mut next, mut found) = (Some(tree.root()), BTreeSet::new());
            while let Some(node) = next {
                used[node.index()] = true;
                next = match tree.node(node) {
                    Node::Switch { place, cases, default } => {
                        let part = part(tree, place, value);
                        let mut taken = cases.iter().filter(|case| match (case.test, part) {
                            (Test::Literal(range), &Value::Int(it)) => range.contains(it),
                            (Test::Tag(tag), Value::Variant(index, _)) => tag == *index,
                            (Test::Length(length), Value::Parts(it)) => length as usize == it.len(),
                            other => panic!("{other:?}"),
                        });
                        let target = taken.next().map(|case| case.target).or(default).unwrap();
                        assert!(taken.next().is_none());
                        if let &Value::Int(value) = part {
                            let mut halves = tree.search(node).unwrap().halve();
                            while let Halves::Compare { pivot, below, rest } = halves {
                                halves = if pivot > value.into() { below } else { rest }.halve();
                            }
                            assert!(matches!(halves, Halves::Found(it) if it == target));
                        }
                        Some(target)
                    }
                    Node::Arm { arm, fallback, .. } => {
                        found.insert(arm);
                        fallback
                    }
                    Node::Fail => None,
                };
            }
            assert_eq!(found, attempts(self.arms, value).iter().map(|it| it.0).collect());
        }
        assert!(!used.contains(&false), "a node is dead");
    }

    /// Whether a value matches by way of both ranges, which then look at the same integer.
    fn meet(&self, one: &Pattern, other: &Pattern, ignored: Option<&Pattern>) -> bool {
        self.values.iter().any(|value| {
            let seen_by = |range, ignored| {
                let ways = self.arms.iter().flat_map(|arm| ways(&arm.0, value, ignored));
                ways.filter_map(|way| value_of(&way, range)).next()
            };
            seen_by(one, ignored).zip(seen_by(other, None)).is_some_and(|it| ptr::eq(it.0, it.1))
        })
    }

    /// Gives the number of overlaps and of gaps. It is exact outside arrays, where one element has
    /// two names.
    fn check_endpoints(&self, analysis: &mut Questions<'_, '_>, is_exact: bool) -> [usize; 2] {
        let found = analysis.endpoints().unwrap();
        let mut ranges = Vec::new();
        self.arms.iter().for_each(|arm| collect_ranges(&arm.0, &mut ranges));
        for (index, &(pattern, values)) in ranges.iter().enumerate() {
            let is_this = |id| ptr::eq(self.lowered.source(id), pattern);
            let overlapped = ranges[..index].iter().filter(|&&(other, its)| {
                (its.last == values.first || its.first == values.last)
                    && its.first < its.last
                    && values.first < values.last
                    && self.meet(pattern, other, None)
            });
            let expected: BTreeSet<_> = overlapped.map(|it| ptr::from_ref(it.0)).collect();
            let own = found.overlaps.iter().filter(|it| is_this(it.pattern));
            let earlier = own.flat_map(|it| &it.earlier).map(|&id| self.lowered.source(id));
            let earlier: BTreeSet<_> = earlier.map(ptr::from_ref).collect();
            assert!(if is_exact { earlier == expected } else { earlier.is_subset(&expected) });

            for gap in found.gaps.iter().filter(|gap| is_this(gap.pattern) && is_exact) {
                assert!(
                    matches!(pattern, Pattern::Range(_, Bound::Excluded(it)) if *it == gap.value)
                );
                let beside = ranges.iter().filter(|it| self.meet(pattern, it.0, Some(pattern)));
                assert!(beside.clone().all(|it| !it.1.contains(gap.value)), "{gap:?}");
                let after = Integer::from(gap.value.to_i128().unwrap() + 1);
                assert_eq!(beside.filter(|it| it.1.first == after).count(), gap.following.len());
            }
        }
        [found.overlaps.len(), found.gaps.len()]
    }
}

fn collect_ranges<'p>(pattern: &'p Pattern, ranges: &mut Vec<(&'p Pattern, Interval)>) {
    match pattern {
        Pattern::Any => {}
        Pattern::Range(start, end) => ranges.push((pattern, Interval::new((*start, *end)))),
        Pattern::Named(inner, _) => collect_ranges(inner, ranges),
        Pattern::Or(parts) | Pattern::Variant(_, parts) | Pattern::Tuple(parts) => {
            parts.iter().for_each(|part| collect_ranges(part, ranges));
        }
        Pattern::Elements(front, back) => {
            front.iter().chain(back.iter().flatten()).for_each(|it| collect_ranges(it, ranges));
        }
    }
}

fn part<'v>(
    tree: &DecisionTree<usize, Interval, &Type>,
    place: PlaceId,
    root: &'v Value,
) -> &'v Value {
    let Some((parent, step)) = tree.place(place).parent else { return root };
    match (step, part(tree, parent, root)) {
        (Step::Payload(tag, index), Value::Variant(found, parts)) if tag == *found => {
            &parts[index as usize]
        }
        (Step::Field(index), Value::Parts(parts)) => &parts[index],
        (Step::Element(index), Value::Parts(parts)) => &parts[index as usize],
        other => panic!("{other:?}"),
    }
}

#[test]
fn every_answer_agrees_with_enumeration() {
    let mut seen = [0; 4];
    for seed in 0..4000 {
        let mut generator = Generator { random: Rng::with_seed(seed), names: 0 };
        let ty = generator.ty(seed as u32 % 3);
        let values = if count(&ty) <= 150.0 { values(&ty, true) } else { Vec::new() };
        if values.is_empty() {
            continue;
        }
        let arms: Vec<Arm> = (0..=seed % 7)
            .map(|_| (generator.pattern(&ty), generator.random.u8(..6) == 0))
            .collect();
        println!("seed {seed}");
        ask_within(DEFAULT_BUDGET, &ty, &arms, |analysis, lowered| {
            let trial = Trial { arms: &arms, values: &values, lowered };
            let has_array = format!("{ty:?}").contains("Array");
            let [overlaps, gaps] = trial.check_endpoints(analysis, !has_array);
            let redundant = trial.check_unreached(analysis);
            // These come after the probes, which must have left nothing behind.
            trial.check_missing(analysis);
            let names = (0..generator.names).map(Occurrence);
            let narrowed = names.filter(|&name| trial.check_name(analysis, name)).count();
            trial.check_tree(analysis.tree().unwrap());
            for (total, count) in seen.iter_mut().zip([overlaps, gaps, redundant, narrowed]) {
                *total += count;
            }
        });
    }
    assert!(seen.iter().all(|&total| total > 100), "overlaps, gaps, redundant, narrowed: {seen:?}");
}
