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
  const memory = `harvestfit:${location.pathname}`;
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

  // A cell with no value goes last either way, and amounts stay with those of the same unit.
  function compare(a, b, sign) {
    if (a.tagName === "TH") return sign * words.compare(a.textContent, b.textContent);
    const [x, y] = [a.dataset, b.dataset];
    if (!x.sort || !y.sort) return !x.sort - !y.sort;
    return words.compare(x.unit ?? "", y.unit ?? "") || sign * (x.sort - y.sort);
  }

  function sort() {
    for (const heading of headings) heading.removeAttribute("aria-sort");
    headings[column].setAttribute("aria-sort", descending ? "descending" : "ascending");
    const order = (a, b) => compare(a.cells[column], b.cells[column], descending ? -1 : 1);
    table.tBodies[0].append(...[...worstFirst].sort(order));
  }

  function filter() {
    for (const row of worstFirst) row.hidden = !matches(row);
    const shown = worstFirst.filter((row) => !row.hidden).length;
    tally.textContent = tally.dataset.words.replace("#", shown);
    document.getElementById("show-all").disabled = fields.every((field) => !field.value);
  }

  // The address keeps the choices for the back button and for bookmarks. The tab's storage keeps
  // them for a report's own link to this page. A browser may refuse either, which costs only that.
  function remember() {
    const choices = new URLSearchParams(fields.filter((f) => f.value).map((f) => [f.name, f.value]));
    if (column || descending) choices.set("sort", `${descending ? "-" : ""}${column}`);
    const address = new URL(location.href);
    address.search = choices;
    try { history.replaceState(null, "", address); } catch {}
    try { sessionStorage.setItem(memory, choices); } catch {}
  }

  function recall() {
    let stored = location.search;
    try { stored ||= sessionStorage.getItem(memory) ?? ""; } catch {}
    const choices = new URLSearchParams(stored);
    for (const field of fields) {
      field.value = choices.get(field.name) ?? "";
      if (field.selectedIndex < 0) field.value = "";
    }
    const order = choices.get("sort") ?? "0";
    descending = order.startsWith("-");
    column = headings[Math.abs(order)]?.cellIndex ?? 0;
    sort();
    filter();
  }

  // Each heading becomes a button, so that the keyboard works as the mouse does.
  for (const heading of headings) {
    const button = document.createElement("button");
    button.type = "button";
    button.append(...heading.childNodes);
    heading.append(button);
    heading.addEventListener("click", () => {
      descending = column === heading.cellIndex && !descending;
      column = heading.cellIndex;
      sort();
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
