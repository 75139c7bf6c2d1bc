//! `enum Nest<T> { More(Nest<(T, T)>), Leaf(T) }`, whose instances never repeat.

use whittle_exhaustiveness::{Checker, Matrix, Members, Occurrence, Shape, Types, Witness};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Ty {
    /// `Nest<T>`, for the `T` that is this many pairs deep, and differs by the way that led to it.
    Nest(u32, u64),
    Pairs(u32),
}

struct Host {
    /// `L` is `Leaf`, and any other is a `More` with an argument of its own.
    variants: &'static str,
    innermost_is_empty: bool,
}

impl Types for Host {
    type Ty = Ty;
    type Label = char;

    fn shape(&self, ty: Ty, members: &mut Members<char, Ty>) -> Shape<Ty> {
        match ty {
            Ty::Nest(depth, way) => {
                for variant in self.variants.chars() {
                    let more = Ty::Nest(depth + 1, way.wrapping_mul(131) ^ u64::from(variant));
                    members.tag(variant, [if variant == 'L' { Ty::Pairs(depth) } else { more }]);
                }
                Shape::Union { open: false }
            }
            Ty::Pairs(0) if self.innermost_is_empty => Shape::Union { open: false },
            Ty::Pairs(0) => Shape::Other,
            Ty::Pairs(depth) => {
                ['0', '1'].into_iter().for_each(|it| members.field(it, Ty::Pairs(depth - 1)));
                Shape::Product
            }
        }
    }
}

/// The variants that `Leaf(_)` leaves missing.
fn missing(host: &Host, steps: u64) -> String {
    let mut matrix = Matrix::<char, ()>::default();
    let any = matrix.wildcard();
    let leaf = matrix.tag('L', [any]);
    matrix.arm(leaf, false);
    let mut checker = Checker::with_budget(steps);
    let coverage = checker.analyse(host, &matrix, Ty::Nest(0, 0)).unwrap().coverage().unwrap();
    let variant = |it: &_| if let Witness::Tag(tag, _) = it { *tag } else { '_' };
    coverage.missing.iter().map(variant).collect()
}

#[test]
fn the_order_of_the_variants_does_not_matter() {
    for (variants, steps) in [("LM", 500), ("ML", 30_000), ("ABCDL", 300_000)] {
        let host = Host { variants, innermost_is_empty: false };
        assert_eq!(missing(&host, steps), variants.replace('L', ""));
    }
}

#[test]
fn a_type_that_unfolds_for_ever_counts_as_having_values() {
    for variants in ["ML", "LM", "ABL"] {
        let host = Host { variants, innermost_is_empty: true };
        // `Leaf` cannot be built, so no pattern tells the other variants apart.
        assert_eq!(missing(&host, 3_000_000), "_");
    }
}

#[test]
fn a_deep_name_is_narrowed_without_a_walk_over_all_of_its_type() {
    let mut matrix = Matrix::<char, ()>::default();
    let name = matrix.bind(Occurrence(0));
    let pattern = (0..40).fold(name, |inner, _| matrix.tag('M', [inner]));
    matrix.arm(pattern, false);
    let host = Host { variants: "LM", innermost_is_empty: false };
    let mut checker = Checker::with_budget(2_000_000);
    let mut analysis = checker.analyse(&host, &matrix, Ty::Nest(0, 0)).unwrap();
    assert_eq!(analysis.is_recursive(Occurrence(0)), Ok(false));
}
