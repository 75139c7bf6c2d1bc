//! Checks the cycles among type declarations.
//!
//! `Chain a : [End, Link a (Chain a)]` is fine: the cycle passes through a tag's payload, so values
//! can end, and it repeats `a` unchanged, so the type is a finite graph. `Node : { next : Node }`
//! breaks the first rule and `Nest a : [Nest (Nest (List a))]` the second.
//!
//! On the way round, parameters may change places: `A x y` may hold `B y x` if `B x y` holds `A y x`.
//!
//! Afterwards every cycle keeps both rules, since those that did not have lost their bodies.

use rustc_hash::FxHashMap;
use whittle_base::Slice;

use crate::arena::{at_position, position};
use crate::cycles::{cycles, shortest_cycle};
use crate::{
    Module, Problem, ProblemKind, TypeDeclaration, TypeExpr, TypeExprId, TypeName, WrittenTypes,
};

/// The mention of one declaration in the body of another.
struct Reference {
    target: usize,
    node: TypeExprId,
    /// Whether it stands in the payload of a tag.
    guarded: bool,
    /// For each argument, which parameter it is of the declaration that it stands in. It is `None`
    /// unless they are just those parameters, in some order.
    order: Option<Vec<usize>>,
}

/// What the cycles of a module's declarations are like.
pub(crate) struct Recursion {
    /// The positions of the declarations on each cycle, and whether it keeps both rules.
    pub(crate) cycles: Vec<(Vec<usize>, bool)>,
    pub(crate) problems: Vec<Problem>,
}

/// Marks the declarations that are recursive, and takes the bodies from those that break a rule.
pub(crate) fn settle_recursion(module: &mut Module) -> Vec<Problem> {
    let Recursion { cycles, problems } = Recursion::of(module);
    for (members, is_valid) in cycles {
        for member in members {
            let declaration = &mut module.types.declarations[at_position(member)];
            declaration.recursive = is_valid;
            if !is_valid {
                module.types.exprs[declaration.body] = TypeExpr::Error;
            }
        }
    }
    problems
}

impl Recursion {
    pub(crate) fn of(Module { types, names, spans, .. }: &Module) -> Self {
        let graph: Vec<_> =
            types.declarations.values().map(|next| references(types, next)).collect();
        let name = |member| names.text(types.declarations[at_position(member)].name).to_owned();
        let place = |member| spans.declaration(at_position(member));
        let (mut broken, mut problems) = (vec![false; graph.len()], Vec::new());
        let unguarded = |node: usize| {
            graph[node].iter().filter(|edge| !edge.guarded).map(|edge: &Reference| edge.target)
        };
        for members in cycles(graph.len(), unguarded) {
            let cycle = shortest_cycle(members[0], &members, unguarded);
            let cycle = cycle.into_iter().map(|member| (name(member), place(member))).collect();
            problems
                .push(Problem { kind: ProblemKind::CyclicType { cycle }, span: place(members[0]) });
            members.iter().for_each(|&member| broken[member] = true);
        }
        let judge = |members: Vec<usize>| {
            if members.iter().any(|&member| broken[member]) {
                return (members, false);
            }
            let Some((member, edge)) = first_irregular(&members, &graph) else {
                return (members, true);
            };
            let (name, declaration) = (name(edge.target), place(member));
            let kind = ProblemKind::IrregularRecursion { name, declaration };
            problems.push(Problem { kind, span: spans.type_expr(edge.node) });
            (members, false)
        };
        let all = cycles(graph.len(), |node| graph[node].iter().map(|edge| edge.target));
        Self { cycles: all.into_iter().map(judge).collect(), problems }
    }
}

fn references(types: &WrittenTypes, declaration: &TypeDeclaration) -> Vec<Reference> {
    let mut found = Vec::new();
    let mut pending = vec![(declaration.body, false)];
    while let Some((node, guarded)) = pending.pop() {
        let list = |list: Slice<TypeExprId>, guarded| {
            types.expr_lists[list].iter().map(move |&item| (item, guarded))
        };
        let last = match types.exprs[node] {
            TypeExpr::Error | TypeExpr::Inferred | TypeExpr::Wildcard | TypeExpr::Variable(_) => {
                None
            }
            TypeExpr::Apply { head, arguments } => {
                if let TypeName::Declared(target) = head {
                    let order = parameter_order(types, arguments, declaration)
                        .filter(|_| types.declarations[target].parameters.len() == arguments.len());
                    found.push(Reference { target: position(target), node, guarded, order });
                }
                pending.extend(list(arguments, guarded));
                None
            }
            TypeExpr::Function { parameters, result, .. } => {
                pending.extend(list(parameters, guarded));
                Some(result)
            }
            TypeExpr::Record { fields, rest } => {
                pending.extend(types.fields[fields].iter().map(|field| (field.value, guarded)));
                rest
            }
            TypeExpr::Tuple { elements, rest } => {
                pending.extend(list(elements, guarded));
                rest
            }
            TypeExpr::Union { tags, rest } => {
                pending.extend(types.tags[tags].iter().flat_map(|tag| list(tag.payloads, true)));
                rest
            }
        };
        pending.extend(last.map(|last| (last, guarded)));
    }
    found
}

fn parameter_order(
    types: &WrittenTypes,
    arguments: Slice<TypeExprId>,
    declaration: &TypeDeclaration,
) -> Option<Vec<usize>> {
    if arguments.len() != declaration.parameters.len() {
        return None;
    }
    let mut unused: FxHashMap<_, _> =
        types.variable_lists[declaration.parameters].iter().zip(0..).collect();
    let parameter = |&argument: &TypeExprId| {
        let TypeExpr::Variable(variable) = types.exprs[argument] else { return None };
        unused.remove(&variable)
    };
    types.expr_lists[arguments].iter().map(parameter).collect()
}

/// A reference among the `members` of a cycle by which one of them is reached with two lists of
/// arguments, and the member that it stands in.
fn first_irregular<'g>(
    members: &[usize],
    graph: &'g [Vec<Reference>],
) -> Option<(usize, &'g Reference)> {
    let inside = |member: usize| {
        graph[member].iter().filter(|edge| members.binary_search(&edge.target).is_ok())
    };
    let count = inside(members[0]).find_map(|edge| edge.order.as_ref()).map_or(0, Vec::len);
    // The arguments of each member, as parameters of the first.
    let mut reached = FxHashMap::from_iter([(members[0], Vec::from_iter(0..count))]);
    let mut pending = vec![members[0]];
    while let Some(member) = pending.pop() {
        for edge in inside(member) {
            let Some(order) = &edge.order else { return Some((member, edge)) };
            let arguments: Vec<_> = order.iter().map(|&index| reached[&member][index]).collect();
            match reached.insert(edge.target, arguments) {
                None => pending.push(edge.target),
                Some(known) if known != reached[&edge.target] => return Some((member, edge)),
                Some(_) => {}
            }
        }
    }
    None
}
