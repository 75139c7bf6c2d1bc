// @ts-check
// The editor: a transparent text area over a coloured copy of its text. Typing, selection and screen
// readers are the browser's own.

import { find } from "./dom.js";
import { Sheet } from "./sheet.js";
import { Undo } from "./undo.js";

/** @typedef {import("./api.js").Position} Position */

const INDENT = "    ";
const MODIFIERS = ["Shift", "Control", "Alt", "Meta"];

export class Editor {
  area = find("source", HTMLTextAreaElement);
  sheet = new Sheet();
  #syntax = "roc";
  #undo = new Undo("");
  #edited;
  /** Whether Escape has let the next Tab move the focus. */
  #isLeaving = false;

  /** @param {() => void} edited called after each change that the user makes */
  constructor(edited) {
    this.#edited = edited;
    this.area.addEventListener("keydown", (event) => this.#press(event));
    this.area.addEventListener("pointerdown", () => this.#undo.endRun());
    this.area.addEventListener("beforeinput", (event) => {
      if (!event.inputType.startsWith("history")) return;
      event.preventDefault();
      this.#step(event.inputType === "historyRedo");
    });
    this.area.addEventListener("input", (event) => {
      const { inputType = "", data = null } = /** @type {InputEvent} */ (event);
      this.#undo.record(this.area.value, inputType, data);
      this.#changed();
    });
  }

  /** Shows a program. Unless its text is the same, there is then nothing to undo. @param {{ source: string, syntax: string }} program */
  show({ source, syntax }) {
    const isOther = source !== this.area.value;
    if (isOther) {
      this.area.value = source;
      this.area.setSelectionRange(0, 0);
      this.#undo = new Undo(this.area.value);
    }
    this.#syntax = syntax;
    this.sheet.draw(this.area.value, syntax);
    this.sheet.mark({ diagnostics: [], hints: [] });
    if (isOther) this.area.closest("#editor")?.scrollTo(0, 0);
  }

  /** The character that the cursor is on, or the word that it has just left. */
  cursor() {
    const { value, selectionStart } = this.area;
    const isWord = (/** @type {number} */ at) => /[\p{L}\p{N}_!]/u.test(value[at] ?? "");
    return this.#position(selectionStart - (!isWord(selectionStart) && isWord(selectionStart - 1) ? 1 : 0));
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
    this.#undo.endRun();
    this.revealCursor();
  }

  revealCursor() {
    if (document.activeElement !== this.area) return;
    const { selectionStart, selectionEnd, selectionDirection } = this.area;
    this.sheet.reveal(this.#position(selectionDirection === "backward" ? selectionStart : selectionEnd));
  }

  /** @param {number} offset @returns {Position} */
  #position(offset) {
    const before = this.area.value.slice(0, offset).split("\n");
    return { line: before.length - 1, character: before[before.length - 1].length };
  }

  #changed() {
    this.sheet.draw(this.area.value, this.#syntax);
    // The copy has only now grown, so the text area may have scrolled in its place.
    this.area.scrollTo(0, 0);
    this.revealCursor();
    this.#edited();
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const { key, shiftKey, altKey, isComposing } = event;
    if (MODIFIERS.includes(key) || isComposing) return;
    const wasLeaving = this.#isLeaving;
    this.#isLeaving = key === "Escape";
    const command = (event.ctrlKey || event.metaKey) && !altKey ? key.toLowerCase() : "";
    if (command || /^(Arrow|Page|Home|End)/.test(key)) this.#undo.endRun();
    if (command === "z" || (command === "y" && event.ctrlKey)) this.#step(shiftKey || command === "y");
    else if (command || altKey) return;
    else if (key === "Tab" && !wasLeaving) this.#indent(shiftKey);
    else if (key === "Enter" && !shiftKey) this.#breakLine();
    else return;
    event.preventDefault();
  }

  /** @param {boolean} isRedo */
  #step(isRedo) {
    const edit = this.#undo.step(isRedo);
    if (!edit) return;
    this.area.setRangeText(edit.added, edit.start, edit.start + edit.removed.length, "end");
    this.#changed();
  }

  /** Moves the selected lines by one level. With no selection, Tab types a level. @param {boolean} isOutward */
  #indent(isOutward) {
    const { value, selectionStart, selectionEnd } = this.area;
    if (selectionStart === selectionEnd && !isOutward) return this.#replace(INDENT, selectionStart, selectionEnd);
    const start = value.slice(0, selectionStart).lastIndexOf("\n") + 1;
    // A selection that ends at the start of a line leaves that line out.
    const end = `${value}\n`.indexOf("\n", Math.max(selectionStart, selectionEnd - 1));
    const lines = value.slice(start, end).split("\n");
    const moved = lines.map((line) => (isOutward ? line.replace(/^( {1,4}|\t)/, "") : line && INDENT + line));
    const text = moved.join("\n");
    const first = selectionStart === start ? start : selectionStart + moved[0].length - lines[0].length;
    const last = selectionEnd + text.length - (end - start);
    if (last !== selectionEnd) this.#replace(text, start, end, [Math.max(start, first), Math.max(start, last)]);
  }

  #breakLine() {
    const { value, selectionStart, selectionEnd } = this.area;
    const line = value.slice(0, selectionStart).split("\n").pop() ?? "";
    const opensBlock = /(=|->|\||\b(is|then|else))\s*$/.test(line);
    this.#replace(`\n${/^\s*/.exec(line)?.[0]}${opensBlock ? INDENT : ""}`, selectionStart, selectionEnd);
  }

  /** @param {string} text @param {number} start @param {number} end @param {[number, number]} [selection] */
  #replace(text, start, end, selection) {
    this.area.setRangeText(text, start, end, "end");
    if (selection) this.area.setSelectionRange(...selection);
    this.#undo.record(this.area.value, "key", null);
    this.#changed();
  }
}
