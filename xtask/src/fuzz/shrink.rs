//! Makes a failing case smaller, one edit at a time.
//!
//! An edit need not keep a program well typed, or even its names bound: if the compiler then
//! refuses the program, the fault is gone and the edit is not kept.

use super::syntax::{Branch, Definition, Expr, Pattern, Program, Type};

/// Something that has slightly simpler versions of itself.
pub(super) trait Shrink: Clone {
    /// Those versions, the boldest first. Following them must come to an end.
    fn smaller(&self) -> Vec<Self>;
}

/// A version of `case` that still fails, and has no smaller version that does.
pub(super) fn minimise<Case: Shrink>(mut case: Case, fails: impl Fn(&Case) -> bool) -> Case {
    // Edits that were no use a moment ago are unlikely to be now, so they are tried last.
    let mut start = 0;
    loop {
        let mut candidates = case.smaller();
        let count = candidates.len();
        let mut order = (0..count).map(|offset| (start + offset) % count);
        let Some(index) = order.find(|&index| fails(&candidates[index])) else { return case };
        (case, start) = (candidates.swap_remove(index), index);
    }
}

/// Copies of `whole` that each lack one item of a list in it.
pub(super) fn removals<Whole: Clone, Item>(
    whole: &Whole,
    list: impl Fn(&mut Whole) -> Option<&mut Vec<Item>>,
) -> Vec<Whole> {
    let without = |index| {
        let mut copy = whole.clone();
        list(&mut copy).filter(|items| index < items.len())?.remove(index);
        Some(copy)
    };
    (0..).map_while(without).collect()
}

/// Copies of `whole` that each have a smaller version of one of its parts.
pub(super) fn edits<Whole: Clone, Part: Shrink>(
    whole: &Whole,
    parts: impl Fn(&mut Whole) -> Vec<&mut Part>,
) -> Vec<Whole> {
    let mut copies = Vec::new();
    for (index, part) in parts(&mut whole.clone()).into_iter().enumerate() {
        copies.extend(part.smaller().into_iter().map(|smaller| {
            let mut copy = whole.clone();
            *parts(&mut copy)[index] = smaller;
            copy
        }));
    }
    copies
}

impl Shrink for Program {
    fn smaller(&self) -> Vec<Self> {
        let copies = [
            removals(self, |it| Some(&mut it.probes)),
            removals(self, |it| Some(&mut it.definitions)),
            removals(self, |it| Some(&mut it.declarations)),
            edits(self, |it| it.probes.iter_mut().collect()),
            edits(self, |it| it.definitions.iter_mut().collect()),
            edits(self, |it| it.declarations.iter_mut().map(|it| &mut it.ty).collect()),
        ];
        copies.into_iter().flatten().collect()
    }
}

impl Shrink for Definition {
    fn smaller(&self) -> Vec<Self> {
        [edits(self, |it| vec![&mut it.value]), plainer_annotations(self)].concat()
    }
}

fn plainer_annotations(definition: &Definition) -> Vec<Definition> {
    let without = |_| Definition { annotation: None, ..definition.clone() };
    let bare = definition.annotation.as_ref().map(without);
    bare.into_iter().chain(edits(definition, |it| it.annotation.iter_mut().collect())).collect()
}

impl Shrink for Expr {
    fn smaller(&self) -> Vec<Self> {
        let mut copies: Vec<_> = self.parts().into_iter().cloned().collect();
        if !copies.is_empty() {
            copies.push(Self::tag("Z", []));
        }
        match self {
            Self::When(subject, branches) => {
                let fewer = removals(branches, |it| Some(it).filter(|it| it.len() > 1));
                let plainer = edits(branches, |it| it.iter_mut().collect());
                let with = |branches| Self::When(subject.clone(), branches);
                copies.extend(fewer.into_iter().chain(plainer).map(with));
            }
            Self::Let(definition, rest) => {
                let with = |definition: Definition| Self::Let(definition.into(), rest.clone());
                copies.extend(plainer_annotations(definition).into_iter().map(with));
            }
            _ => copies.extend(removals(self, |it| match it {
                Self::List(parts) | Self::Tag(_, parts) => Some(parts),
                _ => None,
            })),
        }
        copies.extend(edits(self, Self::parts_mut));
        copies
    }
}

/// Its guard and its body shrink as parts of the `when`.
impl Shrink for Branch {
    fn smaller(&self) -> Vec<Self> {
        let unguarded = self.guard.as_ref().map(|_| Self { guard: None, ..self.clone() });
        unguarded.into_iter().chain(edits(self, |it| vec![&mut it.pattern])).collect()
    }
}

impl Shrink for Pattern {
    fn smaller(&self) -> Vec<Self> {
        let mut copies = match self {
            Self::Any => return Vec::new(),
            Self::As(..) | Self::Or(_) => self.parts().to_vec(),
            _ => vec![Self::Any],
        };
        copies.extend(edits(self, Self::parts_mut));
        copies
    }
}

impl Shrink for Type {
    fn smaller(&self) -> Vec<Self> {
        let mut copies = removals(self, |it| match it {
            Self::Union(tags, _) => Some(tags),
            _ => None,
        });
        copies.extend(edits(self, Self::parts_mut));
        copies
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_only_what_the_failure_needs() {
        let culprit = Expr::tag("W", [Expr::name("culprit"), Expr::number(1)]);
        let whole = Expr::call("f", [Expr::List(vec![Expr::name("x"), culprit]), Expr::name("y")]);
        let fails = |expr: &Expr| expr.to_string().contains("W(culprit");
        assert_eq!(minimise(whole, fails).to_string(), "W(culprit)");
    }
}
