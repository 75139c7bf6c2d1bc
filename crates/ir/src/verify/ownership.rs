//! Checks counted code by keeping a ledger of the references that each value holds.
//!
//! A value may be read while it or something that it is part of holds a reference. Paths that meet
//! must agree on the ledger, and it must be empty when the function returns. A lent block parameter
//! is taken on trust.

use std::collections::BTreeMap;

use super::fault::{Place, Verdict};
use crate::ids::{BlockId, Value};
use crate::operation::{Callee, Managed, Operation};
use crate::program::{Function, Instruction, Program, Terminator};

type Ledger = BTreeMap<Value, u32>;

pub(super) fn check(program: &Program, function: &Function) -> Verdict {
    let constants = function.constants(&program.layouts);
    let mut auditor = Auditor {
        program,
        function,
        is_permanent: vec![false; constants.len()],
        is_spare: vec![false; constants.len()],
        constants,
        wholes: vec![None; function.values.len()],
        ledger: Ledger::new(),
        on_entry: vec![None; function.blocks.len()],
        place: Place::START,
    };
    function.block_ids().try_for_each(|block| auditor.block(block))
}

struct Auditor<'a> {
    program: &'a Program,
    function: &'a Function,
    constants: Vec<bool>,
    /// Which values are valid for as long as the function runs.
    is_permanent: Vec<bool>,
    /// Which values are the cells that opening a recursive union has left.
    is_spare: Vec<bool>,
    /// The value that each projection is part of.
    wholes: Vec<Option<Value>>,
    ledger: Ledger,
    on_entry: Vec<Option<Ledger>>,
    place: Place,
}

impl Auditor<'_> {
    fn block(&mut self, block: BlockId) -> Verdict {
        self.place = Place { block, step: 0 };
        self.ledger = self.on_entry[block.index()].clone().unwrap_or_default();
        for &parameter in &self.function[block].parameters {
            if self.function.is_borrowed(parameter) {
                self.is_permanent[parameter.index()] = true;
            } else {
                self.gain(parameter);
            }
        }
        for instruction in &self.function[block].instructions {
            self.instruction(instruction)?;
            self.place.step += 1;
        }
        self.terminator(&self.function[block].terminator)
    }

    fn instruction(&mut self, instruction: &Instruction) -> Verdict {
        let Instruction { result, operation, operands, .. } = instruction;
        if operation.is_constructor() && self.constants[result.index()] {
            self.is_permanent[result.index()] = true;
            return Ok(());
        }
        if let Operation::Call(callee) = operation {
            self.call(*callee, operands)?;
        } else {
            self.pass(operands, |position| operation.consumes(position))?;
        }
        if let Operation::Managed(Managed::Reuse(_) | Managed::Discard) = operation {
            let is_spare = operands.last().is_some_and(|cell| self.is_spare[cell.index()]);
            self.place.require(is_spare, "a spare cell does not come from an open")?;
        }
        if let Operation::Managed(Managed::Retain) = operation {
            self.gain(operands[0]);
        } else if let Operation::Managed(Managed::Open(_)) = operation {
            let opened = self.function.layout(operands[0]);
            self.is_spare[result.index()] = self.program.layouts.is_recursive(opened);
            for &part in &operands[1..] {
                let is_part = self.wholes[part.index()] == Some(operands[0]);
                self.place.require(is_part, "what is kept is no part of what is opened")?;
                self.gain(part);
            }
        } else if let Operation::Managed(Managed::Global(_)) = operation {
            self.is_permanent[result.index()] = true;
        } else if operation.is_projection() && self.is_counted(operands[0]) {
            self.wholes[result.index()] = Some(operands[0]);
            self.is_permanent[result.index()] = self.is_permanent[operands[0].index()];
        } else {
            self.gain(*result);
        }
        Ok(())
    }

    fn terminator(&mut self, terminator: &Terminator) -> Verdict {
        let function = self.function;
        match terminator {
            Terminator::Jump(target, arguments) => {
                let parameters = &function[*target].parameters;
                self.pass(arguments, |position| !function.is_borrowed(parameters[position]))?;
            }
            Terminator::TailCall(callee, arguments) => self.call(*callee, arguments)?,
            Terminator::Return(value) => self.pass(&[*value], |_| true)?,
            Terminator::Switch { value, .. } | Terminator::Crash(value) => self.read(*value)?,
            Terminator::Unreachable => {}
        }
        if matches!(terminator, Terminator::Return(_) | Terminator::TailCall(..)) {
            self.place.require(self.ledger.is_empty(), "a reference is leaked")?;
        }
        terminator.successors().try_for_each(|target| {
            let expected = self.on_entry[target.index()].get_or_insert_with(|| self.ledger.clone());
            self.place.require(*expected == self.ledger, "paths meet holding different references")
        })
    }

    fn call(&mut self, callee: Callee, arguments: &[Value]) -> Verdict {
        let Callee::Function(id) = callee else { return self.pass(arguments, |_| true) };
        let callee = &self.program[id];
        let consumes = |position| !callee.is_borrowed(callee.parameters()[position]);
        self.pass(arguments, consumes)?;
        // What is lent must outlast the references that the call takes.
        let mut lent = arguments.iter().enumerate().filter(|&(position, _)| !consumes(position));
        lent.try_for_each(|(_, &argument)| self.read(argument))
    }

    fn pass(&mut self, values: &[Value], consumes: impl Fn(usize) -> bool) -> Verdict {
        values.iter().try_for_each(|&value| self.read(value))?;
        let mut given = values.iter().enumerate().filter(|&(position, _)| consumes(position));
        given.try_for_each(|(_, &value)| self.lose(value))
    }

    fn read(&self, value: Value) -> Verdict {
        let mut lineage = std::iter::successors(Some(value), |part| self.wholes[part.index()]);
        let is_valid = !self.is_counted(value)
            || self.is_permanent[value.index()]
            || lineage.any(|holder| self.ledger.contains_key(&holder));
        self.place.require(is_valid, "a value is read after its last reference is gone")
    }

    fn gain(&mut self, value: Value) {
        if self.is_counted(value) {
            *self.ledger.entry(value).or_default() += 1;
        }
    }

    fn lose(&mut self, value: Value) -> Verdict {
        match self.ledger.remove(&value) {
            Some(1) => {}
            Some(count) => _ = self.ledger.insert(value, count - 1),
            None => self.place.require(!self.is_counted(value), "a reference is given up twice")?,
        }
        Ok(())
    }

    fn is_counted(&self, value: Value) -> bool {
        self.program.layouts[self.function.layout(value)].is_counted
    }
}
