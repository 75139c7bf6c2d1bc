// @ts-check
// Draws each conversion, and each union with a row for each tag: by bits if it is packed, otherwise
// by bytes.

import { counted, element } from "./dom.js";
import { code } from "./highlight.js";

/**
 * @typedef {{ offset: number, width: number }} Bits
 * @typedef {{ name: string, number: number | null, payloads: (Bits & { type: string })[] }} Tag
 * @typedef {{ type: string, size: number, align: number, bits: number, storage: string,
 *   discriminant: Bits | null, tags: Tag[], omitted: number }} Union
 * @typedef {{ line: number, column: number, name: string, kind: string, from: string, to: string,
 *   byHand: string }} Conversion
 * @typedef {{ unions: Union[], conversions: Conversion[] }} Picture
 */

/** @type {Record<string, string>} */
const COSTS = {
  identity: "the same type: no code",
  reinterpret: "the same bytes: no code",
  retag: "a new tag number: no branch",
  repack: "payloads move",
};

const KEYS = [["payload-0", "payload"], ["discriminant", "tag"], ["padding", "unused"]];

const MOST_TICKS = 32;

/** @param {Picture} picture */
export function drawPicture({ unions, conversions }) {
  if (unions.length === 0) return [element("p", "empty", "This program has no unions to draw.")];
  const cost = conversions.length ? [element("h2", "", "Conversions"), ...conversions.map(drawConversion)] : [];
  const keys = KEYS.map(([kind, meaning]) => element("span", `key ${kind}`, meaning));
  return [...cost, element("h2", "", "Unions in memory", ...keys), ...unions.map(drawUnion)];
}

/** @param {Conversion} conversion */
function drawConversion({ line, column, name, kind, from, to, byHand }) {
  const summary = element(
    "summary",
    "",
    element("span", "title", element("span", `kind ${kind}`, kind), code(name)),
    element("span", "facts", `${COSTS[kind]} · at ${line}:${column}`),
    element("span", "route", code(from), element("span", "arrow", " ⟶ "), code(to)),
  );
  return element("details", "card conversion", summary, element("pre", "", code(byHand)));
}

/** @param {Union} union */
function drawUnion(union) {
  const head = element("div", "head", code(union.type), element("span", "facts", facts(union)));
  const ends = union.tags.flatMap((tag) => tag.payloads.map((part) => part.offset + part.width));
  const total = union.storage === "counted" ? Math.max(0, ...ends) : 8 * union.size;
  if (total === 0) return element("div", "card union", head);
  const unit = union.storage === "packed" ? 1 : 8;
  const rows = element("div", "rows", element("span", "unit", unit === 1 ? "bit" : "byte"), ruler(total / unit));
  for (const tag of union.tags) rows.append(code(tag.name), track(union, tag, total));
  if (union.omitted) rows.append("", element("span", "facts", `and ${counted(union.omitted, "more tag")}`));
  rows.style.setProperty("--cells", String(total / unit / tickStep(total / unit)));
  return element("div", "card union", head, rows);
}

/** @param {Union} union */
function facts({ storage, size, align, bits }) {
  if (storage === "counted") return "a pointer to a counted cell, which holds these payloads";
  if (size === 0) return "takes no room";
  const bytes = counted(size, "byte");
  return storage === "packed" ? `${counted(bits, "bit")} in ${bytes}` : `${bytes}, aligned to ${align}`;
}

/** The number of units between the marks of a ruler. @param {number} units */
const tickStep = (units) => 2 ** Math.max(0, Math.ceil(Math.log2(units / MOST_TICKS)));

/** @param {number} units */
function ruler(units) {
  const made = element("div", "ruler");
  const step = tickStep(units);
  for (let offset = 0; offset < units; offset += step) {
    made.append(placed(element("span", "", String(offset)), { offset, width: step }, units));
  }
  return made;
}

/** @param {Union} union @param {Tag} tag @param {number} total in bits */
function track({ discriminant, storage }, { number, payloads }, total) {
  if (number === null) return element("span", "facts", "cannot be built");
  const made = element("div", "track");
  for (const [index, part] of payloads.entries()) {
    const shown = withoutTag(part, discriminant);
    if (shown.width > 0) made.append(segment(`payload-${index % 2}`, part.type, shown, total));
  }
  if (discriminant && storage === "packed") {
    for (let bit = 0; bit < discriminant.width; bit++) {
      const place = { offset: discriminant.offset + bit, width: 1 };
      made.append(segment("discriminant", String((number >>> bit) & 1), place, total));
    }
  } else if (discriminant) {
    made.append(segment("discriminant", String(number), discriminant, total));
  }
  return made;
}

/**
 * A payload, less its last bits if they are padding that the enclosing tag has taken.
 * @param {Bits} part @param {Bits | null} tag
 */
function withoutTag({ offset, width }, tag) {
  const endsInTag = tag && tag.offset >= offset && tag.offset + tag.width === offset + width;
  return { offset, width: endsInTag ? width - tag.width : width };
}

/** @param {string} kind @param {string} label @param {Bits} bits @param {number} total */
function segment(kind, label, bits, total) {
  const made = placed(element("span", kind, label), bits, total);
  const subject = kind === "discriminant" ? "the tag's number" : label;
  made.title = `${subject}: ${counted(bits.width, "bit")} from bit ${bits.offset}`;
  return made;
}

/** @param {HTMLElement} part @param {Bits} place @param {number} total */
function placed(part, { offset, width }, total) {
  part.style.left = `${(100 * offset) / total}%`;
  part.style.width = `${(100 * width) / total}%`;
  return part;
}
