// The arithmetic of simulation/surfaces/chart.py and curve.py, which the tests hold this to.
const DATA = JSON.parse(document.getElementById("data").textContent);
const { probabilities: PROBABILITIES, scores: SCORES } = DATA;
const FROM_SCALE = { plain: (value) => value, log: Math.exp, asinh: Math.sinh };

function inflated(text) {
  const bytes = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
}

async function unpack(test) {
  const values = new Float32Array(await inflated(test.values).arrayBuffer());
  return { ...test, ...(await inflated(test.index).json()), values };
}

function interpolate(x, xs, ys) {
  const high = xs.findIndex((each) => each >= x);
  if (high <= 0) return high === 0 ? ys[0] : ys.at(-1);
  return ys[high - 1] + ((x - xs[high - 1]) / (xs[high] - xs[high - 1])) * (ys[high] - ys[high - 1]);
}

function normalCdf(z) {
  let sum = 0;
  for (let n = 1, term = z; n < 120; n += 2, term *= (z * z) / n) sum += term;
  return 0.5 + (sum * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
}

function termsAt(form, T, rounding) {
  const size = T - form.offset;
  const terms = [1, ...form.powers.map((power) => size ** -power)];
  if (form.pooled) {
    const fading = [0.25, 0.5, 1, 2].map((span) => Math.exp(-size / (span * form.offset)));
    terms.push(1 / T, Math.log(T / size), ...fading);
  }
  return form.rounded ? [...terms, rounding] : terms;
}

// The quantiles of a weighted sum of a chart's rows.
function quantilesOf(test, chart, weights) {
  const width = chart.shape[1];
  const row = Array(width).fill(0);
  for (const [number, weight] of weights) {
    row.forEach((_, i) => (row[i] += weight * test.values[chart.start + number * width + i]));
  }
  const chebyshev = (z) =>
    row.reduce((sum, c, n) => sum + c * Math.cos(n * Math.acos(Math.max(z / SCORES.at(-1), -1))), 0);
  const scaled = width === SCORES.length ? row : SCORES.map(chebyshev);
  return scaled.map(FROM_SCALE[chart.scale]).sort((a, b) => a - b);
}

// The plain draws that would be as exact as the surface is at these terms.
function worthAt(test, chart, terms) {
  const spread = test.spreads[chart.spread];
  const errors = spread.map((_, j) => terms.reduce((sum, term, i) => sum + term * spread[i][j], 0));
  const worth = 1 / (Math.hypot(...errors) ** 2 * Math.max(chart.misfit, 1));
  return Math.floor(Number(Math.max(worth, 1).toPrecision(2)));
}

function curveAt(test, place, T) {
  const chart = test.charts[place];
  const spread = test.spreads[chart.spread];
  const curve = (weights, draws) => ({ quantiles: quantilesOf(test, chart, weights), draws });
  if (chart.simulated.includes(T)) {
    return curve([[spread.length + chart.simulated.indexOf(T), 1]], chart.draws);
  }
  const terms = termsAt(chart.form, T, test.roundings[chart.rounding]?.[T]);
  const weights = [...terms.entries()];
  if (chart.corrections.length === 0) return curve(weights, worthAt(test, chart, terms));
  const sizes = chart.corrections;
  const [low, high] = [sizes.findLastIndex((size) => size <= T), sizes.findIndex((size) => size >= T)];
  const share = (T - sizes[low]) / Math.max(sizes[high] - sizes[low], 1);
  const first = spread.length + chart.simulated.length;
  return curve([...weights, [first + low, 1 - share], [first + high, share]], chart.draws);
}

function limitOf(test, place) {
  const chart = test.charts[place];
  return { quantiles: quantilesOf(test, chart, [[0, 1]]), draws: worthAt(test, chart, [1]) };
}

// The positions, among the probabilities, of the critical values of a test at this level.
function turningPoints(level, tail) {
  const sides = { lower: [level], upper: [1 - level] }[tail] ?? [level / 2, 1 - level / 2];
  return sides.map((p) => PROBABILITIES.findIndex((each) => Math.abs(each - p) < 1e-9));
}

function standardError(curve, position) {
  const [p, z] = [PROBABILITIES[position], SCORES[position]];
  const [low, high] = [Math.max(z - 0.15, SCORES[0]), Math.min(z + 0.15, SCORES.at(-1))];
  const rise = interpolate(high, SCORES, curve.quantiles) - interpolate(low, SCORES, curve.quantiles);
  const slope = (rise / (high - low)) * Math.sqrt(2 * Math.PI) * Math.exp((z * z) / 2);
  return slope * Math.sqrt((p * (1 - p)) / curve.draws);
}

// Beyond the last quantile the p-value is only a bound.
function pvalueOf(curve, statistic, tail) {
  const below = normalCdf(interpolate(statistic, curve.quantiles, SCORES));
  const p = { lower: below, upper: 1 - below }[tail] ?? Math.min(below, 1 - below);
  const sides = tail === "two-sided" ? 2 : 1;
  const isBound = statistic < curve.quantiles[0] || statistic > curve.quantiles.at(-1);
  return { value: sides * p, error: sides * Math.sqrt((p * (1 - p)) / curve.draws), isBound };
}
