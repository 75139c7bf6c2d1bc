//! A heap of bytes that knows which of them are allocated, and which have been written.
//!
//! ```text
//! address = | generation: 6 bits | allocation: 26 bits | offset: 32 bits |
//! ```
//!
//! An address names its allocation, so no amount of overrun lands in a neighbour. A freed
//! allocation's number waits in a queue before it is used again, and then has another generation,
//! so a stale address stays recognisable while the table stays as small as the live heap.

use std::collections::VecDeque;
use std::ops::Range;

use whittle_ir::{Data, Symbol};
use whittle_runtime::{Failure, heap_allowance};

use crate::step::Label;
use crate::stop::{Fault, Resource, Stop};

const OFFSET_BITS: u32 = 32;
const INDEX_BITS: u32 = 26;
const GENERATIONS: u8 = 1 << (u64::BITS - OFFSET_BITS - INDEX_BITS);

/// How many freed numbers wait before the oldest is used again.
const QUARANTINE: usize = 4096;

/// Functions have addresses from here up, in allocation 0, which is empty.
const FIRST_FUNCTION: u64 = 1 << 31;

/// The address of static data or of a function.
pub(crate) fn address_of(symbol: Symbol) -> u64 {
    match symbol {
        Symbol::Data(data) => (data.index() as u64 + 1) << OFFSET_BITS,
        Symbol::Function(function) => FIRST_FUNCTION + function.index() as u64,
    }
}

/// The position of the function that an address would name.
pub(crate) fn function_at(address: u64) -> usize {
    address.wrapping_sub(FIRST_FUNCTION) as usize
}

#[derive(Default)]
struct Allocation {
    /// The contents, then a bit for each byte that is set once the byte has been written.
    storage: Box<[u8]>,
    size: u32,
    /// The step that allocated it.
    origin: Label,
    generation: u8,
    is_freed: bool,
}

impl Allocation {
    fn new(size: u32, origin: Label, generation: u8) -> Self {
        let storage = vec![0; size as usize + size.div_ceil(8) as usize].into();
        Self { storage, size, origin, generation, is_freed: false }
    }

    /// Whether all of a range has been written.
    #[inline(always)]
    fn is_written(&self, range: Range<usize>) -> bool {
        let flags = &self.storage[self.size as usize..];
        if is_one_word(&range) {
            return flags[range.start / 8] == u8::MAX;
        }
        let mut start = range.start;
        while start < range.end {
            let (mask, count) = flag_mask(start, range.end);
            if flags[start / 8] & mask != mask {
                return false;
            }
            start += count;
        }
        true
    }

    #[inline(always)]
    fn mark(&mut self, range: Range<usize>, is_written: bool) {
        let flags = &mut self.storage[self.size as usize..];
        if is_written && is_one_word(&range) {
            flags[range.start / 8] = u8::MAX;
            return;
        }
        let mut start = range.start;
        while start < range.end {
            let (mask, count) = flag_mask(start, range.end);
            let flag = &mut flags[start / 8];
            *flag = if is_written { *flag | mask } else { *flag & !mask };
            start += count;
        }
    }
}

/// Whether a range is the common case, whose flags are exactly one byte.
#[inline(always)]
fn is_one_word(range: &Range<usize>) -> bool {
    range.start.is_multiple_of(8) && range.end - range.start == 8
}

/// Of the bytes from `start` to `end`, the flags that share a byte with the first, and their count.
#[inline(always)]
fn flag_mask(start: usize, end: usize) -> (u8, usize) {
    let count = (8 - start % 8).min(end - start);
    ((u8::MAX >> (8 - count)) << (start % 8), count)
}

/// What is still allocated.
pub(crate) struct Leak {
    pub(crate) fault: Fault,
    /// The step that allocated some of it.
    pub(crate) origin: Label,
}

pub(crate) struct Heap {
    /// The empty allocation, the static data, then the rest.
    allocations: Vec<Allocation>,
    /// How many of those are the empty allocation and static data.
    statics: usize,
    freed: VecDeque<u32>,
    bytes_in_use: u64,
    /// The most that the embedder allows.
    limit: u64,
    /// The most that the system has room for.
    allowance: u64,
}

impl Heap {
    pub(crate) fn new(data: &[Data], limit: u64) -> Self {
        let mut allocations = vec![Allocation::default()];
        for Data { bytes, addresses } in data {
            let mut allocation = Allocation::new(bytes.len() as u32, 0, 0);
            allocation.storage[..bytes.len()].copy_from_slice(bytes);
            allocation.mark(0..bytes.len(), true);
            for &(offset, symbol) in addresses {
                let word = &mut allocation.storage[offset as usize..][..8];
                word.copy_from_slice(&address_of(symbol).to_le_bytes());
            }
            allocations.push(allocation);
        }
        let statics = allocations.len();
        let allowance = heap_allowance() as u64;
        Self { allocations, statics, freed: VecDeque::new(), bytes_in_use: 0, limit, allowance }
    }

    pub(crate) fn allocate(&mut self, size: u64, origin: Label) -> Result<u64, Stop> {
        let size = u32::try_from(size).map_err(|_| Failure::OutOfMemory)?;
        let bytes_in_use = self.bytes_in_use + u64::from(size);
        if bytes_in_use > self.limit {
            return Err(Stop::Exhausted(Resource::Memory));
        }
        if bytes_in_use > self.allowance {
            return Err(Failure::OutOfMemory.into());
        }
        let index = self.vacant_index()?;
        let generation = (self.allocations[index].generation + 1) % GENERATIONS;
        self.allocations[index] = Allocation::new(size, origin, generation);
        self.bytes_in_use = bytes_in_use;
        Ok((u64::from(generation) << INDEX_BITS | index as u64) << OFFSET_BITS)
    }

    fn vacant_index(&mut self) -> Result<usize, Failure> {
        if self.freed.len() > QUARANTINE
            && let Some(index) = self.freed.pop_front()
        {
            return Ok(index as usize);
        }
        if self.allocations.len() == 1 << INDEX_BITS {
            return Err(Failure::OutOfMemory);
        }
        self.allocations.push(Allocation::default());
        Ok(self.allocations.len() - 1)
    }

    /// Always moves the contents, so that a stale address into them is caught.
    pub(crate) fn reallocate(
        &mut self,
        address: u64,
        size: u64,
        new_size: u64,
        origin: Label,
    ) -> Result<u64, Stop> {
        let moved = self.allocate(new_size, origin)?;
        self.copy(moved, address, size.min(new_size))?;
        self.free(address, size)?;
        Ok(moved)
    }

    pub(crate) fn free(&mut self, address: u64, size: u64) -> Result<(), Fault> {
        let (index, range) = self.locate(address, size).map_err(|fault| {
            if fault == Fault::UseAfterFree { Fault::DoubleFree } else { Fault::BadFree }
        })?;
        let allocation = &mut self.allocations[index];
        if index < self.statics || range != (0..allocation.size as usize) {
            return Err(Fault::BadFree);
        }
        (allocation.storage, allocation.is_freed) = (Box::default(), true);
        self.bytes_in_use -= size;
        self.freed.push_back(index as u32);
        Ok(())
    }

    /// Reads a word, which must have been written.
    #[inline(always)]
    pub(crate) fn word(&self, address: u64) -> Result<u64, Fault> {
        let (index, range) = self.locate(address, 8)?;
        let allocation = &self.allocations[index];
        match allocation.storage[range.start..].first_chunk() {
            Some(&word) if allocation.is_written(range) => Ok(u64::from_le_bytes(word)),
            _ => Err(Fault::UninitialisedRead),
        }
    }

    #[inline(always)]
    pub(crate) fn set_word(&mut self, address: u64, word: u64) -> Result<(), Fault> {
        if let Some(bytes) = self.write(address, 8)?.first_chunk_mut() {
            *bytes = word.to_le_bytes();
        }
        Ok(())
    }

    /// Some bytes, and whether all of them have been written.
    #[inline]
    pub(crate) fn peek(&self, address: u64, size: u64) -> Result<(&[u8], bool), Fault> {
        let (index, range) = self.locate(address, size)?;
        let allocation = &self.allocations[index];
        Ok((&allocation.storage[range.clone()], allocation.is_written(range)))
    }

    /// Some bytes, all of which must have been written.
    pub(crate) fn read(&self, address: u64, size: u64) -> Result<&[u8], Fault> {
        if size == 0 {
            return Ok(&[]);
        }
        let (bytes, is_written) = self.peek(address, size)?;
        if is_written { Ok(bytes) } else { Err(Fault::UninitialisedRead) }
    }

    /// Some bytes for a runtime function, which may look at very few of them. So that lending
    /// takes constant time, only the two ends are checked for having been written.
    pub(crate) fn lend(&self, address: u64, size: u64) -> Result<&[u8], Fault> {
        const CHECKED: u64 = 64;
        if size <= 2 * CHECKED {
            return self.read(address, size);
        }
        let (index, range) = self.locate(address, size)?;
        self.read(address, CHECKED)?;
        self.read(address + size - CHECKED, CHECKED)?;
        Ok(&self.allocations[index].storage[range])
    }

    /// Some bytes that the caller is about to write.
    #[inline(always)]
    pub(crate) fn write(&mut self, address: u64, size: u64) -> Result<&mut [u8], Fault> {
        let (index, range) = self.locate(address, size)?;
        let allocation = &mut self.allocations[index];
        allocation.mark(range.clone(), true);
        Ok(&mut allocation.storage[range])
    }

    /// Copies bytes, which may overlap. Those that were never written stay so in the copy.
    pub(crate) fn copy(&mut self, target: u64, source: u64, size: u64) -> Result<(), Fault> {
        if size == 0 {
            return Ok(());
        }
        let ((to, written), (from, read)) =
            (self.locate(target, size)?, self.locate(source, size)?);
        let gaps = self.gaps(from, read.clone());
        match self.allocations.get_disjoint_mut([to, from]) {
            Ok([to, from]) => to.storage[written.clone()].copy_from_slice(&from.storage[read]),
            Err(_) => self.allocations[to].storage.copy_within(read, written.start),
        }
        self.allocations[to].mark(written.clone(), true);
        for gap in gaps {
            self.allocations[to].mark(written.start + gap.start..written.start + gap.end, false);
        }
        Ok(())
    }

    /// The parts of a range that were never written, counted from its start.
    fn gaps(&self, index: usize, range: Range<usize>) -> Vec<Range<usize>> {
        let allocation = &self.allocations[index];
        let mut gaps: Vec<Range<usize>> = Vec::new();
        if !allocation.is_written(range.clone()) {
            let unwritten = range.clone().filter(|&byte| !allocation.is_written(byte..byte + 1));
            for byte in unwritten.map(|byte| byte - range.start) {
                match gaps.last_mut() {
                    Some(gap) if gap.end == byte => gap.end += 1,
                    _ => gaps.push(byte..byte + 1),
                }
            }
        }
        gaps
    }

    pub(crate) fn leak(&self) -> Option<Leak> {
        let mut live = self.allocations[self.statics..].iter().filter(|cell| !cell.is_freed);
        let origin = live.next()?.origin;
        let fault = Fault::Leak { allocations: 1 + live.count() as u64, bytes: self.bytes_in_use };
        Some(Leak { fault, origin })
    }

    /// The live allocation that holds some bytes, and their place in it.
    #[inline(always)]
    fn locate(&self, address: u64, size: u64) -> Result<(usize, Range<usize>), Fault> {
        let index = (address >> OFFSET_BITS) as usize % (1 << INDEX_BITS);
        let generation = (address >> (OFFSET_BITS + INDEX_BITS)) as u8;
        let offset = u64::from(address as u32);
        match self.allocations.get(index) {
            Some(allocation) if allocation.is_freed || allocation.generation != generation => {
                Err(if index < self.statics { Fault::WildAccess } else { Fault::UseAfterFree })
            }
            Some(allocation) if offset.saturating_add(size) <= allocation.size.into() => {
                Ok((index, offset as usize..(offset + size) as usize))
            }
            _ => Err(Fault::WildAccess),
        }
    }
}
