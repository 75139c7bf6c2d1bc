//! Gives hidden tails to the unions in the out positions of an annotation.
//!
//! `(U8 -> [Dry]) -> List [Sun, Rain]` becomes `(U8 -> [Dry]p) -> List [Sun, Rain]o`. The body can
//! close `o` and `p`, or tie them to other tails, but not add to them. Each caller gets a fresh
//! variable for those that are left. The annotation as a whole is out, and so is the result of
//! every function in it. Parameters are in, but an alias has one position throughout.
//!
//! Each mention of an alias gets tails of its own, which the levels of a recursive one share. In a
//! type that is too large for that, mentions share them, and code that would tell two of them apart
//! is past [`crate::Limit::AliasMentions`].

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use whittle_base::{Name, Slice, ensure_stack};

use super::converter::{Arguments, Converter};
use crate::types::{
    EMPTY_UNION, ERROR, Flag, GROUND, PREDEFINED, Tag, Type, TypeId, Types, Unions, Variable,
    VariableKind,
};

/// How many nodes are opened before it is asked whether the type [is too large](is_too_large).
const SMALL_TYPE: usize = 500;

/// How many nodes a type may have with its aliases written out, whatever its size with them.
const LARGEST_EXPANSION: usize = 20_000;
/// How many times larger than that it may be, if that is more.
const LARGEST_GROWTH: usize = 8;

/// Where a part of an annotation stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    /// Whether its unions get hidden tails.
    is_out: bool,
    /// Whether it is in a parameter. Such a part shares no tail with a result, which would then
    /// close with it.
    is_input: bool,
    in_alias: bool,
}

/// The state of opening one annotation.
pub(super) struct Opening {
    root: TypeId,
    /// Whether it goes into parameters at all.
    opens_inputs: bool,
    pub(super) has_opened_input: bool,
    pub(super) tails: SmallVec<[TypeId; 4]>,
    /// The arguments of the aliases around the node being opened, and what they became.
    arguments: SmallVec<[((TypeId, Place), TypeId); 4]>,
    /// What each node has become inside the recursive union that is being opened, if one is.
    recursion: Option<FxHashMap<TypeId, TypeId>>,
    /// What each node has become, if the type is too large to open each mention on its own.
    shared: Option<FxHashMap<(TypeId, Place), TypeId>>,
    steps: usize,
    /// Whether it has been asked if the type is too large.
    is_measured: bool,
}

impl Opening {
    pub(super) fn new(root: TypeId, opens_inputs: bool) -> Self {
        let (tails, arguments, recursion, shared) = Default::default();
        Self {
            root,
            opens_inputs,
            has_opened_input: false,
            tails,
            arguments,
            recursion,
            shared,
            steps: 0,
            is_measured: false,
        }
    }
}

/// Whether aliases of aliases make a type so large that opening it in full is out of the question.
fn is_too_large(types: &Types, root: TypeId) -> bool {
    /// The size of a type with its aliases written out. `written` counts it as it is.
    fn expanded(
        types: &Types,
        id: TypeId,
        known: &mut FxHashMap<TypeId, usize>,
        written: &mut usize,
    ) -> usize {
        let id = types.real(id);
        *written += 1;
        if let Some(&size) = known.get(&id) {
            return size;
        }
        let mut size = 1_usize;
        known.insert(id, size);
        types.each_child(types.nodes[id], |child| {
            size = size.saturating_add(ensure_stack(|| expanded(types, child, known, written)));
        });
        known.insert(id, size);
        size
    }
    let mut written = 0;
    let size = expanded(types, root, &mut FxHashMap::default(), &mut written);
    size > LARGEST_EXPANSION.max(LARGEST_GROWTH * written)
}

impl Converter<'_> {
    /// `ty` itself if it holds no union to open, and otherwise a copy.
    pub(super) fn open_annotation(&mut self, opening: &mut Opening, ty: TypeId) -> TypeId {
        self.open(opening, ty, Place { is_out: true, is_input: false, in_alias: false })
    }

    fn open(&mut self, opening: &mut Opening, id: TypeId, place: Place) -> TypeId {
        let node = self.store.find(id);
        if node.position() < PREDEFINED && node != EMPTY_UNION {
            return id;
        }
        self.store.spend(opening.arguments.len());
        let key = (node, place);
        let argument = opening.arguments.iter().rfind(|&&(written, _)| written == key);
        let opened = if let Some(&(_, opened)) = argument {
            opened
        } else if let Some(&opened) = opening.recursion.as_ref().and_then(|known| known.get(&node))
        {
            opened
        } else if let Some(&opened) = opening.shared.as_ref().and_then(|shared| shared.get(&key)) {
            if opened != node {
                self.store.mark_shared(opened);
            }
            opened
        } else {
            let opened = ensure_stack(|| self.open_node(opening, node, place));
            opening.steps += 1;
            if let Some(known) = &mut opening.recursion {
                known.insert(node, opened);
            } else if let Some(shared) = &mut opening.shared {
                shared.insert(key, opened);
            } else if opening.steps >= SMALL_TYPE
                && !std::mem::replace(&mut opening.is_measured, true)
                && is_too_large(self.store, opening.root)
            {
                opening.shared = Some(FxHashMap::default());
            }
            opened
        };
        if opened == node { id } else { opened }
    }

    fn open_node(&mut self, opening: &mut Opening, id: TypeId, place: Place) -> TypeId {
        let node = self.store.nodes[id];
        let opened = match node {
            _ if self.store.is_exhausted() => node,
            Type::Alias { .. } if !place.is_out => node,
            Type::Alias { name, arguments, real } => {
                return self.open_alias(opening, (name, arguments, real), place).unwrap_or(id);
            }
            Type::Function { parameters, result, effect } => {
                let inside = Place { is_out: place.in_alias, is_input: true, ..place };
                let mut opened = Arguments::from_slice(self.store.list(parameters));
                if opening.opens_inputs {
                    opened.iter_mut().for_each(|ty| *ty = self.open(opening, *ty, inside));
                }
                let is_same = *opened == *self.store.list(parameters);
                let parameters = if is_same { parameters } else { self.store.add_list(&opened) };
                let result = self.open(opening, result, Place { is_out: true, ..place });
                Type::Function { parameters, result, effect }
            }
            // As the result of a callback, `[]` says that it never returns.
            Type::EmptyUnion if !place.is_out || place.is_input => node,
            Type::EmptyUnion => Type::Union { tags: Slice::EMPTY, rest: self.output_tail(opening) },
            Type::Union { .. } if !place.is_out && self.store.is_recursive(id) => node,
            Type::Union { tags, rest } => return self.open_union(opening, id, (tags, rest), place),
            Type::Opaque { .. } => {
                self.open_children(opening, node, Place { in_alias: false, ..place })
            }
            Type::List(_) | Type::Box(_) | Type::Record { .. } | Type::Tuple { .. } => {
                self.open_children(opening, node, place)
            }
            Type::Variable(_)
            | Type::Link(_)
            | Type::Error
            | Type::Bool
            | Type::Str
            | Type::Num(_)
            | Type::Integer(_)
            | Type::Fraction(_)
            | Type::Precision(_)
            | Type::Pure
            | Type::Effectful
            | Type::EmptyRecord
            | Type::EmptyTuple
            | Type::Present
            | Type::Absent => node,
        };
        if opened == node { id } else { self.store.add(opened) }
    }

    fn open_union(
        &mut self,
        opening: &mut Opening,
        id: TypeId,
        (tags, rest): (Slice<Tag>, TypeId),
        place: Place,
    ) -> TypeId {
        let is_closed = self.store.real(rest) == EMPTY_UNION;
        let tail = if is_closed && place.is_out { self.output_tail(opening) } else { rest };
        opening.has_opened_input |= tail != rest && place.is_input;
        let is_outermost = opening.recursion.is_none() && self.store.is_recursive(id);
        if is_outermost {
            opening.recursion = Some(FxHashMap::default());
        }
        // The payloads of a recursive union lead back to its copy.
        let copy = opening.recursion.as_mut().map(|known| {
            let copy = self.store.add_at(Type::Union { tags, rest: tail }, self.level);
            known.insert(id, copy);
            copy
        });
        let inside = self.open_children(opening, Type::Union { tags, rest: ERROR }, place);
        let Type::Union { tags: opened, .. } = inside else { return id };
        let node = Type::Union { tags: opened, rest: tail };
        if is_outermost {
            opening.recursion = None;
        }
        if let Some(copy) = copy {
            self.store.finish(copy, node, self.level);
            return copy;
        }
        if (opened, tail) == (tags, rest) {
            return id;
        }
        let union = self.store.add(node);
        self.note_ground_payloads(union);
        union
    }

    fn open_children(&mut self, opening: &mut Opening, node: Type, place: Place) -> Type {
        let mut children = SmallVec::<[TypeId; 8]>::new();
        self.store.each_child(node, |child| children.push(child));
        let mut is_same = true;
        for child in &mut children {
            let opened = self.open(opening, *child, place);
            is_same &= opened == std::mem::replace(child, opened);
        }
        if is_same {
            return node;
        }
        let mut children = children.into_iter();
        self.store.map_children(node, |_, child| children.next().unwrap_or(child))
    }

    fn open_alias(
        &mut self,
        opening: &mut Opening,
        (name, arguments, real): (Name, Slice<TypeId>, TypeId),
        place: Place,
    ) -> Option<TypeId> {
        let written = Arguments::from_slice(self.store.list(arguments));
        let mut arguments: Arguments =
            written.iter().map(|&argument| self.open(opening, argument, place)).collect();
        let outer = opening.arguments.len();
        for (&written, &opened) in written.iter().zip(&arguments) {
            let (written, opened) = (self.store.find(written), self.store.find(opened));
            let key = |in_alias| ((written, Place { in_alias, ..place }), opened);
            opening.arguments.extend([key(false), key(true)]);
        }
        let opened = self.open(opening, real, Place { in_alias: true, ..place });
        opening.arguments.truncate(outer);
        if opened == real {
            return None;
        }
        let tail = self.store.tail::<Unions>(opened);
        let has_new_tail = self.store.is_union(opened) && tail != self.store.tail::<Unions>(real);
        arguments.extend(has_new_tail.then_some(tail));
        let arguments = self.store.add_list(&arguments);
        let alias = self.store.add(Type::Alias { name, arguments, real: opened });
        if has_new_tail {
            self.store.note(alias, Flag::Opened);
        }
        Some(alias)
    }

    fn output_tail(&mut self, opening: &mut Opening) -> TypeId {
        let variable = Variable::new(VariableKind::Output);
        let tail = self.store.add_at(Type::Variable(variable), self.level);
        opening.tails.push(tail);
        tail
    }

    /// Lets copies of a union share its tags, if none of their payloads holds a variable.
    fn note_ground_payloads(&mut self, union: TypeId) {
        if let Type::Union { tags, .. } = self.store.nodes[union]
            && self.store.highest_level(Type::Union { tags, rest: EMPTY_UNION }) == GROUND
        {
            self.store.note(union, Flag::GroundPayloads);
        }
    }
}
