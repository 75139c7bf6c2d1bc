//! Writes the `when` that a conversion stands for.
//!
//! ```text
//! when other is
//!     Err(x1) ->
//!         y1 =
//!             when x1 is
//!                 Io(x2) -> Io(x2)
//!         Err(y1)
//!     Ok(x3) -> Ok(x3)
//! ```

use super::spelling::charge_for;
use crate::convert::{Move, Planner, Route};

/// How deep the matches may nest before the rest is left out.
const MOST_INDENTS: usize = 48;
/// How many lines they may have, likewise.
const MOST_LINES: usize = 20_000;

struct Writer<'w, 'p, 'a> {
    planner: &'w mut Planner<'p, 'a>,
    lines: Vec<String>,
    names: usize,
}

pub(super) fn hand_written(planner: &mut Planner<'_, '_>, name: &str, route: Route) -> String {
    let mut writer = Writer { planner, lines: Vec::new(), names: 0 };
    writer.when(0, name, route);
    let text = writer.lines.join("\n");
    charge_for(planner.typing, &text);
    text
}

impl Writer<'_, '_, '_> {
    fn line(&mut self, indents: usize, text: &str) {
        self.lines.push("    ".repeat(indents) + text);
    }

    fn when(&mut self, indents: usize, name: &str, route: Route) {
        self.line(indents, &format!("when {name} is"));
        for tag in self.planner.moves(route) {
            if indents > MOST_INDENTS || self.lines.len() > MOST_LINES {
                return self.line(indents + 1, "...");
            }
            self.branch(indents + 1, route, &tag);
        }
    }

    fn branch(&mut self, indents: usize, route: Route, tag: &Move) {
        let name = self.planner.typing.grounds.label_text(route.narrowed, tag.position).to_owned();
        let payloads: Vec<(usize, Route)> =
            (self.names + 1..).zip(tag.payloads.iter().copied()).collect();
        self.names += payloads.len();
        let changes = |route: Route| route.from != route.to;
        let pattern = applied(&name, payloads.iter().map(|(number, _)| format!("x{number}")));
        if !payloads.iter().any(|&(_, route)| changes(route)) {
            return self.line(indents, &format!("{pattern} -> {pattern}"));
        }
        self.line(indents, &format!("{pattern} ->"));
        for &(number, route) in payloads.iter().filter(|&&(_, route)| changes(route)) {
            self.line(indents + 1, &format!("y{number} ="));
            self.when(indents + 2, &format!("x{number}"), route);
        }
        let result = |&(number, route): &(usize, Route)| {
            format!("{}{number}", if changes(route) { 'y' } else { 'x' })
        };
        self.line(indents + 1, &applied(&name, payloads.iter().map(result)));
    }
}

fn applied(tag: &str, payloads: impl Iterator<Item = String>) -> String {
    let payloads: Vec<String> = payloads.collect();
    if payloads.is_empty() { tag.to_owned() } else { format!("{tag}({})", payloads.join(", ")) }
}
