// The two networks of the diff and gaps pages (see slots.py): chosen, opened, dropped or pasted.
import { element, isTyping, on } from "../shared/dom.js";
import { chooseFile, fillPicker, upload } from "../shared/files.js";
import { go } from "../shared/navigation.js";
import { showNotice } from "../shared/notices.js";

const slots = () => [...document.querySelectorAll("[data-slot]")];
const nameOf = (control) => control.closest("[data-slot]").dataset.slot;
const choose = (keys) => go({ set: { ...keys, stopped: null, row: null } });

const zones = element("div", { id: "drop-zones", ariaHidden: "true" });
document.body.append(zones);

export function showSlots(state) {
  for (const slot of slots()) {
    const { key, name } = state.slots[slot.dataset.slot];
    fillPicker(slot.querySelector("select"), key, name ?? "(not open here)");
  }
  const labels = slots().map((slot) => slot.querySelector("label").textContent.toLowerCase());
  zones.replaceChildren(...labels.map((label) => element("div", {}, `Drop the ${label} here`)));
}

/** `files` has a file for each slot that is to change. */
async function open(files) {
  const keys = {};
  for (const [name, file] of Object.entries(files)) {
    const opened = await upload(file);
    if (!opened) return;
    keys[name] = opened.key;
  }
  choose(keys);
}

/** One file goes to the side that it is dropped on. Of two, the newer or the larger is the second. */
function drop(event) {
  const files = [...event.dataTransfer.files];
  if (!files.length) return;
  event.preventDefault();
  event.stopPropagation();
  document.documentElement.removeAttribute("data-dropping");
  const [first, second] = slots().map(nameOf);
  if (files.length > 2) return showNotice(["Please drop one or two files."]);
  if (files.length === 1) return open({ [event.clientX < innerWidth / 2 ? first : second]: files[0] });
  const byAge = (a, b) => a.lastModified - b.lastModified || a.name.localeCompare(b.name, "en", { numeric: true });
  files.sort(second === "reference" ? (a, b) => a.size - b.size : byAge);
  open({ [first]: files[0], [second]: files[1] });
}

/** Text goes to the slot that has the focus, else to the second. */
function paste(event) {
  const slot = event.target.closest?.("[data-slot]");
  if (isTyping(event) && !slot) return;
  event.stopPropagation();
  const text = event.clipboardData.getData("text");
  if (text.trim()) open({ [nameOf(slot ?? slots()[1])]: new File([text], "Pasted text") });
}

on("change", "[data-slot] select", (picker) => choose({ [nameOf(picker)]: picker.value }));
on("click", "[data-slot] button", (button) => chooseFile((file) => open({ [nameOf(button)]: file })));
// Captured, to come before files.js, which would open them as the page's only network.
addEventListener("drop", drop, { capture: true });
addEventListener("paste", paste, { capture: true });
