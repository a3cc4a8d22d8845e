// Draws what changes over the overview: paths, verdicts, and as many names as have room.
// Restyling thousands of Cytoscape elements takes seconds; this takes milliseconds.
import { element, themeColour } from "../shared/dom.js";
import { FONT, VERDICT_SHAPES } from "../shared/stylesheet.js";

const NAMES_FROM_PITCH = 15; // pixels between neighbouring nodes
const OUTLINES = {
  rectangle: [[-0.85, -0.85], [0.85, -0.85], [0.85, 0.85], [-0.85, 0.85]],
  triangle: [[0, -1.3], [1.2, 0.95], [-1.2, 0.95]],
  diamond: [[0, -1.35], [1.35, 0], [0, 1.35], [-1.35, 0]],
  star: [[0, -1.4], [0.85, 1.2], [-1.35, -0.4], [1.35, -0.4], [-0.85, 1.2]],
};

/** `content()` gives the current `{atlas, state, opened}`. */
export function createOverlay(cy, content) {
  const [ground, canvas] = ["ground", "overlay"].map((id) => element("canvas", { id }));
  cy.container().before(ground);
  cy.container().after(canvas);
  let requested = false;

  function redraw() {
    if (requested) return;
    requested = true;
    requestAnimationFrame(() => {
      requested = false;
      const [below, above] = [ground, canvas].map((layer) => painter(layer, cy));
      const { atlas, state, opened } = content();
      if (!atlas || !state) return;
      drawTiles(below, atlas, opened);
      drawVerdicts(above, atlas, state.marks);
      drawPaths(above, atlas, state);
      drawModuleNames(above, atlas);
      drawMetaboliteNames(above, atlas);
    });
  }

  cy.on("viewport resize", redraw);
  document.addEventListener("restyle", redraw);
  return { redraw };
}

function painter(canvas, cy) {
  const [width, height, zoom, pan] = [cy.width(), cy.height(), cy.zoom(), cy.pan()];
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.lineJoin = "round";
  pen.textBaseline = "top";
  const colours = {};
  return {
    pen,
    zoom,
    width,
    height,
    unit: parseFloat(getComputedStyle(document.documentElement).fontSize) / 14,
    taken: [],
    colour: (name) => (colours[name] ??= themeColour(name)),
    at: ([x, y]) => [x * zoom + pan.x, y * zoom + pan.y],
    sees: ([x, y]) => x > -10 && y > -10 && x < width + 10 && y < height + 10,
  };
}

function drawTiles({ pen, at, zoom, colour, sees }, { modules, points, moduleOf, pitch }, opened) {
  pen.fillStyle = colour("page");
  for (const { box } of modules) {
    const [x, y] = at(box);
    pen.beginPath();
    pen.roundRect(x + 1, y + 1, box[2] * zoom - 2, box[3] * zoom - 2, 4);
    pen.fill();
  }
  pen.fillStyle = colour("faint");
  const size = Math.max(1, pitch * zoom * 0.4);
  points.forEach((point, i) => {
    const [x, y] = at(point);
    if (!opened.has(moduleOf[i]) && sees([x, y])) pen.fillRect(x - size / 2, y - size / 2, size, size);
  });
}

function trace(pen, shape, [x, y], radius) {
  pen.beginPath();
  if (shape === "ellipse") pen.arc(x, y, radius, 0, 2 * Math.PI);
  else OUTLINES[shape].forEach(([dx, dy]) => pen.lineTo(x + dx * radius, y + dy * radius));
  pen.closePath();
}

function drawVerdicts({ pen, at, zoom, colour, sees }, { points, pitch }, { verdicts = "", verdictNames }) {
  const radius = Math.max(1.2, pitch * zoom * 0.33);
  [...verdicts].forEach((code, i) => {
    const [verdict, point] = [verdictNames[code], at(points[i])];
    if (!verdict || !sees(point)) return;
    pen.fillStyle = colour(verdict);
    trace(pen, VERDICT_SHAPES[verdict], point, radius);
    pen.fill();
  });
}

function drawPaths(paint, atlas, { marks, ends }) {
  const { pen, colour, unit } = paint;
  const place = (id) => atlas.indexOf.has(id) && paint.at(atlas.points[atlas.indexOf.get(id)]);
  for (const [side, thickness] of [["spul", 3.6], ["bfs", 2.2]]) {
    for (const [source, target, repeated] of marks[side] ?? []) {
      pen.strokeStyle = pen.fillStyle = colour(repeated ? "warning" : side);
      pen.lineWidth = (repeated ? 3 : thickness) * unit;
      pen.setLineDash(repeated ? [7, 4] : []);
      pen.beginPath();
      pen.moveTo(...place(source));
      pen.lineTo(...place(target));
      pen.stroke();
      trace(pen, "ellipse", place(target), 3.2 * unit);
      pen.fill();
    }
  }
  pen.setLineDash([]);
  const radius = 6 * unit;
  const points = ends.map((end) => end && place(end[0]));
  points.forEach((point, i) => {
    if (!point) return;
    [pen.fillStyle, pen.strokeStyle, pen.lineWidth] = [colour(i ? "ink" : "surface"), colour("ink"), 3];
    trace(pen, i ? "rectangle" : "ellipse", point, radius);
    pen.fill();
    pen.stroke();
    paint.taken.push([point[0] - radius, point[1] - radius, 2 * radius, 2 * radius]);
  });
}

function drawModuleNames(paint, { modules, pitch }) {
  const { pen, zoom, unit } = paint;
  for (const { name, box } of modules) {
    const [[left, top], width, height] = [paint.at(box), box[2] * zoom, box[3] * zoom];
    // A name stays in view for as long as its tile does.
    const [x, y] = [Math.max(left, 0) + 4, Math.max(top, 0) + 3];
    const room = Math.min(left + width, paint.width) - x - 2;
    const size = Math.min(15, Math.max(width < 55 ? 8.5 : 10, pitch * zoom * 1.2)) * unit;
    if (room < 24 || top + height - y < 2 * size || y > paint.height) continue;
    pen.font = `bold ${size}px ${FONT}`;
    const lines = wrap(pen, name, room, width > 260 ? 1 : 2);
    paint.taken.push([x, y, Math.max(...lines.map((line) => pen.measureText(line).width)), lines.length * size]);
    write(paint, lines, x, y, size, "ink");
  }
}

function drawMetaboliteNames(paint, { points, names, degrees, pitch }) {
  const { pen, zoom, unit, taken } = paint;
  if (pitch * zoom < NAMES_FROM_PITCH) return;
  const [size, radius] = [11 * unit, pitch * zoom * 0.25];
  const visible = points.map((point, i) => [i, paint.at(point)]).filter(([, point]) => paint.sees(point));
  visible.sort(([a], [b]) => degrees[b] - degrees[a]);
  const dots = visible.map(([, [x, y]]) => [x - radius, y - radius, 2 * radius, 2 * radius]);
  const isFree = ([x, y, w, h]) =>
    x > 0 && x + w < paint.width && !taken.some((b) => x < b[0] + b[2] && b[0] < x + w && y < b[1] + b[3] && b[1] < y + h);
  [pen.font, pen.textAlign] = [`${size}px ${FONT}`, "center"];
  for (const [rank, [i, [x, y]]] of visible.entries()) {
    // The largest hub is surrounded by dots, yet it is what the eye looks for: its name may cover some.
    if (rank === 1) taken.push(...dots);
    // Up close, each name has the room below its dot. It is never above, where it could be another's.
    const close = pitch * zoom > 70 * unit;
    const lines = close ? wrap(pen, names[i], pitch * zoom - 5, 3) : wrap(pen, names[i], 120 * unit, 1);
    const [w, h] = [Math.max(...lines.map((line) => pen.measureText(line).width)) + 4, lines.length * size];
    const spots = [[x - w / 2, y + radius], [x + radius + 1, y - h / 2], [x - radius - w - 1, y - h / 2]];
    const spot = spots.find((corner) => isFree([...corner, w, h]));
    if (!spot) continue;
    taken.push([...spot, w, h]);
    write(paint, lines, spot[0] + w / 2, spot[1], size, "ink");
  }
}

function write({ pen, colour }, lines, x, y, size, ink) {
  [pen.strokeStyle, pen.fillStyle, pen.lineWidth] = [colour("page"), colour(ink), 3];
  lines.forEach((line, row) => {
    pen.strokeText(line, x, y + row * size);
    pen.fillText(line, x, y + row * size);
  });
}

/** At most `most` lines of at most `width` pixels; what does not fit ends in an ellipsis. */
function wrap(pen, text, width, most) {
  const fits = (line) => pen.measureText(line.trimEnd()).width <= width;
  const lines = [""];
  for (const piece of text.slice(0, 120).split(/(?<=[ /]|[a-z]{2}-)/)) {
    if (lines.at(-1) && lines.length < most && !fits(lines.at(-1) + piece)) lines.push("");
    lines[lines.length - 1] += piece;
  }
  return lines.map((line) => {
    if (fits(line)) return line.trimEnd();
    while (line && !fits(`${line}…`)) line = line.slice(0, -1);
    return `${line}…`;
  });
}
