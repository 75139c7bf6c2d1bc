//! Makes a failing case smaller, one edit at a time.
//!
//! An edit need not keep a program well typed, or even its names bound: if the compiler then refuses
//! the program, the fault is gone and the edit is not kept.

use super::syntax::{Definition, Expr, Pattern, Program, Type};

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
            removals(self, |it| Some(&mut it.aliases)),
            edits(self, |it| it.probes.iter_mut().collect()),
            edits(self, |it| it.definitions.iter_mut().collect()),
            edits(self, |it| it.aliases.iter_mut().map(|alias| &mut alias.1).collect()),
        ];
        copies.into_iter().flatten().collect()
    }
}

impl Shrink for Definition {
    fn smaller(&self) -> Vec<Self> {
        let bare = self.annotation.as_ref().map(|_| Self { annotation: None, ..self.clone() });
        let values = edits(self, |it| vec![&mut it.value]);
        bare.into_iter()
            .chain(values)
            .chain(edits(self, |it| it.annotation.iter_mut().collect()))
            .collect()
    }
}

impl Shrink for Expr {
    fn smaller(&self) -> Vec<Self> {
        let mut copies: Vec<_> =
            self.clone().parts_mut().into_iter().map(|part| part.clone()).collect();
        match self {
            Self::When(subject, branches) => {
                let with = |branches| Self::When(subject.clone(), branches);
                let fewer = removals(branches, |it| Some(it).filter(|it| it.len() > 1));
                let guarded = (0..branches.len()).filter(|&index| branches[index].guard.is_some());
                let unguarded = guarded.map(|index| {
                    let mut branches = branches.clone();
                    branches[index].guard = None;
                    branches
                });
                let plainer =
                    edits(branches, |it| it.iter_mut().map(|it| &mut it.pattern).collect());
                copies.extend(fewer.into_iter().chain(unguarded).chain(plainer).map(with));
            }
            Self::Let(definition, rest) => {
                let with = |definition: Definition| Self::Let(definition.into(), rest.clone());
                return copies
                    .into_iter()
                    .chain(definition.smaller().into_iter().map(with))
                    .chain(
                        rest.smaller()
                            .into_iter()
                            .map(|rest| Self::Let(definition.clone(), rest.into())),
                    )
                    .collect();
            }
            _ => copies.extend(removals(self, |it| match it {
                Self::List(parts) | Self::Tag(_, parts) => Some(parts),
                _ => None,
            })),
        }
        if !copies.is_empty() {
            copies.push(Self::Tag("Z".to_owned(), Vec::new()));
        }
        copies.extend(edits(self, Self::parts_mut));
        copies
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
        let culprit = Expr::Tag("W".to_owned(), vec![Expr::name("culprit"), Expr::Number(1, "")]);
        let whole = Expr::call("f", [Expr::List(vec![Expr::name("x"), culprit]), Expr::name("y")]);
        let fails = |expr: &Expr| expr.to_string().contains("W(culprit");
        assert_eq!(minimise(whole, fails).to_string(), "W(culprit)");
    }
}
