//! The Rust closures that stand for the functions of `hosted` modules.

use std::fmt;

use whittle_mono::boundary::{Boundary, Crossing, ShapeId, Signature};
use whittle_runtime::Channel;

use super::error::CallError;
use super::exports::Exports;
use super::marshal::{Arguments, Marshal};
use super::wire::{Unsuited, Wire};

/// A closure of 1 to 8 parameters, whose types are those of the tuple `A`.
pub trait Closure<A, R> {
    /// Calls it.
    fn call(&mut self, arguments: A) -> R;
}

macro_rules! closure {
    ($($part:ident $index:tt),*) => {
        impl<Body: FnMut($($part),*) -> R, $($part,)* R> Closure<($($part,)*), R> for Body {
            fn call(&mut self, arguments: ($($part,)*)) -> R {
                self($(arguments.$index),*)
            }
        }
    };
}

closure!(A 0);
closure!(A 0, B 1);
closure!(A 0, B 1, C 2);
closure!(A 0, B 1, C 2, D 3);
closure!(A 0, B 1, C 2, D 3, E 4);
closure!(A 0, B 1, C 2, D 3, E 4, F 5);
closure!(A 0, B 1, C 2, D 3, E 4, F 5, G 6);
closure!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7);

/// Closures for hosted functions, by name.
#[derive(Default)]
pub struct Hosted<'a> {
    supplied: Vec<Supplied<'a>>,
}

/// Reads arguments from a channel, and writes there a result of the last type, which includes that
/// of the signature.
type Answer<'a> =
    dyn FnMut(&Boundary, &mut Channel, &Signature, ShapeId) -> Result<(), Unsuited> + 'a;

struct Supplied<'a> {
    name: String,
    check: fn(&Exports<'_>, &Crossing) -> Result<Signature, CallError>,
    answer: Box<Answer<'a>>,
}

impl<'a> Hosted<'a> {
    /// Adds the closure for a function such as `Stock.count!`. Of two for one name, the last counts.
    ///
    /// It runs on the program's stack, of which it can count on 1 MiB. If it panics, the program
    /// stops, and the panic goes on from [`Instance::call`](super::Instance::call).
    #[must_use]
    pub fn with<A: Arguments, R: Marshal>(
        mut self,
        name: &str,
        mut closure: impl Closure<A, R> + 'a,
    ) -> Self {
        let answer = move |shapes: &Boundary, channel: &mut Channel, declared: &Signature, used| {
            let arguments = A::read_all(
                &mut Wire::new(shapes, &mut channel.from_program),
                &declared.parameters,
            )?;
            channel.from_program.clear();
            let result = closure.call(arguments);
            let mut write = |shape| {
                channel.to_program.clear();
                result.write(&mut Wire::new(shapes, &mut channel.to_program), shape)
            };
            // A caller that has room for more tags does not allow more than the annotation does.
            write(declared.result)?;
            if used == declared.result { Ok(()) } else { write(used) }
        };
        let check =
            |exports: &Exports<'_>, crossing: &Crossing| exports.checked::<A, R>(crossing).cloned();
        self.supplied.push(Supplied { name: name.to_owned(), check, answer: Box::new(answer) });
        self
    }
}

impl fmt::Debug for Hosted<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_set().entries(self.supplied.iter().map(|it| &it.name)).finish()
    }
}

/// Closures that have been checked against their annotations.
pub(super) struct Answers<'a> {
    shapes: &'a Boundary,
    /// By the positions of their functions in the boundary.
    closures: Vec<Option<(Supplied<'a>, Signature)>>,
}

impl<'a> Answers<'a> {
    pub(super) fn new(exports: &'a Exports<'a>, hosted: Hosted<'a>) -> Result<Self, CallError> {
        let shapes = exports.boundary();
        let qualified = |crossing: &Crossing| {
            format!(
                "{}.{}",
                exports.compilation.module(crossing.module).name(),
                exports.name(crossing)
            )
        };
        let names: Vec<_> = shapes.hosted.iter().map(qualified).collect();
        let mut closures: Vec<_> = names.iter().map(|_| None).collect();
        for supplied in hosted.supplied {
            let Some(position) = names.iter().position(|name| *name == supplied.name) else {
                return Err(CallError::NotHosted(supplied.name));
            };
            let signature = (supplied.check)(exports, &shapes.hosted[position])?;
            closures[position] = Some((supplied, signature));
        }
        match shapes.calls.iter().find(|call| closures[call.function].is_none()) {
            Some(call) => Err(CallError::NotSupplied(names[call.function].clone())),
            None => Ok(Self { shapes, closures }),
        }
    }

    /// Answers the call with this number.
    pub(super) fn answer(&mut self, call: usize, channel: &mut Channel) -> Result<(), CallError> {
        let call = self.shapes.calls[call];
        let (supplied, signature) =
            self.closures[call.function].as_mut().expect("`new` has checked each call");
        (supplied.answer)(self.shapes, channel, signature, call.result)
            .map_err(|reason| CallError::Value { name: supplied.name.clone(), reason })
    }
}
