// Colouring tiles and nodes by a column of the nodes' data.

const SEVERAL = "#b8b8b8";
const paints = facts.filter((column) => column.colours);
/** The column that gives the colours, if one is chosen, with each tile's value and the two scales. */
let paint, tileValues, tileScale, nodeScale;

/** Colours along the range of some numbers. If those have both signs, the range is even about 0, and
 *  leaves out the most extreme so that they do not wash out the rest.
 *  @param {number[]} numbers @param {string[]} colours @param {boolean} isSigned */
function numberScale(numbers, colours, isSigned) {
  const sorted = numbers.filter(Number.isFinite).map((x) => (isSigned ? Math.abs(x) : x)).sort((a, b) => a - b);
  const sizes = sorted.filter((x) => x > 0);
  const top = (isSigned ? sizes[Math.ceil(0.98 * sizes.length) - 1] : sorted.at(-1)) ?? 1;
  const bottom = isSigned ? -top : sorted[0] ?? 0;
  const share = (x) => Math.min(1, Math.max(0, (x - bottom) / (top - bottom || 1)));
  const colourOf = (x) => (Number.isFinite(x) ? colours[Math.round(share(x) * (colours.length - 1))] : data.noNumber);
  return { colours, bottom, top, isSigned, isClipped: sorted.at(-1) > top, colourOf };
}

/** These nodes' mean value, or the code of their commonest, and how many have one.
 *  @param {number[]} group @returns {{value: ?number, count: number}} */
function valueAmong(group) {
  const known = group.map((node) => (paint.codes ?? paint.values)[node]).filter(Number.isFinite);
  const count = known.length;
  if (count === 0) return { value: null, count };
  if (!paint.codes) return { value: known.reduce((a, b) => a + b) / count, count };
  const counts = paint.keys.map((_, at) => known.filter((code) => code === at).length);
  return { value: counts.indexOf(Math.max(...counts)), count };
}

/** @param {Object} [column] */
function loadPaint(column) {
  paint = column;
  if (!paint) return;
  tileValues = tiles.map((_, module) => valueAmong(nodesOf(module)));
  const scale = (numbers) => (paint.codes
    ? { colourOf: (code) => paint.colours[code] ?? data.noValue }
    : numberScale(numbers, paint.colours, paint.isSigned));
  // Means vary less than single values, so they have a scale of their own.
  [tileScale, nodeScale] = [tileValues.map((x) => x.value), paint.values].map(scale);
}

/** What a tile's colour stands for. @returns {string} */
const tileMeasure = () => `${paint.codes ? "Commonest" : "Mean"} ${paint.title}`;

/** @param {number} module @returns {?(number|string)} */
const tileValue = (module) => (paint.codes ? paint.keys[tileValues[module].value] ?? null : tileValues[module].value);

/** @param {number} module The last is the nodes in none. @returns {string} */
const tileColour = (module) => (paint ? tileScale.colourOf(tileValues[module].value) : tiles[module].colour);

/** @param {number} node @param {number} module @returns {string} */
function nodeColour(node, module) {
  if (paint) return nodeScale.colourOf((paint.codes ?? paint.values)[node]);
  return nodes[node].memberships.length > 1 ? SEVERAL : tiles[module].colour;
}

/** Black or white, whichever can be read on a colour. @param {string} colour @returns {string} */
function inkOn(colour) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return 0.3 * red + 0.59 * green + 0.11 * blue > 125 ? "black" : "white";
}

const swatch = (colour) => element("span", { className: "swatch", style: `background: ${colour}` });

/** A bar of a scale's colours, with its ends and its 0. @param {Object} scale @returns {Node} */
function scaleBar({ colours, bottom, top, isSigned, isClipped }) {
  return element(
    "div", { className: "scale" },
    element("span", { className: "bar", style: `background: linear-gradient(to right, ${colours})` }),
    element("span", {}, `${isClipped ? "\u2264 " : ""}${shownAs(bottom)}`),
    element("span", { className: "zero" }, isSigned ? "0" : ""),
    element("span", { className: "top" }, `${isClipped ? "\u2265 " : ""}${shownAs(top)}`),
  );
}

/** What the colours of the chosen column mean. @param {Object} scale @returns {Node[]} */
function paintKey(scale) {
  const entries = [...(paint.keys ?? []).map((name, at) => [paint.colours[at], name]), [scale.colourOf(null), "no value"]];
  const listed = entries.flatMap(([colour, name]) => [element("span", { className: "name" }, swatch(colour), ` ${name}`), "\u2003"]);
  return [...(paint.codes ? [] : [scaleBar(scale)]), element("div", {}, ...listed)];
}
