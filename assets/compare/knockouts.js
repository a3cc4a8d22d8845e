// The menu that knocks out, or puts back, what the user points at in a picture.
import { element } from "../shared/dom.js";
import { go, parameters } from "../shared/navigation.js";
import { placeNear } from "../shared/panels.js";

const menu = element("div", { id: "knock-menu", className: "popup", hidden: true });
document.body.append(menu);

/** A right click or long press opens the menu; on an edge, so does a plain click. */
export function offerKnockouts(cy) {
  cy.on("cxttap", "node[metabolite], edge[reactions]", open);
  cy.on("tap", "edge[reactions]", open);
  cy.on("taphold", "node[metabolite]", (event) => event.originalEvent.touches && open(event));
}

function open({ target, cy, renderedPosition }) {
  const choices = target.isNode()
    ? [[`metabolite:${target.data("metabolite")}`, target.data("tip")?.[0] ?? target.data("metabolite")]]
    : target.data("reactions").map((reaction) => [`reaction:${reaction}`, `reaction ${reaction}`]);
  menu.replaceChildren(...choices.map(([knockout, name]) => item(knockout, name)));
  menu.hidden = false;
  const { left, top } = cy.container().getBoundingClientRect();
  placeNear(menu, { clientX: left + renderedPosition.x, clientY: top + renderedPosition.y });
}

function item(knockout, name) {
  const gone = parameters().getAll("without").includes(knockout);
  const onclick = () => {
    menu.hidden = true;
    go({ [gone ? "remove" : "add"]: ["without", knockout], set: { pick: null } });
  };
  return element("button", { onclick }, gone ? `Put ${name} back` : `Knock out ${name}`);
}

document.addEventListener("pointerdown", (event) => (menu.hidden ||= !menu.contains(event.target)), true);
document.addEventListener("keydown", (event) => (menu.hidden ||= event.key === "Escape"));
