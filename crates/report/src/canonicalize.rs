//! Words the problems of name resolution.

pub(crate) mod abilities;
mod malformed;

use whittle_base::{NumberType, Span};
use whittle_canonicalize::{Feature, NameKind, Problem, ProblemKind, UnusedKind};

use self::abilities::{word_ability, word_repeated};
use self::malformed::word_flaw;
use crate::words::range_of;
use crate::{Code, Diagnostic, counted, listed};

/// The most steps of a cycle that get a label.
const LABELLED_STEPS: usize = 6;

/// Names that other languages have, with what Roc has in their place.
const FOREIGN_NAMES: &[(&[&str], &str)] = &[
    (&["true"], "Roc writes it `Bool.true`."),
    (&["false"], "Roc writes it `Bool.false`."),
    (&["not"], "Roc negates with `!`, as in `!done`."),
    (&["null", "nil", "none"], "Roc has no null. Use a tag, such as `None` or `Err(NotFound)`."),
    (&["let", "var", "const", "def", "fn"], "A definition needs no keyword: write `name = value`."),
    (&["match", "case", "switch"], "Roc matches with `when value is`."),
    (&["for", "while"], "Roc has no loops. Use `List.map`, `List.walk` or recursion."),
    (&["print", "println"], "To print, write `import pf.Stdout` and call `Stdout.line!`."),
    (&["String", "Text"], "Roc calls it `Str`."),
    (&["Boolean"], "Roc calls it `Bool`."),
    (&["Long"], "Use a type with a size, such as `I64`, or `Int a` for any integer."),
    (&["Nat"], "Lengths and indices are `U64`."),
    (&["Float", "Double"], "Use `F64`, `F32` or `Dec`, or `Frac a` for any of them."),
    (&["Char"], "A character is a number: `U8` for a byte, `U32` for a code point."),
    (&["Array", "Vec"], "Roc calls it `List`."),
    (&["Map", "HashMap"], "Roc calls it `Dict`."),
    (&["Maybe", "Option"], "Use `Result a [Missing]`, or a union such as `[Some a, None]`."),
];

/// The diagnostic for a problem of [`whittle_canonicalize::canonicalize`].
pub fn word_canonicalize(problem: &Problem) -> Diagnostic {
    use ProblemKind::*;
    let at = problem.span;
    match &problem.kind {
        UnknownName { kind, name, similar } => unknown_name(at, *kind, name, similar),
        IgnoredName { name } => ignored_name(at, name),
        SiblingInDefault { name } => sibling_in_default(at, name),
        NotOpaque { name, imported } => not_opaque(at, name, *imported),
        ExposedButMissing { name, similar } => exposed_but_missing(at, name, similar),
        MissingDefinition { name, elsewhere } => {
            missing_definition(at, name.as_deref(), *elsewhere)
        }
        DuplicateName { kind, name, other } => duplicate_name(at, *kind, name, *other),
        BuiltinRedeclared { name } => builtin_redeclared(at, name),
        DuplicateTag { name, other } => duplicate_tag(at, name, *other),
        DuplicateField { name, other } => duplicate_field(at, name, *other),
        UnboundInAlternative { name, alternative } => {
            unbound_in_alternative(at, name, *alternative)
        }
        CyclicValue { cycle } => cyclic_value(at, cycle),
        CyclicType { cycle } => cyclic_type(at, cycle),
        IrregularRecursion { name, declaration } => irregular_recursion(at, name, *declaration),
        UnboundInDeclaration { name, inferred } => unbound_in_declaration(at, name, *inferred),
        NumberRange { suffix } => number_range(at, *suffix),
        OutsideFunction { keyword } => outside_function(at, keyword),
        OperandCount { keyword, found } => operand_count(at, keyword, *found),
        OpaquePayloadCount { name, found } => operand_count(at, &format!("@{name}"), *found),
        BuilderTooSmall => builder_too_small(at),
        Unsupported(feature) => unsupported(at, feature),
        Unused { kind, name } => unused(at, *kind, name),
        UnusedImport { name } => unused_import(at, name),
        DiscardedValue => discarded_value(at),
        OverriddenField { name, winner } => overridden_field(at, name, *winner),
        NeedlessReturn => needless_return(at),
        Unreachable { exit } => unreachable_code(at, *exit),
        NeedlessWildcard => needless_wildcard(at),
        TooManyImplicitParameters { most } => too_many_implicit_parameters(at, *most),
        Ability { ability, problem } => word_ability(at, ability, problem),
        Repeated { kind, name, other } => word_repeated(at, *kind, name, *other),
        DuplicateBound { name, other } => Diagnostic {
            code: Code::DuplicateName,
            ..word_repeated(at, whittle_canonicalize::Repeated::Variable, name, *other)
        },
        NeedlessImport { name } => needless_import(at, name),
        TryInExpect { keyword } => try_in_expect(at, keyword),
        Malformed(flaw) => word_flaw(at, flaw),
        HidesLibrary { name } => hides_library(at, name),
        _ => unreachable!("every `ProblemKind` has an arm"),
    }
}

fn too_many_implicit_parameters(at: Span, most: usize) -> Diagnostic {
    let message = format!("an `as` here leaves out more than the limit of {most} type variables");
    Diagnostic::new(Code::Limit, at, message)
        .with_note("List them after its name, as in `[Nil, Cons a (Chain a)] as Chain a`.")
}

/// The modules of the built-in platform, which a program may have forgotten to import.
const PLATFORM_MODULES: &[&str] = &[
    "Arg", "Cmd", "Dir", "Env", "File", "Http", "Locale", "Path", "Random", "Sleep", "Stderr",
    "Stdin", "Stdout", "Tcp", "Tty", "Url", "Utc",
];

fn unknown_name(at: Span, kind: NameKind, name: &str, similar: &[String]) -> Diagnostic {
    let message = match kind {
        NameKind::Type => format!("there is no type called `{name}`"),
        NameKind::Opaque => format!("there is no opaque type called `{name}`"),
        NameKind::TypeVariable => format!("the type variable `{name}` is not declared"),
        NameKind::Module => format!("no module called `{name}` is imported"),
        NameKind::Ability => format!("there is no ability called `{name}`"),
        NameKind::Value => format!("`{name}` is not defined"),
        NameKind::Implementation => format!("no implementation called `{name}` is defined"),
        _ => unreachable!("every `NameKind` has an arm"),
    };
    let diagnostic =
        Diagnostic::new(Code::UnknownName, at, message).with_label("not in scope here");
    let foreign = FOREIGN_NAMES.iter().find(|(names, _)| names.contains(&name));
    diagnostic.with_note(match (kind, foreign) {
        (NameKind::Module, _) if PLATFORM_MODULES.contains(&name) => {
            format!("It is part of the platform: add `import pf.{name}`.")
        }
        (NameKind::Value | NameKind::Type | NameKind::Module, Some(&(_, advice))) => advice.into(),
        _ if !similar.is_empty() => did_you_mean(similar),
        (NameKind::Value, _) => "A name is visible only in the block or branch that binds it.\n\
             One from another module needs that module's name in front, as in `List.map`."
            .into(),
        (NameKind::Type, _) => format!(
            "Declare it with `{name} : ...` or import it.\n\
             If you meant a tag, put it in brackets: `[{name}]`."
        ),
        (NameKind::Opaque, _) => format!("Declare it with `{name} := ...`."),
        (NameKind::TypeVariable, _) => {
            format!("A declaration lists its variables after its name, as in `Name {name} : ...`.")
        }
        (NameKind::Module, _) => format!("If there is such a file, add `import {name}`."),
        (NameKind::Ability, _) => format!("Declare it with `{name} implements`, or import it."),
        (NameKind::Implementation, _) => {
            format!("`{{ {name} }}` needs a top-level `{name} = ...` beside the member itself.")
        }
        _ => "Check its spelling.".into(),
    })
}

fn did_you_mean(similar: &[String]) -> String {
    format!("Did you mean {}?", listed(similar, "or"))
}

fn ignored_name(at: Span, name: &str) -> Diagnostic {
    let advice = match name.trim_start_matches('_') {
        "" => "`_` belongs in patterns, where it ignores a value. Give the value a name.".into(),
        bare => format!("To use the value, call it `{bare}` both here and where it is bound."),
    };
    Diagnostic::new(Code::UnknownName, at, format!("`{name}` cannot be read"))
        .with_label("a name that starts with `_` binds nothing")
        .with_note(advice)
}

fn sibling_in_default(at: Span, name: &str) -> Diagnostic {
    Diagnostic::new(Code::UnknownName, at, format!("`{name}` is not visible in this default"))
        .with_label("bound by the same pattern")
        .with_note("A default is worked out apart from the pattern's other fields.")
}

fn not_opaque(at: Span, name: &str, imported: bool) -> Diagnostic {
    if imported {
        Diagnostic::new(Code::UnknownName, at, format!("`@{name}` cannot be used in this module"))
            .with_label(format!("`{name}` is declared elsewhere"))
            .with_note(
                "Only the module that declares an opaque type can wrap or unwrap it.\n\
                 Use the functions that it exposes.",
            )
    } else {
        Diagnostic::new(Code::UnknownName, at, format!("`{name}` is not an opaque type"))
            .with_label(format!("`{name}` is an alias, which needs no `@`"))
            .with_note("To make it opaque, declare it with `:=` in place of `:`.")
    }
}

fn exposed_but_missing(at: Span, name: &str, similar: &[String]) -> Diagnostic {
    Diagnostic::new(Code::UnknownName, at, format!("`{name}` is exposed, but not defined"))
        .with_label("this module does not define it")
        .with_note(match similar {
            [] => "Define it at the top level of this file, or remove it from the list.".into(),
            _ => did_you_mean(similar),
        })
}

fn missing_definition(at: Span, name: Option<&str>, elsewhere: Option<Span>) -> Diagnostic {
    let subject = name.map_or("this pattern".into(), |name| format!("`{name}`"));
    let message = format!("the annotation of {subject} has no definition under it");
    let diagnostic =
        Diagnostic::new(Code::UnknownName, at, message).with_label("only a type is given");
    match elsewhere {
        Some(definition) => diagnostic
            .with_secondary(definition, "the definition is here")
            .with_note("Move the annotation to the line just above its definition."),
        None => diagnostic.with_note(format!(
            "The next line must start with `{} =`. Check that both spell the name alike.",
            name.unwrap_or("pattern")
        )),
    }
}

fn duplicate_name(at: Span, kind: NameKind, name: &str, other: Span) -> Diagnostic {
    let (message, advice) = match kind {
        NameKind::Module => (
            format!("two modules are imported as `{name}`"),
            "Give one of them another name with `as`.",
        ),
        NameKind::TypeVariable => {
            (format!("the parameter `{name}` is listed twice"), "Rename or remove one of them.")
        }
        NameKind::Value | NameKind::Implementation => (
            format!("the name `{name}` is already taken"),
            "A name cannot be reassigned, and cannot hide one from an enclosing block or the top \
             level.\nRename one of them.",
        ),
        NameKind::Type | NameKind::Opaque | NameKind::Ability => {
            (format!("the type `{name}` is declared twice"), "Rename or remove one of them.")
        }
        _ => unreachable!("every `NameKind` has an arm"),
    };
    let (this, that) = if other < at {
        ("introduced again here", "first introduced here")
    } else {
        ("introduced here", "but this one is in scope too")
    };
    Diagnostic::new(Code::DuplicateName, at, message)
        .with_label(this)
        .with_secondary(other, that)
        .with_note(advice)
}

fn builtin_redeclared(at: Span, name: &str) -> Diagnostic {
    let is_ability = whittle_canonicalize::Ability::ALL.iter().any(|it| it.name() == name);
    let kind = if is_ability { "ability" } else { "type" };
    Diagnostic::new(Code::DuplicateName, at, format!("`{name}` is already a built-in {kind}"))
        .with_label("declared again here")
        .with_note(format!("Give your {kind} another name."))
}

fn duplicate_tag(at: Span, name: &str, other: Span) -> Diagnostic {
    Diagnostic::new(Code::DuplicateTag, at, format!("this union lists `{name}` twice"))
        .with_label("listed again here")
        .with_secondary(other, "first listed here")
        .with_note("A union holds each tag once, with one set of payloads. Rename or remove one.")
}

fn duplicate_field(at: Span, name: &str, other: Span) -> Diagnostic {
    Diagnostic::new(Code::DuplicateName, at, format!("this record lists `{name}` twice"))
        .with_label("listed again here")
        .with_secondary(other, "first listed here")
        .with_note("Rename or remove one of them.")
}

fn unbound_in_alternative(at: Span, name: &str, alternative: Span) -> Diagnostic {
    let message = format!("`{name}` is not bound by every alternative of its pattern");
    Diagnostic::new(Code::UnboundInAlternative, at, message)
        .with_label("read here")
        .with_secondary(alternative, format!("if this matches, `{name}` has no value"))
        .with_note(format!(
            "Bind `{name}` there too, or give that alternative a branch of its own."
        ))
}

fn cyclic_value(at: Span, cycle: &[(String, Span)]) -> Diagnostic {
    cycle_error(at, cycle, "is defined in terms of itself", "needs").with_note(
        "Only a function may refer to itself.\n\
         To compute a new value from an old one, give the new one a name of its own.",
    )
}

fn cyclic_type(at: Span, cycle: &[(String, Span)]) -> Diagnostic {
    cycle_error(at, cycle, "contains itself, with no union in between", "contains").with_note(
        "A type may recur only in the payload of a tag, as in `Tree : [Leaf, Node (List Tree)]`.",
    )
}

/// The error for a cycle of definitions. The headline is the first name and `predicate`, and each
/// step is labelled with its name, `verb` and the next name.
fn cycle_error(at: Span, cycle: &[(String, Span)], predicate: &str, verb: &str) -> Diagnostic {
    let name = |step: usize| &cycle[step % cycle.len()].0;
    let label = |step: usize| match cycle.len() {
        1 => format!("`{}` {verb} itself", name(step)),
        _ => format!("`{}` {verb} `{}`", name(step), name(step + 1)),
    };
    let mut diagnostic =
        Diagnostic::new(Code::CyclicDefinition, at, format!("`{}` {predicate}", name(0)))
            .with_label(label(0));
    for (step, &(_, span)) in cycle.iter().enumerate().take(LABELLED_STEPS).skip(1) {
        diagnostic = diagnostic.with_secondary(span, label(step));
    }
    match cycle.len().saturating_sub(LABELLED_STEPS) {
        0 => diagnostic,
        rest => {
            diagnostic.with_note(format!("The cycle closes after {}.", counted(rest, "more step")))
        }
    }
}

fn irregular_recursion(at: Span, name: &str, declaration: Span) -> Diagnostic {
    Diagnostic::new(Code::CyclicDefinition, at, format!("`{name}` recurs with different arguments"))
        .with_label("the arguments here")
        .with_secondary(declaration, "must be exactly the parameters of this declaration")
        .with_note(
            "A recursive type passes its parameters on unchanged, as in \
             `Chain a : [End, Link a (Chain a)]`.",
        )
}

fn unbound_in_declaration(at: Span, name: &str, inferred: bool) -> Diagnostic {
    let symbol = if inferred { '_' } else { '*' };
    Diagnostic::new(
        Code::UnknownName,
        at,
        format!("the declaration of `{name}` cannot use `{symbol}`"),
    )
    .with_label("this type needs a name")
    .with_note(format!("Make it a parameter: write `a` here, and `{name} a` on the left."))
}

fn number_range(at: Span, suffix: Option<NumberType>) -> Diagnostic {
    let Some(suffix) = suffix else {
        return Diagnostic::new(Code::NumberRange, at, "this number does not fit any type")
            .with_label("out of range")
            .with_note(format!(
                "Integers go from {} to {}, and fractions up to about 1.8e308.",
                i128::MIN,
                u128::MAX
            ));
    };
    Diagnostic::new(Code::NumberRange, at, format!("this number does not fit `{}`", suffix.name()))
        .with_label(format!("its suffix makes it `{}`", suffix.name()))
        .with_note(range_of(suffix))
}

fn outside_function(at: Span, keyword: &str) -> Diagnostic {
    Diagnostic::new(Code::Syntax, at, format!("`{keyword}` is used outside a function"))
        .with_label("there is no function here to leave")
        .with_note(match keyword {
            "return" => "The value of a block is its last expression, with no keyword.",
            _ => "Handle the `Err` here, with `when` or with `?? default`.",
        })
}

fn operand_count(at: Span, keyword: &str, found: usize) -> Diagnostic {
    let diagnostic =
        Diagnostic::new(Code::TypeMismatch, at, format!("`{keyword}` takes exactly one value"));
    match found {
        0 => diagnostic
            .with_label("it is given none")
            .with_note(format!("Write `{keyword}(value)`.")),
        _ => diagnostic
            .with_label(format!("it is given {found}"))
            .with_note("Put a call in parentheses, or join several values in a tuple or record."),
    }
}

fn builder_too_small(at: Span) -> Diagnostic {
    Diagnostic::new(Code::Syntax, at, "a record builder needs two fields or more")
        .with_label("there is nothing here to combine")
        .with_note("For one field, map over its value instead.")
}

fn unsupported(at: Span, feature: &Feature) -> Diagnostic {
    let (message, advice) = match feature {
        Feature::Package(prefix) => (
            format!("packages are not supported, and `{prefix}` is not the platform"),
            "Copy the module into your project, and import it without a prefix.",
        ),
        Feature::Ability(name) => (
            format!("the ability `{name}` is not supported"),
            "Whittle has the abilities `Eq`, `Hash` and `Inspect`.",
        ),
        Feature::CustomImplementation => (
            "custom ability implementations are not supported".into(),
            "List the ability without braces to have it derived, or call your function by name.",
        ),
        Feature::LibraryModule(name) => (
            format!("the library module `{name}` is not supported"),
            "Whittle's library has `Bool`, `Box`, `Decode`, `Dict`, `Encode`, `Hash`, `Inspect`, \
             `List`, `Num`, `Result`, `Set` and `Str`.",
        ),
        Feature::Syntax => {
            ("this construct is not supported".into(), "Whittle compiles only a part of Roc.")
        }
        _ => unreachable!("every `Feature` has an arm"),
    };
    Diagnostic::new(Code::Unsupported, at, message).with_note(advice)
}

fn unused(at: Span, kind: UnusedKind, name: &str) -> Diagnostic {
    let ignore = format!("If that is intended, write `_{name}` or `_`.");
    let (subject, advice) = match kind {
        UnusedKind::Type => ("the type ", "If nothing needs it, remove it.".into()),
        UnusedKind::Argument => ("the argument ", ignore),
        UnusedKind::PatternName => ("", ignore),
        UnusedKind::TypeParameter => {
            ("the parameter ", "Remove it, or use it on the right.".into())
        }
        UnusedKind::Definition => ("", "If nothing needs it, remove it.".into()),
        _ => unreachable!("every `UnusedKind` has an arm"),
    };
    Diagnostic::new(Code::Unused, at, format!("{subject}`{name}` is never used")).with_note(advice)
}

fn unused_import(at: Span, name: &str) -> Diagnostic {
    Diagnostic::new(Code::Unused, at, format!("`{name}` is imported, but never used"))
        .with_note("If nothing needs it, remove it.")
}

fn needless_import(at: Span, name: &str) -> Diagnostic {
    Diagnostic::new(Code::Unused, at, format!("`{name}` needs no import")).with_note(format!(
        "Its types and abilities are always in scope, and so are its values, with `{name}.` in front."
    ))
}

fn hides_library(at: Span, name: &str) -> Diagnostic {
    Diagnostic::new(Code::DuplicateName, at, format!("`{name}` is already a module of the library"))
        .with_label("imported by that name here")
        .with_note("Give it another name with `as`.")
}

fn try_in_expect(at: Span, keyword: &str) -> Diagnostic {
    Diagnostic::new(Code::TryInExpect, at, format!("this `{keyword}` has no function to leave"))
        .with_label("an `Err` here fails the `expect`")
        .with_note("To test a `Result`, compare it with `Ok(...)`.")
}

fn discarded_value(at: Span) -> Diagnostic {
    Diagnostic::new(Code::Unused, at, "this value is computed and thrown away")
        .with_label("it has no name and no effect")
        .with_note(
            "Functions give back new values and leave their arguments as they were.\n\
             Use the result, or remove the line.",
        )
}

fn overridden_field(at: Span, name: &str, winner: Span) -> Diagnostic {
    Diagnostic::new(Code::Unused, at, format!("this record sets `{name}` twice"))
        .with_label("this value is dropped")
        .with_secondary(winner, "this one is kept")
}

fn needless_return(at: Span) -> Diagnostic {
    Diagnostic::new(Code::Unused, at, "this `return` is not needed")
        .with_note("A function gives back its last expression. `return` is for leaving earlier.")
}

fn unreachable_code(at: Span, exit: Span) -> Diagnostic {
    Diagnostic::new(Code::Unused, at, "this code never runs")
        .with_secondary(exit, "the function always returns here")
}

fn needless_wildcard(at: Span) -> Diagnostic {
    Diagnostic::new(Code::Unused, at, "this `*` is not needed")
        .with_note("A union in a function's result is open to its callers without it.")
}
