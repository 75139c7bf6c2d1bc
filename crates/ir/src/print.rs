//! Writes a program as text.
//!
//! Values are numbered in order of appearance and layouts by first mention, so that the text
//! changes only where the program does. A layout too long to repeat is named, and listed first.

use std::fmt::{self, Display, Formatter, Write};

use rustc_hash::FxHashMap;
use whittle_base::{NumberType, ensure_stack};

use super::bits::extended;
use super::{
    Block, Callee, Function, FunctionId, Instruction, Managed, Operation, Program, Report, Symbol,
    Terminator, Value,
};
use crate::layout::{Field, LayoutId, Shape, Variant};

/// The longest spelling of a layout that is written out at each use.
const LONGEST_LAYOUT: usize = 32;

impl Display for Program {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.listing(|_| true))
    }
}

impl Program {
    /// The text of the functions that are wanted. `Display` gives them all.
    pub fn listing(&self, wanted: impl Fn(FunctionId) -> bool) -> String {
        let mut printer = Printer::new(self);
        for id in self.function_ids().filter(|&id| wanted(id)) {
            printer.function(id).expect("writing to a string cannot fail");
        }
        (printer.legend + &printer.text).trim_start().to_owned()
    }
}

struct Printer<'a> {
    program: &'a Program,
    function_names: Vec<String>,
    layout_names: FxHashMap<LayoutId, String>,
    named_layouts: usize,
    value_numbers: FxHashMap<Value, usize>,
    legend: String,
    text: String,
}

impl<'a> Printer<'a> {
    fn new(program: &'a Program) -> Self {
        let mut counts = FxHashMap::<&str, u32>::default();
        let unique_name = |function: &'a Function| {
            let count = counts.entry(&function.name).or_default();
            *count += 1;
            match count {
                1 => function.name.clone(),
                _ => format!("{}#{count}", function.name),
            }
        };
        let known =
            [(LayoutId::BOOL, "Bool"), (LayoutId::STR, "Str"), (LayoutId::FUNCTION, "Function")];
        Self {
            program,
            function_names: program.functions.iter().map(unique_name).collect(),
            layout_names: known.into_iter().map(|(id, name)| (id, name.into())).collect(),
            named_layouts: 0,
            value_numbers: FxHashMap::default(),
            legend: String::new(),
            text: String::new(),
        }
    }

    fn function(&mut self, id: FunctionId) -> fmt::Result {
        let function = &self.program[id];
        self.value_numbers.clear();
        let parameters = self.parameters(function, function.parameters());
        let (result, name) = (self.layout(function.result), &self.function_names[id.index()]);
        writeln!(self.text, "\nfn {name}({parameters}) -> {result}")?;
        for (position, block) in function.blocks.iter().enumerate() {
            if position > 0 {
                self.label(function, position, block)?;
            }
            block.instructions.iter().try_for_each(|step| self.instruction(function, step))?;
            let terminator = self.terminator(&block.terminator);
            writeln!(self.text, "    {terminator}")?;
        }
        Ok(())
    }

    fn label(&mut self, function: &Function, position: usize, block: &Block) -> fmt::Result {
        let parameters = parenthesised(self.parameters(function, &block.parameters));
        let cold = if block.is_cold { " cold" } else { "" };
        writeln!(self.text, "  b{position}{parameters}:{cold}")
    }

    fn parameters(&mut self, function: &Function, parameters: &[Value]) -> String {
        joined(parameters, ", ", |&parameter| {
            let lent = if function.is_borrowed(parameter) { "&" } else { "" };
            format!("{}: {lent}{}", self.value(parameter), self.layout(function.layout(parameter)))
        })
    }

    fn instruction(&mut self, function: &Function, instruction: &Instruction) -> fmt::Result {
        let layout = function.layout(instruction.result);
        let operands = self.values(&instruction.operands);
        let action = match instruction.operation {
            Operation::Call(callee) => format!("call {}({operands})", self.callee(callee)),
            ref other => format!("{} {operands}", self.operation(other, layout)),
        };
        let is_call =
            matches!(instruction.operation, Operation::Call(_) | Operation::Runtime { .. });
        if layout == LayoutId::UNIT && instruction.has_effect(layout) && !is_call {
            return writeln!(self.text, "    {}", action.trim_end());
        }
        let (result, layout) = (self.value(instruction.result), self.layout(layout));
        writeln!(self.text, "    {result}: {layout} = {}", action.trim_end())
    }

    fn operation(&self, operation: &Operation, layout: LayoutId) -> String {
        let function = |id: &FunctionId| &self.function_names[id.index()];
        match operation {
            Operation::Number(bits) => number(*bits, layout),
            Operation::Unary(unary) => mnemonic(unary),
            Operation::Binary(binary) => mnemonic(binary),
            Operation::Payload { variant, field } => format!("payload.{variant}.{field}"),
            Operation::Runtime { name, .. } => format!("runtime.{name}"),
            Operation::Report(Report::Value) => "report".into(),
            Operation::Report(report) => format!("report.{}", mnemonic(report)),
            Operation::Address(Symbol::Data(id)) => format!("address data{}", id.index()),
            Operation::Address(Symbol::Function(id)) => format!("address {}", function(id)),
            Operation::Managed(Managed::Bytes(bytes)) => {
                format!("{:?}", String::from_utf8_lossy(bytes))
            }
            Operation::Managed(Managed::Lookup(table)) => format!("lookup {table:?}"),
            Operation::Managed(Managed::Global(id)) => format!("global {}", function(id)),
            Operation::Managed(Managed::Closure(id)) => format!("closure {}", function(id)),
            Operation::Managed(Managed::Capture { offset }) => format!("capture.{offset}"),
            Operation::Managed(managed) => mnemonic(managed),
            other => mnemonic(other),
        }
    }

    fn callee(&self, callee: Callee) -> &str {
        match callee {
            Callee::Function(id) => &self.function_names[id.index()],
            Callee::Closure => "<closure>",
            Callee::Address => "<address>",
        }
    }

    fn terminator(&mut self, terminator: &Terminator) -> String {
        let operands = self.values(terminator.operands());
        match terminator {
            Terminator::Jump(to, _) => format!("jump b{}{}", to.index(), parenthesised(operands)),
            Terminator::Switch { cases, default, .. } => {
                let cases = joined(cases, "", |(case, to)| format!("{case} -> b{}, ", to.index()));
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

    fn layout(&mut self, layout: LayoutId) -> String {
        if let Some(name) = self.layout_names.get(&layout) {
            return name.clone();
        }
        // A recursive layout needs its name while it is being spelled.
        let early_name = self.program.layouts.is_recursive(layout).then(|| self.name(layout));
        let spelling = ensure_stack(|| self.spell(layout));
        if early_name.is_none() && spelling.len() <= LONGEST_LAYOUT {
            self.layout_names.insert(layout, spelling.clone());
            return spelling;
        }
        let name = early_name.unwrap_or_else(|| self.name(layout));
        self.legend += &format!("layout {name} = {spelling}\n");
        name
    }

    fn name(&mut self, layout: LayoutId) -> String {
        self.named_layouts += 1;
        let name = format!("L{}", self.named_layouts);
        self.layout_names.insert(layout, name.clone());
        name
    }

    fn spell(&mut self, layout: LayoutId) -> String {
        match &self.program.layouts[layout].shape {
            Shape::Number(number) => number.name().into(),
            Shape::Record(fields) => format!("{{{}}}", self.fields(fields)),
            Shape::Union(union) => self.variants(&union.variants),
            Shape::Recursive(variants) => format!("recursive {}", self.variants(variants)),
            Shape::List(element) => format!("List {}", self.layout(*element)),
            Shape::Box(content) => format!("Box {}", self.layout(*content)),
            Shape::Function => "Function".into(),
        }
    }

    fn variants(&mut self, variants: &[Variant]) -> String {
        let variant = |(number, fields): (usize, &Variant)| {
            format!("{number}{}", parenthesised(self.fields(fields)))
        };
        format!("[{}]", joined(variants.iter().enumerate(), " | ", variant))
    }

    fn fields(&mut self, fields: &[Field]) -> String {
        joined(fields, ", ", |field| self.layout(field.layout))
    }
}

fn joined<T>(
    items: impl IntoIterator<Item = T>,
    separator: &str,
    show: impl FnMut(T) -> String,
) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(separator)
}

fn parenthesised(list: String) -> String {
    if list.is_empty() { list } else { format!("({list})") }
}

/// The name of an enum's variant in snake case: `ListGet` is `list_get`, and `Field(2)` `field.2`.
fn mnemonic(variant: &impl fmt::Debug) -> String {
    let mut name = String::new();
    for letter in format!("{variant:?}").chars().filter(|&letter| letter != ')') {
        if letter.is_ascii_uppercase() && !name.is_empty() {
            name.push('_');
        }
        name.push(if letter == '(' { '.' } else { letter.to_ascii_lowercase() });
    }
    name
}

fn number(bits: u128, layout: LayoutId) -> String {
    match layout.as_number() {
        Some(NumberType::F32) => format!("{:?}", f32::from_bits(bits as u32)),
        Some(NumberType::F64) => format!("{:?}", f64::from_bits(bits as u64)),
        Some(NumberType::Dec) => format!("{}e-18", bits as i128),
        Some(number) if number.is_signed() => extended(bits, number).to_string(),
        _ => bits.to_string(),
    }
}
