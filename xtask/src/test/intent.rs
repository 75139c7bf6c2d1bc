//! The claims of `#:` lines about types, conversions and layouts.

use anyhow::{Context, Result, bail, ensure};
use whittle_driver::{Compilation, Dump};

use super::case::first_word;

/// Something that must hold of a program without running it.
#[derive(Debug)]
pub(super) enum Intent {
    /// `type NAME : TYPE`, as a line of the `types` listing.
    Type(String),
    /// The lines `narrowed NAME : TYPE` of one name: one for all its binders, or one for each.
    Narrowed { name: String, expected: Vec<String> },
    /// `used NAME : TYPE`.
    Used { name: String, expected: String },
    /// `converts NAME KIND`.
    Converts { name: String, kind: String },
    /// `layout TYPE size=N ...`.
    Layout { subject: String, figures: Vec<String> },
}

impl Intent {
    pub(super) fn parse(kind: &str, rest: &str) -> Result<Self> {
        let typed = || {
            let (name, expected) = rest.split_once(" : ").context("expected `NAME : TYPE`")?;
            anyhow::Ok((name.to_owned(), without_rows(expected)))
        };
        let (first, others) = first_word(rest);
        Ok(match kind {
            "type" => Self::Type(rest.to_owned()),
            "narrowed" => {
                typed().map(|(name, one)| Self::Narrowed { name, expected: vec![one] })?
            }
            "used" => typed().map(|(name, expected)| Self::Used { name, expected })?,
            "converts" => Self::Converts { name: first.to_owned(), kind: others.to_owned() },
            "layout" => {
                let (subject, figures) = split_layout(rest).context("expected `TYPE size=N`")?;
                Self::Layout {
                    subject: subject.to_owned(),
                    figures: figures.map(Into::into).collect(),
                }
            }
            _ => bail!("there is no intent `{kind}`"),
        })
    }

    /// Takes in a later line that continues this claim, and says whether `later` is one.
    pub(super) fn absorb(&mut self, later: &Self) -> bool {
        if let Self::Narrowed { name, expected } = self
            && let Self::Narrowed { name: later_name, expected: more } = later
            && name == later_name
        {
            expected.extend_from_slice(more);
            return true;
        }
        false
    }

    /// Succeeds if the claim holds, and otherwise says what was found in its place.
    pub(super) fn check(&self, compilation: &Compilation) -> Result<()> {
        match self {
            Self::Type(line) => {
                let listing = compilation.types();
                let same_name = |other: &&str| first_word(other).0 == first_word(line).0;
                let found: Vec<_> = listing.lines().filter(same_name).collect();
                ensure!(found.contains(&line.as_str()), "found {found:?}");
            }
            Self::Narrowed { name, expected } => {
                let binders = binders(&compilation.types(), name);
                let found: Vec<_> = binders.into_iter().map(|binder| binder.narrowed).collect();
                let holds = match expected.as_slice() {
                    [all] => !found.is_empty() && found.iter().all(|one| one == all),
                    each => found == each,
                };
                ensure!(holds, "the binders called `{name}` have {found:?}");
            }
            Self::Used { name, expected } => {
                let binders = binders(&compilation.types(), name);
                let found: Vec<_> = binders.into_iter().map(|binder| binder.used).collect();
                let holds = !found.is_empty() && found.iter().all(|uses| uses.contains(expected));
                ensure!(holds, "the binders called `{name}` are used as {found:?}");
            }
            Self::Converts { name, kind } => {
                let dump = compilation.dump(Dump::Conversions)?;
                let found: Vec<_> = conversion_kinds(&dump, name).collect();
                ensure!(
                    !found.is_empty() && found.iter().all(|one| one == kind),
                    "found {found:?}"
                );
            }
            Self::Layout { subject, figures } => {
                let dump = compilation.dump(Dump::Layout)?;
                let holds = dump.lines().filter_map(split_layout).any(|(found, has)| {
                    found == subject && figures.iter().all(|one| has.clone().any(|it| it == one))
                });
                ensure!(holds, "the layouts are:\n{dump}");
            }
        }
        Ok(())
    }
}

/// The types of one refined name.
#[derive(Debug, PartialEq, Eq)]
struct Binder {
    narrowed: String,
    used: Vec<String>,
}

/// The refined names of a `types` listing that `NAME` or `DEFINITION.NAME` means, in source order.
fn binders(listing: &str, subject: &str) -> Vec<Binder> {
    let mut binders: Vec<Binder> = Vec::new();
    let mut definition = "";
    let mut is_meant = false;
    for line in listing.lines() {
        let (first, rest) = first_word(line.trim_start());
        if !line.starts_with(' ') {
            definition = first;
        } else if let Some(used) = rest.strip_prefix("used as ") {
            if let Some(binder) = binders.last_mut().filter(|_| is_meant) {
                binder.used.push(without_rows(used));
            }
        } else if let Some((name, narrowed)) = rest.split_once(" : ") {
            is_meant = subject == name || subject.split_once('.') == Some((definition, name));
            if is_meant {
                binders.push(Binder { narrowed: without_rows(narrowed), used: Vec::new() });
            }
        }
    }
    binders
}

/// A type without the row variables after its unions: `[A [B]a]*` is `[A [B]]`.
fn without_rows(text: &str) -> String {
    let pieces = text.split(']').enumerate().map(|(position, piece)| {
        match piece.strip_prefix(|first: char| first == '*' || first.is_ascii_lowercase()) {
            Some(rest) if position > 0 => rest.trim_start_matches(char::is_alphanumeric),
            _ => piece,
        }
    });
    pieces.collect::<Vec<_>>().join("]")
}

/// The kinds on the lines `LINE:COL name KIND ...` of a dump.
fn conversion_kinds<'a>(dump: &'a str, name: &str) -> impl Iterator<Item = &'a str> {
    dump.lines().filter(|line| !line.starts_with(' ')).filter_map(move |line| {
        let (found, rest) = first_word(first_word(line).1);
        (found == name).then(|| first_word(rest).0)
    })
}

/// The type and the figures of a line `TYPE size=N ...`.
fn split_layout(line: &str) -> Option<(&str, std::str::SplitWhitespace<'_>)> {
    let (subject, figures) = line.split_at(line.find(" size=")?);
    Some((subject, figures.split_whitespace()))
}

#[cfg(test)]
mod tests {
    use whittle_driver::Options;

    use super::*;
    use crate::test::case::Case;

    #[test]
    fn uses_belong_to_the_name_above_them() {
        let listing = "\
f : [A]a -> U8
  2:3 other : [B [C]a]*
    2:9 used as [B [C], D]b
  3:3 rest : [E]
    3:9 used as [E]
";
        let expected = Binder { narrowed: "[B [C]]".into(), used: vec!["[B [C], D]".into()] };
        assert_eq!(binders(listing, "other"), [expected]);
    }

    #[test]
    fn a_claim_names_one_binder_or_holds_for_all() {
        let function = |name, tag| {
            format!(
                "{name} : [A, B] -> U8\n{name} = |x| when x is\n    {tag} -> 0\n    rest -> 1\n"
            )
        };
        let program = function("f", "A") + &function("g", "B");
        let holds = |claims: &str| {
            let text = format!("{claims}\n{program}");
            let case = Case::parse("a.roc".as_ref(), &text).unwrap().unwrap();
            let compilation = Compilation::from_text("a.roc", text, Options::default());
            case.intents.iter().all(|(intent, _)| intent.check(&compilation).is_ok())
        };
        assert!(holds("#: narrowed f.rest : [B]"));
        assert!(holds("#: narrowed rest : [B]\n#: narrowed rest : [A]"));
        assert!(!holds("#: narrowed rest : [A]\n#: narrowed rest : [B]"));
        assert!(!holds("#: narrowed rest : [B]"));
        assert!(!holds("#: narrowed g.rest : [B]"));
        assert!(!holds("#: narrowed absent : [B]"));
    }
}
