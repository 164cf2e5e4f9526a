// The fit that R/page-data.R wrote, and the questions that the page asks of it.
"use strict";

/** @typedef {{node: number, module: number, links: number, share: number, probability?: number}} Membership */

const data = JSON.parse(document.getElementById("data").textContent);
const packedColumns = document.querySelectorAll("script.column");

/** A column that may have come as the bytes of its numbers. @param {Array|Object} column @returns {Array} */
function unpack(column) {
  if (Array.isArray(column)) return column;
  const text = atob(packedColumns[column.doubles ?? column.integers].textContent);
  const bytes = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
  const numbers = new ("doubles" in column ? Float64Array : Int32Array)(bytes.buffer);
  return Array.from(numbers, (x) => (Number.isNaN(x) ? null : x));
}

/** A table's rows, from its columns. @param {Object<string, Array|Object>} table @returns {Object[]} */
function rowsOf(table) {
  const columns = Object.entries(table).map(([name, column]) => [name, unpack(column)]);
  return columns[0][1].map((_, at) => {
    const row = {};
    for (const [name, column] of columns) row[name] = column[at];
    return row;
  });
}

const links = rowsOf(data.links);
const nodes = rowsOf(data.nodes).map(({ node: id, node_label: name = id, role = "both" }) => (
  { id, name, role, memberships: [], links: [] }
));
for (const link of links) {
  nodes[link.from].links.push(link);
  if (link.to !== link.from) nodes[link.to].links.push(link);
}
for (const column of data.columns) column.values = unpack(column.values);
/** The nodes' data, but for their labels. */
const facts = data.columns.filter((column) => !column.isLabel);

const levels = [data, ...data.coarser];
/** The level that is shown, with its modules, their tiles, and for a screen the blocks of its map. */
let level, modules, tiles, blocks;

/** @param {number} depth */
function loadLevel(depth) {
  level = levels[depth];
  modules = level.labels.map((label, at) => (
    { label, support: level.support[at], parent: level.parents[at], members: [], terms: [], parts: [] }
  ));
  tiles = rowsOf(level.tiles);
  blocks = level.blocks && rowsOf(level.blocks);
  for (const node of nodes) node.memberships = [];
  const placed = rowsOf(level.members).filter((x) => x.module !== null);
  for (const membership of placed.sort((a, b) => a.module - b.module || b.links - a.links)) {
    nodes[membership.node].memberships.push(membership);
    modules[membership.module].members.push(membership);
  }
  for (const term of rowsOf(level.terms)) modules[term.module].terms.push(term);
  levels[depth - 1]?.parents.forEach((parent, part) => modules[parent].parts.push(part));
}

/** The level's memberships, as mixcom_write() has them. @returns {Array[]} The header is first. */
function membershipLines() {
  const numbers = Object.keys(level.members).slice(2);
  const named = data.nodes.node_label ? ["node_label"] : [];
  const header = ["node", "role", "module", ...numbers, "label", ...named, ...data.columns.map((x) => x.field)];
  return [header, ...rowsOf(level.members).map((row) => {
    const { id, role, name } = nodes[row.node];
    return [
      id, role, row.module === null ? null : row.module + 1, ...numbers.map((x) => row[x]),
      level.labels[row.module], ...named.map(() => name), ...data.columns.map((x) => x.values[row.node]),
    ];
  })];
}

/** @param {number} module @param {Object} [within] Its level. @returns {string} */
const titleOf = (module, within = level) => `${module + 1}: ${within.labels[module]}`;

/** @param {number} node @returns {number[]} */
const modulesOf = (node) => nodes[node].memberships.map((x) => x.module);

/** @param {Object} link @param {number} node One of its ends. @returns {number} */
const otherEnd = (link, node) => link.from + link.to - node;

/** @param {number} module The last is the nodes in none. @returns {number[]} */
function nodesOf(module) {
  if (module < modules.length) return modules[module].members.map((x) => x.node);
  return [...nodes.keys()].filter((node) => nodes[node].memberships.length === 0);
}

/** The links among a module's members. @param {number} module @returns {Object[]} */
function linksWithin(module) {
  const own = new Set(nodesOf(module));
  return [...own].flatMap((node) => nodes[node].links.filter((x) => x.from === node && own.has(x.to)));
}

/** Each of some nodes' modules, with the `nodes` that it has of them, most first.
 *  @param {Iterable<number>} group @returns {{module: number, nodes: number[]}[]} */
function modulesAmong(group) {
  const found = new Map();
  for (const node of group) {
    for (const module of modulesOf(node)) {
      if (!found.has(module)) found.set(module, { module, nodes: [] });
      found.get(module).nodes.push(node);
    }
  }
  return [...found.values()].sort((a, b) => b.nodes.length - a.nodes.length || a.module - b.module);
}

/** The modules that share members with this one, or have links to it. A link counts if each end is in
 *  just one of the two, so both give the same number.
 *  @param {number} module @returns {{module: number, links: number, shared: number}[]} */
function neighboursOf(module) {
  const own = new Set(nodesOf(module));
  const found = new Map();
  const add = (other, field) => {
    if (!found.has(other)) found.set(other, { module: other, links: 0, shared: 0 });
    found.get(other)[field] += 1;
  };
  for (const node of own) {
    const mine = modulesOf(node);
    for (const other of mine) if (other !== module) add(other, "shared");
    for (const partner of nodes[node].links.map((link) => otherEnd(link, node))) {
      if (own.has(partner)) continue;
      for (const other of modulesOf(partner)) if (!mine.includes(other)) add(other, "links");
    }
  }
  return [...found.values()].sort((a, b) => b.links - a.links || a.module - b.module);
}
