//! Opens the unions in the result of an annotated function.
//!
//! `U8 -> List [Sun, Rain]` becomes `U8 -> List [Sun, Rain]o`. The body can close `o` but not add
//! to it, and each caller gets a fresh variable for it. Recursive unions stay closed, since a wider
//! one would differ at every depth.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use whittle_base::{Name, Slice, ensure_stack};

use crate::solver::Solver;
use crate::store::{EMPTY_UNION, ERROR, Flag, GROUND, Unions};
use crate::variable::VariableKind;
use crate::{Type, TypeId, Variable};

/// How many nodes are opened one by one. After that, two mentions of an alias share their tails,
/// which is less general but keeps aliases of aliases from taking exponential time.
const MOST_SEPARATE: usize = 500;

/// How many arguments of the aliases around a node it is looked for among.
const NEAREST_ARGUMENTS: usize = 8;

/// The state of opening one annotation.
#[derive(Default)]
pub(super) struct Opening {
    pub(super) tails: SmallVec<[TypeId; 4]>,
    /// The arguments of the aliases around the node being opened, and what they became.
    arguments: SmallVec<[(TypeId, TypeId); 4]>,
    shared: FxHashMap<TypeId, TypeId>,
    steps: usize,
}

impl Solver<'_> {
    /// `id` itself if it holds no union to open, and otherwise a copy.
    pub(super) fn open(&mut self, opening: &mut Opening, id: TypeId) -> TypeId {
        let node = self.store.find(id);
        let argument = opening
            .arguments
            .iter()
            .rev()
            .take(NEAREST_ARGUMENTS)
            .find(|&&(written, _)| written == node);
        let opened = match argument.map(|(_, opened)| opened).or(opening.shared.get(&node)) {
            Some(&opened) => opened,
            None => {
                let opened = ensure_stack(|| self.open_node(opening, node));
                opening.steps += 1;
                if opening.steps > MOST_SEPARATE {
                    opening.shared.insert(node, opened);
                }
                opened
            }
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
            _ => node,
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
        let written = SmallVec::<[TypeId; 4]>::from(self.store.list(arguments));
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
