// @ts-check
// Colours code in either syntax, a line at a time. The stages' dumps are near enough to Roc to share it.

import { element } from "./dom.js";

/** @typedef {{ kind: string, text: string }} Token */

const KEYWORDS = {
  roc: "and app as crash dbg else expect exposing if implements import is module or return then try when where".split(" "),
  let: "as in let match with".split(" "),
};

const BLOCK_QUOTES = '"""';
const CODE = new RegExp(
  [
    String.raw`(?<comment>#.*)`,
    String.raw`(?<string>"""|"|'(?:\\.|[^'\\])+')`,
    String.raw`(?<number>\d\w*(?:\.\d\w*)?)`,
    String.raw`(?<tag>@?\p{Lu}[\p{L}\p{N}_]*)`,
    String.raw`(?<name>[\p{L}_][\p{L}\p{N}_]*!?)`,
    String.raw`(?<operator>[-+*/%^<>=!&|?:\\]+)`,
    String.raw`(?<plain>[ \t]+|[^])`,
  ].join("|"),
  "uy",
);
/** The text of a string, and then its closing quotes or the start of an interpolation. */
const TEXT = {
  '"': /((?:\\.?|\$(?![{(])|[^"\\$])*)("|\$[{(])?/uy,
  [BLOCK_QUOTES]: /((?:\\.?|\$(?![{(])|"(?!"")|[^"\\$])*)("""|\$[{(])?/uy,
};

/**
 * Cuts all of a line into tokens. The code in a string's `${...}` has tokens of its own.
 * @param {string} line
 * @param {string} syntax `roc`, `let`, or `dump`, which has no comments
 * @param {boolean} startsInBlock whether the line starts inside a block string
 */
export function tokens(line, syntax, startsInBlock) {
  const keywords = syntax === "let" ? KEYWORDS.let : KEYWORDS.roc;
  /** The quotes and brackets that are open, from the outermost string on. */
  const open = startsInBlock ? [BLOCK_QUOTES] : [];
  /** @type {Token[]} */
  const found = [];
  let offset = 0;
  const add = (/** @type {string} */ kind, /** @type {string} */ text) => {
    if (text) found.push({ kind, text });
    offset += text.length;
  };
  while (offset < line.length) {
    const inner = open.at(-1);
    if (inner === '"' || inner === BLOCK_QUOTES) {
      TEXT[inner].lastIndex = offset;
      const [, text = "", end = ""] = TEXT[inner].exec(line) ?? [];
      add("string", text);
      add(end === inner ? "string" : "operator", end);
      if (end === inner) open.pop();
      else if (end) open.push(end);
      continue;
    }
    CODE.lastIndex = offset;
    const { 0: text, groups = {} } = /** @type {RegExpExecArray} */ (CODE.exec(line));
    const group = Object.keys(groups).find((name) => groups[name] !== undefined) ?? "plain";
    const closes = inner !== undefined && /^[)}]$/.test(text);
    if (group === "comment" && syntax === "dump") add("plain", "#");
    else if (closes && inner.startsWith("$")) add("operator", text);
    else add(group === "name" && keywords.includes(text) ? "keyword" : group, text);
    if (closes) open.pop();
    else if (text.startsWith('"') || (inner && /^[({]$/.test(text))) open.push(text);
  }
  return { found, endsInBlock: open[0] === BLOCK_QUOTES };
}

/**
 * A type or a dump, in colour.
 * @param {string} text
 */
export function code(text) {
  const made = element("code", "");
  for (const line of text.split(/(?<=\n)/)) {
    for (const token of tokens(line, "dump", false).found) {
      const isPlain = token.kind === "plain" || token.kind === "name";
      made.append(isPlain ? token.text : element("span", token.kind, token.text));
    }
  }
  return made;
}
