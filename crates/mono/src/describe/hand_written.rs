//! Writes the code that a conversion stands for.
//!
//! ```text
//! when other is
//!     Err(x1) ->
//!         y1 =
//!             when x1 is
//!                 Io(x2) -> Io(x2)
//!         Err(y1)
//!     Ok(x3) ->
//!         y3 =
//!             y4 =
//!                 when x3.state is
//!                     Done -> Done
//!             { id: x3.id, state: y4 }
//!         Ok(y3)
//! ```

use super::spelling::charge_for;
use crate::convert::{Move, Planner, Route};
use crate::ground::{Ground, RowKind};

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
    writer.conversion(0, name, route);
    let text = writer.lines.join("\n");
    charge_for(planner.typing, &text);
    text
}

impl Writer<'_, '_, '_> {
    fn line(&mut self, indents: usize, text: &str) {
        self.lines.push("    ".repeat(indents) + text);
    }

    /// Writes what converts the value of `name`, which may be a path through fields.
    fn conversion(&mut self, indents: usize, name: &str, route: Route) {
        match self.planner.fields(route) {
            Some(fields) => self.product(indents, name, route.from, &fields),
            None => self.when(indents, name, route),
        }
    }

    fn is_full(&self, indents: usize) -> bool {
        indents > MOST_INDENTS || self.lines.len() > MOST_LINES
    }

    fn product(&mut self, indents: usize, name: &str, product: Ground, fields: &[Route]) {
        if self.is_full(indents) {
            return self.line(indents, "...");
        }
        let is_tuple = self.planner.typing.grounds.row_kind(product) == Some(RowKind::Tuple);
        let mut parts = Vec::new();
        for (position, &field) in fields.iter().enumerate() {
            let label = self.planner.typing.grounds.label_text(product, position).to_owned();
            let mut part = format!("{name}.{label}");
            if field.from != field.to {
                self.names += 1;
                let converted = format!("y{}", self.names);
                self.line(indents, &format!("{converted} ="));
                self.conversion(indents + 1, &part, field);
                part = converted;
            }
            parts.push(if is_tuple { part } else { format!("{label}: {part}") });
        }
        let (opening, closing) = if is_tuple { ("(", ")") } else { ("{ ", " }") };
        self.line(indents, &format!("{opening}{}{closing}", parts.join(", ")));
    }

    fn when(&mut self, indents: usize, name: &str, route: Route) {
        self.line(indents, &format!("when {name} is"));
        for tag in self.planner.moves(route) {
            if self.is_full(indents) {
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
            self.conversion(indents + 2, &format!("x{number}"), route);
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
