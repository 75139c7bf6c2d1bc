//! What a program has open: files and connections that close with the last copy of their handle.
//!
//! To the program, a handle is a list of bytes that it never reads or changes. So it is counted like
//! any other list, and the engine learns that the last copy has gone when its storage is freed. A
//! handle is too large for the free lists, which compiled code fills without telling the runtime.

use std::any::Any;
use std::collections::BTreeMap;

use crate::heap::LARGEST_SMALL_SIZE;

/// The length of the list that [`Function::NewHandle`](crate::Function::NewHandle) gives.
pub(crate) const HANDLE_SIZE: usize = LARGEST_SMALL_SIZE + 1;

type Resource = Box<dyn Any + Send + Sync>;

/// What hosts have attached to the handles of one heap. An engine keeps it beside that heap.
#[derive(Debug, Default)]
pub struct Resources(BTreeMap<u64, Resource>);

/// The place for one resource.
#[derive(Debug)]
pub struct Handle<'a> {
    resources: &'a mut Resources,
    address: u64,
}

impl Resources {
    /// The handle that a list of bytes stands for, unless it has the wrong length for one.
    pub fn handle(&mut self, address: u64, length: u64) -> Option<Handle<'_>> {
        (length == HANDLE_SIZE as u64).then_some(Handle { resources: self, address })
    }

    /// Drops the resource of the handle, if any, that lay in a block which has been freed.
    #[inline]
    pub fn release(&mut self, block: u64, size: u64) {
        if !self.0.is_empty()
            && let Some((&address, _)) = self.0.range(block..block.saturating_add(size)).next()
        {
            self.0.remove(&address);
        }
    }
}

impl<'a> Handle<'a> {
    pub(crate) fn attach(self, resource: Resource) {
        self.resources.0.insert(self.address, resource);
    }

    pub(crate) fn resource(self) -> Option<&'a mut (dyn Any + Send + Sync)> {
        self.resources.0.get_mut(&self.address).map(Box::as_mut)
    }
}
