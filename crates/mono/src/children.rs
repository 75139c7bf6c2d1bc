//! The expressions directly inside an expression, for the walks that treat them all alike.

use whittle_base::Slice;
use whittle_canonicalize::{Body, Expr, ExprId, FieldValue, Pattern, PatternId, Statement};

/// Adds the children of an expression to `pending`, with the defaults in its patterns.
pub(crate) fn push_children(body: &Body, expr: ExprId, pending: &mut Vec<ExprId>) {
    Walk { body, pending }.expression(expr);
}

struct Walk<'w> {
    body: &'w Body,
    pending: &'w mut Vec<ExprId>,
}

impl Walk<'_> {
    fn expression(&mut self, expr: ExprId) {
        let body = self.body;
        match body.exprs[expr] {
            Expr::Interpolation(parts)
            | Expr::List(parts)
            | Expr::Tuple(parts)
            | Expr::Tag { payloads: parts, .. } => self.pending.extend(&body.expr_lists[parts]),
            Expr::Record(fields) => self.fields(fields),
            Expr::Update { record, fields } => {
                self.pending.push(record);
                self.fields(fields);
            }
            Expr::Field { record: inner, .. }
            | Expr::Element { tuple: inner, .. }
            | Expr::Wrap { value: inner, .. }
            | Expr::Unary { operand: inner, .. }
            | Expr::Return(inner)
            | Expr::Crash(inner)
            | Expr::Dbg(inner) => self.pending.push(inner),
            Expr::Lambda { parameters, body: result } => {
                body.pattern_lists[parameters].iter().for_each(|&pattern| self.defaults(pattern));
                self.pending.push(result);
            }
            Expr::Call { callee, arguments } => {
                self.pending.push(callee);
                self.pending.extend(&body.expr_lists[arguments]);
            }
            Expr::Binary { left, right, .. } => self.pending.extend([left, right]),
            Expr::If { condition, then, otherwise } => {
                self.pending.extend([condition, then, otherwise])
            }
            Expr::When { condition, branches, .. } => {
                self.pending.push(condition);
                for branch in &body.branches[branches] {
                    self.defaults(branch.pattern);
                    self.pending.extend(branch.guard.into_iter().chain([branch.body]));
                }
            }
            Expr::Block { statements, result } => {
                body.statements[statements].iter().for_each(|&statement| self.statement(statement));
                self.pending.push(result);
            }
            Expr::Expect { condition, .. } => self.pending.push(condition),
            Expr::Error
            | Expr::Variable(_)
            | Expr::Number(_)
            | Expr::Text(_)
            | Expr::External(_)
            | Expr::Primitive(_)
            | Expr::Member { .. }
            | Expr::Undefined(_)
            | Expr::Parameters
            | Expr::Ingested(_) => {}
            unknown => unreachable!("{unknown:?} is an unknown kind of expression"),
        }
    }

    fn fields(&mut self, fields: Slice<FieldValue>) {
        self.pending.extend(self.body.fields[fields].iter().map(|field| field.value));
    }

    fn statement(&mut self, statement: Statement) {
        match statement {
            Statement::Define(group) => {
                for &member in &self.body.definition_lists[group.members] {
                    self.defaults(self.body.definitions[member].pattern);
                    self.pending.push(self.body.definitions[member].value);
                }
            }
            Statement::Run(expr) | Statement::Discard(expr) => self.pending.push(expr),
            unknown => unreachable!("{unknown:?} is an unknown kind of statement"),
        }
    }

    /// Goes on to the default values of the optional fields in a pattern.
    fn defaults(&mut self, pattern: PatternId) {
        self.body.each_pattern(pattern, |pattern| {
            if let Pattern::Record(fields) = pattern {
                let fields = &self.body.field_patterns[fields];
                self.pending.extend(fields.iter().filter_map(|field| field.default));
            }
        });
    }
}
