// The Learn page: the URL names a lesson and a step, and the server answers with its slide.
import "../shared/files.js";
import { afterPaint, byId, isTyping, on, onRelay, setProps } from "../shared/dom.js";
import { arrived, go, goTo, parameters, start } from "../shared/navigation.js";
import { openSearchBox } from "../shared/searchbox.js";
import { showPanes } from "./pictures.js";
import { isPlaying, loadFilms, pause, play, showFrame } from "./player.js";
import { showTyped } from "./typing.js";

const ENDS = ["source", "target"];
const QUICKEST_REPEAT = 110; // ms; browsers limit how often the address may change
const boxes = await Promise.all(
  ENDS.map((end) => openSearchBox(end, (id) => go({ set: { [end]: id ?? "", ...(slide.films && { step: null }) } }))),
);
const lessonButtons = [...document.querySelectorAll("[data-lesson]")];
const lessons = lessonButtons.map((button) => button.dataset.lesson);

let slide = null;
let focused = "";
let lastKey = 0;

const isBusy = () => document.documentElement.hasAttribute("data-busy");

function openLesson(lesson) {
  const next = new URLSearchParams(`${slide?.networkQuery ?? ""}&lesson=${lesson}`);
  if (parameters().has("present")) next.set("present", "1");
  goTo(next);
}

/** The step that was asked for last, which is ahead of the slide while the server is at work. */
const currentStep = () => Number(parameters().get("step") ?? slide.step);

/** Films are played without the server: only the address follows. */
function goToStep(step) {
  if (!slide.films) return go({ set: { step } });
  const query = parameters();
  query.set("step", step);
  if (!arrived({ ...slide, query: String(query), problems: [] })) return;
  slide.step = step;
  showFrame(step);
  showPosition();
}

function move(by, { held = false } = {}) {
  if (!slide) return;
  pause();
  const step = currentStep() + by;
  if (step >= 1 && step <= slide.steps) return goToStep(step);
  if (!held) leave(by);
}

/** Next and Back. A film is not stepped: Next plays it, then skips to its end, then leaves it. */
function turn(by, { held = false } = {}) {
  if (!slide?.films) return move(by, { held });
  if (held || isBusy()) return;
  const end = by > 0 ? slide.steps : 1;
  if (by > 0 && currentStep() < end && !isPlaying()) return play();
  pause();
  currentStep() === end ? leave(by) : goToStep(end);
}

function leave(by) {
  if (isBusy()) return;
  const beyond = by > 0 ? slide.after : slide.before;
  const neighbour = lessons[lessons.indexOf(slide.lesson) + by];
  if (beyond) go({ set: beyond });
  else if (neighbour) openLesson(neighbour);
}

function showPosition() {
  const count = slide.steps > 1 ? `${slide.step} / ${slide.steps}` : "";
  byId("position").textContent = slide.place ? `${slide.place} · move ${count}` : count;
  byId("back").disabled = slide.lesson === lessons[0] && slide.step === 1;
  byId("onward").disabled = slide.lesson === lessons.at(-1);
}

function showEnds({ options = [], chosen = {} } = {}) {
  const names = new Map(options);
  ENDS.forEach((end, i) => {
    byId(`${end}-end`).hidden = !(end in chosen);
    boxes[i].fill(options);
    boxes[i].show(names.get(chosen[end]) ?? chosen[end] ?? "");
  });
}

/** Dash makes the controls anew for each slide, which costs them their value and the focus. */
function restoreControls() {
  for (const list of document.querySelectorAll("[data-parameter]")) {
    list.value = list.dataset.value;
  }
  if (focusIsLost()) byId(focused)?.focus({ preventScroll: true });
  afterPaint().then(passFocusOn);
}

const focusIsLost = () => focused && (document.activeElement === document.body || document.activeElement.disabled);

/** When the control in use is gone for good: to a puzzle's next move, or else to the way on. */
function passFocusOn() {
  if (!focusIsLost()) return;
  const moves = focused.startsWith("move-") ? ["[id^=move-]:not(.spent)", "[id^=move-]"] : [];
  const heirs = [...moves, "#onward:enabled", "#back"].map((selector) => document.querySelector(selector));
  heirs.find(Boolean).focus({ preventScroll: true });
}

onRelay("state", (state) => {
  if (!arrived(state)) return;
  const another = state.lesson !== slide?.lesson;
  slide = state;
  setProps("shown", { data: state.lesson });
  document.title = `${state.lessonTitle} · spulviz`;
  document.body.dataset.shown = state.lesson;
  for (const button of lessonButtons) button.ariaCurrent = button.dataset.lesson === state.lesson ? "step" : null;
  showTyped(state.typed, another);
  if (state.panes) {
    showEnds(state.ends);
    byId("stage").className = state.layout;
    byId("stage").dataset.panes = state.panes.length;
    showPanes(state.panes);
  }
  loadFilms(state.films, { steps: state.steps, currentStep, goToStep });
  if (state.films) showFrame(state.step);
  showPosition();
  restoreControls();
});

new MutationObserver(restoreControls).observe(document.querySelector("main"), {
  subtree: true,
  childList: true,
  attributeFilter: ["data-value"],
});
document.addEventListener("focusin", (event) => (focused = event.target.id));
document.addEventListener("pointerdown", () => (focused = ""));
on("click", "[data-lesson]", (button) => openLesson(button.dataset.lesson));
on("click", "#back", () => turn(-1));
on("click", "#onward", () => turn(1));
on("change", "[data-parameter]", (list) => {
  list.dataset.value = list.value;
  go({ set: { [list.dataset.parameter]: list.value, step: null, formula: null } });
});
document.addEventListener("keydown", (event) => {
  // A presenter's remote control sends the page keys.
  const by = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 }[event.key];
  const modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
  // On a list that has just been used, left and right would change the choice unawares.
  // The remote control still works after a choice in a search box.
  const editing = isTyping(event) && !event.target.matches(event.key.startsWith("Page") ? "select, input" : "select");
  const jump = slide && !isTyping(event) && { Home: 1, End: slide.steps }[event.key];
  if (!(by || jump) || modified || editing || document.querySelector("dialog")) return;
  event.preventDefault();
  if (jump) {
    pause();
    return goToStep(jump);
  }
  if (event.repeat && event.timeStamp - lastKey < QUICKEST_REPEAT) return;
  lastKey = event.timeStamp;
  (event.key.startsWith("Page") ? turn : move)(by, { held: event.repeat });
});

start();
