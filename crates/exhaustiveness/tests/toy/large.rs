//! Large matches. Each gets a budget in proportion to its size, so quadratic work fails the test.

use whittle_exhaustiveness::{
    Analysis, Checker, MAX_MISSING, Matrix, Occurrence, PatternId, Reach, TooComplex,
};

use crate::host::{Host, Ty, Type, field};
use crate::text::{Plain, read_type};

const NAME: Occurrence = Occurrence(0);

fn within<R>(
    size: usize,
    (host, ty): (&Host, Ty),
    matrix: &Matrix<char, u32>,
    question: impl FnOnce(&mut Analysis<'_, Host, u32>) -> Result<R, TooComplex>,
) -> R {
    let mut checker = Checker::with_budget(200 * size as u64);
    question(&mut checker.analyse(host, matrix, ty).unwrap()).unwrap()
}

fn survivors(reach: &Reach<char>) -> usize {
    if let Reach::Tags { tags, .. } = reach { tags.len() } else { panic!("{reach:?}") }
}

fn labels(count: usize) -> impl Iterator<Item = char> {
    ('A'..).take(count)
}

fn enumeration(count: usize) -> Host {
    let mut host = Host::default();
    host.add(Type::Union {
        tags: labels(count).map(|tag| (tag, Vec::new())).collect(),
        open: false,
    });
    host
}

/// A tuple of `count` fields of the type `[A, B]`.
fn columns(count: usize) -> (Host, Ty) {
    let mut host = enumeration(2);
    let ty = host.add(Type::Tuple(vec![0; count]));
    (host, ty)
}

fn end_with_name(matrix: &mut Matrix<char, u32>) {
    let name = matrix.bind(NAME);
    matrix.arm(name, false);
}

#[test]
fn ten_thousand_tags_then_a_name() {
    let mut matrix = Matrix::default();
    for (number, tag) in (1..).zip(labels(9_998)) {
        let tag = matrix.tag(tag, []);
        let pattern = matrix.bind_as(tag, Occurrence(number));
        matrix.arm(pattern, false);
    }
    end_with_name(&mut matrix);
    within(10_000, (&enumeration(10_000), 0), &matrix, |it| {
        assert_eq!(it.coverage()?.unreached, []);
        assert_eq!(survivors(&it.narrow(NAME)?), 2);
        for number in 1..=9_998 {
            assert_eq!(survivors(&it.narrow(Occurrence(number))?), 1);
        }
        Ok(())
    });
}

#[test]
fn ten_thousand_alternatives() {
    let mut matrix = Matrix::default();
    let tags: Vec<_> = labels(9_000).map(|tag| matrix.tag(tag, [])).collect();
    let nested = tags.into_iter().reduce(|left, right| matrix.or([left, right])).unwrap();
    matrix.arm(nested, false);
    let coverage = within(10_000, (&enumeration(10_000), 0), &matrix, |it| it.coverage());
    assert_eq!((coverage.missing.len(), coverage.more_missing), (MAX_MISSING, true));
}

#[test]
fn every_sixteen_bit_literal() {
    for guarded in [false, true] {
        let mut matrix = Matrix::default();
        for number in 0..65_536 {
            let pattern = matrix.literal(number);
            matrix.arm(pattern, guarded);
        }
        let coverage = within(65_536, (&read_type("#"), 0), &matrix, |it| it.coverage());
        assert_eq!((coverage.missing.len(), coverage.unreached.len()), (1, 0));
    }
}

#[test]
fn each_arm_tests_another_column() {
    for guarded in [false, true] {
        let mut matrix = Matrix::default();
        for column in 0..40 {
            let tag = matrix.tag('A', []);
            let pattern = matrix.product([(field(column), tag)]);
            matrix.arm(pattern, guarded);
        }
        let (host, ty) = columns(40);
        let nodes = within(40 * 40, (&host, ty), &matrix, |it| Ok(it.tree()?.node_count()));
        assert_eq!(nodes, 81, "a switch and an arm for each column, and one failure");
    }
}

#[test]
fn an_or_pattern_in_every_column() {
    let mut matrix = Matrix::default();
    let either = |column| {
        let alternatives = [matrix.tag('A', []), matrix.wildcard()];
        (field(column), matrix.or(alternatives))
    };
    let fields: Vec<_> = (0..100).map(either).collect();
    let pattern = matrix.product(fields);
    matrix.arm(pattern, false);
    let (host, ty) = columns(100);
    let coverage = within(100, (&host, ty), &matrix, |it| it.coverage());
    assert_eq!((coverage.missing.len(), coverage.unreached.len()), (0, 0));
}

#[test]
fn a_long_list_pattern() {
    let mut matrix = Matrix::default();
    let elements: Vec<_> = (0..10_000).map(|number| matrix.literal(number)).collect();
    let pattern = matrix.list(elements);
    matrix.arm(pattern, false);
    end_with_name(&mut matrix);
    assert_eq!(within(10_000, (&read_type("<#>"), 0), &matrix, |it| it.coverage()).missing, []);
}

#[test]
fn deep_patterns_on_a_small_stack() {
    const DEPTH: usize = 10_000;
    let mut host = enumeration(2);
    let mut wrap = |inner| host.add(Type::Union { tags: vec![('W', vec![inner])], open: false });
    let ty = (0..DEPTH).fold(0, |inner, _| wrap(inner));
    let mut matrix = Matrix::default();
    let core = matrix.tag('A', []);
    let pattern = (0..DEPTH).fold(core, |inner, _| matrix.tag('W', [inner]));
    matrix.arm(pattern, false);

    let coverage = within(DEPTH, (&host, ty), &matrix, |it| it.coverage());
    assert_eq!((coverage.missing.len(), coverage.clone()), (1, coverage));

    end_with_name(&mut matrix);
    within(DEPTH, (&host, ty), &matrix, |it| {
        assert_eq!(format!("{:?}", it.narrow(NAME)?).matches("'W'").count(), DEPTH);
        assert!(it.explain(NAME, &[('W', 0); DEPTH], 'B')?.is_some());
        assert!(it.tree()?.render(&Plain).len() < 200 * DEPTH);
        Ok(())
    });
}

#[test]
fn a_hard_match_runs_out_of_steps() {
    let mut random = fastrand::Rng::with_seed(0);
    let mut matrix = Matrix::<char, u32>::default();
    for _ in 0..260 {
        let chosen = random.choose_multiple(0..60, 3).into_iter();
        let tag = |column| (field(column), matrix.tag(random.char('A'..='B'), []));
        let fields: Vec<(char, PatternId)> = chosen.map(tag).collect();
        let pattern = matrix.product(fields);
        matrix.arm(pattern, false);
    }
    let (host, ty) = columns(60);
    assert!(Checker::with_budget(1_000_000).analyse(&host, &matrix, ty).is_err());
}
