//! Why refinement has left a tag in a name's type, for the message about a use that cannot take it.

use whittle_base::Name;

use super::{Arm, Notation, occurrence};
use crate::refine::{Refinement, RefinementId};
use crate::solver::Solver;
use crate::store::{MODULE, Unions};
use crate::{Blame, Culprit};

impl Solver<'_> {
    /// Finds out why the narrowed type of a name has `tag`, under the payloads of `path`.
    pub(crate) fn blame(
        &mut self,
        refinement: RefinementId,
        path: &[(Name, u32)],
        tag: Name,
    ) -> Blame {
        let Refinement { binder, matching, ref bindings, .. } = self.refinements[refinement];
        let outermost = path.first().map_or(tag, |&(name, _)| name);
        let holds = |narrowed| self.store.row::<Unions>(narrowed).get(outermost).is_some();
        let binding =
            bindings.iter().find(|binding| holds(binding.narrowed)).unwrap_or(&bindings[0]);
        let named = [binding.pattern];
        let question = self.question(matching, MODULE, &named);
        let answer =
            self.ask(question, |analysis| analysis.explain(occurrence(named[0]), path, tag));
        let explanation = answer.result.ok().flatten();
        let arms: Vec<_> = self.arms(matching).collect();
        let overlapping = explanation.iter().flat_map(|explanation| &explanation.overlapping);
        let culprit = |Arm { pattern, guard }| Culprit { pattern, guard };
        let notation = Notation::new(self.body, &self.store.names);
        Blame {
            binder,
            tag: self.text(tag),
            value: explanation.as_ref().map(|explanation| notation.example(&explanation.value)),
            culprits: overlapping.map(|overlap| culprit(arms[overlap.arm])).collect(),
        }
    }
}
