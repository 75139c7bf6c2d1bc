//! Prints ground types with the alias names that the checker has for them.
//!
//! Ground types have no aliases, so each is printed side by side with the checker's type that it
//! came from. `Result U8 e`, in a scope where `e` is `[Io]`, is `Result U8 [Io]`.

use rustc_hash::FxHashMap;
use whittle_base::ensure_stack;
use whittle_solve::{Type, TypeId};

use crate::ground::{Ground, Head, RowKind};
use crate::typing::{FlatRow, ScopeId, Typing};

/// The length in bytes from which the rest of a type is left out.
const LONGEST: usize = 200_000;
/// The bytes of each text that cost nothing, since the source pays for that many.
const FREE_TEXT: usize = 1000;
/// The steps that each further byte costs.
const STEPS_PER_BYTE: usize = 4;

/// A ground type, with the checker's type for it if there is one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Spelled {
    pub(super) ground: Ground,
    node: Option<TypeId>,
}

impl Spelled {
    pub(super) fn new(typing: &mut Typing<'_>, scope: ScopeId, node: TypeId) -> Self {
        let node = typing.solved(scope).types.find(node);
        Self { ground: typing.ground(scope, node), node: Some(node) }
    }

    pub(super) fn plain(ground: Ground) -> Self {
        Self { ground, node: None }
    }
}

/// What stands around a type.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Position {
    Free,
    /// Among the parameters of a function or the elements of a tuple, or as a function's result.
    Signature,
    /// After a tag or the name of a type.
    Argument,
}

struct Speller<'s, 'a> {
    typing: &'s mut Typing<'a>,
    scope: ScopeId,
    text: String,
    /// The recursive unions that are being written, each with its letter once it has needed one.
    open: FxHashMap<Ground, Option<String>>,
    letters: usize,
}

pub(super) fn spell(typing: &mut Typing<'_>, scope: ScopeId, spelled: Spelled) -> String {
    let mut speller =
        Speller { typing, scope, text: String::new(), open: FxHashMap::default(), letters: 0 };
    speller.write(spelled, Position::Free);
    let text = speller.text;
    charge_for(typing, &text);
    text
}

/// The types directly inside a type.
pub(super) fn spelled_children(
    typing: &mut Typing<'_>,
    scope: ScopeId,
    spelled: Spelled,
) -> Vec<Spelled> {
    if let Head::Row(..) = typing.grounds.head(spelled.ground) {
        return spelled_members(typing, scope, spelled).concat();
    }
    let types = &typing.solved(scope).types;
    let nodes = match spelled.node.map(|node| types.get(types.real(node))) {
        Some(Type::List(inner) | Type::Box(inner)) => vec![inner],
        Some(Type::Opaque { arguments, .. }) => types.list(arguments).to_vec(),
        Some(Type::Function { parameters, result, .. }) => {
            [types.list(parameters), &[result]].concat()
        }
        _ => Vec::new(),
    };
    pair(typing, scope, typing.grounds.children(spelled.ground), &nodes)
}

/// The members of each tag or field of a type.
pub(super) fn spelled_members(
    typing: &mut Typing<'_>,
    scope: ScopeId,
    Spelled { ground, node }: Spelled,
) -> Vec<Vec<Spelled>> {
    let (types, unit) = (&typing.solved(scope).types, typing.unit_of(scope));
    let mut written = FxHashMap::default();
    if let Some(FlatRow { tags, fields, .. }) = node.map(|node| FlatRow::of(types, node)) {
        let tags = tags.iter().map(|tag| (tag.name, types.list(tag.payloads).to_vec()));
        let all = tags.chain(fields.iter().map(|field| (field.name, vec![field.value])));
        written.extend(all.map(|(name, nodes)| (typing.name(unit, name), nodes)));
    }
    typing.grounds.spend(typing.grounds.width(ground));
    let entries = typing.grounds.entries(ground);
    entries
        .map(|(name, members)| {
            pair(typing, scope, &members, written.get(&name).map_or(&[], Vec::as_slice))
        })
        .collect()
}

/// Puts ground types with the checker's types for them, of which there may be none.
fn pair(typing: &Typing<'_>, scope: ScopeId, grounds: &[Ground], nodes: &[TypeId]) -> Vec<Spelled> {
    let types = &typing.solved(scope).types;
    let node = |index: usize| nodes.get(index).map(|&node| types.find(node));
    grounds
        .iter()
        .enumerate()
        .map(|(index, &ground)| Spelled { ground, node: node(index) })
        .collect()
}

/// Takes a text from the budget for types, since types can be far longer as text than as
/// graphs.
pub(super) fn charge_for(typing: &mut Typing<'_>, text: &str) {
    typing.grounds.spend(STEPS_PER_BYTE * text.len().saturating_sub(FREE_TEXT));
}

impl<'a> Speller<'_, 'a> {
    fn write(&mut self, spelled: Spelled, position: Position) {
        if self.text.len() > LONGEST {
            return self.text.push_str("...");
        }
        ensure_stack(|| match self.alias(spelled) {
            Some((name, arguments)) => self.applied(name, &arguments, position),
            None => self.structure(spelled, position),
        });
    }

    /// The name and the arguments of the alias that the checker has for a type, if it is still
    /// true.
    fn alias(&mut self, spelled: Spelled) -> Option<(&'a str, Vec<Spelled>)> {
        let (types, node) = (&self.typing.solved(self.scope).types, spelled.node?);
        let Type::Alias { name, arguments, .. } = types.get(node) else { return None };
        let arguments = types.list(arguments).iter();
        let mut arguments: Vec<_> =
            arguments.map(|&node| Spelled::new(self.typing, self.scope, node)).collect();
        // A union in a result is open to callers, and what they add is one more argument.
        let added = types.alias_tail(node).and_then(|_| arguments.pop());
        let is_true = added.is_none_or(|added| self.typing.grounds.width(added.ground) == 0);
        is_true.then(|| (types.names().text(name), arguments))
    }

    fn structure(&mut self, spelled: Spelled, position: Position) {
        let name = match self.typing.grounds.head(spelled.ground) {
            Head::Row(RowKind::Union, _) => return self.union(spelled, position),
            Head::Row(kind, _) => return self.fields(spelled, kind),
            Head::Function => return self.function(spelled, position),
            Head::Number(number) => number.name(),
            Head::Defaults { .. } => "*",
            Head::Bool => "Bool",
            Head::Str => "Str",
            Head::List => "List",
            Head::Box => "Box",
            Head::Opaque(module, declaration) => {
                let module = self.typing.units[self.typing.units.id(module)].module;
                module.names.text(module.types.declarations[declaration].name)
            }
        };
        let arguments = spelled_children(self.typing, self.scope, spelled);
        self.applied(name, &arguments, position);
    }

    fn parenthesised(&mut self, needed: bool, inside: impl FnOnce(&mut Self)) {
        self.text.extend(needed.then_some('('));
        inside(self);
        self.text.extend(needed.then_some(')'));
    }

    fn separated<Item>(
        &mut self,
        items: impl IntoIterator<Item = Item>,
        mut write: impl FnMut(&mut Self, Item),
    ) {
        for (index, item) in items.into_iter().enumerate() {
            self.text.push_str(if index == 0 { "" } else { ", " });
            write(self, item);
        }
    }

    fn applied(&mut self, name: &str, arguments: &[Spelled], position: Position) {
        self.parenthesised(position == Position::Argument && !arguments.is_empty(), |this| {
            this.text.push_str(name);
            for &argument in arguments {
                this.text.push(' ');
                this.write(argument, Position::Argument);
            }
        });
    }

    fn function(&mut self, spelled: Spelled, position: Position) {
        let mut parameters = spelled_children(self.typing, self.scope, spelled);
        let result = parameters.pop().expect("a function type has a result");
        let arrow = if self.is_effectful(spelled) { " => " } else { " -> " };
        self.parenthesised(position >= Position::Signature, |this| {
            this.separated(parameters, |this, parameter| {
                this.write(parameter, Position::Signature)
            });
            this.text.push_str(arrow);
            this.write(result, Position::Signature);
        });
    }

    /// Whether a function has effects, which only the checker's type tells.
    fn is_effectful(&self, function: Spelled) -> bool {
        let types = &self.typing.solved(self.scope).types;
        let real = |node| types.get(types.real(node));
        let Some(Type::Function { effect, .. }) = function.node.map(real) else { return false };
        real(effect) == Type::Effectful
    }

    fn fields(&mut self, spelled: Spelled, kind: RowKind) {
        let fields = spelled_members(self.typing, self.scope, spelled);
        let (opening, closing) = match kind {
            RowKind::Tuple => ("(", ")"),
            _ if fields.is_empty() => ("{", "}"),
            RowKind::Record | RowKind::Union => ("{ ", " }"),
        };
        let around = if kind == RowKind::Tuple { Position::Signature } else { Position::Free };
        self.text.push_str(opening);
        self.separated(fields.iter().enumerate(), |this, (position, field)| {
            if kind == RowKind::Record {
                let label = this.typing.grounds.label_text(spelled.ground, position);
                this.text.extend([label, " : "]);
            }
            this.write(field[0], around);
        });
        self.text.push_str(closing);
    }

    fn union(&mut self, spelled: Spelled, position: Position) {
        if let Some(letter) = self.open.get_mut(&spelled.ground) {
            let letter = letter.get_or_insert_with(|| {
                self.letters += 1;
                letter_name(self.letters - 1)
            });
            return self.text.push_str(letter);
        }
        let (start, tags) = (self.text.len(), spelled_members(self.typing, self.scope, spelled));
        self.open.insert(spelled.ground, None);
        self.text.push('[');
        self.separated(tags.iter().enumerate(), |this, (index, payloads)| {
            let name = this.typing.grounds.label_text(spelled.ground, index).to_owned();
            this.applied(&name, payloads, Position::Free);
        });
        self.text.push(']');
        if let Some(letter) = self.open.remove(&spelled.ground).flatten() {
            self.text.extend([" as ", &letter]);
            if position == Position::Argument {
                self.text.insert(start, '(');
                self.text.push(')');
            }
        }
    }
}

/// `a` to `z`, then `a1` and so on.
fn letter_name(number: usize) -> String {
    let letter = char::from(b'a' + (number % 26) as u8);
    if number < 26 { letter.to_string() } else { format!("{letter}{}", number / 26) }
}
