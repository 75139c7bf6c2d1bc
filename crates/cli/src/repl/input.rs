//! Reads lines from a terminal or a pipe, and decides where each entry ends.
//!
//! ```text
//! total = [1, 2,      # stops short, so it takes the next line
//! 3]                  # whole and not indented: it ends, unless an indented line has already come
//! double = |n|
//!     n * 2           # indented, so it waits for a line that is not, such as an empty one
//! ```

use std::collections::VecDeque;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, IsTerminal};
use std::ops::Range;
use std::os::fd::AsFd;
use std::path::PathBuf;

use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context, Editor};
use whittle_parse::{Ending, entry_ending};

use crate::console::print_error;

const PROMPT: &str = "» ";
const NEXT_PROMPT: &str = "… ";
const LONGEST_HISTORY: usize = 1_000;

/// The lines of one entry.
pub(super) struct Typed {
    /// Each ends in a line feed.
    pub text: String,
    /// The part of them that is not `:{` or `:}`.
    pub code: Range<usize>,
}

pub(super) struct Input {
    source: Source,
    /// The lines that have come, and are in no entry yet.
    waiting: VecDeque<String>,
    has_ended: bool,
}

enum Source {
    Terminal { editor: Box<Editor<Indenter, FileHistory>>, history: Option<PathBuf> },
    Pipe(BufReader<File>),
}

impl Input {
    pub(super) fn open() -> io::Result<Self> {
        let source = if io::stdin().is_terminal() {
            let config = Config::builder().completion_type(CompletionType::List);
            let config = config.max_history_size(LONGEST_HISTORY).map_err(io::Error::other)?;
            let mut editor = Editor::with_config(config.build()).map_err(io::Error::other)?;
            editor.set_helper(Some(Indenter));
            let history = history_file().filter(|path| {
                let loaded = if path.exists() { editor.load_history(path) } else { Ok(()) };
                loaded.inspect_err(warn_of_history).is_ok()
            });
            Source::Terminal { editor: Box::new(editor), history }
        } else {
            Source::Pipe(BufReader::new(io::stdin().as_fd().try_clone_to_owned()?.into()))
        };
        Ok(Self { source, waiting: VecDeque::new(), has_ended: false })
    }

    pub(super) fn is_terminal(&self) -> bool {
        matches!(self.source, Source::Terminal { .. })
    }

    /// The next entry, unless the input has ended.
    pub(super) fn entry(&mut self) -> io::Result<Option<Typed>> {
        loop {
            match self.read_entry() {
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => self.waiting.clear(),
                Ok(Some(typed)) => {
                    self.remember(&typed.text);
                    return Ok(Some(typed));
                }
                ended => return ended,
            }
        }
    }

    fn read_entry(&mut self) -> io::Result<Option<Typed>> {
        let Some(first) = self.line(PROMPT)? else { return Ok(None) };
        if first.trim() == ":{" {
            return self.read_group(first).map(Some);
        }
        let (mut text, mut last) = (first.clone(), first.clone());
        let margin = indentation(&first);
        while has_code(&first) {
            if let Some(count) = self.arrived_continuation(margin)? {
                for line in self.waiting.drain(..count) {
                    text += &line;
                    last = line;
                }
                continue;
            }
            let ending = entry_ending(super::command(&text).1);
            let is_open = ending == Ending::Short || indentation(&last) > margin;
            if ending != Ending::InString && (last.trim().is_empty() || !is_open) {
                break;
            }
            let Some(line) = self.line(NEXT_PROMPT)? else { break };
            let is_command = ending != Ending::InString && line.starts_with(':');
            if is_command
                || (ending == Ending::Whole && has_code(&line) && !continues(&line, margin))
            {
                self.waiting.push_front(line);
                break;
            }
            text += &line;
            // A comment says nothing about whether the entry goes on.
            if has_code(&line) || line.trim().is_empty() {
                last = line;
            }
        }
        Ok(Some(Typed { code: 0..text.len(), text }))
    }

    /// Reads up to the `:}` that closes `opener`.
    fn read_group(&mut self, opener: String) -> io::Result<Typed> {
        let mut typed = Typed { code: opener.len()..opener.len(), text: opener };
        while let Some(line) = self.line(NEXT_PROMPT)? {
            typed.text += &line;
            if line.trim() == ":}" {
                break;
            }
            typed.code.end = typed.text.len();
        }
        Ok(typed)
    }

    /// If the next line of code has already come and continues the entry, how many lines that takes.
    fn arrived_continuation(&mut self, margin: usize) -> io::Result<Option<usize>> {
        for index in 0.. {
            if index == self.waiting.len() && self.has_more_now()? {
                self.fetch(NEXT_PROMPT)?;
            }
            match self.waiting.get(index) {
                Some(line) if has_code(line) => {
                    return Ok(continues(line, margin).then_some(index + 1));
                }
                Some(_) => {}
                None => break,
            }
        }
        Ok(None)
    }

    fn has_more_now(&self) -> io::Result<bool> {
        let Source::Pipe(reader) = &self.source else { return Ok(false) };
        let mut watched = [PollFd::new(reader.get_ref().as_fd(), PollFlags::POLLIN)];
        Ok(!reader.buffer().is_empty() || poll(&mut watched, PollTimeout::ZERO)? > 0)
    }

    fn line(&mut self, prompt: &str) -> io::Result<Option<String>> {
        if self.waiting.is_empty() {
            self.fetch(prompt)?;
        }
        Ok(self.waiting.pop_front())
    }

    /// Waits for one line or more. Ctrl-C is the error `Interrupted`.
    fn fetch(&mut self, prompt: &str) -> io::Result<()> {
        if self.has_ended {
            return Ok(());
        }
        let text = match &mut self.source {
            Source::Terminal { editor, .. } => match editor.readline(prompt) {
                // What is pasted or recalled has all its lines, and needs no empty one after it.
                Ok(text) if text.contains('\n') && prompt == PROMPT => text + "\n\n",
                Ok(line) => line + "\n",
                Err(ReadlineError::Eof) => String::new(),
                Err(ReadlineError::Interrupted) => return Err(io::ErrorKind::Interrupted.into()),
                Err(ReadlineError::Io(cause)) if cause.kind() == io::ErrorKind::InvalidData => {
                    print_error("error: that was not UTF-8\n");
                    return Err(io::ErrorKind::Interrupted.into());
                }
                Err(cause) => return Err(io::Error::other(cause)),
            },
            Source::Pipe(reader) => {
                let mut bytes = Vec::new();
                reader.read_until(b'\n', &mut bytes)?;
                String::from_utf8(bytes).map_err(|_| io::Error::other("the input is not UTF-8"))?
            }
        };
        self.has_ended = text.is_empty();
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        self.waiting.extend(text.lines().map(|line| format!("{line}\n")));
        Ok(())
    }

    /// Adds an entry to the history, as one item. Its file is given up at the first failure.
    fn remember(&mut self, text: &str) {
        let Source::Terminal { editor, history } = &mut self.source else { return };
        let added = editor.add_history_entry(text.trim_end()).and_then(|_| match &history {
            Some(path) => {
                path.parent().map_or(Ok(()), fs::create_dir_all)?;
                editor.append_history(path)
            }
            None => Ok(()),
        });
        if let Err(cause) = added {
            warn_of_history(&cause);
            *history = None;
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let folder = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let state = folder("XDG_STATE_HOME").or_else(|| Some(folder("HOME")?.join(".local/state")))?;
    Some(state.join("whittle/history"))
}

fn warn_of_history(cause: &ReadlineError) {
    print_error(&format!("warning: the history will not be saved: {cause}\n"));
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}

fn has_code(line: &str) -> bool {
    line.trim_start().starts_with(|first| first != '#')
}

/// Whether a line of code can only belong to an entry whose first line is indented by `margin`.
fn continues(line: &str, margin: usize) -> bool {
    let word = line.split_whitespace().next().unwrap_or_default();
    indentation(line) > margin
        || matches!(word, "then" | "else" | "is")
        || ["|>", ")", "]", "}"].iter().any(|start| word.starts_with(start))
}

/// Makes the Tab key indent.
struct Indenter;

impl Completer for Indenter {
    type Candidate = String;

    fn complete(
        &self,
        _line: &str,
        cursor: usize,
        _context: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok((cursor, vec!["    ".to_owned()]))
    }
}

impl rustyline::hint::Hinter for Indenter {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Indenter {}
impl rustyline::validate::Validator for Indenter {}
impl rustyline::Helper for Indenter {}
