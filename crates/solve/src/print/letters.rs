//! The names of type variables: `*` for one that occurs once, and `a`, `b` and so on for the rest.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_canonicalize::Abilities;

use super::{Piece, Printer, Style};
use crate::TypeId;

/// The names that one text has given its variables, for later texts to keep to.
#[derive(Default)]
pub(crate) struct Naming {
    names: FxHashMap<TypeId, String>,
    /// How many letters are used up.
    next: usize,
}

/// The names of the variables of one text.
#[derive(Default)]
pub(super) struct Letters<'a> {
    /// How often each variable occurs, and the abilities of all that print as it.
    occurrences: FxHashMap<TypeId, (usize, Abilities)>,
    /// The names from an annotation, which no other variable may take.
    written: FxHashSet<&'a str>,
    names: FxHashMap<TypeId, String>,
    /// How many letters have been tried.
    next: usize,
    /// The variables that the `where` clause lists.
    constrained: Vec<(String, Abilities)>,
}

impl<'a> Letters<'a> {
    pub(super) fn new(printer: &Printer<'a>) -> Self {
        let next = printer.given.map_or(0, |given| given.next);
        let mut letters = Self { next, ..Self::default() };
        for piece in &printer.pieces {
            let Piece::Variable { id, .. } = *piece else { continue };
            let (count, abilities) = letters.occurrences.entry(printer.class(id)).or_default();
            *count += 1;
            *abilities = printer
                .types
                .variable(id)
                .map_or(*abilities, |own| own.abilities.union(*abilities));
            letters.written.extend(Self::written_name(printer, id));
        }
        letters
    }

    pub(super) fn into_naming(self, printer: &Printer<'a>) -> Naming {
        let name = |piece: &Piece<'_>| match *piece {
            Piece::Variable { id, .. } => Some((id, self.names.get(&printer.class(id))?.clone())),
            _ => None,
        };
        Naming { names: printer.pieces.iter().filter_map(name).collect(), next: self.next }
    }

    /// The name that a variable has before this text gives it any.
    fn written_name(printer: &Printer<'a>, id: TypeId) -> Option<&'a str> {
        if let Some(given) = printer.given {
            return given.names.get(&id).map(String::as_str);
        }
        let variable = printer.types.variable(id).filter(|variable| variable.is_rigid())?;
        let name =
            variable.name.filter(|_| matches!(printer.style, Style::Local | Style::Message))?;
        Some(printer.types.names.text(name))
    }

    pub(super) fn variable(
        &mut self,
        printer: &Printer<'a>,
        id: TypeId,
        optional: bool,
    ) -> Cow<'static, str> {
        let (class, written) = (printer.class(id), Self::written_name(printer, id));
        let (count, abilities) = self.occurrences[&class];
        let listed = printer.style == Style::Scheme && abilities != Abilities::NONE;
        if count == 1 && optional {
            return "".into();
        }
        if count == 1 && written.is_none() && !listed && printer.style != Style::Exact {
            return "*".into();
        }
        let is_new = !self.names.contains_key(&class);
        let name = self.name(class, written);
        if listed && is_new {
            self.constrained.push((name.clone(), abilities));
        }
        name.into()
    }

    /// The abilities of the variables that have been named, or nothing if there are none.
    pub(super) fn where_clause(&self) -> String {
        let mut text = String::new();
        for (index, (name, abilities)) in self.constrained.iter().enumerate() {
            let abilities: Vec<_> = abilities.iter().map(|ability| ability.name()).collect();
            let start = if index == 0 { " where " } else { ", " };
            text.extend([start, name, " implements ", &abilities.join(" & ")]);
        }
        text
    }

    pub(super) fn name(&mut self, id: TypeId, written: Option<&str>) -> String {
        let Self { names, next, written: taken, .. } = self;
        let unused = || loop {
            let (round, letter) = (*next / 26, char::from(b'a' + (*next % 26) as u8));
            *next += 1;
            let name = if round == 0 { letter.to_string() } else { format!("{letter}{round}") };
            if !taken.contains(name.as_str()) {
                break name;
            }
        };
        names.entry(id).or_insert_with(|| written.map_or_else(unused, str::to_owned)).clone()
    }
}
