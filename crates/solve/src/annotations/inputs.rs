//! What an annotation's body may assume of the values that come in.
//!
//! In `[Boiling]r, { lid ? Bool } -> [Warm]r`, the rest of the first union may hold any tag, and
//! the record may or may not have a `lid`. The `r` of the result holds only what the body puts
//! there.

use rustc_hash::FxHashSet;
use whittle_base::Name;

use super::converter::{Converter, Signature};
use crate::types::{Field, GROUND, RowSort, Type, TypeId, Variable, VariableKind, constants};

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
    /// It adds to the signature's variables, and to its flows that are left to check.
    pub(super) fn find_inputs(&mut self, signature: &mut Signature, fixes_presence: bool) {
        let first_own = self.annotations.families.len();
        let mut optional = Vec::new();
        let mut seen = FxHashSet::default();
        // The presences inside recursive and opaque types, which the body may decide.
        let mut joint = FxHashSet::default();
        let mut work = vec![(signature.ty, false, false)];
        while let Some((id, input, is_joint)) = work.pop() {
            let id = self.store.real(id);
            if self.store.level(id) == GROUND || !seen.insert((id, input, is_joint)) {
                continue;
            }
            let node = self.store.nodes[id];
            let is_joint = is_joint
                || (fixes_presence
                    && (matches!(node, Type::Opaque { .. })
                        || (self.store.is_union(id) && self.store.is_recursive(id))));
            match node {
                Type::Function { parameters, result, .. } => {
                    work.push((result, input, is_joint));
                    let parameters = self.store.list(parameters).iter().rev();
                    work.extend(parameters.map(|&id| (id, !input, is_joint)));
                    continue;
                }
                // It may use its arguments either way round.
                Type::Opaque { .. } if self.store.takes_inputs(node) => {
                    self.store.each_child(node, |child| work.push((child, !input, is_joint)))
                }
                Type::Union { rest, .. } if self.store.is_rigid(rest) => {
                    let to_check = &mut signature.to_check;
                    let tail =
                        self.annotations.families.join(self.store, id, input, first_own, to_check);
                    self.annotations.sorts.extend(tail.map(|tail| (tail, RowSort::Union)));
                    signature.rigid.extend(tail);
                }
                Type::Record { fields, .. } if fixes_presence => {
                    for &Field { name, presence, .. } in self.store.fields(fields) {
                        let presence = self.store.real(presence);
                        if is_joint {
                            joint.insert(presence);
                        } else if self.store.is_flexible(presence) {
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
            self.store.each_child(node, |child| work.push((child, input, is_joint)));
        }
        optional.retain(|field| !joint.contains(&field.presence));
        self.fix_presences(optional, signature);
    }

    /// Keeps the body from deciding the presence of the `optional` fields that are in inputs.
    ///
    /// A field that the annotation has once gets a `rigid` presence, which siblings may copy. One
    /// that it has several times gets presences that the body may join, so siblings share them.
    fn fix_presences(&mut self, mut optional: Vec<OptionalField>, signature: &mut Signature) {
        optional.sort_unstable();
        optional.dedup();
        signature.presences.extend(optional.iter().map(|field| field.presence));
        for mentions in optional.chunk_by(|left, right| left.name == right.name) {
            let is_alone = mentions.iter().all(|field| field.presence == mentions[0].presence);
            let kind = if is_alone { VariableKind::Rigid } else { VariableKind::Optional };
            for field in mentions.iter().filter(|field| field.input) {
                self.store.set(field.presence, Type::Variable(Variable::new(kind)));
                signature.rigid.extend(is_alone.then_some(field.presence));
            }
        }
    }
}
