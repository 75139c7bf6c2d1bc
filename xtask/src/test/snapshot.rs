//! Recorded output: `name.roc` keeps what its `solve` stage printed in `name.solve.snap`.

use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, Result, bail};
use similar::TextDiff;
use whittle_driver::{Compilation, Dump, Pass};
use whittle_report::{Diagnostic, Style};

/// Something that a case can snapshot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum View {
    Dump(Dump),
    /// A dump as JSON.
    Json(Dump),
    /// The IR after a pass.
    After(&'static str),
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
        let json = [Dump::Solve, Dump::Exhaustiveness, Dump::Layout, Dump::Conversions];
        let passes = std::iter::once("lower").chain(Pass::all().map(|pass| pass.name()));
        let others = [Self::Diagnostics, Self::Types, Self::Run, Self::Test];
        dumps.chain(json.map(Self::Json)).chain(passes.map(Self::After)).chain(others)
    }

    fn word(self) -> String {
        match self {
            Self::Dump(dump) => dump.word().into(),
            Self::Json(dump) => format!("{}-json", dump.word()),
            Self::After(pass) => format!("after-{pass}"),
            Self::Diagnostics => "diagnostics".into(),
            Self::Types => "types".into(),
            Self::Run => "run".into(),
            Self::Test => "test".into(),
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
