//! Worked cases.

use std::ops::RangeBounds;

use whittle_exhaustiveness::{Extent, Halves, Integer, Interval, Occurrence, Reason, Search};

use crate::host::Pattern::{Any, Elements, Named, Or, Tuple, Variant};
use crate::host::{Arm, Lowered, Pattern, Questions, Type, ask_within, text};

const NEVER: Type = Type::Enum(Vec::new());

fn int<T: Copy + Into<Integer>>(values: impl RangeBounds<T>) -> Type {
    Type::Int(vec![Interval::new(values)])
}

fn byte() -> Type {
    int(0..=u8::MAX)
}

/// An enum without payloads, of which some variants are hidden.
fn variants<const N: usize>(hidden: [bool; N]) -> Type {
    Type::Enum(hidden.map(|is_hidden| (is_hidden, Vec::new())).into())
}

fn range<T: Copy + Into<Integer>>(values: impl RangeBounds<T>) -> Pattern {
    Pattern::Range(
        values.start_bound().map(|&it| it.into()),
        values.end_bound().map(|&it| it.into()),
    )
}

fn bare(index: usize) -> Pattern {
    Variant(index, Vec::new())
}

fn pair(left: Pattern, right: Pattern) -> Pattern {
    Tuple(vec![left, right])
}

fn unguarded(patterns: impl IntoIterator<Item = Pattern>) -> Vec<Arm> {
    patterns.into_iter().map(|pattern| (pattern, false)).collect()
}

/// The budget is in proportion to the arms, so quadratic work on a large match fails the test.
fn ask<R>(
    ty: &Type,
    patterns: impl IntoIterator<Item = Pattern>,
    question: impl FnOnce(&mut Questions<'_, '_>, &Lowered<'_>) -> R,
) -> R {
    let arms = unguarded(patterns);
    ask_within(2000 + 200 * arms.len() as u64, ty, &arms, question)
}

fn missing(ty: &Type, patterns: impl IntoIterator<Item = Pattern>) -> String {
    let missing = ask(ty, patterns, |it, _| it.coverage().unwrap().missing);
    missing.iter().map(text).collect::<Vec<_>>().join("; ")
}

fn reasons(ty: &Type, patterns: impl IntoIterator<Item = Pattern>) -> Vec<Reason<usize>> {
    ask(ty, patterns, |it, _| it.coverage().unwrap().unreached.iter().map(|it| it.reason).collect())
}

#[test]
fn all_the_bytes_are_exhaustive() {
    let each = (0..=u8::MAX).map(|byte| range(byte..=byte));
    assert_eq!(missing(&byte(), each.clone()), "");
    assert_eq!(missing(&byte(), each.clone().skip(3)), "0..=2");
    assert_eq!(reasons(&byte(), each.chain([Any])), [Reason::Redundant]);
}

#[test]
fn the_widest_types_and_those_without_bounds_have_their_ends() {
    assert_eq!(missing(&int(0..=u128::MAX), [range(1..u128::MAX)]), format!("0; {}", u128::MAX));
    let signed = int(i128::MIN..=i128::MAX);
    assert_eq!(missing(&signed, [range(..0), range(1..)]), "0");
    assert_eq!(missing(&signed, [range(i128::MIN + 1..)]), i128::MIN.to_string());
    assert_eq!(missing(&int(0..), [range(0..=u64::MAX)]), "18446744073709551616..");
    assert_eq!(missing(&int(0..), [range(0..=u128::MAX)]), "inf");
    assert_eq!(missing(&int(0..), [range(0..9), range(9..)]), "");
    assert_eq!(missing(&int::<i8>(..), [range(-3..=3)]), "..=-4; 4..");
}

#[test]
fn characters_leave_out_the_surrogates() {
    let halves = [Interval::new('\0'..='\u{d7ff}'), Interval::new('\u{e000}'..=char::MAX)];
    let character = Type::Int(halves.into());
    assert_eq!(missing(&character, [range(..='\u{d7ff}'), range('\u{e000}'..)]), "");
    assert_eq!(missing(&character, [range(..='z')]), "123..=55295; 57344..=1114111");
    let found = reasons(&character, [range(0xd800..0xe000), range('b'..'b'), Any]);
    assert!(matches!(found[..], [Reason::EmptyRange { .. }, Reason::EmptyRange { .. }]));
}

#[test]
fn missing_ranges_merge_across_arms_and_guards() {
    let ty = Type::Tuple(vec![byte(), variants([false; 2])]);
    let arms = (0..3).map(|it| pair(range(it..=it), bare(0)));
    assert_eq!(missing(&ty, arms), "(0..=2, V1); (3..=255, _)");
    let arms = [(range(5..=5), true), (range(9..), false)];
    let found = ask_within(1000, &byte(), &arms, |it, _| it.coverage().unwrap().missing);
    assert_eq!(found.iter().map(text).collect::<Vec<_>>(), ["0..=8"]);
}

#[test]
fn a_name_holds_the_ranges_that_are_left() {
    let arms = [range(10..20), range(20..=20), range(200..), Named(Any.into(), Occurrence(0))];
    let extent = ask(&byte(), arms, |it, _| it.extent(Occurrence(0)).unwrap());
    let Extent::Ranges { ranges, has_every_value: false, .. } = extent else {
        panic!("{extent:?}")
    };
    assert_eq!(ranges, [Interval::new(0..10), Interval::new(21..200)]);
}

fn depth(search: &Search<'_, usize, Interval>) -> u32 {
    match search.halve() {
        Halves::Found(_) => 0,
        Halves::Compare { below, rest, .. } => 1 + depth(&below).max(depth(&rest)),
    }
}

#[test]
fn many_ranges_take_linear_work_and_few_comparisons() {
    let apart = (0..=u16::MAX).map(|it| range(it..=it)).collect::<Vec<_>>();
    let nested = (0..=u16::MAX).map(|it| range(..=it)).collect();
    for arms in [apart, nested] {
        ask(&int(0..=u16::MAX), arms, |it, _| {
            let coverage = it.coverage().unwrap();
            assert!(coverage.is_exhaustive() && coverage.unreached.is_empty());
            let tree = it.tree().unwrap();
            assert_eq!(depth(&tree.search(tree.root()).unwrap()), 16);
        });
    }
}

/// The overlaps and then the gaps, each as its value and the number of other ranges.
fn endpoints(ty: &Type, patterns: impl IntoIterator<Item = Pattern>) -> String {
    let found = ask(ty, patterns, |it, _| it.endpoints().unwrap());
    let overlaps = found.overlaps.iter().map(|it| format!("on {} x{}", it.value, it.earlier.len()));
    let gaps = found.gaps.iter().map(|it| format!("gap {} x{}", it.value, it.following.len()));
    overlaps.chain(gaps).collect::<Vec<_>>().join("; ")
}

#[test]
fn ends_that_are_off_by_one_are_reported() {
    assert_eq!(
        endpoints(&byte(), [range(0..=10), range(10..20), range(21..=30)]),
        "on 10 x1; gap 20 x1"
    );
    assert_eq!(endpoints(&byte(), [Or(vec![range(5..=9), range(0..=5)])]), "on 5 x1");
    assert_eq!(endpoints(&byte(), [range(0..255)]), "gap 255 x0");
    assert_eq!(endpoints(&byte(), [range(5..=5), range(5..=9), range(8..=12), range(14..)]), "");
    assert_eq!(endpoints(&byte(), [range(0..5), range(6..), range(5..=5)]), "");

    let ty = Type::Tuple(vec![byte(), variants([false; 2])]);
    let with = |pattern, variant| pair(pattern, bare(variant));
    assert_eq!(endpoints(&ty, [with(range(0..=5), 0), with(range(5..=9), 1)]), "");
    assert_eq!(endpoints(&ty, [with(range(0..5), 0), with(range(6..), 1)]), "");
    let arms = [with(range(0..5), 0), with(range(6..), 0), with(range(5..=5), 1)];
    assert_eq!(endpoints(&ty, arms), "gap 5 x1");
}

#[test]
fn only_the_arms_that_take_its_values_cover_a_redundant_one() {
    let arms = [
        range(0..10),
        range(5..=5),
        Or(vec![range(50..60), range(10..20)]),
        range(100..),
        range(3..15),
    ];
    ask(&byte(), arms, |it, lowered| {
        let unreached = it.coverage().unwrap().unreached;
        let covers = it.covering(&unreached[1]).unwrap();
        assert_eq!(covers.iter().map(|cover| cover.arm).collect::<Vec<_>>(), [0, 2]);
        let [alternative] = covers[1].alternatives[..] else { panic!("{covers:?}") };
        assert_eq!(format!("{:?}", lowered.source(alternative)), format!("{:?}", range(10..20)));
    });
}

#[test]
fn a_hidden_variant_is_named_only_where_a_pattern_names_it() {
    let ty = variants([false, true, false, true]);
    assert_eq!(missing(&ty, [bare(0)]), "V2; hidden");
    assert_eq!(missing(&ty, (0..4).map(bare)), "");
    let ty = Type::Tuple(vec![ty, variants([false; 2])]);
    let arms = [pair(Or(vec![bare(0), bare(2)]), Any), pair(bare(1), bare(0))];
    assert_eq!(missing(&ty, arms), "(V1, V1); (hidden, _)");
}

#[test]
fn an_empty_type_behind_a_reference_needs_an_arm_and_may_have_one() {
    let result = Type::Enum(vec![(false, vec![byte()]), (false, vec![NEVER])]);
    let [ok, error] = [0, 1].map(|index| Variant(index, vec![Any]));
    assert_eq!(missing(&result, [ok.clone()]), "");

    let behind = Type::Reference(result.clone().into());
    let [to_ok, to_error] = [&ok, &error].map(|inner| Tuple(vec![inner.clone()]));
    assert_eq!(missing(&behind, [to_ok.clone()]), "(V1(_))");
    assert_eq!(reasons(&behind, [to_ok.clone(), to_error]), []);
    assert_eq!(missing(&Type::Reference(NEVER.into()), []), "_");

    let both = Type::Tuple(vec![result, behind]);
    assert_eq!(missing(&both, [pair(ok, to_ok)]), "(V0(_), (V1(_)))");
    let slice = Type::Reference(Type::Slice(NEVER.into()).into());
    assert_eq!(missing(&slice, [Tuple(vec![Elements(vec![], None)])]), "([_, ..])");
}

#[test]
fn an_array_has_one_length_and_costs_only_what_is_named() {
    let array = |length| Type::Array(variants([false; 2]).into(), length);
    let ends = [Elements(vec![bare(0)], Some(vec![])), Elements(vec![], Some(vec![bare(1)]))];
    assert_eq!(missing(&array(1), ends.clone()), "");
    assert_eq!(missing(&array(2), ends.clone()), "[V1, V0]");
    assert_eq!(missing(&array(u32::MAX), ends), "[V1, .., V0]");
    assert_eq!(missing(&Type::Array(NEVER.into(), 1), []), "");
    assert_eq!(missing(&Type::Array(NEVER.into(), 0), []), "_");
}

#[test]
fn a_misfit_takes_no_values_and_is_listed() {
    let ty = Type::Enum(vec![(false, vec![Type::Array(byte().into(), 2)])]);
    let inside = |pattern| Variant(0, vec![pattern]);
    let misfits = [
        bare(0),
        range(0..),
        Tuple(vec![]),
        Elements(vec![], Some(vec![])),
        inside(Elements(vec![Any], None)),
        inside(Elements(vec![Any; 3], Some(vec![]))),
        inside(Elements(vec![Any, bare(0)], None)),
    ];
    for misfit in misfits {
        assert_ne!(missing(&ty, [misfit.clone()]), "", "{misfit:?}");
        let coverage = ask(&ty, [Any, misfit], |it, _| it.coverage().unwrap());
        assert!(!coverage.is_exhaustive());
        assert_eq!(coverage.misfits.iter().map(|it| it.arm).collect::<Vec<_>>(), [1]);
    }
}
