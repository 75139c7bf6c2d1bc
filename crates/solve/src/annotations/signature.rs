//! The type that an annotation gives its definition.

use smallvec::SmallVec;
use whittle_base::{Slice, Span};
use whittle_canonicalize::AnnotationId;

use super::converter::{Arguments, Conversion, Converter, Signature};
use super::opening::Opening;
use crate::problem::ProblemKind;
use crate::types::{EMPTY_TUPLE, ERROR, Flag, RowSort, Type, TypeId, VariableKind};

/// Whether a definition gets a type of its own at each use, and so may have type variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Generality {
    Polymorphic,
    /// Polymorphic, but code that the solver does not see reads what its callbacks return, so their
    /// unions are closed.
    Supplied,
    /// Monomorphic, in a function. Its hidden tails are generalised with that.
    Local,
    Monomorphic,
}

impl Generality {
    pub(crate) fn is_generalised(self) -> bool {
        matches!(self, Self::Polymorphic | Self::Supplied)
    }
}

impl Converter<'_> {
    /// Converts an annotation.
    pub(crate) fn signature(&mut self, id: AnnotationId, generality: Generality) -> Signature {
        let polymorphic = generality.is_generalised();
        let annotation = self.module.types.annotations[id];
        let span = self.module.spans.type_expr(annotation.root);
        let kind = if polymorphic { VariableKind::Rigid } else { VariableKind::Flexible };
        let mut conversion = Conversion::new(self.store, self.level, kind);

        // Each mention of a name goes through one link, so that it can become a row afterwards.
        let mut links = SmallVec::<[(TypeId, TypeId); 4]>::new();
        for &id in &self.module.types.variable_lists[annotation.introduces] {
            let variable = self.type_variable(id, kind, self.level);
            let link = self.store.add(Type::Link(variable));
            self.annotations.variables.insert(id, link);
            links.push((variable, link));
        }
        let mut ty = self.convert(&mut conversion, annotation.root);
        let problems = self.reporter.len();
        self.finish_conversion(&mut conversion);
        if self.reporter.has_errors_since(problems) {
            ty = ERROR;
        }
        for &(row, span) in &conversion.rows {
            self.learn_sort(row, &links, &conversion.wildcards, span);
        }

        if conversion.has_holes && !conversion.rows.is_empty() {
            self.separate_tails(ty);
        }

        let mut opening = Opening::new(ty, generality == Generality::Polymorphic);
        let is_function = matches!(self.store.shape(ty), Type::Function { .. });
        if is_function || generality != Generality::Monomorphic {
            ty = self.open_annotation(&mut opening, ty);
        }
        let mut rigid = std::mem::take(&mut conversion.wildcards);
        rigid.extend(links.iter().map(|&(variable, _)| variable));
        let rows = conversion.rows.iter().filter_map(|&(row, _)| self.store.row_link(row));
        let tuples = rows.filter(|&(sort, rest)| sort == RowSort::Tuple && rigid.contains(&rest));
        let mut tuple_rows: Arguments = tuples.map(|(_, rest)| rest).collect();
        if !polymorphic {
            rigid.retain(|variable| !tuple_rows.contains(variable));
            tuple_rows.drain(..).for_each(|row| self.store.set(row, Type::Link(EMPTY_TUPLE)));
            if !rigid.is_empty() {
                self.reporter.report(self.store, span, ProblemKind::PolymorphicValue);
            }
            rigid.drain(..).for_each(|variable| self.store.set(variable, Type::Link(ERROR)));
        }

        let mut signature = Signature {
            ty,
            rigid,
            outputs: opening.tails,
            has_hidden_inputs: opening.has_opened_input,
            presences: Arguments::new(),
            tuple_rows,
            has_holes: conversion.has_holes,
            has_union_rows: false,
            flows: Vec::new(),
            to_check: Vec::new(),
        };
        let first_family = self.annotations.families.len();
        if !conversion.rows.is_empty() || first_family > 0 {
            let has_choices = polymorphic && is_function && conversion.optional_fields > 0;
            self.find_inputs(&mut signature, has_choices);
        }
        signature.flows = self.annotations.families.flows(self.store, first_family);
        signature.has_union_rows = self.annotations.families.len() > first_family;
        signature
    }

    /// If `row` ends in a rigid variable, makes that variable a row of the same sort wherever it
    /// stands on its own.
    fn learn_sort(
        &mut self,
        row: TypeId,
        links: &[(TypeId, TypeId)],
        wildcards: &[TypeId],
        span: Span,
    ) {
        let Some((sort, rest)) = self.store.row_link(row) else { return };
        if !self.store.is_rigid(rest) {
            return;
        }
        let link = links.iter().find(|&&(variable, _)| variable == rest).map(|&(_, link)| link);
        match (self.annotations.sorts.get(&rest), link) {
            (Some(&known), _) if known == sort => {}
            (None, Some(link)) => {
                let bare = match sort {
                    RowSort::Union => Type::Union { tags: Slice::EMPTY, rest },
                    RowSort::Record => Type::Record { fields: Slice::EMPTY, rest },
                    RowSort::Tuple => Type::Tuple { fields: Slice::EMPTY, rest },
                };
                self.store.finish(link, bare, self.level);
                self.store.note(link, Flag::Bare);
                self.annotations.sorts.insert(rest, sort);
                self.annotations.bare_rows.extend((sort == RowSort::Union).then_some((link, rest)));
            }
            (None, None) if wildcards.contains(&rest) => {
                self.annotations.sorts.insert(rest, sort);
            }
            _ => {
                let found = self.store.show(rest);
                self.report_written(span, ProblemKind::BadExtension { sort, found });
                let node = self.store.map_children(self.store.nodes[row], |_, child| {
                    if child == rest { ERROR } else { child }
                });
                self.store.finish(row, node, self.store.level(row));
            }
        }
    }
}
