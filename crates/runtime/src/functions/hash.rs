//! Hashes strings. The hash is quick, and makes no claim against chosen keys.

/// The first 64 bits of the fractions of the square roots of 3 and 5.
const SEEDS: [u64; 2] = [0xbb67_ae85_84ca_a73b, 0x3c6e_f372_fe94_f82b];

/// Mixes some bytes and their length into the state of a hash.
pub(super) fn bytes(state: u64, bytes: &[u8]) -> u64 {
    let (words, rest) = bytes.as_chunks();
    let state = mix(state, bytes.len() as u64);
    let state = words.iter().fold(state, |state, &word| mix(state, u64::from_le_bytes(word)));
    mix(state, last_word(rest))
}

/// Packs up to seven bytes with no loop. Those in the middle may count twice.
fn last_word(rest: &[u8]) -> u64 {
    match (rest.first_chunk(), rest.last_chunk(), rest) {
        (Some(&first), Some(&last), _) => {
            u64::from(u32::from_le_bytes(first)) << 32 | u64::from(u32::from_le_bytes(last))
        }
        (_, _, []) => 0,
        _ => u32::from_le_bytes([rest[0], rest[rest.len() / 2], rest[rest.len() - 1], 0]).into(),
    }
}

fn mix(state: u64, word: u64) -> u64 {
    let (low, high) = (state ^ word ^ SEEDS[0]).carrying_mul(SEEDS[1], 0);
    low ^ high
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    #[test]
    fn every_byte_and_the_length_count() {
        let mut seen = HashSet::new();
        for length in 0..40 {
            assert!(seen.insert(super::bytes(0, &vec![0; length])));
            for index in 0..length {
                let mut text = vec![0; length];
                text[index] = 1;
                assert!(seen.insert(super::bytes(0, &text)));
            }
        }
    }
}
