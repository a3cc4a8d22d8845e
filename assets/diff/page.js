// The diff page.
import { byId, on } from "../shared/dom.js";
import { go, parameters } from "../shared/navigation.js";
import { startPage } from "../survey/frame.js";
import { showGrid } from "../survey/grid.js";
import { showSlots } from "../survey/slots.js";

on("click", "#swap", () => {
  const view = parameters();
  go({ set: { network: view.get("new"), new: view.get("network"), stopped: null, row: null } });
});

startPage((state, isNew) => {
  if (!isNew) return;
  byId("swap").disabled = !state.slots.new.key;
  showSlots(state);
  setTimeout(showGrid);
});
