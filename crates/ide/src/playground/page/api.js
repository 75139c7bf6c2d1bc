// @ts-check
// Asks the server about the text.

/**
 * @typedef {{ line: number, character: number }} Position
 * @typedef {{ start: Position, end: Position }} Range
 * @typedef {{ range: Range, severity: string, message: string, rendered: string }} Diagnostic
 * @typedef {{ range: Range, type: string }} Hint
 * @typedef {{ diagnostics: Diagnostic[], hints: Hint[] }} Marks
 * @typedef {{ line: string, signature: string, removed: string[], reasons: string[], usedAs: string | null }} Hover
 * @typedef {{ written: { stream: string, text: string }[], exitCode: number | null, stopped: string | null }} Run
 */

/**
 * A line of questions of which only the latest matters.
 * @template Answer
 */
export class Channel {
  #controller = new AbortController();
  #timer = 0;
  #answered;
  #failed;

  /**
   * @param {(answer: Answer) => void} answered
   * @param {(reason: string) => void} failed
   */
  constructor(answered, failed) {
    this.#answered = answered;
    this.#failed = failed;
  }

  /** @param {string} topic @param {object} question @param {number} delay in milliseconds */
  ask(topic, question, delay = 0) {
    this.cancel();
    this.#timer = window.setTimeout(() => this.#send(topic, question), delay);
  }

  cancel() {
    clearTimeout(this.#timer);
    this.#controller.abort();
    this.#controller = new AbortController();
  }

  /** @param {string} topic @param {object} question */
  async #send(topic, question) {
    const { signal } = this.#controller;
    const headers = { "Content-Type": "application/json" };
    const request = { method: "POST", headers, body: JSON.stringify(question), signal };
    const answer = await fetch(`/api/${topic}`, request)
      .then((reply) => (reply.ok ? reply.json() : { failure: `refused: ${reply.statusText}` }))
      .catch(() => ({ failure: "no answer: is `whittle playground` still running?" }));
    if (signal.aborted) return;
    if (answer?.failure) this.#failed(answer.failure);
    else this.#answered(answer);
  }
}
