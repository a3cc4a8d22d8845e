// The diff page.
import { byId, on } from "../shared/dom.js";
import { go, goTo, parameters } from "../shared/navigation.js";
import { startPage } from "../survey/frame.js";
import { openRowsWith, returnToRow, showGrid } from "../survey/grid.js";
import { showSlots } from "../survey/slots.js";

on("click", "#swap", () => {
  const view = parameters();
  go({ set: { network: view.get("new"), new: view.get("network"), stopped: null, row: null } });
});

openRowsWith(([source, target], event) => {
  const next = new URLSearchParams(location.search); // which has the row
  next.set("source", source);
  next.set("target", target);
  event?.ctrlKey || event?.metaKey ? window.open(`?${next}`) : goTo(next);
}, "its old path beside its new one");

function showPair(isWanted) {
  const dialog = byId("pair");
  dialog.onclose = () => {
    if (parameters().has("source")) go({ set: { source: null, target: null } });
    if (dialog.contains(document.activeElement)) document.activeElement.blur();
    returnToRow();
  };
  if (isWanted !== dialog.open) isWanted ? dialog.showModal() : dialog.close();
}

on("click", "#close-pair", () => byId("pair").close());
// The content fills the dialog, so only a click on the backdrop has the dialog as its target.
on("click", "#pair", (dialog, event) => event.target === dialog && dialog.close());

startPage((state, isNew) => {
  if (!isNew) return;
  byId("swap").disabled = !state.slots.new.key;
  showSlots(state);
  showPair(state.hasPair);
  setTimeout(showGrid);
});
