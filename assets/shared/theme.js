// Light or dark: the user's last choice, else the system's. Runs before the first paint.
(() => {
  const root = document.documentElement;
  let chosen = null;
  try {
    chosen = localStorage.getItem("spulviz-theme");
  } catch {
    // Storage is forbidden in some frames; the choice then lasts for this page only.
  }
  root.dataset.theme =
    chosen ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");

  document.addEventListener("click", (event) => {
    if (!event.target.closest?.("#theme")) return;
    root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";
    document.dispatchEvent(new CustomEvent("restyle"));
    try {
      localStorage.setItem("spulviz-theme", root.dataset.theme);
    } catch {
      // As above.
    }
  });
})();
