// A view's address, such as #module=7&level=2, and the browser's history. In a report, host.js keeps both.

/** What is shown: a `module`, a `node` or a `list`, or a module with either of those marked.
 *  @typedef {{module?: number, node?: number, list?: string, depth: number, paint?: Object, picture?: string}} View */

/** Where the reader is within the view: how far they have scrolled, their focus, and the state of each table. */
let place = { tables: {} };
const isFramed = window !== window.top;

/** @param {View} view @returns {string} */
function addressOf({ module, node, list, depth, paint: column, picture }) {
  const isTwin = node !== undefined && nodesNamed(nodes[node].id).length > 1;
  const fields = {
    module: module === levels[depth].labels.length ? "none" : module + 1 || undefined,
    node: nodes[node]?.id, role: isTwin ? nodes[node].role : undefined, list,
    level: depth > 0 ? depth + 1 : undefined, colour: column?.title, picture,
  };
  return String(new URLSearchParams(Object.entries(fields).filter((x) => x[1] !== undefined)));
}

/** What the page does not have is `unknown`. @param {string} address @returns {View} */
function viewAt(address) {
  const fields = Object.fromEntries(new URLSearchParams(address));
  const depth = levels[fields.level - 1] ? fields.level - 1 : 0;
  const { labels, tiles: { colour } } = levels[depth];
  const wanted = fields.module === "none" ? labels.length : fields.module - 1;
  const module = wanted in (fields.module === "none" ? colour : labels) ? wanted : undefined;
  const named = "node" in fields ? nodesNamed(fields.node).filter((x) => nodes[x].role === (fields.role ?? nodes[x].role)) : [];
  const node = named.find((x) => nodes[x].id === fields.node) ?? named[0];
  const unknown = Object.entries({ module, node }).find(([name, found]) => name in fields && found === undefined)?.[0];
  return {
    module, node, depth, list: fields.list, paint: paints.find((x) => x.title === fields.colour),
    picture: fields.picture === "tiles" ? "tiles" : undefined, unknown: unknown && `${unknown} ${fields[unknown]}`,
  };
}

/** @param {"pushState"|"replaceState"} method @param {string} [address] By default it stays. */
function record(method, address) {
  if (isFramed) window.parent.postMessage({ method, address, place }, "*");
  else history[method]({ place }, "", address === undefined ? undefined : `#${address}`);
}

const controls = () => [...document.querySelectorAll("#panel :is(button, input, textarea, [role=button])")];

function keepPlace() {
  place.scroll = [document.getElementById("panel").scrollTop, window.scrollY];
  place.focus = controls().indexOf(document.activeElement);
  record("replaceState");
}

function returnToPlace() {
  const [inner, outer] = place.scroll ?? [0, window.scrollY];
  controls()[place.focus]?.focus({ preventScroll: true });
  document.getElementById("panel").scrollTop = inner;
  window.scrollTo(0, outer);
}

/** Calls `arrive` with the view at the start, and after Back, Forward or a link. @param {function(View)} arrive */
function followHistory(arrive) {
  const go = (address, kept) => {
    place = kept ?? { tables: {} };
    arrive(viewAt(address));
    returnToPlace();
  };
  const fromLocation = () => go(location.hash.slice(1), history.state?.place);
  if (isFramed) {
    go("");
    window.addEventListener("message", ({ source, data: message }) => {
      if (source !== window.parent || typeof message?.address !== "string") return;
      go(message.address, message.place);
      // The last view's place may have reached the report after it went back.
      keepPlace();
    });
  } else {
    fromLocation();
    window.addEventListener("popstate", fromLocation);
  }
  // Browsers limit how often a page may write its history.
  let timer;
  document.addEventListener("scroll", () => {
    clearTimeout(timer);
    timer = setTimeout(keepPlace, 300);
  }, true);
}
