//! The Rust types that stand for Roc's.

use whittle_base::NumberType;
use whittle_mono::boundary::{Boundary, Shape, ShapeId};

use super::wire::{Unsuited, Wire, tags};

/// A Rust type that can stand for some of Roc's.
///
/// | Rust | Roc |
/// |---|---|
/// | `u8` to `i128`, `f32`, `f64`, [`Dec`] | the number of that name |
/// | `bool`, `String`, `()` | `Bool`, `Str`, `{}` |
/// | `Vec<T>`, `(A, B)`, `Result<T, E>` | a list, a tuple of 2 to 8, a `Result` |
/// | [`Value`](super::Value) | any of those, and any record or union |
pub trait Marshal: Crosses {}

impl<T: Crosses> Marshal for T {}

/// The arguments of a function: a tuple of up to 8 [`Marshal`] types, or a `Vec` of
/// [`Value`](super::Value)s. One argument is `(x,)`, and a plain value takes `()`.
pub trait Arguments: Row {}

impl<T: Row> Arguments for T {}

/// A `Dec`, as its count of 10^-18.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Dec(pub i128);

/// How one value crosses. Compiled code trusts what it is sent, so no other crate can name this.
pub trait Crosses: Sized {
    /// Whether the type can stand for `shape`. The other functions are called only if so.
    fn fits(shapes: &Boundary, shape: ShapeId) -> bool;

    fn write(&self, wire: &mut Wire<'_>, shape: ShapeId) -> Result<(), Unsuited>;

    fn read(wire: &mut Wire<'_>, shape: ShapeId) -> Result<Self, Unsuited>;

    fn write_list(items: &[Self], wire: &mut Wire<'_>, element: ShapeId) -> Result<(), Unsuited> {
        wire.queue.put(items.len() as u64);
        items.iter().try_for_each(|item| item.write(wire, element))
    }

    fn read_list(wire: &mut Wire<'_>, element: ShapeId) -> Result<Vec<Self>, Unsuited> {
        (0..wire.queue.take()).map(|_| Self::read(wire, element)).collect()
    }
}

/// How several values cross, one after another.
pub trait Row: Sized {
    fn all_fit(shapes: &Boundary, row: &[ShapeId]) -> bool;

    fn write_all(&self, wire: &mut Wire<'_>, row: &[ShapeId]) -> Result<(), Unsuited>;

    fn read_all(wire: &mut Wire<'_>, row: &[ShapeId]) -> Result<Self, Unsuited>;
}

macro_rules! number {
    ($rust:ty, $roc:ident, $to_bits:expr, $from_bits:expr $(, $lists:item)*) => {
        impl Crosses for $rust {
            fn fits(shapes: &Boundary, shape: ShapeId) -> bool {
                shapes[shape] == Shape::Number(NumberType::$roc)
            }

            #[inline]
            fn write(&self, wire: &mut Wire<'_>, _: ShapeId) -> Result<(), Unsuited> {
                wire.put_bits($to_bits(*self), size_of::<Self>());
                Ok(())
            }

            #[inline]
            fn read(wire: &mut Wire<'_>, _: ShapeId) -> Result<Self, Unsuited> {
                Ok($from_bits(wire.take_bits(size_of::<Self>())))
            }

            $($lists)*
        }
    };
}

macro_rules! integers {
    ($($rust:ident $roc:ident),*) => {
        $(number!($rust, $roc, |number| number as u128, |bits| bits as $rust);)*
    };
}

integers!(u16 U16, u32 U32, u64 U64, u128 U128, i8 I8, i16 I16, i32 I32, i64 I64, i128 I128);
number!(f32, F32, |number: f32| number.to_bits().into(), |bits| f32::from_bits(bits as u32));
number!(f64, F64, |number: f64| number.to_bits().into(), |bits| f64::from_bits(bits as u64));
number!(Dec, Dec, |Dec(count)| count as u128, |bits| Dec(bits as i128));
number!(
    u8,
    U8,
    u128::from,
    |bits| bits as u8,
    fn write_list(bytes: &[Self], wire: &mut Wire<'_>, _: ShapeId) -> Result<(), Unsuited> {
        wire.queue.put_bytes(bytes);
        Ok(())
    },
    fn read_list(wire: &mut Wire<'_>, _: ShapeId) -> Result<Vec<Self>, Unsuited> {
        Ok(wire.queue.take_bytes().to_vec())
    }
);

impl Crosses for bool {
    fn fits(shapes: &Boundary, shape: ShapeId) -> bool {
        shapes[shape] == Shape::Bool
    }

    fn write(&self, wire: &mut Wire<'_>, _: ShapeId) -> Result<(), Unsuited> {
        wire.queue.put((*self).into());
        Ok(())
    }

    fn read(wire: &mut Wire<'_>, _: ShapeId) -> Result<Self, Unsuited> {
        Ok(wire.queue.take() != 0)
    }
}

impl Crosses for String {
    fn fits(shapes: &Boundary, shape: ShapeId) -> bool {
        shapes[shape] == Shape::Str
    }

    fn write(&self, wire: &mut Wire<'_>, _: ShapeId) -> Result<(), Unsuited> {
        wire.queue.put_bytes(self.as_bytes());
        Ok(())
    }

    fn read(wire: &mut Wire<'_>, _: ShapeId) -> Result<Self, Unsuited> {
        Ok(wire.take_text())
    }
}

impl Crosses for () {
    fn fits(shapes: &Boundary, shape: ShapeId) -> bool {
        matches!(&shapes[shape], Shape::Record(fields) if fields.is_empty())
    }

    fn write(&self, _: &mut Wire<'_>, _: ShapeId) -> Result<(), Unsuited> {
        Ok(())
    }

    fn read(_: &mut Wire<'_>, _: ShapeId) -> Result<Self, Unsuited> {
        Ok(())
    }
}

/// The element of what is known to be a list.
fn element(shapes: &Boundary, list: ShapeId) -> ShapeId {
    let Shape::List(element) = shapes[list] else { unreachable!("the type has been checked") };
    element
}

impl<T: Crosses> Crosses for Vec<T> {
    fn fits(shapes: &Boundary, shape: ShapeId) -> bool {
        matches!(shapes[shape], Shape::List(element) if T::fits(shapes, element))
    }

    fn write(&self, wire: &mut Wire<'_>, shape: ShapeId) -> Result<(), Unsuited> {
        T::write_list(self, wire, element(wire.shapes, shape))
    }

    fn read(wire: &mut Wire<'_>, shape: ShapeId) -> Result<Self, Unsuited> {
        T::read_list(wire, element(wire.shapes, shape))
    }
}

/// Either tag may be missing, as one whose payload has no values is.
impl<T: Crosses, E: Crosses> Crosses for Result<T, E> {
    fn fits(shapes: &Boundary, shape: ShapeId) -> bool {
        matches!(shapes[shape], Shape::Union(_))
            && tags(shapes, shape).iter().all(|(tag, payloads)| {
                match (tag.as_str(), &payloads[..]) {
                    ("Ok", &[payload]) => T::fits(shapes, payload),
                    ("Err", &[payload]) => E::fits(shapes, payload),
                    _ => false,
                }
            })
    }

    fn write(&self, wire: &mut Wire<'_>, shape: ShapeId) -> Result<(), Unsuited> {
        let payload = wire.put_tag(shape, if self.is_ok() { "Ok" } else { "Err" })?[0];
        match self {
            Ok(value) => value.write(wire, payload),
            Err(error) => error.write(wire, payload),
        }
    }

    fn read(wire: &mut Wire<'_>, shape: ShapeId) -> Result<Self, Unsuited> {
        match wire.take_tag(shape) {
            ("Ok", payloads) => T::read(wire, payloads[0]).map(Ok),
            (_, payloads) => E::read(wire, payloads[0]).map(Err),
        }
    }
}

/// The elements of what is known to be a tuple.
fn elements(shapes: &Boundary, tuple: ShapeId) -> &[ShapeId] {
    let Shape::Tuple(elements) = &shapes[tuple] else { unreachable!("the type has been checked") };
    elements
}

macro_rules! row {
    ($length:literal: $($part:ident $index:tt),*) => {
        #[allow(unused_variables, reason = "the empty row has no use for the wire")]
        impl<$($part: Crosses),*> Row for ($($part,)*) {
            fn all_fit(shapes: &Boundary, row: &[ShapeId]) -> bool {
                matches!(row.len(), $length) $(&& $part::fits(shapes, row[$index]))*
            }

            #[inline]
            fn write_all(&self, wire: &mut Wire<'_>, row: &[ShapeId]) -> Result<(), Unsuited> {
                $(self.$index.write(wire, row[$index])?;)*
                Ok(())
            }

            fn read_all(wire: &mut Wire<'_>, row: &[ShapeId]) -> Result<Self, Unsuited> {
                Ok(($($part::read(wire, row[$index])?,)*))
            }
        }
    };
}

macro_rules! tuple {
    ($length:literal: $($part:ident $index:tt),*) => {
        row!($length: $($part $index),*);

        impl<$($part: Crosses),*> Crosses for ($($part,)*) {
            fn fits(shapes: &Boundary, shape: ShapeId) -> bool {
                matches!(&shapes[shape], Shape::Tuple(row) if Self::all_fit(shapes, row))
            }

            fn write(&self, wire: &mut Wire<'_>, shape: ShapeId) -> Result<(), Unsuited> {
                self.write_all(wire, elements(wire.shapes, shape))
            }

            fn read(wire: &mut Wire<'_>, shape: ShapeId) -> Result<Self, Unsuited> {
                Self::read_all(wire, elements(wire.shapes, shape))
            }
        }
    };
}

row!(0:);
row!(1: A 0);
tuple!(2: A 0, B 1);
tuple!(3: A 0, B 1, C 2);
tuple!(4: A 0, B 1, C 2, D 3);
tuple!(5: A 0, B 1, C 2, D 3, E 4);
tuple!(6: A 0, B 1, C 2, D 3, E 4, F 5);
tuple!(7: A 0, B 1, C 2, D 3, E 4, F 5, G 6);
tuple!(8: A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7);
