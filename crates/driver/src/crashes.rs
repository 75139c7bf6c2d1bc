//! Finds the source of the calls that lead to a crash.

use rustc_hash::FxHashMap;
use whittle_canonicalize::Entry;
use whittle_mono::ir::{Origin, Origins, Position};
use whittle_report::{SourceFile, word_call, word_crashed_line};
use whittle_runtime::{Calls, Frame, Wording};

use crate::Compilation;

/// How many links of one chain of inlined calls are read, and how many of those are shown.
const MOST_LINKS: usize = 1000;
const MOST_PLACES: usize = 30;

/// Turns the origins of one program into words.
pub(crate) struct Locator<'a> {
    origins: &'a Origins,
    sources: FxHashMap<&'a str, &'a SourceFile>,
    /// The file, line and column of the name of `main` or `main!`, where the call of it is placed.
    start: Option<(&'a str, usize, usize)>,
    pub(crate) wording: Wording,
}

impl<'a> Locator<'a> {
    pub(crate) fn new(compilation: &'a Compilation, origins: &'a Origins) -> Self {
        let sources = compilation.user_modules().map(|module| module.source());
        let root = compilation.root();
        let entry = root.canonical().and_then(|module| Some((module, module.entry?)));
        let start = entry.map(|(module, entry)| {
            let (Entry::Value(main) | Entry::Effects(main)) = entry else {
                unreachable!("every `Entry` is named")
            };
            let position = root.source().position(module.spans.binder(main).start);
            (root.source().name(), position.line, position.column)
        });
        let has_effects = matches!(entry, Some((_, Entry::Effects(_))));
        Self {
            origins,
            sources: sources.map(|source| (source.name(), source)).collect(),
            start,
            wording: if has_effects { Wording::Platform } else { Wording::Plain },
        }
    }

    pub(crate) fn frames(&self, calls: &Calls<Origin>) -> Calls<Frame> {
        calls.filter_map(|&origin| self.frame(origin))
    }

    /// The words for a call, unless it is in generated code.
    pub(crate) fn frame(&self, origin: Origin) -> Option<Frame> {
        let routine = |position: Position| &self.origins.routines()[position.routine.index()];
        let mut frame = Frame::default();
        frame.is_library = routine(self.origins.chain(origin).next()?).is_library;
        let own = self.origins.chain(origin).take(MOST_LINKS).filter_map(|position| {
            let (routine, line, column) =
                (routine(position), position.line as usize, position.column as usize);
            let is_shown = !routine.is_library && self.start != Some((&routine.file, line, column));
            is_shown.then_some((routine, whittle_report::Position { line, column }))
        });
        for (routine, position) in own.take(MOST_PLACES) {
            if frame.places.is_empty()
                && let Some(source) = self.sources.get(&*routine.file)
            {
                frame.excerpt = word_crashed_line(source, position);
            }
            frame.places += &word_call(&routine.file, position, &routine.name);
        }
        Some(frame)
    }
}
