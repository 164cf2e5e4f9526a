// Finding what a reader types or pastes, in any letter case.

const fold = (text) => text.trim().toLowerCase();

/** Everything that has a name with this in it. Whole matches come first, then beginnings. A hit is a view,
 *  and may have the other name, `by`, that matched.
 *  @param {string} text @returns {Object[]} */
function search(text) {
  const wanted = fold(text);
  const ranks = [[], [], [], []];
  const offer = (name, hit, least = 0) => {
    const key = fold(name ?? "");
    const at = key.indexOf(wanted);
    if (at >= 0) ranks[Math.max(least, key === wanted ? 0 : at === 0 ? 1 : 2)].push(hit);
    return at >= 0;
  };
  const texts = facts.filter((column) => column.values.some((x) => typeof x === "string"));
  nodes.forEach(({ name, id }, node) => {
    if (offer(name, { node }) || offer(id, { node, by: id })) return;
    texts.some(({ title, values }) => offer(values[node], { node, by: `${title}: ${values[node]}` }, 3));
  });
  // The page also shows a module as "7: its label" and as "Module 7".
  const [, number, rest] = wanted.match(/^(?:module )?(\d+)(?::\s*(.*))?$/s) ?? [];
  levels.forEach((within, depth) => {
    const least = within === level ? 0 : 3;
    const isFound = within.labels.map((label, module) => {
      if (Number(number) !== module + 1 || !fold(label).startsWith(rest ?? "")) {
        return offer(label, { module, depth }, least);
      }
      return ranks[least].push({ module, depth });
    });
    for (const { module, term, description } of rowsOf(within.terms)) {
      const hit = { module, depth, by: description || term };
      isFound[module] ||= offer(description, hit, least) || offer(term, hit, least);
    }
  });
  paints.forEach((column) => offer(column.title, { paint: column }));
  return ranks.flat();
}

let nodesByName;

/** The nodes that have this id or label. @param {string} name @returns {number[]} */
function nodesNamed(name) {
  if (!nodesByName) {
    nodesByName = new Map();
    nodes.forEach(({ name: label, id }, node) => {
      for (const key of new Set([id, label].map(fold))) nodesByName.set(key, [...(nodesByName.get(key) ?? []), node]);
    });
  }
  const found = nodesByName.get(fold(name)) ?? [];
  const exact = found.filter((node) => [nodes[node].id, nodes[node].name].includes(name.trim()));
  return exact.length > 0 ? exact : found;
}

/** The nodes of a list as people paste one. Only what is no name as it stands is cut at commas or spaces.
 *  @param {string} text @returns {{found: number[], missing: string[]}} */
function readList(text) {
  const isKnown = (name) => nodesNamed(name).length > 0;
  const cut = (name, at) => (isKnown(name) ? [name] : name.split(at).map((x) => x.trim().replace(/^(["'])(.*)\1$/, "$2")));
  const names = text.split(/[\r\n\t]/).flatMap((line) => cut(line, /[,;]/))
    .flatMap((name) => (cut(name, /\s+/).some(isKnown) ? cut(name, /\s+/) : [name]))
    .filter((name) => name.trim() !== "");
  return { found: [...new Set(names.flatMap(nodesNamed))], missing: [...new Set(names.filter((x) => !isKnown(x)))] };
}
