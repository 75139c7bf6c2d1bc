//! The names that refinement has narrowed.

use whittle_base::Span;
use whittle_driver::Compilation;
use whittle_solve::ModuleId;

use super::{Checked, touch};

/// A name whose type is smaller than that of the value that it was matched against.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hint {
    /// The name, where it is first bound.
    pub span: Span,
    /// Its narrowed type.
    pub type_text: String,
}

/// The narrowed names that touch `range`, in source order.
pub fn hints(compilation: &Compilation, module: ModuleId, range: Span) -> Vec<Hint> {
    let Some(Checked { module, solved, .. }) = Checked::new(compilation, module) else {
        return Vec::new();
    };
    let (mut hints, brief) = (Vec::new(), solved.brief());
    for (&binder, narrowing) in &solved.narrowings {
        let span = module.spans.binder(binder);
        if module.body.binders[binder].synthetic || !touch(span, range) {
            continue;
        }
        let narrowed = solved.show(narrowing.narrowed);
        let mut matched =
            narrowing.bindings.iter().filter_map(|one| solved.patterns.get(one.pattern));
        if matched.any(|&matched| solved.show(matched) != narrowed) {
            hints.push(Hint { span, type_text: brief.show_binder(binder) });
        }
    }
    hints.sort_by_key(|hint| hint.span);
    hints
}
