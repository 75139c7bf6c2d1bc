//! `--watch`: does a command again whenever a file that it reads changes.
//!
//! Each round is a process of its own, given the same arguments less `--watch`. So a program that
//! never ends can be stopped, and no round leaves anything to the next. This process only follows
//! the imports, to learn which files are read or looked for. It watches their folders, since many
//! editors save by putting a new file in the old one's place.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;
use std::{env, io};

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};
use whittle_driver::{Disk, PackageUrl, Setup, Sources, Stage};

use crate::arguments::Settings;
use crate::console::{Stop, print_error};
use crate::folders::expand;

/// One save may be several events, so a new round starts this long after the first.
const PAUSE: Duration = Duration::from_millis(50);

/// Repeats the command that this process was given, whose files and folders are `places`.
pub(crate) fn watch(places: &[PathBuf], settings: &Settings) -> Result<(), Stop> {
    if places.iter().any(|place| place.as_os_str() == "-") {
        return Err(Stop::wrong_call("`--watch` cannot watch standard input"));
    }
    loop {
        let survey = Survey::new(places, settings);
        let (_watcher, events) =
            survey.watch().map_err(|cause| Stop::wrong_call(format!("cannot watch: {cause}")))?;
        // What changed before the watching began may have brought in other files.
        if Survey::new(places, settings) == survey {
            let failed = |cause| Stop::Failed(format!("cannot repeat the command: {cause}"));
            let mut round = start_round().map_err(failed)?;
            survey.wait_for_change(&events, &mut round).map_err(failed)?;
            round.kill().and_then(|()| round.wait()).map_err(failed)?;
            print_error("\n[a file has changed]\n");
        }
    }
}

fn start_round() -> io::Result<Child> {
    let mut arguments: Vec<_> = env::args_os().skip(1).collect();
    // The flag comes before any that is for the program.
    if let Some(flag) = arguments.iter().position(|argument| argument == "--watch") {
        arguments.remove(flag);
    }
    Command::new(env::current_exe()?).args(arguments).spawn()
}

type Events = Receiver<notify::Result<Event>>;

/// What a command reads.
#[derive(PartialEq, Eq)]
struct Survey<'a> {
    places: &'a [PathBuf],
    /// The files that `places` stand for.
    roots: Vec<PathBuf>,
    /// The real path of each file that is read or looked for, and of each link to one.
    files: BTreeSet<PathBuf>,
}

impl<'a> Survey<'a> {
    /// What goes wrong here goes wrong in the round too, which reports it.
    fn new(places: &'a [PathBuf], settings: &Settings) -> Self {
        let roots = expand(places).unwrap_or_default();
        let recorder = Recorder::default();
        let mut options = settings.options();
        options.stop_after = Stage::Canonicalize;
        if !roots.is_empty() {
            _ = Setup::new(&recorder, options).with_main(settings.main.as_deref()).compile(&roots);
        }
        let read = recorder.0.into_inner();
        let paths = read.iter().chain(places).flat_map(|file| [real_path(file), link_path(file)]);
        Self { places, roots, files: paths.collect() }
    }

    fn watch(&self) -> notify::Result<(RecommendedWatcher, Events)> {
        let (sender, events) = mpsc::channel();
        let mut watcher = notify::recommended_watcher(sender)?;
        let trees: Vec<_> =
            self.places.iter().filter(|it| it.is_dir()).map(|it| real_path(it)).collect();
        for tree in &trees {
            watcher.watch(tree, RecursiveMode::Recursive)?;
        }
        // The search for a `main.roc` may have passed folders that cannot be listed or watched.
        let is_open = |folder: &&Path| folder.read_dir().is_ok();
        let folders = self.files.iter().filter_map(|file| file.ancestors().skip(1).find(is_open));
        for folder in folders.collect::<BTreeSet<_>>() {
            if !trees.iter().any(|tree| folder.starts_with(tree)) {
                watcher.watch(folder, RecursiveMode::NonRecursive)?;
            }
        }
        Ok((watcher, events))
    }

    /// Returns after a change and the pause behind it. Meanwhile it says when the `round` ends.
    fn wait_for_change(&self, events: &Events, round: &mut Child) -> io::Result<()> {
        let mut is_running = true;
        loop {
            match events.recv_timeout(if is_running { PAUSE } else { Duration::MAX }) {
                Ok(Ok(event)) if self.is_changed_by(&event) => break,
                Ok(Ok(_)) | Err(RecvTimeoutError::Timeout) => {}
                Ok(Err(cause)) => return Err(io::Error::other(cause)),
                Err(cause @ RecvTimeoutError::Disconnected) => return Err(io::Error::other(cause)),
            }
            if is_running && let Some(status) = round.try_wait()? {
                is_running = false;
                let ending = if status.success() { "done" } else { "failed" };
                print_error(&format!("[{ending}; waiting for a change]\n"));
            }
        }
        std::thread::sleep(PAUSE);
        Ok(())
    }

    fn is_changed_by(&self, event: &Event) -> bool {
        let is_entry = event.kind.is_create() || event.kind.is_remove() || is_renaming(event);
        let matters = |path: &PathBuf| {
            // The files below a folder come straight after it.
            let next = self.files.range::<PathBuf, _>(path..).next();
            next.is_some_and(|file| {
                file == path && !path.is_dir() || is_entry && file.starts_with(path)
            })
        };
        event.need_rescan()
            || !event.kind.is_access() && event.paths.iter().any(matters)
            || is_entry && expand(self.places).unwrap_or_default() != self.roots
    }
}

fn is_renaming(event: &Event) -> bool {
    matches!(event.kind, notify::EventKind::Modify(notify::event::ModifyKind::Name(_)))
}

/// The absolute path of a file with no link in it, as far as the file and its folders exist.
fn real_path(file: &Path) -> PathBuf {
    Path::new(".").join(file).canonicalize().unwrap_or_else(|_| link_path(file))
}

/// The same, except that the file itself may be a link.
fn link_path(file: &Path) -> PathBuf {
    match file.parent().zip(file.file_name()) {
        Some((folder, name)) => real_path(folder).join(name),
        None => Disk.identity(file),
    }
}

/// The disk, with a record of what it is asked for.
#[derive(Default)]
struct Recorder(RefCell<BTreeSet<PathBuf>>);

impl Sources for Recorder {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.0.borrow_mut().insert(path.to_owned());
        Disk.read(path)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        Disk.identity(path)
    }

    fn cached(&self, url: PackageUrl<'_>) -> Option<PathBuf> {
        Disk.cached(url)
    }
}
