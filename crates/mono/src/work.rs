//! Keeps the list of the functions that a program has.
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

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use whittle_base::Name;
use whittle_canonicalize::{BinderId, DefinitionId, ExprId};
use whittle_ir::FunctionId;
use whittle_ir::layout::LayoutId;

use crate::ground::Ground;
use crate::input::{Site, UnitId};
use crate::top_level::Primitive;
use crate::typing::{ScopeId, ScopedType};

/// What a function of the program is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Item<'a> {
    /// A named function, or the computation of a top-level value, in the scope around it.
    Definition { outer: ScopeId, definition: DefinitionId, ground: Ground },
    /// The computation of one name of a top-level definition that destructures.
    Part { outer: ScopeId, definition: DefinitionId, binder: BinderId, ground: Ground },
    /// A lambda with no name.
    Lambda { scope: ScopeId, lambda: ExprId },
    /// A bare tag, as a function of this type.
    Constructor(Name, Ground),
    /// A primitive, as a function of this type.
    Primitive(Primitive<'a>, Ground),
    /// A name with no definition, as a function of this type that crashes.
    Undefined(UnitId, BinderId, Ground),
    /// A function that follows from the structure of a type.
    Derived(Derived, Ground),
    /// A function of this type that stands for a member whose implementer has no values.
    Vacuous(Ground),
    /// The function that sends a value of this type to Rust.
    Send(Ground),
    /// The function that receives one from there.
    Receive(Ground),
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
    /// Sends Rust a top-level value, or the result of a function for the arguments that it receives.
    Export(BinderId),
    /// Evaluates a top-level expect.
    Expect(ExprId),
}

/// A function that every type has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Derived {
    /// `a, a -> Bool`.
    Equal,
    /// `U64, a -> U64`, which mixes a value into a state.
    Hash,
    /// `Str, a -> Str`, which adds a value to some text.
    Show(Style),
}

/// A notation for values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Style {
    /// That of `Inspect.to_str`.
    Inspect,
    /// An expression that has the value.
    Source,
}

/// The scope of each definition around some code, outermost first.
pub(crate) type Scopes = SmallVec<[ScopeId; 4]>;

/// What a local function has from the place where it is written.
#[derive(Clone, Default)]
pub(crate) struct Environment {
    /// The name of the function around it.
    pub(crate) name: Option<Rc<str>>,
    pub(crate) scopes: Scopes,
    /// The values that it takes after its own parameters.
    pub(crate) captures: Vec<Capture>,
}

/// A value that a local function takes from around it.
#[derive(Clone, Copy)]
pub(crate) struct Capture {
    pub(crate) binder: BinderId,
    pub(crate) layout: LayoutId,
    /// The type that it is held at, if the name is refined.
    pub(crate) held: Option<Held>,
}

/// The type that the value of a refined name is held at. It has a scope of its own, since a local
/// function may bind variables of that type, but what the function captures was made outside it.
#[derive(Clone, Copy)]
pub(crate) enum Held {
    /// The one type that all alternatives match it at.
    Matched(ScopedType),
    /// The type that each alternative converts it to.
    Converted(ScopedType),
}

/// A function that has been asked for.
pub(crate) struct Job<'a> {
    pub(crate) item: Item<'a>,
    pub(crate) environment: Environment,
    origin: Option<Site>,
}

/// The functions that have been asked for, numbered in that order.
#[derive(Default)]
pub(crate) struct WorkList<'a> {
    functions: FxHashMap<Item<'a>, FunctionId>,
    waiting: VecDeque<Job<'a>>,
    /// The last place in the user's code that led here, which is blamed for a limit or a fault.
    pub(crate) origin: Option<Site>,
}

impl<'a> WorkList<'a> {
    /// The function for an item that is inside no other function.
    pub(crate) fn request(&mut self, item: Item<'a>) -> FunctionId {
        self.request_within(item, Environment::default)
    }

    /// The function for an item that may use what is around it.
    pub(crate) fn request_within(
        &mut self,
        item: Item<'a>,
        environment: impl FnOnce() -> Environment,
    ) -> FunctionId {
        let next = FunctionId::new(self.functions.len());
        *self.functions.entry(item).or_insert_with(|| {
            self.waiting.push_back(Job { item, environment: environment(), origin: self.origin });
            next
        })
    }

    /// Takes up the function with the lowest number that has not been built.
    pub(crate) fn next_job(&mut self) -> Option<Job<'a>> {
        let job = self.waiting.pop_front()?;
        self.origin = job.origin;
        Some(job)
    }
}
