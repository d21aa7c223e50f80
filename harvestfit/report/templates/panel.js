// The what-if panel's controls. All its words come from the page.

const byId = (id) => document.getElementById(id);
const panel = JSON.parse(byId("panel-data").textContent);
const future = new Future(panel.model);
const form = document.querySelector("#panel form");
const FAN_YEARS = 100;

function written(value, digits = 6) {
  const english = value.toLocaleString("en-US", { maximumSignificantDigits: digits });
  return english.replace(/[,.]/g, (mark) => panel.marks[mark]);
}

const filled = (template, values) => template.replace(/\{(\w+)\}/g, (_, name) => values[name]);
const phraseFor = (share, table) => table.filter(([from]) => share >= from).at(-1)[1];

function showRisk(cell, share) {
  const draws = Math.min(panel.effectiveDraws, future.size), shrunk = (share * draws + 1) / (draws + 2);
  const error = Math.sqrt(shrunk * (1 - shrunk) / (draws + 2));
  Object.assign(cell.dataset, { share, error });
  cell.querySelector("strong").textContent = phraseFor(share, panel.chances);
}

function update() {
  const valid = form.checkValidity();
  byId("invalid").hidden = valid;
  byId("outcome").hidden = !valid;
  if (!valid) return;
  const policy = form.elements.policy.value, { peak, collapse } = panel.model;
  const level = byId("level").valueAsNumber, horizon = byId("horizon").valueAsNumber;
  const [quota, effort] = policy === "quota" ? [level, 0] : [0, level];
  const rows = [], stride = Math.ceil(horizon / FAN_YEARS);
  const risks = future.project(quota, effort, horizon, (t, stocks) => {
    if (t % stride === 0 || t === horizon) rows.push({ year: panel.year + t, quantiles: fanQuantiles(stocks, peak) });
  });
  const held = { level: written(level), unit: panel.unit, until: panel.year + horizon };
  byId("held").textContent = filled(panel.policies[policy].sentence, held);
  Object.entries(risks).forEach(([name, share]) => showRisk(byId(name), share));
  drawFan(byId("fan-plot"), rows, collapse / peak, written);
}

function choosePolicy() {
  const { label, start, most } = panel.policies[form.elements.policy.value];
  byId("level-label").textContent = label;
  byId("level-slider").max = most;
  byId("level-slider").value = byId("level").value = start;
}

for (const name of ["level", "horizon"]) {
  const box = byId(name), slider = byId(`${name}-slider`);
  slider.addEventListener("input", () => { box.value = Number(slider.valueAsNumber.toPrecision(3)); });
  box.addEventListener("input", () => { slider.value = box.value; });
}
form.querySelector("fieldset").addEventListener("input", choosePolicy);
form.addEventListener("input", update);
form.addEventListener("submit", (event) => event.preventDefault());
choosePolicy();
update();
byId("panel").hidden = false;
