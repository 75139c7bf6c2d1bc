//! Places the conversions of refined names.
//!
//! A refined name keeps the value that was matched. Each use converts from there to the type that
//! it needs, unless a conversion to that type dominates it. In `Left(e) | Right(e)` the
//! alternatives may match values of different types. Each of those converts as it binds: to the
//! type of the uses if they agree on one, or else to the narrowed type.

use whittle_base::Span;
use whittle_canonicalize::{BinderId, ExprId, PatternId};
use whittle_ir::Value;
use whittle_solve::{Narrowing, TypeId};

use super::lowerer::Lowerer;
use crate::convert::Route;
use crate::describe::Use;
use crate::ground::Ground;
use crate::typing::ScopedType;
use crate::work::Held;

/// The checker's types for a [`Route`].
#[derive(Clone, Copy)]
struct Nodes {
    from: ScopedType,
    narrowed: TypeId,
    to: TypeId,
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
        let nodes =
            Nodes { from: self.scoped(self.solved.patterns[pattern]), narrowed, to: to.node };
        self.describe(binder, self.module.spans.pattern(pattern), nodes);
        self.convert(value, nodes)
    }

    /// What a name that holds `value` is at the type of one of its uses.
    pub(super) fn refined_use(&mut self, binder: BinderId, value: Value, to: TypeId) -> Value {
        let Some(narrowing) = self.solved.narrowings.get(&binder) else { return value };
        let (Held::Matched(from) | Held::Converted(from)) = self.held(binder, narrowing);
        self.convert(value, Nodes { from, narrowed: narrowing.narrowed, to })
    }

    /// Adds the conversion at a use of a name to the description, if the name is refined.
    pub(super) fn describe_use(&mut self, binder: BinderId, expr: ExprId) {
        let Some(narrowing) = self.solved.narrowings.get(&binder) else { return };
        let (to, span) = (self.solved.exprs[expr], self.module.spans.expr(expr));
        match self.held(binder, narrowing) {
            Held::Converted(held) if self.ground_scoped(held) == self.ground_type(to) => {}
            Held::Matched(from) | Held::Converted(from) => {
                self.describe(binder, span, Nodes { from, narrowed: narrowing.narrowed, to });
            }
        }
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

    fn ground_scoped(&mut self, ScopedType { scope, node }: ScopedType) -> Ground {
        self.parts.typing.ground(scope, node)
    }

    fn route(&mut self, Nodes { from, narrowed, to }: Nodes) -> Route {
        let [narrowed, to] = [narrowed, to].map(|node| self.ground_type(node));
        Route { from: self.ground_scoped(from), narrowed, to }
    }

    fn convert(&mut self, value: Value, nodes: Nodes) -> Value {
        let route = self.route(nodes);
        let key = (value, route.from, route.to);
        self.conversions.get(key).unwrap_or_else(|| {
            let converted = self.converter().convert(value, route);
            self.conversions.insert(key, converted)
        })
    }

    fn describe(&mut self, binder: BinderId, span: Span, nodes: Nodes) {
        if self.parts.describer.is_none() || self.is_library() {
            return;
        }
        let (name, route) = (self.module.binder_name(binder), self.route(nodes));
        let (unit, spellings) = (self.unit, [nodes.from, self.scoped(nodes.to)]);
        if let Some((describer, mut planner)) = self.parts.describer() {
            describer
                .list_conversion(&mut planner, Use { binder, name, span, unit, route, spellings });
        }
    }
}
