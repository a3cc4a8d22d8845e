// Small helpers for the page and for talking to Dash.

/** The path under which the app is served, ending in a slash. */
export const ROOT = document.documentElement.dataset.root;

export const byId = (id) => document.getElementById(id);

/** A new element. Strings among the children stay text. */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Resolves with the first truthy value of `check`. */
export function until(check) {
  return new Promise((resolve) => {
    const poll = () => {
      const value = check();
      value ? resolve(value) : setTimeout(poll, 15);
    };
    poll();
  });
}

export const afterPaint = () =>
  new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

/** Handles an event on whatever matches `selector`, now or later. */
export function on(type, selector, handle) {
  document.addEventListener(type, (event) => {
    const target = event.target.closest?.(selector);
    if (target) handle(target, event);
  });
}

export const setProps = (id, props) => window.dash_clientside.set_props(id, props);

/** Receives what `relay` in spulviz/app/shell.py hands over. */
export function onRelay(component, handle) {
  document.addEventListener(`relay:${component}`, (event) => handle(event.detail));
}

export const themeColour = (name) =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

export const isTyping = (event) =>
  Boolean(event.target.closest?.("input, textarea, select, [contenteditable]"));

export function save(name, blob) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
