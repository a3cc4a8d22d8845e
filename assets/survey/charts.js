// Paints the figures of charts.py in the theme's colours, and opens their marks by click or key.
import { byId, element, on, onRelay, setProps, themeColour } from "../shared/dom.js";
import { openExample } from "./frame.js";

const MOVES = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1, PageDown: 10, PageUp: -10, Home: -Infinity, End: Infinity };
const COLOUR_KEYS = /color/;

const spoken = element("div", { id: "spoken", role: "status" });
document.body.append(spoken);

let charts = {};
let current = 0;
let lastClick = null;

/** `--tie` is a colour of the theme, and `--tie:0.25` the same with that opacity. */
function colour(token) {
  const [name, opacity] = token.slice(2).split(":");
  if (!opacity) return themeColour(name);
  const [red, green, blue] = themeColour(name).match(/\w\w/g).map((hex) => parseInt(hex, 16));
  return `rgba(${red},${green},${blue},${opacity})`;
}

function coloured(key, value) {
  if (key === "colorscale") return value.map(([stop, token]) => [stop, colour(token)]);
  return COLOUR_KEYS.test(key) && typeof value === "string" ? colour(value) : value;
}

function paint() {
  const { fontFamily, fontSize } = getComputedStyle(document.querySelector(".chart"));
  for (const [name, chart] of Object.entries(charts)) {
    const figure = JSON.parse(JSON.stringify(chart.figure), coloured);
    const font = { family: fontFamily, size: parseFloat(fontSize) };
    Object.assign(figure.layout, {
      font: { ...font, color: themeColour("ink") },
      paper_bgcolor: themeColour("surface"),
      plot_bgcolor: themeColour("surface"),
      hoverlabel: { bgcolor: themeColour("ink"), font: { ...font, color: themeColour("surface") }, align: "left" },
    });
    for (const axis of [figure.layout.xaxis, figure.layout.yaxis]) if (axis.title) axis.title.font = font;
    byId(`${name}-title`).textContent = chart.title;
    setProps(`${name}-chart`, { figure });
  }
}

const marksOf = (holder) => charts[holder.dataset.chart]?.marks ?? [];
const plotIn = (holder) => holder.querySelector(".js-plotly-plot");

function pointAt(holder, index) {
  const marks = marksOf(holder);
  current = Math.max(0, Math.min(index, marks.length - 1));
  const mark = marks[current];
  if (!mark || !plotIn(holder)) return;
  window.Plotly.Fx.hover(plotIn(holder), [{ curveNumber: mark.trace, pointNumber: mark.at }]);
  spoken.textContent = mark.text;
}

onRelay("charts", (next) => {
  charts = next;
  paint();
});
document.addEventListener("restyle", () => document.querySelector(".chart") && paint());

for (const name of ["shares", "lengths", "causes"]) {
  onRelay(`${name}-chart`, (click) => {
    if (!click) return;
    setProps(`${name}-chart`, { clickData: null }); // or the same mark could not be clicked again
    const { curveNumber, pointNumber } = click.points[0];
    const mark = charts[name].marks.find(({ trace, at }) => trace === curveNumber && String(at) === String(pointNumber));
    if (mark) openExample(mark.open, lastClick);
  });
}
document.addEventListener("pointerdown", (event) => (lastClick = event), { capture: true });
on("focusin", "[data-chart]", (holder) => holder.matches(":focus-visible") && pointAt(holder, 0));
on("focusout", "[data-chart]", (holder) => plotIn(holder) && window.Plotly.Fx.unhover(plotIn(holder)));
on("keydown", "[data-chart]", (holder, event) => {
  const mark = marksOf(holder)[current];
  if (event.key === "Enter" && mark) return openExample(mark.open, event);
  if (!(event.key in MOVES) || event.altKey) return;
  event.preventDefault();
  pointAt(holder, current + MOVES[event.key]);
});
