//! Drops the overflow checks that cannot fail.
//!
//! ```text
//! if n < 2 then n else fib(n - 1) + fib(n - 2)
//! ```
//!
//! In the `else`, `n` is at least 2, so neither subtraction needs its check. Each integer of up to
//! 64 bits has a range, from its definition and from the comparisons on the way to its use. What
//! comes round a loop may be anything.

use rustc_hash::FxHashMap;
use whittle_ir::bits::extended;
use whittle_ir::layout::{LayoutId, Layouts};
use whittle_ir::{
    Binary, BlockId, Dominators, Function, Instruction, Operation, Program, Terminator, Unary,
    Value,
};

use crate::options::Options;

/// The least and the greatest that an integer can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Range {
    low: i128,
    high: i128,
}

impl Range {
    fn new(low: i128, high: i128) -> Self {
        Self { low, high }
    }

    /// The range of a type, if it is an integer of up to 64 bits.
    fn of(layout: LayoutId) -> Option<Self> {
        let number = layout.as_number().filter(|it| it.is_integer() && it.size() <= 8)?;
        let count = 1i128 << (number.size() * 8);
        Some(if number.is_signed() {
            Self::new(-count / 2, count / 2 - 1)
        } else {
            Self::new(0, count - 1)
        })
    }

    fn is_empty(self) -> bool {
        self.low > self.high
    }

    fn is_within(self, outer: Self) -> bool {
        outer.low <= self.low && self.high <= outer.high
    }

    fn intersection(self, other: Self) -> Self {
        Self::new(self.low.max(other.low), self.high.min(other.high))
    }

    fn hull(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// What is left if the integer is not `other`, when that is a single number at one end.
    fn without(self, other: Self) -> Self {
        let is_end = |end| i128::from(other == Self::new(end, end));
        Self::new(self.low + is_end(self.low), self.high - is_end(self.high))
    }

    /// The range of an operation's exact result.
    #[expect(clippy::wildcard_enum_match_arm, reason = "any other result may be anything")]
    fn after(self, binary: Binary, right: Self) -> Option<Self> {
        Some(match binary {
            Binary::Add | Binary::AddWrapping => {
                Self::new(self.low + right.low, self.high + right.high)
            }
            Binary::Subtract | Binary::SubtractWrapping => {
                Self::new(self.low - right.high, self.high - right.low)
            }
            Binary::Multiply | Binary::MultiplyWrapping => {
                let row = |a: i128| {
                    Some(Self::between(a.checked_mul(right.low)?, a.checked_mul(right.high)?))
                };
                row(self.low)?.hull(row(self.high)?)
            }
            Binary::Divide if right.low > 0 => {
                Self::new((self.low / right.low).min(0), (self.high / right.low).max(0))
            }
            Binary::Remainder if right.low > 0 => {
                Self::new(self.low.clamp(1 - right.high, 0), self.high.clamp(0, right.high - 1))
            }
            Binary::And if right.low >= 0 => Self::new(0, right.high),
            _ => return None,
        })
    }

    fn between(one: i128, other: i128) -> Self {
        Self::new(one.min(other), one.max(other))
    }
}

/// The `ranges` pass.
pub(crate) fn program(program: &mut Program, options: Options) {
    options.rewrite_all(program, |program, _, function| drop_checks(&program.layouts, function));
}

/// Makes arithmetic wrap where it cannot overflow, in a tidy function.
fn drop_checks(layouts: &Layouts, function: &mut Function) {
    if function.instructions().all(|instruction| wrapping(&instruction.operation).is_none()) {
        return;
    }
    let predecessors = function.predecessors();
    let mut analysis = Analysis {
        dominators: Dominators::new(function, &predecessors),
        defined: vec![None; function.values.len()],
        tested: FxHashMap::default(),
        comparisons: FxHashMap::default(),
        block: BlockId::ENTRY,
    };
    for (block, fact) in function.block_ids().zip(function.switch_facts(layouts)) {
        analysis.block = block;
        if predecessors.heads_loop(block) {
            function[block].parameters.iter().for_each(|it| analysis.defined[it.index()] = None);
        }
        if let Some((condition, truth)) = fact {
            analysis.assume(&function.values, condition, truth == 1);
        }
        for instruction in &mut function.blocks[block.index()].instructions {
            analysis.defined[instruction.result.index()] =
                analysis.instruction(&function.values, instruction);
        }
        analysis.jump(function);
    }
}

/// The form of a checked operation that has no check.
#[expect(clippy::wildcard_enum_match_arm, reason = "any other operation keeps its check")]
fn wrapping(operation: &Operation) -> Option<Binary> {
    match operation {
        Operation::Binary(Binary::Add) => Some(Binary::AddWrapping),
        Operation::Binary(Binary::Subtract) => Some(Binary::SubtractWrapping),
        Operation::Binary(Binary::Multiply) => Some(Binary::MultiplyWrapping),
        _ => None,
    }
}

struct Analysis {
    dominators: Dominators,
    /// The range of each value wherever it is used, if that is narrower than its type's.
    defined: Vec<Option<Range>>,
    /// Narrower ranges, each in the blocks that one block dominates, the innermost last.
    tested: FxHashMap<Value, Vec<(BlockId, Range)>>,
    comparisons: FxHashMap<Value, (Binary, Value, Value)>,
    block: BlockId,
}

impl Analysis {
    /// The range of a value in the current block. Tests that no longer hold are dropped.
    fn range(&mut self, layouts: &[LayoutId], value: Value) -> Option<Range> {
        let widest = self.defined[value.index()].or(Range::of(layouts[value.index()]));
        let Some(tests) = self.tested.get_mut(&value) else { return widest };
        while tests.pop_if(|(block, _)| !self.dominators.dominates(*block, self.block)).is_some() {}
        tests.last().map(|&(_, range)| range).or(widest)
    }

    /// Narrows the operands of a comparison, in the blocks where its outcome is known.
    fn assume(&mut self, layouts: &[LayoutId], condition: Value, truth: bool) -> Option<()> {
        let &(binary, left, right) = self.comparisons.get(&condition)?;
        // The opposite of `a < b` is `b <= a`, and that of `a <= b` is `b < a`.
        let (lesser, greater) = if truth { (left, right) } else { (right, left) };
        let (a, b) = (self.range(layouts, lesser)?, self.range(layouts, greater)?);
        let below = |gap: i128| {
            [
                Range::new(a.low, a.high.min(b.high - gap)),
                Range::new(b.low.max(a.low + gap), b.high),
            ]
        };
        let narrowed = match (binary, truth) {
            (Binary::Less, true) | (Binary::LessOrEqual, false) => below(1),
            (Binary::LessOrEqual, true) | (Binary::Less, false) => below(0),
            (Binary::Equal, true) | (Binary::NotEqual, false) => [a.intersection(b); 2],
            (Binary::NotEqual, true) | (Binary::Equal, false) => [a.without(b), b.without(a)],
            _ => return None,
        };
        for (value, range) in
            [lesser, greater].into_iter().zip(narrowed).filter(|(_, it)| !it.is_empty())
        {
            self.tested.entry(value).or_default().push((self.block, range));
        }
        Some(())
    }

    /// Drops an instruction's check if it can, and gives the range of its result.
    fn instruction(&mut self, layouts: &[LayoutId], step: &mut Instruction) -> Option<Range> {
        let layout = layouts[step.result.index()];
        let exact = match (&step.operation, &step.operands[..]) {
            (&Operation::Binary(binary), &[left, right]) if binary.is_test() => {
                self.comparisons.insert(step.result, (binary, left, right));
                return None;
            }
            (&Operation::Binary(binary), &[left, right]) => {
                self.range(layouts, left)?.after(binary, self.range(layouts, right)?)?
            }
            (Operation::Unary(Unary::Convert), &[from]) => self.range(layouts, from)?,
            (&Operation::Number(bits), _) => {
                let number = extended(bits, layout.as_number().filter(|it| it.is_integer())?);
                Range::new(number, number)
            }
            _ => return None,
        };
        let whole = Range::of(layout)?;
        match wrapping(&step.operation) {
            Some(unchecked) if exact.is_within(whole) => step.operation = unchecked.into(),
            Some(_) => return Some(exact.intersection(whole)).filter(|range| !range.is_empty()),
            None => {}
        }
        exact.is_within(whole).then_some(exact)
    }

    /// Widens the ranges of the parameters that the block jumps forward to.
    fn jump(&mut self, function: &Function) {
        if let Terminator::Jump(target, arguments) = &function[self.block].terminator
            && *target > self.block
        {
            for (parameter, &argument) in function[*target].parameters.iter().zip(arguments) {
                let passed = self.range(&function.values, argument);
                let so_far = &mut self.defined[parameter.index()];
                *so_far = passed.map(|range| so_far.map_or(range, |other| range.hull(other)));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_holds_every_result() {
        let ranges = || (-4..=4).flat_map(|low| (low..=4).map(move |high| Range::new(low, high)));
        let members = |range: Range| range.low..=range.high;
        type Compute = fn(i128, i128) -> i128;
        let operations: [(Binary, Compute); 6] = [
            (Binary::Add, |a, b| a + b),
            (Binary::Subtract, |a, b| a - b),
            (Binary::Multiply, |a, b| a * b),
            (Binary::Divide, |a, b| a / b),
            (Binary::Remainder, |a, b| a % b),
            (Binary::And, |a, b| a & b),
        ];
        for (left, right) in ranges().flat_map(|left| ranges().map(move |right| (left, right))) {
            for (binary, compute) in operations {
                let Some(range) = left.after(binary, right) else { continue };
                for (a, b) in members(left).flat_map(|a| members(right).map(move |b| (a, b))) {
                    assert!(members(range).contains(&compute(a, b)), "{a} {binary:?} {b}");
                }
            }
        }
    }
}
