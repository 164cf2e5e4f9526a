// Tables that sort and filter, and whose rows can be copied or downloaded.

/** A column has a `title` and each row's `value`. It may have the `cell` that shows one, or else its `text`.
 *  @typedef {{title: string, value: Function, cell?: Function, text?: Function, isPercent?: boolean}} Column */

/** Children that are strings become text, never markup.
 *  @param {string} tag @param {Object} properties @param {...(Node|string)} children */
function element(tag, properties, ...children) {
  const result = Object.assign(document.createElement(tag), properties);
  result.append(...children);
  return result;
}

/** A text in which a symbol such as HLA-DRB1 stays on one line. @param {string} text @returns {(Node|string)[]} */
const unbroken = (text) => text.split(/(\s+)/).map((word) => (
  /[-/]/.test(word) && word.length < 24 ? element("span", { className: "name" }, word) : word
));

const inFull = (n) => n.toLocaleString("en");
const counted = (n, noun, nouns = `${noun}s`) => `${inFull(n)} ${n === 1 ? noun : nouns}`;
const percent = (share) => `${Math.round(100 * share)}%`;

/** @param {?(number|string)} value @returns {string} */
function shownAs(value) {
  if (typeof value !== "number" || !Number.isFinite(value)) return String(value ?? "");
  if (Number.isInteger(value) || Math.abs(value) >= 100) return String(Math.round(value));
  return Math.abs(value) < 0.001 ? value.toExponential(1) : value.toPrecision(3);
}

/** Lines as mixcom_write() has them: no spreadsheet takes their text for a formula.
 *  @param {Array[]} lines @param {string} separator @returns {string} */
function delimited(lines, separator) {
  const field = (value) => {
    if (typeof value === "number") return String(Number(value.toPrecision(15))).replace("Infinity", "Inf");
    const text = (value ?? "").replace(/^('*[-=+@\t\r])/, "'$1");
    return /[",;\t\r\n]|^ | $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return lines.map((line) => `${line.map(field).join(separator)}\n`).join("");
}

/** @param {Array[]} lines @param {string} name */
function download(lines, name) {
  const href = URL.createObjectURL(new Blob([delimited(lines, ",")], { type: "text/csv;charset=utf-8" }));
  element("a", { href, download: `${name}.csv` }).click();
}

/** A report's frame may not use navigator.clipboard. @param {Array[]} lines @returns {boolean} */
function copy(lines) {
  const fill = (event) => {
    event.clipboardData.setData("text/plain", delimited(lines, "\t"));
    event.preventDefault();
  };
  document.addEventListener("copy", fill);
  const isDone = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  return isDone;
}

/** Whether a row passes each part of a filter, such as "kinase, support > 80".
 *  @param {string} filter @param {Column[]} columns @returns {function(*): boolean} */
function rowTest(filter, columns) {
  const tests = fold(filter).split(",").map(fold).map((part) => {
    const [, name, sign, orEqual, number] = part.match(/^(.+?)\s*([<>])(=?)\s*(-?[\d.]+(?:e-?\d+)?)%?$/) ?? [];
    const column = name && (columns.find((x) => fold(x.title) === name) ?? columns.find((x) => fold(x.title).includes(name)));
    if (!column) return (row) => columns.some((x) => fold(cellText(x, row)).includes(part));
    const bar = Number(number) / (column.isPercent && (Number(number) > 1 || part.endsWith("%")) ? 100 : 1);
    return (row) => {
      const lead = typeof column.value(row) === "number" ? column.value(row) - bar : NaN;
      return Math.abs(lead) <= 1e-9 * Math.abs(bar) ? orEqual === "=" : sign === ">" ? lead > 0 : lead < 0;
    };
  });
  return (row) => tests.every((test) => test(row));
}

/** @param {Column} column @param {*} row @returns {string} */
function cellText({ value, text, isPercent }, row) {
  const own = value(row) ?? null;
  return own === null ? "" : (text ?? (isPercent ? percent : shownAs))(own);
}

const alphabet = new Intl.Collator("en", { numeric: true });

/** Rows without a value are last either way.
 *  @param {Array} rows @param {Column} column @param {number} way 1 or -1. @returns {Array} */
function sortedBy(rows, column, way) {
  const compare = (a, b) => (typeof a === "number" ? a - b : alphabet.compare(a, b));
  return rows.map((row) => [column.value(row) ?? null, row])
    .sort(([a], [b]) => (a === null || b === null ? (a === null) - (b === null) : way * compare(a, b)))
    .map((x) => x[1]);
}

/** A table that shows its rows a `page` at a time. How the reader left it is kept in their `place`.
 *  @param {string} id @param {Array} rows @param {(Column|false)[]} offered @param {number} page */
function table(id, rows, offered, page) {
  const columns = offered.filter(Boolean);
  const state = (place.tables[id] ??= { filter: "", count: page });
  const kinds = columns.map((column) => (rows.some((row) => typeof column.value(row) === "number") ? "number" : ""));
  const [body, status] = [element("tbody", {}), element("span", { className: "note", role: "status" })];
  let kept;
  const change = (changes) => {
    Object.assign(state, changes);
    fill();
    keepPlace();
  };
  const heads = columns.map(({ title }, at) => {
    const sort = () => change({ by: title, way: state.by === title ? -state.way : kinds[at] ? -1 : 1 });
    const onkeydown = (event) => {
      if (!["Enter", " "].includes(event.key)) return;
      event.preventDefault();
      sort();
    };
    return element("th", { className: kinds[at] }, element("span", { role: "button", tabIndex: 0, onclick: sort, onkeydown }, title));
  });
  const more = element("button", { className: "more", onclick: () => {
    const first = body.rows.length;
    change({ count: state.count + 500 });
    if (more.hidden) body.rows[first]?.querySelector("button")?.focus();
  } });
  function fill() {
    const by = columns.find((x) => x.title === state.by);
    kept = state.filter === "" ? rows : rows.filter(rowTest(state.filter, columns));
    if (by) kept = sortedBy(kept, by, state.way);
    heads.forEach((head, at) => head.setAttribute("aria-sort", columns[at] !== by ? "none" : state.way > 0 ? "ascending" : "descending"));
    body.replaceChildren(...kept.slice(0, state.count).map((row) => element("tr", {}, ...columns.map(
      (column, at) => element("td", { className: kinds[at] }, ...(column.cell ? [column.cell(row)] : unbroken(cellText(column, row))))
    ))));
    status.textContent = `${kept.length < rows.length ? `${inFull(kept.length)} of ` : ""}${counted(rows.length, "row")}`;
    more.textContent = `Show more (${inFull(kept.length - body.rows.length)} left)`;
    more.hidden = body.rows.length === kept.length;
  }
  fill();
  const lines = () => [columns.map((x) => x.title), ...kept.map((row) => columns.map((x) => x.value(row)))];
  const example = columns.find((x) => x.title === "Support") ?? columns[kinds.indexOf("number")];
  const filter = element("input", {
    type: "search", value: state.filter, ariaLabel: "Filter the table", hidden: rows.length <= 5,
    placeholder: `Filter: a word${example ? `, or ${example.title} > ${example.isPercent ? "80%" : 1}` : ""}`,
    oninput: () => change({ filter: filter.value }),
  });
  const action = (name, onclick) => element("button", { className: `link ${name.toLowerCase()}`, onclick }, name);
  const tools = element(
    "div", { className: "tools" }, filter, status,
    action("Copy", () => { status.textContent = copy(lines()) ? `${counted(kept.length, "row")} copied` : "Could not copy"; }),
    action("Download", () => download(lines(), id)),
  );
  const whole = element("table", { id }, element("thead", {}, element("tr", {}, ...heads)), body);
  return element("div", { id: `${id}-box` }, tools, element("div", { className: "wide" }, whole), more);
}
