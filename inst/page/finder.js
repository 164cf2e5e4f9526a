// The search box, with its list of what was found.

const RESULTS = 20;
const [box, results] = ["search", "results"].map((id) => document.getElementById(id));
/** The views on offer, and the one that the arrow keys have reached. */
let offers = [];
let active = -1;

/** @param {Object} hit @returns {string[]} Its name, and what is said beside it. */
function describeHit({ node, module, depth, list, paint: column, by }) {
  if (column) return [`Colour by ${column.title}`, ""];
  if (list) return [`Look up these ${counted(readList(list).found.length, "node")}`, ""];
  if (node === undefined) {
    return [`Module ${titleOf(module, levels[depth])}`, [by, levels[depth] !== level && `at level ${depth + 1}`].filter(Boolean).join(" ")];
  }
  const titles = modulesOf(node).map((x) => titleOf(x));
  const others = titles.length > 1 ? `, and ${titles.length - 1} more` : "";
  return [nodes[node].name, `${by ? `(${by}) ` : ""}in ${titles[0] ?? "no module"}${others}`];
}

/** @param {boolean} isOpen */
function openResults(isOpen) {
  results.hidden = !isOpen;
  box.setAttribute("aria-expanded", isOpen);
  activate(-1);
}

/** @param {number} at */
function activate(at) {
  active = at;
  [...results.children].forEach((item, own) => item.setAttribute("aria-selected", own === at));
  box.setAttribute("aria-activedescendant", results.children[at]?.id ?? "");
  results.children[at]?.scrollIntoView({ block: "nearest" });
}

/** @param {Object} hit */
function pick(hit) {
  openResults(false);
  show(hit.paint ? { ...shown, ...hit } : hit);
}

function showResults() {
  const hits = box.value.trim() === "" ? [] : search(box.value);
  if (hits.length === 0 && readList(box.value).found.length > 0) hits.push({ list: box.value });
  offers = hits.slice(0, RESULTS);
  const aside = (text) => element("span", { className: "note" }, text && ` ${text}`);
  const items = offers.map((hit, at) => {
    const [name, beside] = describeHit(hit);
    return element("li", { id: `offer-${at}`, role: "option", onclick: () => pick(hit) }, name, aside(beside));
  });
  if (hits.length === 0) items.push(element("li", {}, aside("Nothing has that name.")));
  if (hits.length > RESULTS) items.push(element("li", {}, aside(`${inFull(hits.length - RESULTS)} more. Keep typing.`)));
  results.replaceChildren(...items);
  openResults(box.value.trim() !== "");
}

box.addEventListener("input", showResults);
box.addEventListener("click", showResults);
box.addEventListener("blur", () => openResults(false));
// A click in the list leaves the focus in the box.
results.addEventListener("mousedown", (event) => event.preventDefault());
box.addEventListener("keydown", (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (results.hidden && (step || event.key === "Enter")) showResults();
  if (results.hidden) return;
  if (step && offers.length > 0) activate((Math.max(active, step > 0 ? -1 : 0) + step + offers.length) % offers.length);
  else if (event.key === "Enter" && offers.length > 0) pick(offers[Math.max(active, 0)]);
  else if (event.key === "Escape") openResults(false);
  else return;
  event.preventDefault();
});
// The box would run the lines of a list together.
box.addEventListener("paste", (event) => {
  const list = event.clipboardData.getData("text/plain").trim();
  if (!/[\r\n\t]/.test(list)) return;
  event.preventDefault();
  pick({ list });
});
