//! Writes a program as text.
//!
//! Values are numbered in order of appearance and layouts by first mention, so that the text
//! changes only where the program does.
//!
//! ```text
//! file "main.roc": total, double
//!
//! fn total(v0: {count: U64, name: Str}) -> [0 Err | 1 Ok(U64)]  @ 3:9
//!     v1: U64 = field.count v0                    @ 3:23
//!     v2: U64 = add v1, v1                        @ double:1:14 < 3:16
//! ```
//!
//! Invariant: the text of a whole program that verifies reads back as one with the same text.

mod layouts;
mod lists;
mod origins;

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

use rustc_hash::{FxHashMap, FxHashSet};

use self::layouts::LayoutPrinter;
use self::lists::{DistinctNames, joined, parenthesised};
use self::origins::OriginPrinter;
use crate::ids::{DataId, FunctionId, Value};
use crate::layout::LayoutId;
use crate::operation::{Callee, Managed, Operation, Report, Symbol};
use crate::origin::Origin;
use crate::program::{Block, Function, Instruction, Phase, Program, Terminator};
use crate::spelling::{PHASES, is_in_name, mnemonic, name_text, number_text, quoted};

/// The width that a line is padded to before its origin.
const ORIGIN_COLUMN: usize = 46;

/// The whole program, in a form that [`str::parse`] reads back.
impl Display for Program {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let mut printer = Printer::new(self, true);
        printer.data.extend((0..self.data.len()).map(DataId::new));
        let heading = printer.heading();
        formatter.write_str(&printer.print(heading, |_| true))
    }
}

impl Program {
    /// The text of the functions that are wanted, and of the static data that they name, for people
    /// to read. Outside the library, a position in it is only the name of its routine.
    pub fn listing(&self, wanted: impl Fn(FunctionId) -> bool) -> String {
        Printer::new(self, false).print(String::new(), wanted)
    }
}

struct Printer<'a> {
    program: &'a Program,
    function_names: Vec<String>,
    layouts: LayoutPrinter<'a>,
    origins: OriginPrinter<'a>,
    /// The static data to list.
    data: BTreeSet<DataId>,
    value_numbers: FxHashMap<Value, usize>,
    /// The values that the current function reads.
    used: FxHashSet<Value>,
    /// Those of them that nothing defines, and that have not been met yet.
    undefined: FxHashSet<Value>,
    text: String,
}

impl<'a> Printer<'a> {
    fn new(program: &'a Program, locates_library: bool) -> Self {
        let mut names = DistinctNames::default();
        Self {
            program,
            function_names: program.functions.iter().map(|it| names.next(&it.name)).collect(),
            layouts: LayoutPrinter::new(&program.layouts),
            origins: OriginPrinter::new(&program.origins, locates_library),
            data: BTreeSet::new(),
            value_numbers: FxHashMap::default(),
            used: FxHashSet::default(),
            undefined: FxHashSet::default(),
            text: String::new(),
        }
    }

    /// The lines about the program as a whole, unless they say what a reader assumes.
    fn heading(&self) -> String {
        let Program { phase, roots, cleanup, .. } = self.program;
        let name = |id: &FunctionId| self.function_names[id.index()].clone();
        let mut heading = String::new();
        if let Some((word, _)) = PHASES.iter().find(|it| it.1 == *phase && it.1 != Phase::Built) {
            heading += &format!("phase {word}\n");
        }
        if !roots.iter().copied().eq(self.program.function_ids()) {
            heading += format!("roots {}", joined(roots, ", ", name)).trim_end();
            heading.push('\n');
        }
        heading.extend(cleanup.map(|id| format!("cleanup {}\n", name(&id))));
        heading
    }

    fn print(mut self, heading: String, wanted: impl Fn(FunctionId) -> bool) -> String {
        self.program.function_ids().filter(|&id| wanted(id)).for_each(|id| self.function(id));
        let data: String = self.data.iter().map(|&id| self.data_line(id)).collect();
        let parts = [heading, self.origins.legend(), self.layouts.legend, data, self.text];
        parts.concat().trim_start().to_owned()
    }

    fn data_line(&self, id: DataId) -> String {
        let data = &self.program[id];
        let address = |&(offset, symbol): &_| format!("{offset} -> {}", self.symbol(symbol));
        let addresses = parenthesised(joined(&data.addresses, ", ", address));
        let line = format!("data {} = {} {addresses}", id.index(), quoted(&data.bytes));
        format!("{}\n", line.trim_end())
    }

    /// Writes one line of a function, and where it comes from.
    fn line(&mut self, function: &Function, line: &str, origin: Origin) {
        self.text += &match self.origins.chain(function, origin) {
            Some(chain) => format!("{line:ORIGIN_COLUMN$}  @ {chain}\n"),
            None => format!("{line}\n"),
        };
    }

    fn function(&mut self, id: FunctionId) {
        let function = &self.program[id];
        self.value_numbers.clear();
        self.used = function.blocks.iter().flat_map(Block::uses).collect();
        self.undefined.clone_from(&self.used);
        function
            .blocks
            .iter()
            .flat_map(Block::defined)
            .for_each(|it| _ = self.undefined.remove(&it));
        let parameters = self.parameters(function, function.parameters());
        let (result, name) =
            (self.layouts.layout(function.result), &self.function_names[id.index()]);
        let library = if function.is_library { " library" } else { "" };
        let outside_loops = if function.is_outside_loops() { " outside_loops" } else { "" };
        let cold = if function.blocks.first().is_some_and(|it| it.is_cold) { " cold" } else { "" };
        let heading = format!("fn {name}({parameters}) -> {result}{library}{outside_loops}{cold}");
        self.text.push('\n');
        self.line(function, &heading, function.origin);
        for (position, block) in function.blocks.iter().enumerate() {
            if position > 0 {
                let parameters = parenthesised(self.parameters(function, &block.parameters));
                let cold = if block.is_cold { " cold" } else { "" };
                self.text += &format!("  b{position}{parameters}:{cold}\n");
            }
            block.instructions.iter().for_each(|step| self.instruction(function, step));
            self.declare_undefined(function, block.terminator.operands());
            let terminator = self.terminator(function, &block.terminator);
            let origin = block.terminator.has_origin().then_some(block.terminator_origin);
            self.line(function, &format!("    {terminator}"), origin.unwrap_or(Origin::NONE));
        }
    }

    fn parameters(&mut self, function: &Function, parameters: &[Value]) -> String {
        joined(parameters, ", ", |&parameter| {
            let lent = if function.is_borrowed(parameter) { "&" } else { "" };
            let layout = self.layouts.layout(function.layout(parameter));
            format!("{}: {lent}{layout}", self.value(parameter))
        })
    }

    /// Gives the layouts of the operands that nothing defines, as code that cannot run may have.
    fn declare_undefined(&mut self, function: &Function, operands: &[Value]) {
        for &operand in operands {
            if self.undefined.remove(&operand) {
                let layout = self.layouts.layout(function.layout(operand));
                let line = format!("    {}: {layout} = undefined", self.value(operand));
                self.line(function, &line, Origin::NONE);
            }
        }
    }

    fn instruction(&mut self, function: &Function, instruction: &Instruction) {
        self.declare_undefined(function, &instruction.operands);
        let &Instruction { result, origin, .. } = instruction;
        let (layout, action) = (function.layout(result), self.action(function, instruction));
        let is_call =
            matches!(instruction.operation, Operation::Call(_) | Operation::Runtime { .. });
        let is_statement = layout == LayoutId::UNIT && instruction.has_effect(layout) && !is_call;
        if is_statement && !self.used.contains(&result) {
            return self.line(function, &format!("    {action}"), origin);
        }
        let (result, layout) = (self.value(result), self.layouts.layout(layout));
        self.line(function, &format!("    {result}: {layout} = {action}"), origin);
    }

    fn action(&mut self, function: &Function, instruction: &Instruction) -> String {
        let operands = self.values(&instruction.operands);
        if let Operation::Call(callee) = instruction.operation {
            return format!("call {}({operands})", self.callee(callee));
        }
        let operation = match mnemonic(&instruction.operation) {
            Some(word) => word.to_owned(),
            None => self.operation(function, instruction),
        };
        if operands.is_empty() { operation } else { format!("{operation} {operands}") }
    }

    /// An operation that is not a call, and has more to it than a mnemonic.
    #[expect(clippy::wildcard_enum_match_arm, reason = "`mnemonic` names every operation")]
    fn operation(&mut self, function: &Function, instruction: &Instruction) -> String {
        let made = function.layout(instruction.result);
        let read = instruction.operands.first().map_or(LayoutId::UNIT, |&it| function.layout(it));
        let is_union = !self.program.layouts.variants(read).is_empty();
        let mut part = |layout, part: &u32| self.layouts.part(layout, u128::from(*part));
        let name = |id: &FunctionId| &self.function_names[id.index()];
        match &instruction.operation {
            Operation::Number(bits) => number_text(*bits, made),
            Operation::Field(field) => format!("field.{}", part(read, field)),
            Operation::Tag(variant) => format!("tag.{}", part(made, variant)),
            Operation::Payload { variant, field } => {
                format!("payload.{}.{field}", part(read, variant))
            }
            Operation::Runtime { name, has_effect } => {
                let kind = if *has_effect { "effect" } else { "runtime" };
                format!("{kind}.{}", name_text(name, is_in_name))
            }
            Operation::Report(Report::Debug(site)) => format!("report.debug.{site}"),
            Operation::Report(Report::ExpectFailed(site)) => format!("report.expect_failed.{site}"),
            &Operation::Address(symbol) => {
                if let Symbol::Data(id) = symbol {
                    self.data.insert(id);
                }
                format!("address {}", self.symbol(symbol))
            }
            Operation::Load(offset) => format!("load.{offset}"),
            Operation::Store(offset) => format!("store.{offset}"),
            Operation::Managed(Managed::Bytes(bytes)) => quoted(bytes),
            Operation::Managed(Managed::Lookup(table)) => format!("lookup {table:?}"),
            Operation::Managed(Managed::Global(id)) => format!("global {}", name(id)),
            Operation::Managed(Managed::Closure(id)) => format!("closure {}", name(id)),
            Operation::Managed(Managed::Capture { offset }) => format!("capture.{offset}"),
            Operation::Managed(Managed::Open(variant)) if is_union => {
                format!("open.{}", part(read, variant))
            }
            Operation::Managed(Managed::Open(variant)) => format!("open.{variant}"),
            Operation::Managed(Managed::Reuse(variant)) => format!("reuse.{}", part(made, variant)),
            other => unreachable!("{other:?} has no text"),
        }
    }

    fn symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Data(id) => format!("<data {}>", id.index()),
            Symbol::Function(id) => self.function_names[id.index()].clone(),
        }
    }

    fn callee(&self, callee: Callee) -> &str {
        match callee {
            Callee::Function(id) => &self.function_names[id.index()],
            Callee::Closure => "<closure>",
            Callee::Address => "<address>",
        }
    }

    fn terminator(&mut self, function: &Function, terminator: &Terminator) -> String {
        let operands = self.values(terminator.operands());
        match terminator {
            Terminator::Jump(to, _) => format!("jump b{}{}", to.index(), parenthesised(operands)),
            Terminator::Switch { value, cases, default } => {
                let layout = function.layout(*value);
                let cases = joined(cases, "", |&(case, to)| {
                    let case = match layout.as_number() {
                        Some(_) => number_text(case, layout),
                        None => self.layouts.part(layout, case),
                    };
                    format!("{case} -> b{}, ", to.index())
                });
                format!("switch {operands} [{cases}_ -> b{}]", default.index())
            }
            Terminator::Return(_) => format!("return {operands}"),
            Terminator::TailCall(to, _) => format!("tail_call {}({operands})", self.callee(*to)),
            Terminator::Crash(_) => format!("crash {operands}"),
            Terminator::Unreachable => "unreachable".into(),
        }
    }

    fn values(&mut self, values: &[Value]) -> String {
        joined(values, ", ", |&value| self.value(value))
    }

    fn value(&mut self, value: Value) -> String {
        let next = self.value_numbers.len();
        format!("v{}", self.value_numbers.entry(value).or_insert(next))
    }
}
