//! Reads one function.
//!
//! Blocks may come in any order, and `field.name v1` needs the layout of `v1`. So a first pass over
//! the lines takes only what they define, and a second reads the rest of each.

use rustc_hash::FxHashMap;

use super::cursor::{Cursor, Read};
use super::layouts::LayoutReader;
use super::names::Names;
use super::origins::OriginReader;
use crate::ids::{BlockId, Value, Values};
use crate::layout::LayoutId;
use crate::operation::{Managed, Operation, Report};
use crate::program::{Block, Function, Instruction, Terminator};
use crate::spelling::{is_in_name, is_in_word, number_bits, operation_named};

const TERMINATORS: [&str; 6] = ["jump", "switch", "return", "tail_call", "crash", "unreachable"];

/// The lines of one block.
pub(super) struct BlockText<'t> {
    /// Its label, or the heading of the function.
    pub(super) start: Cursor<'t>,
    /// Its instructions, and then its terminator.
    pub(super) steps: Vec<Step<'t>>,
}

pub(super) struct Step<'t> {
    pub(super) start: Cursor<'t>,
    result: Option<Value>,
    /// What follows the result.
    action: Cursor<'t>,
}

pub(super) struct FunctionReader<'r, 't> {
    names: &'r Names,
    layouts: &'r mut LayoutReader<'t>,
    origins: &'r mut OriginReader,
    function: Function,
    values: FxHashMap<&'t str, Value>,
    blocks: FxHashMap<&'t str, BlockId>,
}

impl<'r, 't> FunctionReader<'r, 't> {
    pub(super) fn new(
        name: String,
        names: &'r Names,
        layouts: &'r mut LayoutReader<'t>,
        origins: &'r mut OriginReader,
    ) -> Self {
        let (values, blocks) = Default::default();
        let function = Function { name, ..Function::default() };
        Self { names, layouts, origins, function, values, blocks }
    }

    /// Reads what follows the function's name, and the lines below. It gives the text of each block
    /// too.
    pub(super) fn read(
        mut self,
        heading: Cursor<'t>,
        lines: &[Cursor<'t>],
    ) -> Read<(Function, Vec<BlockText<'t>>)> {
        self.heading(heading)?;
        let mut blocks = Vec::new();
        let mut current = BlockText { start: heading, steps: Vec::new() };
        for &line in lines {
            if is_label(line) {
                self.label(line)?;
                let next = BlockText { start: line, steps: Vec::new() };
                blocks.push(std::mem::replace(&mut current, next));
            } else {
                current.steps.extend(self.step(line)?);
            }
        }
        blocks.push(current);
        for (id, text) in self.function.block_ids().zip(&blocks) {
            self.fill(id, text)?;
        }
        Ok((self.function, blocks))
    }

    fn heading(&mut self, mut line: Cursor<'t>) -> Read<()> {
        let parameters = line.enclosed(["(", ",", ")"], |line| self.parameter(line))?.into();
        line.expect("->")?;
        self.function.result = self.layouts.layout(&mut line)?;
        self.function.is_library = line.eat_word("library");
        self.function.set_outside_loops(line.eat_word("outside_loops"));
        self.function.new_block(Block {
            parameters,
            is_cold: line.eat_word("cold"),
            ..Block::default()
        });
        self.function.origin = self.origins.ending(line, &self.function.name)?;
        Ok(())
    }

    fn label(&mut self, mut line: Cursor<'t>) -> Read<()> {
        let (start, name) = (line, line.word("the name of a block")?);
        let parameters = line.parenthesised(|line| self.parameter(line))?.into();
        line.expect(":")?;
        let block = Block { parameters, is_cold: line.eat_word("cold"), ..Block::default() };
        if self.blocks.insert(name, self.function.new_block(block)).is_some() {
            return Err(start.error(format!("the block `{name}` is defined twice")));
        }
        line.end()
    }

    fn parameter(&mut self, line: &mut Cursor<'t>) -> Read<Value> {
        let (start, name) = (*line, line.word("the name of a value")?);
        line.expect(":")?;
        let is_lent = line.eat("&");
        let value = self.define(start, name, line)?;
        self.function.borrowed.extend(is_lent.then_some(value));
        Ok(value)
    }

    /// Gives a name to a new value of the layout that comes next.
    fn define(&mut self, place: Cursor<'t>, name: &'t str, line: &mut Cursor<'t>) -> Read<Value> {
        let value = self.function.new_value(self.layouts.layout(line)?);
        match self.values.insert(name, value) {
            Some(_) => Err(place.error(format!("the value `{name}` is defined twice"))),
            None => Ok(value),
        }
    }

    /// An instruction or a terminator, unless the line only gives the layout of an undefined value.
    fn step(&mut self, start: Cursor<'t>) -> Read<Option<Step<'t>>> {
        let mut action = start;
        let Some(name) = action.attempt(|it| it.word("").ok().filter(|_| it.eat(":"))) else {
            return Ok(Some(Step { start, result: None, action }));
        };
        let result = self.define(start, name, &mut action)?;
        action.expect("=")?;
        if action.eat_word("undefined") {
            return action.end().map(|()| None);
        }
        Ok(Some(Step { start, result: Some(result), action }))
    }

    fn fill(&mut self, block: BlockId, text: &BlockText<'t>) -> Read<()> {
        let is_terminator = |step: &Step<'_>| {
            step.result.is_none() && TERMINATORS.contains(&{ step.action }.take_while(is_in_word))
        };
        let end = text.steps.iter().position(is_terminator).unwrap_or(text.steps.len());
        for step in &text.steps[..end] {
            let result = step.result.unwrap_or_else(|| self.function.new_value(LayoutId::UNIT));
            let mut line = step.action;
            let (operation, operands) = self.action(&mut line, self.function.layout(result))?;
            let origin = self.origins.ending(line, &self.function.name)?;
            self.function[block].instructions.push(Instruction {
                result,
                operation,
                operands,
                origin,
            });
        }
        let mut line = match &text.steps[end..] {
            [last] => last.action,
            [] => {
                let last = text.steps.last().map_or(text.start, |step| step.start);
                return Err(last.error("the block ends without a terminator, such as `return`"));
            }
            [_, next, ..] => return Err(next.start.expected("a label, since the block has ended")),
        };
        self.function[block].terminator = self.terminator(&mut line)?;
        self.function[block].terminator_origin = self.origins.ending(line, &self.function.name)?;
        Ok(())
    }

    /// An operation whose result has the layout `made`, and its operands.
    fn action(&self, line: &mut Cursor<'t>, made: LayoutId) -> Read<(Operation, Values)> {
        if line.eat_word("call") {
            return Ok((Operation::Call(self.names.callee(line)?), self.arguments(line)?));
        }
        let operation = self.operation(line, made)?;
        if line.is_at_end() || line.is_at("@") {
            return Ok((operation, Values::new()));
        }
        Ok((operation, line.separated(",", |line| self.value(line))?.into()))
    }

    fn operation(&self, line: &mut Cursor<'t>, made: LayoutId) -> Read<Operation> {
        let start = *line;
        if line.is_at("\"") {
            return Ok(Managed::Bytes(line.bytes()?.into()).into());
        }
        if line.is_at_digit() || line.is_at("-") || { *line }.eat_word("inf") {
            return number(line, made).map(Operation::Number);
        }
        let word = line.word("an operation")?;
        let unknown = || start.error("there is no such operation");
        if !line.eat(".") {
            return match word {
                "address" => self.names.symbol(line).map(Operation::Address),
                "global" => Ok(Managed::Global(self.names.function(line)?).into()),
                "closure" => Ok(Managed::Closure(self.names.function(line)?).into()),
                "lookup" => {
                    Ok(Managed::Lookup(line.enclosed(["[", ",", "]"], Cursor::number)?.into())
                        .into())
                }
                _ => operation_named(word).ok_or_else(unknown),
            };
        }
        Ok(match word {
            "field" => Operation::Field(self.part_of_operand(line)?),
            "tag" => Operation::Tag(self.layouts.part(line, made)?),
            "payload" => {
                let variant = self.part_of_operand(line)?;
                line.expect(".")?;
                Operation::Payload { variant, field: line.number()? }
            }
            "open" => Managed::Open(self.part_of_operand(line)?).into(),
            "reuse" => Managed::Reuse(self.layouts.part(line, made)?).into(),
            "runtime" | "effect" => Operation::Runtime {
                name: line.name(is_in_name)?.into(),
                has_effect: word == "effect",
            },
            "report" if line.eat("debug.") => Operation::Report(Report::Debug(line.number()?)),
            "report" if line.eat("expect_failed.") => {
                Operation::Report(Report::ExpectFailed(line.number()?))
            }
            "load" => Operation::Load(line.number()?),
            "store" => Operation::Store(line.number()?),
            "capture" => Managed::Capture { offset: line.number()? }.into(),
            _ => return Err(unknown()),
        })
    }

    /// A field or a variant of the first operand, which comes after it.
    fn part_of_operand(&self, line: &mut Cursor<'t>) -> Read<u32> {
        let mut ahead = *line;
        ahead.name(is_in_word)?;
        while [":", "/", "."].iter().any(|joint| ahead.eat(joint)) {
            ahead.name(is_in_word)?;
        }
        self.layouts.part(line, self.function.layout(self.value(&mut ahead)?))
    }

    fn terminator(&self, line: &mut Cursor<'t>) -> Read<Terminator> {
        Ok(match line.word("a terminator")? {
            "jump" => {
                Terminator::Jump(self.block(line)?, line.parenthesised(|it| self.value(it))?.into())
            }
            "switch" => self.switch(line)?,
            "return" => Terminator::Return(self.value(line)?),
            "tail_call" => Terminator::TailCall(self.names.callee(line)?, self.arguments(line)?),
            "crash" => Terminator::Crash(self.value(line)?),
            _ => Terminator::Unreachable,
        })
    }

    fn switch(&self, line: &mut Cursor<'t>) -> Read<Terminator> {
        let value = self.value(line)?;
        let (layout, mut cases) = (self.function.layout(value), Vec::new());
        line.expect("[")?;
        while !line.eat_word("_") {
            let case = match layout.as_number() {
                Some(_) => number(line, layout)?,
                None => self.layouts.part(line, layout)?.into(),
            };
            line.expect("->")?;
            cases.push((case, self.block(line)?));
            if !line.eat(",") {
                return Err(line.expected("`,` and more cases, of which the last is `_`"));
            }
        }
        line.expect("->")?;
        let default = self.block(line)?;
        line.expect("]")?;
        cases.sort_unstable();
        Ok(Terminator::Switch { value, cases, default })
    }

    fn arguments(&self, line: &mut Cursor<'t>) -> Read<Values> {
        Ok(line.enclosed(["(", ",", ")"], |line| self.value(line))?.into())
    }

    fn value(&self, line: &mut Cursor<'t>) -> Read<Value> {
        named(&self.values, line, "value")
    }

    fn block(&self, line: &mut Cursor<'t>) -> Read<BlockId> {
        named(&self.blocks, line, "block")
    }
}

/// Whether a line starts as `b1(` or is `b1:`, and not as `v1: U8` or `call f(`.
fn is_label(mut line: Cursor<'_>) -> bool {
    line.word("").is_ok()
        && (line.is_at("(") || line.eat(":") && (line.is_at_end() || line.eat_word("cold")))
}

fn named<Id: Copy>(table: &FxHashMap<&str, Id>, line: &mut Cursor<'_>, kind: &str) -> Read<Id> {
    let start = *line;
    match line.take_while(is_in_word) {
        "" => Err(start.expected(&format!("a {kind}"))),
        name => table
            .get(name)
            .copied()
            .ok_or_else(|| start.error(format!("there is no {kind} `{name}`"))),
    }
}

fn number(line: &mut Cursor<'_>, layout: LayoutId) -> Read<u128> {
    let start = *line;
    let text = line.take_while(|next| next.is_ascii_alphanumeric() || matches!(next, '.' | '-'));
    number_bits(text, layout).ok_or_else(|| start.expected("a number that the layout has"))
}
