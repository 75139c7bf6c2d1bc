// @ts-check
// Colours code in either syntax. The stages' dumps are near enough to Roc to share it.

import { element } from "./dom.js";

/** @typedef {{ kind: string, text: string }} Token */

const KEYWORDS = {
  roc: "and app as crash dbg else expect exposing if implements import is module or return then try when where",
  let: "as in let match with",
};

const FORMS = [
  String.raw`(?<string>"""[^]*?(?:"""|$)|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])+')`,
  String.raw`(?<number>\d\w*(?:\.\d\w*)?)`,
  String.raw`(?<tag>@?\p{Lu}[\p{L}\p{N}_]*)`,
  String.raw`(?<name>[\p{L}_][\p{L}\p{N}_]*!?)`,
  String.raw`(?<operator>[-+*/%^<>=!&|?:\\]+)`,
  String.raw`(?<plain>[ \t]+|[^])`,
].join("|");
const DUMP_TOKEN = new RegExp(FORMS, "gu");
const TOKEN = new RegExp(`(?<comment>#.*)|${FORMS}`, "gu");

/**
 * Cuts all of `text` into tokens.
 * @param {string} text
 * @param {string} syntax `roc`, `let`, or `dump`, which has no comments
 * @returns {Generator<Token>}
 */
export function* tokens(text, syntax) {
  const keywords = new Set((syntax === "let" ? KEYWORDS.let : KEYWORDS.roc).split(" "));
  for (const match of text.matchAll(syntax === "dump" ? DUMP_TOKEN : TOKEN)) {
    const groups = match.groups ?? {};
    const group = Object.keys(groups).find((name) => groups[name] !== undefined) ?? "plain";
    const kind = group === "name" && keywords.has(match[0]) ? "keyword" : group;
    yield { kind, text: match[0] };
  }
}

/**
 * A type or a dump, in colour.
 * @param {string} text
 */
export function code(text) {
  const made = element("code", "");
  for (const token of tokens(text, "dump")) {
    const isPlain = token.kind === "plain" || token.kind === "name";
    made.append(isPlain ? token.text : element("span", token.kind, token.text));
  }
  return made;
}
