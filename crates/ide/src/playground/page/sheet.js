// @ts-check
// The coloured copy of the editor's text, with its marks. An edit redraws only the lines that it
// changes, so a key costs about the same in a long program as in a short one.

import { element, find } from "./dom.js";
import { tokens } from "./highlight.js";
import { shared } from "./undo.js";

/** @typedef {import("./api.js").Marks} Marks */
/** @typedef {import("./api.js").Position} Position */
/** @typedef {import("./api.js").Range} Range */
/** @typedef {{ row: HTMLElement, startsInBlock: boolean, endsInBlock: boolean }} Drawn */

/** How near to its sides the editor lets the cursor come, in pixels. */
const MARGIN = 60;
const MARKS = ["has-error", "has-warning", "under-error", "under-warning", "narrowed"];

export class Sheet {
  #frame = find("editor", HTMLDivElement);
  #rows = find("lines", HTMLDivElement);
  #numbers = find("numbers", HTMLDivElement);
  #syntax = "";
  /** @type {string[]} */
  #lines = [];
  /** @type {Drawn[]} */
  #drawn = [];

  /** @param {string} text @param {string} syntax */
  draw(text, syntax) {
    const [old, lines] = [this.#lines, text.split("\n")];
    let [start, end] = syntax === this.#syntax ? shared(old, lines) : [0, 0];
    /** @type {Drawn[]} */
    const fresh = [];
    let isInBlock = this.#drawn[start - 1]?.endsInBlock ?? false;
    for (let line = start; line < lines.length; line++) {
      if (line === lines.length - end) {
        // The rest has the same text, but quotes that have come or gone change its colours.
        if (this.#drawn[old.length - end].startsInBlock === isInBlock) break;
        end--;
      }
      const { found, endsInBlock } = tokens(lines[line], syntax, isInBlock);
      const row = element("div", "line");
      for (const token of found) row.append(element("span", token.kind, token.text));
      fresh.push({ row, startsInBlock: isInBlock, endsInBlock });
      isInBlock = endsInBlock;
    }
    const [before, after] = [this.#drawn.slice(0, start), this.#drawn.slice(old.length - end)];
    for (const { row } of this.#drawn.slice(start, old.length - end)) row.remove();
    for (const { row } of fresh) this.#rows.insertBefore(row, after[0]?.row ?? null);
    if (lines.length !== old.length) this.#numbers.textContent = lines.map((_, index) => index + 1).join("\n");
    [this.#lines, this.#syntax, this.#drawn] = [lines, syntax, before.concat(fresh, after)];
  }

  /** Replaces the marks. A line shows its errors, then its warnings, then its hints. @param {Marks} marks */
  mark({ diagnostics, hints }) {
    for (const remark of this.#rows.querySelectorAll(".remark")) remark.remove();
    for (const marked of this.#rows.querySelectorAll(MARKS.map((mark) => `.${mark}`).join())) {
      marked.classList.remove(...MARKS);
    }
    for (const severity of ["error", "warning"]) {
      for (const { range, message } of diagnostics.filter((one) => one.severity === severity)) {
        for (const span of this.#spansIn(range)) span.classList.add(`under-${severity}`);
        const row = this.#drawn[range.start.line]?.row;
        row?.classList.add(`has-${severity}`);
        row?.append(element("i", `remark ${severity}`, message));
      }
    }
    for (const { range, type } of hints) {
      const name = this.#spansIn(range);
      for (const span of name) span.classList.add("narrowed");
      const text = `${name.map((span) => span.textContent).join("")} : ${type}`;
      this.#drawn[range.start.line]?.row.append(element("i", "remark hint", text));
    }
  }

  /** The token under a point of the window. @param {number} x @param {number} y */
  tokenAt(x, y) {
    const token = document.elementsFromPoint(x, y).find((under) => under.matches(".line > span"));
    return token instanceof HTMLElement && token.textContent?.trim() ? token : null;
  }

  /** Where a token starts. @param {HTMLElement} token @returns {Position} */
  startOf(token) {
    const line = this.#drawn.findIndex(({ row }) => row === token.parentElement);
    return { line, character: this.#spansOf(line).find(({ span }) => span === token)?.start ?? 0 };
  }

  /** Scrolls, down and sideways, until a position is in sight. @param {Position} position */
  reveal({ line, character }) {
    const row = this.#drawn[line]?.row;
    if (!row) return;
    const scrolled = this.#frame.scrollLeft;
    row.scrollIntoView({ block: "nearest" });
    this.#frame.scrollLeft = scrolled;
    const holder = this.#spansOf(line).find(({ end }) => character <= end);
    const caret = document.createRange();
    if (holder?.span.firstChild) caret.setStart(holder.span.firstChild, character - holder.start);
    const x = (holder ? caret : row).getBoundingClientRect().left - this.#frame.getBoundingClientRect().left;
    // A position out of sight comes to the middle, so that what follows it shows too.
    const width = this.#frame.clientWidth;
    if (x < MARGIN || x > width - MARGIN) this.#frame.scrollLeft += x - width / 2;
  }

  /** The tokens of a line, each with the characters that it covers. @param {number} line */
  #spansOf(line) {
    let end = 0;
    return Array.from(this.#drawn[line]?.row.querySelectorAll("span") ?? [], (span) => {
      const start = end;
      end += span.textContent?.length ?? 0;
      return { span, start, end };
    });
  }

  /** The tokens that overlap a range, but for indentation. @param {Range} range */
  #spansIn(range) {
    const spans = [];
    for (let line = range.start.line; line <= range.end.line; line++) {
      for (const { span, start, end } of this.#spansOf(line)) {
        const endsBefore = line === range.start.line && end <= range.start.character;
        const startsAfter = line === range.end.line && start >= range.end.character;
        if (!endsBefore && !startsAfter && (start > 0 || span.textContent?.trim())) spans.push(span);
      }
    }
    return spans;
  }
}
