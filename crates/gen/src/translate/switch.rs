//! Turns a multi-way switch into comparisons and jump tables.
//!
//! A few cases are compared one after another, and dense ones index a table. Any others are halved
//! until one of those applies, so `[1, 2, 3, 4, 5, 6, 900, 901]` is at most three comparisons away.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, BlockCall, InstBuilder, JumpTableData, types};
use whittle_ir::layout::Form;
use whittle_ir::{BlockId, Value};

use super::Translator;
use crate::Error;

/// The most cases that are compared one after another.
const LONGEST_CHAIN: usize = 4;

/// A table may have this many entries for each case.
const SPARSEST_TABLE: u128 = 8;

type Case = (u128, BlockId);

impl Translator<'_, '_> {
    pub(super) fn switch(
        &mut self,
        value: Value,
        cases: &[Case],
        default: BlockId,
    ) -> Result<(), Error> {
        let subject = match self.layouts.form(self.function.layout(value)) {
            Form::Union(_) => self.discriminant(value)?,
            Form::Number(_) | Form::Record(_) => self.number(value),
        };
        self.search(subject, cases, self.blocks[default.index()]);
        Ok(())
    }

    /// Recurses as deep as the logarithm of the number of cases.
    fn search(&mut self, subject: ir::Value, cases: &[Case], default: ir::Block) {
        if cases.len() <= LONGEST_CHAIN {
            return self.chain(subject, cases, default);
        }
        if cases[cases.len() - 1].0 - cases[0].0 < cases.len() as u128 * SPARSEST_TABLE {
            return self.table(subject, cases, default);
        }
        let (lower, upper) = cases.split_at(cases.len() / 2);
        let halves = [(self.emitter.block(), lower), (self.emitter.block(), upper)];
        let is_lower = self.compare_with(IntCC::UnsignedLessThan, subject, upper[0].0);
        self.emitter.branch(is_lower, halves[0].0, halves[1].0);
        for (block, half) in halves {
            self.emitter.continue_in(block);
            self.search(subject, half, default);
        }
    }

    fn chain(&mut self, subject: ir::Value, cases: &[Case], default: ir::Block) {
        let Some((&last, others)) = cases.split_last() else {
            return self.emitter.jump(default, &[]);
        };
        for &case in others {
            let next = self.emitter.block();
            self.test(subject, case, next);
            self.emitter.continue_in(next);
        }
        self.test(subject, last, default);
    }

    fn test(&mut self, subject: ir::Value, (number, target): Case, otherwise: ir::Block) {
        let differs = match number {
            0 => subject,
            _ => self.compare_with(IntCC::NotEqual, subject, number),
        };
        self.emitter.branch(differs, otherwise, self.blocks[target.index()]);
    }

    fn table(&mut self, subject: ir::Value, cases: &[Case], default: ir::Block) {
        // A few idle entries are cheaper than a subtraction.
        let first = if cases[0].0 < SPARSEST_TABLE { 0 } else { cases[0].0 };
        let length = cases[cases.len() - 1].0 - first + 1;
        let mut targets = vec![default; length as usize];
        for &(number, target) in cases {
            targets[(number - first) as usize] = self.blocks[target.index()];
        }
        let register = self.emitter.type_of(subject);
        let first = self.emitter.integer(register, first);
        let index = self.ins().isub(subject, first);
        if register.bits() > u32::BITS {
            let within = self.emitter.block();
            let is_within = self.compare_with(IntCC::UnsignedLessThan, index, length);
            self.emitter.branch(is_within, within, default);
            self.emitter.continue_in(within);
        }
        let index = self.emitter.resize(index, types::I32);
        let graph = self.emitter.graph();
        let entries: Vec<BlockCall> = targets.iter().map(|&to| graph.block_call(to, &[])).collect();
        let table = JumpTableData::new(graph.block_call(default, &[]), &entries);
        let table = graph.jump_tables.push(table);
        self.ins().br_table(index, table);
    }
}
