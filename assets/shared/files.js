// Opens the user's own networks: chosen, dropped or pasted. The list of them is this browser's.
import { ROOT, byId, element, isTyping, on } from "./dom.js";
import { askForColumns, askForText } from "./dialogs.js";
import { SERVER_GONE, goTo, parameters } from "./navigation.js";
import { endProgress, hideNotice, showNotice, showProgress } from "./notices.js";

const STORAGE_KEY = "spulviz-files";
const MOST_REMEMBERED = 12;

const chooser = element("input", { type: "file", id: "file-input", hidden: true });
document.body.append(chooser);

let whenChosen = openFile;
let missing = "";
let newest = 0;

/** The files that this browser has opened, newest first, as `{key, name}`. */
function ownFiles() {
  try {
    return JSON.parse(localStorage.getItem(STORAGE_KEY)) ?? [];
  } catch {
    return [];
  }
}

/** Shows the file chooser, and passes the file to `use`. */
export function chooseFile(use) {
  whenChosen = use;
  chooser.click();
}

/** Sends a file to the server. Resolves to `{key, name}`, or to null once the user knows why not. */
export async function upload(file, columns = {}) {
  const turn = ++newest;
  hideNotice();
  const answer = await send(file, columns);
  if (turn !== newest) return null; // the user has opened another since
  endProgress("upload");
  if (answer.preview) {
    const chosen = await askForColumns(file.name, answer.preview, Object.keys(columns).length ? answer.error : "");
    return chosen && upload(file, chosen);
  }
  if (answer.error) {
    showNotice([answer.error]);
    return null;
  }
  remember([{ key: answer.key, name: answer.file }, ...ownFiles().filter((f) => f.key !== answer.key)]);
  return answer;
}

function send(file, columns) {
  return new Promise((resolve) => {
    const limit = Number(document.documentElement.dataset.fileLimit);
    if (file.size > limit) {
      return resolve({ error: `${file.name} is larger than the limit of ${limit / 1e6} MB.` });
    }
    const request = new XMLHttpRequest(); // fetch cannot tell how much has been sent
    request.open("POST", `${ROOT}upload?${new URLSearchParams(columns)}`);
    request.setRequestHeader("X-File-Name", encodeURIComponent(file.name.toWellFormed?.() ?? file.name));
    request.responseType = "json";
    showProgress("upload", `Sending ${file.name}…`, 0);
    request.upload.onprogress = (event) =>
      showProgress("upload", `Sending ${file.name}…`, event.loaded / (event.total || 1));
    request.upload.onload = () => showProgress("upload", `Reading ${file.name}…`);
    request.onload = () =>
      resolve(request.response ?? { error: `The server refused ${file.name} (status ${request.status}).` });
    request.onerror = () => resolve({ error: `${file.name} could not be sent. If it is a file and not a folder: ${SERVER_GONE}` });
    request.send(file);
  });
}

async function openFile(file) {
  const opened = await upload(file);
  if (!opened) return;
  if (missing) {
    // The file that a link asked for, perhaps under another name: keep the link's view.
    const wanted = new URLSearchParams(location.search);
    wanted.set("network", opened.key);
    goTo(wanted, { replace: true });
  } else {
    showNetwork(opened.key);
  }
}

function showNetwork(key) {
  const next = new URLSearchParams({ network: key });
  if (parameters().has("present")) next.set("present", "1");
  goTo(next);
}

function remember(files) {
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify(files.slice(0, MOST_REMEMBERED)));
  } catch {
    // Without storage, the picker lists only the network in view.
  }
}

/** Lists this browser's files in a network picker, and selects `key`, adding it as `name` if need be. */
export function fillPicker(picker, key, name) {
  const group = picker.lastElementChild;
  group.replaceChildren(...ownFiles().map((file) => new Option(file.name, file.key)));
  if (key && ![...picker.options].some((option) => option.value === key)) group.prepend(new Option(name, key));
  group.hidden = !group.children.length;
  picker.value = key;
}

function followAnswer(answer) {
  missing = answer.missing ?? "";
  if (missing) remember(ownFiles().filter((file) => file.key !== missing));
  if (byId("network")) fillPicker(byId("network"), answer.network, answer.networkName);
}

const openText = (text) => text?.trim() && openFile(new File([text], "Pasted text"));
const carriesFiles = (event) => event.dataTransfer?.types.includes("Files");
const dropping = (on) => document.documentElement.toggleAttribute("data-dropping", on);

document.addEventListener("arrived", (event) => followAnswer(event.detail));
on("change", "#network", (picker) => showNetwork(picker.value));
on("click", "#open-file", () => chooseFile(openFile));
on("click", "#paste-text", async () => openText(await askForText()));
chooser.addEventListener("change", () => {
  const [file] = chooser.files;
  if (file) whenChosen(file);
  chooser.value = "";
  whenChosen = openFile;
});
document.addEventListener("paste", (event) => {
  if (!isTyping(event)) openText(event.clipboardData.getData("text"));
});
document.addEventListener("dragover", (event) => {
  if (!carriesFiles(event)) return;
  event.preventDefault();
  dropping(true);
});
document.addEventListener("dragleave", (event) => event.relatedTarget || dropping(false));
document.addEventListener("drop", (event) => {
  if (!carriesFiles(event)) return;
  event.preventDefault();
  dropping(false);
  const { files } = event.dataTransfer;
  files.length === 1 ? openFile(files[0]) : showNotice(["Please drop one file at a time."]);
});
