// Searches, filters and sorts the table of stocks, and remembers the reader's choices.
(() => {
  "use strict";
  const table = document.getElementById("stocks");
  const form = document.getElementById("filters");
  const tally = document.getElementById("shown");
  const headings = [...table.tHead.rows[0].cells];
  const worstFirst = [...table.tBodies[0].rows];
  const fields = [...form.querySelectorAll("[name]")];
  const words = new Intl.Collator(document.documentElement.lang, { numeric: true });
  const plot = document.querySelector("figure svg");
  const FEW = 20;
  let column = 0;
  let descending = false;

  // A search ignores case and accents, so that "ano" finds "Año".
  const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

  function matches(row) {
    const { search, state, trust } = form.elements;
    const names = folded(row.dataset.search);
    return folded(search.value).split(/\s+/).every((word) => names.includes(word))
      && ["", ...row.dataset.state.split(" ")].includes(state.value)
      && ["", row.dataset.trust].includes(trust.value);
  }

  // Amounts compare only within a unit, so one whose unit is not stated has no place in the order.
  const value = (cell) => (cell.dataset.unit === "" ? undefined : cell.dataset.sort);

  // A cell with no value goes last either way.
  function compare(a, b, sign) {
    if (a.tagName === "TH") return sign * words.compare(a.textContent, b.textContent);
    if (!value(a) || !value(b)) return !value(a) - !value(b);
    return words.compare(a.dataset.unit ?? "", b.dataset.unit ?? "") || sign * (value(a) - value(b));
  }

  function sort() {
    for (const heading of headings) heading.removeAttribute("aria-sort");
    headings[column].setAttribute("aria-sort", descending ? "descending" : "ascending");
    const order = (a, b) => compare(a.cells[column], b.cells[column], descending ? -1 : 1);
    table.tBodies[0].append(...[...worstFirst].sort(order));
  }

  function filter() {
    for (const row of worstFirst) row.hidden = !matches(row);
    const shown = [...table.tBodies[0].rows].filter((row) => !row.hidden);
    const unit = (row) => row.cells[column].dataset.unit;
    shown.forEach((row, at) => row.classList.toggle("new-unit", at > 0 && unit(row) !== unit(shown[at - 1])));
    tally.textContent = tally.dataset.words.replace("#", shown.length);
    document.getElementById("show-all").disabled = fields.every((field) => !field.value);
    if (plot) filterPlot(shown.map((row) => row.dataset.quadrant).filter(Boolean));
  }

  // The plot shows the stocks that the table does, and numbers them all once they are few.
  function filterPlot(quadrants) {
    const count = (name) => quadrants.filter((each) => each === name).length;
    const counts = [quadrants.length, ...["both", "overfished", "overfishing", "neither"].map(count)];
    plot.ariaLabel = plot.ariaLabel.replace(/\d+/g, () => counts.shift());
    for (const label of plot.querySelectorAll(".added")) label.remove();
    for (const part of plot.querySelectorAll("[data-row]")) {
      const { row } = part.dataset;
      part.classList.toggle("hidden", worstFirst[row - 1].hidden);
      if (quadrants.length > FEW || plot.querySelector(`.number[data-row="${row}"]`)) continue;
      const [dot, label] = [part.querySelector("use"), document.createElementNS(plot.namespaceURI, "text")];
      label.setAttribute("x", dot.x.baseVal.value + 4);
      label.setAttribute("y", dot.y.baseVal.value + 2.5);
      label.classList.add("added");
      label.textContent = row;
      part.append(label);
    }
  }

  // The choices are in this page's address, and in each link to a report, whose own link brings
  // them back. A browser may refuse to change a local file's address.
  function remember() {
    const choices = new URLSearchParams(fields.filter((f) => f.value).map((f) => [f.name, f.value]));
    if (column || descending) choices.set("sort", `${descending ? "-" : ""}${column}`);
    for (const link of table.querySelectorAll("a.name")) link.search = choices;
    const address = new URL(location.href);
    address.search = choices;
    try { history.replaceState(null, "", address); } catch {}
  }

  function recall() {
    const choices = new URLSearchParams(location.search);
    for (const field of fields) {
      field.value = choices.get(field.name) ?? "";
      if (field.selectedIndex < 0) field.value = "";
    }
    const order = choices.get("sort") ?? "0";
    descending = order.startsWith("-");
    column = headings[Math.abs(order)]?.cellIndex ?? 0;
    sort();
    filter();
    remember();
  }

  // Each heading becomes a button, so that the keyboard works as the mouse does.
  for (const heading of headings) {
    const cells = worstFirst.map((row) => row.cells[heading.cellIndex]);
    if (!cells.some((cell) => cell.tagName === "TH" || value(cell))) continue;
    const button = document.createElement("button");
    button.type = "button";
    button.append(...heading.childNodes);
    heading.append(button);
    heading.addEventListener("click", () => {
      descending = column === heading.cellIndex && !descending;
      column = heading.cellIndex;
      sort();
      filter();
      remember();
    });
  }
  form.addEventListener("input", () => { filter(); remember(); });
  form.addEventListener("submit", (event) => event.preventDefault());
  document.getElementById("show-all").addEventListener("click", () => {
    form.reset();
    filter();
    remember();
    form.elements.search.focus();
  });
  form.hidden = document.getElementById("sorting").hidden = false;
  recall();
})();
