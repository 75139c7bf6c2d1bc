//! Every operation on every number type, at the edges of its range.

use whittle_base::NumberType::{self, Dec, F32, F64, U8, U64};
use whittle_ir::layout::LayoutId;
use whittle_ir::{Binary, Builder, Operation, Unary, Value};

use crate::{Bench, address};

/// The bits of some numbers of a type that are likely to go wrong.
fn edges(number: NumberType) -> Vec<u128> {
    let floats = [0.0, -0.0, 1.0, -1.5, 0.49, 255.9, -129.0, 3e9, 1e19, -1e19, 3e38, f64::MAX];
    let floats = floats.into_iter().chain([f64::INFINITY, f64::NAN]);
    let all = u128::MAX >> (128 - number.size() * 8);
    let root = 1 << (number.size() * 4);
    match number {
        F32 => floats.map(|float| (float as f32).to_bits().into()).collect(),
        F64 => floats.map(|float| float.to_bits().into()).collect(),
        _ => [0, 1, 2, 7, root - 1, root, all / 2, all / 2 + 1, all - 6, all, 15 * 10u128.pow(17)]
            .map(|bits| bits & all)
            .into(),
    }
}

/// Loads the next of some numbers each time that it runs, so that nothing can be folded.
fn next(bench: &mut Bench, builder: &mut Builder, number: NumberType, all: &[u128]) -> Value {
    let table = bench.data(all.iter().flat_map(|bits| bits.to_le_bytes()).collect());
    let (table, cursor) = (address(builder, table), address(builder, bench.data(vec![0; 8])));
    let (offset, step) =
        (builder.emit(Operation::Load(0), &[cursor], LayoutId::U64), builder.word(16));
    let after = builder.binary(Binary::Add, offset, step);
    builder.emit(Operation::Store(0), &[cursor, after], LayoutId::UNIT);
    let place = builder.binary(Binary::Add, table, offset);
    builder.emit(Operation::Load(0), &[place], LayoutId::number(number))
}

/// Shows a result. Processors differ in the bits of the NaN that they make, so that shows as 0.
fn show(bench: &Bench, builder: &mut Builder, mut value: Value) {
    let layout = builder.layout(value);
    if layout.as_number().is_some_and(NumberType::is_float) {
        let (is_number, zero) =
            (builder.binary(Binary::Equal, value, value), builder.number(0, layout));
        bench.show(builder, is_number);
        value = builder.emit(Operation::Select, &[is_number, value, zero], layout);
    }
    bench.show(builder, value);
}

fn binaries(number: NumberType) -> Vec<Binary> {
    use Binary::*;
    let mut all = vec![Add, Subtract, Multiply, Divide, Equal, NotEqual, Less, LessOrEqual];
    all.extend([AddOverflows, SubtractOverflows, MultiplyOverflows]);
    if !number.is_float() {
        all.extend([AddWrapping, SubtractWrapping]);
    }
    if number.is_integer() {
        all.extend([Remainder, MultiplyWrapping, And, Or, Xor]);
        all.extend([ShiftLeft, ShiftRight, ShiftRightZeroFill]);
    }
    all.extend((number == U64).then_some(MultiplyHigh));
    all
}

#[test]
fn binary_operations_agree_on_variables() {
    for number in NumberType::ALL {
        for binary in binaries(number) {
            let other = if binary.is_shift() { U8 } else { number };
            let pairs = edges(number).into_iter();
            let pairs =
                pairs.flat_map(|left| edges(other).into_iter().map(move |right| (left, right)));
            let (lefts, rights): (Vec<_>, Vec<_>) = pairs.unzip();
            let mut bench = Bench::new();
            let root = bench.root(|bench, builder| {
                let left = next(bench, builder, number, &lefts);
                let right = next(bench, builder, other, &rights);
                let result = builder.binary(binary, left, right);
                show(bench, builder, result);
            });
            bench.compare(&vec![root; lefts.len()], &format!("{binary:?} on {number:?}"));
        }
    }
}

#[test]
fn checked_operations_agree_when_one_side_is_a_constant() {
    use Binary::*;
    for number in NumberType::ALL.into_iter().filter(|number| number.is_integer()) {
        for binary in [Add, Subtract, Multiply, Divide, Remainder] {
            let (mut bench, mut runs, edges) = (Bench::new(), Vec::new(), edges(number));
            for (&bits, is_left) in edges.iter().flat_map(|bits| [(bits, true), (bits, false)]) {
                let root = bench.root(|bench, builder| {
                    let variable = next(bench, builder, number, &edges);
                    let constant = builder.number(bits, LayoutId::number(number));
                    let (left, right) =
                        if is_left { (constant, variable) } else { (variable, constant) };
                    let result = builder.binary(binary, left, right);
                    bench.show(builder, result);
                });
                runs.extend(vec![root; edges.len()]);
            }
            bench.compare(&runs, &format!("{binary:?} on {number:?}"));
        }
    }
}

#[test]
fn unary_operations_and_conversions_agree() {
    use Unary::*;
    for from in NumberType::ALL {
        let own = match from {
            F32 | F64 => {
                [Negate, Absolute, SquareRoot, Floor, Ceiling].map(|one| (one, from)).into()
            }
            Dec => Vec::new(),
            _ => [LeadingZeros, TrailingZeros, CountOnes].map(|one| (one, U8)).into(),
        };
        for (unary, to) in NumberType::ALL.map(|to| (Convert, to)).into_iter().chain(own) {
            let (mut bench, edges) = (Bench::new(), edges(from));
            let root = bench.root(|bench, builder| {
                let operand = next(bench, builder, from, &edges);
                let result = builder.emit(unary, &[operand], LayoutId::number(to));
                show(bench, builder, result);
            });
            bench.compare(&vec![root; edges.len()], &format!("{unary:?} from {from:?} to {to:?}"));
        }
    }
}
