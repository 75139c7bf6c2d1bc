//! Every place where a value, a type or an ability is named.
//!
//! Each mention in a module leads to the place of a definition, and those that lead to the same one
//! are the references to it. A node that a desugaring made is no mention, since the text at its
//! place is not the name.

use std::collections::BTreeMap;

use whittle_base::{Name, Span};
use whittle_canonicalize::{
    AbilityName, BinderId, Expr, ExternalId, Module, Pattern, TypeDeclarationId, TypeExpr, TypeName,
};
use whittle_driver::{Compilation, CompiledModule};
use whittle_parse::Bump;
use whittle_solve::ModuleId;

use super::definition::exposed_definition;
use super::names::{Imported, imports, is_name_part, parse};
use super::touch;
use super::written::annotated_name;

/// A name in the text, without any module in front of it.
#[derive(Clone, Copy)]
pub(crate) struct Mention {
    pub(crate) span: Span,
    /// Whether it is where the name is defined or annotated.
    pub(crate) declares: bool,
    /// Whether it also names a field, as in `{ name }`.
    pub(crate) is_pun: bool,
    /// The module and the place of the definition.
    target: (ModuleId, Span),
}

/// The mention that `offset` is in or beside, and the module that defines its name.
pub(crate) fn mention_at(
    compilation: &Compilation,
    module: ModuleId,
    offset: u32,
) -> Option<(Mention, ModuleId)> {
    let mentions = mentions(compilation, compilation.module(module));
    let found = mentions.into_iter().rfind(|it| touch(it.span, Span::new(offset, offset)))?;
    Some((found, found.target.0))
}

/// The mentions in each of the user's files of what is named at `offset`, in source order.
pub(crate) fn mentions_of(
    compilation: &Compilation,
    module: ModuleId,
    offset: u32,
) -> Option<BTreeMap<ModuleId, Vec<Mention>>> {
    let (wanted, _) = mention_at(compilation, module, offset)?;
    let name = &compilation.module(module).source().text()[wanted.span.range()];
    // Two programs may each have a copy of one file.
    let place = |(module, span): (ModuleId, Span)| (compilation.module(module).original(), span);
    let mut found = BTreeMap::<_, Vec<_>>::new();
    for other in compilation.modules() {
        if !other.is_library() && other.source().text().contains(name) {
            let same = mentions(compilation, other)
                .into_iter()
                .filter(|it| place(it.target) == place(wanted.target));
            same.for_each(|mention| found.entry(other.original()).or_default().push(mention));
        }
    }
    found.values_mut().for_each(put_in_order);
    Some(found)
}

fn put_in_order(mentions: &mut Vec<Mention>) {
    mentions.sort_by_key(|mention| (mention.span, !mention.is_pun));
    mentions.dedup_by(|later, earlier| {
        earlier.declares |= later.span == earlier.span && later.declares;
        later.span == earlier.span
    });
}

fn mentions(compilation: &Compilation, compiled: &CompiledModule) -> Vec<Mention> {
    let Some(module) = compiled.canonical() else { return Vec::new() };
    let text = compiled.source().text();
    let mut finder = Finder { compilation, compiled, module, text, found: Vec::new() };
    finder.in_values();
    finder.in_types();
    finder.in_lists();
    put_in_order(&mut finder.found);
    finder.found
}

struct Finder<'a> {
    compilation: &'a Compilation,
    compiled: &'a CompiledModule,
    module: &'a Module,
    text: &'a str,
    found: Vec<Mention>,
}

/// A name, and the module and place of its definition.
type Named<'a> = Option<(&'a str, (ModuleId, Span))>;

impl<'a> Finder<'a> {
    fn own(&self, name: Name, span: Span) -> Named<'a> {
        Some((self.module.names.text(name), (self.compiled.id(), span)))
    }

    fn binder(&self, id: BinderId) -> Named<'a> {
        let binder = Some(self.module.body.binders[id]).filter(|binder| !binder.synthetic)?;
        self.own(binder.name, self.module.spans.binder(id))
    }

    fn declaration(&self, id: TypeDeclarationId) -> Named<'a> {
        self.own(self.module.types.declarations[id].name, self.module.spans.declaration(id))
    }

    fn external(&self, id: ExternalId) -> Named<'a> {
        let external = self.module.externals[id];
        self.exposed(
            self.compiled.imported(external.import)?,
            self.module.names.text(external.name),
        )
    }

    fn exposed(&self, module: ModuleId, name: &'a str) -> Named<'a> {
        Some((
            name,
            (module, exposed_definition(self.compilation.module(module).canonical()?, name)?),
        ))
    }

    fn ability(&self, ability: AbilityName) -> Named<'a> {
        match ability {
            AbilityName::Builtin(_) => None,
            AbilityName::Declared(id) => {
                let ability = &self.module.types.abilities[id];
                self.own(ability.name, ability.span)
            }
            AbilityName::External(id) => self.external(id),
            _ => unreachable!("every `AbilityName` has an arm"),
        }
    }

    /// Adds a mention if the code at `span` starts with the name, qualified or not.
    fn add(&mut self, span: Span, named: Named<'_>) -> Option<&mut Mention> {
        let (name, target) = named?;
        let code = self.text.get(span.range())?;
        let code = code.trim_start_matches(|it: char| it == '(' || it == '@' || it.is_whitespace());
        let rest = code.trim_start_matches(|it| is_name_part(it) || it == '.');
        let rest = rest.strip_prefix('!').unwrap_or(rest);
        code[..code.len() - rest.len()].rsplit('.').next().filter(|&last| last == name)?;
        let end = span.end - rest.len() as u32;
        let span = Span::new(end - name.len() as u32, end);
        let declares = target == (self.compiled.id(), span);
        self.found.push(Mention { span, declares, is_pun: false, target });
        self.found.last_mut()
    }

    /// Adds the mention at `span`, which is the value or the pattern of a `field`, if it is a pun.
    fn add_pun(&mut self, field: Name, span: Span, named: Named<'_>) {
        let before = self.text.get(..span.start as usize).unwrap_or_default();
        let mut lines =
            before.rsplit('\n').map(str::trim).filter(|it| !it.is_empty() && !it.starts_with('#'));
        if self.text.get(span.range()) == Some(self.module.names.text(field))
            && lines.next().is_none_or(|line| !line.ends_with(':'))
            && let Some(mention) = self.add(span, named)
        {
            mention.is_pun = true;
        }
    }

    #[expect(clippy::wildcard_enum_match_arm, reason = "only a name is a mention")]
    fn named_by(&self, expr: Expr) -> Named<'a> {
        match expr {
            Expr::Variable(binder) => self.binder(binder),
            Expr::External(external) => self.external(external),
            Expr::Wrap { opaque, .. } => self.declaration(opaque),
            _ => None,
        }
    }

    #[expect(clippy::wildcard_enum_match_arm, reason = "only a name is a mention")]
    fn in_values(&mut self) {
        let Module { body, spans, .. } = self.module;
        for (id, &expr) in body.exprs.iter() {
            self.add(spans.expr(id), self.named_by(expr));
            if let Expr::Record(fields) | Expr::Update { fields, .. } = expr {
                for field in &body.fields[fields] {
                    self.add_pun(
                        field.name,
                        spans.expr(field.value),
                        self.named_by(body.exprs[field.value]),
                    );
                }
            }
        }
        for (id, &pattern) in body.patterns.iter() {
            let span = spans.pattern(id);
            match pattern {
                Pattern::Bind(binder) => _ = self.add(span, self.binder(binder)),
                Pattern::Unwrap { opaque, .. } => _ = self.add(span, self.declaration(opaque)),
                Pattern::As { binder, .. } => {
                    let code = self.text.get(span.range()).unwrap_or_default();
                    let start = code.rfind(self.module.binder_name(binder)).unwrap_or_default();
                    self.add(Span::new(span.start + start as u32, span.end), self.binder(binder));
                }
                Pattern::Record(fields) => {
                    for field in &body.field_patterns[fields] {
                        if let Pattern::Bind(binder) = body.patterns[field.pattern] {
                            self.add_pun(
                                field.name,
                                spans.pattern(field.pattern),
                                self.binder(binder),
                            );
                        }
                    }
                }
                _ => {}
            }
        }
        for definition in body.definitions.values() {
            if let Pattern::Bind(binder) = body.patterns[definition.pattern]
                && let Some(span) = annotated_name(self.text, self.module, definition)
                && let Some(mention) = self.add(span, self.binder(binder))
            {
                mention.declares = true;
            }
        }
    }

    fn in_types(&mut self) {
        let Module { types, spans, .. } = self.module;
        for (id, &written) in types.exprs.iter() {
            if let TypeExpr::Apply { head: TypeName::Declared(declaration), .. } = written {
                self.add(spans.type_expr(id), self.declaration(declaration));
            } else if let TypeExpr::Apply { head: TypeName::External(external), .. } = written {
                self.add(spans.type_expr(id), self.external(external));
            }
        }
        for (id, ability) in types.abilities.iter() {
            self.add(ability.span, self.ability(AbilityName::Declared(id)));
        }
        for bound in types.variables.values().flat_map(|variable| &types.bounds[variable.bounds]) {
            self.add(bound.span, self.ability(bound.ability));
        }
        for (id, declaration) in types.declarations.iter() {
            self.add(spans.declaration(id), self.declaration(id));
            for implementation in declaration.opaque.iter().flat_map(|it| &it.implementations) {
                self.add(implementation.span, self.ability(implementation.ability));
                for member in implementation.members.iter().flatten() {
                    self.in_implementation(
                        member.name,
                        member.span,
                        member.value.and_then(|it| self.binder(it)),
                    );
                }
            }
        }
    }

    /// Adds the function in `member: function`, or in `member` alone, which starts at `span`.
    fn in_implementation(&mut self, member: Name, span: Span, function: Named<'_>) {
        let end = span.start + self.module.names.text(member).len() as u32;
        match self.text.get(end as usize..).and_then(|rest| rest.trim_start().strip_prefix(':')) {
            Some(rest) => {
                let length = self.text.len() as u32;
                self.add(Span::new(length - rest.len() as u32, length), function);
            }
            None => self.add_pun(member, Span::new(span.start, end), function),
        }
    }

    /// The names that the header exposes, and those after `exposing`.
    fn in_lists(&mut self) {
        for (id, external) in self.module.externals.iter() {
            self.add(external.span, self.external(id));
        }
        let arena = Bump::new();
        let file = parse(&arena, self.compiled);
        let own = file.header.iter().map(|header| (self.compiled.id(), header.exposes));
        let imported = imports(&file, self.compiled)
            .map(|Imported { module, exposing, .. }| (module, exposing));
        for (module, names) in own.chain(imported) {
            for name in names {
                let text = &self.text[name.span.range()];
                self.add(name.span, self.exposed(module, text));
            }
        }
    }
}
