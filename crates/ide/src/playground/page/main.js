// @ts-check
// Connects the editor, the tabs and the Run button to the server.

import { Channel } from "./api.js";
import { counted, element, fill, find } from "./dom.js";
import { Editor } from "./editor.js";
import { code } from "./highlight.js";
import { drawPicture } from "./picture.js";
import { Programs } from "./programs.js";

/** @typedef {import("./api.js").Diagnostic} Diagnostic */
/** @typedef {import("./api.js").Hover} Hover */
/** @typedef {import("./api.js").Marks} Marks */
/** @typedef {import("./api.js").Run} Run */
/** @typedef {import("./picture.js").Picture} Picture */

/** How long the keyboard or the mouse must rest before the server is asked, in milliseconds. */
const PAUSE = 150;
/** Longer dumps are shown without colour, which would take too long to draw. */
const LONGEST_COLOURED = 100_000;

/** @type {{ examples: { title: string, syntax: string, source: string }[], stages: string[], passes: string[] }} */
const setup = await (await fetch("/setup.json")).json();
const programs = new Programs(setup.examples);
const editor = new Editor(edited);
const menu = find("example", HTMLSelectElement);
const notice = find("notice", HTMLOutputElement);
const syntax = find("syntax", HTMLSelectElement);
const verdict = find("verdict", HTMLOutputElement);
const view = find("view", HTMLDivElement);
const tabs = find("tabs", HTMLDivElement);
const pass = find("pass", HTMLSelectElement);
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
  editor.sheet.mark(marks);
  const errors = problems.filter(({ severity }) => severity === "error").length;
  if (errors) announce(verdict, "error", counted(errors, "error"));
  else if (problems.length) announce(verdict, "warning", counted(problems.length, "warning"));
  else announce(verdict, "good", "No problems");
  const list = find("problems", HTMLUListElement);
  const oldHeight = list.offsetHeight;
  fill(list, problems.map(problemItem));
  // The list takes its room from the editor.
  if (list.offsetHeight > oldHeight) editor.revealCursor();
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
    pointerTypes.ask("hover", { ...program(), position: editor.sheet.startOf(token) }, PAUSE);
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
  tooltip.append(...hover.reasons.map(reasonItem));
  if (hover.usedAs) tooltip.append(element("p", "", "used here as ", code(hover.usedAs)));
  tooltip.hidden = false;
  const { left, top, bottom } = pointedAt.getBoundingClientRect();
  const { offsetWidth, offsetHeight } = tooltip;
  tooltip.style.left = `${Math.max(8, Math.min(left - 12, innerWidth - offsetWidth - 8))}px`;
  tooltip.style.top = `${bottom + offsetHeight + 14 < innerHeight ? bottom + 6 : top - offsetHeight - 6}px`;
}

/** @param {string} reason with its code between backquotes */
function reasonItem(reason) {
  return element("p", "", ...reason.split("`").map((part, index) => (index % 2 ? code(part) : part)));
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
  find("passes", HTMLParagraphElement).hidden = stage !== "passes";
  const wanted = stage === "passes" ? { stage: "mono", after: pass.value } : { stage };
  views.ask(stage === "picture" ? "picture" : "dump", { ...program(), ...wanted }, delay);
}

/** @param {string[]} passes */
function addPasses(passes) {
  fill(pass, passes.map((name) => new Option(name)));
  pass.addEventListener("change", () => refreshView());
  for (const [id, step] of Object.entries({ earlier: -1, later: 1 })) {
    find(id, HTMLButtonElement).addEventListener("click", () => {
      pass.selectedIndex = Math.max(0, Math.min(pass.selectedIndex + step, passes.length - 1));
      refreshView();
    });
  }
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

const result = find("result", HTMLElement);
const output = find("output", HTMLPreElement);
/** The program that the result is of, and what is said of it while the editor still holds that. */
let lastRun = { source: "", syntax: "", mood: "", status: "" };
const runs = new Channel(showRun, (reason) => showResult("error", "failed", [reason]));

/** @param {string} mood @param {string} status @param {(Node | string)[]} parts */
function showResult(mood, status, parts = []) {
  lastRun = { ...lastRun, mood, status };
  runButton.textContent = mood === "busy" ? "Stop" : "Run";
  fill(output, parts);
  showStatus();
  if (mood) result.scrollIntoView({ block: "nearest" });
}

function showStatus() {
  const { mood, status } = lastRun;
  const isChanged = lastRun.source !== editor.area.value || lastRun.syntax !== syntax.value;
  const isStale = isChanged && mood !== "" && mood !== "busy";
  result.classList.toggle("stale", isStale);
  announce(find("status", HTMLOutputElement), isStale ? "empty" : mood, isStale ? "out of date" : status);
}

/** @param {Run} run */
function showRun({ written, exitCode, stopped }) {
  const parts = written.map(({ stream, text }) => element("span", stream === "errors" ? "error" : "", text));
  if (stopped) parts.unshift(element("strong", "reason error", stopped.trimEnd()));
  const status = stopped ? "stopped" : exitCode === 0 ? "finished" : `exit code ${exitCode}`;
  showResult(exitCode === 0 ? "good" : "error", status, parts);
  // A crash and the count of the expects come last.
  output.scrollTo(0, written.length ? output.scrollHeight : 0);
}

function runOrStop() {
  runs.cancel();
  if (lastRun.mood === "busy") return showResult("warning", "stopped");
  lastRun = { ...lastRun, ...program() };
  showResult("busy", "running…");
  runs.ask("run", program());
}

// Programs

function refresh(delay = 0) {
  pointAt(null);
  checks.ask("check", program(), delay);
  refreshView(delay);
  describeCursor();
  showStatus();
  const risk = "This browser will not store your program, so keep a link to it.";
  announce(notice, "warning", programs.isAtRisk ? risk : "");
}

function listPrograms() {
  const groups = Object.entries({ Examples: programs.examples, Yours: programs.own });
  const filled = groups.filter(([, members]) => members.length).map(([label, members]) => {
    const options = members.map(({ id, title }) => new Option(title, id));
    return Object.assign(element("optgroup", "", ...options), { label });
  });
  fill(menu, filled);
  menu.value = programs.current.id;
}

function edited() {
  const before = programs.current;
  programs.save(program());
  if (before.id !== programs.current.id || before.title !== programs.current.title) listPrograms();
  refresh(PAUSE);
}

function showProgram() {
  syntax.value = programs.current.syntax;
  editor.show(programs.current);
  listPrograms();
  runs.cancel();
  showResult("", "", [element("span", "empty", "Run to see the value of main and the results of the expects.")]);
  refresh();
}

function restoreProgram() {
  const isSound = programs.restore();
  showProgram();
  if (!isSound) announce(notice, "error", "This link is damaged or cut short, so its program is not shown.");
}

/** @param {string} id */
function openProgram(id) {
  programs.open(id);
  showProgram();
}

/** An example gives way to one in the other syntax. The user's own text stays, and is read anew. */
function changeSyntax() {
  const example = programs.examples.find((one) => one.syntax === syntax.value);
  if (example && programs.examples.includes(programs.current)) return openProgram(example.id);
  programs.save(program());
  showProgram();
}

async function copyLink() {
  const link = programs.link();
  const isCopied = await navigator.clipboard?.writeText(link).then(() => true, () => false);
  announce(notice, "good", isCopied ? "A link to this program is copied." : "The page's address now carries this program.");
}

// Start-up

editor.area.addEventListener("selectionchange", describeCursor);
editor.area.addEventListener("mousemove", (event) => pointAt(editor.sheet.tokenAt(event.clientX, event.clientY)));
editor.area.addEventListener("mouseleave", () => pointAt(null));
find("editor", HTMLDivElement).addEventListener("scroll", () => pointAt(null));
menu.addEventListener("change", () => openProgram(menu.value));
syntax.addEventListener("change", changeSyntax);
runButton.addEventListener("click", runOrStop);
find("link", HTMLButtonElement).addEventListener("click", copyLink);
addEventListener("popstate", restoreProgram);
addEventListener("storage", listPrograms);
addEventListener("beforeunload", (event) => programs.isAtRisk && event.preventDefault());
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") return pointAt(null);
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) runOrStop();
  else if (event.key === "F8") goToNextProblem();
  else return;
  event.preventDefault();
});

restoreProgram();
addPasses(setup.passes);
addTabs(["picture", ...setup.stages, "passes"]);
editor.area.readOnly = false;
