// The panel's figure: quantiles of B/Bmsy by year.

const FAN = { remnant: 0.05, right: 324, top: 42, bottom: 204, mostDraws: 2000, levels: [0.025, 0.25, 0.5, 0.75, 0.975] };

function fanQuantiles(stocks, peaks) {
  const stride = Math.ceil(stocks.length / FAN.mostDraws);
  const sorted = stocks.map((u, i) => u / peaks[i]).filter((_, i) => i % stride === 0).sort();
  return FAN.levels.map((level) => sorted[Math.round(level * (sorted.length - 1))]);
}

function roundTicks(low, high, smallestStep) {
  const rough = Math.max((high - low) / 5, smallestStep), power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((size) => size * power >= rough), first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => (first + k) * step);
}

// rows holds { year, quantiles }, and written() turns a number into text.
function drawFan(group, rows, limit, written) {
  const first = rows[0].year, last = rows.at(-1).year;
  const highest = (k) => Math.max(...rows.map((row) => row.quantiles[k]));
  const tallest = Math.min(highest(4), 1.8 * highest(3));
  // An axis that reached Bmsy would flatten the path of a mere remnant.
  const reach = 1.06 * (tallest > 0 && tallest < FAN.remnant ? tallest : Math.max(1.1, tallest));
  const sizes = roundTicks(0, reach, 0), left = 14 + 6.4 * Math.max(...sizes.map((size) => written(size).length));
  const x = (year) => left + (FAN.right - left) * (year - first) / (last - first);
  const y = (size) => FAN.bottom - (FAN.bottom - FAN.top) * Math.min(size / reach, 1);
  const points = (k) => rows.map((row) => `${x(row.year).toFixed(1)} ${y(row.quantiles[k]).toFixed(1)}`);
  const add = (tag, attributes, text = "") => {
    const node = group.appendChild(document.createElementNS(group.namespaceURI, tag));
    Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
    node.textContent = text;
  };
  const level = (size, look) => add("path", { class: look, d: `M${left} ${y(size)}H${FAN.right}` });

  group.replaceChildren();
  for (const size of sizes) {
    level(size, "rule");
    add("text", { class: "tick", x: left - 5, y: y(size) + 3.5, "text-anchor": "end" }, written(size));
  }
  for (const year of roundTicks(first, last, 1)) {
    add("text", { class: "tick", x: x(year), y: FAN.bottom + 16, "text-anchor": "middle" }, year);
  }
  for (const [low, high] of [[0, 4], [1, 3]]) {
    add("path", { class: "band", d: `M${[...points(low), ...points(high).reverse()].join("L")}Z` });
  }
  for (const [size, look] of [[1, "bmsy"], [limit, "limit"]]) {
    group.parentNode.querySelector(`#key-${look}`).style.visibility = size < reach ? "" : "hidden";
    if (size < reach) level(size, look);
  }
  add("path", { class: "median", d: `M${points(2).join("L")}` });
}
