//! Recorded output: `name.roc` keeps what its `solve` stage printed in `name.solve.snap`.

use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, Result, bail};
use similar::TextDiff;
use whittle_driver::{Compilation, Dump};
use whittle_report::{Diagnostic, Style};

/// Something that a case can snapshot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum View {
    Dump(Dump),
    /// What `check` prints.
    Diagnostics,
    /// What `types` prints.
    Types,
    /// What `run` prints.
    Run,
    /// What `test` prints.
    Test,
}

impl View {
    pub(super) fn all() -> impl Iterator<Item = Self> {
        let dumps = Dump::ALL.iter().copied().map(Self::Dump);
        dumps.chain([Self::Diagnostics, Self::Types, Self::Run, Self::Test])
    }

    fn word(self) -> &'static str {
        match self {
            Self::Dump(dump) => dump.word(),
            Self::Diagnostics => "diagnostics",
            Self::Types => "types",
            Self::Run => "run",
            Self::Test => "test",
        }
    }

    pub(super) fn from_word(word: &str) -> Result<Self> {
        Self::all().find(|view| view.word() == word).with_context(|| {
            let words: Vec<_> = Self::all().map(Self::word).collect();
            format!("there is no stage `{word}`; the stages are {}", words.join(", "))
        })
    }

    /// The file that holds this view of a case.
    pub(super) fn path_for(self, case: &Path) -> PathBuf {
        case.with_extension(format!("{}.snap", self.word()))
    }
}

/// Succeeds if the file at `path` holds `actual`, which blessing makes it do.
pub(super) fn compare(path: &Path, actual: &str, bless: bool) -> Result<()> {
    let recorded = match fs::read_to_string(path) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => None,
        outcome => Some(outcome?),
    };
    let name = path.display();
    match recorded {
        Some(recorded) if recorded == actual => {}
        _ if bless => {
            fs::write(path, actual)?;
            println!("wrote test-suite/{name}");
        }
        Some(recorded) => {
            bail!("{name} is stale:\n{}", diff(["recorded", "now"], &recorded, actual))
        }
        None => bail!("{name} is missing; `--bless` would write:\n{actual}"),
    }
    Ok(())
}

/// A unified diff between two texts, which have these names.
pub(super) fn diff([old_name, new_name]: [&str; 2], old: &str, new: &str) -> String {
    TextDiff::from_lines(old, new).unified_diff().header(old_name, new_name).to_string()
}

/// Diagnostics as a terminal without colours shows them.
pub(super) fn render(compilation: &Compilation, diagnostics: &[Diagnostic]) -> String {
    diagnostics.iter().map(|one| compilation.renderer().text(one, Style::Plain)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_or_stale_snapshot_fails_until_it_is_blessed() {
        let folder = tempfile::tempdir().unwrap();
        let path = View::Types.path_for(&folder.path().join("a.roc"));
        let fault = |actual| compare(&path, actual, false).unwrap_err().to_string();
        assert!(fault("old\n").contains("a.types.snap is missing"));
        compare(&path, "old\n", true).unwrap();
        compare(&path, "old\n", false).unwrap();
        assert!(fault("new\n").ends_with("-old\n+new\n"));
    }
}
