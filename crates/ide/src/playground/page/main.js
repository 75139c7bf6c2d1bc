// @ts-check
// Connects the editor, the tabs and the Run button to the server.

import { Channel } from "./api.js";
import { counted, element, fill, find } from "./dom.js";
import { Editor, startOf } from "./editor.js";
import { code } from "./highlight.js";
import { drawPicture } from "./picture.js";

/** @typedef {import("./api.js").Diagnostic} Diagnostic */
/** @typedef {import("./api.js").Hover} Hover */
/** @typedef {import("./api.js").Marks} Marks */
/** @typedef {import("./api.js").Run} Run */
/** @typedef {import("./picture.js").Picture} Picture */
/** @typedef {{ title: string, syntax: string, source: string }} Example */

/** How long the keyboard or the mouse must rest before the server is asked, in milliseconds. */
const PAUSE = 150;
/** Longer dumps are shown without colour, which would take too long to draw. */
const LONGEST_COLOURED = 100_000;

const editor = new Editor();
const syntax = find("syntax", HTMLSelectElement);
const verdict = find("verdict", HTMLOutputElement);
const view = find("view", HTMLDivElement);
const tabs = find("tabs", HTMLDivElement);
const tooltip = find("tooltip", HTMLDivElement);
const runButton = find("run", HTMLButtonElement);

const program = () => ({ source: editor.area.value, syntax: syntax.value });

// Problems

/** @type {Diagnostic[]} */
let problems = [];
const checks = new Channel(showMarks, (reason) => announce(verdict, "error", reason));

/** @param {HTMLOutputElement} place @param {string} mood @param {string} text */
function announce(place, mood, text) {
  place.className = mood;
  place.value = text;
}

/** @param {Marks} marks */
function showMarks(marks) {
  problems = marks.diagnostics;
  editor.draw(syntax.value, marks);
  const errors = problems.filter(({ severity }) => severity === "error").length;
  if (errors) announce(verdict, "error", counted(errors, "error"));
  else if (problems.length) announce(verdict, "warning", counted(problems.length, "warning"));
  else announce(verdict, "good", "No problems");
  fill(find("problems", HTMLUListElement), problems.map(problemItem));
  // The list takes its room from the editor.
  editor.revealCursor();
}

/** @param {Diagnostic} problem */
function problemItem({ severity, rendered, range }) {
  const [headline, ...rest] = rendered.trimEnd().split("\n");
  const button = element("button", "", element("strong", severity, headline), `\n${rest.join("\n")}`);
  button.addEventListener("click", () => editor.goTo(range.start));
  return element("li", "", button);
}

function goToNextProblem() {
  const cursor = editor.area.selectionStart;
  const next = problems.find(({ range }) => editor.offset(range.start) > cursor) ?? problems[0];
  if (next) editor.goTo(next.range.start);
}

// Types, under the mouse and at the cursor

/** @type {HTMLElement | null} */
let pointedAt = null;
const pointerTypes = new Channel(showTooltip, () => {});
const cursorTypes = new Channel(showCursorType, () => showCursorType(null));

/** @param {HTMLElement | null} token */
function pointAt(token) {
  if (token === pointedAt) return;
  pointedAt = token;
  tooltip.hidden = true;
  pointerTypes.cancel();
  if (token && !token.matches(".comment")) {
    pointerTypes.ask("hover", { ...program(), position: startOf(token) }, PAUSE);
  }
}

/** @param {Hover | null} hover */
function showTooltip(hover) {
  if (!hover || !pointedAt?.isConnected) return;
  tooltip.replaceChildren(code(hover.signature));
  if (hover.removed.length) {
    const removed = hover.removed.map((tag) => element("del", "", tag));
    tooltip.append(element("p", "", "removed ", ...removed));
  }
  if (hover.usedAs) tooltip.append(element("p", "", "used here as ", code(hover.usedAs)));
  tooltip.hidden = false;
  const { left, top, bottom } = pointedAt.getBoundingClientRect();
  const { offsetWidth, offsetHeight } = tooltip;
  tooltip.style.left = `${Math.max(8, Math.min(left - 12, innerWidth - offsetWidth - 8))}px`;
  tooltip.style.top = `${bottom + offsetHeight + 14 < innerHeight ? bottom + 6 : top - offsetHeight - 6}px`;
}

/** @param {Hover | null} hover */
function showCursorType(hover) {
  find("cursor-type", HTMLOutputElement).replaceChildren(code(hover?.line ?? ""));
}

function describeCursor() {
  cursorTypes.ask("hover", { ...program(), position: editor.cursor() }, PAUSE);
}

// Stages

let stage = "picture";
const views = new Channel(showView, (reason) => view.replaceChildren(element("pre", "empty", reason)));

/** @param {Picture | { text: string }} answer */
function showView(answer) {
  if ("unions" in answer) return fill(view, drawPicture(answer));
  if (!answer.text) return view.replaceChildren(element("p", "empty", "This stage has nothing to show."));
  const { text } = answer;
  view.replaceChildren(element("pre", "", text.length > LONGEST_COLOURED ? text : code(text)));
}

function refreshView(delay = 0) {
  views.ask(stage === "picture" ? "picture" : "dump", { ...program(), stage }, delay);
}

/** @param {string[]} stages */
function addTabs(stages) {
  /** @param {number} chosen */
  const choose = (chosen) => {
    stage = stages[chosen];
    buttons.forEach((button, index) => {
      button.ariaSelected = String(index === chosen);
      button.tabIndex = index === chosen ? 0 : -1;
    });
    view.setAttribute("aria-labelledby", buttons[chosen].id);
    view.scrollTo(0, 0);
    refreshView();
  };
  const buttons = stages.map((name, index) => {
    const button = Object.assign(element("button", "", name), { id: `tab-${name}`, role: "tab" });
    button.setAttribute("aria-controls", view.id);
    button.addEventListener("click", () => choose(index));
    button.addEventListener("keydown", (event) => {
      const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
      if (target === undefined) return;
      event.preventDefault();
      const wrapped = (target + stages.length) % stages.length;
      buttons[wrapped].focus();
      choose(wrapped);
    });
    return button;
  });
  fill(tabs, buttons);
  choose(0);
}

// Running

let isRunning = false;
const runs = new Channel(showRun, (reason) => showResult("error", "failed", reason));

/** @param {string} mood @param {string} status @param {(Node | string)[]} output */
function showResult(mood, status, ...output) {
  isRunning = mood === "busy";
  runButton.textContent = isRunning ? "Stop" : "Run";
  announce(find("status", HTMLOutputElement), mood, status);
  find("output", HTMLPreElement).replaceChildren(...output);
}

/** @param {Run} run */
function showRun({ output, errors, exitCode, stopped }) {
  const complaints = element("span", "error", errors, stopped ?? "");
  if (exitCode === 0) showResult("good", "finished", output, errors);
  else showResult("error", stopped ? "stopped" : `exit code ${exitCode}`, output, complaints);
}

function runOrStop() {
  runs.cancel();
  if (isRunning) return showResult("warning", "stopped");
  showResult("busy", "running…");
  runs.ask("run", program());
}

// Start-up

function refresh(delay = 0) {
  editor.draw(syntax.value, { diagnostics: [], hints: [] });
  pointAt(null);
  checks.ask("check", program(), delay);
  refreshView(delay);
  describeCursor();
}

/** @param {Example[]} examples */
function addExamples(examples) {
  const menu = find("example", HTMLSelectElement);
  const load = () => {
    const example = examples[menu.selectedIndex];
    syntax.value = example.syntax;
    editor.area.value = example.source;
    editor.area.setSelectionRange(0, 0);
    runs.cancel();
    showResult("", "", element("span", "empty", "Run to see the value of main and the results of the expects."));
    refresh();
  };
  fill(menu, examples.map(({ title }) => new Option(title)));
  menu.addEventListener("change", load);
  load();
}

editor.area.addEventListener("input", () => refresh(PAUSE));
editor.area.addEventListener("selectionchange", describeCursor);
editor.area.addEventListener("mousemove", (event) => pointAt(editor.tokenAt(event.clientX, event.clientY)));
editor.area.addEventListener("mouseleave", () => pointAt(null));
find("editor", HTMLDivElement).addEventListener("scroll", () => pointAt(null));
syntax.addEventListener("change", () => refresh());
runButton.addEventListener("click", runOrStop);
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") return pointAt(null);
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) runOrStop();
  else if (event.key === "F8") goToNextProblem();
  else return;
  event.preventDefault();
});

/** @type {{ examples: Example[], stages: string[] }} */
const setup = await (await fetch("/setup.json")).json();
addExamples(setup.examples);
addTabs(["picture", ...setup.stages]);
