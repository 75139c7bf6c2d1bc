//! Places the conversions of refined names.
//!
//! A refined name keeps the value that was matched. Each use converts from there to the type that
//! it needs, unless a conversion to that type dominates it. In `Left(e) | Right(e)` the
//! alternatives may match values of different types. Each of those converts as it binds: to the
//! type of the uses if they agree on one, or else to the narrowed type.
//!
//! A record is converted as late as can be: `other.job.state` reads two fields from the value that
//! was matched, and converts only the second.

use smallvec::SmallVec;
use whittle_base::{Name, Span};
use whittle_canonicalize::{BinderId, ExprId, PatternId};
use whittle_ir::Value;
use whittle_solve::{Narrowing, TypeId};

use super::lowerer::{Lowerer, Reusable};
use crate::convert::Route;
use crate::describe::Use;
use crate::ground::Ground;
use crate::typing::ScopedType;
use crate::work::Held;

/// A value that has not been converted to the type at its use yet.
#[derive(Clone)]
pub(super) struct Unconverted {
    value: Value,
    from: Ground,
    narrowed: Ground,
    source: Option<Source>,
}

/// The refined name that a value is, or is a field of.
#[derive(Clone)]
struct Source {
    binder: BinderId,
    span: Span,
    held: Held,
    /// The positions of the fields that have been read.
    path: SmallVec<[usize; 2]>,
}

impl Unconverted {
    /// A value that has nothing to do with a refined name.
    pub(super) fn plain(value: Value, ground: Ground) -> Self {
        Self { value, from: ground, narrowed: ground, source: None }
    }

    fn route(&self, to: Ground) -> Route {
        Route { from: self.from, narrowed: self.narrowed, to }
    }
}

impl Lowerer<'_, '_> {
    /// What a name holds when `pattern` binds it to `value`.
    pub(super) fn refined_binding(
        &mut self,
        binder: BinderId,
        pattern: PatternId,
        value: Value,
    ) -> Value {
        let Some(narrowing) = self.solved.narrowings.get(&binder) else { return value };
        let Held::Converted(to) = self.held(binder, narrowing) else { return value };
        let binding = narrowing.bindings.iter().find(|binding| binding.pattern == pattern);
        let narrowed = binding.map_or(narrowing.narrowed, |binding| binding.narrowed);
        let held = Held::Matched(self.scoped(self.solved.patterns[pattern]));
        let matched =
            self.unconverted(binder, self.module.spans.pattern(pattern), held, narrowed, value);
        self.convert_and_describe(&matched, to.node)
    }

    /// The value that a name holds at a place where it is used, if it is refined.
    pub(super) fn refined_use(&mut self, binder: BinderId, span: Span) -> Option<Unconverted> {
        let narrowing = self.solved.narrowings.get(&binder)?;
        let value = *self.values.get(&binder)?;
        let held = self.held(binder, narrowing);
        Some(self.unconverted(binder, span, held, narrowing.narrowed, value))
    }

    /// The same for a use whose fields are read, if the name holds a record or a tuple.
    pub(super) fn refined_product(
        &mut self,
        binder: BinderId,
        expr: ExprId,
    ) -> Option<Unconverted> {
        let used = self.refined_use(binder, self.module.spans.expr(expr))?;
        self.parts.typing.grounds.is_product(used.from).then_some(used)
    }

    fn unconverted(
        &mut self,
        binder: BinderId,
        span: Span,
        held: Held,
        narrowed: TypeId,
        value: Value,
    ) -> Unconverted {
        let (Held::Matched(from) | Held::Converted(from)) = held;
        Unconverted {
            value,
            from: self.parts.typing.ground(from.scope, from.node),
            narrowed: self.ground_type(narrowed),
            source: Some(Source { binder, span, held, path: SmallVec::new() }),
        }
    }

    /// Reads a field, unless the record lacks it.
    pub(super) fn read_field(&mut self, record: Unconverted, name: Name) -> Option<Unconverted> {
        let Unconverted { value, from, narrowed, mut source } = record;
        let grounds = &self.parts.typing.grounds;
        let position = grounds.position(from, name)?;
        let field = grounds.children(from)[position];
        // A name that no value reaches may be narrowed to `[]`, and then so are its fields.
        let narrowed =
            grounds.position(narrowed, name).map_or(narrowed, |at| grounds.children(narrowed)[at]);
        let read = |this: &mut Self| this.emitter().field(value, from, position);
        let value = match &mut source {
            Some(source) => {
                source.path.push(position);
                self.reuse(Reusable::Field(value, position), read)
            }
            None => read(self),
        };
        Some(Unconverted { value, from: field, narrowed, source })
    }

    pub(super) fn convert(&mut self, held: &Unconverted, to: Ground) -> Value {
        if held.from == to {
            return held.value;
        }
        let key = Reusable::Conversion(held.value, held.from, to);
        self.reuse(key, |this| this.converter().convert(held.value, held.route(to)))
    }

    pub(super) fn convert_and_describe(&mut self, held: &Unconverted, to: TypeId) -> Value {
        self.describe(held, to);
        let to = self.ground_type(to);
        self.convert(held, to)
    }

    /// Adds the conversion of a refined name to the description, if one is wanted.
    pub(super) fn describe(&mut self, used: &Unconverted, to: TypeId) {
        let Some(Source { binder, span, held, ref path }) = used.source else { return };
        if self.parts.describer.is_none() || self.is_library() {
            return;
        }
        let route = used.route(self.ground_type(to));
        let (Held::Matched(from) | Held::Converted(from)) = held;
        // That nothing is done is news only for a whole row, as it was matched.
        let is_whole_row = matches!(held, Held::Matched(_))
            && path.is_empty()
            && self.parts.typing.grounds.row_kind(route.from).is_some();
        let (name, unit, to) = (self.module.binder_name(binder), self.unit, self.scoped(to));
        let position = self.parts.positions.line_and_column(unit, span);
        if (route.from != route.to || is_whole_row)
            && let Some((describer, mut planner)) = self.parts.describer()
        {
            let place = Use { binder, name, span, position, unit, route, from, path, to };
            describer.list_conversion(&mut planner, place);
        }
    }

    fn reuse(&mut self, key: Reusable, make: impl FnOnce(&mut Self) -> Value) -> Value {
        self.conversions.get(key).unwrap_or_else(|| {
            let value = make(self);
            self.conversions.insert(key, value)
        })
    }

    fn held(&mut self, binder: BinderId, narrowing: &Narrowing) -> Held {
        if let Some(&held) = self.held.get(&binder) {
            return held;
        }
        let solved = self.solved;
        let matched = narrowing.bindings.iter().map(|binding| solved.patterns[binding.pattern]);
        let held = self.common_type(matched).map(Held::Matched).unwrap_or_else(|| {
            let used = self.common_type(narrowing.uses.iter().map(|&expr| solved.exprs[expr]));
            Held::Converted(used.unwrap_or(self.scoped(narrowing.narrowed)))
        });
        self.held.insert(binder, held);
        held
    }

    /// The first of some types, if all have one ground type.
    fn common_type(&mut self, mut nodes: impl Iterator<Item = TypeId>) -> Option<ScopedType> {
        let first = nodes.next()?;
        let ground = self.ground_type(first);
        nodes.all(|node| self.ground_type(node) == ground).then_some(self.scoped(first))
    }
}
