//! Checks that a hand-built module keeps the rules that later stages rely on.
//!
//! Name resolution keeps them by construction, so its modules are not checked. The order matters:
//! [`links`] makes every index safe to follow, [`types`] bounds the walks over written types, and
//! only then does [`code`] follow the definitions.

mod code;
mod links;
mod types;

use la_arena::Idx;
use whittle_base::Span;

use crate::arena::position;
use crate::recursion::Recursion;
use crate::{Flaw, Module, Problem, ProblemKind};

type Checked<T = ()> = Result<T, Problem>;

/// Checks a module that did not come from [`canonicalize`](crate::canonicalize). One that passes can be given to the solver.
///
/// It cannot tell whether an [`Expr::Primitive`](crate::Expr::Primitive) has the right type, which only the library knows:
/// see [`Module::import_primitives`].
///
/// # Errors
///
/// The first rule that it breaks.
pub fn validate(module: &Module) -> Result<(), Problem> {
    links::check(module)?;
    let mut types = types::Checker::new(module);
    types.declarations()?;
    check_recursion(module)?;
    code::check(module, &mut types)?;
    types.error_node.map_or(Ok(()), |span| Err(malformed(Flaw::ErrorNode, span)))
}

/// Whether the declarations of a module can be searched for cycles.
pub(crate) fn has_sound_declarations(module: &Module) -> bool {
    links::check(module).is_ok() && types::Checker::new(module).declarations().is_ok()
}

fn check_recursion(module: &Module) -> Checked {
    let Recursion { cycles, problems } = Recursion::of(module);
    problems.into_iter().next().map_or(Ok(()), Err)?;
    let mut recursive = vec![false; module.types.declarations.len()];
    cycles.iter().flat_map(|(members, _)| members).for_each(|&member| recursive[member] = true);
    module.types.declarations.iter().try_for_each(|(id, declared)| {
        let flaw = || Flaw::WrongRecursion(module.names.text(declared.name).to_owned());
        require(declared.recursive == recursive[position(id)], flaw, module.spans.declaration(id))
    })
}

fn malformed(flaw: Flaw, span: Span) -> Problem {
    Problem { kind: ProblemKind::Malformed(flaw), span }
}

fn require(holds: bool, flaw: impl FnOnce() -> Flaw, span: Span) -> Checked {
    if holds { Ok(()) } else { Err(malformed(flaw(), span)) }
}

/// A flag for each node of an arena.
struct Marks(Vec<bool>);

impl Marks {
    fn new(count: usize) -> Self {
        Self(vec![false; count])
    }

    fn has<T>(&self, id: Idx<T>) -> bool {
        self.0[position(id)]
    }

    /// Sets a flag, and says whether that changes it.
    fn set<T>(&mut self, id: Idx<T>, flag: bool) -> bool {
        std::mem::replace(&mut self.0[position(id)], flag) != flag
    }
}
