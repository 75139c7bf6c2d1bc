//! Words a mismatch.
//!
//! The headline comes from why a type was expected ([`context`](super::context)), and the label
//! shows the two types. Notes then say where they differ ([`difference`](super::difference)) and
//! why a refined name still has a tag that does not fit ([`refinement`](super::refinement)).

use whittle_canonicalize::Ability;
use whittle_solve::{Context, Difference, Hint, Mismatch};

use super::Wording;
use super::difference::{fit_in_label, is_result_tag, summary};
use crate::Diagnostic;

/// The sort of type that lacks an ability, which decides how it could get it.
#[derive(Clone, Copy)]
enum TypeSort {
    /// A variable of an annotation.
    Variable,
    Opaque,
    /// A float or a function.
    BuiltIn,
}

impl Wording<'_> {
    pub(super) fn mismatch(self, mismatch: &Mismatch) -> Diagnostic {
        if let Difference::Ability { ability, lacking, rigid, opaque } = &mismatch.difference {
            let sort = TypeSort::new(*rigid, *opaque);
            return self.lacks_ability(mismatch, (ability.name(), Some(*ability)), lacking, sort);
        }
        if let Difference::DeclaredAbility { ability, lacking, rigid, opaque } =
            &mismatch.difference
        {
            let sort = TypeSort::new(*rigid, *opaque);
            return self.lacks_ability(mismatch, (ability, None), lacking, sort);
        }
        let setting = self.setting(mismatch);
        let needs = if mismatch.whole.is_some() { "it has to be" } else { &setting.needs };
        let mut diagnostic =
            with_types(self.error_on_first_line(setting.headline), mismatch, needs);
        if let Some((span, remark)) = setting.source
            && !self.first_line(span).contains(self.at.start)
        {
            diagnostic = diagnostic.with_secondary(self.first_line(span), remark);
        }
        if let Some(whole) = &mismatch.whole {
            diagnostic = self.part_of(diagnostic, mismatch, whole, &setting.needs);
        }
        if let Some(blame) = &mismatch.blame {
            diagnostic = self.blame(diagnostic, blame);
        }
        diagnostic = self.difference(diagnostic, mismatch);
        if let Some(hint) = mismatch.hint {
            diagnostic = self.hint(diagnostic, hint);
        }
        diagnostic.with_notes(setting.advice)
    }

    fn error_on_first_line(self, message: String) -> Diagnostic {
        Self { at: self.first_line(self.at), ..self }.error(message)
    }

    fn hint(self, diagnostic: Diagnostic, hint: Hint) -> Diagnostic {
        match hint {
            Hint::CannotWiden => diagnostic.with_note(
                "A refined name widens through tags, and through the fields that its match tests. \
                 It cannot inside a list, a function, an opaque type, any other field or a \
                 recursive type.",
            ),
            Hint::ArgumentOrder(other) => diagnostic
                .with_secondary(self.first_line(other), "this does not fit either")
                .with_note("Are the arguments in the right order?"),
            #[expect(deprecated, reason = "the solver never gives it")]
            Hint::NameTheValue(_) => diagnostic,
            _ => unreachable!("every `Hint` has an arm"),
        }
    }

    /// Says what the type that is needed is a part of.
    fn part_of(
        self,
        diagnostic: Diagnostic,
        mismatch: &Mismatch,
        whole: &str,
        needs: &str,
    ) -> Diagnostic {
        let diagnostic = diagnostic.with_note(format!("As a whole, {needs} `{whole}`."));
        match &mismatch.inside {
            Some(tag) if !is_result_tag(tag) => {
                self.remark(diagnostic, tag.origin, format!("this adds `{}`", tag.text))
            }
            _ => diagnostic,
        }
    }

    fn lacks_ability(
        self,
        mismatch: &Mismatch,
        (name, builtin): (&str, Option<Ability>),
        lacking: &str,
        sort: TypeSort,
    ) -> Diagnostic {
        let found = &mismatch.found;
        let purpose = builtin.map(|ability| match ability {
            Ability::Eq => "compared with `==`",
            Ability::Hash => "keys of a `Dict` or a `Set`",
            Ability::Inspect => "inspected",
            Ability::Encoding => "encoded",
            Ability::Decoding => "decoded",
            _ => unreachable!("every `Ability` has an arm"),
        });
        let advice = match (sort, purpose) {
            (TypeSort::Variable, _) if lacking == "*" => {
                format!("Name the `*`, as in `a`, and add `where a implements {name}`.")
            }
            (TypeSort::Variable, _) => {
                format!("Add `where {lacking} implements {name}` to the annotation.")
            }
            (TypeSort::Opaque, Some(_)) if !is_library_collection(lacking) => {
                format!("Add `implements [{name}]` to the declaration of `{lacking}`.")
            }
            (TypeSort::Opaque, None) => {
                format!("The declaration of `{lacking}` has no implementation of `{name}` for it.")
            }
            (TypeSort::BuiltIn, None) => format!("Only an opaque type can implement `{name}`."),
            _ if matches!(lacking, "F32" | "F64") => {
                "Floats are rounded, so compare them with `Num.is_approx_eq`, or use `Dec`."
                    .to_owned()
            }
            (_, Some(purpose))
                if !matches!(builtin, Some(Ability::Encoding | Ability::Decoding)) =>
            {
                format!("Functions cannot be {purpose}.")
            }
            (_, Some(_)) => format!("Wrap it in an opaque type that implements `{name}` by hand."),
        };
        let label = if let Context::PassedThrough(_) = mismatch.context {
            format!("a value that passes through here is to implement `{name}`")
        } else if found == lacking {
            format!("this is `{found}`, which does not implement `{name}`")
        } else if found.contains(lacking) {
            format!("this is `{found}`, and `{lacking}` does not implement `{name}`")
        } else {
            format!("this needs `{name}` of `{lacking}`")
        };
        let headline = match purpose {
            Some(purpose) => format!("values of type `{lacking}` cannot be {purpose}"),
            None => format!("`{lacking}` does not implement `{name}`"),
        };
        self.error_on_first_line(headline).with_label(label).with_note(advice)
    }
}

impl TypeSort {
    fn new(is_rigid: bool, is_opaque: bool) -> Self {
        match (is_rigid, is_opaque) {
            (true, _) => Self::Variable,
            (_, true) => Self::Opaque,
            _ => Self::BuiltIn,
        }
    }
}

fn is_library_collection(ty: &str) -> bool {
    ty.starts_with("Dict ") || ty.starts_with("Set ")
}

/// Shows the type that was found and, after the words `needs`, the one that was expected.
#[expect(clippy::wildcard_enum_match_arm, reason = "the plain words suit any context")]
fn with_types(diagnostic: Diagnostic, mismatch: &Mismatch, needs: &str) -> Diagnostic {
    let Mismatch { found, expected, context, .. } = mismatch;
    let is = match context {
        Context::Pattern(_) => "this matches",
        Context::Destructure => "the value is",
        Context::PassedThrough(_) => "this passes on",
        Context::Try(_) => "this may return",
        _ => "this is",
    };
    if matches!(context, Context::Field(_) | Context::Element(_) | Context::Update(_)) {
        diagnostic.with_label(format!("{is} `{found}`"))
    } else if fit_in_label(found, expected) {
        diagnostic.with_label(format!("{is} `{found}`, but {needs} `{expected}`"))
    } else {
        let capitalised = is[..1].to_uppercase() + &is[1..];
        let types = format!("{capitalised}\n    {found}\nbut {needs}\n    {expected}");
        diagnostic.with_label(summary(mismatch)).with_note(types)
    }
}
