//! Advice for everyday slips, which is found from the text of types and names.

use whittle_base::NumberType;
use whittle_solve::Context;

/// Library functions by the names that other languages, or older releases of Roc, have for them:
/// the module, those names, and the name here.
const RENAMED: &[(&str, &[&str], &str)] = &[
    ("Dict", &["contains_key", "has"], "contains"),
    ("Dict", &["delete"], "remove"),
    ("Dict", &["new"], "empty"),
    ("Dict", &["put", "set"], "insert"),
    ("Dict", &["length", "size"], "len"),
    ("List", &["filter"], "keep_if"),
    ("List", &["filter_map", "filterMap"], "keep_oks"),
    ("List", &["find"], "find_first"),
    ("List", &["flat_map", "flatMap", "concat_map"], "join_map"),
    ("List", &["flatten"], "join"),
    ("List", &["fold", "foldl", "fold_left", "reduce"], "walk"),
    ("List", &["foldr", "fold_right"], "walk_backwards"),
    ("List", &["head"], "first"),
    ("List", &["length", "size"], "len"),
    ("List", &["push"], "append"),
    ("List", &["sort"], "sort_asc"),
    ("List", &["drop", "tail"], "drop_first"),
    ("List", &["take"], "take_first"),
    ("List", &["zip"], "map2"),
    ("Num", &["mod"], "rem"),
    ("Num", &["to_string", "toString"], "to_str"),
    ("Result", &["and_then", "andThen"], "try"),
    ("Result", &["map"], "map_ok"),
    ("Result", &["unwrap_or"], "with_default"),
    ("Set", &["add"], "insert"),
    ("Set", &["new"], "empty"),
    ("Set", &["length", "size"], "len"),
    ("Str", &["join"], "join_with"),
    ("Str", &["len", "length"], "count_utf8_bytes"),
    ("Str", &["replace"], "replace_each"),
    ("Str", &["split"], "split_on"),
    ("Str", &["to_lower", "to_lowercase"], "with_ascii_lowercased"),
    ("Str", &["to_upper", "to_uppercase"], "with_ascii_uppercased"),
];

/// What a library module calls the function that is known elsewhere as `name`.
pub(super) fn library_name(module: &str, name: &str) -> Option<&'static str> {
    let entry = RENAMED.iter().find(|(owner, names, _)| *owner == module && names.contains(&name));
    entry.map(|&(_, _, here)| here)
}

/// Whether `ty` is the text of a number type, concrete or not.
pub(super) fn is_number(ty: &str) -> bool {
    ["Num ", "Int ", "Frac "].iter().any(|start| ty.starts_with(start)) || is_concrete_number(ty)
}

fn is_concrete_number(ty: &str) -> bool {
    NumberType::ALL.iter().any(|number| number.name() == ty)
}

/// How to make a value of the type `expected` from one of the unlike type `found`.
#[expect(clippy::wildcard_enum_match_arm, reason = "advice is optional")]
pub(super) fn how_to_convert(found: &str, expected: &str, context: Context) -> Option<String> {
    if is_concrete_number(found) && is_concrete_number(expected) {
        let function = number_conversion(found, expected);
        return Some(format!("Numbers are never converted silently. Use {function}."));
    }
    if found.strip_prefix('[').is_some_and(|tags| tags.starts_with(&format!("{expected} "))) {
        return Some(format!(
            "`{expected}` here is a tag. An opaque type wraps with `@{expected}`."
        ));
    }
    // Any other variable would have taken the type that was found.
    if expected == "*" && found != expected {
        return Some(
            "This `*` is also the rest of a union or a record, so only a type of that sort fits it."
                .to_owned(),
        );
    }
    let is_boolean_slip = |boolean: &str, union: &str| {
        boolean == "Bool" && (union.starts_with("[True") || union.starts_with("[False"))
    };
    let advice = match context {
        _ if found == expected => {
            "These are different types with one name. Each declaration of an opaque type makes a \
             type of its own."
        }
        Context::Interpolation | Context::Statement | Context::Pattern(_) => return None,
        _ if is_number(found) && expected == "Str" => "Turn a number into text with `Num.to_str`.",
        _ if is_boolean_slip(found, expected) || is_boolean_slip(expected, found) => {
            "`True` and `False` are ordinary tags. The booleans are `Bool.true` and `Bool.false`."
        }
        _ if found.starts_with("{} ->") || found.starts_with("{} =>") => {
            "This is a function. To get its value, call it with `({})`."
        }
        _ if found.starts_with("Result ") && !expected.starts_with('[') => {
            "This may be an `Err`. Get at its value with `?`, with `??` and a default, or with a \
             `when`."
        }
        Context::Field(_) => {
            "Only a record has fields, and there are no methods: a function takes the value as an \
             argument, as in `List.len(items)`."
        }
        Context::Unwrap => return None,
        Context::Result(_) if expected.starts_with("[Err ") => {
            "A function that uses `?` returns a `Result`, so wrap this in `Ok(...)`."
        }
        _ if expected.starts_with("Result ") => {
            "To give a plain value as a `Result`, wrap it in `Ok(...)`."
        }
        _ => return None,
    };
    Some(advice.to_owned())
}

fn number_conversion(from: &str, to: &str) -> String {
    match (from, to) {
        (_, "Dec") => "`Num.to_frac`".to_owned(),
        ("F32" | "F64" | "Dec", _) if !to.starts_with('F') => {
            "`Num.round`, `Num.floor` or `Num.ceiling`".to_owned()
        }
        _ => format!("`Num.to_{}`", to.to_lowercase()),
    }
}
