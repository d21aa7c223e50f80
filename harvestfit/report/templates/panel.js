// The what-if panel's controls. All its words come from the page.

const byId = (id) => document.getElementById(id);
const panel = JSON.parse(byId("panel-data").textContent);
const future = new Future(panel.model);
const form = document.querySelector("#panel form");
const FAN_YEARS = 100, YEARS_AT_ONCE = 20, SLICE_MS = 25;
const typed = {}; // What was last in the box, for each policy.
let pending;

function written(value, useGrouping = true) {
  const english = value.toLocaleString("en-US", { maximumSignificantDigits: 10, useGrouping });
  return english.replace(/[,.]/g, (mark) => panel.marks[mark]);
}

// A comma or a point marks decimals, unless it groups thousands as the page's language might.
function read(text) {
  const grouped = panel.marks["."] === "." ? /^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/ : /^[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/;
  let digits = text.replace(/\s/g, "");
  if (grouped.test(digits)) digits = digits.replace(/[,.](?=\d{3})/g, (mark) => (mark === panel.marks["."] ? mark : ""));
  return /^(\d+[,.]?\d*|[,.]\d+)$/.test(digits) ? Number(digits.replace(",", ".")) : NaN;
}

const filled = (template, values) => template.replace(/\{(\w+)\}/g, (_, name) => values[name]);

function showRisk(cell, share) {
  const draws = Math.min(panel.effectiveDraws, future.size), shrunk = (share * draws + 1) / (draws + 2);
  Object.assign(cell.dataset, { share, error: Math.sqrt(shrunk * (1 - shrunk) / (draws + 2)) });
  cell.textContent = panel.chances.filter(([from]) => share >= from).at(-1)[1];
}

// Each step is one year of the projection. The last one shows the result.
function* answer(policy, level, horizon) {
  const [quota, effort] = policy === "quota" ? [level, 0] : [0, level];
  const rows = [], stride = Math.ceil(horizon / FAN_YEARS);
  const risks = yield* future.project(quota, effort, horizon, (t, stocks) => {
    if (t % stride === 0 || t === horizon) rows.push({ year: panel.year + t, quantiles: fanQuantiles(stocks, future.draws.peak) });
  });
  const held = { level: written(level), unit: panel.unit, until: panel.year + horizon };
  byId("held").textContent = filled(panel.policies[policy].sentence, held);
  Object.entries(risks).forEach(([name, share]) => showRisk(byId(name), share));
  drawFan(byId("fan-plot"), rows, panel.model.limit, written);
}

// A long projection runs in slices, so that the page answers meanwhile and new input can replace it.
function work(years, atOnce) {
  const end = performance.now() + SLICE_MS;
  let done = false;
  while (!done && (atOnce || performance.now() < end)) done = years.next().done;
  byId("outcome").setAttribute("aria-busy", !done);
  if (!done) pending = setTimeout(work, 0, years);
}

function update() {
  clearTimeout(pending);
  const policy = form.elements.policy.value, level = read(byId("level").value), horizon = read(byId("horizon").value);
  const valid = { level: Number.isFinite(level), horizon: Number.isInteger(horizon) && horizon >= 1 && horizon <= panel.horizon.most };
  typed[policy] = byId("level").value;
  Object.entries(valid).forEach(([name, good]) => byId(name).setAttribute("aria-invalid", !good));
  byId("invalid").hidden = valid.level && valid.horizon;
  byId("outcome").hidden = !byId("invalid").hidden;
  if (byId("invalid").hidden) work(answer(policy, level, horizon), horizon <= YEARS_AT_ONCE);
}

function choosePolicy() {
  const policy = form.elements.policy.value, { label, start, most, step } = panel.policies[policy];
  byId("level-label").textContent = label;
  byId("level").value = typed[policy] ?? written(start, false);
  Object.assign(byId("level-slider"), { max: most, step, value: read(byId("level").value) });
}

for (const name of ["level", "horizon"]) {
  const box = byId(name), slider = byId(`${name}-slider`);
  slider.addEventListener("input", () => { box.value = written(slider.valueAsNumber, false); });
  box.addEventListener("input", () => { slider.value = read(box.value) || 0; });
  box.addEventListener("keydown", (event) => {
    const steps = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!steps) return;
    event.preventDefault();
    box.value = written(Math.max((read(box.value) || 0) + steps * slider.step, Number(slider.min)), false);
    box.dispatchEvent(new Event("input", { bubbles: true }));
  });
}
form.querySelector("fieldset").addEventListener("input", choosePolicy);
form.addEventListener("input", update);
form.addEventListener("submit", (event) => event.preventDefault());
choosePolicy();
update();
byId("panel").hidden = false;
