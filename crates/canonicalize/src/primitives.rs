//! Gives the primitives of a hand-built module the types that the library declares for them.
//!
//! ```text
//! both : U8, U8 -> U8                both : U8, U8 -> U8
//! both = #primitive(bit_and)    ⟹    both = |a, b| Primitive.bit_and(a, b)
//! ```
//!
//! The solver takes the type of an [`Expr::Primitive`] on trust, and checks that of an import.

use rustc_hash::FxHashMap;

use crate::resolve::PRIMITIVE;
use crate::{
    Binder, Definition, Expr, ExprId, External, Flaw, Import, ImportKind, Module, Pattern, Problem,
    ProblemKind, TypeExpr,
};

/// The primitives that are safe for every argument of their types. The others trust their callers
/// in the library to check an index, an encoding or a layout.
#[rustfmt::skip]
const TOTAL: &[&str] = &[
    "true", "false", "box", "unbox", "hash", "inspect", "list_len", "list_with_capacity",
    "list_reserve", "list_append", "list_prepend", "list_concat", "str_to_bytes", "is_float", "is_dec",
    "is_signed", "bit_width", "num_equal", "cast", "add_wrap", "sub_wrap", "mul_wrap", "multiply_high",
    "add_overflows", "sub_overflows", "mul_overflows", "bit_and", "bit_or", "bit_xor", "shift_left",
    "shift_right_arithmetic", "shift_right_logical", "leading_zeros", "trailing_zeros", "count_ones",
    "f64_sqrt", "f64_floor", "f64_ceiling", "f64_round", "f64_pow", "f64_log", "f64_sin", "f64_cos",
    "f64_tan", "f64_asin", "f64_acos", "f64_atan", "u128_to_str", "i128_to_str", "f32_to_str",
    "f64_to_str", "dec_to_str",
];

impl Module {
    /// Turns each [`Expr::Primitive`] of a [valid](crate::validate()) module into a use of the
    /// library's declaration of it, so that the solver checks its type and its arity.
    ///
    /// # Errors
    ///
    /// If the module uses one that is not safe for every argument, such as an unchecked read.
    pub fn import_primitives(&mut self) -> Result<(), Problem> {
        let mut unannotated = FxHashMap::default();
        let mut import = None;
        for Definition { pattern, value, annotation } in
            Vec::from_iter(self.body.definitions.values().copied())
        {
            let (Pattern::Bind(binder), Expr::Primitive(name)) =
                (self.body.patterns[pattern], self.body.exprs[value])
            else {
                continue;
            };
            let span = self.spans.expr(value);
            let import = *import.get_or_insert_with(|| {
                let (kind, path) = (ImportKind::Library, PRIMITIVE.into());
                self.imports.alloc(Import { kind, path, package: None, arguments: None, span })
            });
            let primitive = Expr::External(self.externals.alloc(External { import, name, span }));
            self.body.exprs[value] = primitive;
            match annotation.map(|it| self.types.exprs[self.types.annotations[it].root]) {
                Some(TypeExpr::Function { parameters, .. }) => self.expand(value, parameters.len()),
                Some(_) => {}
                // Another name for it would have one type, so its uses go to the library directly.
                None => _ = unannotated.insert(binder, primitive),
            }
        }
        for expr in self.body.exprs.values_mut() {
            if let Expr::Variable(binder) = expr
                && let Some(&primitive) = unannotated.get(binder)
            {
                *expr = primitive;
            }
        }
        let is_unchecked = |(_, external): &(_, &External)| {
            let import = &self.imports[external.import];
            (import.kind, &*import.path) == (ImportKind::Library, PRIMITIVE)
                && !TOTAL.contains(&self.names.text(external.name))
        };
        self.externals.iter().find(is_unchecked).map_or(Ok(()), |(id, external)| {
            let kind = ProblemKind::Malformed(Flaw::Unavailable(self.qualified_name(id)));
            Err(Problem { kind, span: external.span })
        })
    }

    /// Replaces a function by a lambda of `arity` parameters that calls it, which is generalised.
    fn expand(&mut self, function: ExprId, arity: usize) {
        let (span, name) = (self.spans.expr(function), self.names.intern("argument"));
        let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
        for _ in 0..arity {
            let binder = self.add_binder(Binder { name, synthetic: true }, span);
            parameters.push(self.add_pattern(Pattern::Bind(binder), span));
            arguments.push(self.add_expr(Expr::Variable(binder), span));
        }
        let callee = self.add_expr(self.body.exprs[function], span);
        let call = Expr::Call { callee, arguments: self.add_exprs(&arguments) };
        let (parameters, body) = (self.add_patterns(&parameters), self.add_expr(call, span));
        self.body.exprs[function] = Expr::Lambda { parameters, body };
    }
}
