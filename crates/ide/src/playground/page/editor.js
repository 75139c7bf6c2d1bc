// @ts-check
// The editor: a transparent text area over a coloured copy of its text. Typing, selection, undo and
// screen readers are the browser's own, and the copy carries the colours and the marks.

import { element, fill, find } from "./dom.js";
import { tokens } from "./highlight.js";

/** @typedef {import("./api.js").Marks} Marks */
/** @typedef {import("./api.js").Position} Position */
/** @typedef {import("./api.js").Range} Range */

const INDENT = "    ";

export class Editor {
  area = find("source", HTMLTextAreaElement);
  #lines = find("lines", HTMLDivElement);
  /** Whether Escape has let the next Tab move the focus. */
  #isLeaving = false;

  constructor() {
    this.area.addEventListener("keydown", (event) => this.#press(event));
  }

  /** @param {string} syntax @param {Marks} marks */
  draw(syntax, marks) {
    const rows = [element("div", "line")];
    let character = 0;
    for (const token of tokens(this.area.value, syntax)) {
      for (const [index, piece] of token.text.split("\n").entries()) {
        if (index > 0) {
          rows.push(element("div", "line"));
          character = 0;
        }
        if (!piece) continue;
        const span = element("span", token.kind, piece);
        Object.assign(span.dataset, { line: rows.length - 1, character });
        rows[rows.length - 1].append(span);
        character += piece.length;
      }
    }
    this.#mark(rows, marks);
    fill(this.#lines, rows);
    this.area.scrollTo(0, 0);
  }

  /** @param {HTMLElement[]} rows @param {Marks} marks */
  #mark(rows, { diagnostics, hints }) {
    /** @param {Range} range @param {string} kind @param {string} text */
    const remark = ({ start }, kind, text) => {
      const row = rows[start.line];
      if (row && !row.querySelector(".remark")) row.append(element("i", `remark ${kind}`, text));
    };
    for (const { range, severity, message } of diagnostics) {
      for (const span of spansIn(rows, range)) span.classList.add(`under-${severity}`);
      rows[range.start.line]?.classList.add(`has-${severity}`);
      remark(range, severity, message);
    }
    for (const { range, type } of hints) {
      const name = spansIn(rows, range);
      for (const span of name) span.classList.add("narrowed");
      remark(range, "hint", `${name.map((span) => span.textContent).join("")} : ${type}`);
    }
  }

  /** The token under a point of the window. @param {number} x @param {number} y */
  tokenAt(x, y) {
    const token = document.elementsFromPoint(x, y).find((under) => under.matches(".line > span"));
    return token instanceof HTMLElement && token.textContent?.trim() ? token : null;
  }

  /** The character that the cursor is on, or the word that it has just left. @returns {Position} */
  cursor() {
    const { value, selectionStart } = this.area;
    const isWord = (/** @type {number} */ at) => /[\p{L}\p{N}_!]/u.test(value[at] ?? "");
    const back = !isWord(selectionStart) && isWord(selectionStart - 1) ? 1 : 0;
    const before = value.slice(0, selectionStart - back).split("\n");
    return { line: before.length - 1, character: before[before.length - 1].length };
  }

  /** @param {Position} position */
  offset({ line, character }) {
    const before = this.area.value.split("\n").slice(0, line);
    return before.reduce((sum, text) => sum + text.length + 1, character);
  }

  /** @param {Position} position */
  goTo(position) {
    this.area.setSelectionRange(this.offset(position), this.offset(position));
    this.area.focus({ preventScroll: true });
    this.revealCursor();
  }

  revealCursor() {
    if (document.activeElement !== this.area) return;
    this.#lines.children[this.cursor().line]?.scrollIntoView({ block: "nearest" });
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const wasLeaving = this.#isLeaving;
    this.#isLeaving = event.key === "Escape";
    if (event.ctrlKey || event.metaKey || event.altKey || event.shiftKey || event.isComposing) return;
    if (event.key === "Tab" && !wasLeaving) {
      this.#type(event, INDENT);
    } else if (event.key === "Enter") {
      const line = this.area.value.slice(0, this.area.selectionStart).split("\n").pop() ?? "";
      const opensBlock = /(=|->|\||\b(is|then|else))\s*$/.test(line);
      this.#type(event, `\n${/^\s*/.exec(line)?.[0]}${opensBlock ? INDENT : ""}`);
      this.#lines.closest("#editor")?.scrollTo({ left: 0 });
      this.revealCursor();
    }
  }

  /** @param {KeyboardEvent} event @param {string} text */
  #type(event, text) {
    // No newer interface edits a text area without losing its undo history.
    if (document.execCommand("insertText", false, text)) event.preventDefault();
  }
}

/** Where a token starts. @param {HTMLElement} token @returns {Position} */
export function startOf(token) {
  return { line: Number(token.dataset.line), character: Number(token.dataset.character) };
}

/** The tokens that overlap a range. @param {HTMLElement[]} rows @param {Range} range */
function spansIn(rows, { start, end }) {
  const spans = rows.slice(start.line, end.line + 1).flatMap((row) => [...row.querySelectorAll("span")]);
  return spans.filter((span) => {
    const { line, character } = startOf(span);
    const text = span.textContent ?? "";
    const endsBefore = line === start.line && character + text.length <= start.character;
    const startsAfter = line === end.line && character >= end.character;
    return !endsBefore && !startsAfter && (character > 0 || text.trim() !== "");
  });
}
