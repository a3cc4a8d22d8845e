// The atlas of a large network (see spulviz/drawing/atlas.py) as Cytoscape elements.
// They are made once and never restyled: names and marks are on a canvas above (overlay.js).
import { lighten } from "../shared/cytoscape.js";
import { setProps, themeColour as colour } from "../shared/dom.js";
import { openPanel } from "../shared/panels.js";
import { rule } from "../shared/stylesheet.js";
import { createOverlay } from "./overlay.js";

// Past this many nodes, modules start closed and open when they are clicked or zoomed into.
const MOST_NODES = 2600;
const OPENING_PITCH = 13;
const NAMING_PITCH = 95; // pixels between nodes at which all names have room

function style() {
  return [
    rule("core", { "active-bg-opacity": 0 }),
    rule("node", { width: "data(size)", height: "data(size)", "background-color": colour("node"), "overlay-opacity": 0 }),
    rule("edge", { "curve-style": "haystack", "haystack-radius": 0, width: 1.6, "line-color": colour("faint"), events: "no" }),
    rule("edge.far", { width: 0.8, opacity: 0.22 }),
  ];
}

export async function openOverview() {
  let atlas = null;
  let state = null;
  let opened = new Set();

  const tip = (node) => {
    const i = node.data("index");
    const verdict = state?.marks.verdictNames?.[state.marks.verdicts[i]];
    const facts = [atlas.ids[i], atlas.formulas[i], `${atlas.degrees[i]} neighbours`];
    return [atlas.names[i], facts.filter(Boolean).join(" · "), verdict && `As a target: ${verdict}`];
  };
  const panel = await openPanel("overview", { style, tip });
  const { cy } = panel;
  lighten(cy);
  const overlay = createOverlay(cy, () => ({ atlas, state, opened }));

  function open(modules) {
    opened = new Set(modules);
    setProps("overview", { elements: atlas ? elements(atlas, opened) : [] });
    overlay.redraw();
  }

  function openWhatIsInView() {
    if (!atlas?.modules.length || atlas.ids.length <= MOST_NODES) return;
    const { x1, y1, x2, y2 } = cy.extent();
    const near = cy.zoom() * atlas.pitch >= OPENING_PITCH;
    const inView = atlas.modules.flatMap(({ box: [x, y, width, height] }, module) =>
      near && x < x2 && x + width > x1 && y < y2 && y + height > y1 ? [module] : [],
    );
    if (inView.some((module) => !opened.has(module)) || (opened.size && !near)) open(inView);
  }

  let settling = null;
  cy.on("viewport", () => {
    clearTimeout(settling);
    settling = setTimeout(openWhatIsInView, 150);
  });

  // From afar a metabolite is too small to hit, so a click on a module's ground zooms into it,
  // and the next one closer still.
  cy.on("tap", ({ target, position: { x, y } }) => {
    if (target !== cy || !atlas || cy.zoom() * atlas.pitch > 0.8 * NAMING_PITCH) return;
    const hit = atlas.modules.find(({ box: [left, top, w, h] }) => x >= left && x < left + w && y >= top && y < top + h);
    const [left, top, width, height] = hit?.box ?? [];
    const zoom = 0.96 * Math.min(cy.width() / width, cy.height() / height);
    if (!(zoom > 1.2 * cy.zoom())) return cy.zoom({ level: Math.min(4 * cy.zoom(), NAMING_PITCH / atlas.pitch), position: { x, y } });
    const pan = { x: cy.width() / 2 - (left + width / 2) * zoom, y: cy.height() / 2 - (top + height / 2) * zoom };
    cy.viewport({ zoom, pan });
  });

  return {
    cy,
    showAtlas(next) {
      atlas = next && { ...next, indexOf: new Map(next.ids.map((id, i) => [id, i])) };
      const whole = atlas && (atlas.ids.length <= MOST_NODES || !atlas.modules.length);
      open(whole ? atlas.moduleOf : []);
      if (atlas) panel.show(bounds(atlas));
    },
    showMarks(next) {
      state = next;
      overlay.redraw();
    },
  };
}

function elements({ ids, names, points, degrees, moduleOf, links, pitch }, opened) {
  const isOpen = (i) => opened.has(moduleOf[i]);
  const nodes = ids.flatMap((metabolite, index) => {
    const size = pitch * Math.min(0.5, 0.36 + 0.015 * degrees[index]);
    const data = { id: `n${index}`, metabolite, index, size, tip: [names[index]] };
    return isOpen(index) ? [{ data, position: { x: points[index][0], y: points[index][1] }, classes: "" }] : [];
  });
  const edges = links.flatMap(([a, b, reaction]) => {
    const data = { id: `e${a}-${b}`, source: `n${a}`, target: `n${b}`, reaction };
    const far = moduleOf[a] !== moduleOf[b] || Math.hypot(points[a][0] - points[b][0], points[a][1] - points[b][1]) > 14 * pitch;
    return isOpen(a) && isOpen(b) ? [{ data, classes: far ? "far" : "" }] : [];
  });
  return [...nodes, ...edges];
}

function bounds({ points, pitch }) {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]).sort((a, b) => a - b));
  const [left, top] = [xs[0] - 1.5 * pitch, ys[0] - 3.5 * pitch];
  return [xs.at(-1) + 1.5 * pitch - left, ys.at(-1) + 1.5 * pitch - top, left, top];
}
