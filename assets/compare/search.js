// The search boxes, which do from the keyboard what clicks do.
import { onRelay, setProps } from "../shared/dom.js";
import { go } from "../shared/navigation.js";

const ENDS = ["source", "target"];
const shown = { source: null, target: null };
let known = new Set();

const option = ([id, name]) => ({ value: id, label: name === id ? id : `${name} · ${id}` });

// The shortest name that matches is the likeliest: "pyruvate" before "phosphoenolpyruvate".
const options = (entries) => entries.map(option).sort((a, b) => a.label.length - b.label.length);

export function fillSearchBoxes({ metabolites, compounds }) {
  known = new Set(metabolites.map(([id]) => id));
  const all = options(metabolites);
  for (const box of [...ENDS, "knock-out"]) setProps(box, { options: all });
  setProps("add-currency", { options: options(compounds) });
}

/** `ends` holds `[id, name]` or null, for the source and the target. */
export function showEnds(ends) {
  ENDS.forEach((box, i) => {
    const id = ends[i]?.[0] ?? null;
    // A dropdown forgets a value that it has no option for, and the options come later.
    const stopgap = id !== null && !known.has(id);
    if (id === shown[box] && !stopgap) return;
    shown[box] = id;
    setProps(box, { value: id, ...(stopgap ? { options: [option(ends[i])] } : {}) });
  });
}

for (const box of ENDS) {
  onRelay(box, (value = null) => {
    if (value === shown[box]) return;
    shown[box] = value;
    go({ set: { [box]: value ?? "", pick: null } });
  });
}

function onPick(box, change) {
  onRelay(box, (value) => {
    if (!value) return;
    setProps(box, { value: null });
    go(change(value));
  });
}

onPick("knock-out", (id) => ({ add: ["without", `metabolite:${id}`], set: { pick: null } }));
onPick("add-currency", (key) => ({ add: ["currency", key], remove: ["keep", key] }));
