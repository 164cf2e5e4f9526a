// What the panel shows of the whole fit, a module, a node and a list. Each view gives its `parts`, and the
// modules that are `chosen` and `near` on the map. A part that is false is left out.

const NEIGHBOURS = 8;
const LINKS = data.linkNoun;
const LINK = LINKS.toLowerCase().slice(0, -1);
const ROLES = data.roles ?? { one: ["row", "column"], many: ["rows", "columns"] };
const hasRoles = Boolean(data.nodes.role && data.roles);

const capital = (text) => (text === text.toLowerCase() ? text[0].toUpperCase() + text.slice(1) : text);
const heading = (text) => element("h3", {}, text);
const note = (...content) => element("p", { className: "note" }, ...content);
const linkTo = (view, text, className = "") => element("button", { className: `link ${className}`, onclick: () => show(view) }, ...unbroken(text));
const nodeLink = (node) => linkTo({ node }, nodes[node].name, "name");
const moduleLink = (view) => linkTo(view, titleOf(view.module, levels[view.depth] ?? level));
const numbered = (some) => some.map((module) => module + 1).join(", ");
const section = (title, rows, ...parts) => (rows.length > 0 ? [heading(title), ...parts] : []);

// Each of these makes columns for any rows, given how to get a row's node or module.
const nodeColumn = (title, of) => ({ title, value: (x) => nodes[of(x)].name, cell: (x) => nodeLink(of(x)) });
const moduleColumn = (of, view = {}, title = "Module") => ({
  title, value: (x) => titleOf(of(x), levels[view.depth] ?? level), cell: (x) => moduleLink({ ...view, module: of(x) }),
});
const sizeColumn = (of) => ({ title: "Members", value: (x) => modules[of(x)].members.length });
const supportColumn = (of) => modules.some((x) => x.support !== null) && (
  { title: "Support", value: (x) => modules[of(x)].support, isPercent: true }
);
const valueColumn = (of) => paint && { title: paint.title, value: (x) => paint.values[of(x)] };
const modulesColumn = (of) => ({ title: "Modules", value: (x) => numbered(modulesOf(of(x))) || "none" });
const roleColumn = (of) => hasRoles && (
  { title: "Role", value: (x) => ({ row: ROLES.one[0], col: ROLES.one[1] })[nodes[of(x)].role] ?? "both" }
);

const [itself, itsNode, itsModule] = [(x) => x, (x) => x.node, (x) => x.module];
const scoreColumn = data.links.score && { title: "Score", value: (x) => x.score };
const pColumn = { title: "Adjusted p", value: (x) => x.p_adjust, text: (p) => (p < 0.01 ? p.toExponential(0) : p.toFixed(2)) };
const membershipColumns = [
  { title: LINKS, value: (x) => x.links, text: (x) => x.toFixed(1) },
  { title: "Share", value: (x) => x.share, isPercent: true },
  data.members.probability && { title: "Probability", value: (x) => x.probability, text: (x) => x.toFixed(2) },
];
const SHARING = `${LINKS} are those that the model gives to the module, and Share is their part of all the node's. `
  + `A ${LINK} may be divided between modules, so they need not be whole.`;

function overview() {
  const depth = levels.indexOf(level);
  const within = (least, most) => nodes.filter(({ memberships: x }) => x.length >= least && x.length <= most).length;
  const columns = [
    moduleColumn(itself), sizeColumn(itself), supportColumn(itself),
    paint && { title: tileMeasure(), value: tileValue, cell: (x) => element("span", {}, `${shownAs(tileValue(x))} `, swatch(tileColour(x))) },
    paint && { title: "With a value", value: (x) => tileValues[x].count },
    depth > 0 && { title: "Parts", value: (x) => modules[x].parts.length },
    level.parents.length > 0 && { title: "Part of", value: (x) => modules[x].parent + 1 },
  ];
  const ends = [moduleColumn(itsModule), moduleColumn((x) => x.other, {}, "And")];
  const parts = [
    element("h2", {}, counted(modules.length, "module")),
    modules.length === 0 && note("No module is clear. You can search for a node."),
    element("p", {}, `Of ${counted(nodes.length, "node")}, ${inFull(within(1, 1))} are in one module and ${inFull(within(2, Infinity))} in several.`),
    tiles.length > modules.length && element("p", {}, linkTo({ module: modules.length }, level.unplaced.split(", drawn")[0])),
    supportColumn(itself) && note("Support is how often a module came back when the fit was repeated with some links left out."),
    modules.length > 0 && table("modules", [...modules.keys()], columns, blocks ? 20 : 100),
    ...(blocks ? scoreTable("Scores between modules", blocks, ends) : []),
  ];
  return { parts, chosen: [], near: [] };
}

/** A screen's blocks, the surest first. @param {string} title @param {Object[]} rows @param {Column[]} ends */
function scoreTable(title, rows, ends) {
  const columns = [...ends, { title: "Mean score", value: (x) => x.score }, { title: "Pairs", value: (x) => x.pairs }, pColumn];
  return section(title, rows, table("blocks", sortedBy(rows, pColumn, 1), columns, 10));
}

function unassignedView() {
  const rows = nodesOf(modules.length);
  const columns = [nodeColumn("Node", itself), roleColumn(itself), { title: LINKS, value: (x) => nodes[x].links.length }, valueColumn(itself)];
  const parts = [element("h2", {}, `${counted(rows.length, "node")} in no module`), table("members", rows, columns, 100)];
  return { parts, chosen: [modules.length], near: [] };
}

/** What is said of a module under its name. @param {number} module @param {Object[]} within @returns {Node[]} */
function moduleFacts(module, within) {
  const { members, support, parent } = modules[module];
  const depth = levels.indexOf(level);
  const roles = ["row", "col", "both"].map((role) => members.filter((x) => nodes[x.node].role === role).length);
  const sides = [0, 1].map((side) => counted(roles[side], ROLES.one[side], ROLES.many[side]));
  const split = hasRoles ? ` (${[...sides, `${inFull(roles[2])} both`].filter((_, at) => roles[at] > 0).join(", ")})` : "";
  return [
    note(`${counted(members.length, "member")}${split}, with ${counted(within.length, LINK)} among them.`),
    support !== null && note(`Support: it came back in ${percent(support)} of the runs.`),
    paint && note(`${tileMeasure()}: ${shownAs(tileValue(module)) || "none"}, of ${counted(tileValues[module].count, "member")} with a value.`),
    parent !== undefined && element("p", { id: "parent" }, `At level ${depth + 2} it is part of `, moduleLink({ module: parent, depth: depth + 1 })),
  ];
}

/** @param {number} module @param {Object[]} within @param {number[]} marked @returns {Node[]} */
function moduleFigure(module, within, marked) {
  const all = nodesOf(module);
  const drawn = drawnMembers(module, marked);
  const said = [
    drawn.length < all.length && `${drawn.length} of ${counted(all.length, "member")} are drawn: those with most ${LINK}s${marked.length > 0 ? ", and yours" : ""}.`,
    marked.length > 0 && `In a red ring: ${marked.length > 3 ? "those of your list" : marked.map((x) => nodes[x].name).join(", ")}.`,
    drawn.some((x) => modulesOf(x).length > 1) && "With a thick outline: members of other modules too.",
    paint && `Each has the colour of its ${paint.title}:`,
  ];
  const caption = element("div", { id: "drawn", className: "note" }, said.filter(Boolean).join(" "), ...(paint ? paintKey(nodeScale) : []));
  return [drawModule(module, drawn, within, marked), caption];
}

/** @param {number} module @param {number[]} wanted The nodes that the reader came for. */
function moduleView(module, wanted) {
  const { members, terms, parts: finer } = modules[module];
  const depth = levels.indexOf(level);
  const within = linksWithin(module);
  const linked = neighboursOf(module);
  const marked = wanted.filter((node) => modulesOf(node).includes(module));
  const termColumns = [
    { title: "Term", value: (x) => x.description || x.term }, { title: "Members with it", value: (x) => x.count },
    { title: "Of those tested", value: (x) => x.members ?? members.length }, { title: "Term's size", value: (x) => x.term_size }, pColumn,
  ];
  const others = (x) => numbered(modulesOf(x.node).filter((other) => other !== module)) || null;
  const memberColumns = [
    nodeColumn("Node", itsNode), roleColumn(itsNode), ...membershipColumns,
    members.some(others) && { title: "Also in", value: others }, valueColumn(itsNode),
  ];
  const neighbourColumns = [moduleColumn(itsModule), { title: LINKS, value: (x) => x.links }, { title: "Shared members", value: (x) => x.shared }];
  const [from, to] = data.hasSides ? ROLES.one.map(capital) : ["Between", "And"];
  const partColumns = [moduleColumn(itself, { depth: depth - 1 })];
  const own = blocks?.filter((x) => x.module === module || x.other === module) ?? [];
  const parts = [
    element("h2", {}, ...unbroken(`Module ${titleOf(module)}`)), ...moduleFacts(module, within),
    ...section(`Its parts at level ${depth}`, finer, table("parts", finer, partColumns, 20)),
    ...moduleFigure(module, within, marked),
    ...section("Enriched terms", terms, table("terms", terms, termColumns, 5)),
    heading("Members"), note(SHARING), table("members", members, memberColumns, 50),
    ...scoreTable("Its scores with each module", own, [moduleColumn((x) => x.module + x.other - module)]),
    ...section(
      "Neighbouring modules", linked, note(`${LINKS} of the members that two modules share are not counted.`),
      table("neighbours", linked, neighbourColumns, NEIGHBOURS),
    ),
    ...section(LINKS, within, table("links", within, [nodeColumn(from, (x) => x.from), nodeColumn(to, (x) => x.to), scoreColumn], 10)),
  ];
  return { parts, chosen: [module], near: linked.slice(0, NEIGHBOURS).map(itsModule) };
}

/** A node's partners, with those that send to it apart from those that receive. @param {number} node */
function partnerTables(node) {
  const all = nodes[node].links;
  const sides = data.hasSides
    ? [["sources", 0, all.filter((x) => x.to === node)], ["targets", 1, all.filter((x) => x.from === node)]]
    : [["partners", 2, all]];
  const partner = (link) => otherEnd(link, node);
  const columns = [nodeColumn("Node", partner), modulesColumn(partner), scoreColumn, valueColumn(partner)];
  return sides.flatMap(([id, side, rows]) => (
    section(`Its ${counted(rows.length, ROLES.one[side] ?? "partner", ROLES.many[side])}`, rows, table(id, rows, columns, 25))
  ));
}

/** @param {number} node */
function nodeView(node) {
  const { id, name, memberships } = nodes[node];
  const own = modulesOf(node);
  const linked = modulesAmong(new Set(nodes[node].links.map((x) => otherEnd(x, node)))).filter((x) => !own.includes(x.module));
  const known = [["Id", id === name ? null : id], ...facts.map((x) => [x.title, x.values[node]])].filter((x) => x[1] !== null);
  const exactly = (value) => (typeof value === "number" && !Number.isInteger(value) ? Number(value.toPrecision(6)) : value);
  const parts = [
    element("h2", {}, name),
    ...known.map(([title, value]) => element("p", { className: "fact" }, `${title}: ${exactly(value)}`)),
    note(own.length > 0 ? `In ${counted(own.length, "module")}. ${SHARING}` : "In no module."),
    own.length > 0 && table("memberships", memberships, [moduleColumn(itsModule, { node }), ...membershipColumns, supportColumn(itsModule)], 50),
    ...partnerTables(node),
    ...section(
      "Other modules of its partners", linked, note("A partner that is in several modules counts in each."),
      table("neighbours", linked, [moduleColumn(itsModule), { title: "Partners", value: (x) => x.nodes.length }], NEIGHBOURS),
    ),
  ];
  return { parts, chosen: own.length > 0 ? own : [modules.length], near: linked.slice(0, NEIGHBOURS).map(itsModule) };
}

/** @param {string} list */
function listView(list) {
  const { found, missing } = readList(list);
  const hit = modulesAmong(found);
  const field = element("textarea", { id: "list", value: list, rows: 4, spellcheck: false, ariaLabel: "Your list" });
  const columns = [
    moduleColumn(itsModule, { list }), { title: "Of yours", value: (x) => x.nodes.length }, sizeColumn(itsModule), supportColumn(itsModule),
    { title: "Which", value: (x) => x.nodes.map((node) => nodes[node].name).join(", ") },
  ];
  const unplaced = found.filter((node) => modulesOf(node).length === 0).length;
  const counts = `Found: ${inFull(found.length)}, of which ${inFull(unplaced)} in no module. Not found: ${inFull(missing.length)}.`;
  const parts = [
    element("h2", {}, "Your list"), note("Paste names or ids, one to a line or with commas or spaces between them."), field,
    element("button", { id: "find", onclick: () => show({ list: field.value }) }, "Find their modules"),
    list.trim() !== "" && element("p", { id: "tally" }, counts),
    ...section("Not found", missing, table("missing", missing, [{ title: "Name", value: itself }], 10)),
    ...section("Their modules", hit, note("A node that is in several modules counts in each."), table("hits", hit, columns, 20)),
    ...section("Found", found, table("found", found, [nodeColumn("Node", itself), modulesColumn(itself), valueColumn(itself)], 50)),
  ];
  return { parts, chosen: hit.map(itsModule), near: [] };
}
