// A screen's heat map of the mean scores between its modules.

const MOST_MAPPED = 100;
const MAX_P = 0.05;

/** The largest modules, with related ones together. @returns {number[]} */
const mappedModules = () => level.order.filter((module) => module < MOST_MAPPED);

const scoreScale = () => numberScale(blocks.map((x) => x.score), data.scoreColours, true);

/** @param {number[]} chosen The modules to outline. */
function drawScores(chosen) {
  const picture = document.getElementById("scores");
  const { width, height } = picture.getBoundingClientRect();
  const order = mappedModules();
  const place = new Map(order.map((module, at) => [module, at]));
  const side = Math.max(0, Math.min(0.72 * width, height));
  const [cell, left] = [side / order.length, Math.min(width - side, 240)];
  const { colourOf } = scoreScale();
  const parts = [shape("path", { d: `M${left} 0 h${side} v${side} h${-side} Z`, fill: data.noNumber })];
  for (const block of blocks.filter((x) => place.has(x.module) && place.has(x.other))) {
    for (const module of new Set([block.module, block.other])) {
      const other = block.module + block.other - module;
      const [x, y] = [left + cell * place.get(other), cell * place.get(module)];
      const title = `${titleOf(module)}\n${titleOf(other)}\nMean score: ${shownAs(block.score)}`;
      const look = { x, y, width: cell, height: cell, fill: colourOf(block.score), "shape-rendering": "crispEdges" };
      const rect = shape("rect", look, shape("title", {}, title));
      rect.addEventListener("click", () => show({ module }));
      parts.push(rect);
      if (block.p_adjust <= MAX_P) parts.push(shape("circle", { cx: x + cell / 2, cy: y + cell / 2, r: Math.min(2, cell / 7) }));
    }
  }
  // Where not all names fit, the chosen modules keep theirs, and then the largest.
  const named = [];
  const room = Math.floor((left - 4) / CHARACTER_WIDTH);
  for (const module of new Set([...chosen, ...modules.keys()].filter((x) => place.has(x)))) {
    const y = cell * place.get(module);
    if (chosen.includes(module)) parts.push(shape("rect", { x: left, y, width: side, height: cell, class: "outline" }));
    if (named.some((other) => Math.abs(other - y) < LINE_HEIGHT - 1)) continue;
    named.push(y);
    const title = titleOf(module);
    const look = { x: left - 4, y: Math.max(y + cell / 2 + 4, 9), "text-anchor": "end" };
    parts.push(shape("text", look, title.length > room ? `${title.slice(0, room - 1)}\u2026` : title));
  }
  const all = shape("g", {});
  for (const part of parts) all.append(part);
  picture.replaceChildren(all);
}

/** @returns {(Node|string)[]} */
function scoresKey() {
  const part = modules.length > MOST_MAPPED ? ` The largest ${MOST_MAPPED} of ${counted(modules.length, "module")} are drawn.` : "";
  const meaning = "Each cell is the mean score between two modules, and the columns are in the order of the rows.";
  return [
    `${meaning}${part} A dot marks an adjusted p-value up to ${MAX_P}. Dark grey cells have no score to show.`,
    scaleBar(scoreScale()),
  ];
}
