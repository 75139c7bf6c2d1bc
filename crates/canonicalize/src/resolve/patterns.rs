//! Resolves patterns, and brings the names that they bind into scope.
//!
//! The alternatives of an or-pattern share their binders. In `A(x, y) | B(x)`, both `x`s are one
//! binder, and `y` is in scope but cannot be read: a read is reported, with `B(x)` as the reason.

use rustc_hash::FxHashMap;
use whittle_base::{Index, Slice, Span, ensure_stack};
use whittle_parse::tree::{self, Ident, PatternKind};

use super::scope::ValueMeaning;
use super::values::Access;
use super::{Children, Resolver, UNKNOWN_SYNTAX, added_since, position};
use crate::{
    BinderId, FieldPattern, ListRest, NameKind, Pattern, PatternId, ProblemKind, UnusedKind,
};

/// The default of an optional field, which is resolved once its pattern is complete.
pub(super) type PendingDefault<'a> = (Index<FieldPattern>, &'a tree::Expr<'a>);

/// The state of the pattern being resolved. Patterns hold no expression but their defaults, which
/// wait, so there is only ever one.
#[derive(Default)]
pub(super) struct Matching<'a> {
    /// The binders that the alternatives now open have bound, whose `matched` is set.
    matched: Vec<BinderId>,
    defaults: Vec<PendingDefault<'a>>,
}

/// Where a whole pattern stands.
#[derive(Clone, Copy)]
struct Site {
    kind: UnusedKind,
    /// The position of the first binder that belongs to the pattern.
    first_binder: usize,
}

impl<'a> Resolver<'a> {
    /// Resolves an argument or a branch's pattern.
    pub(super) fn pattern(&mut self, pattern: &tree::Pattern<'a>, kind: UnusedKind) -> PatternId {
        let (pattern, defaults) = self.declare_pattern(pattern, kind);
        self.resolve_defaults(pattern, &defaults);
        pattern
    }

    /// Resolves a pattern but for its defaults, which may read names that are not declared yet.
    pub(super) fn declare_pattern(
        &mut self,
        pattern: &tree::Pattern<'a>,
        kind: UnusedKind,
    ) -> (PatternId, Vec<PendingDefault<'a>>) {
        let pattern = self.subpattern(pattern, Site { kind, first_binder: self.binders.len() });
        for binder in self.matching.matched.drain(..) {
            self.binders[position(binder)].matched = false;
        }
        (pattern, std::mem::take(&mut self.matching.defaults))
    }

    /// Resolves the `defaults` of `pattern`, which must not read the names that it binds.
    pub(super) fn resolve_defaults(&mut self, pattern: PatternId, defaults: &[PendingDefault<'a>]) {
        if defaults.is_empty() {
            return;
        }
        let siblings = self.module.body.binders_of(pattern);
        siblings.iter().for_each(|&binder| self.state(binder).matched = true);
        for &(field, default) in defaults {
            self.module.body.field_patterns[field].default = Some(self.expr(default));
        }
        siblings.iter().for_each(|&binder| self.state(binder).matched = false);
    }

    fn subpattern(&mut self, pattern: &tree::Pattern<'a>, site: Site) -> PatternId {
        let node = ensure_stack(|| self.pattern_node(pattern, site));
        self.module.add_pattern(node, pattern.span)
    }

    fn subpatterns(&mut self, patterns: &[tree::Pattern<'a>], site: Site) -> Slice<PatternId> {
        let ids: Children<_> = patterns.iter().map(|item| self.subpattern(item, site)).collect();
        self.module.add_patterns(&ids)
    }

    fn pattern_node(&mut self, pattern: &tree::Pattern<'a>, site: Site) -> Pattern {
        let span = pattern.span;
        match pattern.kind {
            PatternKind::Error(names) => {
                self.unparsed_pattern(names);
                Pattern::Error
            }
            PatternKind::Wildcard(_) => Pattern::Wildcard,
            PatternKind::Name(text) => self.name_pattern(Ident { text, span }, site),
            PatternKind::Rest(name) => {
                name.map_or(Pattern::Wildcard, |name| self.name_pattern(name, site))
            }
            PatternKind::Number(number) => {
                self.number(number, span).map_or(Pattern::Error, Pattern::Number)
            }
            PatternKind::Text(text) => Pattern::Text(self.module.body.texts.alloc(text.into())),
            PatternKind::Tag { name, payloads } => {
                Pattern::Tag { name: self.intern(name), payloads: self.subpatterns(payloads, site) }
            }
            PatternKind::Opaque { name, pattern } => {
                let name_span = Span::new(span.start, span.start + 1 + name.len() as u32);
                match self.opaque(name, name_span) {
                    Some(opaque) => {
                        Pattern::Unwrap { opaque, pattern: self.subpattern(pattern, site) }
                    }
                    None => self.abandon(pattern, site),
                }
            }
            PatternKind::Tuple(elements) => Pattern::Tuple(self.subpatterns(elements, site)),
            PatternKind::Record(fields) => self.record_pattern(fields, site),
            PatternKind::List(items) => self.list_pattern(items, site),
            PatternKind::Or(alternatives) => self.or_pattern(alternatives, site),
            PatternKind::As { pattern, name } => {
                let inner = ensure_stack(|| self.pattern_node(pattern, site));
                let Pattern::Bind(binder) = self.name_pattern(name, site) else { return inner };
                Pattern::As { pattern: self.module.add_pattern(inner, pattern.span), binder }
            }
            _ => {
                self.report(UNKNOWN_SYNTAX, span);
                Pattern::Error
            }
        }
    }

    /// Binds a name, or reuses the binder that an earlier alternative has made for it.
    fn name_pattern(&mut self, Ident { text, span }: Ident<'a>, site: Site) -> Pattern {
        if text.starts_with('_') {
            return Pattern::Wildcard;
        }
        let name = self.intern(text);
        let binder = match self.scopes.values.get(name) {
            Some(ValueMeaning::Binder(binder)) if position(binder) >= site.first_binder => binder,
            _ => self.bind(name, site.kind, span),
        };
        if std::mem::replace(&mut self.state(binder).matched, true) {
            self.state(binder).unused = None;
            self.report_duplicate(NameKind::Value, name, span, self.module.spans.binder(binder));
            return Pattern::Error;
        }
        self.matching.matched.push(binder);
        Pattern::Bind(binder)
    }

    /// Leaves a pattern out, but keeps reads of its names from being reported as unknown.
    fn abandon(&mut self, pattern: &tree::Pattern<'a>, site: Site) -> Pattern {
        let count = self.binders.len();
        self.subpattern(pattern, site);
        for binder in added_since(&self.module.body.binders, count) {
            self.state(binder).access = Access::Poisoned;
        }
        Pattern::Error
    }

    fn record_pattern(&mut self, written: &'a [tree::FieldPattern<'a>], site: Site) -> Pattern {
        let names: Children<_> = written.iter().map(|field| self.intern(field.name.text)).collect();
        let repeats = self.repeats(names.iter().copied());
        let mut fields = Children::new();
        let mut defaults = Vec::new();
        for (index, (field, &name)) in written.iter().zip(&names).enumerate() {
            if let Some(&earlier) = repeats.get(&index) {
                self.repeated_field(field, &written[earlier], site);
                continue;
            }
            defaults.extend(field.default.map(|default| (fields.len(), default)));
            let pattern = self.subpattern(&field.pattern, site);
            fields.push(FieldPattern { name, pattern, default: None });
        }
        let fields = self.module.body.field_patterns.extend(fields);
        let pending = defaults.into_iter().map(|(offset, default)| (fields.at(offset), default));
        self.matching.defaults.extend(pending);
        Pattern::Record(fields)
    }

    fn repeated_field(
        &mut self,
        field: &tree::FieldPattern<'a>,
        earlier: &tree::FieldPattern<'a>,
        site: Site,
    ) {
        let (name, other) = (field.name.text.to_owned(), earlier.name.span);
        self.report(ProblemKind::DuplicateField { name, other }, field.name.span);
        if let PatternKind::Name(text) = field.pattern.kind {
            self.unparsed_pattern(&[Ident { text, ..field.name }])
        } else {
            _ = self.abandon(&field.pattern, site)
        }
    }

    fn list_pattern(&mut self, written: &[tree::Pattern<'a>], site: Site) -> Pattern {
        let mut items = Children::new();
        let mut rest = None;
        for item in written {
            let pattern = self.subpattern(item, site);
            let PatternKind::Rest(name) = item.kind else {
                items.push(pattern);
                continue;
            };
            if let Some(name) = name {
                self.module.spans.patterns.insert(pattern, name.span);
            }
            // A duplicate name has been reported, and the `..` must still match the other items.
            if let node @ Pattern::Error = &mut self.module.body.patterns[pattern] {
                *node = Pattern::Wildcard;
            }
            rest = Some(ListRest { position: items.len() as u32, pattern });
        }
        Pattern::List { items: self.module.add_patterns(&items), rest }
    }

    fn or_pattern(&mut self, written: &[tree::Pattern<'a>], site: Site) -> Pattern {
        let outside = self.matching.matched.len();
        let mut alternatives = Children::new();
        // For each binder, the first alternative that is not known to bind it.
        let mut first_without = FxHashMap::default();
        for (index, alternative) in written.iter().enumerate() {
            alternatives.push(self.subpattern(alternative, site));
            for binder in self.matching.matched.drain(outside..) {
                self.binders[position(binder)].matched = false;
                let first = first_without.entry(binder).or_insert(0);
                *first += usize::from(*first == index);
            }
        }
        for (binder, first) in first_without {
            self.matching.matched.push(binder);
            let state = self.state(binder);
            state.matched = true;
            if let (Some(alternative), Access::Readable) = (written.get(first), state.access) {
                state.access = Access::MissingFrom(alternative.span);
            }
        }
        Pattern::Or(self.module.add_patterns(&alternatives))
    }
}
