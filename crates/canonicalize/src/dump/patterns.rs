//! Prints patterns.

use whittle_base::{Slice, ensure_stack};

use super::Printer;
use crate::{FieldPattern, ListRest, Module, Pattern, PatternId};

impl Printer<'_> {
    pub(super) fn pattern(&mut self, pattern: PatternId) {
        ensure_stack(|| self.pattern_node(self.module.body.patterns[pattern]));
    }

    pub(super) fn alternatives(&mut self, alternatives: Slice<PatternId>) {
        self.separated(&self.module.body.pattern_lists[alternatives], " | ", Self::pattern);
    }

    fn pattern_node(&mut self, pattern: Pattern) {
        let Module { body, types, .. } = self.module;
        match pattern {
            Pattern::Error => self.show("<error>"),
            Pattern::Wildcard => self.show("_"),
            Pattern::Bind(binder) => self.binder(binder),
            Pattern::As { pattern, binder } => {
                self.pattern(pattern);
                self.show(" as ");
                self.binder(binder);
            }
            Pattern::Or(alternatives) => {
                self.bracketed("(", &[alternatives], ")", Self::alternatives)
            }
            Pattern::Number(number) => self.number(number),
            Pattern::Text(text) => self.show(format_args!("{:?}", body.texts[text])),
            Pattern::Tag { name, payloads } => {
                self.name(name);
                if !payloads.is_empty() {
                    self.bracketed("(", &body.pattern_lists[payloads], ")", Self::pattern);
                }
            }
            Pattern::Unwrap { opaque, pattern } => {
                self.show("@");
                self.name(types.declarations[opaque].name);
                self.bracketed("(", &[pattern], ")", Self::pattern);
            }
            Pattern::Tuple(items) => {
                self.bracketed("(", &body.pattern_lists[items], ")", Self::pattern)
            }
            Pattern::Record(fields) if fields.is_empty() => self.show("{}"),
            Pattern::Record(fields) => {
                self.bracketed("{ ", &body.field_patterns[fields], " }", Self::field_pattern);
            }
            Pattern::List { items, rest } => self.list_pattern(&body.pattern_lists[items], rest),
        }
    }

    fn field_pattern(&mut self, field: FieldPattern) {
        self.name(field.name);
        self.show(": ");
        self.pattern(field.pattern);
        if let Some(default) = field.default {
            self.show(" ?? ");
            self.operand(default);
        }
    }

    fn list_pattern(&mut self, items: &[PatternId], rest: Option<ListRest>) {
        let Some(rest) = rest else { return self.bracketed("[", items, "]", Self::pattern) };
        let (before, after) = items.split_at(rest.position as usize);
        self.bracketed("[", before, if before.is_empty() { ".." } else { ", .." }, Self::pattern);
        if let Pattern::Bind(binder) = self.module.body.patterns[rest.pattern] {
            self.show(" as ");
            self.binder(binder);
        }
        self.bracketed(if after.is_empty() { "" } else { ", " }, after, "]", Self::pattern);
    }
}
