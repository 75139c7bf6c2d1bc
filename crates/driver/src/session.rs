//! An interactive session: entries that are checked in order, as one module.

use std::ops::Range;
use std::path::Path;

use whittle_canonicalize::{BinderId, Entry, ModuleKind};
use whittle_parse::tree::StatementKind;
use whittle_parse::{Bump, Parsed, parse_entry};
use whittle_report::{Code, Diagnostic};
use whittle_solve::{ModuleId, ProblemKind, Type};

use crate::load::Loader;
use crate::workers::Workers;
use crate::{Compilation, CompiledModule, ReadError, Setup};

/// The entries of a session, checked, and what the last of them says.
///
/// An entry is like a file with no header. It sees the entries before it, and may define their
/// names anew, which changes nothing for those that have used them. The last may end in an
/// expression, which may have effects and is what [`Compilation::program`] runs.
///
/// ```
/// use whittle_driver::{CapturedHost, Engine, Memory, Options, Setup};
///
/// let (sources, text) = (Memory::default(), "n = 1\nn = \"${Num.to_str(n)}!\"\n[n]\n");
/// let setup = Setup::new(&sources, Options::default());
/// let session = setup.session("<repl>", text, &[0..6, 6..30, 30..34])?;
/// assert_eq!(session.typed()[0].ty, "List Str");
/// let program = session.compilation().program()?;
/// let value = program.value(Engine::default(), &mut CapturedHost::default())?;
/// assert_eq!(value.as_deref(), Some("[\"1!\"]"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Session {
    compilation: Compilation,
    last: Range<usize>,
}

/// A name that an entry defines, or the expression that it ends in.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Typed {
    /// The name, or `None` for the expression.
    pub name: Option<String>,
    /// Its type, as it would be written.
    pub ty: String,
    /// Whether that is a function type.
    pub is_function: bool,
    /// The refined names in it and their uses, as the lines of [`Compilation::types`].
    pub refined: String,
}

impl Setup<'_> {
    /// Checks the `entries` of `text`, whose lines end in line feeds, as if it were at `path`. The
    /// warnings are only those of the last entry.
    ///
    /// # Errors
    ///
    /// If the file given to [`Self::with_main`] cannot be read.
    ///
    /// # Panics
    ///
    /// If there is no entry, or one is no range of `text`.
    pub fn session(
        self,
        path: impl AsRef<Path>,
        text: &str,
        entries: &[Range<usize>],
    ) -> Result<Session, ReadError> {
        let Self { sources, mut options, main, mut earlier } = self;
        // A fix is tried by reading the changed text as a file.
        options.fixes = false;
        let (root, arena) = (ModuleId::default(), Bump::new());
        let (parsed, lengths) = parse_all(&arena, text, entries);
        let module =
            CompiledModule::new(root, ModuleKind::User, String::new(), path.as_ref().into())
                .with_entries(text, &parsed, &lengths, options.stop_after);
        let workers = Workers::new(options.jobs);
        let mut loader = Loader::new(sources, &workers, options.stop_after, &mut earlier);
        loader.use_main(main)?;
        let mut modules = loader.load_alone(module);
        // Importing a module does not ask for its tests.
        modules.iter_mut().for_each(|module| module.is_own = module.id() == root);

        let compilation = Compilation::finish(modules, vec![root], options, workers, earlier);
        let mut session = Session { compilation, last: entries[entries.len() - 1].clone() };
        let mut diagnostics = std::mem::take(&mut session.compilation.diagnostics);
        diagnostics.retain(|diagnostic| session.is_worth_saying(diagnostic));
        session.compilation.diagnostics = diagnostics;
        Ok(session)
    }
}

/// All the entries as one file, and how many of its statements each has.
fn parse_all<'a>(
    arena: &'a Bump,
    text: &'a str,
    entries: &[Range<usize>],
) -> (Parsed<'a>, Vec<usize>) {
    let mut all = parse_entry(arena, text, 0..0);
    let (mut statements, mut lengths) = (Vec::new(), Vec::new());
    for entry in entries {
        let parsed = parse_entry(arena, text, entry.clone());
        statements.extend_from_slice(parsed.file.statements);
        lengths.push(parsed.file.statements.len());
        all.problems.extend(parsed.problems);
    }
    all.file.statements = arena.alloc_slice_copy(&statements);
    (all, lengths)
}

impl Session {
    /// The session as the root of a compilation. Its tests are the expects of the last entry.
    pub fn compilation(&self) -> &Compilation {
        &self.compilation
    }

    /// Whether the last entry holds more than expects and an expression, so that later ones need it.
    pub fn defines_anything(&self) -> bool {
        use StatementKind::*;
        let arena = Bump::new();
        let parsed =
            parse_entry(&arena, self.compilation.root().source().text(), self.last.clone());
        !parsed.file.statements.iter().all(|it| matches!(it.kind, Expect(_) | Dbg(_) | Expr(_)))
    }

    /// What the last entry defines or ends in, in source order.
    pub fn typed(&self) -> Vec<Typed> {
        let root = self.compilation.root();
        let Some((module, solved)) = root.canonical().zip(root.solved()) else { return Vec::new() };
        let body = &module.body;
        let members = module.groups.iter().flat_map(|group| &body.definition_lists[group.members]);
        let mut binders: Vec<_> = members
            .flat_map(|&definition| body.binders_of(body.definitions[definition].pattern))
            .filter(|&binder| !body.binders[binder].synthetic)
            .filter(|&binder| self.last.contains(&(module.spans.binder(binder).start as usize)))
            .collect();
        binders.sort_by_key(|&binder| module.spans.binder(binder));

        let listing = self.compilation.types();
        let typed = |binder| {
            let name = module.binder_name(binder);
            let heading = format!("{name} : ");
            // The listing is in source order, so the last with this name is the one.
            let mut lines: Vec<_> =
                listing.lines().rev().take_while(|line| !line.starts_with(&heading)).collect();
            lines.reverse();
            let refined = lines.iter().take_while(|line| line.starts_with(' '));
            let ty = solved.types.get(solved.types.real(solved.binders[binder]));
            Typed {
                name: (self.result() != Some(binder)).then(|| name.to_owned()),
                ty: solved.show_binder(binder),
                is_function: matches!(ty, Type::Function { .. }),
                refined: refined.map(|line| format!("{line}\n")).collect(),
            }
        };
        binders.into_iter().map(typed).collect()
    }

    /// The name that stands for the last entry's expression.
    fn result(&self) -> Option<BinderId> {
        let Entry::Value(binder) = self.compilation.root().canonical()?.entry? else { return None };
        Some(binder)
    }

    /// Whether `diagnostic` is news, and is not about the expression for being no definition.
    fn is_worth_saying(&self, diagnostic: &Diagnostic) -> bool {
        let (root, span) = (self.compilation.root(), diagnostic.primary.span);
        if diagnostic.module != root.id() || (span.start as usize) < self.last.start {
            return diagnostic.is_error();
        }
        let Some((binder, module)) = self.result().zip(root.canonical()) else { return true };
        let result = module.spans.binder(binder);
        let is_effect = |problem: &whittle_solve::Problem| {
            problem.span == span
                && matches!(problem.kind, ProblemKind::Effect { function: None, .. })
        };
        let has_effect = root.checked.iter().flat_map(|checked| &checked.problems).any(is_effect);
        !(has_effect && span.start >= result.start
            || diagnostic.code == Code::EffectName && span == result)
    }
}
