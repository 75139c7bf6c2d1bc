//! Answers the last entry of a transcript. It succeeds if that entry is to be kept.

use std::os::unix::process::parent_id;
use std::path::Path;
use std::time::Duration;
use std::{fs, process, thread};

use whittle_driver::{Engine, Memory, Session, Stage, SystemHost, Typed};

use super::transcript::Transcript;
use crate::arguments::{MessageFormat, Settings};
use crate::checked::{CheckedFiles, with_setup};
use crate::console::{Stop, print};

/// What messages call the session. It imports as a file in the current folder would.
const NAME: &str = "<repl>";

/// How often to look whether the session is still there.
const WATCH_INTERVAL: Duration = Duration::from_millis(200);

pub(super) fn answer(path: &Path, engine: Engine, settings: &Settings) -> Result<(), Stop> {
    end_with_parent();
    let transcript = fs::read_to_string(path).ok().and_then(|saved| Transcript::load(&saved));
    let transcript = transcript.ok_or_else(|| Stop::wrong_call("cannot read the transcript"))?;
    let (session, checked) = check(&transcript, settings)?;
    checked.report(MessageFormat::Text)?;
    for Typed { name, ty, is_function, refined, .. } in session.typed() {
        let is_run = !is_function && !transcript.wants_type_only;
        print(&match name {
            None if transcript.wants_type_only => format!("{ty}\n{refined}"),
            None if is_function => format!("<function> : {ty}\n{refined}"),
            None => format!("{} : {ty}\n{refined}", value(session, &checked, engine)?),
            Some(name) if is_run => {
                let (session, checked) = check(&followed_by(&transcript, &name), settings)?;
                let value = value(session, &checked, engine)?;
                format!("{name} : {ty}\n{refined}{name} = {value}\n")
            }
            Some(name) => format!("{name} : {ty}\n{refined}"),
        })?;
    }
    if transcript.wants_type_only {
        return Err(Stop::Reported);
    }
    if session.compilation().root().canonical().is_some_and(|module| !module.expects.is_empty()) {
        // What an entry defines stays even if its expects fail.
        checked.test(engine, None).unwrap_or_else(|stop| _ = stop.announce());
    }
    if session.defines_anything() { Ok(()) } else { Err(Stop::Reported) }
}

/// Keeps an endless entry from outliving a session that is killed.
fn end_with_parent() {
    let parent = parent_id();
    thread::spawn(move || {
        while parent_id() == parent {
            thread::sleep(WATCH_INTERVAL);
        }
        process::exit(1);
    });
}

fn check(
    transcript: &Transcript,
    settings: &Settings,
) -> Result<(&'static Session, CheckedFiles), Stop> {
    let session = with_setup(&Memory::default(), Stage::Solve, settings, |setup| {
        setup.session(NAME, &transcript.text, &transcript.entries)
    })?;
    Ok((session, CheckedFiles::of(session.compilation(), settings)))
}

/// The transcript with one more entry, which is `name`.
fn followed_by(transcript: &Transcript, name: &str) -> Transcript {
    let mut longer = transcript.clone();
    longer.text += name;
    longer.entries.push(transcript.text.len()..longer.text.len());
    longer
}

/// Runs the expression that the session ends in. A crash has been reported.
fn value(session: &Session, checked: &CheckedFiles, engine: Engine) -> Result<String, Stop> {
    let mut host = SystemHost::new([NAME]);
    let outcome = session.compilation().program().and_then(|it| it.value(engine, &mut host));
    checked.unless_failed(outcome)?.ok_or(Stop::Reported)
}
