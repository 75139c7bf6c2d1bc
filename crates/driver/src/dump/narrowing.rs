//! The dump that says why each tag is gone from a refined name, or is still there.

use std::fmt::Write;

use whittle_canonicalize::Module;
use whittle_report::word_fate;
use whittle_solve::listing::Place;
use whittle_solve::{Fate, Solved, refined_names, tag_fates};

pub(super) struct RefinedName {
    pub(super) place: Place,
    pub(super) name: String,
    pub(super) ty: String,
    pub(super) tags: Vec<Tag>,
}

pub(super) struct Tag {
    pub(super) tag: String,
    pub(super) fate: Fate,
    /// The branches that take it, or that it gets past.
    pub(super) branches: Vec<Place>,
    pub(super) words: String,
}

pub(super) fn names(
    module: &Module,
    solved: &Solved,
    locate: &dyn Fn(u32) -> Place,
) -> Vec<RefinedName> {
    let place = |pattern| locate(module.spans.pattern(pattern).start);
    let tag = |fate: whittle_solve::TagFate| Tag {
        words: word_fate(&fate, &|pattern| {
            let (line, column) = place(pattern);
            format!("{line}:{column}")
        }),
        branches: fate.fate.branches().into_iter().map(place).collect(),
        tag: fate.tag,
        fate: fate.fate,
    };
    let name = |(when, binder)| RefinedName {
        place: locate(module.spans.binder(binder).start),
        name: module.binder_name(binder).to_owned(),
        ty: solved.show_binder(binder),
        tags: tag_fates(module, solved, (when, binder), usize::MAX).into_iter().map(tag).collect(),
    };
    refined_names(module, solved).into_iter().map(name).collect()
}

pub(super) fn text(names: &[RefinedName]) -> String {
    let mut out = String::new();
    for RefinedName { place: (line, column), name, ty, tags } in names {
        let _ = writeln!(out, "{line}:{column} {name} : {ty}");
        tags.iter().for_each(|tag| _ = writeln!(out, "  {}", tag.words));
    }
    out
}
