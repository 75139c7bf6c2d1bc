//! Words the problems of finding the modules and files that a program imports.

use std::io;
use std::path::PathBuf;

use whittle_base::Span;
use whittle_solve::ModuleId;

use crate::{Code, Diagnostic, closest, listed};

/// The most imports of a cycle that get a label each.
const MOST_CYCLE_LABELS: usize = 8;

/// Why an import leads nowhere.
#[derive(Debug)]
#[non_exhaustive]
pub enum ImportProblem {
    /// A module's file does not exist.
    MissingModule {
        /// The module's dotted name.
        name: String,
        /// Where its file should be.
        path: PathBuf,
        /// The modules that are in that folder.
        neighbours: Vec<String>,
        /// Whether the platform has a module of that name.
        in_platform: bool,
    },
    /// A file cannot be read.
    Unreadable {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// Each module imports the next, and the last imports the first.
    Cycle(Vec<CycleStep>),
    /// The platform has no such module.
    PlatformModule {
        /// The module asked for.
        name: String,
        /// The modules that there are.
        known: Vec<&'static str>,
    },
    /// A module, function or type is in another version of the platform than the program's.
    PlatformVersion {
        /// Its full name.
        name: String,
        /// The program's version.
        named: &'static str,
        /// The version that has it.
        other: &'static str,
    },
    /// A module of the platform has no such function or type.
    PlatformName {
        /// The module.
        module: &'static str,
        /// The name asked for.
        name: String,
        /// The names that there are.
        known: Vec<&'static str>,
    },
}

/// One module of an import cycle.
#[derive(Clone, Debug)]
pub struct CycleStep {
    /// The module.
    pub module: ModuleId,
    /// Its name.
    pub name: String,
    /// Its import of the next module.
    pub span: Span,
}

/// Words a problem with the import, or the imported name, at `span`.
pub fn word_import(problem: &ImportProblem, span: Span) -> Diagnostic {
    match problem {
        ImportProblem::MissingModule { name, path, neighbours, in_platform } => {
            Diagnostic::new(Code::Import, span, format!("cannot find the module `{name}`"))
                .with_label(format!("there is no file `{}`", path.display()))
                .with_note(missing_module_advice(name, neighbours, *in_platform))
        }
        ImportProblem::Unreadable { path, cause } => {
            Diagnostic::new(Code::Import, span, format!("cannot read `{}`", path.display()))
                .with_label(word_read_error(cause))
        }
        ImportProblem::Cycle(steps) => cycle(steps, span),
        ImportProblem::PlatformModule { name, known } => {
            let message = format!("the platform module `{name}` is not supported");
            Diagnostic::new(Code::Unsupported, span, message)
                .with_label("not part of Whittle's built-in platform")
                .with_suggestion(name, known.iter().copied())
                .with_note(format!("The platform has the modules {}.", listed(known, "and")))
        }
        ImportProblem::PlatformVersion { name, named, other } => Diagnostic::new(
            Code::UnknownName,
            span,
            format!("`{name}` is not in basic-cli {named}"),
        )
        .with_label(format!("this is in basic-cli {other}"))
        .with_note("The URL of the platform, in the app's header, chooses the version."),
        ImportProblem::PlatformName { module, name, known } => {
            Diagnostic::new(Code::Unsupported, span, format!("`{module}.{name}` is not supported"))
                .with_label("not part of Whittle's built-in platform")
                .with_suggestion(name, known.iter().copied())
                .with_note(format!("`{module}` has {}.", listed(known, "and")))
        }
    }
}

/// Says in a few plain words why a file cannot be read.
#[expect(clippy::wildcard_enum_match_arm, reason = "the system words the rest")]
pub fn word_read_error(cause: &io::Error) -> String {
    match cause.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        io::ErrorKind::IsADirectory => "it is a folder, not a file".to_owned(),
        io::ErrorKind::PermissionDenied => "permission is denied".to_owned(),
        io::ErrorKind::FileTooLarge => "it is too large".to_owned(),
        _ => cause.to_string(),
    }
}

fn missing_module_advice(name: &str, neighbours: &[String], in_platform: bool) -> String {
    let lacks_capital = |module: &str| {
        module.rsplit('.').next().is_some_and(|stem| stem.starts_with(char::is_lowercase))
    };
    match closest(name, neighbours.iter().map(String::as_str)) {
        _ if in_platform => format!("For the platform's module, write `import pf.{name}`."),
        Some(other) if lacks_capital(other) => {
            let file = other.replace('.', "/");
            format!("There is a `{file}.roc`, but a module's file must have exactly its name.")
        }
        Some(other) => format!("Did you mean `{other}`?"),
        None => {
            "`import A.B` reads `A/B.roc`, from the folder of the file that is compiled.".into()
        }
    }
}

fn cycle(steps: &[CycleStep], span: Span) -> Diagnostic {
    let names: Vec<_> = steps.iter().chain(steps.first()).map(|step| step.name.as_str()).collect();
    let (message, advice) = match steps {
        [only] => (
            format!("`{}` imports itself", only.name),
            "A module can use its own definitions without an import.",
        ),
        _ => (
            "these modules import each other in a cycle".to_owned(),
            "Move what they share to a module that imports none of them.",
        ),
    };
    let mut diagnostic = Diagnostic::new(Code::Import, span, message)
        .with_note(format!("The cycle is {}.", names.join(" → ")));
    for (position, step) in steps.iter().enumerate().take(MOST_CYCLE_LABELS) {
        let remark = format!("`{}` imports `{}`", step.name, names[position + 1]);
        diagnostic = match position {
            0 => diagnostic.with_label(remark),
            _ => diagnostic.with_secondary_in(step.module, step.span, remark),
        };
    }
    diagnostic.with_note(advice)
}
