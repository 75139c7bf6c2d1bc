//! Copies a counted function, expanding each instruction that an engine does not know.

mod cells;

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::ensure_stack;
use whittle_ir::layout::{Field, LayoutId, Shape, WORD, cell};
use whittle_ir::{
    Binary, BlockId, Builder, Callee, Data, Function, Instruction, Managed, Operation, Terminator,
    Unary, Value, Values,
};

use super::Expander;
use super::counts::INLINE_WEIGHT;
use super::helpers::{Role, Shared};
use super::statics::{self, Statics};

/// Expands a function, of which each block is hot or not.
pub(super) fn function(shared: &mut Shared, source: &Function, is_hot: &[bool]) -> Function {
    let builder = Builder::new(source.name.clone(), &source.parameter_layouts(), source.result)
        .defined_at(source.origin);
    let definitions = source.definitions();
    let mut translator = Translator {
        source,
        definitions: &definitions,
        constants: source.constants(shared.layouts),
        statics: Statics::new(source, &definitions),
        values: vec![Value::new(0); source.values.len()],
        unchanged: FxHashMap::default(),
        updated: updated_lists(source),
        out: Expander::new(shared, builder),
    };
    translator.find_unchanged_fields();
    source.block_ids().for_each(|block| translator.declare_block(block));
    source.block_ids().for_each(|block| translator.block(block, is_hot[block.index()]));
    let mut function = translator.out.finish();
    function.is_library = source.is_library;
    function
}

/// See [`Translator::updated`].
fn updated_lists(function: &Function) -> FxHashSet<Value> {
    let operands = function.blocks.iter().flat_map(|block| {
        let updates = block.instructions.iter().filter(|step| {
            step.operation.is_list_update() || matches!(step.operation, Operation::Call(_))
        });
        let last = matches!(block.terminator, Terminator::TailCall(..))
            .then(|| block.terminator.operands());
        updates.map(|step| &step.operands[..]).chain(last)
    });
    operands.filter_map(|operands| operands.first().copied()).collect()
}

struct Translator<'a, 'layouts> {
    source: &'a Function,
    definitions: &'a [Option<&'a Instruction>],
    constants: Vec<bool>,
    statics: Statics<'a>,
    /// What each value of the source has become. Its blocks keep their numbers.
    values: Vec<Value>,
    /// For each spare cell, the fields that a reuse of it expects to find in place.
    unchanged: FxHashMap<Value, Vec<Field>>,
    /// The values that are changed here, or come first in a call, as a list to change does.
    updated: FxHashSet<Value>,
    out: Expander<'a, 'layouts>,
}

impl Translator<'_, '_> {
    fn declare_block(&mut self, block: BlockId) {
        let source = &self.source[block];
        if block != BlockId::ENTRY {
            let layouts: Vec<_> =
                source.parameters.iter().map(|&it| self.source.layout(it)).collect();
            self.out.block(&layouts);
        }
        if source.is_cold || matches!(source.terminator, Terminator::Crash(_)) {
            self.out.set_cold(block);
        }
        for (old, &new) in source.parameters.iter().zip(self.out.parameters(block)) {
            self.values[old.index()] = new;
        }
    }

    fn block(&mut self, block: BlockId, is_hot: bool) {
        self.out.is_compact = !is_hot;
        self.out.enter(block);
        for instruction in &self.source[block].instructions {
            self.out.set_origin(instruction.origin);
            let operands = instruction.operands.iter().map(|it| self.values[it.index()]).collect();
            if let Some(result) = self.instruction(instruction, operands) {
                self.values[instruction.result.index()] = result;
            }
        }
        let mut terminator = self.source[block].terminator.clone();
        self.out.set_origin(match terminator.has_origin() {
            true => self.source[block].terminator_origin,
            false => self.source.origin_at_end(block),
        });
        terminator.operands_mut().iter_mut().for_each(|value| *value = self.values[value.index()]);
        match &mut terminator {
            Terminator::Switch { value, .. } if self.is_recursive(*value) => {
                *value = self.out.cell_variant(*value);
            }
            Terminator::TailCall(callee, arguments) => self.find_code(callee, arguments),
            _ => {}
        }
        self.out.end(terminator);
    }

    fn is_recursive(&self, value: Value) -> bool {
        self.out.layouts.is_recursive(self.out.layout(value))
    }

    /// Turns a call of a function value into a call of its code, which is passed the value.
    fn find_code(&mut self, callee: &mut Callee, operands: &mut Values) {
        if let (Callee::Closure, Some(&closure)) = (*callee, operands.last()) {
            operands.push(self.out.load(closure, cell::FUNCTION_CODE, WORD));
            *callee = Callee::Address;
        }
    }

    /// Expands an instruction, and gives its result unless that is never read.
    fn instruction(&mut self, instruction: &Instruction, mut operands: Values) -> Option<Value> {
        let (layouts, layout) = (self.out.layouts, self.source.layout(instruction.result));
        Some(match instruction.operation {
            Operation::Managed(ref managed) => {
                return self.managed(instruction, managed, &operands);
            }
            Operation::Tag(variant) if layouts.is_recursive(layout) => {
                self.construct(instruction, variant, &layouts.variants(layout)[variant as usize])
            }
            Operation::Payload { variant, field } if self.is_recursive(operands[0]) => {
                let fields = &layouts.variants(self.out.layout(operands[0]))[variant as usize];
                self.out.load_field(operands[0], fields[field as usize])
            }
            Operation::Discriminant if self.is_recursive(operands[0]) => {
                let variant = self.out.cell_variant(operands[0]);
                self.out.emit(Unary::Convert, &[variant], layout)
            }
            Operation::Call(mut callee) => {
                self.find_code(&mut callee, &mut operands);
                self.out.emit(Operation::Call(callee), &operands, layout)
            }
            ref operation => self.out.emit(operation.clone(), &operands, layout),
        })
    }

    fn managed(
        &mut self,
        step: &Instruction,
        managed: &Managed,
        operands: &[Value],
    ) -> Option<Value> {
        let layout = self.source.layout(step.result);
        Some(match *managed {
            Managed::Retain => {
                self.retain(step.operands[0]);
                return None;
            }
            Managed::Release => {
                self.out.release(operands[0]);
                return None;
            }
            Managed::Open(variant) => return self.open(step, variant),
            Managed::Discard => {
                self.discard(step.operands[0]);
                return None;
            }
            Managed::Reuse(variant) => self.reuse(step, variant),
            Managed::Lookup(ref table) => self.lookup(table, operands[0], layout),
            Managed::Global(global) => self.out.global(global, layout),
            Managed::Closure(code) => self.closure(step, code),
            Managed::Capture { offset } => self.out.load(operands[0], offset, layout),
            Managed::Box => self.construct(step, 0, &[cell::content(self.out.element(layout))]),
            Managed::Unbox => self.out.load(operands[0], cell::HEADER, layout),
            Managed::Bytes(_) | Managed::List => self.list_literal(step, operands),
            Managed::ListWithCapacity => {
                let view = self.out.list_with_capacity(layout, operands[0]);
                self.out.list(view)
            }
            _ => self.list_operation(managed, operands),
        })
    }

    fn list_operation(&mut self, managed: &Managed, operands: &[Value]) -> Value {
        let out = &mut self.out;
        let view = out.view(operands[0]);
        let changed = match (managed, &operands[1..]) {
            (Managed::ListLength, []) => return view.length,
            (Managed::ListCapacity, []) => return out.list_capacity(view),
            (Managed::ListGet, &[index]) => return out.list_get(view, index),
            (Managed::ListTake, &[index]) => return out.list_take(view, index),
            (Managed::ListEqualBytes, &[other]) => {
                let other = out.view(other);
                return out.list_equal_bytes(view, other);
            }
            (Managed::ListSlice, &[start, length]) => out.list_slice(view, start, length),
            (Managed::ListSet, &[index, element]) => out.list_set(view, index, element),
            (Managed::ListPut, &[index, element]) => out.list_put(view, index, element),
            (Managed::ListSwap, &[first, second]) => out.list_swap(view, [first, second]),
            (Managed::ListPush, &[element]) => out.list_push(view, element),
            (Managed::ListPushUnchecked, &[element]) => out.list_push_unchecked(view, element),
            (Managed::ListPushFront, &[element]) => out.list_push_front(view, element),
            (Managed::ListConcat, &[right]) => out.list_concat(view, right),
            (Managed::ListReserve, &[extra]) => out.list_reserve(view, extra),
            (Managed::ListUnique, []) => out.list_unique(view),
            _ => unreachable!("{managed:?} is malformed, which the verifier reports"),
        };
        out.list(changed)
    }

    fn list_literal(&mut self, list: &Instruction, elements: &[Value]) -> Value {
        let layout = self.source.layout(list.result);
        let view = if self.constants[list.result.index()] {
            let element = self.out.element(layout);
            let data = [
                self.statics.elements(self.out.shared, list, element),
                Statics::storage(self.out.shared),
            ];
            let [start, storage] = data.map(|data| self.out.address(data));
            let length = self.out.word(statics::length(list));
            self.out.view_of(layout, [start, length, storage])
        } else {
            self.out.list_of(layout, elements)
        };
        self.out.list(view)
    }

    /// Retains a value of the source. One that was built here needs no test of its variant, and
    /// no count if that has no payload.
    fn retain(&mut self, value: Value) {
        let shape = &self.out.layouts[self.source.layout(value)].shape;
        match (self.definitions[value.index()], shape) {
            (Some(built), Shape::Record(_) | Shape::Union(_))
                if built.operation.is_constructor() && self.is_light(built) =>
            {
                for &part in &built.operands {
                    if self.out.layouts[self.source.layout(part)].is_counted {
                        ensure_stack(|| self.retain(part));
                    }
                }
            }
            (
                Some(&Instruction { operation: Operation::Tag(variant), .. }),
                Shape::Recursive(all),
            ) if cell::size(self.out.layouts, &all[variant as usize]) == cell::HEADER => {}
            _ => self.out.retain(self.values[value.index()]),
        }
    }

    /// Whether the operands of a constructor are few enough to retain one by one.
    fn is_light(&self, constructor: &Instruction) -> bool {
        let weights =
            constructor.operands.iter().map(|&it| self.out.shared.weight(self.source.layout(it)));
        weights.fold(0, u32::saturating_add) <= INLINE_WEIGHT
    }

    /// A table that fits in a word is shifted; a longer one is read from static data.
    fn lookup(&mut self, table: &[u32], index: Value, layout: LayoutId) -> Value {
        let out = &mut self.out;
        let index = out.emit(Unary::Convert, &[index], WORD);
        let widest = table.iter().map(|entry| u32::BITS - entry.leading_zeros()).max();
        let width = widest.unwrap_or(0).next_power_of_two();
        let entry = if table.len() * width as usize <= u64::BITS as usize {
            let packed =
                out.word(table.iter().rfold(0, |word, &entry| word << width | u64::from(entry)));
            let shift = out.with_constant(Binary::MultiplyWrapping, index, width);
            let shift = out.emit(Unary::Convert, &[shift], LayoutId::U8);
            let shifted = out.binary(Binary::ShiftRightZeroFill, packed, shift);
            out.with_constant(Binary::And, shifted, (1u64 << width) - 1)
        } else {
            let bytes = table.iter().flat_map(|entry| entry.to_le_bytes()).collect();
            let data = out.shared.constant(Role::ReadOnly, Data { bytes, addresses: Vec::new() });
            let start = out.address(data);
            let offset = out.with_constant(Binary::MultiplyWrapping, index, u32::BITS / 8);
            let address = out.add(start, offset);
            out.load(address, 0, LayoutId::U32)
        };
        out.emit(Unary::Convert, &[entry], layout)
    }
}
