//! The functions of a module that have been compiled for Rust to call.

use std::any::type_name;
use std::fmt;
use std::marker::PhantomData;

use whittle_mono::Roots;
use whittle_mono::boundary::{Boundary, Crossing, Signature};
use whittle_mono::ir::FunctionId;

use super::error::CallError;
use super::marshal::{Arguments, Marshal};
use crate::Compilation;
use crate::lower::Lowered;

/// Some exposed names of the root module, and all that they reach.
#[derive(Debug)]
pub struct Exports<'a> {
    pub(super) compilation: &'a Compilation,
    pub(super) lowered: Lowered,
}

/// An export whose type has been checked: it takes the tuple `A`, and gives `R`.
pub struct Function<'a, A, R> {
    pub(super) exports: &'a Exports<'a>,
    pub(super) name: &'a str,
    pub(super) root: FunctionId,
    pub(super) signature: &'a Signature,
    types: PhantomData<fn(A) -> R>,
}

impl Compilation {
    /// Compiles some names that the root module exposes, for Rust to call.
    ///
    /// # Errors
    ///
    /// If the program has errors, or a name is not exposed or has a type that cannot cross.
    pub fn exports(&self, names: &[&str]) -> Result<Exports<'_>, CallError> {
        let root = self.root();
        let module = root.canonical().filter(|_| !self.has_errors());
        let module = module.ok_or(crate::Error::Rejected(Vec::new()))?;
        let binder = |&name: &&str| {
            let found = module.exposed_values.iter().find(|&&it| module.binder_name(it) == name);
            found.copied().ok_or_else(|| CallError::NotExposed(name.to_owned()))
        };
        let mut binders = names.iter().map(binder).collect::<Result<Vec<_>, _>>()?;
        binders.sort_unstable();
        binders.dedup();
        let lowered = self.expanded(Roots::Exports(root.id(), &binders))?;
        let exports = Exports { compilation: self, lowered };
        exports.boundary().exports.iter().try_for_each(|it| exports.signature(it).map(drop))?;
        Ok(exports)
    }
}

impl Exports<'_> {
    /// Looks up an export, to be called with the arguments `A` for a result `R`.
    ///
    /// # Errors
    ///
    /// If it is none, or those types cannot stand for its own.
    pub fn function<A: Arguments, R: Marshal>(
        &self,
        name: &str,
    ) -> Result<Function<'_, A, R>, CallError> {
        let mut all = self.boundary().exports.iter().zip(&self.lowered.program.roots);
        let found = all.find(|(crossing, _)| self.name(crossing) == name);
        let (crossing, &root) = found.ok_or_else(|| CallError::NotExported(name.to_owned()))?;
        let signature = self.checked::<A, R>(crossing)?;
        Ok(Function {
            exports: self,
            name: self.name(crossing),
            root,
            signature,
            types: PhantomData,
        })
    }

    pub(super) fn boundary(&self) -> &Boundary {
        &self.lowered.boundary
    }

    pub(super) fn name(&self, crossing: &Crossing) -> &str {
        let module = self.compilation.module(crossing.module).canonical();
        module.map_or("", |module| module.binder_name(crossing.binder))
    }

    /// The type of a function, if `A` and `R` can stand for it.
    pub(super) fn checked<'c, A: Arguments, R: Marshal>(
        &self,
        crossing: &'c Crossing,
    ) -> Result<&'c Signature, CallError> {
        let (signature, shapes) = (self.signature(crossing)?, self.boundary());
        if A::all_fit(shapes, &signature.parameters) && R::fits(shapes, signature.result) {
            return Ok(signature);
        }
        let rust = format!("{} -> {}", type_name::<A>(), type_name::<R>());
        Err(CallError::Type {
            name: self.name(crossing).to_owned(),
            roc: self.type_text(crossing),
            rust,
        })
    }

    fn signature<'c>(&self, crossing: &'c Crossing) -> Result<&'c Signature, CallError> {
        crossing.signature.as_ref().map_err(|&barrier| CallError::CannotCross {
            name: self.name(crossing).to_owned(),
            roc: self.type_text(crossing),
            barrier,
        })
    }

    fn type_text(&self, crossing: &Crossing) -> String {
        let solved = self.compilation.module(crossing.module).solved();
        solved.map(|solved| solved.show_binder(crossing.binder)).unwrap_or_default()
    }
}

impl<A, R> Clone for Function<'_, A, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A, R> Copy for Function<'_, A, R> {}

impl<A, R> fmt::Debug for Function<'_, A, R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Function").field(&self.name).finish()
    }
}
