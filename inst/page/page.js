// Showing a view, and the page's controls.

const [panel, chooser, painter, switcher] = ["panel", "level", "paint", "picture"].map((id) => document.getElementById(id));
/** @type {View} */
let shown = {};
/** The modules that the map outlines: the chosen ones, and those near them. */
let outlined = [[], []];

const showsScores = () => Boolean(blocks) && shown.picture !== "tiles";

/** @param {boolean} isNew Whether more than the outlines has changed. */
function drawFigure(isNew) {
  document.getElementById("map").toggleAttribute("hidden", showsScores());
  document.getElementById("scores").toggleAttribute("hidden", !showsScores());
  document.getElementById("key").replaceChildren(...(showsScores() ? scoresKey() : overviewKey()));
  if (isNew) drawOverview();
  outline(...outlined);
  if (showsScores()) drawScores(outlined[0]);
}

/** @param {View} view */
function contentOf({ node, module, list }) {
  if (module === modules.length) return unassignedView();
  if (module !== undefined) return moduleView(module, node === undefined ? readList(list ?? "").found : [node]);
  if (node !== undefined) return nodeView(node);
  return list === undefined ? overview() : listView(list);
}

/** @param {View} view */
function render(view) {
  const isNew = ["depth", "paint", "picture"].some((field) => view[field] !== shown[field]);
  if (view.depth !== shown.depth) loadLevel(view.depth);
  if (isNew) loadPaint(view.paint);
  shown = view;
  chooser.selectedIndex = view.depth;
  painter.selectedIndex = paints.indexOf(paint) + 1;
  switcher.value = view.picture ?? "scores";
  document.title = document.getElementById("about").textContent = `${counted(modules.length, "module")} in ${data.network}`;
  const { parts, chosen, near } = contentOf(view);
  const warning = view.unknown && element("p", { role: "alert" }, `This page has no ${view.unknown}.`);
  panel.replaceChildren(...[warning, ...parts].filter(Boolean));
  outlined = [chosen, near];
  drawFigure(isNew);
}

/** Goes to a view, at the same level and in the same colours unless it has its own.
 *  @param {Object} wanted @param {boolean} [isSame] Whether it is the same thing, shown another way. */
function show(wanted, isSame = false) {
  const view = { depth: shown.depth, paint, picture: shown.picture, ...wanted, unknown: undefined };
  const isInHeader = document.querySelector("header").contains(document.activeElement);
  keepPlace();
  if (!isSame) place = { tables: {} };
  record("pushState", addressOf(view));
  render(view);
  panel.scrollTop = isSame ? place.scroll[0] : 0;
  // On a phone the panel is below the map. Elsewhere the focus moves only if its element is gone.
  const isBelow = !isSame && matchMedia("(max-width: 600px)").matches;
  if (isBelow || !isInHeader) panel.focus({ preventScroll: !isBelow });
}

/** The module at another level that holds the one shown, or that is its largest part. @param {number} depth */
function moduleAt(depth) {
  let module = shown.module < modules.length ? shown.module : undefined;
  for (let at = shown.depth; module !== undefined && at !== depth; at += Math.sign(depth - at)) {
    module = depth > at ? levels[at].parents[module] : levels[at - 1].parents.indexOf(module);
  }
  return module;
}

document.getElementById("home").addEventListener("click", () => show({}));
document.getElementById("download").addEventListener("click", () => download(membershipLines(), "modules"));
document.getElementById("paste").addEventListener("click", () => {
  show({ list: shown.list ?? "" });
  document.getElementById("list").focus();
});

chooser.append(...levels.map((x, at) => element("option", {}, `Level ${at + 1}: ${counted(x.labels.length, "module")}`)));
chooser.hidden = levels.length === 1;
chooser.addEventListener("change", () => {
  show({ ...shown, depth: chooser.selectedIndex, module: moduleAt(chooser.selectedIndex) }, true);
});
painter.append(...["module", ...paints.map((x) => x.title)].map((x) => element("option", {}, `Colour by ${x}`)));
painter.hidden = paints.length === 0;
// A screen's colours are those of its tiles.
painter.addEventListener("change", () => {
  show({ ...shown, paint: paints[painter.selectedIndex - 1], picture: blocks ? "tiles" : undefined }, true);
});
switcher.hidden = !data.blocks;
switcher.addEventListener("change", () => show({ ...shown, picture: switcher.value === "tiles" ? "tiles" : undefined }, true));

followHistory(render);
// A report may lay the page out only later, and a phone's keyboard resizes it.
new ResizeObserver(() => drawFigure(true)).observe(document.querySelector("figure"));
