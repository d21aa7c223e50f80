// The panel's figure: quantiles of B/Bmsy by year.

const FAN = { left: 34, right: 324, top: 42, bottom: 204, mostDraws: 2000, levels: [0.025, 0.25, 0.5, 0.75, 0.975] };

function fanQuantiles(stocks, peak) {
  const stride = Math.ceil(stocks.length / FAN.mostDraws);
  const sorted = stocks.filter((_, i) => i % stride === 0).sort();
  return FAN.levels.map((level) => sorted[Math.round(level * (sorted.length - 1))] / peak);
}

function roundTicks(low, high, smallestStep) {
  const rough = Math.max((high - low) / 5, smallestStep), power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((size) => size * power >= rough), first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => (first + k) * step);
}

// rows holds { year, quantiles }, and written() turns a number into text.
function drawFan(group, rows, collapse, written) {
  const first = rows[0].year, last = rows.at(-1).year;
  const highest = (k) => Math.max(...rows.map((row) => row.quantiles[k]));
  const reach = 1.06 * Math.max(1.1, Math.min(highest(4), 1.8 * highest(3)));
  const x = (year) => FAN.left + (FAN.right - FAN.left) * (year - first) / (last - first);
  const y = (size) => FAN.bottom - (FAN.bottom - FAN.top) * Math.min(size / reach, 1);
  const points = (k) => rows.map((row) => `${x(row.year).toFixed(1)} ${y(row.quantiles[k]).toFixed(1)}`);
  const add = (tag, attributes, text = "") => {
    const node = group.appendChild(document.createElementNS(group.namespaceURI, tag));
    Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
    node.textContent = text;
  };
  const level = (size, look) => add("path", { class: look, d: `M${FAN.left} ${y(size)}H${FAN.right}` });

  group.replaceChildren();
  for (const size of roundTicks(0, reach, 0)) {
    level(size, "rule");
    add("text", { class: "tick", x: FAN.left - 5, y: y(size) + 3.5, "text-anchor": "end" }, written(size));
  }
  for (const year of roundTicks(first, last, 1)) {
    add("text", { class: "tick", x: x(year), y: FAN.bottom + 16, "text-anchor": "middle" }, year);
  }
  for (const [low, high] of [[0, 4], [1, 3]]) {
    add("path", { class: "band", d: `M${[...points(low), ...points(high).reverse()].join("L")}Z` });
  }
  level(1, "bmsy");
  level(collapse, "collapse");
  add("path", { class: "median", d: `M${points(2).join("L")}` });
}
