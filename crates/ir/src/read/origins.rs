//! Reads origins, and the lines that name their routines and long chains.

use rustc_hash::FxHashMap;

use super::cursor::{Cursor, NumberedName, Read};
use crate::origin::{Origin, Origins, Position, Routine, RoutineId};

#[derive(Default)]
pub(super) struct OriginReader {
    pub(super) origins: Origins,
    routines: FxHashMap<NumberedName, RoutineId>,
    chains: FxHashMap<NumberedName, Origin>,
}

impl OriginReader {
    /// Reads what follows `file` or `library`.
    pub(super) fn file(&mut self, mut line: Cursor<'_>, is_library: bool) -> Read<()> {
        let file = line.name(|_| false)?;
        line.expect(":")?;
        line.separated(",", |line| {
            let (start, name) = (*line, line.numbered_name()?);
            let routine = Routine { name: name.0.clone(), file: file.clone(), is_library };
            match self.routines.insert(name, self.origins.routine(routine)) {
                Some(_) => Err(start.error("this routine is listed twice")),
                None => Ok(()),
            }
        })?;
        line.end()
    }

    /// Reads what follows `origin`.
    pub(super) fn define(&mut self, mut line: Cursor<'_>) -> Read<()> {
        let (start, name) = (line, line.numbered_name()?);
        line.expect("=")?;
        let origin = self.chain(&mut line, None)?;
        if self.chains.insert(name, origin).is_some() {
            return Err(start.error("this origin is defined twice"));
        }
        line.end()
    }

    /// Reads the end of a line in the function called `within`, which may give an origin.
    pub(super) fn ending(&mut self, mut line: Cursor<'_>, within: &str) -> Read<Origin> {
        let origin =
            if line.eat("@") { self.chain(&mut line, Some(within))? } else { Origin::NONE };
        line.end().map(|()| origin)
    }

    fn chain(&mut self, line: &mut Cursor<'_>, within: Option<&str>) -> Read<Origin> {
        let links = line.separated("<", |line| self.link(line, within))?;
        Ok(self.join(&links))
    }

    /// Joins links by halves. The halves of a chain that was printed are then short, so that it is
    /// printed in one piece again.
    fn join(&mut self, links: &[Origin]) -> Origin {
        if let [only] = *links {
            return only;
        }
        let (inner, call) = links.split_at(links.len() / 2);
        let (inner, call) = (self.join(inner), self.join(call));
        self.origins.inlined(inner, call)
    }

    fn link(&mut self, line: &mut Cursor<'_>, within: Option<&str>) -> Read<Origin> {
        let start = *line;
        let own = |ahead: &mut Cursor<'_>| position(ahead).ok().filter(|_| !ahead.is_at(":"));
        let (name, (line, column)) = match (within, line.attempt(own)) {
            (Some(function), Some(position)) => ((function.to_owned(), 1), position),
            (None, Some(_)) => return Err(start.expected("the name of a routine")),
            (_, None) => {
                let name = line.numbered_name()?;
                if !line.eat(":") {
                    return self.chains.get(&name).copied().ok_or_else(|| {
                        start.expected("`ROUTINE:LINE:COLUMN`, or the name of an `origin` line")
                    });
                }
                (name, position(line)?)
            }
        };
        let unlisted = || start.error(format!("no `file` or `library` line lists `{}`", name.0));
        let &routine = self.routines.get(&name).ok_or_else(unlisted)?;
        Ok(self.origins.at(Position { routine, line, column }))
    }
}

fn position(line: &mut Cursor<'_>) -> Read<(u32, u32)> {
    let number = line.number()?;
    line.expect(":")?;
    Ok((number, line.number()?))
}
