// Colouring tiles and nodes by a column of the nodes' data.

const NO_VALUE = "#e3e3e3";
const SEVERAL = "#b8b8b8";
const paints = data.columns.filter((column) => column.codes);
/** The column that gives the colours, if one is chosen. */
let paint;

/** The colour of these nodes' mean value, or of their commonest.
 *  @param {number[]} group @returns {string} */
function colourOf(group) {
  const codes = group.map((node) => paint.codes[node]).filter((code) => code !== null);
  if (codes.length === 0) return paint.isNumber ? "#a6a6a6" : NO_VALUE;
  if (paint.isNumber) return paint.colours[Math.round(codes.reduce((a, b) => a + b) / codes.length)];
  const counts = paint.colours.map((_, at) => codes.filter((code) => code === at).length);
  return paint.colours[counts.indexOf(Math.max(...counts))];
}

/** @param {number} module The last is the nodes in none. @returns {string} */
const tileColour = (module) => (paint ? colourOf(nodesOf(module)) : tiles[module].colour);

/** @param {number} node @param {number} module @returns {string} */
function nodeColour(node, module) {
  if (paint) return colourOf([node]);
  return nodes[node].memberships.length > 1 ? SEVERAL : tiles[module].colour;
}

/** Black or white, whichever can be read on a colour. @param {string} colour @returns {string} */
function inkOn(colour) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return 0.3 * red + 0.59 * green + 0.11 * blue > 125 ? "black" : "white";
}

/** What the colours mean. @returns {(Node|string)[]} */
function colourKey() {
  if (!paint) return ["Modules of one colour are related; grey ones need not be."];
  const swatch = (colour) => element("span", { className: "swatch", style: `background: ${colour}` });
  const key = paint.isNumber
    ? [element("span", { className: "number" }, `${paint.keys[0]} `, ...paint.colours.map(swatch), ` ${paint.keys[1]}`)]
    : paint.keys.flatMap((name, at) => [swatch(paint.colours[at]), ` ${name}\u2003`]);
  return [`Each has its members' ${paint.isNumber ? "mean" : "commonest"} ${paint.title}: `, ...key, element("br", {})];
}
