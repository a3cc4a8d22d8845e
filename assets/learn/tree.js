// The tree of stored paths, from left to right, as SVG that the stylesheet colours.
import { element } from "../shared/dom.js";

/** A step's label, or its set of labels. */
export const stepLabel = (edges) => (edges.length > 1 ? `{${edges.map((edge) => edge[2])}}` : edges[0][2]);

function svg(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** By path: its depth, and a row midway between those of its children. */
function arrange(film, { root, stored }) {
  const children = new Map();
  for (let at = root; at < stored; at++) {
    children.set(at, []);
    children.get(film.paths[at].parent)?.push(at);
  }
  const places = new Map();
  let rows = 0;
  function place(at, depth) {
    const below = children.get(at).map((child) => place(child, depth + 1));
    const row = below.length ? (below[0] + below.at(-1)) / 2 : rows++;
    places.set(at, { depth, row, leaf: !below.length });
    return row;
  }
  place(root, 0);
  return { places, rows, depth: Math.max(...[...places.values()].map((each) => each.depth)) };
}

/** `current` lists the paths to mark. Text is left out where it would not fit. */
export function drawTree(holder, film, frame, current) {
  if (frame.stored === frame.root) return holder.append(element("p", { className: "muted" }, "Nothing yet"));
  const { clientWidth: width, clientHeight: height } = holder;
  const em = parseFloat(getComputedStyle(holder).fontSize);
  const { places, rows, depth } = arrange(film, frame);
  const pitch = Math.min(3.2 * em, (height - 0.8 * em) / rows);
  // A letter or two fit into a node. Longer names stand beside the leaves.
  const lettered = Object.values(film.names).every((name) => name.length <= 2);
  const captioned = !lettered && pitch >= 0.75 * em;
  const stride = Math.min(7.5 * em, (width - (captioned ? 9.5 : 2.4) * em) / Math.max(depth, 1));
  const radius = Math.max(1.5, Math.min(lettered ? 0.8 * em : 0.4 * em, pitch * 0.47, stride * 0.3));
  const centre = (at) => [1.2 * em + places.get(at).depth * stride, height / 2 + (places.get(at).row - (rows - 1) / 2) * pitch + 0.2 * em];
  const newest = frame.lines.includes("keep") ? frame.stored - 1 : null;

  const [lines, dots, texts] = [[], [], []];
  for (const at of places.keys()) {
    const path = film.paths[at];
    const [x, y] = centre(at);
    const state = at === newest ? "kept" : current.includes(at) ? "walk" : "";
    const name = film.names[path.node];
    const mask = path.mask.length ? `, has used critical ${path.mask.join(", ")}` : "";
    const waiting = at >= frame.waiting ? "waiting" : "";
    dots.push(svg("circle", { cx: x, cy: y, r: radius, class: `${state} ${waiting}` }, svg("title", {}, name + mask)));
    if (lettered && radius >= 0.42 * em) {
      texts.push(svg("text", { x, y, class: `name ${state}`, "font-size": radius * 1.35 }, name));
    }
    if (captioned && places.get(at).leaf) {
      const size = Math.min(0.85 * em, pitch * 0.95);
      texts.push(svg("text", { x: x + radius + 4, y, class: "leaf", "font-size": size }, name.length > 20 ? `${name.slice(0, 19)}…` : name));
    }
    if (path.parent === null) continue;
    const [fromX, fromY] = centre(path.parent);
    lines.push(svg("line", { x1: fromX, y1: fromY, x2: x, y2: y, class: state }));
    const label = stepLabel(path.edges);
    const size = Math.min(em, Math.max(pitch * 0.8, state ? 0.85 * em : 0), ((lettered ? 1.8 : 1.25) * (stride - 2 * radius)) / label.length);
    if (size >= 0.6 * em && (lettered || state)) {
      const share = label.length > 2 ? 0.5 : 0.62;
      const spot = { x: fromX + (x - fromX) * share, y: fromY + (y - fromY) * share - (label.length > 2 ? 0.75 * size : 0) };
      texts.push(svg("text", { ...spot, class: `label ${state}`, "font-size": size }, label));
    }
  }
  const description = `A tree of ${places.size} stored paths, ${depth} steps deep`;
  holder.append(svg("svg", { width, height, role: "img", "aria-label": description }, ...lines, ...dots, ...texts));
}
