//! Decides which functions a program has.
//!
//! ```text
//! twice = |f, x| f(f(x))
//! main = (twice(Num.abs, -1), twice(Str.trim, " a "))
//! ```
//!
//! Lowering `main` asks for `twice` at two ground types. Each request names a function at once,
//! and joins a work list to be built later, so a chain of calls takes no stack.
//!
//! Invariant: equal [`Item`]s are one function, and every function is reached from a root.

mod roots;
mod targets;

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use whittle_base::Name;
use whittle_canonicalize::{BinderId, DefinitionId, ExprId};

pub(crate) use self::targets::{Target, Targets};
use crate::context::Context;
use crate::derive::Derived;
use crate::emit::Emitter;
use crate::ground::Ground;
use crate::ir::{Builder, Function, FunctionId, Value};
use crate::lower::{self, Surroundings};
use crate::primitive::Primitive;
use crate::typing::{ScopeId, UnitId};
use crate::{Problem, ProblemKind, Site};

/// What building a function costs besides its expressions, in expressions.
const FUNCTION_COST: usize = 10;

/// What a function of the program is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Item<'a> {
    /// A named function, or the computation of a top-level value, in the scope around it.
    Definition { outer: ScopeId, definition: DefinitionId, ground: Ground },
    /// The computation of one name of a top-level definition that destructures.
    Part { unit: UnitId, definition: DefinitionId, binder: BinderId, ground: Ground },
    /// A lambda with no name.
    Lambda { scope: ScopeId, lambda: ExprId },
    /// A bare tag, as a function of this type.
    Constructor(Name, Ground),
    /// A primitive, as a function of this type.
    Primitive(Primitive<'a>, Ground),
    /// A function that follows from the structure of a type.
    Derived(Derived, Ground),
    /// Where an engine starts.
    Root(UnitId, Root),
}

/// What a root does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Root {
    /// Reports a top-level value.
    Print(BinderId),
    /// Calls a top-level function of type `{} => I32`.
    Run(BinderId),
    /// Evaluates a top-level expect.
    Expect(ExprId),
}

/// A function that has been asked for.
struct Job<'a> {
    function: FunctionId,
    item: Item<'a>,
    surroundings: Surroundings,
    /// The last place in the user's code that led here, which is blamed if a limit is exceeded.
    origin: Option<Site>,
}

/// The functions that have been asked for.
#[derive(Default)]
pub(crate) struct WorkList<'a> {
    functions: FxHashMap<Item<'a>, FunctionId>,
    waiting: VecDeque<Job<'a>>,
    /// The origin for the requests that are made now.
    pub(crate) origin: Option<Site>,
}

impl<'a> Context<'a> {
    /// The function for an item that is inside no other function.
    pub(crate) fn request(&mut self, item: Item<'a>) -> FunctionId {
        self.request_within(item, Surroundings::default)
    }

    /// The function for a top-level definition at a type.
    pub(crate) fn request_definition(
        &mut self,
        unit: UnitId,
        definition: DefinitionId,
        ground: Ground,
    ) -> FunctionId {
        let outer = self.typing.module_scope(unit);
        self.request(Item::Definition { outer, definition, ground })
    }

    /// The function for an item that may use what is around it.
    pub(crate) fn request_within(
        &mut self,
        item: Item<'a>,
        surroundings: impl FnOnce() -> Surroundings,
    ) -> FunctionId {
        let WorkList { functions, waiting, origin } = &mut self.work;
        *functions.entry(item).or_insert_with(|| {
            let function = self.program.declare();
            let surroundings = surroundings();
            waiting.push_back(Job { function, item, surroundings, origin: *origin });
            function
        })
    }

    /// Builds every function that has been asked for, and all that those ask for.
    pub(crate) fn build_requested(&mut self) {
        while let Some(job) = self.work.waiting.pop_front() {
            let Job { function, item, surroundings, origin } = job;
            self.work.origin = origin;
            self.spend(FUNCTION_COST);
            self.program[function] = self.build(item, surroundings);
            self.program[function].is_library =
                self.home(item).is_none_or(|unit| self.units[unit].is_library);
            if let Some((limit, Site { module, span })) = self.exceeded().zip(self.work.origin) {
                self.problems.push(Problem { module, span, kind: ProblemKind::Limit(limit) });
                return;
            }
        }
    }

    /// The module that an item is written in, unless the compiler makes it up.
    fn home(&self, item: Item<'a>) -> Option<UnitId> {
        match item {
            Item::Definition { outer: scope, .. } | Item::Lambda { scope, .. } => {
                Some(self.typing.unit_of(scope))
            }
            Item::Part { unit, .. } | Item::Root(unit, _) => Some(unit),
            Item::Constructor(..) | Item::Primitive(..) | Item::Derived(..) => None,
        }
    }

    fn build(&mut self, item: Item<'a>, surroundings: Surroundings) -> Function {
        match item {
            Item::Definition { outer, definition, ground } => {
                lower::definition(self, outer, definition, ground, surroundings)
            }
            Item::Part { unit, definition, binder, ground } => {
                lower::part(self, unit, definition, binder, ground)
            }
            Item::Lambda { scope, lambda } => lower::lambda(self, scope, lambda, surroundings),
            Item::Root(unit, root) => lower::root(self, unit, root),
            Item::Derived(derived, ground) => self.derive(derived, ground),
            Item::Constructor(tag, ground) => {
                let name = self.grounds().names.text(tag).to_owned();
                let (_, union) = self.grounds().signature(ground);
                self.wrapper(name, ground, |emitter, payloads| emitter.tag(union, tag, payloads))
            }
            Item::Primitive(primitive, ground) => {
                self.wrapper(primitive.name().to_owned(), ground, |emitter, arguments| {
                    emitter.primitive(primitive, ground, arguments)
                })
            }
        }
    }

    /// A function of a ground type that returns what `body` makes of its parameters.
    fn wrapper(
        &mut self,
        name: String,
        ground: Ground,
        body: impl FnOnce(&mut Emitter<'_, 'a>, &[Value]) -> Value,
    ) -> Function {
        let (parameters, result) = self.grounds().signature(ground);
        let mut builder = Builder::new(name, &self.layouts(&parameters), self.layout(result));
        let emitter = &mut Emitter { context: self, builder: &mut builder };
        let result = body(emitter, &emitter.parameters());
        emitter.finish(result);
        builder.finish()
    }
}
