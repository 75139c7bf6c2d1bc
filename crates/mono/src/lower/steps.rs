//! The instructions for one test of a decision tree, and for one step into a matched value.

use std::collections::BTreeMap;

use whittle_base::Name;
use whittle_exhaustiveness::{Step, Test};
use whittle_ir::layout::LayoutId;
use whittle_ir::{Binary, BlockId, Managed, Operation, Terminator, Value};

use crate::emit::Emitter;
use crate::ground::Ground;
use crate::matcher::Literal;

impl Emitter<'_, '_> {
    /// Where a type has a tag or field that the tree names.
    pub(super) fn position(&self, row: Ground, name: Name) -> usize {
        self.grounds().position(row, name).expect("the tree has its labels from the type")
    }

    fn variant(&mut self, union: Ground, tag: Name) -> u32 {
        let position = self.position(union, tag);
        let variant = self.represent(union).variant(position);
        variant.expect("the tree knows only of tags that can be built")
    }

    /// Reads a part, of type `part`, out of a value of type `whole`.
    pub(super) fn step(
        &mut self,
        value: Value,
        whole: Ground,
        step: Step<Name>,
        part: Ground,
    ) -> Value {
        match step {
            Step::Payload(tag, index) => {
                let variant = self.variant(whole, tag);
                self.payload(value, variant, index as usize, part)
            }
            Step::Field(name) => {
                let position = self.position(whole, name);
                self.field(value, whole, position)
            }
            Step::Element(index) => {
                let index = self.builder.word(index.into());
                self.emit(Managed::ListGet, &[value, index], part)
            }
            Step::ElementFromEnd(distance) => {
                let index = self.length_less(value, distance);
                self.emit(Managed::ListGet, &[value, index], part)
            }
            Step::Rest { prefix: 0, suffix: 0 } => value,
            Step::Rest { prefix, suffix } => {
                let start = self.builder.word(prefix.into());
                let length = self.length_less(value, prefix + suffix);
                self.emit(Managed::ListSlice, &[value, start, length], part)
            }
        }
    }

    fn length_less(&mut self, list: Value, count: u32) -> Value {
        let (length, count) = (self.length(list), self.builder.word(count.into()));
        self.builder.binary(Binary::SubtractWrapping, length, count)
    }

    /// Ends the current block by going to the case whose test a value passes.
    pub(super) fn dispatch_on(
        &mut self,
        mut value: Value,
        ground: Ground,
        cases: &[(Test<Name, Literal<'_>>, BlockId)],
        default: Option<BlockId>,
    ) {
        let (mut numbers, mut texts) = (Vec::new(), Vec::new());
        for &(test, block) in cases {
            match test {
                Test::Tag(tag) => numbers.push((self.variant(ground, tag).into(), block)),
                Test::Length(length) => numbers.push((length.into(), block)),
                Test::Literal(Literal::Number(bits)) => numbers.push((bits, block)),
                Test::Literal(Literal::Text(text)) => texts.push((text, block)),
            }
        }
        if !texts.is_empty() {
            return self.dispatch_on_text(value, &texts, default);
        }
        if self.grounds().number(ground).is_some_and(|number| number.is_float()) {
            return self.try_each(&numbers, default, |this, bits| {
                let literal = this.emit(Operation::Number(bits), &[], ground);
                this.builder.binary(Binary::Equal, value, literal)
            });
        }
        if let Some((Test::Length(_), _)) = cases.first() {
            value = self.length(value);
        }
        self.builder.switch(value, numbers, default);
    }

    /// Switches on the length, and compares with only the strings that are as long.
    fn dispatch_on_text(
        &mut self,
        value: Value,
        cases: &[(&str, BlockId)],
        default: Option<BlockId>,
    ) {
        let mut by_length: BTreeMap<usize, Vec<_>> = BTreeMap::new();
        for &(text, block) in cases {
            by_length.entry(text.len()).or_default().push((text, block));
        }
        let blocks: Vec<BlockId> = by_length.keys().map(|_| self.builder.block(&[])).collect();
        let lengths = by_length.keys().map(|&length| length as u128).zip(blocks.iter().copied());
        let length = self.length(value);
        self.builder.switch(length, lengths.collect(), default);
        for (cases, block) in by_length.values().zip(blocks) {
            self.builder.enter(block);
            self.try_each(cases, default, |this, text| {
                let literal = this.builder.text(text);
                this.builder.emit(Managed::ListEqualBytes, &[value, literal], LayoutId::BOOL)
            });
        }
    }

    /// Ends the current block by going to the first case that `passes`.
    fn try_each<Case: Copy>(
        &mut self,
        cases: &[(Case, BlockId)],
        default: Option<BlockId>,
        passes: impl Fn(&mut Self, Case) -> Value,
    ) {
        for &(case, block) in cases {
            let (passed, next) = (passes(self, case), self.builder.block(&[]));
            self.builder.branch(passed, block, next);
            self.builder.enter(next);
        }
        match default {
            Some(default) => self.builder.jump(default, &[]),
            None => self.builder.end(Terminator::Unreachable),
        }
    }
}
