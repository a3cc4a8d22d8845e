// The gaps page.
import { byId, onRelay, setProps, themeColour } from "../shared/dom.js";
import { go } from "../shared/navigation.js";
import { openPanel } from "../shared/panels.js";
import { panelStyle, rule, sized, stroked } from "../shared/stylesheet.js";
import { saveCsv, startPage } from "../survey/frame.js";
import { showSlots } from "../survey/slots.js";

const ENDS = ["source", "target"];

const style = () => [
  ...panelStyle(),
  rule("edge.borrowed", {
    ...stroked("blocked", 4),
    color: themeColour("blocked"),
    "line-style": "dashed",
    "line-dash-pattern": [5, 4],
  }),
  rule("node.foreign", { ...sized(2.7), shape: "hexagon", "background-color": themeColour("blocked") }),
];

const panel = await openPanel("gap-panel", { style });
let options = [];
let ends = [null, null];

/** A dropdown forgets a value that it has no option for, so both are set at once. */
function showEnds() {
  ENDS.forEach((box, i) => {
    const value = ends[i];
    const isKnown = value === null || options.some((option) => option.value === value);
    setProps(box, { value, options: isKnown ? options : [{ value, label: value }, ...options] });
  });
}

onRelay("catalogue", (catalogue) => {
  options = catalogue;
  showEnds();
});
ENDS.forEach((box, i) =>
  onRelay(box, (value = null) => {
    if (value === ends[i]) return;
    ends[i] = value;
    go({ set: { [box]: value } });
  }),
);

startPage((state) => {
  showSlots(state);
  ends = [...state.ends];
  showEnds();
  if (state.hasResults) panel.show(state.frame);
  byId("download-steps").onclick = () => saveCsv(`gap ${state.ends.join(" ")}`, state.csv);
});
