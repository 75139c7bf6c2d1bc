//! The dumps as JSON. `docs/debugging.md` describes each document.

use serde_json::{Value, json};
use whittle_mono::{Conversion, PartLayout, Storage, TagLayout, TypeLayout};
use whittle_solve::Fate;
use whittle_solve::listing::{Decision, Definition, Match, Name, Place};

use super::narrowing::{RefinedName, Tag};

pub(super) fn definitions(definitions: &[Definition]) -> Value {
    let definition = |Definition { names, locals, flows, .. }: &Definition| {
        let flows = flows.as_ref().map(|all| {
            let flow = |(source, target): &_| json!({ "source": source, "target": target });
            json!({ "type": all.ty, "flows": each(&all.flows, flow) })
        });
        json!({ "names": each(names, name), "locals": each(locals, name), "flows": flows })
    };
    json!({ "definitions": each(definitions, definition) })
}

fn name(Name { place, name, ty, refined_from, uses, .. }: &Name) -> Value {
    let uses = each(uses, |(place, ty)| at(*place, json!({ "type": ty })));
    at(*place, json!({ "name": name, "type": ty, "refined_from": refined_from, "uses": uses }))
}

pub(super) fn narrowing(names: &[RefinedName]) -> Value {
    let tag = |Tag { tag, fate, branches, .. }: &Tag| {
        let (fate, value) = match fate {
            Fate::Kept { value, .. } => ("kept", Some(value)),
            Fate::Taken(_) => ("taken", None),
            Fate::Unmatched => ("unmatched", None),
            Fate::Impossible => ("impossible", None),
            Fate::TooComplex => ("too-complex", None),
            _ => unreachable!("every `Fate` has an arm"),
        };
        let branches = each(branches, |&place| at(place, json!({})));
        json!({ "tag": tag, "fate": fate, "value": value, "branches": branches })
    };
    let name = |RefinedName { place, name, ty, tags }: &RefinedName| {
        at(*place, json!({ "name": name, "type": ty, "tags": each(tags, tag) }))
    };
    json!({ "names": each(names, name) })
}

pub(super) fn matches(matches: &[Match]) -> Value {
    let one = |Match { place, ty, verdict, .. }: &Match| {
        let verdict = verdict.as_ref().map(|verdict| {
            json!({
                "exhaustive": verdict.fits && verdict.missing.is_empty(),
                "missing": verdict.missing,
                "unreached": each(&verdict.unreached, |&place| at(place, json!({}))),
                "tree": each(&verdict.decisions, decision),
            })
        });
        at(*place, json!({ "type": ty, "verdict": verdict }))
    };
    json!({ "matches": each(matches, one) })
}

fn decision(decision: &Decision) -> Value {
    match decision {
        Decision::Test { part, cases, default } => {
            let cases = each(cases, |(test, next)| json!({ "test": test, "next": next }));
            json!({ "kind": "test", "part": part, "cases": cases, "default": default })
        }
        Decision::Branch { branch, bindings, fallback } => {
            let bindings = each(bindings, |(name, part)| json!({ "name": name, "part": part }));
            json!({ "kind": "branch", "branch": branch, "bindings": bindings, "fallback": fallback })
        }
        Decision::Fail => json!({ "kind": "fail" }),
    }
}

pub(super) fn layouts(types: &[TypeLayout]) -> Value {
    let layout = |layout: &TypeLayout| {
        let bits = layout.discriminant.map(|it| json!({ "offset": it.offset, "width": it.width }));
        json!({
            "type": layout.name,
            "size": layout.size,
            "align": layout.align,
            "bits": layout.bits,
            "storage": storage(layout.storage),
            "discriminant": bits,
            "tags": each(&layout.tags, tag),
            "fields": each(&layout.fields, part),
        })
    };
    json!({ "layouts": each(types, layout) })
}

fn storage(storage: Storage) -> &'static str {
    match storage {
        Storage::Whole => "whole",
        Storage::Fields => "fields",
        Storage::Packed => "packed",
        Storage::Tagged => "tagged",
        Storage::Counted => "counted",
        _ => unreachable!("every `Storage` has an arm"),
    }
}

fn tag(TagLayout { name, number, payloads, .. }: &TagLayout) -> Value {
    json!({ "name": name, "number": number, "payloads": each(payloads, part) })
}

fn part(PartLayout { label, type_name, offset, width, .. }: &PartLayout) -> Value {
    json!({ "name": label, "type": type_name, "offset": offset, "width": width })
}

/// `file_of` gives the file that a conversion is in.
pub(super) fn conversions<'a>(
    conversions: &[Conversion],
    file_of: impl Fn(&Conversion) -> &'a str,
) -> Value {
    let one = |conversion: &Conversion| {
        let Conversion { line, column, name, kind, from, to, by_hand, .. } = conversion;
        json!({
            "file": file_of(conversion),
            "line": line,
            "column": column,
            "name": name,
            "kind": kind.to_string(),
            "from": from,
            "to": to,
            "by_hand": by_hand,
        })
    };
    json!({ "conversions": each(conversions, one) })
}

fn each<Item>(items: &[Item], json: impl Fn(&Item) -> Value) -> Value {
    items.iter().map(json).collect()
}

/// An object, with a place added to it.
fn at((line, column): Place, mut object: Value) -> Value {
    object["line"] = line.into();
    object["column"] = column.into();
    object
}
