//! The one walk that turns a syntax tree into a [`Module`].
//!
//! ```text
//! total = count |> double        double = |n| n * 2
//! double = |n| n * 2        ⟹    count = 21
//! count = 21                     total = double(count)
//! ```
//!
//! A block, like the top level, is visited twice: first to declare its names, so that definitions
//! may come in any order, then to resolve its statements and note which reads which.
//!
//! Every mistake is reported once. The code concerned becomes an error node, and so does each later
//! read of a name whose meaning it left in doubt. So the code that remains never reads a binder
//! whose pattern was dropped.

mod abilities;
mod blocks;
mod calls;
mod declarations;
mod expects;
mod exprs;
mod groups;
mod header;
mod implementations;
mod imports;
mod in_place;
mod numbers;
mod order;
mod patterns;
mod prelude;
mod records;
mod scope;
mod session;
mod suggest;
mod top_level;
mod types;
mod unused;
mod values;

use la_arena::Arena;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use whittle_base::{Name, Span};
use whittle_parse::tree::{self, HeaderKind};

use self::implementations::Implementers;
use self::imports::Imports;
use self::in_place::ImplicitParameters;
use self::order::Dependencies;
use self::patterns::Matching;
pub(crate) use self::prelude::{PRIMITIVE, is_library_module};
use self::scope::{Scope, Scopes};
use self::suggest::Suggester;
use self::values::BinderState;
use crate::arena::{added_since, at_position, position};
use crate::recursion::settle_recursion;
use crate::{Canonicalized, Expr, Feature, Module, Options, Problem, ProblemKind};

/// The children of one node, on their way to a pool.
type Children<T> = SmallVec<[T; 8]>;

/// The problem for a kind of syntax node that no rule here covers.
const UNKNOWN_SYNTAX: ProblemKind = ProblemKind::Unsupported(Feature::Syntax);

struct Resolver<'a> {
    options: Options<'a>,
    module: Module,
    problems: Vec<Problem>,
    scopes: Scopes,
    /// The kind of the file's header, if it has one.
    header: Option<HeaderKind>,
    imports: Imports<'a>,
    implementers: Implementers,
    dependencies: Dependencies,
    matching: Matching<'a>,
    suggester: Suggester,
    implicit_parameters: ImplicitParameters<'a>,
    /// What is known of each binder, by position.
    binders: Vec<BinderState>,
    /// Whether each type declaration is used or exposed, by position.
    declarations_used: Vec<bool>,
    /// The position of each name in the list that [`Self::repeats`] is looking at.
    positions: Scope<usize>,
    /// Whether there is a function for `return` to leave.
    in_function: bool,
    /// Whether the walk is in a top-level `expect`, which `?` can leave.
    in_test: bool,
    /// Whether the statement so far, outside its lambdas, may have an effect: it mentions a name
    /// with a `!`, can leave the function, or holds a `dbg`, `expect` or `crash`.
    has_effect: bool,
    /// Whether a reported mistake may hide the use of a type or import. None is then called
    /// unused.
    incomplete: bool,
    /// The offset at which a session's current entry starts. Names from before it may be hidden.
    entry_start: u32,
}

pub(crate) fn resolve<'a>(file: &tree::File<'a>, options: Options<'a>) -> Canonicalized {
    let is_built_in = options.kind != crate::ModuleKind::User;
    let mut resolver = Resolver {
        options,
        module: Module { is_built_in, ..with_room_for(file) },
        problems: Vec::new(),
        scopes: Scopes::default(),
        header: file.header.map(|header| header.kind),
        imports: Imports::new(file.header),
        implementers: Implementers::default(),
        dependencies: Dependencies::default(),
        matching: Matching::default(),
        suggester: Suggester::default(),
        implicit_parameters: ImplicitParameters::default(),
        binders: Vec::new(),
        declarations_used: Vec::new(),
        positions: Scope::default(),
        in_function: false,
        in_test: false,
        has_effect: false,
        incomplete: false,
        entry_start: 0,
    };
    resolver.import_prelude();
    resolver.top_level(file);
    resolver.report_unclaimed_namesakes();
    resolver.problems.extend(settle_recursion(&mut resolver.module));
    resolver.report_unused();
    let Resolver { module, mut problems, .. } = resolver;
    problems.sort_by_key(|problem| problem.span.start);
    Canonicalized { module, problems }
}

/// An empty module whose largest tables are unlikely to need to grow, which would copy them.
fn with_room_for(file: &tree::File<'_>) -> Module {
    const BYTES_PER_EXPR: usize = 8;
    const BYTES_PER_PATTERN: usize = 24;
    let bytes = file.statements.last().map_or(0, |last| last.span.end as usize);
    let (exprs, patterns) = (bytes / BYTES_PER_EXPR, bytes / BYTES_PER_PATTERN);
    let mut module = Module::default();
    module.body.exprs = Arena::with_capacity(exprs);
    module.spans.exprs.reserve(exprs);
    module.body.patterns = Arena::with_capacity(patterns);
    module.spans.patterns.reserve(patterns);
    module
}

impl Resolver<'_> {
    fn report(&mut self, kind: ProblemKind, span: Span) {
        self.problems.push(Problem { kind, span });
    }

    /// Reports a problem, and gives the node that stands for the code concerned.
    fn report_expr(&mut self, kind: ProblemKind, span: Span) -> Expr {
        self.report(kind, span);
        Expr::Error
    }

    fn intern(&mut self, text: &str) -> Name {
        self.module.names.intern(text)
    }

    fn spelling(&self, name: Name) -> String {
        self.module.names.text(name).to_owned()
    }

    /// Maps each position in `names` that repeats a name to the last one before it with that name.
    fn repeats(&mut self, names: impl Iterator<Item = Name>) -> FxHashMap<usize, usize> {
        let mut repeats = FxHashMap::default();
        for (position, name) in names.enumerate() {
            if let Some(earlier) = self.positions.insert(name, position) {
                repeats.insert(position, earlier);
            }
        }
        self.positions.restore(0);
        repeats
    }
}

/// The `items` but for those at the positions that `is_dropped` picks.
fn without<T>(items: Children<T>, is_dropped: impl Fn(usize) -> bool) -> impl Iterator<Item = T> {
    let items = items.into_iter().enumerate();
    items.filter_map(move |(index, item)| (!is_dropped(index)).then_some(item))
}
