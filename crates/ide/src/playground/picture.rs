//! The facts from which the page draws layouts and conversions. Offsets and widths are in bits.

use serde_json::{Value, json};
use whittle_mono::layout::BitRange;
use whittle_mono::{Conversion, Description, Storage, TagLayout, TypeLayout};

/// The most unions, tags of one union, and conversions that are drawn.
const MOST_DRAWN: usize = 64;

pub(super) fn picture(description: &Description) -> Value {
    let unions = description.types.iter().filter_map(union).take(MOST_DRAWN);
    let conversions = description.conversions.iter().take(MOST_DRAWN).map(conversion);
    json!({ "unions": Value::from_iter(unions), "conversions": Value::from_iter(conversions) })
}

fn union(layout: &TypeLayout) -> Option<Value> {
    let storage = match layout.storage {
        Storage::Packed => "packed",
        Storage::Tagged => "tagged",
        Storage::Counted => "counted",
        Storage::Whole | Storage::Fields => return None,
        _ => unreachable!("every `Storage` has an arm"),
    };
    let place = |BitRange { offset, width }| json!({ "offset": offset, "width": width });
    Some(json!({
        "type": layout.name,
        "size": layout.size,
        "align": layout.align,
        "bits": layout.bits,
        "storage": storage,
        "discriminant": layout.discriminant.map(place),
        "tags": Value::from_iter(layout.tags.iter().take(MOST_DRAWN).map(tag)),
        "omitted": layout.tags.len().saturating_sub(MOST_DRAWN),
    }))
}

fn tag(layout: &TagLayout) -> Value {
    let payloads = (layout.payloads.iter())
        .map(|part| json!({ "type": part.type_name, "offset": part.offset, "width": part.width }));
    json!({ "name": layout.name, "number": layout.number, "payloads": Value::from_iter(payloads) })
}

fn conversion(conversion: &Conversion) -> Value {
    json!({
        "line": conversion.line,
        "column": conversion.column,
        "name": conversion.name,
        "kind": conversion.kind.to_string(),
        "from": conversion.from,
        "to": conversion.to,
        "byHand": conversion.by_hand,
    })
}
