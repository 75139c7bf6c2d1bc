//! Compares every answer with brute force, on random types and matches.

use fastrand::Rng;
use whittle_exhaustiveness::{
    Analysis, Checker, DecisionTree, Node, Occurrence, PlaceId, Reason, Step, Test, Unreached,
    Witness,
};

use crate::brute_force::{self, OTHER_NUMBER, UNLISTED, Value, Way, attempts, describes, ways};
use crate::extents::{self, Written};
use crate::host::{Arm, Host, Lowered, Pattern, Ty, Type, field};
use crate::text::{extent_text, reach_text};

struct Generator {
    random: Rng,
    host: Host,
    /// The type of each occurrence.
    names: Vec<Ty>,
}

impl Generator {
    fn types(&mut self, count: usize, depth: u32) -> Vec<Ty> {
        (0..count).map(|_| self.ty(depth)).collect()
    }

    fn ty(&mut self, depth: u32) -> Ty {
        let ty = match self.random.u8(..12) {
            0 => Type::Number,
            1 if depth > 0 => Type::List(self.ty(depth - 1)),
            2..=4 if depth > 0 => Type::Tuple(self.types(2 + depth as usize % 2, depth - 1)),
            _ => {
                let count = [0, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 3][self.random.usize(..12)];
                let tag = |tag| {
                    let arity = self.random.usize(..=depth.min(2) as usize);
                    (tag, self.types(arity, depth.saturating_sub(1)))
                };
                let tags = ('A'..).take(count).map(tag).collect();
                Type::Union { tags, open: self.random.u8(..6) == 0 }
            }
        };
        self.host.add(ty)
    }

    fn patterns(&mut self, types: &[Ty]) -> Vec<Pattern> {
        types.iter().map(|&ty| self.pattern(ty)).collect()
    }

    fn pattern(&mut self, ty: Ty) -> Pattern {
        let pattern = match (self.random.u8(..16), self.host.types[ty].clone()) {
            (0..=3, _) => Pattern::Any,
            (4, _) => Pattern::Or(self.patterns(&[ty, ty])),
            (_, Type::Union { tags, .. }) => match self.random.choice(&tags) {
                Some((tag, payloads)) if self.random.u8(..30) > 0 => {
                    Pattern::Tag(*tag, self.patterns(payloads))
                }
                _ => Pattern::Tag('Z', Vec::new()),
            },
            (_, Type::Tuple(fields)) => Pattern::Tuple(self.patterns(&fields)),
            (5..=9, Type::List(element)) => {
                let length = self.random.usize(..3);
                Pattern::List(self.patterns(&vec![element; length]), None)
            }
            (_, Type::List(element)) => {
                let (prefix, suffix) = (self.random.usize(..3), self.random.usize(..2));
                let rest =
                    (self.named(Pattern::Any, ty).into(), self.patterns(&vec![element; suffix]));
                Pattern::List(self.patterns(&vec![element; prefix]), Some(rest))
            }
            (_, Type::Number) => Pattern::Number(self.random.u32(..OTHER_NUMBER)),
        };
        self.named(pattern, ty)
    }

    fn named(&mut self, pattern: Pattern, ty: Ty) -> Pattern {
        if self.random.u8(..3) > 0 {
            return pattern;
        }
        self.names.push(ty);
        Pattern::As(pattern.into(), Occurrence(self.names.len() as u32 - 1))
    }
}

/// A value, with the arms that it gets to if every guard fails.
type Trial<'a> = (Value, Vec<(usize, Way<'a>)>);

#[test]
fn every_answer_agrees_with_brute_force() {
    let mut checker = Checker::default();
    let (mut unions, mut products) = (0, 0);
    for seed in 0..6000 {
        let mut generator =
            Generator { random: Rng::with_seed(seed), host: Host::default(), names: Vec::new() };
        let ty = generator.ty(1 + seed as u32 % 3);
        if brute_force::count_values(&generator.host, ty) > 300.0 {
            continue;
        }
        let values = brute_force::values(&generator.host, ty);
        if values.is_empty() {
            continue;
        }
        let arm =
            |_| Arm { pattern: generator.pattern(ty), guarded: generator.random.u8(..5) == 0 };
        let arms: Vec<Arm> = (0..=seed % 7).map(arm).collect();
        println!("seed {seed}");
        let trials: Vec<Trial<'_>> =
            values.iter().map(|it| (it.clone(), attempts(&arms, it))).collect();
        let lowered = Lowered::new(&arms);
        let mut analysis = checker.analyse(&generator.host, &lowered.matrix, ty).unwrap();
        check_missing(&mut analysis, &arms, &trials);
        check_unreached(&mut analysis, &arms, &lowered, &trials);
        for (name, &ty) in (0..).map(Occurrence).zip(&generator.names) {
            let extent = check_name(&mut analysis, &generator.host, name, ty, &arms, &trials);
            unions += usize::from(extent.starts_with('-'));
            products += usize::from(extent.contains(": -"));
        }
        check_tree(analysis.tree().unwrap(), &trials);
    }
    assert!(unions > 2000 && products > 300, "{unions} unions and {products} products narrowed");
}

fn value_at(tree: &DecisionTree<char, u32, Ty>, place: PlaceId, root: &Value) -> Value {
    let Some((parent, step)) = tree.place(place).parent else { return root.clone() };
    match (step, value_at(tree, parent, root)) {
        (Step::Payload(wanted, index), Value::Tag(tag, parts)) if wanted == tag => {
            parts[index as usize].clone()
        }
        (Step::Field(label), Value::Tuple(parts)) => {
            parts[label as usize - field(0) as usize].clone()
        }
        (Step::Element(index), Value::List(parts)) => parts[index as usize].clone(),
        (Step::ElementFromEnd(index), Value::List(parts)) => {
            parts[parts.len() - index as usize].clone()
        }
        (Step::Rest { prefix, suffix }, Value::List(parts)) => {
            Value::List(parts[prefix as usize..parts.len() - suffix as usize].to_vec())
        }
        (step, value) => panic!("{value:?} has no {step:?}"),
    }
}

/// Drops repeats, since trying a guard again with the same bindings changes nothing.
fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}

fn check_tree(tree: &DecisionTree<char, u32, Ty>, trials: &[Trial<'_>]) {
    let mut used = vec![false; tree.node_count()];
    for (value, attempts) in trials {
        let (mut found, mut tested) = (Vec::new(), vec![false; tree.place_count()]);
        let mut next = Some(tree.root());
        while let Some(node) = next {
            used[node.index()] = true;
            next = match tree.node(node) {
                Node::Switch { place, cases, default } => {
                    assert!(!tested[place.index()], "a place is tested twice");
                    tested[place.index()] = true;
                    let test = match value_at(tree, place, value) {
                        Value::Tag(tag, _) => Test::Tag(tag),
                        Value::List(parts) => Test::Length(parts.len() as u32),
                        Value::Number(number) => Test::Literal(number),
                        Value::Tuple(_) => panic!("a tuple needs no test"),
                    };
                    let case = cases.iter().find(|case| case.test == test);
                    Some(case.map(|case| case.target).or(default).expect("a way on"))
                }
                Node::Arm { arm, bindings, fallback } => {
                    let values =
                        bindings.iter().map(|it| (it.occurrence, value_at(tree, it.place, value)));
                    found.push((arm, values.collect::<Vec<_>>()));
                    fallback
                }
                Node::Fail => None,
            };
        }
        // The tree may skip a retry that only binds more names, which no guard can read.
        let mut expected = distinct(attempts.iter().map(|(arm, way)| (*arm, way.bindings.clone())));
        let found = distinct(found);
        expected.retain(|attempt| {
            let is_within = |it: &(_, Vec<_>)| {
                it.0 == attempt.0 && it.1.iter().all(|it| attempt.1.contains(it))
            };
            found.contains(attempt) || !found.iter().any(is_within)
        });
        assert_eq!(found, expected, "{value:?}");
    }
    assert!(!used.contains(&false), "a node is dead");
}

fn check_missing(analysis: &mut Analysis<'_, Host, u32>, arms: &[Arm], trials: &[Trial<'_>]) {
    let missing = analysis.coverage().unwrap().missing;
    let is_missed = |trial: &Trial<'_>| trial.1.iter().all(|&(arm, _)| arms[arm].guarded);
    for witness in &missing {
        let described: Vec<_> =
            trials.iter().filter(|trial| describes(witness, &trial.0)).collect();
        assert!(!described.is_empty() && described.into_iter().all(is_missed), "{witness:?}");
    }
    for (value, _) in trials.iter().filter(|trial| is_missed(trial)) {
        assert!(missing.iter().any(|witness| covers(witness, value)), "{value:?}");
    }
}

/// Whether a witness matches a value once it is pasted in, with `_` for "any other literal".
fn covers(witness: &Witness<char, u32>, value: &Value) -> bool {
    fn blur(value: &Value) -> Value {
        let all = |values: &[Value]| values.iter().map(blur).collect();
        match value {
            Value::Tag(tag, parts) => Value::Tag(*tag, all(parts)),
            Value::Tuple(parts) => Value::Tuple(all(parts)),
            Value::List(parts) => Value::List(all(parts)),
            Value::Number(_) => Value::Number(OTHER_NUMBER),
        }
    }
    describes(witness, &blur(value))
}

fn check_unreached(
    analysis: &mut Analysis<'_, Host, u32>,
    arms: &[Arm],
    lowered: &Lowered<'_>,
    trials: &[Trial<'_>],
) {
    let unreached = analysis.coverage().unwrap().unreached;
    for (index, arm) in arms.iter().enumerate() {
        let attempts =
            trials.iter().flat_map(|trial| &trial.1).filter(|attempt| attempt.0 == index);
        let taken: Vec<&Pattern> =
            attempts.clone().flat_map(|it| it.1.alternatives.clone()).collect();
        let (whole, parts): (Vec<&Unreached<_>>, Vec<_>) =
            unreached.iter().filter(|it| it.arm == index).partition(|it| it.alternative.is_none());
        let is_matchable = trials.iter().any(|trial| !ways(&arm.pattern, &trial.0).is_empty());
        let verdict = whole.first().map(|it| it.reason == Reason::Redundant);
        assert_eq!(verdict, (attempts.count() == 0).then_some(is_matchable), "arm {index}");
        if whole.is_empty() && !arm.guarded {
            let found =
                parts.iter().filter_map(|it| it.alternative).map(|it| lowered.sources[it.index()]);
            let mut expected = Vec::new();
            idle_alternatives(&arm.pattern, &taken, &mut expected);
            let found: Vec<_> = found.map(std::ptr::from_ref).collect();
            assert_eq!(found, expected, "arm {index}");
        }
    }
}

fn idle_alternatives(pattern: &Pattern, taken: &[&Pattern], idle: &mut Vec<*const Pattern>) {
    let parts: Vec<&Pattern> = match pattern {
        Pattern::Any | Pattern::Number(_) => Vec::new(),
        Pattern::As(inner, _) => vec![inner],
        Pattern::Or(parts) | Pattern::Tag(_, parts) | Pattern::Tuple(parts) => {
            parts.iter().collect()
        }
        Pattern::List(prefix, rest) => {
            prefix.iter().chain(rest.iter().flat_map(|it| &it.1)).collect()
        }
    };
    for part in parts {
        if matches!(pattern, Pattern::Or(_)) && !taken.iter().any(|&it| std::ptr::eq(it, part)) {
            idle.push(part);
        } else {
            idle_alternatives(part, taken, idle);
        }
    }
}

/// The smallest union that holds some values of a type, as [`reach_text`] writes it.
fn smallest(host: &Host, ty: Ty, values: &[Value]) -> String {
    let text = spell(host, ty, values);
    if text == spell(host, ty, &brute_force::values(host, ty)) { "_".to_owned() } else { text }
}

fn spell(host: &Host, ty: Ty, values: &[Value]) -> String {
    let Type::Union { tags, .. } = &host.types[ty] else { return "_".to_owned() };
    let column = |tag: char, index: usize| -> Vec<Value> {
        let part = |value: &Value| match value {
            Value::Tag(found, parts) if *found == tag => {
                Some(parts.get(index).unwrap_or(value).clone())
            }
            Value::Tag(..) | Value::Tuple(_) | Value::List(_) | Value::Number(_) => None,
        };
        values.iter().filter_map(part).collect()
    };
    let present = tags.iter().filter(|tag| !column(tag.0, 0).is_empty()).map(|(tag, payloads)| {
        let payloads = payloads
            .iter()
            .enumerate()
            .map(|(index, &ty)| smallest(host, ty, &column(*tag, index)));
        let payloads = payloads.collect::<Vec<_>>().join(", ");
        if payloads.is_empty() { tag.to_string() } else { format!("{tag}({payloads})") }
    });
    let open = if column(UNLISTED, 0).is_empty() { "" } else { "*" };
    format!("[{}]{open}", present.collect::<Vec<_>>().join(", "))
}

/// Checks the narrowing of a name and its explanations, and gives its extent as text.
fn check_name(
    analysis: &mut Analysis<'_, Host, u32>,
    host: &Host,
    name: Occurrence,
    ty: Ty,
    arms: &[Arm],
    trials: &[Trial<'_>],
) -> String {
    let bound = |trial: &Trial<'_>| -> Vec<Value> {
        let bindings = trial.1.iter().flat_map(|attempt| &attempt.1.bindings);
        bindings.filter(|binding| binding.0 == name).map(|binding| binding.1.clone()).collect()
    };
    let binds = |attempt: &&(usize, Way<'_>)| attempt.1.bindings.iter().any(|it| it.0 == name);
    let attempt = trials.iter().flat_map(|trial| &trial.1).find(binds);
    let is_retried = attempt.is_some_and(|it| arms[it.0].guarded && !it.1.alternatives.is_empty());
    if is_retried || analysis.is_recursive(name).unwrap() {
        return String::new();
    }
    let values: Vec<Value> = trials.iter().flat_map(bound).collect();
    let reach = analysis.narrow(name).unwrap();
    let expected = if values.is_empty() { "[]".to_owned() } else { smallest(host, ty, &values) };
    assert_eq!(reach_text(&reach), expected, "{name:?}");
    for tag in ['A', 'B', 'C'] {
        let has_tag = |value: &Value| matches!(value, Value::Tag(found, _) if *found == tag);
        let explanation = analysis.explain(name, &[], tag).unwrap();
        assert_eq!(explanation.is_some(), values.iter().any(has_tag), "{name:?} {tag}");
        if let Some(witness) = explanation.map(|it| it.value) {
            let mut described =
                trials.iter().filter(|trial| describes(&witness, &trial.0)).peekable();
            assert!(described.peek().is_some(), "{witness:?}");
            assert!(described.all(|trial| bound(trial).iter().any(has_tag)), "{witness:?}");
        }
    }
    for (step, tag) in (0..3).flat_map(|it| ['A', 'B'].map(|tag| (Step::Field(field(it)), tag))) {
        let parts: Vec<_> = values.iter().filter_map(|it| extents::part(it, step)).collect();
        let explanation = analysis.explain_at(name, &[step], tag).unwrap();
        assert_eq!(explanation.is_some(), extents::has_tag(&parts, tag), "{name:?} {step:?} {tag}");
    }
    let written = Written::new(arms);
    let position = written.position(name).unwrap();
    assert_eq!(analysis.is_tested(name).unwrap(), written.is_tested(&position), "{name:?}");
    let extent = extent_text(&analysis.extent(name).unwrap());
    assert_eq!(extent, written.extent(host, ty, &position, &values), "{name:?}");
    // The values of a type show its positions only if it has some.
    let all = brute_force::values(host, ty);
    if !all.is_empty() {
        let whole = extent_text(&analysis.whole_extent(name).unwrap());
        assert_eq!(whole, written.extent(host, ty, &position, &all), "{name:?}");
    }
    extent
}
