// The two drawings: the overview of all modules, and the network of one.

const CHARACTER_WIDTH = 7.2;
const LINE_HEIGHT = 13;
const MOST_DRAWN = 100;

/** Children that are strings become text, never markup.
 *  @param {string} tag @param {Object} attributes @param {...(Node|string)} children */
function shape(tag, attributes, ...children) {
  const element = document.createElementNS(document.getElementById("map").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** As much of a text as fits in a box, by lines.
 *  @param {string} text @param {number} width @param {number} height @returns {string[]} */
function linesOf(text, width, height) {
  const room = Math.floor((width - 4) / CHARACTER_WIDTH);
  const [number, ...words] = text.replace(/^(\d+):/, "$1").split(" ");
  const lines = number.length <= room ? [number] : [];
  for (const word of lines.length > 0 && room >= 5 ? words : []) {
    if (lines.at(-1).length + word.length < room) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word.length > room ? `${word.slice(0, room - 1)}\u2026` : word);
  }
  const shown = lines.slice(0, Math.max(0, Math.floor((height - 2) / LINE_HEIGHT)));
  // A name that describes only part of its module is not shown without saying so.
  const isCut = !shown.join(" ").endsWith(words.slice(-3).join(" "));
  return isCut && /\(\d+ of \d+\)$/.test(text) ? shown.slice(0, 1).map(() => number) : shown;
}

/** Each tile's box in pixels, for the overview as large as it is now. @returns {Object[]} */
function tileBoxes() {
  const frame = document.getElementById("map").getBoundingClientRect();
  const across = frame.width / tiles.reduce((most, tile) => Math.max(most, tile.x1), 1);
  const down = frame.height;
  return tiles.map(({ x0, y0, x1, y1 }) => (
    { x: x0 * across, y: y0 * down, width: (x1 - x0) * across, height: (y1 - y0) * down }
  ));
}

function drawOverview() {
  const all = shape("g", {});
  tileBoxes().forEach((box, module) => {
    const title = module < modules.length ? titleOf(module) : level.unplaced;
    const fill = tileColour(module);
    const value = paint ? `\n${tileMeasure()}: ${shownAs(tileValue(module)) || "none"}` : "";
    const rect = shape("rect", { ...box, fill }, shape("title", {}, title + value));
    rect.addEventListener("click", () => show({ module, list: shown.list }));
    all.append(rect, ...linesOf(title, box.width, box.height).map(
      (line, at) => shape("text", { x: box.x + 3, y: box.y + LINE_HEIGHT * (at + 1) - 1, fill: inkOn(fill) }, line)
    ));
  });
  document.getElementById("map").replaceChildren(all, shape("g", { id: "outlines" }));
}

/** @returns {(Node|string)[]} */
function overviewKey() {
  const outlines = "The chosen one has a thick outline, and its neighbours a thin one.";
  const colours = paint ? `${tileMeasure()} of the members:` : "Modules of one colour are related; grey ones need not be.";
  return [`Each tile is a module, sized by its members. ${outlines} ${colours}`, ...(paint ? paintKey(tileScale) : [])];
}

/** @param {number[]} chosen @param {number[]} near */
function outline(chosen, near) {
  const boxes = tileBoxes();
  const around = (width) => (module) => (
    shape("rect", { ...boxes[module], class: "outline", "stroke-width": width })
  );
  document.getElementById("outlines").replaceChildren(...near.map(around(1)), ...chosen.map(around(3)));
}

/** A module's leading members, and any that are `marked`.
 *  @param {number} module @param {number[]} marked @returns {number[]} */
function drawnMembers(module, marked) {
  const members = nodesOf(module);
  const chosen = new Set([...new Set([...marked, ...members])].slice(0, MOST_DRAWN));
  return members.filter((node) => chosen.has(node));
}

/** @param {number} module @param {number[]} drawn @param {Object[]} within @param {number[]} marked */
function drawModule(module, drawn, within, marked) {
  const height = drawn.length > 6 ? 300 : 150;
  const numbers = new Map(drawn.map((node, at) => [node, at]));
  const lines = within.map((x) => [x.from, x.to]).filter((link) => link.every((node) => numbers.has(node)));
  const layout = layOut(drawn.length, lines.map((link) => link.map((node) => numbers.get(node))));
  const places = new Map(layout.map(([x, y], at) => [drawn[at], [45 + 350 * x, 26 + (height - 40) * y]]));
  const drawing = shape("svg", { class: "drawing", viewBox: `0 0 440 ${height}` });
  const opacity = Math.min(0.8, 7 / Math.sqrt(lines.length + 1));
  for (const [[x1, y1], [x2, y2]] of lines.map((link) => link.map((node) => places.get(node)))) {
    drawing.append(shape("line", { x1, y1, x2, y2, opacity }));
    if (!data.isDirected || (x1 === x2 && y1 === y2)) continue;
    const angle = Math.atan2(y2 - y1, x2 - x1) * 180 / Math.PI;
    const transform = `translate(${0.35 * x1 + 0.65 * x2} ${0.35 * y1 + 0.65 * y2}) rotate(${angle})`;
    drawing.append(shape("path", { d: "M0 0 L-7 2.5 L-7 -2.5 Z", fill: "#666", transform, opacity }));
  }
  const radius = drawn.length > 40 ? 4 : 6;
  for (const [node, [cx, cy]] of places) {
    const kinds = [nodes[node].memberships.length > 1 && "several", marked.includes(node) && "marked"];
    const look = { cx, cy, r: radius, fill: nodeColour(node, module), class: kinds.filter(Boolean).join(" ") };
    const dot = shape("circle", look, shape("title", {}, nodes[node].name));
    dot.addEventListener("click", () => show({ node }));
    drawing.append(dot);
  }
  // Names go to the leading members first, wherever they cover no other name.
  const taken = [];
  for (const node of new Set([...marked, ...places.keys()].filter((x) => places.has(x)))) {
    const [x, y] = places.get(node);
    const name = nodes[node].name.replace(/^(.{13}).{2,}/su, "$1\u2026");
    const half = name.length * CHARACTER_WIDTH * 0.55;
    const isFree = (other) => Math.abs(other.x - x) > other.half + half || Math.abs(other.y - y) > LINE_HEIGHT;
    if (taken.length < 30 && taken.every(isFree)) {
      taken.push({ x, y, half });
      drawing.append(shape("text", { x, y: y - radius - 3 }, name));
    }
  }
  return drawing;
}
