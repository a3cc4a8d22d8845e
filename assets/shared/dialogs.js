// The two questions that opening a network can need.
import { element } from "./dom.js";

const ROLES = { "": "(not used)", source: "Source", target: "Target", reaction: "Reaction", equation: "Equation" };

/** Resolves to pasted text, or to null. */
export function askForText() {
  const area = element("textarea", {
    rows: 10,
    ariaLabel: "Reactions or a table",
    spellcheck: false,
    placeholder: "R1: A <=> B + C\nR2: B -> D\nR3: D -> E\nR4: E -> C",
  });
  const advice = "One equation a line, or cells copied from a spreadsheet.";
  return ask("Paste reactions", [element("p", {}, advice), area], () => area.value.trim());
}

/** Resolves to column numbers by role, or to null. */
export function askForColumns(name, preview, complaint) {
  const width = Math.max(...preview.map((row) => row.length));
  const selects = Array.from({ length: width }, (_, column) =>
    element(
      "select",
      { ariaLabel: `Column ${column + 1}` },
      ...Object.entries(ROLES).map(([role, label]) => new Option(label, role)),
    ),
  );
  const row = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  const table = element("table", {}, row("th", selects), ...preview.map((cells) => row("td", cells)));
  const advice = "Mark the equation column, or the source and target columns and the reaction if there is one.";
  const content = [element("p", {}, complaint || advice), element("div", { className: "preview", tabIndex: 0 }, table)];
  return ask(`Which column is which in ${name}?`, content, () => {
    const chosen = selects.flatMap((select, column) => (select.value ? [[select.value, column + 1]] : []));
    const columns = Object.fromEntries(chosen);
    const distinct = chosen.length === Object.keys(columns).length;
    return distinct && (columns.equation || (columns.source && columns.target)) ? columns : null;
  });
}

/** `read` gives the answer, or nothing while the form is incomplete. */
function ask(title, content, read) {
  const open = element("button", { className: "primary", value: "open", disabled: true }, "Open");
  const buttons = element("div", { className: "buttons" }, element("button", {}, "Cancel"), open);
  const form = element("form", { method: "dialog" }, element("h2", {}, title), ...content, buttons);
  form.addEventListener("input", () => (open.disabled = !read()));
  const dialog = element("dialog", { ariaLabel: title }, form);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "open" ? read() : null);
    }),
  );
}
