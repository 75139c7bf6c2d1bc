//! Words why a tag is gone from a refined name, or is still there.

use whittle_canonicalize::PatternId;
use whittle_solve::{Culprit, Fate, TagFate};

/// One sentence on a tag, with no full stop. `place` says where the pattern of a branch stands.
pub fn word_fate(
    TagFate { tag, fate, .. }: &TagFate,
    place: &dyn Fn(PatternId) -> String,
) -> String {
    match fate {
        Fate::Kept { value, past } if past.is_empty() => {
            format!("`{tag}` stays: `{value}` gets here")
        }
        Fate::Kept { value, past } => {
            let branch = |&Culprit { pattern, guard, .. }: &Culprit| {
                let why = if guard.is_some() { "has a guard" } else { "takes only some" };
                format!("{} {why}", place(pattern))
            };
            let branches: Vec<_> = past.iter().map(branch).collect();
            format!("`{tag}` stays: `{value}` gets here, since {}", branches.join(" and "))
        }
        Fate::Taken(patterns) => {
            let places: Vec<_> = patterns.iter().map(|&pattern| place(pattern)).collect();
            format!("`{tag}` is gone: taken at {}", places.join(" and "))
        }
        Fate::Unmatched => format!("`{tag}` is gone: this pattern does not match it"),
        Fate::Impossible => format!("`{tag}` is gone: the matched value cannot have it"),
        Fate::TooComplex => format!("`{tag}`: the match is too complex to say"),
        _ => unreachable!("every `Fate` has an arm"),
    }
}
