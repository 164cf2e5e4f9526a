// The page's controls. A view is {}, {node} or {module, marked}, at a `depth` among the levels, and is
// kept in the browser's history.

const RESULTS = 20;
const [panel, box, results, chooser, painter] = ["panel", "search", "results", "level", "paint"]
  .map((id) => document.getElementById(id));
/** The modules that the map outlines: the chosen ones, and those near them. */
let outlined = [[], []];
let shown = {};

/** @param {Object} view */
function render(view) {
  const { node, module, marked, depth = 0 } = view;
  if (level !== levels[depth]) {
    loadLevel(depth);
    chooser.selectedIndex = depth;
    document.title = document.getElementById("about").textContent = `${counted(modules.length, "module")} in ${data.network}`;
    drawOverview();
  }
  shown = view;
  let content = overview;
  if (node !== undefined) content = () => nodeView(node);
  else if (module === modules.length) content = unassignedView;
  else if (module !== undefined) content = () => moduleView(module, marked);
  const { parts, chosen, near } = content();
  panel.replaceChildren(...parts);
  panel.scrollTop = 0;
  outlined = [chosen, near];
  outline(...outlined);
  results.hidden = true;
}

/** @param {Object} wanted */
function show(wanted) {
  const view = { ...wanted, depth: chooser.selectedIndex };
  // Inside a report, the history is the report's.
  if (window === window.top) history.pushState(view, "");
  render(view);
  panel.focus({ preventScroll: true });
  if (matchMedia("(max-width: 600px)").matches) panel.scrollIntoView();
}

function showResults() {
  results.hidden = box.value.trim() === "";
  if (results.hidden) return;
  const hits = search(box.value);
  const aside = (text) => element("span", { className: "note" }, ` ${text}`);
  const items = hits.slice(0, RESULTS).map(({ node, module, term }) => {
    if (node === undefined) return linkTo({ module }, `Module ${titleOf(module)}`, aside(term ?? ""));
    const titles = nodes[node].memberships.map((x) => titleOf(x.module));
    const others = titles.length > 1 ? `, and ${titles.length - 1} more` : "";
    return linkTo({ node }, nodes[node].name, aside(`in ${titles[0] ?? "no module"}${others}`));
  });
  if (hits.length === 0) items.push(aside("Nothing has that name."));
  if (hits.length > RESULTS) items.push(aside(`${hits.length - RESULTS} more. Keep typing.`));
  results.replaceChildren(...items.map((item) => element("li", {}, item)));
}

function download() {
  const href = URL.createObjectURL(new Blob([membershipsCsv()], { type: "text/csv;charset=utf-8" }));
  element("a", { href, download: "modules.csv" }).click();
}

box.addEventListener("input", showResults);
box.addEventListener("focus", showResults);
box.addEventListener("keydown", ({ key }) => {
  if (key === "Enter" && !results.hidden) results.querySelector("button")?.click();
  if (key === "Escape") results.hidden = true;
});
document.addEventListener("click", ({ target }) => {
  if (!target.closest("#finder")) results.hidden = true;
});
document.getElementById("home").addEventListener("click", () => show({}));
document.getElementById("download").addEventListener("click", download);
window.addEventListener("popstate", ({ state }) => render(state ?? {}));

chooser.append(...levels.map((x, at) => element("option", {}, `Level ${at + 1}: ${counted(x.labels.length, "module")}`)));
chooser.hidden = levels.length === 1;
// A node is in every level, but a module only in its own.
chooser.addEventListener("change", () => show({ node: shown.node }));
painter.append(...["module", ...paints.map((x) => x.title)].map((x) => element("option", {}, `Colour by ${x}`)));
painter.hidden = paints.length === 0;
const showKey = () => document.getElementById("key").replaceChildren(...colourKey());
painter.addEventListener("change", () => {
  paint = paints[painter.selectedIndex - 1];
  showKey();
  drawOverview();
  render(shown);
});
showKey();
render({});
// A report may lay the page out only later, and a phone's keyboard resizes it.
new ResizeObserver(() => {
  drawOverview();
  outline(...outlined);
}).observe(document.querySelector("figure"));
