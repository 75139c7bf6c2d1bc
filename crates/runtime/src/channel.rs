//! The way by which values cross between Rust and a running program.
//!
//! A value crosses as a run of words and of byte strings, in an order that its type decides. Neither
//! side ever sees the other's memory, so the same code serves both engines.

/// Values on their way in one direction.
#[derive(Debug, Default)]
pub struct Queue {
    words: Vec<u64>,
    bytes: Vec<u8>,
    words_taken: usize,
    bytes_taken: usize,
}

impl Queue {
    /// Drops all that it holds.
    #[inline]
    pub fn clear(&mut self) {
        self.words.clear();
        self.bytes.clear();
        (self.words_taken, self.bytes_taken) = (0, 0);
    }

    /// Adds a word.
    #[inline]
    pub fn put(&mut self, word: u64) {
        self.words.push(word);
    }

    /// Adds a byte string.
    pub fn put_bytes(&mut self, bytes: &[u8]) {
        self.put(bytes.len() as u64);
        self.bytes.extend_from_slice(bytes);
    }

    /// Takes the next word.
    ///
    /// # Panics
    ///
    /// If there is none, which means that the two sides disagree about a type.
    #[inline]
    pub fn take(&mut self) -> u64 {
        self.words_taken += 1;
        self.words[self.words_taken - 1]
    }

    /// Takes the next byte string.
    ///
    /// # Panics
    ///
    /// As for [`Self::take`].
    pub fn take_bytes(&mut self) -> &[u8] {
        let start = self.bytes_taken;
        self.bytes_taken += self.take() as usize;
        &self.bytes[start..self.bytes_taken]
    }
}

/// The two directions.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Channel {
    /// The arguments of a call from Rust, or the result of a call to Rust.
    pub to_program: Queue,
    /// The result of a call from Rust, or the arguments of a call to Rust.
    pub from_program: Queue,
}
