//! Lists the names in a definition that may lead to an implementation.
//!
//! A named local function has copies of its own, so its body is no part of the one around it.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::ensure_stack;
use whittle_canonicalize::{BinderId, DefinitionId, Expr, ExprId, Pattern, Statement};
use whittle_solve::{TypeId, Types};

use crate::children::push_children;
use crate::input::{Unit, UnitId, Units};
use crate::locals::unwrapped;
use crate::top_level::{Referent, TopLevel};
use crate::typing::variables_in;

/// What a name refers to.
#[derive(Clone, Copy)]
pub(super) enum Target {
    TopLevel(UnitId, BinderId),
    /// A local function, which is defined this many definitions further out.
    Local {
        definition: DefinitionId,
        levels_up: usize,
    },
}

/// The body of one definition or expect.
pub(super) struct Outline {
    /// The type of each use, and what it uses.
    pub(super) uses: Vec<(TypeId, Target)>,
    outer: Option<Rc<Outline>>,
    /// The types of its expressions.
    types: Vec<TypeId>,
    variables: OnceCell<FxHashSet<TypeId>>,
}

impl Outline {
    /// Whether a variable belongs to a definition around this one.
    pub(super) fn is_outer(&self, types: &Types, variable: TypeId) -> bool {
        let mut around = std::iter::successors(self.outer.as_deref(), |it| it.outer.as_deref());
        around.any(|it| {
            it.variables.get_or_init(|| variables_in(types, it.types.clone())).contains(&variable)
        })
    }
}

/// The outlines of the top-level code met so far, and of the local functions inside it.
#[derive(Default)]
pub(super) struct Outlines {
    known: FxHashMap<(UnitId, ExprId), Rc<Outline>>,
    /// Each local function, and how many are around it.
    locals: FxHashMap<(UnitId, BinderId), (DefinitionId, usize)>,
}

impl Outlines {
    /// The outline of a body. That of a local function comes with the code around it.
    pub(super) fn of<'a>(
        &mut self,
        units: &Units<'a>,
        top_level: &mut TopLevel<'a>,
        unit: UnitId,
        body: ExprId,
    ) -> Rc<Outline> {
        match self.known.get(&(unit, body)) {
            Some(known) => Rc::clone(known),
            None => self.add(units, top_level, (unit, body), None, 0),
        }
    }

    /// The outline of code that only uses a top-level name.
    pub(super) fn of_name(source: &Unit<'_>, unit: UnitId, name: BinderId) -> Rc<Outline> {
        let uses = vec![(source.solved.binders[name], Target::TopLevel(unit, name))];
        Rc::new(Outline { uses, outer: None, types: Vec::new(), variables: OnceCell::new() })
    }

    fn add<'a>(
        &mut self,
        units: &Units<'a>,
        top_level: &mut TopLevel<'a>,
        (unit, root): (UnitId, ExprId),
        outer: Option<Rc<Outline>>,
        depth: usize,
    ) -> Rc<Outline> {
        let Unit { module, solved, .. } = units[unit];
        let (mut exprs, mut functions) = (vec![root], FxHashSet::default());
        let (mut inner, mut children) = (Vec::new(), Vec::new());
        let mut next = 0;
        while let Some(&expr) = exprs.get(next) {
            next += 1;
            for (name, definition) in local_functions(&units[unit], expr) {
                self.locals.insert((unit, name), (definition, depth));
                let value = module.body.definitions[definition].value;
                functions.insert(value);
                inner.push(value);
            }
            push_children(&module.body, expr, &mut children);
            exprs.extend(children.drain(..).filter(|child| !functions.contains(child)));
        }
        let mut target = |expr| {
            let (home, name) = if let Expr::Variable(name) = module.body.exprs[expr] {
                (unit, name)
            } else if let Expr::External(external) = module.body.exprs[expr] {
                let &(home, name) = solved.externals.get(external)?;
                (units.id(home), name)
            } else {
                return None;
            };
            if let Some(&(definition, its_depth)) = self.locals.get(&(home, name)) {
                return Some(Target::Local { definition, levels_up: depth - its_depth });
            }
            let referent = top_level.referent(home, name)?;
            let is_followed = matches!(referent, Referent::Member(_))
                || !is_plain_library(units, referent.definition()?.0);
            is_followed.then_some(Target::TopLevel(home, name))
        };
        let uses = exprs.iter().filter_map(|&expr| Some((target(expr)?, expr)));
        let outline = Rc::new(Outline {
            uses: uses.map(|(target, expr)| (solved.exprs[expr], target)).collect(),
            outer,
            types: exprs.iter().filter_map(|&expr| solved.exprs.get(expr).copied()).collect(),
            variables: OnceCell::new(),
        });
        self.known.insert((unit, root), Rc::clone(&outline));
        for value in inner {
            let outer = Some(Rc::clone(&outline));
            ensure_stack(|| self.add(units, top_level, (unit, value), outer, depth + 1));
        }
        outline
    }
}

/// The functions that an expression defines, if it is a block.
fn local_functions(source: &Unit<'_>, expr: ExprId) -> Vec<(BinderId, DefinitionId)> {
    let body = &source.module.body;
    let Expr::Block { statements, .. } = body.exprs[expr] else { return Vec::new() };
    let members = |statement: &Statement| {
        let Statement::Define(group) = statement else { return None };
        Some(&body.definition_lists[group.members])
    };
    let function = |&definition: &DefinitionId| {
        let written = body.definitions[definition];
        let Pattern::Bind(name) = body.patterns[written.pattern] else { return None };
        matches!(body.exprs[unwrapped(body, written.value)], Expr::Lambda { .. })
            .then_some((name, definition))
    };
    body.statements[statements].iter().filter_map(members).flatten().filter_map(function).collect()
}

/// Whether a module is one of the library's that has no member to offer or to use, such as `List`.
fn is_plain_library(units: &Units<'_>, unit: UnitId) -> bool {
    let Unit { module, solved, is_library, .. } = units[unit];
    let has_members =
        |&(module, _): &(_, _)| !units[units.id(module)].module.types.abilities.is_empty();
    is_library && module.types.abilities.is_empty() && !solved.externals.values().any(has_members)
}
