//! Lowers what shows values to a person: `dbg`, a failed `expect`, and the printing of `main`.

use whittle_base::{Slice, Span};
use whittle_canonicalize::{BinderId, ExprId};
use whittle_ir::layout::LayoutId;
use whittle_ir::{Operation, Report, Value};

use super::lowerer::Lowerer;
use crate::ground::Head;
use crate::work::Style;

impl Lowerer<'_, '_> {
    /// Reports a top-level value as source.
    pub(super) fn print(&mut self, name: BinderId) {
        let empty = self.builder.text("");
        let shown = self.show_name(empty, name);
        self.send(Report::Value, shown);
    }

    /// Reports the value of an expression, and gives it back.
    pub(super) fn debug(&mut self, operand: ExprId, value: Value) -> Value {
        let ground = self.ground(operand);
        let empty = self.builder.text("");
        let shown = self.deriver().show(Style::Inspect, empty, value, ground);
        let site = self.number_site(self.module.spans.expr(operand));
        self.send(Report::Debug(site), shown);
        value
    }

    /// Reports a failed `expect` with the names that it shows, after the text of any `sides`.
    pub(super) fn report_failure(
        &mut self,
        span: Span,
        shown: Slice<BinderId>,
        sides: Option<Value>,
    ) -> Value {
        let (mut message, mut separator) = match sides {
            Some(sides) => (sides, "\n"),
            None => (self.builder.text(""), ""),
        };
        for &name in &self.body.binder_lists[shown] {
            let ground = self.ground_type(self.solved.binders[name]);
            if self.parts.typing.grounds.head(ground) != Head::Function {
                let label = format!("{separator}{} = ", self.module.binder_name(name));
                message = self.deriver().append(message, &label);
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
        self.describe_type(node);
        let (value, ground) = (self.variable(name, node), self.ground_type(node));
        self.deriver().show(Style::Source, text, value, ground)
    }

    /// Gives a place a number, for the program to report by.
    fn number_site(&mut self, span: Span) -> u32 {
        self.parts.sites.push(self.parts.units.site(self.unit, span));
        self.parts.sites.len() as u32 - 1
    }

    fn send(&mut self, report: Report, text: Value) -> Value {
        self.builder.emit(Operation::Report(report), &[text], LayoutId::UNIT)
    }
}
