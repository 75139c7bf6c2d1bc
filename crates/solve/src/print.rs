//! Types as text.
//!
//! How a variable is written depends on how often it occurs, which is known only at the end. So a
//! type is first laid out as pieces, with its variables left blank, and the pieces are then joined.
//! A variable that occurs once is `*`, and the others are `a`, `b` and so on.

mod cycles;

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::{Name, ensure_stack};

use self::cycles::Cycles;
use crate::types::{
    ABSENT, AbilityKey, Field, Flag, GROUND, PRESENT, Records, Row, Tag, TailFlow, Tuples, Type,
    TypeId, Types, Unions,
};

/// The most pieces in a message. A type can be exponentially larger as text than it is.
const MOST_IN_MESSAGE: usize = 150;
/// The most pieces in any other text.
const MOST_PIECES: usize = 200_000;

/// What a type is printed for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    /// The type of a definition: variables are lettered in order, and abilities are listed.
    Scheme,
    /// A type inside a definition: variables keep their written names, and live tails are shown.
    Local,
    /// Like `Local`, but cut short sooner.
    Message,
    /// Like `Local`, but every variable has a name, and no two the same.
    Exact,
}

/// Where a type stands, which decides whether it needs parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Alone,
    BesideArrow,
    Argument,
}

enum Piece<'a> {
    Text(&'a str),
    /// A variable, which is left out if it is `optional` and occurs only here.
    Variable {
        id: TypeId,
        optional: bool,
    },
    /// Text that is there only if this union turns out to hold itself.
    IfRecursive(TypeId, &'static str),
    /// The name of this union, likewise.
    RecursiveName(TypeId),
}

pub(crate) struct Printer<'a> {
    types: &'a Types,
    style: Style,
    pieces: Vec<Piece<'a>>,
    /// The tail that each tail is printed as, because one flows into the other.
    merged: FxHashMap<TypeId, TypeId>,
    /// The names that variables have from the text before this one.
    given: Option<&'a Naming>,
    cycles: Cycles,
    /// The unions that are being printed and lead to a cycle, and those that have come up again.
    open: Vec<TypeId>,
    recursive: FxHashSet<TypeId>,
    /// The names that unions may go by, and the variables that are too much to leave out for that.
    brief: Option<(&'a Aliases, FxHashSet<TypeId>)>,
}

/// The aliases of unions that have no parameters, by the names of their tags.
pub(crate) type Aliases = FxHashMap<Vec<Name>, Vec<(Name, TypeId)>>;

impl<'a> Printer<'a> {
    pub(crate) fn new(types: &'a Types, style: Style) -> Self {
        let (merged, cycles, open, recursive) = Default::default();
        Self {
            types,
            style,
            pieces: Vec::new(),
            merged,
            given: None,
            cycles,
            open,
            recursive,
            brief: None,
        }
    }

    /// Prints the tails that these flows connect as one variable.
    pub(crate) fn merging(mut self, flows: &[TailFlow]) -> Self {
        for flow in flows {
            let [source, target] =
                [flow.tail, flow.target].map(|ty| self.class(self.types.tail::<Unions>(ty)));
            if source != target
                && [source, target].iter().all(|&tail| self.types.variable(tail).is_some())
            {
                self.merged.insert(source.max(target), source.min(target));
            }
        }
        self
    }

    /// Spells aliases out, if so told.
    pub(crate) fn in_full(mut self, in_full: bool) -> Self {
        self.cycles.in_full = in_full;
        self
    }

    /// Calls variables what an earlier text has called them, and not what they were written as.
    pub(crate) fn after(self, given: &'a Naming) -> Self {
        Self { given: Some(given), ..self }
    }

    /// The tail that `id` is printed as.
    fn class(&self, mut id: TypeId) -> TypeId {
        while let Some(&next) = self.merged.get(&id) {
            id = next;
        }
        id
    }

    pub(crate) fn add(mut self, ty: TypeId) -> Self {
        self.ty(ty, Place::Alone, true);
        self
    }

    /// Like [`Self::add`], but a union is a `Result` or one of `aliases` wherever that hides no
    /// variable that occurs elsewhere.
    pub(crate) fn add_briefly(mut self, ty: TypeId, aliases: &'a Aliases) -> Self {
        self.ty(ty, Place::Alone, true);
        let counts = Letters::new(&self).occurrences.into_iter();
        let repeated = counts.filter(|(_, (count, _))| *count > 1).map(|(id, _)| id).collect();
        Self { pieces: Vec::new(), brief: Some((aliases, repeated)), ..self }.add(ty)
    }

    pub(crate) fn add_tag(mut self, tag: Tag) -> Self {
        self.tag(tag, true);
        self
    }

    pub(crate) fn add_text(mut self, text: &'a str) -> Self {
        self.text(text);
        self
    }

    fn text(&mut self, text: &'a str) {
        self.pieces.push(Piece::Text(text));
    }

    /// Whether there is no room for more.
    fn is_full(&self) -> bool {
        self.pieces.len() > if self.style == Style::Message { MOST_IN_MESSAGE } else { MOST_PIECES }
    }

    /// Lays out a type. In `output` position, a union is open without saying so.
    fn ty(&mut self, id: TypeId, place: Place, output: bool) {
        if self.is_full() {
            return self.text("…");
        }
        let (types, id) = (self.types, self.types.find(id));
        ensure_stack(|| match types.nodes[id] {
            Type::Variable(_) => self.pieces.push(Piece::Variable { id, optional: false }),
            Type::Alias { real, .. }
                if self.cycles.in_full
                    || (types.is_union(real) && self.cycles.is_endless(types, id)) =>
            {
                self.ty(real, place, output);
            }
            Type::Alias { name, arguments, real } => {
                let (name, arguments) = (types.names.text(name), types.list(arguments));
                match types.alias_tail(id) {
                    None => self.applied(name, arguments, place, output),
                    Some(tail) if types.row::<Unions>(tail).entries.is_empty() => {
                        self.applied(name, &arguments[..arguments.len() - 1], place, output);
                    }
                    // Callers have added tags, so the name would be untrue.
                    Some(_) => self.ty(real, place, output),
                }
            }
            Type::Opaque { opaque, arguments } => {
                let name = types.names.text(types.opaque(opaque).name);
                self.applied(name, types.list(arguments), place, output);
            }
            Type::Bool => self.text("Bool"),
            Type::Str => self.text("Str"),
            Type::List(element) => self.applied("List", &[element], place, output),
            Type::Box(inner) => self.applied("Box", &[inner], place, output),
            Type::Num(_) | Type::Integer(_) | Type::Fraction(_) | Type::Precision(_) => {
                self.number(id, place)
            }
            Type::Function { parameters, result, effect } => {
                self.parenthesised(place > Place::Alone, |printer| {
                    printer.separated(types.list(parameters), |printer, &id| {
                        printer.ty(id, Place::BesideArrow, false)
                    });
                    let is_effectful = types.shape(effect) == Type::Effectful;
                    printer.text(if is_effectful { " => " } else { " -> " });
                    printer.ty(result, Place::BesideArrow, output);
                });
            }
            Type::Record { .. } | Type::EmptyRecord => self.record(id, output),
            Type::Tuple { .. } | Type::EmptyTuple => self.tuple(id, output),
            Type::Union { .. } | Type::EmptyUnion => self.union(id, place, output),
            Type::Link(_)
            | Type::Error
            | Type::Pure
            | Type::Effectful
            | Type::Present
            | Type::Absent => self.text("?"),
        });
    }

    fn parenthesised(&mut self, needed: bool, inside: impl FnOnce(&mut Self)) {
        self.pieces.extend(needed.then_some(Piece::Text("(")));
        inside(self);
        self.pieces.extend(needed.then_some(Piece::Text(")")));
    }

    fn separated<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut each: impl FnMut(&mut Self, T),
    ) {
        for (index, item) in items.into_iter().enumerate() {
            self.pieces.extend((index > 0).then_some(Piece::Text(", ")));
            if self.is_full() {
                return self.text("…");
            }
            each(self, item);
        }
    }

    fn applied(&mut self, name: &'a str, arguments: &[TypeId], place: Place, output: bool) {
        self.parenthesised(place == Place::Argument && !arguments.is_empty(), |printer| {
            printer.text(name);
            for &argument in arguments {
                printer.text(" ");
                printer.ty(argument, Place::Argument, output);
            }
        });
    }

    fn number(&mut self, mut id: TypeId, place: Place) {
        let mut name = "Num";
        if let Type::Num(kind) = self.types.shape(id) {
            id = kind;
        }
        if let Type::Integer(precision) = self.types.shape(id) {
            (name, id) = ("Int", precision);
        } else if let Type::Fraction(precision) = self.types.shape(id) {
            (name, id) = ("Frac", precision);
        }
        if let Type::Precision(number) = self.types.shape(id) {
            self.text(number.name());
        } else {
            self.applied(name, &[id], place, false);
        }
    }

    fn tail(&mut self, id: TypeId, optional: bool) {
        if self.types.variable(id).is_some() {
            self.pieces.push(Piece::Variable { id, optional });
        }
    }

    fn record(&mut self, id: TypeId, output: bool) {
        let types = self.types;
        let mut row = types.row::<Records>(id);
        row.entries.retain(|field| types.real(field.presence) != ABSENT);
        row.entries.sort_unstable_by_key(|field| types.names.text(field.name));
        if !row.entries.is_empty() {
            self.text("{ ");
            self.separated(&row.entries, |printer, field| {
                printer.text(types.names.text(field.name));
                printer.text(if types.real(field.presence) == PRESENT { " : " } else { " ? " });
                printer.ty(field.value, Place::Alone, output);
            });
            self.text(" }");
        } else if !self.is_bare(id, row.tail) {
            self.text("{}");
        }
        self.tail(row.tail, false);
    }

    fn tuple(&mut self, id: TypeId, output: bool) {
        let types = self.types;
        let row = types.row::<Tuples>(id);
        let index = |field: &Field| types.names.text(field.name).parse::<usize>().unwrap_or(0);
        let known: FxHashMap<_, _> =
            row.entries.iter().map(|field| (index(field), field.value)).collect();
        if !known.is_empty() || !self.is_bare(id, row.tail) {
            let length = known.keys().max().map_or(0, |last| last + 1);
            self.text("(");
            self.separated(0..length, |printer, index| match known.get(&index) {
                Some(&element) => printer.ty(element, Place::BesideArrow, output),
                None => printer.text("_"),
            });
            self.text(")");
        }
        self.tail(row.tail, false);
    }

    /// Whether a row with no entries was written as a variable alone.
    fn is_bare(&self, id: TypeId, tail: TypeId) -> bool {
        self.types.has(id, Flag::Bare) && self.types.variable(tail).is_some()
    }

    fn union(&mut self, id: TypeId, place: Place, output: bool) {
        let types = self.types;
        let is_endless = self.cycles.is_endless(types, id);
        if is_endless {
            let itself = self.open.contains(&id).then_some(id);
            if let Some(outer) = itself.or_else(|| self.cycles.same_as(types, id, &self.open)) {
                self.recursive.insert(outer);
                return self.pieces.push(Piece::RecursiveName(outer));
            }
            self.open.push(id);
        }
        let mut row = types.row::<Unions>(id);
        // A message may catch a union before the tags that flow into it have arrived.
        let is_unknown = self.style == Style::Message && types.is_flexible(row.tail);
        let may_gain = types.variable(row.tail).is_some_and(|tail| !tail.is_output());
        let matters = self.style != Style::Scheme && may_gain && types.is_live(row.tail, GROUND);
        let is_tail_optional = !may_gain || (output && !matters);
        if row.entries.is_empty() && (is_unknown || self.is_bare(id, row.tail)) {
            self.tail(row.tail, false);
        } else if let Some(arguments) = self.as_result(&row).filter(|_| !is_endless) {
            self.applied("Result", &arguments, place, output);
        } else if let Some(name) = self.as_alias(&row).filter(|_| is_tail_optional) {
            self.text(types.names.text(name));
        } else {
            row.entries.sort_unstable_by_key(|tag| types.names.text(tag.name));
            let enclosed = place == Place::Argument;
            self.pieces.extend(enclosed.then_some(Piece::IfRecursive(id, "(")));
            self.text("[");
            self.separated(&row.entries, |printer, &tag| printer.tag(tag, output));
            self.text("]");
            self.tail(row.tail, is_tail_optional);
            if self.recursive.contains(&id) {
                self.pieces.extend([Piece::Text(" as "), Piece::RecursiveName(id)]);
            }
            self.pieces.extend(enclosed.then_some(Piece::IfRecursive(id, ")")));
        }
        if is_endless {
            self.open.pop();
        }
    }

    /// The aliases, if this text is brief and the tail of a union says nothing.
    fn aliases_for(&self, row: &Row<Unions>) -> Option<&'a Aliases> {
        let (aliases, repeated) = self.brief.as_ref()?;
        (!repeated.contains(&self.class(row.tail))).then_some(aliases)
    }

    /// The name of the one alias that has just the tags of a union.
    fn as_alias(&self, row: &Row<Unions>) -> Option<Name> {
        let aliases = self.aliases_for(row)?;
        let candidates =
            aliases.get(&row.entries.iter().map(|tag| tag.name).collect::<Vec<_>>())?;
        let fits = |&&(_, real): &&(Name, TypeId)| {
            let tags = self.types.row::<Unions>(real).entries;
            tags.iter().zip(&row.entries).all(|(&tag, &own)| self.types.same_payloads(tag, own))
        };
        let mut names = candidates.iter().filter(fits).map(|&(name, _)| name);
        names.next().filter(|&first| names.all(|other| other == first))
    }

    /// The arguments of `Result`, for a union that a message or a brief text may as well call one.
    fn as_result(&self, row: &Row<Unions>) -> Option<[TypeId; 2]> {
        let payload = |name| match self.types.list(row.get(self.types.names.get(name)?)?.payloads) {
            &[payload] => Some(payload),
            _ => None,
        };
        let is_plain = !self.types.is_rigid(row.tail);
        let is_wanted = self.style == Style::Message || self.aliases_for(row).is_some();
        let fits = is_wanted && row.entries.len() == 2 && is_plain;
        fits.then(|| Some([payload("Ok")?, payload("Err")?])).flatten()
    }

    fn tag(&mut self, tag: Tag, output: bool) {
        let types = self.types;
        self.applied(types.names.text(tag.name), types.list(tag.payloads), Place::Alone, output);
    }

    pub(crate) fn finish(self) -> String {
        self.join(&mut Letters::new(&self))
    }

    /// The text, and the names that it gives its variables.
    pub(crate) fn finish_with_naming(self) -> (String, Naming) {
        let mut letters = Letters::new(&self);
        (self.join(&mut letters), letters.into_naming(&self))
    }

    fn join(&self, letters: &mut Letters<'a>) -> String {
        let mut text = String::new();
        for piece in &self.pieces {
            match *piece {
                Piece::Text(piece) => text.push_str(piece),
                Piece::Variable { id, optional } => {
                    text.push_str(&letters.variable(self, id, optional))
                }
                Piece::IfRecursive(id, piece) if self.recursive.contains(&id) => {
                    text.push_str(piece)
                }
                Piece::IfRecursive(..) => {}
                Piece::RecursiveName(id) => text.push_str(&letters.name(id, None)),
            }
        }
        text + &letters.where_clause()
    }
}

/// The names that one text has given its variables, for later texts to keep to.
#[derive(Default)]
pub(crate) struct Naming {
    names: FxHashMap<TypeId, String>,
    /// How many letters are used up.
    next: usize,
}

/// The names of the variables of one text.
#[derive(Default)]
struct Letters<'a> {
    /// How often each variable occurs, and the abilities of all that print as it.
    occurrences: FxHashMap<TypeId, (usize, Vec<&'a str>)>,
    /// The names from an annotation, which no other variable may take.
    written: FxHashSet<&'a str>,
    names: FxHashMap<TypeId, String>,
    /// How many letters have been tried.
    next: usize,
    /// The variables that the `where` clause lists.
    constrained: Vec<(String, TypeId)>,
}

impl<'a> Letters<'a> {
    fn new(printer: &Printer<'a>) -> Self {
        let next = printer.given.map_or(0, |given| given.next);
        let mut letters = Self { next, ..Self::default() };
        for piece in &printer.pieces {
            let Piece::Variable { id, .. } = *piece else { continue };
            let (count, abilities) = letters.occurrences.entry(printer.class(id)).or_default();
            *count += 1;
            if let Some(own) = printer.types.variable(id).filter(|_| printer.style == Style::Scheme)
            {
                let declared = printer.types.bounds(own.bounds).map(|it| it.ability);
                let all = own.abilities.iter().map(AbilityKey::Builtin).chain(declared);
                abilities.extend(all.map(|ability| printer.types.ability_name(ability)));
                abilities.sort_unstable();
                abilities.dedup();
            }
            letters.written.extend(Self::written_name(printer, id));
        }
        letters
    }

    fn into_naming(self, printer: &Printer<'a>) -> Naming {
        let name = |piece: &Piece<'_>| {
            if let Piece::Variable { id, .. } = *piece {
                Some((id, self.names.get(&printer.class(id))?.clone()))
            } else {
                None
            }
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

    fn variable(&mut self, printer: &Printer<'a>, id: TypeId, optional: bool) -> Cow<'static, str> {
        let (class, written) = (printer.class(id), Self::written_name(printer, id));
        let (count, ref abilities) = self.occurrences[&class];
        let listed = !abilities.is_empty();
        if count == 1 && optional {
            return "".into();
        }
        if count == 1 && written.is_none() && !listed && printer.style != Style::Exact {
            return "*".into();
        }
        let is_new = !self.names.contains_key(&class);
        let name = self.name(class, written);
        if listed && is_new {
            self.constrained.push((name.clone(), class));
        }
        name.into()
    }

    /// The abilities of the variables that have been named, or nothing if there are none.
    fn where_clause(&self) -> String {
        let mut text = String::new();
        for (index, (name, class)) in self.constrained.iter().enumerate() {
            let abilities = &self.occurrences[class].1;
            let start = if index == 0 { " where " } else { ", " };
            text.extend([start, name, " implements ", &abilities.join(" & ")]);
        }
        text
    }

    fn name(&mut self, id: TypeId, written: Option<&str>) -> String {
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
