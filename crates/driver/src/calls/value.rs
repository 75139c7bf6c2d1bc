//! A value of any type that can cross, whose shape is checked as it does.

use std::collections::BTreeMap;

use whittle_base::NumberType;
use whittle_mono::boundary::{Boundary, Shape, ShapeId};

use super::marshal::{Crosses, Dec, Row};
use super::wire::{Unsuited, Wire};

/// How deeply a [`Value`] may nest as it crosses. Rust drops, clones and compares one by recursion.
pub const DEEPEST_VALUE: usize = 250;

/// A Roc value whose type Rust does not know.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A `Bool`.
    Bool(bool),
    /// An integer of any type that can hold it.
    Integer(i128),
    /// A `U128`. It is read as this only if it is too large for [`Self::Integer`].
    Unsigned(u128),
    /// An `F32` or an `F64`.
    Float(f64),
    /// A `Dec`.
    Dec(Dec),
    /// A `Str`.
    Str(String),
    /// A list.
    List(Vec<Value>),
    /// A tuple.
    Tuple(Vec<Value>),
    /// A record.
    Record(BTreeMap<String, Value>),
    /// A tag, with its payloads.
    Tag(String, Vec<Value>),
}

impl Value {
    /// A record with these fields.
    pub fn record<'a>(fields: impl IntoIterator<Item = (&'a str, Self)>) -> Self {
        Self::Record(fields.into_iter().map(|(name, value)| (name.to_owned(), value)).collect())
    }

    /// A tag with these payloads.
    pub fn tag(name: &str, payloads: impl IntoIterator<Item = Self>) -> Self {
        Self::Tag(name.to_owned(), payloads.into_iter().collect())
    }

    /// A field, if this is a record that has it.
    pub fn field(&self, name: &str) -> Option<&Self> {
        if let Self::Record(fields) = self { fields.get(name) } else { None }
    }

    fn kind(&self) -> &'static str {
        match self {
            Self::Bool(_) => "a `Bool`",
            Self::Integer(_) | Self::Unsigned(_) => "an integer",
            Self::Float(_) => "a float",
            Self::Dec(_) => "a `Dec`",
            Self::Str(_) => "a `Str`",
            Self::List(_) => "a list",
            Self::Tuple(_) => "a tuple",
            Self::Record(_) => "a record",
            Self::Tag(..) => "a tag",
        }
    }

    /// The bits of a value as a number of some type.
    fn bits(&self, number: NumberType) -> Result<u128, Unsuited> {
        let spare = 128 - 8 * number.size();
        let bits = match (self, number) {
            (&Self::Float(float), NumberType::F32) => Some((float as f32).to_bits().into()),
            (&Self::Float(float), NumberType::F64) => Some(float.to_bits().into()),
            (&Self::Dec(Dec(count)), NumberType::Dec) => Some(count as u128),
            (&Self::Integer(integer), _) if number.is_integer() && number.is_signed() => {
                (integer << spare >> spare == integer).then_some(integer as u128)
            }
            (&Self::Integer(integer), _) if number.is_integer() => {
                u128::try_from(integer).ok().filter(|bits| bits.leading_zeros() >= spare)
            }
            (&Self::Unsigned(bits), _) if number.is_integer() => {
                (bits.leading_zeros() >= spare + u32::from(number.is_signed())).then_some(bits)
            }
            _ => return Err(format!("{} stands where `{}` is needed", self.kind(), number.name())),
        };
        bits.ok_or_else(|| format!("{self:?} does not fit `{}`", number.name()))
    }

    fn from_bits(bits: u128, number: NumberType) -> Self {
        let spare = 128 - 8 * number.size();
        if number == NumberType::F32 {
            Self::Float(f32::from_bits(bits as u32).into())
        } else if number == NumberType::F64 {
            Self::Float(f64::from_bits(bits as u64))
        } else if number == NumberType::Dec {
            Self::Dec(Dec(bits as i128))
        } else if number.is_signed() {
            Self::Integer((bits as i128) << spare >> spare)
        } else {
            i128::try_from(bits).map_or(Self::Unsigned(bits), Self::Integer)
        }
    }
}

macro_rules! from {
    ($($variant:ident($($rust:ty),*)),*) => {
        $($(impl From<$rust> for Value {
            fn from(value: $rust) -> Self {
                Self::$variant(value.into())
            }
        })*)*
    };
}

from!(
    Bool(bool),
    Integer(u8, u16, u32, u64, i8, i16, i32, i64, i128),
    Float(f32, f64),
    Dec(Dec),
    Str(&str, String)
);

/// Writes or reads the parts of a value.
fn nested<T>(
    wire: &mut Wire<'_>,
    parts: impl FnOnce(&mut Wire<'_>) -> Result<T, Unsuited>,
) -> Result<T, Unsuited> {
    if wire.depth == DEEPEST_VALUE {
        return Err(format!("a value nests more than {DEEPEST_VALUE} deep"));
    }
    wire.depth += 1;
    let result = parts(wire);
    wire.depth -= 1;
    result
}

fn write_record(
    values: &BTreeMap<String, Value>,
    wire: &mut Wire<'_>,
    fields: &[(String, ShapeId)],
) -> Result<(), Unsuited> {
    let is_field = |name: &String| fields.binary_search_by(|(field, _)| field.cmp(name)).is_ok();
    if let Some(name) = values.keys().find(|name| !is_field(name)) {
        return Err(format!("there is no place for the field `{name}`"));
    }
    for (name, shape) in fields {
        let value = values.get(name).ok_or_else(|| format!("a record lacks the field `{name}`"))?;
        value.write(wire, *shape)?;
    }
    Ok(())
}

impl Crosses for Value {
    fn fits(_: &Boundary, _: ShapeId) -> bool {
        true
    }

    fn write(&self, wire: &mut Wire<'_>, shape: ShapeId) -> Result<(), Unsuited> {
        let shapes = wire.shapes;
        nested(wire, |wire| match (self, &shapes[shape]) {
            (_, &Shape::Number(number)) => {
                self.bits(number).map(|bits| wire.put_bits(bits, number.size() as usize))
            }
            (Self::Bool(truth), Shape::Bool) => truth.write(wire, shape),
            (Self::Str(text), Shape::Str) => text.write(wire, shape),
            (Self::List(items), Shape::List(_)) => items.write(wire, shape),
            (Self::Tuple(values), Shape::Tuple(row)) => values.write_all(wire, row),
            (Self::Record(values), Shape::Record(fields)) => write_record(values, wire, fields),
            (Self::Tag(tag, payloads), Shape::Union(_)) => {
                let row = wire.put_tag(shape, tag)?;
                payloads.write_all(wire, row)
            }
            _ => Err(format!("{} stands where something else is needed", self.kind())),
        })
    }

    fn read(wire: &mut Wire<'_>, shape: ShapeId) -> Result<Self, Unsuited> {
        let shapes = wire.shapes;
        nested(wire, |wire| match &shapes[shape] {
            &Shape::Number(number) => {
                Ok(Self::from_bits(wire.take_bits(number.size() as usize), number))
            }
            Shape::Bool => bool::read(wire, shape).map(Self::Bool),
            Shape::Str => Ok(Self::Str(wire.take_text())),
            Shape::List(_) => Vec::read(wire, shape).map(Self::List),
            Shape::Tuple(row) => Vec::read_all(wire, row).map(Self::Tuple),
            Shape::Record(fields) => {
                let field =
                    |(name, shape): &(String, _)| Ok((name.clone(), Self::read(wire, *shape)?));
                fields.iter().map(field).collect::<Result<_, _>>().map(Self::Record)
            }
            Shape::Union(_) => {
                let (tag, row) = wire.take_tag(shape);
                Ok(Self::Tag(tag.to_owned(), Vec::read_all(wire, row)?))
            }
            _ => unreachable!("every `Shape` has an arm"),
        })
    }

    fn write_list(items: &[Self], wire: &mut Wire<'_>, element: ShapeId) -> Result<(), Unsuited> {
        if wire.is_byte(element) {
            let bytes = items.iter().map(|item| item.bits(NumberType::U8).map(|bits| bits as u8));
            return u8::write_list(&bytes.collect::<Result<Vec<_>, _>>()?, wire, element);
        }
        wire.queue.put(items.len() as u64);
        items.iter().try_for_each(|item| item.write(wire, element))
    }

    fn read_list(wire: &mut Wire<'_>, element: ShapeId) -> Result<Vec<Self>, Unsuited> {
        if wire.is_byte(element) {
            return Ok(wire.queue.take_bytes().iter().copied().map(Self::from).collect());
        }
        (0..wire.queue.take()).map(|_| Self::read(wire, element)).collect()
    }
}

impl Row for Vec<Value> {
    fn all_fit(_: &Boundary, _: &[ShapeId]) -> bool {
        true
    }

    fn write_all(&self, wire: &mut Wire<'_>, row: &[ShapeId]) -> Result<(), Unsuited> {
        if self.len() != row.len() {
            return Err(format!("{} values stand where {} are needed", self.len(), row.len()));
        }
        self.iter().zip(row).try_for_each(|(value, &shape)| value.write(wire, shape))
    }

    fn read_all(wire: &mut Wire<'_>, row: &[ShapeId]) -> Result<Self, Unsuited> {
        row.iter().map(|&shape| Value::read(wire, shape)).collect()
    }
}
