// Paints the figures of charts.py in the theme's colours, and opens their marks by click or key.
import { byId, element, on, onRelay, setProps, themeColour } from "../shared/dom.js";
import { openExample } from "./frame.js";

const MOVES = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1, PageDown: 10, PageUp: -10, Home: -Infinity, End: Infinity };

const spoken = element("div", { id: "spoken", role: "status" });
document.body.append(spoken);

let charts = {};
let current = 0;
let lastClick = null;

/** `--tie` is a colour of the theme, and `--tie:0.25` that much of it on the background. */
function colour(token) {
  const [name, share] = token.slice(2).split(":");
  if (!share) return themeColour(name);
  const [front, back] = [name, "surface"].map((each) => {
    const probe = element("span", { style: `color: ${themeColour(each)}` });
    return probe.style.color.match(/\d+/g); // as rgb(), however it was written
  });
  return `rgb(${front.map((value, i) => Math.round(value * share + back[i] * (1 - share)))})`;
}

function coloured(key, value) {
  if (key === "colorscale") return value.map(([stop, token]) => [stop, colour(token)]);
  return key.endsWith("color") && typeof value === "string" ? colour(value) : value;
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
  const { type, x0, y0, dy } = charts[holder.dataset.chart].figure.data[mark.trace];
  const point = type === "heatmap" ? { xval: x0 + mark.at[1], yval: y0 + dy * mark.at[0] } : { pointNumber: mark.at };
  window.Plotly.Fx.hover(plotIn(holder), [{ curveNumber: mark.trace, ...point }]);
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
    const { curveNumber, pointNumber, x, y } = click.points[0];
    const { type, x0, y0, dy } = charts[name].figure.data[curveNumber];
    // Dash leaves out the number of a heat map's cell.
    const point = type === "heatmap" ? [Math.round((y - y0) / dy), Math.round(x - x0)] : pointNumber;
    const mark = charts[name].marks.find(({ trace, at }) => trace === curveNumber && String(at) === String(point));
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
