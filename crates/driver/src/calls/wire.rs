//! One end of the channel, with the types that say what is on it.

use whittle_base::NumberType;
use whittle_mono::boundary::{Boundary, Shape, ShapeId};
use whittle_runtime::Queue;

/// Why a value does not suit, as the end of a sentence.
pub(super) type Unsuited = String;

/// A queue that is being written or read.
pub struct Wire<'a> {
    pub(super) shapes: &'a Boundary,
    pub(super) queue: &'a mut Queue,
    /// How many lists, rows and tags of a dynamic value are around the next word.
    pub(super) depth: usize,
}

impl<'a> Wire<'a> {
    #[inline]
    pub(super) fn new(shapes: &'a Boundary, queue: &'a mut Queue) -> Self {
        Self { shapes, queue, depth: 0 }
    }

    /// Writes the bits of a number of `size` bytes.
    #[inline]
    pub(super) fn put_bits(&mut self, bits: u128, size: usize) {
        self.queue.put(bits as u64);
        if size > size_of::<u64>() {
            self.queue.put((bits >> 64) as u64);
        }
    }

    #[inline]
    pub(super) fn take_bits(&mut self, size: usize) -> u128 {
        let low = u128::from(self.queue.take());
        if size > size_of::<u64>() { low | u128::from(self.queue.take()) << 64 } else { low }
    }

    pub(super) fn take_text(&mut self) -> String {
        String::from_utf8_lossy(self.queue.take_bytes()).into_owned()
    }

    /// Writes which tag of `union` a value has, and gives the shapes of its payloads.
    pub(super) fn put_tag(&mut self, union: ShapeId, tag: &str) -> Result<&'a [ShapeId], Unsuited> {
        let tags = tags(self.shapes, union);
        let position = tags.binary_search_by(|(name, _)| name.as_str().cmp(tag));
        let position = position.map_err(|_| format!("there is no place for the tag `{tag}`"))?;
        self.queue.put(position as u64);
        Ok(&tags[position].1)
    }

    pub(super) fn take_tag(&mut self, union: ShapeId) -> (&'a str, &'a [ShapeId]) {
        let (name, payloads) = &tags(self.shapes, union)[self.queue.take() as usize];
        (name, payloads)
    }

    /// Whether a list of `element` crosses as one byte string.
    pub(super) fn is_byte(&self, element: ShapeId) -> bool {
        self.shapes[element] == Shape::Number(NumberType::U8)
    }
}

/// The tags of a union. Any other type has none.
pub(super) fn tags(shapes: &Boundary, union: ShapeId) -> &[(String, Vec<ShapeId>)] {
    if let Shape::Union(tags) = &shapes[union] { tags } else { &[] }
}
