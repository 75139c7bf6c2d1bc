//! Writes a tree out for people to read.
//!
//! Each statement and expression has a line, with its parts indented below it. Patterns and types
//! are written on one line, as source with every grouping shown. `f = |x| g x + 1` comes out as:
//!
//! ```text
//! define f
//!   lambda x
//!     binary +
//!       apply
//!         g
//!         x
//!       1
//! ```
//!
//! The default of an optional field is an expression, so its pattern says `size: size ?? ...` and
//! a `default size` stands below.

mod inline;

use std::fmt::{Display, Write};

use whittle_base::ensure_stack;

use self::inline::{Inline, Joined};
use crate::tree::{
    AbilityDeclaration, Branch, Expr, ExprKind, FieldValue, File, Header, Import, Pattern,
    PatternKind, Statement, StatementKind, StringPart, TypeDeclaration, UnaryOperator,
};

/// The depth past which lines give their depth as a number, so that the size stays linear.
const DEEPEST_INDENT: usize = 40;

/// Writes a tree out for people to read. The result has no places in it.
pub fn dump(file: &File<'_>) -> String {
    Printer::default().file(file)
}

/// The same without the parentheses around expressions, whose grouping the tree shows anyway.
pub fn dump_ungrouped(file: &File<'_>) -> String {
    Printer { hides_groups: true, ..Printer::default() }.file(file)
}

#[derive(Default)]
struct Printer {
    output: String,
    depth: usize,
    hides_groups: bool,
}

impl Printer {
    fn file(mut self, file: &File<'_>) -> String {
        if let Some(header) = &file.header {
            self.header(header);
        }
        file.statements.iter().for_each(|statement| self.statement(statement));
        self.output
    }

    fn line(&mut self, text: impl Display) {
        let indent = 2 * self.depth.min(DEEPEST_INDENT);
        // Writing to a string cannot fail.
        let _ = match self.depth > DEEPEST_INDENT {
            true => writeln!(self.output, "{:indent$}<{}> {text}", "", self.depth),
            false => writeln!(self.output, "{:indent$}{text}", ""),
        };
    }

    fn node(&mut self, label: impl Display, parts: impl FnOnce(&mut Self)) {
        self.line(label);
        self.depth += 1;
        ensure_stack(|| parts(self));
        self.depth -= 1;
    }

    fn parent<'a>(&mut self, label: impl Display, parts: impl IntoIterator<Item = &'a Expr<'a>>) {
        self.node(label, |printer| parts.into_iter().for_each(|part| printer.expr(part)));
    }

    fn header(&mut self, header: &Header<'_>) {
        let label = format_args!("{} [{}]", header.kind.word(), Joined(header.exposes, ", "));
        self.node(label, |printer| {
            if let Some(parameters) = header.parameters {
                printer.line(format_args!("parameters {}", Inline(parameters)));
                printer.defaults(parameters);
            }
            if let Some(platform) = header.platform {
                printer.line(format_args!("name {:?}", platform.name));
                for name in platform.required_types {
                    printer.line(format_args!("requires {}", name.text));
                }
                for value in platform.required_values {
                    printer.line(format_args!("requires {}", Inline(value)));
                }
                printer.line(format_args!("provides [{}]", Joined(platform.provides, ", ")));
            }
            for package in header.packages {
                let kind = if package.platform { "platform" } else { "package" };
                printer.line(format_args!("{kind} {} {:?}", package.name.text, package.location));
            }
        });
    }

    fn statement(&mut self, statement: &Statement<'_>) {
        match statement.kind {
            StatementKind::Definition(definition) => {
                self.node(format_args!("define {}", Inline(&definition.pattern)), |printer| {
                    if let Some(annotation) = definition.annotation {
                        printer.line(format_args!(": {}", Inline(annotation)));
                    }
                    printer.defaults(&definition.pattern);
                    printer.expr(&definition.value);
                });
            }
            StatementKind::Annotation { pattern, annotation } => {
                let label = format_args!("annotate {} : {}", Inline(pattern), Inline(annotation));
                self.node(label, |printer| printer.defaults(pattern));
            }
            StatementKind::Type(declaration) => self.type_declaration(declaration),
            StatementKind::Ability(ability) => self.ability(ability),
            StatementKind::Import(import) => self.import(import),
            StatementKind::Ingest(ingest) => {
                self.node(
                    format_args!("ingest {:?} as {}", ingest.path, ingest.name.text),
                    |printer| {
                        if let Some(annotation) = ingest.annotation {
                            printer.line(format_args!(": {}", Inline(annotation)));
                        }
                    },
                );
            }
            StatementKind::Expect(condition) => self.parent("expect", [condition]),
            StatementKind::Dbg(value) => self.parent("dbg", [value]),
            StatementKind::Expr(expr) => self.parent("run", [expr]),
        }
    }

    fn type_declaration(&mut self, declaration: &TypeDeclaration<'_>) {
        let TypeDeclaration { name, parameters, body, constraints, opaque, implements } =
            declaration;
        let word = if *opaque { "opaque" } else { "alias" };
        let gap = if parameters.is_empty() { "" } else { " " };
        self.node(
            format_args!("{word} {}{gap}{}", name.text, Joined(parameters, " ")),
            |printer| {
                printer.line(format_args!(": {}", Inline(body)));
                if !constraints.is_empty() {
                    printer.line(format_args!("where {}", Joined(constraints, ", ")));
                }
                if !implements.is_empty() {
                    printer.line(format_args!("implements {}", Joined(implements, ", ")));
                }
            },
        );
    }

    fn ability(&mut self, ability: &AbilityDeclaration<'_>) {
        let AbilityDeclaration { name, parameters, members } = ability;
        let gap = if parameters.is_empty() { "" } else { " " };
        let label = format_args!("ability {}{gap}{}", name.text, Joined(parameters, " "));
        self.node(label, |printer| {
            for member in *members {
                printer.line(format_args!("{} : {}", member.name.text, Inline(&member.annotation)));
            }
        });
    }

    fn import(&mut self, import: &Import<'_>) {
        self.node(format_args!("import {}", import.module.text), |printer| {
            if let Some(package) = import.package {
                printer.line(format_args!("from {}", package.text));
            }
            if let Some(arguments) = import.arguments {
                printer.expr(arguments);
            }
            if let Some(alias) = import.alias {
                printer.line(format_args!("as {}", alias.text));
            }
            if !import.exposing.is_empty() {
                printer.line(format_args!("exposing {}", Joined(import.exposing, ", ")));
            }
        });
    }

    fn expr(&mut self, expr: &Expr<'_>) {
        match expr.kind {
            ExprKind::Error(_) => self.line("error"),
            ExprKind::Number(number) => self.line(Inline(number)),
            ExprKind::Text(text) => self.line(format_args!("{text:?}")),
            ExprKind::Interpolation(parts) => self.interpolation(parts),
            ExprKind::Variable(name) | ExprKind::Tag(name) => self.line(name),
            ExprKind::Qualified { module, name } => self.line(format_args!("{module}.{name}")),
            ExprKind::Opaque(name) => self.line(format_args!("@{name}")),
            ExprKind::Accessor(member) => self.line(Inline(&member)),
            ExprKind::Updater(name) => self.line(format_args!("&{name}")),
            ExprKind::Crash => self.line("crash"),
            ExprKind::Dbg => self.line("dbg"),
            ExprKind::Try => self.line("try"),
            ExprKind::List(items) => self.parent("list", items),
            ExprKind::Tuple(elements) => self.parent("tuple", elements),
            ExprKind::Parenthesized(inner) if self.hides_groups => {
                ensure_stack(|| self.expr(inner));
            }
            ExprKind::Parenthesized(inner) => self.parent("group", [inner]),
            ExprKind::Record(fields) => self.record("record", None, fields),
            ExprKind::Update { record, fields } => self.record("update", Some(record), fields),
            ExprKind::Builder { combiner, fields } => self.record("build", Some(combiner), fields),
            ExprKind::Access { target, member } => {
                self.parent(format_args!("access {}", Inline(&member)), [target]);
            }
            ExprKind::Propagate(operand) => self.parent("suffix ?", [operand]),
            ExprKind::Call { callee, arguments, parenthesized } => {
                // A block's last `dbg(x)` is read as `dbg x`.
                let is_hidden = self.hides_groups && matches!(callee.kind, ExprKind::Dbg);
                let label = if parenthesized && !is_hidden { "call" } else { "apply" };
                self.parent(label, [callee].into_iter().chain(arguments));
            }
            ExprKind::Unary { operator, operand } => {
                let label = if operator == UnaryOperator::Not { "prefix !" } else { "prefix -" };
                self.parent(label, [operand]);
            }
            ExprKind::Binary { operator, left, right, .. } => {
                self.parent(format_args!("binary {}", operator.symbol()), [left, right]);
            }
            ExprKind::Lambda { parameters, body } => {
                self.node(format_args!("lambda {}", Joined(parameters, ", ")), |printer| {
                    parameters.iter().for_each(|parameter| printer.defaults(parameter));
                    printer.expr(body);
                });
            }
            ExprKind::If { condition, then, otherwise } => {
                self.parent("if", [condition, then, otherwise]);
            }
            ExprKind::When { condition, branches } => self.node("when", |printer| {
                printer.expr(condition);
                branches.iter().for_each(|branch| printer.branch(branch));
            }),
            ExprKind::Block { statements, result } => self.node("block", |printer| {
                statements.iter().for_each(|statement| printer.statement(statement));
                printer.expr(result);
            }),
            ExprKind::Return(value) => self.parent("return", [value]),
        }
    }

    fn interpolation(&mut self, parts: &[StringPart<'_>]) {
        self.node("interpolate", |printer| {
            for part in parts {
                match part {
                    StringPart::Text(text) => printer.line(format_args!("{text:?}")),
                    StringPart::Value(value) => printer.expr(value),
                }
            }
        });
    }

    fn record(&mut self, label: &str, head: Option<&Expr<'_>>, fields: &[FieldValue<'_>]) {
        self.node(label, |printer| {
            head.into_iter().for_each(|head| printer.expr(head));
            for field in fields {
                printer.parent(format_args!("field {}", field.name.text), [&field.value]);
            }
        });
    }

    fn branch(&mut self, branch: &Branch<'_>) {
        self.node(format_args!("branch {}", Inline(&branch.pattern)), |printer| {
            printer.defaults(&branch.pattern);
            if let Some(guard) = branch.guard {
                printer.parent("guard", [guard]);
            }
            printer.expr(&branch.body);
        });
    }

    /// Writes the defaults of the optional fields in `pattern`, in source order.
    fn defaults(&mut self, pattern: &Pattern<'_>) {
        use PatternKind::*;
        ensure_stack(|| match pattern.kind {
            Error(_) | Wildcard(_) | Name(_) | Number(_) | Text(_) | Rest(_) => {}
            Opaque { pattern, .. } | As { pattern, .. } => self.defaults(pattern),
            Tag { payloads: parts, .. } | Tuple(parts) | List(parts) | Or(parts) => {
                parts.iter().for_each(|part| self.defaults(part));
            }
            Record(fields) => {
                for field in fields {
                    self.defaults(&field.pattern);
                    if let Some(default) = field.default {
                        self.parent(format_args!("default {}", field.name.text), [default]);
                    }
                }
            }
        });
    }
}
