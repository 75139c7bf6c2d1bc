//! Writes a program as text.
//!
//! Values are numbered in order of appearance and layouts by first mention, so that the text
//! changes only where the program does. A layout too long to repeat is named, and listed first.
//! So is a long chain of origins.
//!
//! ```text
//! file "main.roc": total, double
//!
//! fn total(v0: {count: U64, name: Str}) -> [0 Err | 1 Ok(U64)]  @ 3:9
//!     v1: U64 = field.0 v0                        @ 3:23
//!     v2: U64 = add v1, v1                        @ double:1:14 < 3:16
//! ```

use std::fmt::{self, Display, Formatter, Write};

use rustc_hash::FxHashMap;
use whittle_base::{NumberType, ensure_stack};

use crate::bits::extended;
use crate::ids::{FunctionId, Value};
use crate::layout::{Field, LayoutId, Shape, Variant};
use crate::operation::{Callee, Managed, Operation, Report, Symbol};
use crate::origin::{Node, Origin, Origins, Position, RoutineId};
use crate::program::{Block, Function, Instruction, Program, Terminator};

/// The longest spelling of a layout that is written out at each use.
const LONGEST_LAYOUT: usize = 32;
/// The most links of a chain of origins that are written out at each use.
const LONGEST_CHAIN: usize = 6;
/// The width that a line is padded to before its origin.
const ORIGIN_COLUMN: usize = 46;

impl Display for Program {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str(&Printer::new(self, true).print(|_| true))
    }
}

impl Program {
    /// The text of the functions that are wanted, where a position in the library is only the name
    /// of its routine. `Display` gives all functions, and every position in full.
    pub fn listing(&self, wanted: impl Fn(FunctionId) -> bool) -> String {
        Printer::new(self, false).print(wanted)
    }
}

struct Printer<'a> {
    program: &'a Program,
    function_names: Vec<String>,
    layout_names: FxHashMap<LayoutId, String>,
    named_layouts: usize,
    value_numbers: FxHashMap<Value, usize>,
    origins: OriginPrinter<'a>,
    legend: String,
    text: String,
}

impl<'a> Printer<'a> {
    fn new(program: &'a Program, locates_library: bool) -> Self {
        let known = [(LayoutId::STR, "Str"), (LayoutId::FUNCTION, "Function")];
        Self {
            program,
            function_names: distinct(program.functions.iter().map(|function| &*function.name)),
            layout_names: known.into_iter().map(|(id, name)| (id, name.into())).collect(),
            named_layouts: 0,
            value_numbers: FxHashMap::default(),
            origins: OriginPrinter::new(&program.origins, locates_library),
            legend: String::new(),
            text: String::new(),
        }
    }

    fn print(mut self, wanted: impl Fn(FunctionId) -> bool) -> String {
        for id in self.program.function_ids().filter(|&id| wanted(id)) {
            self.function(id).expect("writing to a string cannot fail");
        }
        (self.origins.legend() + &self.legend + &self.text).trim_start().to_owned()
    }

    /// Writes one line of a function, and where it comes from.
    fn line(&mut self, function: &Function, line: &str, origin: Origin) -> fmt::Result {
        match self.origins.chain(function, origin) {
            Some(chain) => writeln!(self.text, "{line:ORIGIN_COLUMN$}  @ {chain}"),
            None => writeln!(self.text, "{line}"),
        }
    }

    fn function(&mut self, id: FunctionId) -> fmt::Result {
        let function = &self.program[id];
        self.value_numbers.clear();
        let parameters = self.parameters(function, function.parameters());
        let (result, name) = (self.layout(function.result), &self.function_names[id.index()]);
        let heading = format!("fn {name}({parameters}) -> {result}");
        self.text.push('\n');
        self.line(function, &heading, function.origin)?;
        for (position, block) in function.blocks.iter().enumerate() {
            if position > 0 {
                self.label(function, position, block)?;
            }
            block.instructions.iter().try_for_each(|step| self.instruction(function, step))?;
            let terminator = self.terminator(&block.terminator);
            let origin = block.terminator.has_origin().then_some(block.terminator_origin);
            self.line(function, &format!("    {terminator}"), origin.unwrap_or(Origin::NONE))?;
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
        let action = self.action(&instruction.operation, layout, &operands);
        let is_call =
            matches!(instruction.operation, Operation::Call(_) | Operation::Runtime { .. });
        if layout == LayoutId::UNIT && instruction.has_effect(layout) && !is_call {
            return self.line(function, &format!("    {action}"), instruction.origin);
        }
        let (result, layout) = (self.value(instruction.result), self.layout(layout));
        self.line(function, &format!("    {result}: {layout} = {action}"), instruction.origin)
    }

    fn action(&self, operation: &Operation, layout: LayoutId, operands: &str) -> String {
        let function = |id: &FunctionId| &self.function_names[id.index()];
        let name = match operation {
            Operation::Call(callee) => return format!("call {}({operands})", self.callee(*callee)),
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
            Operation::Select
            | Operation::Record
            | Operation::Field(_)
            | Operation::Tag(_)
            | Operation::Discriminant
            | Operation::Reinterpret
            | Operation::Retag
            | Operation::Load(_)
            | Operation::Store(_)
            | Operation::Allocate
            | Operation::Reallocate
            | Operation::Deallocate
            | Operation::CopyBytes
            | Operation::EqualBytes => mnemonic(operation),
        };
        if operands.is_empty() { name } else { format!("{name} {operands}") }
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
        if layout == LayoutId::BOOL {
            self.layout_names.insert(layout, "Bool".into());
            if self.program.layouts.part_names(layout).iter().any(|names| names.len() > 1) {
                let spelling = self.spell(layout);
                self.legend += &format!("layout Bool = {spelling}\n");
            }
            return "Bool".into();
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
            Shape::Record(fields) => self.record(layout, fields),
            Shape::Union(union) => self.variants(layout, &union.variants),
            Shape::Recursive(variants) => format!("recursive {}", self.variants(layout, variants)),
            Shape::List(element) => format!("List {}", self.layout(*element)),
            Shape::Box(content) => format!("Box {}", self.layout(*content)),
            Shape::Function => "Function".into(),
        }
    }

    fn record(&mut self, layout: LayoutId, fields: &[Field]) -> String {
        let names = part_names(self.program, layout);
        let field = |(field, names): (&Field, Option<String>)| match names {
            Some(names) => format!("{names}: {}", self.layout(field.layout)),
            None => self.layout(field.layout),
        };
        format!("{{{}}}", joined(fields.iter().zip(names), ", ", field))
    }

    fn variants(&mut self, layout: LayoutId, variants: &[Variant]) -> String {
        let names = part_names(self.program, layout);
        let variant = |(number, fields): (usize, &Variant)| {
            let payload = parenthesised(joined(fields, ", ", |field| self.layout(field.layout)));
            match &names[number] {
                Some(names) => format!("{number} {names}{payload}"),
                None => format!("{number}{payload}"),
            }
        };
        format!("[{}]", joined(variants.iter().enumerate(), " | ", variant))
    }
}

/// The names of each part of a layout, unless its number says as much, as in a tuple.
fn part_names(program: &Program, layout: LayoutId) -> Vec<Option<String>> {
    let parts = program.layouts.part_names(layout).into_iter().map(|names| names.join("/"));
    let is_telling = |number: usize, names: &str| !names.is_empty() && names != number.to_string();
    parts.enumerate().map(|(number, names)| is_telling(number, &names).then_some(names)).collect()
}

/// A link of a chain of origins as it is written.
#[derive(Clone, Copy)]
enum Link {
    At(Position),
    /// The long chain of this number in the legend.
    Named(usize),
}

/// Spells origins, and gathers the legend that they need.
struct OriginPrinter<'a> {
    origins: &'a Origins,
    /// Whether a position in the library has its line and column.
    locates_library: bool,
    routine_names: Vec<String>,
    /// The routines whose lines have been given, in order of first mention.
    mentioned: Vec<RoutineId>,
    is_mentioned: Vec<bool>,
    links: FxHashMap<Origin, Vec<Link>>,
    long_chains: Vec<String>,
}

impl<'a> OriginPrinter<'a> {
    fn new(origins: &'a Origins, locates_library: bool) -> Self {
        Self {
            origins,
            locates_library,
            routine_names: distinct(origins.routines().iter().map(|routine| &*routine.name)),
            mentioned: Vec::new(),
            is_mentioned: vec![false; origins.routines().len()],
            links: FxHashMap::default(),
            long_chains: Vec::new(),
        }
    }

    /// The text of an origin in a function, if it has any.
    fn chain(&mut self, function: &Function, origin: Origin) -> Option<String> {
        let links = self.links(origin);
        (!links.is_empty()).then(|| self.spell(&links, Some(&function.name)))
    }

    fn links(&mut self, origin: Origin) -> Vec<Link> {
        let (inner, call) = match self.origins.node(origin) {
            None => return Vec::new(),
            Some(Node::At(position)) => return vec![Link::At(position)],
            Some(Node::Inlined { inner, call }) => (inner, call),
        };
        if let Some(known) = self.links.get(&origin) {
            return known.clone();
        }
        let mut links = ensure_stack(|| [self.links(inner), self.links(call)].concat());
        if links.len() > LONGEST_CHAIN {
            let spelling = self.spell(&links, None);
            self.long_chains.push(spelling);
            links = vec![Link::Named(self.long_chains.len())];
        }
        self.links.insert(origin, links.clone());
        links
    }

    /// Joins some links. A position in the routine called `within` goes without that name.
    fn spell(&mut self, links: &[Link], within: Option<&str>) -> String {
        joined(links, " < ", |&link| {
            let Position { routine, line, column } = match link {
                Link::At(position) => position,
                Link::Named(number) => return format!("O{number}"),
            };
            let name = &self.routine_names[routine.index()];
            if self.origins.routines()[routine.index()].is_library && !self.locates_library {
                return name.clone();
            }
            if !std::mem::replace(&mut self.is_mentioned[routine.index()], true) {
                self.mentioned.push(routine);
            }
            if within == Some(name) {
                format!("{line}:{column}")
            } else {
                format!("{name}:{line}:{column}")
            }
        })
    }

    /// A line for each file with the routines in it, and one for each long chain.
    fn legend(mut self) -> String {
        let file = |id: &RoutineId| {
            let routine = &self.origins.routines()[id.index()];
            (if routine.is_library { "library" } else { "file" }, &routine.file)
        };
        self.mentioned.sort_by_key(file);
        let files = self.mentioned.chunk_by(|left, right| file(left) == file(right)).map(|ids| {
            let (kind, name) = file(&ids[0]);
            format!(
                "{kind} {name:?}: {}\n",
                joined(ids, ", ", |id| self.routine_names[id.index()].clone())
            )
        });
        let chains = (1..).zip(&self.long_chains);
        files.chain(chains.map(|(number, chain)| format!("origin O{number} = {chain}\n"))).collect()
    }
}

/// The same names, with `#2`, `#3` and so on after those that came before.
fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut counts = FxHashMap::<&str, u32>::default();
    let numbered = |name| match *counts.entry(name).and_modify(|count| *count += 1).or_insert(1) {
        1 => name.to_owned(),
        count => format!("{name}#{count}"),
    };
    names.map(numbered).collect()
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
