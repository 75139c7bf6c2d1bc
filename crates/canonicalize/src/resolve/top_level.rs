//! The top level of a file: its definitions and expects, what it exposes, and where it starts.

use rustc_hash::FxHashSet;
use whittle_base::Slice;
use whittle_parse::tree::{self, HeaderKind, Ident};

use super::imports::is_type_name;
use super::scope::{TypeMeaning, ValueMeaning};
use super::values::Role;
use super::{Resolver, position};
use crate::{
    BinderId, Entry, Expr, ImportKind, ModuleKind, NameKind, Pattern, ProblemKind, Statement,
    TopLevelExpect,
};

impl<'a> Resolver<'a> {
    pub(super) fn top_level(&mut self, file: &tree::File<'a>) {
        self.dependencies.enter_block();
        let platform = file.header.and_then(|header| header.platform);
        let parameters = file.header.and_then(|header| header.parameters);
        let (statements, parameterised) = match (parameters, platform) {
            (Some(parameters), _) => {
                let (steps, expects) = self.parameterised_steps(parameters, file.statements);
                (self.sort(&steps), expects)
            }
            (None, Some(platform)) => {
                let (steps, expects) = self.platform_steps(platform, file.statements);
                (self.sort(&steps), expects)
            }
            (None, None) if let Some(lengths) = self.options.entries => {
                (self.session(file.statements, lengths), FxHashSet::default())
            }
            (None, None) => (self.statements(file.statements), FxHashSet::default()),
        };
        for statement in statements {
            match statement {
                Statement::Define(group) => self.module.groups.push(group),
                Statement::Run(body) => {
                    let span = self.module.spans.expr(body);
                    let needs_parameters = parameterised.contains(&body);
                    self.module.expects.push(TopLevelExpect { body, span, needs_parameters });
                }
                Statement::Discard(_unparsed) => {}
            }
        }
        match (file.header, platform) {
            (_, Some(platform)) => platform.provides.iter().for_each(|&name| self.expose(name)),
            // What a package lists are modules.
            (Some(header), _) if header.kind == HeaderKind::Package => {}
            (Some(header), _) => header.exposes.iter().for_each(|&name| self.expose(name)),
            (None, _) => self.expose_everything(),
        }
        let can_start = matches!(self.header, None | Some(HeaderKind::Module | HeaderKind::App))
            && self.module.parameters.is_none()
            && self.options.entries.is_none();
        if self.options.kind != ModuleKind::User {
            self.expose_primitives();
        } else if can_start {
            self.module.entry = self.entry();
        }
        let module = &mut self.module;
        module.exposed_values.sort_unstable();
        module.exposed_values.dedup();
        module.exposed_types.sort_unstable();
        module.exposed_types.dedup();
        module.exposed_abilities.sort_unstable();
        module.exposed_abilities.dedup();
    }

    fn expose(&mut self, Ident { text, span }: Ident<'a>) {
        let name = self.intern(text);
        let found = match (self.scopes.values.get(name), self.scopes.types.get(name)) {
            (Some(ValueMeaning::Unknown), _) | (_, Some(TypeMeaning::Unknown)) => true,
            (Some(ValueMeaning::Imported(_)), _) => self
                .namesake(name)
                .is_some_and(|namesake| self.expose_value(ValueMeaning::Binder(namesake))),
            (Some(meaning), _) => self.expose_value(meaning),
            (_, Some(meaning)) => self.expose_type(meaning),
            (None, None) => false,
        };
        if !found && self.options.kind == ModuleKind::User {
            let kind = if is_type_name(text) { NameKind::Type } else { NameKind::Value };
            let similar = self.similar(kind, text);
            self.report(ProblemKind::ExposedButMissing { name: text.to_owned(), similar }, span);
        }
    }

    fn expose_everything(&mut self) {
        for (_, meaning) in self.scopes.values.entries().collect::<Vec<_>>() {
            self.expose_value(meaning);
        }
        for (_, meaning) in self.scopes.types.entries().collect::<Vec<_>>() {
            self.expose_type(meaning);
        }
    }

    /// Exposes a value if it is this module's own, and says whether it is.
    fn expose_value(&mut self, meaning: ValueMeaning) -> bool {
        let ValueMeaning::Binder(binder) = meaning else { return false };
        self.state(binder).unused = None;
        if self.state(binder).role == Role::Parameter {
            return false;
        }
        self.module.exposed_values.push(binder);
        true
    }

    /// Exposes a type or an ability if it is this module's own, and says whether it is.
    fn expose_type(&mut self, meaning: TypeMeaning) -> bool {
        if let TypeMeaning::DeclaredAbility(ability) = meaning {
            self.module.exposed_abilities.push(ability);
            return true;
        }
        let TypeMeaning::Declared(declaration) = meaning else { return false };
        self.declarations_used[position(declaration)] = true;
        self.module.exposed_types.push(declaration);
        true
    }

    fn expose_primitives(&mut self) {
        let body = &self.module.body;
        for definition in body.definitions.values() {
            if let (Pattern::Bind(binder), Expr::Primitive(_)) =
                (body.patterns[definition.pattern], body.exprs[definition.value])
            {
                self.module.exposed_values.push(binder);
            }
        }
    }

    fn entry(&mut self) -> Option<Entry> {
        if let Some(ValueMeaning::Binder(main)) = self.mention("main!")
            && self.options.hosts_main
        {
            return Some(Entry::Effects(self.start_function(main)));
        }
        if let ValueMeaning::Binder(main) = self.mention("main")? {
            Some(Entry::Value(main))
        } else {
            None
        }
    }

    /// Defines `start! = |{}| Host.run!(main!)`.
    fn start_function(&mut self, main: BinderId) -> BinderId {
        let span = self.module.spans.binder(main);
        let host = self.add_import(ImportKind::Platform, "Host", span);
        let run = Expr::External(self.external(host, "run!", span));
        let (callee, main) = (self.module.add_expr(run, span), self.variable(main, span));
        let call = Expr::Call { callee, arguments: self.module.add_exprs(&[main]) };
        let unit = self.module.add_pattern(Pattern::Record(Slice::EMPTY), span);
        let lambda = self.synthetic_lambda(&[unit], call, span);
        let start = self.synthetic("start!", span);
        self.define_alone(start, None, lambda);
        start
    }
}
