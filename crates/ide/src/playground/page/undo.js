// @ts-check
// The edits of one text, to undo and redo a word at a time. A browser's own history takes back one
// character at a time once a script changes the page between keys.

/** @typedef {{ start: number, removed: string, added: string, kind: string }} Edit */

/** The kinds of input of which a run counts as one edit. */
const RUNS = ["insertText", "insertCompositionText", "deleteContentBackward", "deleteContentForward"];

export class Undo {
  /** The text before the latest edit or run of edits, if the next may still join it. @type {string | null} */
  #beforeRun = null;
  /** @type {Edit[]} */
  #done = [];
  /** @type {Edit[]} */
  #undone = [];
  #text;

  /** @param {string} text */
  constructor(text) {
    this.#text = text;
  }

  /**
   * Notes that an input of some `kind` has made the text `text`.
   * @param {string} text @param {string} kind @param {string | null} typed
   */
  record(text, kind, typed) {
    const last = this.#done.at(-1);
    const startsWord = typed === " " && !last?.added.endsWith(" ");
    const joins = last?.kind === kind && RUNS.includes(kind) && !startsWord;
    if (this.#beforeRun !== null && joins) this.#done.pop();
    else this.#beforeRun = this.#text;
    this.#done.push({ ...difference(this.#beforeRun, text), kind });
    this.#undone = [];
    this.#text = text;
  }

  /** Makes the next input an edit of its own, as after the cursor has been moved. */
  endRun() {
    this.#beforeRun = null;
  }

  /** The edit that takes back the last one or, if `isRedo`, the last undo. @param {boolean} isRedo */
  step(isRedo) {
    const [from, to] = isRedo ? [this.#undone, this.#done] : [this.#done, this.#undone];
    const edit = from.pop();
    if (!edit) return null;
    const { start, removed: added, added: removed } = edit;
    to.push({ ...edit, removed, added });
    this.#text = this.#text.slice(0, start) + added + this.#text.slice(start + removed.length);
    this.endRun();
    return { start, removed, added };
  }
}

/**
 * How many items two sequences share at their starts, and how many more at their ends.
 * @param {ArrayLike<string>} old @param {ArrayLike<string>} now
 */
export function shared(old, now) {
  const most = Math.min(old.length, now.length);
  let [start, end] = [0, 0];
  while (start < most && old[start] === now[start]) start++;
  while (start + end < most && old[old.length - 1 - end] === now[now.length - 1 - end]) end++;
  return [start, end];
}

/** @param {string} old @param {string} now */
function difference(old, now) {
  const [start, end] = shared(old, now);
  // A slice would keep the whole of its text alive.
  const middle = (/** @type {string} */ text) => structuredClone(text.slice(start, text.length - end));
  return { start, removed: middle(old), added: middle(now) };
}
