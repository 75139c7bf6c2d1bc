//! Turns functions of the IR into [`Step`]s, once, so that running them looks nothing up.
//!
//! ```text
//! v2: U8 = payload 1.0 v0          CheckTag  slot 0 bits 8..16 is 1
//!                                  Extract   slot 2 = slot 0 bits 0..8
//! v3: U8 = call f v2               Move      slot 3 = slot 2
//!                                  Call      f with its frame at slot 3
//! ```
//!
//! A frame holds the parameters, then the values that cross from block to block, then those of the
//! current block, which all blocks share. Slots from `top` upwards hold nothing that is needed, so
//! that is where arguments go and where a callee's frame starts. Deep recursion thus pays only for
//! the values in front of the call.

use whittle_base::NumberType;
use whittle_ir::layout::{Field, Form, Layouts, Union};
use whittle_ir::{
    self as ir, Binary, BlockId, Callee, Function, Instruction, Operation, Program, Terminator,
    Value,
};
use whittle_runtime::{self as runtime, Report};

use crate::heap::address_of;
use crate::step::{
    BYTES_PER_STEP, Bits, CallTarget, Code, Entry, Label, Service, Slot, Slots, Step,
};

/// A switch of at most this many cases tries them in turn.
const SHORT_SWITCH: usize = 3;

/// A jump with more arguments is not searched for clashes, which takes time in their square.
const MOST_DIRECT_ARGUMENTS: usize = 32;

pub(crate) fn decode(program: &Program) -> Code {
    let mut code = Code::default();
    for function in &program.functions {
        let slots = vec![None; function.values.len()];
        let layouts = &program.layouts;
        Decoder { layouts, function, code: &mut code, slots, top: 0, frame_words: 0 }.run();
    }
    code
}

struct Decoder<'a> {
    layouts: &'a Layouts,
    function: &'a Function,
    code: &'a mut Code,
    /// Where each value lies.
    slots: Vec<Option<Slot>>,
    /// The first free slot.
    top: Slot,
    frame_words: u32,
}

impl Decoder<'_> {
    fn run(mut self) {
        let function = self.function;
        let (start, first_switch) = (self.next_label(), self.code.switches.len());
        let parameter_words = function.parameters().iter().map(|&value| self.words(value)).sum();
        self.place_shared_values();
        let shared_words = self.top;
        let mut labels = Vec::with_capacity(function.blocks.len());
        for id in function.block_ids() {
            labels.push(self.next_label());
            self.top = shared_words;
            function[id].instructions.iter().for_each(|instruction| self.instruction(instruction));
            self.terminator(id);
        }
        self.resolve_labels(start, first_switch, &labels);
        self.code.functions.push(Entry { start, parameter_words, frame_words: self.frame_words });
    }

    /// Places the parameters of every block, and the values that are used outside their own.
    fn place_shared_values(&mut self) {
        let function = self.function;
        let mut homes = vec![None; function.values.len()];
        for id in function.block_ids() {
            for &parameter in &function[id].parameters {
                self.slot(parameter);
            }
            for instruction in &function[id].instructions {
                homes[instruction.result.index()] = Some(id);
            }
        }
        for id in function.block_ids() {
            let operands = function[id].instructions.iter().flat_map(|step| &step.operands);
            for &operand in operands.chain(function[id].terminator.operands()) {
                if homes[operand.index()] != Some(id) {
                    self.slot(operand);
                }
            }
        }
    }

    /// Jumps are emitted with the numbers of their blocks, which this replaces.
    fn resolve_labels(&mut self, start: Label, first_switch: usize, labels: &[Label]) {
        for step in &mut self.code.steps[start as usize..] {
            if let Step::Jump(target)
            | Step::JumpIf { target, .. }
            | Step::JumpUnless { target, .. } = step
            {
                *target = labels[*target as usize];
            }
        }
        for (_, target) in self.code.switches[first_switch..].iter_mut().flatten() {
            *target = labels[*target as usize];
        }
    }

    fn terminator(&mut self, block: BlockId) {
        if self.function[block].terminator.has_origin() {
            self.code.locate(self.function[block].terminator_origin);
        }
        match &self.function[block].terminator {
            Terminator::Jump(target, arguments) => {
                self.assign(&self.function[*target].parameters, arguments);
                self.jump(block, *target);
            }
            Terminator::Switch { value, cases, default } => {
                self.switch(block, *value, cases, *default);
            }
            Terminator::Return(value) => {
                self.copy_value(0, *value);
                self.emit(Step::Return);
            }
            Terminator::TailCall(callee, operands) => {
                let arguments = self.top;
                let step = self.pass_arguments(*callee, operands).map_or(
                    Step::IllFormed,
                    |(callee, words)| Step::TailCall { callee, arguments, words },
                );
                self.emit(step);
            }
            Terminator::Crash(message) => {
                self.pass(&[*message]);
                self.emit(Step::Service { service: Service::Crash, operands: self.top });
            }
            Terminator::Unreachable => self.emit(Step::Unreachable),
        }
    }

    fn jump(&mut self, from: BlockId, to: BlockId) {
        if to.index() != from.index() + 1 {
            self.emit(Step::Jump(to.index() as Label));
        }
    }

    /// Assigns all at once: if a parameter is also a later argument, by way of free slots.
    fn assign(&mut self, parameters: &[Value], arguments: &[Value]) {
        let is_overwritten =
            |(index, argument)| parameters.iter().take(index).any(|earlier| earlier == argument);
        let is_direct = arguments.len() <= MOST_DIRECT_ARGUMENTS
            && !arguments.iter().enumerate().any(is_overwritten);
        let mut staged = self.top;
        if !is_direct {
            self.pass(arguments);
        }
        for (&parameter, &argument) in parameters.iter().zip(arguments) {
            let (to, words) = (self.slot(parameter), self.words(parameter));
            let from = if is_direct { self.slot(argument) } else { staged };
            self.copy(to, from, words);
            staged += words;
        }
    }

    fn switch(
        &mut self,
        block: BlockId,
        value: Value,
        cases: &[(u128, BlockId)],
        default: BlockId,
    ) {
        let (slot, words) = match self.layouts.form(self.function.layout(value)) {
            Form::Union(union) if !self.is_fresh_test(block, value) => {
                let scratch = self.claim(1);
                (self.discriminant(scratch, value, union), 1)
            }
            Form::Union(_) | Form::Number(_) | Form::Record(_) => {
                (self.slot(value), self.words(value))
            }
        };
        let label = |block: BlockId| block.index() as Label;
        match *cases {
            [(number, target)] if words == 1 && target.index() == block.index() + 1 => {
                let number = number as u64;
                return self.emit(Step::JumpUnless { slot, number, target: label(default) });
            }
            _ if words == 1 && cases.len() <= SHORT_SWITCH => {
                for &(number, target) in cases {
                    self.emit(Step::JumpIf { slot, number: number as u64, target: label(target) });
                }
            }
            _ => {
                self.emit(Step::Switch { slot, words, table: self.code.switches.len() as u32 });
                let table = cases.iter().map(|&(number, target)| (number, label(target)));
                self.code.switches.push(table.collect());
            }
        }
        self.jump(block, default);
    }

    /// Whether a block ends by comparing numbers into `value`, whose tag then needs no check.
    fn is_fresh_test(&self, block: BlockId, value: Value) -> bool {
        self.function[block].instructions.last().is_some_and(|last| {
            last.result == value
                && matches!(last.operation, Operation::Binary(test) if test.is_test())
        })
    }

    /// Passes the operands of a call, and gives what it runs with the size of its arguments.
    fn pass_arguments(&mut self, callee: Callee, operands: &[Value]) -> Option<(CallTarget, u32)> {
        let words = self.pass(operands);
        match callee {
            Callee::Function(function) => {
                Some((CallTarget::Function(function.index() as u32), words))
            }
            Callee::Address => Some((CallTarget::Address, words.checked_sub(1)?)),
            Callee::Closure => None,
        }
    }

    /// Copies values one after another to the free slots, and gives their size.
    fn pass(&mut self, values: &[Value]) -> u32 {
        let mut words = 0;
        for &value in values {
            self.copy_value(self.top + words, value);
            words += self.words(value);
        }
        self.reach(self.top + words);
        words
    }

    fn copy_value(&mut self, to: Slot, value: Value) {
        let from = self.slot(value);
        self.copy(to, from, self.words(value));
    }

    fn copy(&mut self, to: Slot, from: Slot, words: u32) {
        match words {
            _ if to == from => {}
            0 => {}
            1 => self.emit(Step::Move { to, from }),
            _ => self.emit(Step::Copy { to, from, words }),
        }
    }

    /// Where a value lies. One that has no place yet gets the next.
    fn slot(&mut self, value: Value) -> Slot {
        self.slots[value.index()].unwrap_or_else(|| {
            let slot = self.claim(self.words(value));
            self.slots[value.index()] = Some(slot);
            slot
        })
    }

    fn claim(&mut self, words: u32) -> Slot {
        let slot = self.top;
        self.top += words;
        self.reach(self.top);
        slot
    }

    fn reach(&mut self, end: Slot) {
        self.frame_words = self.frame_words.max(end);
    }

    fn size(&self, value: Value) -> u32 {
        self.layouts[self.function.layout(value)].size
    }

    fn words(&self, value: Value) -> u32 {
        self.size(value).div_ceil(8)
    }

    fn next_label(&self) -> Label {
        self.code.steps.len() as Label
    }

    /// Adds a step, with a charge in front if it does the work of several.
    fn emit(&mut self, step: Step) {
        let bytes = step.bytes_moved();
        if bytes > 2 * BYTES_PER_STEP {
            self.code.steps.push(Step::Charge { bytes });
        }
        self.code.steps.push(step);
    }
}

/// A place in a frame, in bits.
type Position = u64;

fn position(slot: Slot, bit_offset: u32) -> Position {
    u64::from(slot) * 64 + u64::from(bit_offset)
}

fn bits_at(position: Position, width: u32) -> Bits {
    Bits { slot: (position / 64) as Slot, shift: (position % 64) as u8, width: width as u8 }
}

/// The steps for each operation.
impl<'a> Decoder<'a> {
    fn instruction(&mut self, instruction: &Instruction) {
        self.code.locate(instruction.origin);
        if self.try_instruction(instruction).is_none() {
            self.emit(Step::IllFormed);
        }
    }

    fn try_instruction(&mut self, instruction: &Instruction) -> Option<()> {
        let &Instruction { result, ref operation, ref operands, .. } = instruction;
        match (operation, &operands[..]) {
            (&Operation::Number(bits), []) => self.constant(result, bits),
            (&Operation::Address(symbol), []) => self.constant(result, address_of(symbol).into()),
            (&Operation::Unary(operation), &[operand]) => {
                let (from, to) = (self.slot(operand), self.slot(result));
                let (number, result) = (self.number(operand)?, self.number(result)?);
                self.emit(Step::Unary { operation, number, result, to, from });
            }
            (&Operation::Binary(operation), &[left, right]) => {
                self.binary(result, operation, left, right)?;
            }
            (Operation::Select, &[condition, if_true, if_false]) => {
                let (condition, to) = (self.slot(condition), self.slot(result));
                self.copy_value(to, if_false);
                let from = self.slot(if_true);
                for word in 0..self.words(result) {
                    self.emit(Step::MoveIf { condition, to: to + word, from: from + word });
                }
            }
            (Operation::Record, fields) => {
                self.build(result, self.layouts.fields(self.function.layout(result)), fields);
            }
            (&Operation::Field(index), &[record]) => {
                let fields = self.layouts.fields(self.function.layout(record));
                self.extract(result, record, *fields.get(index as usize)?);
            }
            (&Operation::Tag(variant), payload) => self.tag(result, variant, payload)?,
            (&Operation::Payload { variant, field }, &[value]) => {
                let union = self.union(value)?;
                let field = *union.variants.get(variant as usize)?.get(field as usize)?;
                self.check_tag(value, union, variant, variant + 1);
                self.extract(result, value, field);
            }
            (Operation::Discriminant, &[value]) => {
                let to = self.slot(result);
                let from = self.discriminant(to, value, self.union(value)?);
                self.copy(to, from, 1);
            }
            (Operation::Reinterpret, &[value]) => self.reinterpret(result, value),
            (Operation::Retag, &[value, tag]) => self.retag(result, value, tag)?,
            (&Operation::Load(offset), &[address]) => self.load(result, address, offset),
            (&Operation::Store(offset), &[address, value]) => self.store(value, address, offset),
            (&Operation::Call(callee), arguments) => {
                let frame = self.top;
                let (callee, words) = self.pass_arguments(callee, arguments)?;
                self.emit(Step::Call { callee, frame, words });
                self.receive(result);
            }
            (Operation::Runtime { name, .. }, arguments) => {
                self.runtime(result, runtime::Function::named(name)?, arguments);
            }
            (Operation::Number(_) | Operation::Address(_) | Operation::Unary(_), _)
            | (Operation::Binary(_) | Operation::Select | Operation::Field(_), _)
            | (Operation::Payload { .. } | Operation::Discriminant | Operation::Reinterpret, _)
            | (Operation::Retag | Operation::Load(_) | Operation::Store(_), _)
            | (Operation::Managed(_), _) => return None,
            (Operation::Allocate | Operation::Reallocate | Operation::Deallocate, _)
            | (Operation::CopyBytes | Operation::EqualBytes | Operation::Report(_), _) => {
                let service = service(operation, operands.len())?;
                self.pass(operands);
                self.emit(Step::Service { service, operands: self.top });
                self.receive(result);
            }
        }
        Some(())
    }

    fn constant(&mut self, result: Value, bits: u128) {
        let to = self.slot(result);
        for word in 0..self.words(result) {
            self.emit(Step::Constant { to: to + word, bits: bits.unbounded_shr(64 * word) as u64 });
        }
    }

    #[expect(clippy::wildcard_enum_match_arm, reason = "the general step takes any operation")]
    fn binary(
        &mut self,
        result: Value,
        operation: Binary,
        left: Value,
        right: Value,
    ) -> Option<()> {
        let number = self.number(left)?;
        let slots = Slots { left: self.slot(left), right: self.slot(right), to: self.slot(result) };
        let fits_word = number.is_integer() && number.size() <= 8;
        let fills_word = fits_word && number.size() == 8;
        self.emit(match operation {
            Binary::AddWrapping if fills_word => Step::AddWords(slots),
            Binary::SubtractWrapping if fills_word => Step::SubtractWords(slots),
            Binary::MultiplyWrapping if fills_word => Step::MultiplyWords(slots),
            Binary::And if fits_word => Step::AndWords(slots),
            Binary::Equal if fits_word => Step::EqualWords(slots),
            Binary::Less if fits_word && !number.is_signed() => Step::LessWords(slots),
            _ if number.size() > 8 => Step::WideBinary { operation, number, slots },
            _ => Step::Binary { operation, number, slots },
        });
        Some(())
    }

    fn load(&mut self, result: Value, address: Value, offset: u32) {
        let (address, to) = (self.slot(address), self.slot(result));
        let layout = self.function.layout(result);
        match self.size(result) {
            0 => {}
            8 if self.number(result).is_some() => self.emit(Step::LoadWord { to, address, offset }),
            size => self.emit(Step::Load { to, address, offset, size, layout }),
        }
    }

    fn store(&mut self, value: Value, address: Value, offset: u32) {
        let (address, from) = (self.slot(address), self.slot(value));
        match self.size(value) {
            0 => {}
            8 => self.emit(Step::StoreWord { from, address, offset }),
            size => self.emit(Step::Store { from, address, offset, size }),
        }
    }

    fn tag(&mut self, result: Value, variant: u32, payload: &[Value]) -> Option<()> {
        let union = self.union(result)?;
        let fields = union.variants.get(variant as usize)?;
        let tag = self.tag_bits(result, union);
        if let (Some(tag), [], 1) = (tag, payload, self.words(result)) {
            self.emit(Step::Constant { to: tag.slot, bits: u64::from(variant) << tag.shift });
            return Some(());
        }
        self.build(result, fields, payload);
        if let Some(to) = tag {
            self.reach(self.top + 1);
            self.emit(Step::Constant { to: self.top, bits: variant.into() });
            self.emit(Step::Insert { to, from: Bits { slot: self.top, shift: 0, ..to } });
        }
        Some(())
    }

    fn retag(&mut self, result: Value, value: Value, tag: Value) -> Option<()> {
        let (source, target) = (self.union(value)?, self.union(result)?);
        let to = self.slot(result);
        if target.is_packed && self.size(result) > 0 {
            let kept = if source.is_packed { source.discriminant.offset } else { u32::MAX };
            let from = position(self.slot(value), 0);
            self.extract_bits(to, 1, from, kept.min(target.discriminant.offset));
        } else {
            self.copy_value(to, value);
        }
        let slot = self.slot(tag);
        let end = target.variants.len() as u32;
        self.emit(Step::CheckTag { tag: Bits { slot, shift: 0, width: 32 }, first: 0, end });
        if let Some(to) = self.tag_bits(result, target) {
            self.emit(Step::Insert { to, from: Bits { slot, shift: 0, ..to } });
        }
        Some(())
    }

    fn reinterpret(&mut self, result: Value, value: Value) {
        let (from, to) = (position(self.slot(value), 0), self.slot(result));
        self.extract_bits(
            to,
            self.words(result),
            from,
            8 * self.size(result).min(self.size(value)),
        );
    }

    /// Gives the slot that holds a union's checked discriminant, which is `scratch` if need be.
    fn discriminant(&mut self, scratch: Slot, value: Value, union: &Union) -> Slot {
        self.check_tag(value, union, 0, union.variants.len() as u32);
        match self.tag_bits(value, union) {
            Some(tag) if union.is_packed && tag.shift == 0 => return tag.slot,
            Some(from) => self.emit(Step::Extract { to: scratch, from }),
            None => self.emit(Step::Constant { to: scratch, bits: 0 }),
        }
        scratch
    }

    fn check_tag(&mut self, value: Value, union: &Union, first: u32, end: u32) {
        if let Some(tag) = self.tag_bits(value, union) {
            // A packed union has only zeros above its discriminant, so they are checked with it.
            let tag = if union.is_packed { Bits { width: 64 - tag.shift, ..tag } } else { tag };
            self.emit(Step::CheckTag { tag, first, end });
        }
    }

    fn tag_bits(&mut self, value: Value, union: &Union) -> Option<Bits> {
        let (slot, range) = (self.slot(value), union.discriminant);
        (range.width > 0).then(|| bits_at(position(slot, range.offset), range.width))
    }

    fn build(&mut self, result: Value, fields: &[Field], values: &[Value]) {
        let to = self.slot(result);
        let whole_words = |field: &Field| match self.width(result, *field) {
            width if (width | field.bit_offset).is_multiple_of(64) => width / 64,
            _ => 0,
        };
        let words = self.words(result);
        self.emit_if(fields.iter().map(whole_words).sum::<u32>() < words, Step::Zero { to, words });
        for (&field, &value) in fields.iter().zip(values) {
            let from = position(self.slot(value), 0);
            self.insert_bits(position(to, field.bit_offset), from, self.width(result, field));
        }
    }

    fn extract(&mut self, result: Value, whole: Value, field: Field) {
        let (from, to) = (position(self.slot(whole), field.bit_offset), self.slot(result));
        self.extract_bits(to, self.words(result), from, self.width(whole, field));
    }

    /// Fills some slots with a run of bits, zero-extended.
    fn extract_bits(&mut self, to: Slot, words: u32, from: Position, width: u32) {
        if (1..64).contains(&width) && from % 64 + u64::from(width) <= 64 {
            return self.emit(Step::Extract { to, from: bits_at(from, width) });
        }
        self.emit_if(width < 64 * words, Step::Zero { to, words });
        self.insert_bits(position(to, 0), from, width);
    }

    /// Copies a run of bits: whole slots where both ends allow, otherwise piece by piece.
    fn insert_bits(&mut self, mut to: Position, mut from: Position, mut width: u32) {
        while width > 0 {
            let room = 64 - (to % 64).max(from % 64) as u32;
            let done = if room == 64 && width >= 64 {
                self.copy((to / 64) as Slot, (from / 64) as Slot, width / 64);
                width - width % 64
            } else {
                let piece = width.min(room);
                self.emit(Step::Insert { to: bits_at(to, piece), from: bits_at(from, piece) });
                piece
            };
            (to, from, width) = (to + u64::from(done), from + u64::from(done), width - done);
        }
    }

    fn runtime(&mut self, result: Value, function: runtime::Function, arguments: &[Value]) {
        let operands = self.top;
        self.pass(arguments);
        self.emit(Step::Service { service: Service::Runtime(function), operands });
        if function.signature().results.len() == 1 {
            return self.receive(result);
        }
        let fields = self.layouts.fields(self.function.layout(result));
        let sizes = fields.iter().map(|field| self.layouts[field.layout].size);
        let mut from = self.claim(sizes.map(|size| size.div_ceil(8)).sum());
        let to = self.slot(result);
        self.emit(Step::Zero { to, words: self.words(result) });
        for &field in fields {
            let width = self.width(result, field);
            self.insert_bits(position(to, field.bit_offset), position(from, 0), width);
            from += width.div_ceil(64);
        }
    }

    /// Takes a result from the free slots, where it can stay if it has no other place.
    fn receive(&mut self, result: Value) {
        let (from, words) = (self.top, self.words(result));
        self.reach(from + words);
        let to = self.slot(result);
        self.copy(to, from, words);
    }

    /// The bits that a field takes in a record or a union.
    fn width(&self, whole: Value, field: Field) -> u32 {
        let is_packed = self.union(whole).is_some_and(|union| union.is_packed);
        let layout = &self.layouts[field.layout];
        if is_packed { layout.bits } else { 8 * layout.size }
    }

    /// The type of a number. A small packed union, such as a `Bool`, counts as its one byte.
    fn number(&self, value: Value) -> Option<NumberType> {
        match self.layouts.form(self.function.layout(value)) {
            Form::Number(number) => Some(number),
            Form::Union(union) if union.is_packed && self.size(value) == 1 => Some(NumberType::U8),
            Form::Union(_) | Form::Record(_) => None,
        }
    }

    fn union(&self, value: Value) -> Option<&'a Union> {
        match self.layouts.form(self.function.layout(value)) {
            Form::Union(union) => Some(union),
            Form::Number(_) | Form::Record(_) => None,
        }
    }

    fn emit_if(&mut self, is_needed: bool, step: Step) {
        if is_needed {
            self.emit(step);
        }
    }
}

/// The service for an operation, if it has the right number of operands.
fn service(operation: &Operation, operands: usize) -> Option<Service> {
    Some(match (operation, operands) {
        (Operation::Allocate, 1) => Service::Allocate,
        (Operation::Reallocate, 3) => Service::Reallocate,
        (Operation::Deallocate, 2) => Service::Deallocate,
        (Operation::CopyBytes, 3) => Service::CopyBytes,
        (Operation::EqualBytes, 3) => Service::EqualBytes,
        (Operation::Report(report), 1) => Service::Report(match *report {
            ir::Report::Value => Report::Value,
            ir::Report::Debug(site) => Report::Debug(site),
            ir::Report::ExpectFailed(site) => Report::ExpectFailed(site),
        }),
        _ => return None,
    })
}
