//! Adds recursive types to the table, in their smallest form.
//!
//! `Even : [Nil, Cons Odd]` and `Odd : [Nil, Cons Even]` arrive as a component of two drafts that
//! point to each other. No finite test tells them apart, so both become the one type
//! `[Cons a, Nil] as a`, which the table may well hold already.
//!
//! The table is minimal, so a draft equals at most one type in it. And if one draft of a component
//! equals a type of the table then all do, because each can be reached from the others. So one
//! trial walk for each candidate settles whether a component is new.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};
use smallvec::SmallVec;
use whittle_base::Index;

use super::{Ground, GroundList, Grounds, Head};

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
    /// The type of each draft of one strongly connected component.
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
                    done => done,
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
    use crate::ground::RowKind;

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
