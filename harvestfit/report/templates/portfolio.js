// Sorts the table of stocks. Each heading becomes a button, so the keyboard works as the mouse does.
(() => {
  "use strict";
  const table = document.getElementById("stocks");
  const headings = [...table.tHead.rows[0].cells];
  const worstFirst = [...table.tBodies[0].rows];
  const words = new Intl.Collator(document.documentElement.lang, { numeric: true });

  // A cell with no value goes last either way, and amounts stay with those of the same unit.
  function compare(a, b, sign) {
    if (a.tagName === "TH") return sign * words.compare(a.textContent, b.textContent);
    const [x, y] = [a.dataset, b.dataset];
    if (!x.sort || !y.sort) return !x.sort - !y.sort;
    return words.compare(x.unit ?? "", y.unit ?? "") || sign * (x.sort - y.sort);
  }

  function sortBy(heading) {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    const column = heading.cellIndex;
    for (const other of headings) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const rows = [...worstFirst].sort((a, b) => compare(a.cells[column], b.cells[column], sign));
    table.tBodies[0].append(...rows);
  }

  for (const heading of headings) {
    const button = document.createElement("button");
    button.type = "button";
    button.append(...heading.childNodes);
    heading.append(button);
    heading.addEventListener("click", () => sortBy(heading));
  }
  document.getElementById("sorting").hidden = false;
})();
