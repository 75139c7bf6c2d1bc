// @ts-check
// The programs that the editor can show, and which of them it does. An example or a link never
// changes: the first edit makes a draft of it, which the browser stores. Each choice is an entry in
// the browser's history, so Back returns to the program before.

/** @typedef {{ syntax: string, source: string }} Text */
/** @typedef {Text & { id: string, title: string }} Program */

const DRAFT = "whittle-draft-";
const LAST_OPENED = "whittle-last-opened";
const LINKED = "link";
const LONGEST_TITLE = 32;

export class Programs {
  /** @type {Program[]} */
  examples;
  /** @type {Program} */
  current;
  /** The drafts that the browser would not store. @type {Map<string, Text>} */
  #unstored = new Map();

  /** @param {(Text & { title: string })[]} examples */
  constructor(examples) {
    this.examples = examples.map((example, index) => ({ ...example, id: `example-${index}` }));
    this.current = this.examples[0];
  }

  /** Whether leaving the page would lose something. */
  get isAtRisk() {
    return this.#unstored.size > 0;
  }

  get isDraft() {
    return this.current.id.startsWith(DRAFT);
  }

  /** All but the examples, oldest first. */
  get own() {
    const ids = new Set([...stored((storage) => Object.keys(storage)) ?? [], ...this.#unstored.keys()]);
    const drafts = [...ids].filter((id) => id.startsWith(DRAFT)).sort().flatMap((id) => this.#find(id) ?? []);
    const isListed = [...drafts, ...this.examples].some(({ id }) => id === this.current.id);
    return isListed ? drafts : [...drafts, this.current];
  }

  /** Opens what the address and the history say. Gives false for a link that cannot be read. */
  restore() {
    const linked = readLink(location.hash);
    const remembered = this.#find(history.state?.id) ?? this.#find(stored((it) => it.getItem(LAST_OPENED)));
    const isNew = linked && (linked.source !== remembered?.source || linked.syntax !== remembered.syntax);
    this.current = isNew ? { ...linked, id: LINKED, title: "From a link" } : remembered ?? this.examples[0];
    history.replaceState({ id: this.current.id }, "");
    return linked !== null || location.hash.length < 2;
  }

  /** @param {string} id */
  open(id) {
    const found = this.#find(id);
    if (!found) return;
    this.current = found;
    history.pushState({ id }, "", location.pathname);
    stored((storage) => storage.setItem(LAST_OPENED, id));
  }

  /** Keeps what the editor now holds. A draft with nothing in it is forgotten. @param {Text} text */
  save({ syntax, source }) {
    let { id } = this.current;
    // If another tab has changed this draft, both versions stay.
    const kept = this.#find(id);
    if (!this.isDraft || (kept && kept.source !== this.current.source)) {
      id = `${DRAFT}${Date.now()}-${Math.random().toString(36).slice(2, 6)}`;
    }
    if (id !== history.state?.id || location.hash) history.replaceState({ id }, "", location.pathname);
    this.current = { id, syntax, source, title: titleOf(source) };
    const isStored = stored((storage) => {
      if (source.trim()) storage.setItem(id, JSON.stringify({ syntax, source }));
      else storage.removeItem(id);
      storage.setItem(LAST_OPENED, id);
      return true;
    });
    if (isStored || !source.trim()) this.#unstored.delete(id);
    else this.#unstored.set(id, { syntax, source });
  }

  /** Makes the page's address one that carries the current program, and gives it. */
  link() {
    const { syntax, source } = this.current;
    const bytes = Array.from(new TextEncoder().encode(source), (byte) => String.fromCharCode(byte));
    const code = btoa(bytes.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
    // The length shows whether a link has been cut short.
    history.replaceState(history.state, "", `#${syntax}-${code.length}-${code}`);
    return location.href;
  }

  /** @param {string | null | undefined} id @returns {Program | undefined} */
  #find(id) {
    if (!id?.startsWith(DRAFT)) return this.examples.find((example) => example.id === id);
    const text = this.#unstored.get(id) ?? stored((storage) => JSON.parse(storage.getItem(id) ?? ""));
    return typeof text?.source === "string" ? { ...text, id, title: titleOf(text.source) } : undefined;
  }
}

/**
 * Uses the browser's storage, which may be full, switched off or hold something else.
 * @template Answer
 * @param {(storage: Storage) => Answer} use
 */
function stored(use) {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** The program in a link, if that is whole. @param {string} hash @returns {Text | null} */
function readLink(hash) {
  const [, syntax, length, code] = /^#(roc|let)-(\d+)-([\w-]*)$/.exec(hash) ?? [];
  if (!syntax || code.length !== Number(length)) return null;
  try {
    const bytes = Uint8Array.from(atob(code.replaceAll("-", "+").replaceAll("_", "/")), (it) => it.charCodeAt(0));
    return { syntax, source: new TextDecoder("utf-8", { fatal: true }).decode(bytes) };
  } catch {
    return null;
  }
}

/** The start of the first line of code. @param {string} source */
function titleOf(source) {
  const line = /^[^\s#].*/m.exec(source)?.[0] ?? "Untitled";
  return line.length > LONGEST_TITLE ? `${line.slice(0, LONGEST_TITLE)}…` : line;
}
