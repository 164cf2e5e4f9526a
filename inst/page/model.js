// The fit that R/page.R wrote, and the questions that the page asks of it.
"use strict";

/** @typedef {{node: number, module: number, links: number, share: number, probability?: number}} Membership */

const data = JSON.parse(document.getElementById("data").textContent);

/** A table's rows, from its columns. @param {Object<string, Array>} table @returns {Object[]} */
function rowsOf(table) {
  const names = Object.keys(table);
  return table[names[0]].map((_, at) => Object.fromEntries(names.map((x) => [x, table[x][at]])));
}

const nodes = rowsOf(data.nodes).map(({ node: id, node_label: name = id, role }) => (
  { id, name, role, keys: [name, id].map((x) => x.toLowerCase()), memberships: [], partners: [] }
));
data.links.from.forEach((from, at) => {
  const to = data.links.to[at];
  nodes[from].partners.push(to);
  if (to !== from) nodes[to].partners.push(from);
});

const levels = [data, ...data.coarser];
/** The level that is shown, with its modules and their tiles. */
let level, modules, tiles;

/** @param {number} number */
function loadLevel(number) {
  level = levels[number];
  modules = level.labels.map((label, at) => ({ label, support: level.support[at], members: [], terms: [] }));
  tiles = rowsOf(level.tiles);
  for (const node of nodes) node.memberships = [];
  const placed = rowsOf(level.members).filter((x) => x.module !== null);
  for (const membership of placed.sort((a, b) => a.module - b.module || b.links - a.links)) {
    nodes[membership.node].memberships.push(membership);
    modules[membership.module].members.push(membership);
  }
  for (const term of rowsOf(level.terms)) modules[term.module].terms.push(term);
}

/** The level's memberships, as mixcom_write() has them. R has quoted the text. @returns {string} */
function membershipsCsv() {
  const lines = rowsOf(level.members).map(({ node, module, ...numbers }) => {
    const [id, role, ...rest] = data.nodeFields.map((fields) => fields[node]);
    const [number, label] = module === null ? [] : [module + 1, level.labelFields[module]];
    return [id, role, number, ...Object.values(numbers), label, ...rest].join(",");
  });
  return [level.header, ...lines, ""].join("\n");
}

/** @param {number} module @returns {string} */
const titleOf = (module) => `${module + 1}: ${modules[module].label}`;

/** @param {number} module The last is the nodes in none. @returns {number[]} */
function nodesOf(module) {
  if (module < modules.length) return modules[module].members.map((x) => x.node);
  return [...nodes.keys()].filter((node) => nodes[node].memberships.length === 0);
}

/** The links among a module's members. @param {number} module @returns {number[][]} */
function linksWithin(module) {
  const own = new Set(modules[module].members.map((x) => x.node));
  const links = [];
  data.links.from.forEach((from, at) => {
    if (own.has(from) && own.has(data.links.to[at])) links.push([from, data.links.to[at]]);
  });
  return links;
}

/** The modules that these nodes have links into, as [module, links], most first.
 *  @param {number[]} sources @returns {number[][]} */
function linkedModules(sources) {
  const own = new Set(sources);
  const counts = new Map();
  for (const partner of sources.flatMap((node) => nodes[node].partners)) {
    if (own.has(partner)) continue;
    for (const { module } of nodes[partner].memberships) {
      counts.set(module, (counts.get(module) ?? 0) + 1);
    }
  }
  return [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0]);
}

/** Whole matches first, then beginnings, then any part; nodes before modules.
 *  @param {string} text @returns {{node?: number, module?: number, term?: string}[]} */
function search(text) {
  const wanted = text.trim().toLowerCase();
  const ranks = [[], [], []];
  const offer = (key, hit) => {
    const at = key.indexOf(wanted);
    if (at >= 0) ranks[key === wanted ? 0 : at === 0 ? 1 : 2].push(hit);
    return at >= 0;
  };
  nodes.forEach(({ keys }, node) => keys.some((key) => offer(key, { node })));
  modules.forEach(({ label, terms }, module) => {
    if (wanted === String(module + 1)) ranks[0].push({ module });
    else if (!offer(label.toLowerCase(), { module })) {
      terms.some((x) => offer(`${x.description} ${x.term}`.toLowerCase(), { module, term: x.description }));
    }
  });
  return ranks.flat();
}
