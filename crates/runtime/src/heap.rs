//! The allocator: a free list for each small size, and the system's allocator for the rest.
//!
//! A block of 24 bytes belongs to class 3. Compiled code takes one with
//! `block = free[3]; free[3] = *block` and gives one back with `*block = free[3]; free[3] = block`;
//! it calls the runtime only when the list is empty. Whoever frees a block knows its size, so a
//! small block has no header.
//!
//! Invariant: every block lies in a region on the heap's ring, so dropping the heap frees
//! everything, even after a program was stopped half way.

use std::alloc::{self, Layout};
use std::ptr::{self, NonNull};

/// Sizes are rounded up to a multiple of this, and blocks are aligned to it.
const GRANULE: usize = 8;

/// The largest size that has a free list.
pub(crate) const LARGEST_SMALL_SIZE: usize = 1024;

const CLASSES: usize = LARGEST_SMALL_SIZE / GRANULE + 1;

/// How many bytes a refill cuts into blocks at once.
const BATCH_SIZE: usize = 4096;
const FIRST_CHUNK_SIZE: usize = 64 << 10;
const LARGEST_CHUNK_SIZE: usize = 4 << 20;

/// The header of memory taken from the system: a large block, or a chunk of small ones.
#[repr(C)]
struct Region {
    previous: *mut Region,
    next: *mut Region,
    /// The size without this header.
    size: usize,
}

#[repr(C)]
pub(crate) struct Heap {
    /// For each class the first free block, whose first word points to the next. Compiled code
    /// finds this at the start of the heap.
    free: [*mut u8; CLASSES],
    /// The part of the newest chunk that is not yet cut into blocks.
    uncut: *mut u8,
    uncut_size: usize,
    next_chunk_size: usize,
    /// An empty region that closes the ring.
    ring: *mut Region,
    /// How many more bytes may be taken from the system.
    allowance: usize,
}

impl Heap {
    pub(crate) fn new(allowance: usize) -> Self {
        let (previous, next) = (ptr::null_mut(), ptr::null_mut());
        let ring = Box::into_raw(Box::new(Region { previous, next, size: 0 }));
        // SAFETY: the region was just allocated.
        unsafe { ((*ring).previous, (*ring).next) = (ring, ring) };
        Self {
            free: [ptr::null_mut(); CLASSES],
            uncut: ptr::null_mut(),
            uncut_size: 0,
            next_chunk_size: FIRST_CHUNK_SIZE,
            ring,
            allowance,
        }
    }

    /// An uninitialised block of `size` bytes, or `None` if memory has run out.
    #[inline]
    pub(crate) fn allocate(&mut self, size: usize) -> Option<NonNull<u8>> {
        let Some(class) = class_of(size) else { return self.allocate_region(size) };
        let block = NonNull::new(self.free[class]).or_else(|| self.refill(class))?;
        // SAFETY: a free block starts with the link to the next.
        self.free[class] = unsafe { block.cast().read() };
        Some(block)
    }

    /// # Safety
    ///
    /// `block` came from this heap with this `size`, and is not used again.
    #[inline]
    pub(crate) unsafe fn free(&mut self, block: NonNull<u8>, size: usize) {
        // SAFETY: the size tells which kind of block the caller hands over.
        unsafe {
            match class_of(size) {
                Some(class) => self.push(class, block),
                None => self.free_region(block.cast::<Region>().as_ptr().sub(1)),
            }
        }
    }

    /// Changes the size of `block`, keeping what fits. It is left as it was if memory has run out.
    ///
    /// # Safety
    ///
    /// As for [`Self::free`].
    pub(crate) unsafe fn resize(
        &mut self,
        block: NonNull<u8>,
        size: usize,
        new_size: usize,
    ) -> Option<NonNull<u8>> {
        // SAFETY: the caller hands over `size` bytes, and no more are copied than both blocks hold.
        unsafe {
            if class_of(size.min(new_size)).is_none() {
                return self.resize_region(block.cast::<Region>().as_ptr().sub(1), new_size);
            }
            let moved = self.allocate(new_size)?;
            block.copy_to_nonoverlapping(moved, size.min(new_size));
            self.free(block, size);
            Some(moved)
        }
    }

    /// # Safety
    ///
    /// `block` is an unused block of this class.
    unsafe fn push(&mut self, class: usize, block: NonNull<u8>) {
        // SAFETY: every block has room for an aligned pointer.
        unsafe { block.cast().write(self.free[class]) };
        self.free[class] = block.as_ptr();
    }

    /// Cuts a batch of blocks for an empty class, listed in address order, and gives the first.
    #[cold]
    fn refill(&mut self, class: usize) -> Option<NonNull<u8>> {
        if self.uncut_size < BATCH_SIZE {
            self.uncut = self.allocate_region(self.next_chunk_size)?.as_ptr();
            self.uncut_size = self.next_chunk_size;
            self.next_chunk_size = LARGEST_CHUNK_SIZE.min(2 * self.next_chunk_size);
        }
        let size = class * GRANULE;
        let count = BATCH_SIZE / size;
        let batch = NonNull::new(self.uncut)?;
        self.uncut = self.uncut.wrapping_add(count * size);
        self.uncut_size -= count * size;
        for index in (0..count).rev() {
            // SAFETY: the batch lies in the part of the chunk that nothing used.
            unsafe { self.push(class, batch.add(index * size)) };
        }
        Some(batch)
    }

    fn allocate_region(&mut self, size: usize) -> Option<NonNull<u8>> {
        let allowance = self.allowance.checked_sub(size)?;
        let layout = region_layout(size)?;
        // SAFETY: the layout has room for the header, and the ring's regions are alive.
        unsafe {
            let region = NonNull::new(alloc::alloc(layout))?.cast::<Region>();
            region.write(Region { previous: self.ring, next: (*self.ring).next, size });
            self.allowance = allowance;
            Some(link(region))
        }
    }

    /// # Safety
    ///
    /// `region` is on the ring.
    unsafe fn resize_region(&mut self, region: *mut Region, size: usize) -> Option<NonNull<u8>> {
        // SAFETY: the region was allocated with the layout of its recorded size.
        unsafe {
            let allowance = (self.allowance + (*region).size).checked_sub(size)?;
            let (old, new) = (region_layout((*region).size)?, region_layout(size)?);
            let moved = NonNull::new(alloc::realloc(region.cast(), old, new.size()))?;
            let moved = moved.cast::<Region>();
            (*moved.as_ptr()).size = size;
            self.allowance = allowance;
            Some(link(moved))
        }
    }

    /// # Safety
    ///
    /// `region` is on the ring, and is not used again.
    unsafe fn free_region(&mut self, region: *mut Region) {
        // SAFETY: the region and its neighbours are alive, and `region_layout` accepted its size.
        unsafe {
            let Region { previous, next, size } = region.read();
            ((*previous).next, (*next).previous) = (next, previous);
            self.allowance += size;
            alloc::dealloc(region.cast(), region_layout(size).unwrap_unchecked());
        }
    }
}

impl Drop for Heap {
    fn drop(&mut self) {
        // SAFETY: the ring holds exactly the live regions, and its empty one came from a `Box`.
        unsafe {
            while (*self.ring).next != self.ring {
                self.free_region((*self.ring).next);
            }
            drop(Box::from_raw(self.ring));
        }
    }
}

/// The index of the free list for blocks of `size` bytes, unless they are too large for one.
#[inline]
pub fn class_of(size: usize) -> Option<usize> {
    (size <= LARGEST_SMALL_SIZE).then(|| size.div_ceil(GRANULE).max(1))
}

fn region_layout(size: usize) -> Option<Layout> {
    Layout::from_size_align(size.checked_add(size_of::<Region>())?, align_of::<Region>()).ok()
}

/// Points the neighbours of `region` at it, and gives the memory after its header.
///
/// # Safety
///
/// The region and the two that it names are alive.
unsafe fn link(region: NonNull<Region>) -> NonNull<u8> {
    let header = region.as_ptr();
    // SAFETY: the caller vouches for all three regions.
    unsafe {
        (*(*header).previous).next = header;
        (*(*header).next).previous = header;
        region.add(1).cast()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_freed_block_is_the_next_of_its_class() {
        let mut heap = Heap::new(usize::MAX);
        let first = heap.allocate(24).unwrap();
        let second = heap.allocate(17).unwrap();
        assert_eq!(second.addr().get() - first.addr().get(), 24);
        // SAFETY: the block came from this heap with this size.
        unsafe { heap.free(first, 24) };
        assert_ne!(heap.allocate(16), Some(first));
        assert_eq!(heap.allocate(24), Some(first));
    }

    #[test]
    fn growing_keeps_the_contents_from_small_to_large() {
        let mut heap = Heap::new(usize::MAX);
        let mut size = 8;
        let mut block = heap.allocate(size).unwrap();
        // SAFETY: the block is always passed with its current size, which is at least a word.
        unsafe {
            block.cast().write(0x0123_4567_89ab_cdef_u64);
            while size < 1 << 22 {
                block = heap.resize(block, size, size * 3).unwrap();
                size *= 3;
                assert_eq!(block.cast::<u64>().read(), 0x0123_4567_89ab_cdef);
            }
        }
    }

    #[test]
    fn the_allowance_counts_only_what_is_held() {
        let mut heap = Heap::new(1 << 20);
        let block = heap.allocate(700_000).unwrap();
        assert_eq!(heap.allocate(700_000), None);
        assert_eq!(heap.allocate(usize::MAX), None);
        // SAFETY: the block came from this heap with this size.
        unsafe {
            assert_eq!(heap.resize(block, 700_000, 2 << 20), None);
            heap.free(block, 700_000);
        }
        assert!(heap.allocate(700_000).is_some());
    }
}
