//! The types of the values that cross between a program and the Rust code around it.
//!
//! | type | crosses as |
//! |---|---|
//! | a number, `Bool` | a word, or two for 128 bits with the low one first; a float as its bits |
//! | `Str`, `List U8` | a byte string |
//! | any other list | its length, then its elements |
//! | a record, a tuple | its fields, in order |
//! | a union | the position of its tag, then the payloads |
//!
//! A box crosses as what it holds. Functions and opaque types do not cross: the first would outlive
//! their heap, and the second may have invariants that Rust could break.

use std::ops::Index;

use rustc_hash::FxHashMap;
use whittle_base::{NumberType, ensure_stack};
use whittle_canonicalize::BinderId;
use whittle_solve::{ModuleId, Type, TypeId};

use crate::ground::{Ground, Head, RowKind};
use crate::input::UnitId;
use crate::represent::Representations;
use crate::typing::{Typing, variables_in};

/// A position in [`Boundary`]'s table of shapes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ShapeId(usize);

/// The outermost level of a type that can cross.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names are those of Roc's types")]
pub enum Shape {
    Number(NumberType),
    Bool,
    Str,
    List(ShapeId),
    /// With its fields in the order of their names.
    Record(Vec<(String, ShapeId)>),
    Tuple(Vec<ShapeId>),
    /// With the tags that can be built, in the order of their names.
    Union(Vec<(String, Vec<ShapeId>)>),
}

/// The type of a function. That of a plain value has no parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it all")]
pub struct Signature {
    pub parameters: Vec<ShapeId>,
    pub result: ShapeId,
}

/// Why a function cannot be called across the boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Barrier {
    /// Its callers have a say in its type, or it needs its module's parameters.
    NotConcrete,
    /// It takes or gives a function.
    Function,
    /// It takes or gives a value of an opaque type.
    Opaque,
}

/// A top-level name that is called across the boundary.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it all")]
pub struct Crossing {
    pub module: ModuleId,
    pub binder: BinderId,
    pub signature: Result<Signature, Barrier>,
}

/// A hosted function, at one type that the program uses it at.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct CallOut {
    /// Its position in [`Boundary::hosted`].
    pub function: usize,
    /// Its result there, whose unions may be wider than those of its annotation.
    pub result: ShapeId,
}

/// What Rust needs to know of a program whose roots are [exports](crate::Roots::Exports).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Boundary {
    shapes: Vec<Shape>,
    /// The names that were asked for. Those that have a signature are the roots, in this order.
    pub exports: Vec<Crossing>,
    /// The functions of all `hosted` modules.
    pub hosted: Vec<Crossing>,
    /// What the program may call, by the number that it gives its host.
    pub calls: Vec<CallOut>,
}

impl Index<ShapeId> for Boundary {
    type Output = Shape;

    #[inline]
    fn index(&self, id: ShapeId) -> &Shape {
        &self.shapes[id.0]
    }
}

/// A boundary in the making.
#[derive(Default)]
pub(crate) struct Surveyor {
    pub(crate) boundary: Boundary,
    known: FxHashMap<Ground, ShapeId>,
}

/// What finding a shape may change.
pub(crate) struct Survey<'s, 'a> {
    pub(crate) surveyor: &'s mut Surveyor,
    pub(crate) typing: &'s mut Typing<'a>,
    pub(crate) representations: &'s mut Representations,
}

impl Survey<'_, '_> {
    /// Describes a top-level name. What only its result leaves open takes its default, unless the
    /// name `is_supplied` by Rust, which would then have to give values of any type.
    pub(crate) fn crossing(
        &mut self,
        unit: UnitId,
        binder: BinderId,
        is_supplied: bool,
    ) -> Crossing {
        let solved = self.typing.units[unit].solved;
        let ty = solved.binders[binder];
        let chosen = if is_supplied { vec![ty] } else { parameters_of(self.typing, unit, ty) };
        let signature = if is_concrete(self.typing, unit, chosen) {
            let ground = self.typing.ground(self.typing.module_scope(unit), ty);
            self.signature(ground)
        } else {
            Err(Barrier::NotConcrete)
        };
        Crossing { module: solved.module, binder, signature }
    }

    /// The number by which the program calls a hosted function at the type `ground`, if it can.
    pub(crate) fn call_out(
        &mut self,
        unit: UnitId,
        binder: BinderId,
        ground: Ground,
    ) -> Option<u64> {
        let module = self.typing.units[unit].solved.module;
        let hosted = &self.surveyor.boundary.hosted;
        let function = hosted.iter().position(|it| (it.module, it.binder) == (module, binder))?;
        hosted[function].signature.as_ref().ok()?;
        let result = self.signature(ground).ok()?.result;
        let calls = &mut self.surveyor.boundary.calls;
        calls.push(CallOut { function, result });
        Some(calls.len() as u64 - 1)
    }

    fn signature(&mut self, ground: Ground) -> Result<Signature, Barrier> {
        let (parameters, result) = match self.typing.grounds.head(ground) == Head::Function {
            true => self.typing.grounds.signature(ground),
            false => (Default::default(), ground),
        };
        let first = self.surveyor.boundary.shapes.len();
        let signature = self
            .shapes(&parameters)
            .and_then(|parameters| Ok(Signature { parameters, result: self.shape(result)? }));
        if signature.is_err() {
            self.surveyor.known.retain(|_, id| id.0 < first);
            self.surveyor.boundary.shapes.truncate(first);
        }
        signature
    }

    fn shapes(&mut self, grounds: &[Ground]) -> Result<Vec<ShapeId>, Barrier> {
        grounds.iter().map(|&ground| ensure_stack(|| self.shape(ground))).collect()
    }

    fn shape(&mut self, ground: Ground) -> Result<ShapeId, Barrier> {
        if let Some(&id) = self.surveyor.known.get(&ground) {
            return Ok(id);
        }
        let children = self.typing.grounds.children(ground).to_vec();
        if self.typing.grounds.head(ground) == Head::Box {
            return Ok(self.shapes(&children)?[0]);
        }
        // A recursive type leads back to this place in the table.
        let id = ShapeId(self.surveyor.boundary.shapes.len());
        self.surveyor.boundary.shapes.push(Shape::Bool);
        self.surveyor.known.insert(ground, id);
        let label =
            |this: &Self, position| this.typing.grounds.label_text(ground, position).to_owned();
        self.surveyor.boundary.shapes[id.0] = match self.typing.grounds.head(ground) {
            Head::Number(number) => Shape::Number(number),
            Head::Bool => Shape::Bool,
            Head::Str => Shape::Str,
            Head::List | Head::Box => Shape::List(self.shapes(&children)?[0]),
            Head::Row(RowKind::Tuple, _) => Shape::Tuple(self.shapes(&children)?),
            Head::Row(RowKind::Record, _) => {
                let fields = self.shapes(&children)?.into_iter().enumerate();
                Shape::Record(fields.map(|(position, id)| (label(self, position), id)).collect())
            }
            Head::Row(RowKind::Union, _) => {
                let mut tags = Vec::new();
                for position in self.representations.represent(self.typing, ground).tags.clone() {
                    let payloads = self.typing.grounds.members(ground, position).to_vec();
                    tags.push((label(self, position), self.shapes(&payloads)?));
                }
                Shape::Union(tags)
            }
            Head::Function => return Err(Barrier::Function),
            Head::Opaque(..) | Head::Defaults { .. } => return Err(Barrier::Opaque),
        };
        Ok(id)
    }
}

/// The parameters of a type, if it is a function's.
pub(crate) fn parameters_of(typing: &Typing<'_>, unit: UnitId, ty: TypeId) -> Vec<TypeId> {
    let types = &typing.units[unit].solved.types;
    let Type::Function { parameters, .. } = types.get(types.real(ty)) else { return Vec::new() };
    types.list(parameters).to_vec()
}

/// Whether some types of a module are as an annotation with no variables would write them.
pub(crate) fn is_concrete(typing: &Typing<'_>, unit: UnitId, chosen: Vec<TypeId>) -> bool {
    let types = &typing.units[unit].solved.types;
    let is_hidden = |&id: &TypeId| matches!(types.get(id), Type::Variable(it) if it.is_output());
    variables_in(types, chosen).iter().all(is_hidden)
}
