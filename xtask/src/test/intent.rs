//! The claims of `#:` lines about diagnostics, types, conversions and layouts.

use anyhow::{Context, Result, bail, ensure};
use whittle_driver::{Compilation, Dump};
use whittle_report::{Code, Diagnostic};

use super::case::first_word;

/// Something that must hold of a program without running it.
#[derive(Debug)]
pub(super) enum Intent {
    /// `error CODE [TEXT]` or `warning CODE [TEXT]`.
    Reports { code: Code, text: String },
    /// `type NAME : TYPE`, as a line of the `types` listing.
    Type(String),
    /// `narrowed NAME : TYPE`.
    Narrowed { name: String, expected: String },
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
            "error" | "warning" => {
                let code = Code::from_word(first).context("there is no such code")?;
                ensure!(code.severity().word() == kind, "`{code}` is no {kind}");
                Self::Reports { code, text: others.to_owned() }
            }
            "type" => Self::Type(rest.to_owned()),
            "narrowed" => typed().map(|(name, expected)| Self::Narrowed { name, expected })?,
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

    /// Succeeds if the claim holds, and otherwise says what was found in its place.
    pub(super) fn check(&self, compilation: &Compilation) -> Result<()> {
        match self {
            Self::Reports { code, text } => {
                let all = compilation.diagnostics();
                let found = all.iter().any(|one| one.code == *code && mentions(one, text));
                ensure!(
                    found,
                    "the diagnostics are:\n{}",
                    super::snapshot::render(compilation, all)
                );
            }
            Self::Type(line) => {
                let listing = compilation.types();
                let same_name = |other: &&str| first_word(other).0 == first_word(line).0;
                let found: Vec<_> = listing.lines().filter(same_name).collect();
                ensure!(found.contains(&line.as_str()), "found {found:?}");
            }
            Self::Narrowed { name, expected } => {
                let found = refined_types(&compilation.types(), name).narrowed;
                ensure!(found.contains(expected), "found {found:?}");
            }
            Self::Used { name, expected } => {
                let found = refined_types(&compilation.types(), name).used;
                ensure!(found.contains(expected), "found {found:?}");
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

/// Whether a diagnostic's own words, without the source that it quotes, hold `text`.
fn mentions(diagnostic: &Diagnostic, text: &str) -> bool {
    let labels = diagnostic.labels().map(|(_, label)| &label.message);
    [&diagnostic.message]
        .into_iter()
        .chain(labels)
        .chain(&diagnostic.notes)
        .any(|words| words.contains(text))
}

#[derive(Default)]
struct RefinedTypes {
    narrowed: Vec<String>,
    used: Vec<String>,
}

/// What a `types` listing says of the refined names called `name`.
fn refined_types(listing: &str, name: &str) -> RefinedTypes {
    let mut types = RefinedTypes::default();
    let mut inside = false;
    for line in listing.lines() {
        let (_place, rest) = first_word(line.trim_start());
        if line.starts_with("    ") {
            types.used.extend(rest.strip_prefix("used as ").filter(|_| inside).map(without_rows));
        } else if line.starts_with("  ") {
            let narrowed = rest.split_once(" : ").filter(|&(found, _)| found == name);
            inside = narrowed.is_some();
            types.narrowed.extend(narrowed.map(|(_, narrowed)| without_rows(narrowed)));
        }
    }
    types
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
    use super::*;

    #[test]
    fn uses_belong_to_the_name_above_them() {
        let listing = "\
f : [A]a -> U8
  2:3 other : [B [C]a]*
    2:9 used as [B [C], D]b
  3:3 rest : [E]
    3:9 used as [E]
";
        let types = refined_types(listing, "other");
        assert_eq!(
            (types.narrowed, types.used),
            (vec!["[B [C]]".into()], vec!["[B [C], D]".into()])
        );
    }
}
