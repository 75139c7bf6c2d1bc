//! Lets a value widen, by passing it through a name that a branch binds.

use whittle_base::{Name, Span};
use whittle_canonicalize::{Expr, ExprId};
use whittle_parse::Syntax;
use whittle_solve::Type;

use super::draft::{Draft, Reason, Rewrite};
use super::outline::Outline;

const NAMES: [&str; 2] = ["all", "same"];

/// Writes `when value is all -> all` for each of `values` that does not overlap an earlier one.
pub(super) fn rebind(mut draft: Draft<'_, '_>, values: &[ExprId]) -> Option<Rewrite> {
    let outline = draft.outline;
    let name = draft.fresh_name(NAMES);
    for &value in values {
        let source = outline.source(value);
        let text = match outline.syntax {
            Syntax::Let => format!("(match {source} with | {name} -> {name})"),
            Syntax::Roc if draft.is_punned(value) || is_delimited(outline, value) => {
                format!("when {source} is {name} -> {name}")
            }
            Syntax::Roc => format!("(when {source} is {name} -> {name})"),
            _ => return None,
        };
        draft.replace_expr(value, &text);
    }
    let first = *values.first()?;
    let rule = format!("{} keeps its type, and does not widen.", kind_of(outline, first));
    let label = (outline.span(first), "this does not widen".to_owned());
    Some(draft.finish("Widen it by naming it in a branch", Reason { label, rule }))
}

/// Builds the record or tuple `value` anew, with the fields in `widened` put through a `when`.
pub(super) fn rebuild(
    mut draft: Draft<'_, '_>,
    value: ExprId,
    widened: &[Name],
) -> Option<Rewrite> {
    let outline = draft.outline;
    let (source, name) = (outline.source(value), draft.fresh_name(NAMES));
    let mut fields: Vec<_> = (outline.fields(value).into_iter())
        .map(|field| (outline.solved.types.names().text(field.name), widened.contains(&field.name)))
        .collect();
    fields.sort_by_key(|&(field, _)| (field.parse::<u32>().ok(), field));
    let is_tuple = fields.first()?.0 == "0";
    let part = |(field, is_widened)| {
        let label = if is_tuple { String::new() } else { format!("{field}: ") };
        match is_widened {
            true => format!("{label}when {source}.{field} is {name} -> {name}"),
            false => format!("{label}{source}.{field}"),
        }
    };
    let parts = fields.into_iter().map(part).collect::<Vec<_>>().join(", ");
    draft.replace_expr(
        value,
        &if is_tuple { format!("({parts})") } else { format!("{{ {parts} }}") },
    );
    let rule = "A field keeps its type, and does not widen.".to_owned();
    let label = (outline.span(value), "the fields of this do not widen".to_owned());
    Some(draft.finish("Build it anew from its fields", Reason { label, rule }))
}

/// Writes `|value| when function(value) is all -> all`.
pub(super) fn wrap(mut draft: Draft<'_, '_>, function: ExprId) -> Option<Rewrite> {
    let outline = draft.outline;
    let Type::Function { parameters, .. } = outline.type_of(function)? else { return None };
    let names: Vec<_> =
        parameters.indices().map(|_| draft.fresh_name(["value", "input"])).collect();
    let (source, names, name) =
        (outline.source(function), names.join(", "), draft.fresh_name(NAMES));
    let text = format!("|{names}| when {source}({names}) is {name} -> {name}");
    draft.replace_expr(
        function,
        &if is_delimited(outline, function) { text } else { format!("({text})") },
    );
    let rule = "A function that is passed as a value keeps the type of its result.".to_owned();
    let label = (outline.span(function), "the result of this does not widen".to_owned());
    Some(draft.finish("Call it, and name its result in a branch", Reason { label, rule }))
}

/// What sort of value `id` is, as the subject of a sentence.
fn kind_of(outline: &Outline<'_>, id: ExprId) -> &'static str {
    match outline.place(id) {
        _ if outline.access(id).is_some() => "A field",
        Some(place) if outline.parameters.contains(&place.root) => "A parameter",
        Some(place) if outline.definitions.contains_key(&place.root) => "A definition",
        None if matches!(outline.expr(id), Expr::Call { .. }) => "The result of a call",
        _ => "This value",
    }
}

/// Whether a `when` in the place of `id` would end where `id` does, without parentheses.
fn is_delimited(outline: &Outline<'_>, id: ExprId) -> bool {
    let span = outline.span(id);
    let (before, after) =
        (&outline.text[..span.start as usize], &outline.text[span.end as usize..]);
    let line = outline.line_before(span.start).trim_end();
    let is_item = before.trim_end().ends_with(['(', '[', ',', ':'])
        && after.trim_start().starts_with([')', ']', '}', ',']);
    let is_body = outline.parent(id).is_none_or(|parent| {
        matches!(outline.expr(parent), Expr::Block { .. } | Expr::Lambda { .. })
            || outline.results(parent).contains(&id)
    });
    let starts_body = line.is_empty() || line.ends_with('=') || line.ends_with("->");
    let ends_line = after.lines().next().is_none_or(|rest| rest.trim().is_empty());
    is_item || (is_body && starts_body && ends_line && !line.contains(" is "))
}

/// Writes `Ok(call?)` for a call whose `Result` is that of its function.
pub(super) fn propagate(mut draft: Draft<'_, '_>, call: ExprId) -> Option<Rewrite> {
    let outline = draft.outline;
    let Expr::Call { callee, .. } = outline.expr(call) else { return None };
    let types = &outline.solved.types;
    let (tags, _) = types.union(*outline.solved.exprs.get(call)?);
    let is_result = tags.iter().all(|tag| matches!(types.names().text(tag.name), "Ok" | "Err"));
    if !is_result || !outline.is_returned(call) {
        return None;
    }
    let source = outline.source(call);
    let arguments = source.strip_prefix(outline.source(callee));
    let is_term = arguments.is_some_and(|text| text.starts_with('(') && text.ends_with(')'));
    draft.replace_expr(
        call,
        &if is_term { format!("Ok({source}?)") } else { format!("Ok(({source})?)") },
    );
    let rule = "The result of a call does not widen, but an error that `?` passes on does.";
    let label = (outline.span(call), "the error of this does not widen".to_owned());
    Some(draft.finish("Pass the error on with `?`", Reason { label, rule: rule.to_owned() }))
}

/// Removes the definition `copy = name` of a refined name, and uses `name` in its place.
pub(super) fn inline(mut draft: Draft<'_, '_>, copy: ExprId) -> Option<Rewrite> {
    let outline = draft.outline;
    let place = outline.place(copy).filter(|place| place.steps.is_empty())?;
    let definition = outline.definitions.get(&place.root).filter(|it| it.annotation.is_none())?;
    let original =
        outline.place(definition.value).filter(|_| outline.is_refined(definition.value))?;
    let [copy, name] = [place.root, original.root].map(|binder| outline.module.binder_name(binder));

    let span = outline.module.spans.pattern(definition.pattern).to(outline.span(definition.value));
    let (mut before, mut after) =
        (&outline.text[..span.start as usize], &outline.text[span.end as usize..]);
    if outline.syntax == Syntax::Let {
        before = before.trim_end().strip_suffix("let")?;
        after = after.trim_start().strip_prefix("in")?;
    }
    let end = outline.text.len() - after.trim_start().len();
    draft.replace(Span::new(before.len() as u32, end as u32), String::new());
    outline.reads(&place).for_each(|read| draft.replace_expr(read, name));

    let rule = format!(
        "A definition has one type for all its uses, so `{copy}` does not widen. Each use of \
         `{name}` does."
    );
    let label = (span, format!("`{copy}` is not refined"));
    Some(
        draft.finish(
            format!("Remove `{copy}`, and use `{name}` in its place"),
            Reason { label, rule },
        ),
    )
}
