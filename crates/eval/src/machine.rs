//! The loop that runs [`Step`]s.
//!
//! Frames lie one above another in a vector of words, and callers wait in another, so the depth of
//! a program's recursion costs the evaluator's own stack nothing.

use whittle_base::NumberType;
use whittle_ir::{Binary, FunctionId, Origin, Program};
use whittle_runtime::{Calls, Failure};

use crate::decode::decode;
use crate::heap::function_at;
use crate::services::{Callbacks, Services};
use crate::step::{Bits, CallTarget, Code, Entry, Label, Slot, Slots, Step};
use crate::stop::{Fault, Stop, Trap};
use crate::{Limits, arithmetic};

/// The deepest that calls may nest, which is about what the native stack holds.
const MAX_DEPTH: usize = 10_000_000;

/// The most bytes that frames may take.
const MAX_STACK: u64 = 1 << 30;

pub(crate) struct Machine<'a> {
    program: &'a Program,
    code: Code,
    stack: Stack,
    services: Services<'a>,
    /// The step at which the last run stopped, unless it gave a result.
    stopped_at: Option<Label>,
}

/// A place in a run: the next step, and the frame that it works on.
#[derive(Clone, Copy)]
struct Place {
    next: Label,
    base: u32,
}

struct Stack {
    words: Vec<u64>,
    /// Where each unfinished call goes on.
    callers: Vec<Place>,
    max_words: usize,
}

/// How control leaves a straight run of steps.
enum Exit {
    Jump(Label),
    Call { callee: Entry, frame: Slot },
    TailCall(Entry),
    Return,
}

impl<'a> Machine<'a> {
    pub(crate) fn new(program: &'a Program, limits: Limits) -> Self {
        let max_words =
            (limits.memory.map_or(MAX_STACK, |bytes| bytes.min(MAX_STACK)) / 8) as usize;
        let stack = Stack { words: vec![0], callers: Vec::new(), max_words };
        let services = Services::new(program, limits);
        Self { program, code: decode(program), stack, services, stopped_at: None }
    }

    /// Runs a function of no parameters, and gives the first word of its result.
    pub(crate) fn run(
        &mut self,
        root: FunctionId,
        callbacks: &mut Callbacks<'_>,
    ) -> Result<u64, Stop> {
        let entry = self.code.functions[root.index()];
        let mut last = entry.start;
        self.stack.callers.clear();
        let outcome = self.run_from(entry, &mut last, callbacks);
        self.stopped_at = outcome.is_err().then_some(last);
        match outcome {
            Ok(()) if self.program.layouts[self.program[root].result].size == 0 => Ok(0),
            Ok(()) => Ok(self.stack.words[0]),
            Err(Stop::Trap(trap)) => Err(self.trap(trap.fault, last)),
            Err(stop) => Err(stop),
        }
    }

    pub(crate) fn calls(&self) -> Calls<Origin> {
        let callers = self.stack.callers.iter().rev().map(|caller| caller.next - 1);
        let steps: Calls<_> = self.stopped_at.into_iter().chain(callers).collect();
        steps.filter_map(|&step| Some(self.code.origin_at(step)))
    }

    pub(crate) fn renew(&mut self, limits: Limits) {
        self.services.renew(limits);
    }

    pub(crate) fn check_for_leaks(&self) -> Result<(), Stop> {
        self.services.heap.leak().map_or(Ok(()), |leak| Err(self.trap(leak.fault, leak.origin)))
    }

    fn trap(&self, fault: Fault, step: Label) -> Stop {
        let function = self.program.functions[self.code.function_at(step)].name.clone();
        Stop::Trap(Trap { fault, function, cause: None })
    }

    /// Runs a root. If it stops, `last` is the step that stopped it.
    fn run_from(
        &mut self,
        root: Entry,
        last: &mut Label,
        callbacks: &mut Callbacks<'_>,
    ) -> Result<(), Stop> {
        let Self { code, stack, services, .. } = self;
        let mut place = stack.enter(root, 0)?;
        loop {
            let frame = Frame(&mut stack.words[place.base as usize..]);
            let exit = run_straight(code, frame, place.next, last, services, callbacks)?;
            services.count_steps(*last + 1 - place.next)?;
            place = match exit {
                Exit::Jump(next) => Place { next, ..place },
                Exit::Call { callee, frame } => {
                    stack.callers.push(Place { next: *last + 1, ..place });
                    stack.enter(callee, place.base + frame)?
                }
                Exit::TailCall(callee) => stack.enter(callee, place.base)?,
                Exit::Return => match stack.callers.pop() {
                    Some(caller) => caller,
                    None => return Ok(()),
                },
            };
        }
    }
}

impl Stack {
    /// Makes room for a function's frame.
    #[inline]
    fn enter(&mut self, entry: Entry, base: u32) -> Result<Place, Failure> {
        let end = base as usize + entry.frame_words as usize;
        if self.callers.len() > MAX_DEPTH || end + self.callers.len() > self.max_words {
            return Err(Failure::StackOverflow);
        }
        if end > self.words.len() {
            self.words.resize(end, 0);
        }
        Ok(Place { next: entry.start, base })
    }
}

/// The slots of the running function.
struct Frame<'a>(&'a mut [u64]);

impl Frame<'_> {
    #[inline(always)]
    fn get(&self, slot: Slot) -> u64 {
        self.0[slot as usize]
    }

    #[inline(always)]
    fn set(&mut self, slot: Slot, word: u64) {
        self.0[slot as usize] = word;
    }

    #[inline(always)]
    fn bits(&self, bits: Bits) -> u64 {
        self.get(bits.slot) >> bits.shift & bits.mask()
    }

    #[inline(always)]
    fn number(&self, slot: Slot, is_wide: bool) -> u128 {
        let high = if is_wide { self.get(slot + 1) } else { 0 };
        u128::from(high) << 64 | u128::from(self.get(slot))
    }

    #[inline(always)]
    fn set_number(&mut self, slot: Slot, is_wide: bool, bits: u128) {
        self.set(slot, bits as u64);
        if is_wide {
            self.set(slot + 1, (bits >> 64) as u64);
        }
    }

    #[inline(never)]
    fn wide_binary(
        &mut self,
        operation: Binary,
        number: NumberType,
        slots: Slots,
    ) -> Result<(), Stop> {
        let left = self.number(slots.left, true);
        let right = self.number(slots.right, !operation.is_shift());
        let bits = arithmetic::binary(operation, number, left, right)?;
        self.set_number(slots.to, !operation.is_test(), bits);
        Ok(())
    }

    #[inline(always)]
    fn combine(&mut self, slots: Slots, operation: impl FnOnce(u64, u64) -> u64) {
        self.set(slots.to, operation(self.get(slots.left), self.get(slots.right)));
    }

    #[inline(always)]
    fn copy(&mut self, to: Slot, from: Slot, words: u32) {
        self.0.copy_within(from as usize..(from + words) as usize, to as usize);
    }

    #[inline(always)]
    fn starting_at(&mut self, slot: Slot) -> &mut [u64] {
        &mut self.0[slot as usize..]
    }
}

/// Runs steps from `start` until one, which is left in `last`, sends control elsewhere.
#[inline(always)]
fn run_straight(
    code: &Code,
    mut frame: Frame<'_>,
    start: Label,
    last: &mut Label,
    services: &mut Services<'_>,
    callbacks: &mut Callbacks<'_>,
) -> Result<Exit, Stop> {
    for (step, label) in code.steps[start as usize..].iter().zip(start..) {
        *last = label;
        match *step {
            Step::Constant { to, bits } => frame.set(to, bits),
            Step::Zero { to, words } => frame.starting_at(to)[..words as usize].fill(0),
            Step::Move { to, from } => frame.set(to, frame.get(from)),
            Step::MoveIf { condition, to, from } => {
                if frame.get(condition) != 0 {
                    frame.set(to, frame.get(from));
                }
            }
            Step::Copy { to, from, words } => frame.copy(to, from, words),
            Step::Extract { to, from } => frame.set(to, frame.bits(from)),
            Step::Insert { to, from } => {
                let others = frame.get(to.slot) & !(to.mask() << to.shift);
                frame.set(to.slot, others | frame.bits(from) << to.shift);
            }
            Step::CheckTag { tag, first, end } => {
                if !(first.into()..end.into()).contains(&frame.bits(tag)) {
                    return Err(Fault::BadTag.into());
                }
            }
            Step::Charge { bytes } => services.charge(bytes),

            Step::AddWords(slots) => frame.combine(slots, u64::wrapping_add),
            Step::SubtractWords(slots) => frame.combine(slots, u64::wrapping_sub),
            Step::MultiplyWords(slots) => frame.combine(slots, u64::wrapping_mul),
            Step::AndWords(slots) => frame.combine(slots, |left, right| left & right),
            Step::EqualWords(slots) => frame.combine(slots, |left, right| (left == right).into()),
            Step::LessWords(slots) => frame.combine(slots, |left, right| (left < right).into()),
            Step::Binary { operation, number, slots } => {
                let (left, right) = (frame.get(slots.left).into(), frame.get(slots.right).into());
                frame.set(slots.to, arithmetic::binary(operation, number, left, right)? as u64);
            }
            Step::WideBinary { operation, number, slots } => {
                frame.wide_binary(operation, number, slots)?;
            }
            Step::Unary { operation, number, result, to, from } => {
                let bits = frame.number(from, number.size() > 8);
                let bits = arithmetic::unary(operation, number, result, bits)?;
                frame.set_number(to, result.size() > 8, bits);
            }

            Step::Load { to, address, offset, size, layout } => {
                let address = frame.get(address).wrapping_add(offset.into());
                services.load(address, size, layout, frame.starting_at(to))?;
            }
            Step::Store { from, address, offset, size } => {
                let address = frame.get(address).wrapping_add(offset.into());
                services.store(address, size, frame.starting_at(from))?;
            }
            Step::LoadWord { to, address, offset } => {
                frame.set(to, services.heap.word(frame.get(address).wrapping_add(offset.into()))?);
            }
            Step::StoreWord { from, address, offset } => {
                let address = frame.get(address).wrapping_add(offset.into());
                services.heap.set_word(address, frame.get(from))?;
            }
            Step::Service { service, operands } => {
                services.serve(service, frame.starting_at(operands), label, callbacks)?;
            }

            Step::Jump(target) => return Ok(Exit::Jump(target)),
            Step::JumpIf { slot, number, target } if frame.get(slot) == number => {
                return Ok(Exit::Jump(target));
            }
            Step::JumpUnless { slot, number, target } if frame.get(slot) != number => {
                return Ok(Exit::Jump(target));
            }
            Step::JumpIf { .. } | Step::JumpUnless { .. } => {}
            Step::Switch { slot, words, table } => {
                let (cases, number) =
                    (&code.switches[table as usize], frame.number(slot, words > 1));
                if let Ok(index) = cases.binary_search_by_key(&number, |&(case, _)| case) {
                    return Ok(Exit::Jump(cases[index].1));
                }
            }
            Step::Call { callee, frame: start, words } => {
                let callee = resolve(code, callee, frame.starting_at(start), words)?;
                return Ok(Exit::Call { callee, frame: start });
            }
            Step::TailCall { callee, arguments, words } => {
                let callee = resolve(code, callee, frame.starting_at(arguments), words)?;
                frame.copy(0, arguments, words);
                return Ok(Exit::TailCall(callee));
            }
            Step::Return => return Ok(Exit::Return),
            Step::Unreachable => return Err(Fault::Unreachable.into()),
            Step::IllFormed => return Err(Fault::IllFormed.into()),
        }
    }
    Err(Fault::Unreachable.into())
}

/// The function that a call with so many words of arguments runs.
#[inline(always)]
fn resolve(code: &Code, callee: CallTarget, arguments: &[u64], words: u32) -> Result<Entry, Fault> {
    let index = match callee {
        CallTarget::Function(index) => index as usize,
        CallTarget::Address => function_at(arguments[words as usize]),
    };
    let entry = code.functions.get(index).filter(|entry| entry.parameter_words == words);
    entry.copied().ok_or(Fault::BadCall)
}
