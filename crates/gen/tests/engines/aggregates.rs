//! Random records and unions survive being built, passed, stored and taken apart.

use fastrand::Rng;
use whittle_base::NumberType;
use whittle_ir::layout::{Form, LayoutId, Layouts};
use whittle_ir::{Binary, BlockId, Builder, Callee, FunctionId, Operation, Terminator, Value};

use crate::{Bench, address, run};

/// A value, as the choices that were made in building it.
enum Shape {
    Number(u128),
    Record(Vec<Shape>),
    Tag(u32, Vec<Shape>),
}

fn random_layout(layouts: &mut Layouts, random: &mut Rng, depth: u32) -> LayoutId {
    let several = |layouts: &mut Layouts, random: &mut Rng, most| -> Vec<_> {
        (0..random.usize(0..=most)).map(|_| random_layout(layouts, random, depth - 1)).collect()
    };
    match random.u32(0..if depth == 0 { 4 } else { 10 }) {
        0 => LayoutId::number(NumberType::ALL[random.usize(..NumberType::ALL.len())]),
        1 => LayoutId::U8,
        2 | 3 => layouts.union(&vec![Vec::new(); random.usize(1..6)]).unwrap(),
        4 if depth == 2 => {
            let fields = vec![random_layout(layouts, random, 1); random.usize(10..40)];
            layouts.record(&fields).unwrap()
        }
        4..=6 => {
            let fields = several(layouts, random, 4);
            layouts.record(&fields).unwrap()
        }
        _ => {
            let variants: Vec<_> =
                (0..random.u32(1..4)).map(|_| several(layouts, random, 3)).collect();
            layouts.union(&variants).unwrap()
        }
    }
}

fn build(
    layouts: &Layouts,
    builder: &mut Builder,
    random: &mut Rng,
    layout: LayoutId,
) -> (Value, Shape) {
    let (variant, fields) = match layouts.form(layout) {
        Form::Number(_) => {
            let bits = random.u128(..);
            return (builder.number(bits, layout), Shape::Number(bits));
        }
        Form::Record(fields) => (None, fields),
        Form::Union(union) => {
            let variant = random.usize(..union.variants.len());
            (Some(variant as u32), &*union.variants[variant])
        }
    };
    let (values, shapes): (Vec<_>, _) =
        fields.iter().map(|field| build(layouts, builder, random, field.layout)).unzip();
    match variant {
        None => (builder.emit(Operation::Record, &values, layout), Shape::Record(shapes)),
        Some(tag) => (builder.emit(Operation::Tag(tag), &values, layout), Shape::Tag(tag, shapes)),
    }
}

/// Shows every number and discriminant in a value, and notes what they should be.
fn take_apart(
    bench: &Bench,
    builder: &mut Builder,
    value: Value,
    shape: &Shape,
    expected: &mut Vec<u8>,
) {
    let (layouts, layout) = (&bench.program.layouts, builder.layout(value));
    let mut show = |builder: &mut Builder, number, bits: u128| {
        bench.show(builder, number);
        expected.extend(&bits.to_le_bytes()[..layouts[builder.layout(number)].size as usize]);
        expected.push(b'\n');
    };
    let (variant, fields, shapes) = match *shape {
        Shape::Number(bits) => return show(builder, value, bits),
        Shape::Record(ref shapes) => (None, layouts.fields(layout), shapes),
        Shape::Tag(variant, ref shapes) => {
            let discriminant = builder.emit(Operation::Discriminant, &[value], LayoutId::U32);
            show(builder, discriminant, variant.into());
            (Some(variant), &*layouts.variants(layout)[variant as usize], shapes)
        }
    };
    for (field, (place, shape)) in (0..).zip(fields.iter().zip(shapes)) {
        let read = variant
            .map_or(Operation::Field(field), |variant| Operation::Payload { variant, field });
        let part = builder.emit(read, &[value], place.layout);
        take_apart(bench, builder, part, shape, expected);
    }
}

/// A function of two values that gives the second, by way of a swap in a loop, a tail call, and
/// memory at an odd address.
fn courier(bench: &mut Bench, layout: LayoutId) -> FunctionId {
    let memory = bench.data(vec![0xff; bench.program.layouts[layout].size as usize + 1]);
    let mut builder = Builder::new("through_memory", &[layout, layout], layout);
    let (place, first) = (address(&mut builder, memory), builder.parameters(BlockId::ENTRY)[0]);
    builder.emit(Operation::Store(1), &[place, first], LayoutId::UNIT);
    let loaded = builder.emit(Operation::Load(1), &[place], layout);
    builder.end(Terminator::Return(loaded));
    let through_memory = bench.define(builder);

    let mut builder = Builder::new("swap", &[layout, layout], layout);
    let head = builder.block(&[layout, layout, LayoutId::BOOL]);
    let (again, done) = (builder.block(&[]), builder.block(&[]));
    let (given, no) = (builder.parameters(BlockId::ENTRY).to_vec(), builder.boolean(false));
    builder.jump(head, &[given[0], given[1], no]);
    let held = builder.parameters(head).to_vec();
    builder.enter(head);
    builder.branch(held[2], done, again);
    builder.enter(again);
    let yes = builder.boolean(true);
    builder.jump(head, &[held[1], held[0], yes]);
    builder.enter(done);
    builder.end(Terminator::TailCall(Callee::Function(through_memory), held[..2].into()));
    bench.define(builder)
}

#[test]
fn every_leaf_of_a_random_value_comes_back() {
    for seed in 0..300 {
        let (mut bench, mut random, mut expected) =
            (Bench::new(), Rng::with_seed(seed), Vec::new());
        let layout = random_layout(&mut bench.program.layouts, &mut random, 3);
        let courier = courier(&mut bench, layout);
        let root = bench.root(|bench, builder| {
            let [(decoy, _), (value, shape)] =
                [(); 2].map(|()| build(&bench.program.layouts, builder, &mut random, layout));
            let delivered = builder.call(courier, &[decoy, value], layout);
            take_apart(bench, builder, delivered, &shape, &mut expected);
        });
        assert_eq!(run(&mut bench.load(seed % 4 > 0), root), (Ok(0), expected), "seed {seed}");
    }
}

#[test]
fn a_retag_keeps_the_payload_of_a_union_of_any_size() {
    let payloads =
        [(LayoutId::BOOL, 1), (LayoutId::U8, 2), (LayoutId::U32, 3), (LayoutId::U64, 90)];
    for ((payload, count), by_adding) in
        payloads.into_iter().flat_map(|one| [(one, true), (one, false)])
    {
        let (mut bench, mut random, mut expected) = (Bench::new(), Rng::with_seed(1), Vec::new());
        let [wide, narrow] = [3, 2].map(|variants| {
            bench.program.layouts.union(&vec![vec![payload; count]; variants]).unwrap()
        });
        let root = bench.root(|bench, builder| {
            let (fields, shapes): (Vec<_>, _) = (0..count)
                .map(|_| build(&bench.program.layouts, builder, &mut random, payload))
                .unzip();
            let value = builder.emit(Operation::Tag(2), &fields, wide);
            let one = if by_adding {
                let old = builder.emit(Operation::Discriminant, &[value], LayoutId::U32);
                let down = builder.number(u128::MAX, LayoutId::U32);
                builder.binary(Binary::AddWrapping, old, down)
            } else {
                builder.number(1, LayoutId::U32)
            };
            let retagged = builder.emit(Operation::Retag, &[value, one], narrow);
            take_apart(bench, builder, retagged, &Shape::Tag(1, shapes), &mut expected);
            let original = builder.emit(Operation::Discriminant, &[value], LayoutId::U32);
            bench.show(builder, original);
            expected.extend(b"\x02\0\0\0\n");
        });
        assert_eq!(run(&mut bench.load(true), root), (Ok(0), expected));
    }
}
