// The census page.
import "../shared/files.js";
import "./charts.js";
import { byId } from "../shared/dom.js";
import { saveCsv, startPage } from "./frame.js";
import { showGrid } from "./grid.js";

startPage((state, isNew) => {
  byId("about").textContent = state.about;
  document.title = `Census of ${state.networkName} · spulviz`;
  byId("download-paper-table").disabled = !state.paperTable;
  byId("download-paper-table").onclick = () => saveCsv(`${state.networkName} table 2`, state.paperTable);
  if (isNew) setTimeout(showGrid);
});
