//! Opens the unions in the result of an annotated function.
//!
//! `U8 -> List [Sun, Rain]` becomes `U8 -> List [Sun, Rain]o`. The body can close `o` but not add
//! to it, and each caller gets a fresh variable for it. Recursive unions stay closed, since a wider
//! one would differ at every depth.
//!
//! Each mention of an alias gets tails of its own. In a type that is too large for that, mentions
//! share them, and code that would tell two of them apart is past [`crate::Limit::AliasMentions`].

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use whittle_base::{Name, Slice, ensure_stack};

use super::converter::Converter;
use crate::types::{
    EMPTY_UNION, ERROR, Flag, GROUND, Type, TypeId, Types, Unions, Variable, VariableKind,
};

/// How many nodes are opened before it is asked whether the type [is too large](is_too_large).
const SMALL_TYPE: usize = 500;

/// How many nodes a type may have with its aliases written out, whatever its size with them.
const LARGEST_EXPANSION: usize = 20_000;
/// How many times larger than that it may be, if that is more.
const LARGEST_GROWTH: usize = 8;

/// The state of opening one annotation.
pub(super) struct Opening {
    root: TypeId,
    pub(super) tails: SmallVec<[TypeId; 4]>,
    /// The arguments of the aliases around the node being opened, and what they became.
    arguments: SmallVec<[(TypeId, TypeId); 4]>,
    /// What each node has become, if the type is too large to open each mention on its own.
    shared: Option<FxHashMap<TypeId, TypeId>>,
    steps: usize,
}

impl Opening {
    pub(super) fn new(root: TypeId) -> Self {
        Self { root, tails: SmallVec::new(), arguments: SmallVec::new(), shared: None, steps: 0 }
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
    /// `id` itself if it holds no union to open, and otherwise a copy.
    pub(super) fn open(&mut self, opening: &mut Opening, id: TypeId) -> TypeId {
        let node = self.store.find(id);
        self.store.spend(opening.arguments.len());
        let argument = opening.arguments.iter().rfind(|&&(written, _)| written == node);
        let opened = if let Some(&(_, opened)) = argument {
            opened
        } else if let Some(&opened) = opening.shared.as_ref().and_then(|shared| shared.get(&node)) {
            if opened != node {
                self.store.mark_shared(opened);
            }
            opened
        } else {
            let opened = ensure_stack(|| self.open_node(opening, node));
            opening.steps += 1;
            if let Some(shared) = &mut opening.shared {
                shared.insert(node, opened);
            } else if opening.steps == SMALL_TYPE && is_too_large(self.store, opening.root) {
                opening.shared = Some(FxHashMap::default());
            }
            opened
        };
        if opened == node { id } else { opened }
    }

    fn open_node(&mut self, opening: &mut Opening, id: TypeId) -> TypeId {
        let node = self.store.nodes[id];
        let opened = match node {
            _ if self.store.is_exhausted() => node,
            Type::Alias { name, arguments, real } => {
                return self.open_alias(opening, name, arguments, real).unwrap_or(id);
            }
            Type::Function { parameters, result, effect } => {
                Type::Function { parameters, result: self.open(opening, result), effect }
            }
            Type::EmptyUnion => Type::Union { tags: Slice::EMPTY, rest: self.output_tail(opening) },
            Type::Union { .. } if self.store.is_recursive(id) => node,
            Type::Union { tags, rest } => {
                let Type::Union { tags, .. } =
                    self.open_children(opening, Type::Union { tags, rest: ERROR })
                else {
                    return id;
                };
                let closed = self.store.real(rest) == EMPTY_UNION;
                Type::Union { tags, rest: if closed { self.output_tail(opening) } else { rest } }
            }
            Type::List(_)
            | Type::Box(_)
            | Type::Opaque { .. }
            | Type::Record { .. }
            | Type::Tuple { .. } => self.open_children(opening, node),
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
        if opened == node {
            return id;
        }
        let opened = self.store.add(opened);
        self.note_ground_payloads(opened);
        opened
    }

    fn open_children(&mut self, opening: &mut Opening, node: Type) -> Type {
        let mut children = SmallVec::<[TypeId; 8]>::new();
        self.store.each_child(node, |child| children.push(child));
        children.iter_mut().for_each(|child| *child = self.open(opening, *child));
        let mut children = children.into_iter();
        self.store.map_children(node, |_, child| children.next().unwrap_or(child))
    }

    fn open_alias(
        &mut self,
        opening: &mut Opening,
        name: Name,
        arguments: Slice<TypeId>,
        real: TypeId,
    ) -> Option<TypeId> {
        let written = SmallVec::<[TypeId; 4]>::from_slice(self.store.list(arguments));
        let mut arguments: SmallVec<[TypeId; 4]> =
            written.iter().map(|&argument| self.open(opening, argument)).collect();
        let outer = opening.arguments.len();
        let found = |(&written, &opened)| (self.store.find(written), self.store.find(opened));
        opening.arguments.extend(written.iter().zip(&arguments).map(found));
        let opened = self.open(opening, real);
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
