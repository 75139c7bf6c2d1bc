//! The runtime functions by which a program uses its host's [`Channel`].

use crate::{Channel, Host};

fn channel(host: &mut dyn Host) -> &mut Channel {
    host.channel().expect("a program that is called from Rust runs with a channel")
}

pub(super) fn take(host: &mut dyn Host) -> u64 {
    channel(host).to_program.take()
}

pub(super) fn take_bytes(host: &mut dyn Host, out: &mut Vec<u8>) {
    out.extend_from_slice(channel(host).to_program.take_bytes());
}

pub(super) fn take_wide(host: &mut dyn Host) -> u128 {
    u128::from(take(host)) | u128::from(take(host)) << 64
}

/// Like the two below, it gives `true`, since every runtime function gives something.
pub(super) fn put(host: &mut dyn Host, word: u64) -> bool {
    channel(host).from_program.put(word);
    true
}

pub(super) fn put_bytes(host: &mut dyn Host, bytes: &[u8]) -> bool {
    channel(host).from_program.put_bytes(bytes);
    true
}

pub(super) fn put_wide(host: &mut dyn Host, number: u128) -> bool {
    put(host, number as u64) && put(host, (number >> 64) as u64)
}
