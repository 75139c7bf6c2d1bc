use whittle_base::NumberType;

use super::*;

const U8: LayoutId = LayoutId::U8;
const U16: LayoutId = LayoutId::number(NumberType::U16);
const U64: LayoutId = LayoutId::U64;

fn enumeration(layouts: &mut Layouts, tags: usize) -> LayoutId {
    layouts.union(&vec![vec![]; tags]).unwrap()
}

fn optional(layouts: &mut Layouts, payload: &[LayoutId]) -> LayoutId {
    layouts.union(&[vec![], payload.to_vec()]).unwrap()
}

/// The size of a union in bytes, and the offset and width of its discriminant in bits.
fn figures(layouts: &Layouts, id: LayoutId) -> (u32, u32, u32) {
    let Form::Union(union) = layouts.form(id) else { panic!("{id:?} is no union") };
    (layouts[id].size, union.discriminant.offset, union.discriminant.width)
}

#[test]
fn enumerations_take_the_bits_that_they_need() {
    let mut layouts = Layouts::default();
    for (tags, size, bits) in [(1, 0, 0), (2, 1, 1), (5, 1, 3), (257, 2, 9), (65_537, 4, 17)] {
        let union = enumeration(&mut layouts, tags);
        assert_eq!((layouts[union].size, layouts[union].bits), (size, bits), "{tags} tags");
    }
}

#[test]
fn unions_of_small_unions_are_packed_until_they_outgrow_a_word() {
    let mut layouts = Layouts::default();
    let four = enumeration(&mut layouts, 4);
    let small = layouts.union(&[vec![LayoutId::BOOL; 2], vec![four, LayoutId::BOOL]]).unwrap();
    assert_eq!(figures(&layouts, small), (1, 3, 1));
    let full = optional(&mut layouts, &[LayoutId::BOOL; 63]);
    assert_eq!(figures(&layouts, full), (8, 63, 1));
    let over = optional(&mut layouts, &[LayoutId::BOOL; 64]);
    assert_eq!(figures(&layouts, over), (65, 64 * 8, 8));
}

#[test]
fn a_discriminant_goes_into_padding_at_any_depth() {
    let mut layouts = Layouts::default();
    let direct = optional(&mut layouts, &[U8, U16]);
    assert_eq!(figures(&layouts, direct), (4, 3 * 8, 8));
    let record = layouts.record(&[U8, U64]).unwrap();
    let within = optional(&mut layouts, &[record, U64]);
    assert_eq!(figures(&layouts, within), (24, 9 * 8, 8));
}

#[test]
fn nested_unions_share_a_word_until_it_is_full() {
    let mut layouts = Layouts::default();
    let mut union = U64;
    for depth in 0..9 {
        union = optional(&mut layouts, &[union]);
        assert_eq!(figures(&layouts, union), (if depth < 8 { 16 } else { 24 }, (8 + depth) * 8, 8));
    }
}

#[test]
fn padding_serves_only_if_every_variant_leaves_it() {
    let mut layouts = Layouts::default();
    let union = layouts.union(&[vec![U16, U8], vec![U16, U16]]).unwrap();
    assert_eq!(figures(&layouts, union), (6, 4 * 8, 8));
}

#[test]
fn a_recursive_union_has_a_cell_for_each_payload() {
    let mut layouts = Layouts::default();
    let list = layouts.declare_recursive();
    layouts.define_recursive(list, &[vec![U8, list], vec![]]).unwrap();
    let sizes = layouts.variants(list).iter().map(|fields| cell::size(&layouts, fields));
    assert_eq!((layouts[list].size, sizes.collect()), (8, vec![24, cell::HEADER]));
}

#[test]
fn doubling_ends_at_the_limit() {
    let mut layouts = Layouts::default();
    let doubled = std::iter::successors(Some(U8), |&half| layouts.record(&[half; 2]).ok());
    assert_eq!(doubled.count() as u32, Layouts::MAX_SIZE.ilog2() + 1);
}

#[test]
fn types_that_share_a_layout_each_leave_their_names() {
    let mut layouts = Layouts::default();
    let [result, maybe, again] = [["Err", "Ok"], ["None", "Some"], ["Err", "Some"]].map(|names| {
        let union = optional(&mut layouts, &[U64]);
        layouts.name_parts(union, names);
        union
    });
    assert_eq!([maybe, again], [result; 2]);
    assert_eq!(layouts.part_names(result), [["Err", "None"], ["Ok", "Some"]]);
}
