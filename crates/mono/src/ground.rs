//! Types with nothing left to decide.
//!
//! A ground type has no variables, aliases or links, and its tags and fields are in the order of
//! their names' text. With `Items : [Nil, Cons U8 Items]`, the spellings `Items`,
//! `[Cons U8 Items, Nil]` and the type that inference finds for a loop over either are one
//! [`Ground`]. A tag with a `[]` payload is left out, so `Result Str []` is `[Ok Str]`.
//!
//! Invariant: two ground types are equal as infinite trees exactly if they are the same index.
//! Hash-consing keeps that for a type whose parts exist already, and
//! [`Grounds::intern_component`] for recursive types.

use std::hash::{BuildHasher, Hash, Hasher};

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHasher};
use smallvec::SmallVec;
use whittle_base::{Index, Name, Names, NumberType, Pool, Slice};
use whittle_canonicalize::TypeDeclarationId;
use whittle_solve::ModuleId;

/// The most labels that are quicker to scan by name than to search by text.
const SHORT_ROW: usize = 16;

/// A type in a [`Grounds`] table.
pub(crate) type Ground = Index<Node>;

/// A few types, such as the payloads of a tag.
pub(crate) type GroundList = SmallVec<[Ground; 4]>;

/// What a type is, apart from the types inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    Number(NumberType),
    /// A precision that nothing decides, and whose literals are too large for `I64` or `Dec`. It
    /// may be an argument of an opaque type, which alone knows the kind. It has no values.
    Defaults {
        integer: NumberType,
        fraction: NumberType,
    },
    Bool,
    Str,
    List,
    Box,
    /// Its children are the parameters, then the result.
    Function,
    /// Its children are the members of each label in turn.
    Row(RowKind, Slice<Label>),
    /// Its children are the arguments. What it wraps is worked out from them on demand.
    Opaque(ModuleId, TypeDeclarationId),
}

/// The types that are made of labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum RowKind {
    Record,
    Tuple,
    Union,
}

/// A tag or a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Label {
    name: Name,
    /// How many children belong to this label and those before it.
    end: u32,
}

/// A label with its members: the payloads of a tag, or the one type of a field.
pub(crate) type Entry<Member = Ground> = (Name, SmallVec<[Member; 4]>);

/// One ground type.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    head: Head,
    children: Slice<Ground>,
    /// Whether its children lead back to it.
    cyclic: bool,
}

/// Every ground type of a program.
#[derive(Default)]
pub(crate) struct Grounds {
    /// The names of the tags and fields of all modules.
    pub(crate) names: Names,
    nodes: Pool<Node>,
    children: Pool<Ground>,
    labels: Pool<Label>,
    node_lookup: HashTable<Ground>,
    label_lookup: HashTable<Slice<Label>>,
    /// The cyclic types, by a hash of their first two levels.
    cycles: FxHashMap<u64, Vec<Ground>>,
    /// The work done on types so far, in steps.
    steps: usize,
    /// How many steps the program may take.
    allowance: usize,
}

impl Grounds {
    pub(crate) fn new(allowance: usize) -> Self {
        Self { allowance, ..Self::default() }
    }

    /// Takes some steps from the allowance.
    pub(crate) fn spend(&mut self, steps: usize) {
        self.steps += steps;
    }

    /// Whether the allowance has run out, after which answers are fit only to be thrown away.
    pub(crate) fn is_exhausted(&self) -> bool {
        self.steps > self.allowance
    }

    /// The type with this head and these children.
    pub(crate) fn intern(&mut self, head: Head, children: &[Ground]) -> Ground {
        self.spend(1 + children.len());
        let hash = FxBuildHasher.hash_one((head, children));
        let same = |&other: &Ground| self.head(other) == head && self.children(other) == children;
        match self.node_lookup.find(hash, same) {
            Some(&found) => found,
            None => self.add(head, children, false),
        }
    }

    fn add(&mut self, head: Head, children: &[Ground], cyclic: bool) -> Ground {
        let hash = FxBuildHasher.hash_one((head, children));
        let children = self.children.extend(children.iter().copied());
        let ground = self.nodes.push(Node { head, children, cyclic });
        let Self { nodes, children, node_lookup, .. } = self;
        node_lookup.insert_unique(hash, ground, |&other| {
            FxBuildHasher.hash_one((nodes[other].head, &children[nodes[other].children]))
        });
        ground
    }

    /// The record, tuple or union of these entries. Of two with one name, the first counts.
    pub(crate) fn row(&mut self, kind: RowKind, entries: Vec<Entry>) -> Ground {
        let (head, children) = self.arrange(kind, entries);
        self.intern(head, &children)
    }

    /// Puts entries in order, and splits them into a head and children.
    pub(crate) fn arrange<Member>(
        &mut self,
        kind: RowKind,
        mut entries: Vec<Entry<Member>>,
    ) -> (Head, SmallVec<[Member; 4]>) {
        self.spend(entries.len());
        entries.sort_by_key(|&(name, _)| self.order(kind, name));
        entries.dedup_by_key(|(name, _)| *name);
        let mut children = SmallVec::new();
        let mut labels: SmallVec<[Label; 8]> = SmallVec::new();
        for (name, members) in entries {
            children.extend(members);
            labels.push(Label { name, end: children.len() as u32 });
        }
        (Head::Row(kind, self.intern_labels(&labels)), children)
    }

    /// What labels are sorted by. The names of a tuple's elements are numbers.
    fn order(&self, kind: RowKind, name: Name) -> (usize, &str) {
        let text = self.names.text(name);
        (if kind == RowKind::Tuple { text.len() } else { 0 }, text)
    }

    fn intern_labels(&mut self, wanted: &[Label]) -> Slice<Label> {
        let Self { labels, label_lookup, .. } = self;
        let hash = FxBuildHasher.hash_one(wanted);
        if let Some(&found) = label_lookup.find(hash, |&other| labels[other] == *wanted) {
            return found;
        }
        let added = labels.extend(wanted.iter().copied());
        label_lookup.insert_unique(hash, added, |&other| FxBuildHasher.hash_one(&labels[other]));
        added
    }

    /// A type with no children.
    pub(crate) fn leaf(&mut self, head: Head) -> Ground {
        self.intern(head, &[])
    }

    /// `{}` or `[]`.
    pub(crate) fn empty(&mut self, kind: RowKind) -> Ground {
        self.row(kind, Vec::new())
    }

    pub(crate) fn head(&self, ground: Ground) -> Head {
        self.nodes[ground].head
    }

    pub(crate) fn children(&self, ground: Ground) -> &[Ground] {
        &self.children[self.nodes[ground].children]
    }

    /// Whether the type is one of the types inside it, without looking into opaque types.
    fn is_cyclic(&self, ground: Ground) -> bool {
        self.nodes[ground].cyclic
    }

    pub(crate) fn is_union(&self, ground: Ground) -> bool {
        matches!(self.head(ground), Head::Row(RowKind::Union, _))
    }

    /// Whether the type is a record or a tuple.
    pub(crate) fn is_product(&self, ground: Ground) -> bool {
        matches!(self.head(ground), Head::Row(RowKind::Record | RowKind::Tuple, _))
    }

    /// Whether the type is `[]`, which also stands for a type that nothing has decided.
    pub(crate) fn is_empty_union(&self, ground: Ground) -> bool {
        self.is_union(ground) && self.width(ground) == 0
    }

    /// The kind of row that `ground` is, if it is one.
    pub(crate) fn row_kind(&self, ground: Ground) -> Option<RowKind> {
        if let Head::Row(kind, _) = self.head(ground) { Some(kind) } else { None }
    }

    /// The outermost level of a type, as a fault shows it.
    pub(crate) fn sketch(&self, ground: Ground) -> String {
        let Some(kind) = self.row_kind(ground) else { return format!("{:?}", self.head(ground)) };
        let labels: Vec<_> =
            (0..self.width(ground)).map(|at| self.label_text(ground, at)).collect();
        format!("{kind:?}({})", labels.join(", "))
    }

    /// The number type that `ground` is, if it is one.
    pub(crate) fn number(&self, ground: Ground) -> Option<NumberType> {
        if let Head::Number(number) = self.head(ground) { Some(number) } else { None }
    }

    /// The parameters and the result of a function type.
    pub(crate) fn signature(&self, function: Ground) -> (GroundList, Ground) {
        let (&result, parameters) =
            self.children(function).split_last().expect("a function type has a result");
        (parameters.into(), result)
    }

    fn labels(&self, row: Ground) -> &[Label] {
        if let Head::Row(_, labels) = self.head(row) { &self.labels[labels] } else { &[] }
    }

    /// How many tags or fields a type has.
    pub(crate) fn width(&self, row: Ground) -> usize {
        self.labels(row).len()
    }

    /// The name of a tag or field.
    pub(crate) fn label(&self, row: Ground, position: usize) -> Name {
        self.labels(row)[position].name
    }

    /// The text of a tag's or field's name.
    pub(crate) fn label_text(&self, row: Ground, position: usize) -> &str {
        self.names.text(self.label(row, position))
    }

    /// The payloads of a tag, or the one type of a field.
    pub(crate) fn members(&self, row: Ground, position: usize) -> &[Ground] {
        let labels = self.labels(row);
        let start = position.checked_sub(1).map_or(0, |before| labels[before].end);
        &self.children(row)[start as usize..labels[position].end as usize]
    }

    /// A tag or field with its members.
    pub(crate) fn entry(&self, row: Ground, position: usize) -> Entry {
        (self.label(row, position), self.members(row, position).into())
    }

    /// Every tag or field with its members.
    pub(crate) fn entries(&self, row: Ground) -> impl Iterator<Item = Entry> {
        (0..self.width(row)).map(move |position| self.entry(row, position))
    }

    /// Where a type has the tag or field of this name.
    pub(crate) fn position(&self, row: Ground, name: Name) -> Option<usize> {
        let Head::Row(kind, labels) = self.head(row) else { return None };
        let labels = &self.labels[labels];
        if labels.len() <= SHORT_ROW {
            return labels.iter().position(|label| label.name == name);
        }
        let wanted = self.order(kind, name);
        labels.binary_search_by_key(&wanted, |label| self.order(kind, label.name)).ok()
    }
}

/// A type that is waiting for the cycle that it is on to be complete.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    pub(crate) head: Head,
    pub(crate) children: SmallVec<[Part; 4]>,
}

/// A child of a [`Draft`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    Done(Ground),
    /// Another draft, by its position.
    Open(usize),
}

impl Grounds {
    /// The type of each draft of one strongly connected component, in its smallest form.
    ///
    /// `Even : [Nil, Cons Odd]` and `Odd : [Nil, Cons Even]` arrive as two drafts that point to
    /// each other. No finite test tells them apart, so both become the one type
    /// `[Cons a, Nil] as a`, which the table may well hold already.
    ///
    /// The table is minimal, so a draft equals at most one type in it. And if one draft of a
    /// component equals a type of the table then all do, because each can be reached from the
    /// others. So one trial walk for each candidate settles whether a component is new.
    pub(crate) fn intern_component(&mut self, drafts: &[Draft]) -> Vec<Ground> {
        let key = self.outline(drafts, &drafts[0]);
        let candidates = self.cycles.get(&key).cloned().unwrap_or_default();
        let known = candidates.into_iter().find_map(|candidate| self.overlay(drafts, candidate));
        known.unwrap_or_else(|| self.add_component(drafts))
    }

    /// A hash that is the same for all spellings of a cyclic type.
    fn outline(&self, drafts: &[Draft], draft: &Draft) -> u64 {
        let mut hasher = FxHasher::default();
        draft.head.hash(&mut hasher);
        for &child in &draft.children {
            match child {
                Part::Open(position) => drafts[position].head.hash(&mut hasher),
                Part::Done(done) if self.is_cyclic(done) => self.head(done).hash(&mut hasher),
                Part::Done(done) => done.hash(&mut hasher),
            }
        }
        hasher.finish()
    }

    /// The types of all drafts, if the first equals `candidate`.
    fn overlay(&mut self, drafts: &[Draft], candidate: Ground) -> Option<Vec<Ground>> {
        let mut images = FxHashMap::from_iter([(0, candidate)]);
        let mut pending = vec![(0, candidate)];
        while let Some((position, image)) = pending.pop() {
            let draft: &Draft = &drafts[position];
            self.spend(1 + draft.children.len());
            let children = self.children(image);
            if draft.head != self.head(image) || draft.children.len() != children.len() {
                return None;
            }
            for (&part, &child) in draft.children.iter().zip(children) {
                let expected = match part {
                    Part::Done(done) => done,
                    Part::Open(next) => *images.entry(next).or_insert_with(|| {
                        pending.push((next, child));
                        child
                    }),
                };
                if expected != child {
                    return None;
                }
            }
        }
        (0..drafts.len()).map(|position| images.get(&position).copied()).collect()
    }

    fn add_component(&mut self, drafts: &[Draft]) -> Vec<Ground> {
        let classes = self.equivalence_classes(drafts);
        let first = self.nodes.len();
        let grounds: Vec<Ground> = classes.iter().map(|class| Index::new(first + class)).collect();
        for (draft, ground) in drafts.iter().zip(&grounds) {
            // Classes are numbered in the order of their first members.
            if ground.position() == self.nodes.len() {
                let child = |&part| match part {
                    Part::Done(done) => done,
                    Part::Open(position) => grounds[position],
                };
                let children: GroundList = draft.children.iter().map(child).collect();
                self.add(draft.head, &children, true);
                let key = self.outline(drafts, draft);
                self.cycles.entry(key).or_default().push(*ground);
            }
        }
        grounds
    }

    /// Numbers the drafts so that equal ones share a number, by splitting classes until the
    /// members of each agree on the classes of their children.
    fn equivalence_classes(&mut self, drafts: &[Draft]) -> Vec<usize> {
        let mut classes = vec![0; drafts.len()];
        let mut count = 1;
        loop {
            let mut numbers = FxHashMap::default();
            let mut classify = |draft: &Draft| {
                self.spend(1 + draft.children.len());
                let class_of = |&part| match part {
                    Part::Open(position) => Part::Open(classes[position]),
                    Part::Done(_) => part,
                };
                let children: SmallVec<[Part; 4]> = draft.children.iter().map(class_of).collect();
                let next = numbers.len();
                *numbers.entry((draft.head, children)).or_insert(next)
            };
            classes = drafts.iter().map(&mut classify).collect();
            if numbers.len() == count || numbers.len() == drafts.len() || self.is_exhausted() {
                return classes;
            }
            count = numbers.len();
        }
    }
}

#[cfg(test)]
mod tests {
    use smallvec::smallvec;

    use super::*;

    /// `[Nil, Cons ..members]`.
    fn link(grounds: &mut Grounds, members: &[Part]) -> Draft {
        let [nil, cons] = ["Nil", "Cons"].map(|name| grounds.names.intern(name));
        let entries = vec![(nil, smallvec![]), (cons, members.into())];
        let (head, children) = grounds.arrange(RowKind::Union, entries);
        Draft { head, children }
    }

    #[test]
    fn mutually_recursive_and_unrolled_spellings_are_one_type() {
        let grounds = &mut Grounds::new(usize::MAX);
        let pair = [link(grounds, &[Part::Open(1)]), link(grounds, &[Part::Open(0)])];
        let found = grounds.intern_component(&pair);
        assert_eq!(found[0], found[1]);
        let single = [link(grounds, &[Part::Open(0)])];
        assert_eq!(grounds.intern_component(&single), [found[0]]);
        assert_eq!(grounds.intern(single[0].head, &[found[0]]), found[0]);
    }

    #[test]
    fn a_cycle_may_equal_a_type_that_it_points_to() {
        let grounds = &mut Grounds::new(usize::MAX);
        let tree = [link(grounds, &[Part::Open(0), Part::Open(0)])];
        let tree = grounds.intern_component(&tree)[0];
        let half = [link(grounds, &[Part::Open(0), Part::Done(tree)])];
        assert_eq!(grounds.intern_component(&half), [tree]);
    }

    #[test]
    fn a_difference_far_round_the_cycle_keeps_types_apart() {
        let grounds = &mut Grounds::new(usize::MAX);
        let [text, flag] = [Head::Str, Head::Bool].map(|head| Part::Done(grounds.leaf(head)));
        let ring = [(text, 1), (text, 2), (text, 3), (flag, 0)]
            .map(|(item, next)| link(grounds, &[item, Part::Open(next)]));
        let mut found = grounds.intern_component(&ring);
        let texts = [link(grounds, &[text, Part::Open(0)])];
        found.extend(grounds.intern_component(&texts));
        found.sort();
        found.dedup();
        assert_eq!(found.len(), 5);
    }
}
