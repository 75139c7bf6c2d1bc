//! The steps that reach beyond the frame: to the heap, the runtime or the host.

use whittle_ir::Program;
use whittle_ir::layout::{Form, LayoutId, Layouts, cell};
use whittle_runtime::{
    Arguments, Effect, Failure, Function, Handle, Host, Kind, Listener, Resources,
};

use crate::Limits;
use crate::heap::Heap;
use crate::step::{BYTES_PER_STEP, Label, Service};
use crate::stop::{Fault, Resource, Stop};

/// Where the effects and reports of one run go.
pub(crate) struct Callbacks<'a> {
    pub(crate) host: &'a mut dyn Host,
    pub(crate) listener: &'a mut Listener<'a>,
}

pub(crate) struct Services<'a> {
    layouts: &'a Layouts,
    pub(crate) heap: Heap,
    resources: Resources,
    steps_left: u64,
    output_left: u64,
    /// Where a runtime function leaves the bytes that it gives.
    buffer: Vec<u8>,
}

impl<'a> Services<'a> {
    pub(crate) fn new(program: &'a Program, limits: Limits) -> Self {
        Self {
            layouts: &program.layouts,
            heap: Heap::new(&program.data, limits.memory.unwrap_or(u64::MAX)),
            resources: Resources::default(),
            steps_left: limits.steps.unwrap_or(u64::MAX),
            output_left: limits.output.unwrap_or(u64::MAX),
            buffer: Vec::new(),
        }
    }

    pub(crate) fn renew(&mut self, limits: Limits) {
        self.steps_left = limits.steps.unwrap_or(u64::MAX);
        self.output_left = limits.output.unwrap_or(u64::MAX);
    }

    #[inline]
    pub(crate) fn load(
        &self,
        address: u64,
        size: u32,
        layout: LayoutId,
        to: &mut [u64],
    ) -> Result<(), Fault> {
        let (bytes, is_written) = self.heap.peek(address, size.into())?;
        if !is_written {
            self.check_all_but_padding(address, layout)?;
        }
        let (words, rest) = bytes.as_chunks();
        for (to, &word) in to.iter_mut().zip(words) {
            *to = u64::from_le_bytes(word);
        }
        if !rest.is_empty() {
            to[words.len()] = little_endian(rest);
        }
        Ok(())
    }

    /// Checks that each number and discriminant of the value at an address has been written.
    #[cold]
    fn check_all_but_padding(&self, address: u64, layout: LayoutId) -> Result<(), Fault> {
        let mut pending = vec![(address, layout)];
        while let Some((address, layout)) = pending.pop() {
            let fields = match self.layouts.form(layout) {
                Form::Record(fields) => fields,
                Form::Union(union) if !union.is_packed => {
                    let (offset, width) = (union.discriminant.offset, union.discriminant.width);
                    let tag =
                        self.heap.read(address + u64::from(offset / 8), (width / 8).into())?;
                    union.variants.get(little_endian(tag) as usize).ok_or(Fault::BadTag)?
                }
                Form::Number(_) | Form::Union(_) => {
                    self.heap.read(address, self.layouts[layout].size.into())?;
                    continue;
                }
            };
            let sized = fields.iter().filter(|field| self.layouts[field.layout].size > 0);
            pending.extend(sized.map(|field| (address + u64::from(field.offset()), field.layout)));
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn store(&mut self, address: u64, size: u32, from: &[u64]) -> Result<(), Fault> {
        let (words, rest) = self.heap.write(address, size.into())?.as_chunks_mut();
        for (to, word) in words.iter_mut().zip(from) {
            *to = word.to_le_bytes();
        }
        if !rest.is_empty() {
            rest.copy_from_slice(&from[words.len()].to_le_bytes()[..rest.len()]);
        }
        Ok(())
    }

    /// Carries out the step at `label`, whose operands and then whose result `slots` starts with.
    pub(crate) fn serve(
        &mut self,
        service: Service,
        slots: &mut [u64],
        label: Label,
        callbacks: &mut Callbacks<'_>,
    ) -> Result<(), Stop> {
        match service {
            Service::Allocate => {
                self.charge(slots[0]);
                slots[0] = self.heap.allocate(slots[0], label)?;
            }
            Service::Reallocate => {
                self.charge(slots[2]);
                slots[0] = self.heap.reallocate(slots[0], slots[1], slots[2], label)?;
            }
            Service::Deallocate => {
                self.heap.free(slots[0], slots[1])?;
                self.resources.release(slots[0], slots[1]);
            }
            Service::CopyBytes => {
                self.charge(slots[2]);
                self.heap.copy(slots[0], slots[1], slots[2])?;
            }
            Service::EqualBytes => {
                self.charge(slots[2]);
                let left = self.heap.read(slots[0], slots[2])?;
                slots[0] = (left == self.heap.read(slots[1], slots[2])?).into();
            }
            Service::Report(report) => {
                self.count_output(slots[1])?;
                let text = self.heap.read(slots[0], slots[1])?;
                (callbacks.listener)(callbacks.host, report, text);
            }
            Service::Crash => {
                let message = String::from_utf8_lossy(self.heap.read(slots[0], slots[1])?);
                return Err(Failure::Crash(message.into_owned()).into());
            }
            Service::Runtime(function) => self.call(function, slots, label, callbacks.host)?,
        }
        Ok(())
    }

    fn call(
        &mut self,
        function: Function,
        slots: &mut [u64],
        label: Label,
        host: &mut dyn Host,
    ) -> Result<(), Stop> {
        let signature = function.signature();
        let mut lent = 0;
        let mut rest = &*slots;
        for &kind in signature.parameters {
            if kind == Kind::Bytes {
                lent += self.heap.lend(rest[0], rest[1])?.len() as u64;
            } else if kind == Kind::Handle {
                self.heap.lend(rest[0], rest[1])?;
            }
            rest = &rest[words_of(kind)..];
        }
        self.charge(lent);
        if signature.effect == Effect::Host && signature.parameters.contains(&Kind::Bytes) {
            self.count_output(lent)?;
        }
        let mut arguments = Operands { slots, heap: &self.heap, resources: &mut self.resources };
        let results = function.call(&mut arguments, &mut self.buffer, host)?;
        let mut to = 0;
        for (&kind, bits) in signature.results.iter().zip(results) {
            let words = if kind == Kind::Bytes {
                self.new_list(label)?
            } else {
                [bits as u64, (bits >> 64) as u64, 0]
            };
            slots[to..][..words_of(kind)].copy_from_slice(&words[..words_of(kind)]);
            to += words_of(kind);
        }
        Ok(())
    }

    /// Copies the buffer to a new list.
    fn new_list(&mut self, label: Label) -> Result<[u64; 3], Stop> {
        let length = self.buffer.len() as u64;
        let size = u64::from(cell::LIST_HEADER) + length;
        let storage = self.heap.allocate(size, label)?;
        let elements = storage + u64::from(cell::LIST_HEADER);
        self.heap.set_word(storage, cell::ONE)?;
        self.heap.set_word(storage + u64::from(cell::LIST_LIMIT), storage + size)?;
        self.heap.write(elements, length)?.copy_from_slice(&self.buffer);
        Ok([elements, length, storage])
    }

    /// Counts the steps of a straight run.
    #[inline(always)]
    pub(crate) fn count_steps(&mut self, steps: u32) -> Result<(), Stop> {
        match self.steps_left.checked_sub(steps.into()) {
            Some(left) => self.steps_left = left,
            None => return Err(Stop::Exhausted(Resource::Steps)),
        }
        Ok(())
    }

    /// Counts work on many bytes as many steps. The next jump finds if none are left. No allocation
    /// has 2^32 bytes, so a request for more fails before it costs anything.
    pub(crate) fn charge(&mut self, bytes: u64) {
        self.steps_left = self.steps_left.saturating_sub(bytes.min(1 << 32) / BYTES_PER_STEP);
    }

    /// Empty text counts as a byte, since it may end a line.
    fn count_output(&mut self, bytes: u64) -> Result<(), Stop> {
        let left = self.output_left.checked_sub(bytes.max(1));
        self.output_left = left.ok_or(Stop::Exhausted(Resource::Output))?;
        Ok(())
    }
}

fn words_of(kind: Kind) -> usize {
    match kind {
        Kind::Bytes | Kind::Handle => cell::LIST_FIELDS.len(),
        Kind::U128 | Kind::I128 => 2,
        Kind::Bool | Kind::U8 | Kind::U64 | Kind::F32 | Kind::F64 => 1,
        _ => unreachable!("every `Kind` has an arm"),
    }
}

#[inline]
fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte))
}

/// The arguments of a runtime function, whose lists have been checked.
struct Operands<'a> {
    slots: &'a [u64],
    heap: &'a Heap,
    resources: &'a mut Resources,
}

impl<'a> Arguments<'a> for Operands<'a> {
    fn word(&mut self) -> u64 {
        self.slots.split_off_first().copied().unwrap_or_default()
    }

    fn bytes(&mut self) -> &'a [u8] {
        let [elements, length, _storage] = [self.word(), self.word(), self.word()];
        self.heap.lend(elements, length).unwrap_or_default()
    }

    fn handle(&mut self) -> Option<Handle<'_>> {
        let [elements, length, _storage] = [self.word(), self.word(), self.word()];
        self.resources.handle(elements, length)
    }
}
