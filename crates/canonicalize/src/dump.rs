//! Prints a canonical module in a notation close to Roc's.
//!
//! `next = |r| Ok(r? + 1)` prints as
//!
//! ```text
//! next = |r| Ok((when r is
//!     Ok(#value) -> #value
//!     Err(#error) -> return Err(#error)) + 1)
//! ```
//!
//! Definitions stand in the order of solving, an operand that is not atomic is in parentheses, and
//! a name that a desugaring made starts with `#`.

mod patterns;
mod types;

use std::fmt::{Display, Write};

use whittle_base::{Name, Slice, ensure_stack};

use crate::{
    BinderId, Branch, Definition, Entry, Expr, ExprId, ExternalId, FieldValue, Group, ImportKind,
    Module, NumberClass, NumberId, Pattern, PatternId, Statement,
};

/// Deeper lines are indented no further, which keeps the text linear in the size of the module.
const DEEPEST_INDENT: usize = 40;

/// The text of `whittle dump --stage canonicalize`.
pub fn dump(module: &Module) -> String {
    let mut printer = Printer::new(module);
    printer.imports();
    printer.declarations();
    for &group in &module.groups {
        printer.paragraph();
        printer.group(group);
    }
    for expect in &module.expects {
        printer.paragraph();
        printer.statement(Statement::Run(expect.body));
    }
    printer.interface();
    let text = printer.text.trim_start();
    if text.is_empty() { String::new() } else { format!("{text}\n") }
}

/// One pattern, as text.
pub(crate) fn pattern(module: &Module, pattern: PatternId) -> String {
    let mut printer = Printer::new(module);
    printer.pattern(pattern);
    printer.text
}

struct Printer<'m> {
    module: &'m Module,
    text: String,
    depth: usize,
    /// How many lines have been started.
    lines: usize,
}

impl<'m> Printer<'m> {
    fn new(module: &'m Module) -> Self {
        Self { module, text: String::new(), depth: 0, lines: 0 }
    }

    fn imports(&mut self) {
        for import in self.module.imports.values() {
            self.line();
            self.show(match import.kind {
                ImportKind::Package => {
                    format!(
                        "import {}.{}",
                        import.package.as_deref().unwrap_or_default(),
                        import.path
                    )
                }
                ImportKind::App => "import the app".to_owned(),
                ImportKind::Library => format!("import {} (library)", import.path),
                ImportKind::Platform => format!("import {} (platform)", import.path),
                ImportKind::Module => format!("import {}", import.path),
                ImportKind::File => format!("import {:?}", import.path),
            });
            if let Some(arguments) = import.arguments {
                self.show(" with ");
                self.binder(arguments);
            }
        }
    }

    fn interface(&mut self) {
        let module = self.module;
        let types = module.exposed_types.iter().map(|&id| module.types.declarations[id].name);
        let abilities = module.exposed_abilities.iter().map(|&id| module.types.abilities[id].name);
        let values = module.exposed_values.iter().map(|&id| module.body.binders[id].name);
        let exposed: Vec<Name> = abilities.chain(types).chain(values).collect();
        if !exposed.is_empty() {
            self.paragraph();
            self.bracketed("exposes [", &exposed, "]", Self::name);
        }
        if let Some(Entry::Value(entry) | Entry::Effects(entry)) = module.entry {
            self.paragraph();
            self.show("starts at ");
            self.binder(entry);
        }
    }

    fn group(&mut self, group: Group) {
        let body = &self.module.body;
        if group.recursive {
            self.show("recursive");
            self.depth += 1;
            self.line();
        }
        for (position, &member) in body.definition_lists[group.members].iter().enumerate() {
            if position > 0 {
                self.line();
            }
            self.definition(body.definitions[member]);
        }
        self.depth -= usize::from(group.recursive);
    }

    fn definition(&mut self, definition: Definition) {
        if let Some(annotation) = definition.annotation {
            self.pattern(definition.pattern);
            self.show(" : ");
            self.annotation(annotation);
            self.line();
        }
        self.pattern(definition.pattern);
        self.show(" =");
        self.tail(definition.value);
    }

    fn statement(&mut self, statement: Statement) {
        match statement {
            Statement::Define(group) => self.group(group),
            Statement::Run(expr) => {
                if let Expr::Block { statements, result } = self.module.body.exprs[expr] {
                    self.show("do");
                    self.block(statements, result);
                } else {
                    self.expr(expr)
                }
            }
            Statement::Discard(expr) => {
                self.show("discard");
                self.tail(expr);
            }
        }
    }

    /// Prints what follows `=`, `->` and the like: on the same line, unless it is a block.
    fn tail(&mut self, expr: ExprId) {
        if let Expr::Block { statements, result } = self.module.body.exprs[expr] {
            ensure_stack(|| self.block(statements, result))
        } else {
            self.show(" ");
            self.expr(expr);
        }
    }

    fn block(&mut self, statements: Slice<Statement>, result: ExprId) {
        self.depth += 1;
        for &statement in &self.module.body.statements[statements] {
            self.line();
            self.statement(statement);
        }
        self.line();
        self.expr(result);
        self.depth -= 1;
    }

    #[expect(clippy::wildcard_enum_match_arm, reason = "any other expression needs no brackets")]
    fn operand(&mut self, expr: ExprId) {
        use Expr::*;
        match self.module.body.exprs[expr] {
            Lambda { .. } | Unary { .. } | Binary { .. } | If { .. } | When { .. } | Return(_) => {
                self.bracketed("(", &[expr], ")", Self::expr);
            }
            _ => self.expr(expr),
        }
    }

    fn expr(&mut self, expr: ExprId) {
        ensure_stack(|| self.expr_node(self.module.body.exprs[expr]));
    }

    fn expr_node(&mut self, expr: Expr) {
        let Module { body, imports, types, .. } = self.module;
        match expr {
            Expr::Error => self.show("<error>"),
            Expr::Number(number) => self.number(number),
            Expr::Text(text) => self.show(format_args!("{:?}", body.texts[text])),
            Expr::Interpolation(parts) => self.exprs("#join(", parts, ")"),
            Expr::Variable(binder) => self.binder(binder),
            Expr::External(external) => self.external(external),
            Expr::Primitive(name) => self.bracketed("#primitive(", &[name], ")", Self::name),
            Expr::Member { ability, index } => {
                self.show("#member(");
                self.name(types.abilities[ability].name);
                self.show(format_args!(", {index})"));
            }
            Expr::Undefined(_) => self.show("#undefined"),
            Expr::Parameters => self.show("#parameters"),
            Expr::Ingested(file) => self.show(format_args!("#file({:?})", imports[file].path)),
            Expr::List(items) => self.exprs("[", items, "]"),
            Expr::Tuple(items) => self.exprs("(", items, ")"),
            Expr::Record(fields) if fields.is_empty() => self.show("{}"),
            Expr::Record(fields) => self.bracketed("{ ", &body.fields[fields], " }", Self::field),
            Expr::Update { record, fields } => {
                self.show("{ ");
                self.operand(record);
                self.bracketed(" & ", &body.fields[fields], " }", Self::field);
            }
            Expr::Field { record, field } => {
                self.operand(record);
                self.show(".");
                self.name(field);
            }
            Expr::Element { tuple, index } => {
                self.operand(tuple);
                self.show(format_args!(".{index}"));
            }
            Expr::Tag { name, payloads } => {
                self.name(name);
                if !payloads.is_empty() {
                    self.exprs("(", payloads, ")");
                }
            }
            Expr::Wrap { opaque, value } => {
                self.show("@");
                self.name(types.declarations[opaque].name);
                self.bracketed("(", &[value], ")", Self::expr);
            }
            Expr::Lambda { parameters, body: result } => {
                self.bracketed("|", &body.pattern_lists[parameters], "|", Self::pattern);
                self.tail(result);
            }
            Expr::Call { callee, arguments } => {
                self.operand(callee);
                self.exprs("(", arguments, ")");
            }
            Expr::Unary { operator, operand } => {
                self.show(operator.symbol());
                self.operand(operand);
            }
            Expr::Binary { operator, left, right } => {
                self.operand(left);
                self.show(format_args!(" {} ", operator.symbol()));
                self.operand(right);
            }
            Expr::If { condition, then, otherwise } => self.conditional(condition, then, otherwise),
            Expr::When { condition, branches, .. } => self.when(condition, branches),
            Expr::Block { statements, result } => {
                self.show("(");
                self.block(statements, result);
                self.show(")");
            }
            Expr::Return(value) => self.bracketed("return ", &[value], "", Self::operand),
            Expr::Crash(message) => self.bracketed("crash(", &[message], ")", Self::expr),
            Expr::Dbg(value) => self.bracketed("dbg(", &[value], ")", Self::expr),
            Expr::Expect { condition, shown } => {
                self.bracketed("expect(", &[condition], ")", Self::expr);
                if !shown.is_empty() {
                    self.bracketed(" showing [", &body.binder_lists[shown], "]", Self::binder);
                }
            }
        }
    }

    fn conditional(&mut self, condition: ExprId, then: ExprId, otherwise: ExprId) {
        self.bracketed("if ", &[condition], " then", Self::expr);
        let lines_before = self.lines;
        self.tail(then);
        if self.lines > lines_before {
            self.line();
        } else {
            self.show(" ");
        }
        self.show("else");
        self.tail(otherwise);
    }

    fn when(&mut self, condition: ExprId, branches: Slice<Branch>) {
        let body = &self.module.body;
        self.bracketed("when ", &[condition], " is", Self::operand);
        self.depth += 1;
        for branch in &body.branches[branches] {
            self.line();
            if let Pattern::Or(alternatives) = body.patterns[branch.pattern] {
                self.alternatives(alternatives)
            } else {
                self.pattern(branch.pattern)
            }
            if let Some(guard) = branch.guard {
                self.bracketed(" if ", &[guard], "", Self::expr);
            }
            self.show(" ->");
            self.tail(branch.body);
        }
        self.depth -= 1;
    }

    fn field(&mut self, field: FieldValue) {
        self.name(field.name);
        self.show(":");
        self.tail(field.value);
    }

    fn exprs(&mut self, open: &str, items: Slice<ExprId>, close: &str) {
        self.bracketed(open, &self.module.body.expr_lists[items], close, Self::expr);
    }

    fn number(&mut self, number: NumberId) {
        let number = self.module.body.numbers[number];
        self.show(number);
        match number.class {
            NumberClass::Exact(suffix) => self.show(suffix.name().to_lowercase()),
            NumberClass::Fraction if number.exponent == 0 => self.show(".0"),
            NumberClass::Any
            | NumberClass::Integer
            | NumberClass::Character
            | NumberClass::Fraction => {}
        }
    }

    fn binder(&mut self, binder: BinderId) {
        let binder = self.module.body.binders[binder];
        if binder.synthetic {
            self.show("#");
        }
        self.name(binder.name);
    }

    fn external(&mut self, external: ExternalId) {
        self.show(self.module.qualified_name(external));
    }

    fn name(&mut self, name: Name) {
        self.text.push_str(self.module.names.text(name));
    }

    fn bracketed<T: Copy>(&mut self, open: &str, items: &[T], close: &str, item: fn(&mut Self, T)) {
        self.show(open);
        self.separated(items, ", ", item);
        self.show(close);
    }

    fn separated<T: Copy>(&mut self, items: &[T], separator: &str, item: fn(&mut Self, T)) {
        for (position, &next) in items.iter().enumerate() {
            if position > 0 {
                self.show(separator);
            }
            item(self, next);
        }
    }

    fn show(&mut self, value: impl Display) {
        write!(self.text, "{value}").expect("writing to a string cannot fail");
    }

    fn line(&mut self) {
        self.lines += 1;
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("    ", self.depth.min(DEEPEST_INDENT)));
    }

    fn paragraph(&mut self) {
        self.text.push_str("\n\n");
    }
}
