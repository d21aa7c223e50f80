// The projection of risk/projection.py, with the yearly steps of theory/step.py.
// Both versions of the step are tested against tests/report/steps.csv.
// u is the stock as a share of K, removal is a quota as a share of K, and rate is F.

function quotaStep(u, r, removal) {
  const substeps = Math.max(1, Math.ceil(r / 2)), tau = r / substeps;
  const eta = removal / r, gap = 0.25 - eta, w = Math.sqrt(Math.abs(gap));
  if (gap < 0 && w * tau >= Math.PI) return 0;
  const cosine = gap < 0 ? Math.cos(w * tau) : 1;
  const sine = gap === 0 ? tau : (gap > 0 ? Math.tanh(w * tau) : Math.sin(w * tau)) / w;
  for (let k = 0; k < substeps; k++) {
    const top = (cosine + sine / 2) * u - eta * sine;
    if (top <= 0) return 0;
    u = top / (sine * u + cosine - sine / 2);
  }
  return u;
}

function rateStep(u, r, rate) {
  const net = r - rate;
  if (net > 0) return u / (Math.exp(-net) - r * u * Math.expm1(-net) / net);
  return u * Math.exp(net) / (1 + r * u * (net === 0 ? 1 : Math.expm1(net) / net));
}

function perCapita(u, r, shape) {
  return shape === 1 ? -r * Math.log(u) : -r * Math.expm1((shape - 1) * Math.log(u)) / (shape - 1);
}

function rungeKutta(u, r, shape, removal, rate) {
  const flow = (x) => (x > 0 ? x * (perCapita(x, r, shape) - rate) : 0) - removal;
  const stiffness = Math.abs(shape * perCapita(u, r, shape) - r - rate);
  const substeps = Math.min(64, Math.max(1, Math.ceil((shape < 1 ? 8 : 2) * Math.max(r, stiffness))));
  const h = 1 / substeps;
  for (let k = 0; k < substeps; k++) {
    const k1 = flow(u), k2 = flow(u + h * k1 / 2), k3 = flow(u + h * k2 / 2), k4 = flow(u + h * k3);
    u += h * (k1 + 2 * (k2 + k3) + k4) / 6;
  }
  return u;
}

// One of removal and rate is 0.
function oneYear(u, r, shape, discrete, removal, rate) {
  if (u <= 0) return 0;
  if (discrete) return Math.max(u + u * (perCapita(u, r, shape) - rate) - removal, 0);
  if (shape !== 2) return Math.max(rungeKutta(u, r, shape, removal, rate), 0);
  return removal > 0 ? quotaStep(u, r, removal) : rateStep(u, r, rate);
}

// Uniform numbers from a hashed counter, so that the page always gives the same answer.
function uniforms(seed) {
  return () => {
    let z = (seed = (seed + 0x9e3779b9) | 0);
    z = Math.imul(z ^ (z >>> 16), 0x85ebca6b);
    z = Math.imul(z ^ (z >>> 13), 0xc2b2ae35);
    return (((z ^ (z >>> 16)) >>> 0) + 0.5) / 2 ** 32;
  };
}

// A variable comes as base 64 of 32-bit floats, or as one number that all the draws share.
function decoded(text, size) {
  if (typeof text === "number") return new Float64Array(size).fill(text);
  const bytes = new DataView(Uint8Array.from(atob(text), (c) => c.charCodeAt(0)).buffer);
  return Float64Array.from({ length: bytes.byteLength / 4 }, (_, i) => bytes.getFloat32(4 * i, true));
}

class Future {
  constructor(model) {
    this.model = model;
    this.draws = Object.fromEntries(Object.entries(model.draws).map(([name, text]) => [name, decoded(text, model.size)]));
    this.size = model.size;
    this.effects = (model.forcing?.effects ?? []).map((text) => decoded(text, model.size));
    this.uniform = uniforms(model.seed);
    this.shocks = [];
  }

  normal() {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  // What the covariates add to draw i's log growth in year t. Unknown values come from a past year.
  shift(t, i) {
    if (!this.model.forcing) return 0;
    const { coming, past } = this.model.forcing, drawn = past[Math.floor(this.uniform() * past.length)];
    return this.effects.reduce((sum, effect, c) => sum + effect[i] * (coming[t]?.[c] ?? drawn[c]), 0);
  }

  // Every policy meets the same good and bad years.
  shocksOf(t) {
    const { deviation, rho, sigma } = this.draws;
    while (this.shocks.length <= t) {
      deviation.forEach((last, i) => { deviation[i] = rho[i] * last + sigma[i] * this.normal(); });
      this.shocks.push(Float32Array.from(deviation, (own, i) => Math.exp(own + this.shift(this.shocks.length, i))));
    }
    return this.shocks[t];
  }

  advance(before, t, quota, rate) {
    const { r, K, shape, discrete, extinct } = this.draws, shocks = this.shocksOf(t);
    return before.map((u, i) => {
      const after = oneYear(u, r[i], shape[i], discrete[i], quota / K[i], rate) * shocks[i];
      return after < extinct[i] ? 0 : after;
    });
  }

  quotaRate(quota, i, before, after) {
    if (after <= 0) return Infinity;
    const change = Math.log(after / before);
    const mean = this.draws.discrete[i] || Math.abs(change) < 1e-9 ? 1 : Math.expm1(change) / change;
    return quota / (this.draws.K[i] * before * mean);
  }

  // Yield after each year, and return the risks at the horizon. watch(t, stocks) sees the start of every year.
  *project(quota, rate, horizon, watch) {
    const { fmsy, peak, depletion, extinct } = this.draws, { limit, collapse } = this.model;
    let now = depletion.map((u, i) => (u < extinct[i] ? 0 : u));
    const lowest = now.slice();
    watch(0, now);
    for (let t = 0; t < horizon; t++) {
      now = this.advance(now, t, quota, rate);
      now.forEach((u, i) => { lowest[i] = Math.min(lowest[i], u); });
      watch(t + 1, now);
      yield;
    }
    const next = this.advance(now, horizon, quota, rate);
    const fishing = (i) => (quota > 0 ? this.quotaRate(quota, i, now[i], next[i]) : rate);
    const share = (holds) => now.filter(holds).length / this.size;
    // The draws have 7 digits, and their rounding must not carry one across a threshold.
    const under = (value, threshold) => value < threshold * (1 - 2e-7);
    return {
      p_extinct: share((u) => u === 0),
      p_collapse: share((_, i) => under(lowest[i], collapse)),
      p_below_limit: share((u, i) => under(u, limit * peak[i])),
      p_rebuilt: share((u, i) => !under(u, peak[i])),
      p_green: share((u, i) => !under(u, peak[i]) && !under(fmsy[i], fishing(i))),
    };
  }
}
