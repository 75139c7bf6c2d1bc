//! Lowers what shows values to a person: `dbg`, a failed `expect`, and the printing of `main`.

use whittle_base::{Slice, Span};
use whittle_canonicalize::{BinderId, ExprId};

use super::Lowerer;
use crate::derive::Style;
use crate::ground::Head;
use crate::ir::{Operation, Report, Value};
use crate::layout::LayoutId;

impl Lowerer<'_, '_> {
    /// Reports a top-level value as source.
    pub(super) fn print(&mut self, name: BinderId) {
        let empty = self.builder.text("");
        let shown = self.show_name(empty, name);
        self.send(Report::Value, shown);
    }

    pub(super) fn debug(&mut self, operand: ExprId) -> Value {
        let (value, ground) = (self.expression(operand), self.ground(operand));
        let empty = self.builder.text("");
        let shown = self.emitter().show(Style::Inspect, empty, value, ground);
        let site = self.number_site(self.module.spans.expr(operand));
        self.send(Report::Debug(site), shown);
        value
    }

    pub(super) fn expect(
        &mut self,
        expr: ExprId,
        condition: ExprId,
        shown: Slice<BinderId>,
    ) -> Value {
        let failed = |this: &mut Self| this.report_failure(this.module.spans.expr(expr), shown);
        self.fork(condition, LayoutId::UNIT, |this| this.builder.unit(), failed)
    }

    fn report_failure(&mut self, span: Span, shown: Slice<BinderId>) -> Value {
        let (mut message, mut separator) = (self.builder.text(""), "");
        for &name in &self.body.binder_lists[shown] {
            let ground = self.ground_type(self.solved.binders[name]);
            if self.context.grounds().head(ground) != Head::Function {
                let label = format!("{separator}{} = ", self.module.binder_name(name));
                message = self.emitter().append(message, &label);
                message = self.show_name(message, name);
                separator = "\n";
            }
        }
        let site = self.number_site(span);
        self.send(Report::ExpectFailed(site), message)
    }

    /// Adds the value of a name to some text.
    fn show_name(&mut self, text: Value, name: BinderId) -> Value {
        let node = self.solved.binders[name];
        self.context.describe_type(self.scope, node);
        let (value, ground) = (self.variable(name, node), self.ground_type(node));
        self.emitter().show(Style::Source, text, value, ground)
    }

    fn number_site(&mut self, span: Span) -> u32 {
        self.context.number_site(self.context.site(self.unit, span))
    }

    fn send(&mut self, report: Report, text: Value) -> Value {
        self.builder.emit(Operation::Report(report), &[text], LayoutId::UNIT)
    }
}
