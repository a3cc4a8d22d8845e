// A box that finds one of thousands of entries as the user types (see `search_box` in shell.py).
// Dash's dropdown would not do: once it holds a value, typing no longer searches, and it fails axe.
import { byId, element, until } from "./dom.js";

const MOST_SHOWN = 40;
const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

/** Entries whose id or name has every word, the closest first. */
function matches(entries, text) {
  const wanted = folded(text).trim();
  const words = wanted.split(/\s+/);
  const rank = ({ id, keys: [idKey, nameKey] }) => {
    if (id === text.trim()) return 0;
    const bare = nameKey.replace(/ \[[^\]]*\]$/, "");
    if (idKey === wanted || nameKey === wanted || bare === wanted) return 1;
    if (bare.replace(/^[dl]-/, "") === wanted) return 2;
    return nameKey.startsWith(wanted) || idKey.startsWith(wanted) ? 3 : 4;
  };
  return entries
    .filter(({ keys }) => words.every((word) => keys[0].includes(word) || keys[1].includes(word)))
    .map((entry) => [rank(entry), entry])
    .sort(([a, first], [b, second]) => a - b || (wanted ? first.name.length - second.name.length : 0))
    .map(([, entry]) => entry);
}

/**
 * Resolves to `{fill, show}`. `fill` takes `[id, name, value]` entries, and `show` the text to display.
 * `pick` gets the chosen entry's value (by default its id), or null if the box was emptied.
 */
export async function openSearchBox(id, pick) {
  const holder = await until(() => byId(`${id}-box`));
  const list = element("ul", { id: `${id}-matches`, role: "listbox", ariaLabel: "Matches", hidden: true });
  const input = element("input", {
    id,
    type: "text",
    role: "combobox",
    autocomplete: "off",
    spellcheck: false,
    placeholder: holder.dataset.placeholder,
    ariaLabel: holder.dataset.label,
    ariaAutoComplete: "list",
    ariaExpanded: "false",
  });
  input.setAttribute("aria-controls", list.id);
  holder.append(input, list);
  let [entries, found, active, shown, typed] = [null, [], 0, "", false];

  function search() {
    const all = matches(entries ?? [], typed ? input.value : "");
    found = all.slice(0, MOST_SHOWN);
    const rows = found.map((entry, i) =>
      element(
        "li",
        { id: `${list.id}-${i}`, role: "option", onclick: () => choose(entry) },
        entry.name,
        element("small", {}, entry.id === entry.name ? "" : ` ${entry.id}`),
      ),
    );
    const rest = all.length - found.length;
    const remark = !entries ? "Loading…" : !all.length ? "Nothing matches." : rest ? `${rest} more. Type to narrow.` : "";
    if (remark) rows.push(element("li", { role: "option", ariaDisabled: "true" }, remark));
    list.replaceChildren(...rows);
    [list.hidden, input.ariaExpanded] = [false, "true"];
    activate(typed ? 0 : -1);
  }

  function activate(index) {
    active = Math.min(index, found.length - 1);
    [...list.children].forEach((row, i) => (row.ariaSelected = String(i === active)));
    list.children[active]?.scrollIntoView({ block: "nearest" });
    input.setAttribute("aria-activedescendant", list.children[active]?.id ?? "");
  }

  function close() {
    [list.hidden, input.ariaExpanded, input.value, typed] = [true, "false", shown, false];
    input.removeAttribute("aria-activedescendant");
    if (document.activeElement === input) input.select();
  }

  function choose(entry) {
    close();
    pick(entry && entry.value);
  }

  input.addEventListener("focus", () => input.select());
  input.addEventListener("click", () => list.hidden && (input.select(), search()));
  input.addEventListener("input", () => ((typed = true), search()));
  input.addEventListener("blur", close);
  list.addEventListener("mousedown", (event) => event.preventDefault()); // keeps the focus in the box
  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const accepts = event.key === "Enter" || (event.key === "Tab" && typed && !event.shiftKey);
    if (step) list.hidden ? search() : activate(Math.max(0, active + step));
    else if (accepts && typed && !input.value.trim() && shown) choose(null);
    else if (accepts && !list.hidden && found[active]) choose(found[active]);
    else if (event.key === "Escape" && !list.hidden) close();
    else return;
    if (event.key !== "Tab") event.preventDefault();
  });

  return {
    fill(next) {
      entries = next?.map(([id, name, value = id]) => ({ id, name, value, keys: [folded(id), folded(name)] }));
      if (!list.hidden) search();
    },
    show(text) {
      shown = input.title = text;
      if (!typed) close();
    },
  };
}
