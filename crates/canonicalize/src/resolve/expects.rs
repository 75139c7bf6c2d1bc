//! Resolves `expect`, and chooses the values that a failure shows.
//!
//! ```text
//! expect                      total = sum(items)
//!     total = sum(items)  ⟹   expect total == limit    # shows `total` and `limit`
//!     total == limit
//! ```
//!
//! If the condition is a block, the test moves to its end, where the block's names are in scope.

use rustc_hash::FxHashSet;
use whittle_base::{Slice, Span, ensure_stack};
use whittle_parse::tree::{self, ExprKind};

use super::{Resolver, added_since, position};
use crate::{Definition, Expr, ExprId, Pattern, Statement};

/// A failed `expect` shows the names among this many nodes of its condition. Expects can nest,
/// so without a bound the search would be quadratic.
const SHOWN_NODES: usize = 4096;

impl<'a> Resolver<'a> {
    /// Resolves `expect condition`, which is at `span`.
    pub(super) fn expect(&mut self, condition: &tree::Expr<'a>, span: Span) -> ExprId {
        let was_in_test = self.in_test;
        self.in_test |= self.dependencies.is_at_top_level();
        let id = self.condition(condition);
        self.in_test = was_in_test;
        self.module.spans.exprs.insert(id, span);
        self.has_effect = true;
        id
    }

    /// What `?` does with an `Err` in a top-level `expect`: it fails, shows `error`, and leaves.
    pub(super) fn fail_test(&mut self, error: ExprId, span: Span) -> ExprId {
        let shown = self.synthetic("error", span);
        let never = Expr::External(self.library_external("Bool", "false", span));
        let module = &mut self.module;
        let pattern = module.add_pattern(Pattern::Bind(shown), span);
        let definition = Definition { pattern, value: error, annotation: None };
        let definition = module.body.definitions.alloc(definition);
        let condition = module.add_expr(never, span);
        let failure = Expr::Expect { condition, shown: module.body.binder_lists.extend([shown]) };
        let statements = [
            Statement::Define(module.add_group([definition], false)),
            Statement::Run(module.add_expr(failure, span)),
        ];
        let statements = module.body.statements.extend(statements);
        let unit = module.add_expr(Expr::Record(Slice::EMPTY), span);
        let result = module.add_expr(Expr::Return(unit), span);
        module.add_expr(Expr::Block { statements, result }, span)
    }

    fn condition(&mut self, condition: &tree::Expr<'a>) -> ExprId {
        let node = ensure_stack(|| {
            if let ExprKind::Block { statements, result } = condition.kind {
                self.block(statements, result, Self::condition)
            } else {
                self.expect_node(condition)
            }
        });
        self.module.add_expr(node, condition.span)
    }

    fn expect_node(&mut self, condition: &tree::Expr<'a>) -> Expr {
        let (first_expr, outer_binders) = (self.module.body.exprs.len(), self.binders.len());
        let condition = self.expr(condition);
        let body = &mut self.module.body;
        let mut seen = FxHashSet::default();
        let nodes = added_since(&body.exprs, first_expr).take(SHOWN_NODES);
        let read = nodes.filter_map(|expr| {
            if let Expr::Variable(binder) = body.exprs[expr]
                && position(binder) < outer_binders
            {
                Some(binder)
            } else {
                None
            }
        });
        let shown = read
            .filter(|&binder| !self.binders[position(binder)].is_function && seen.insert(binder));
        Expr::Expect { condition, shown: body.binder_lists.extend(shown) }
    }
}
