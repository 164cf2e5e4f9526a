// What the panel shows of the whole fit, of a module and of a node. Each view gives its `parts`, and
// the modules that are `chosen` and `near` on the map.

const NEIGHBOURS = 8;
const LINKS = data.linkNoun;
const ROLES = { row: "row", col: "column", both: "both" };

/** Children that are strings become text, never markup.
 *  @param {string} tag @param {Object} properties @param {...(Node|string)} children */
function element(tag, properties, ...children) {
  const result = Object.assign(document.createElement(tag), properties);
  result.append(...children);
  return result;
}

const heading = (text) => element("h3", {}, text);
const note = (text) => element("p", { className: "note" }, text);
const counted = (n, noun) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
const percent = (share) => `${Math.round(100 * share)}%`;
const linkTo = (view, ...content) => element("button", { className: "link", onclick: () => show(view) }, ...content);
const nodeLink = (node) => linkTo({ node }, nodes[node].name);
const moduleLink = (module, marked) => linkTo({ module, marked }, titleOf(module));

/** A table that shows its rows a page at a time. A column is [title, cell(row), isNumber].
 *  @param {string} id @param {Array} rows @param {Array[]} columns @param {number} page */
function table(id, rows, columns, page) {
  const line = (tag, content) => element("tr", {}, ...columns.map(
    (column) => element(tag, { className: column[2] ? "number" : "" }, content(column))
  ));
  const body = element("tbody", {});
  const more = element("button", { className: "more", onclick: () => extend(500) });
  function extend(count) {
    const next = rows.slice(body.rows.length, body.rows.length + count);
    body.append(...next.map((row) => line("td", (column) => column[1](row))));
    more.textContent = `Show more (${(rows.length - body.rows.length).toLocaleString("en")} left)`;
    more.hidden = body.rows.length === rows.length;
  }
  extend(page);
  const head = element("thead", {}, line("th", (column) => column[0]));
  return element("div", {}, element("table", { id }, head, body), more);
}

const membershipColumns = [
  [LINKS, (x) => x.links.toFixed(1), true],
  ["Share", (x) => percent(x.share), true],
  ...(data.members.probability ? [["Probability", (x) => x.probability.toFixed(2), true]] : []),
];
const roleColumns = data.nodes.role ? [["Role", (x) => ROLES[nodes[x.node].role]]] : [];

/** @param {string} title @param {number[][]} linked @returns {Node[]} */
function neighbourTable(title, linked) {
  const columns = [["Module", (x) => moduleLink(x[0])], [LINKS, (x) => String(x[1]), true]];
  return linked.length > 0 ? [heading(title), table("neighbours", linked, columns, NEIGHBOURS)] : [];
}

function overview() {
  const hasSupport = modules.some((x) => x.support !== null);
  const columns = [
    ["Module", (x) => moduleLink(x)], ["Members", (x) => String(modules[x].members.length), true],
    ...(hasSupport ? [["Support", (x) => percent(modules[x].support), true]] : []),
  ];
  const parts = [
    element("h2", {}, counted(modules.length, "module")),
    note(modules.length > 0 ? "Search for a node, or click a module here or on the map." : "No module is clear. You can search for a node."),
    ...(tiles.length > modules.length ? [element("p", {}, linkTo({ module: modules.length }, level.unplaced.split(", drawn")[0]))] : []),
    ...(hasSupport ? [note("Support is how often a module came back when the fit was repeated with some links left out.")] : []),
    ...(modules.length > 0 ? [table("modules", [...modules.keys()], columns, 100)] : []),
  ];
  return { parts, chosen: [], near: [] };
}

function unassignedView() {
  const rows = nodesOf(modules.length);
  const columns = [["Node", nodeLink], [LINKS, (x) => String(nodes[x].partners.length), true]];
  const parts = [element("h2", {}, `${counted(rows.length, "node")} in no module`), table("members", rows, columns, 100)];
  return { parts, chosen: [modules.length], near: [] };
}

/** @param {number} module @param {number} [marked] */
function moduleView(module, marked) {
  const { members, terms, support } = modules[module];
  const links = linksWithin(module);
  const linked = linkedModules(members.map((x) => x.node));
  const termColumns = [
    ["Term", (x) => x.description ?? x.term], ["Members", (x) => `${x.count} of ${x.members ?? members.length}`, true],
    ["Term's size", (x) => String(x.term_size), true], ["Adjusted p", (x) => x.p_adjust.toExponential(0), true],
  ];
  const others = (x) => nodes[x.node].memberships.filter((y) => y.module !== module).map((y) => y.module + 1);
  const several = members.filter((x) => others(x).length > 0).length;
  const memberColumns = [
    ["Node", (x) => nodeLink(x.node)], ...roleColumns, ...membershipColumns,
    ...(several > 0 ? [["Also in", (x) => others(x).join(", "), true]] : []),
    ...(paint ? [[paint.title, (x) => paint.text[x.node] ?? ""]] : []),
  ];
  const ends = data.isDirected ? ["From", "To"] : ["Between", "And"];
  const parts = [
    element("h2", {}, `Module ${titleOf(module)}`),
    note(`${counted(members.length, "member")}, with ${counted(links.length, LINKS.toLowerCase().slice(0, -1))} among them.`),
    ...(support === null ? [] : [note(`It came back in ${percent(support)} of the runs.`)]),
    drawModule(module, links, marked),
    ...(several > 0 ? [note(`With a thick outline: ${counted(several, "member")} of other modules too.`)] : []),
    ...(terms.length > 0 ? [heading("Enriched terms"), table("terms", terms, termColumns, 5)] : []),
    heading("Members"),
    table("members", members, memberColumns, 50),
    ...neighbourTable("Neighbouring modules", linked),
    heading(LINKS),
    table("links", links, ends.map((title, end) => [title, (x) => nodeLink(x[end])]), 10),
  ];
  return { parts, chosen: [module], near: linked.slice(0, NEIGHBOURS).map((x) => x[0]) };
}

/** @param {number} node */
function nodeView(node) {
  const { id, name, memberships, partners } = nodes[node];
  const own = memberships.map((x) => x.module);
  const linked = linkedModules([node]).filter((x) => !own.includes(x[0]));
  const modulesOf = (x) => nodes[x].memberships.map(({ module }) => module + 1).join(", ") || "none";
  const facts = [["Id", id === name ? null : id], ...data.columns.map((x) => [x.title, x.text[node]])];
  const parts = [
    element("h2", {}, name),
    ...facts.filter((fact) => fact[1] !== null).map((fact) => element("p", { className: "fact" }, fact.join(": "))),
    note(`In ${own.length > 0 ? counted(own.length, "module") : "no module"}.`),
    ...(own.length > 0
      ? [table("memberships", memberships, [["Module", (x) => moduleLink(x.module, node)], ...membershipColumns], 50)]
      : []),
    ...neighbourTable("Other modules of its partners", linked),
    heading(counted(new Set(partners).size, "partner")),
    table("partners", [...new Set(partners)], [["Node", nodeLink], ["Modules", modulesOf]], 25),
  ];
  return { parts, chosen: own.length > 0 ? own : [modules.length], near: linked.slice(0, NEIGHBOURS).map((x) => x[0]) };
}
