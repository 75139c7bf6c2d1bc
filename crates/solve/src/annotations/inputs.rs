//! What an annotation's body may assume of the values that come in.
//!
//! In `[Boiling]r, { lid ? Bool } -> [Warm]r`, the rest of the first union may hold any tag, and
//! the record may or may not have a `lid`. The `r` of the result holds only what the body puts
//! there.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use whittle_base::Name;

use super::converter::Converter;
use crate::types::{
    Field, GROUND, RowSort, TailFlow, Type, TypeId, Variable, VariableKind, constants,
};

/// One mention of an optional field.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct OptionalField {
    name: Name,
    presence: TypeId,
    input: bool,
}

impl Converter<'_> {
    /// Finds out by which parts of an annotation values come in. Their unions are the inputs of
    /// their families, and if `fixes_presence`, the body may not assume their optional fields.
    ///
    /// It adds to the `rigid` variables, and to the flows that are left `to_check`.
    pub(super) fn find_inputs(
        &mut self,
        root: TypeId,
        fixes_presence: bool,
        rigid: &mut SmallVec<[TypeId; 4]>,
        to_check: &mut Vec<TailFlow>,
    ) {
        let first_own = self.annotations.families.len();
        let mut optional = Vec::new();
        let mut seen = FxHashSet::default();
        let mut work = vec![(root, false)];
        while let Some((id, input)) = work.pop() {
            let id = self.store.real(id);
            if self.store.level(id) == GROUND || !seen.insert((id, input)) {
                continue;
            }
            let node = self.store.nodes[id];
            match node {
                Type::Function { parameters, result, .. } => {
                    work.push((result, input));
                    work.extend(self.store.list(parameters).iter().rev().map(|&id| (id, !input)));
                    continue;
                }
                // It may use its arguments either way round.
                Type::Opaque { .. } if self.store.takes_inputs(node) => {
                    self.store.each_child(node, |child| work.push((child, !input)))
                }
                Type::Union { rest, .. } if self.store.is_rigid(rest) => {
                    let tail =
                        self.annotations.families.join(self.store, id, input, first_own, to_check);
                    self.annotations.sorts.extend(tail.map(|tail| (tail, RowSort::Union)));
                    rigid.extend(tail);
                }
                Type::Record { fields, .. } if fixes_presence => {
                    for &Field { name, presence, .. } in self.store.fields(fields) {
                        let presence = self.store.real(presence);
                        if self.store.is_flexible(presence) {
                            optional.push(OptionalField { name, presence, input });
                        }
                    }
                }
                Type::Variable(_)
                | Type::Link(_)
                | Type::Alias { .. }
                | Type::Opaque { .. }
                | Type::List(_)
                | Type::Box(_)
                | Type::Num(_)
                | Type::Integer(_)
                | Type::Fraction(_)
                | Type::Precision(_)
                | Type::Record { .. }
                | Type::Tuple { .. }
                | Type::Union { .. }
                | constants!() => {}
            }
            self.store.each_child(node, |child| work.push((child, input)));
        }
        self.fix_presences(optional, rigid);
    }

    /// Keeps the body from deciding the presence of the `optional` fields that are in inputs.
    ///
    /// A field that the annotation has once gets a `rigid` presence, which siblings may copy. One
    /// that it has several times gets presences that the body may join, so siblings share them.
    fn fix_presences(
        &mut self,
        mut optional: Vec<OptionalField>,
        rigid: &mut SmallVec<[TypeId; 4]>,
    ) {
        optional.sort_unstable();
        optional.dedup();
        for mentions in optional.chunk_by(|left, right| left.name == right.name) {
            let is_alone = mentions.iter().all(|field| field.presence == mentions[0].presence);
            let kind = if is_alone { VariableKind::Rigid } else { VariableKind::Optional };
            for field in mentions.iter().filter(|field| field.input) {
                self.store.set(field.presence, Type::Variable(Variable::new(kind)));
                rigid.extend(is_alone.then_some(field.presence));
            }
        }
    }
}
