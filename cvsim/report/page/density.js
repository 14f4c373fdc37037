// The null density, with the 5% test's rejection region and the user's statistic.
const [LEFT, RIGHT, TOP, BASE] = [12, 408, 24, 160];

function shape(name, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return element;
}

function densityAt(quantiles, z) {
  const [low, high] = [Math.max(z - 0.2, SCORES[0]), Math.min(z + 0.2, SCORES.at(-1))];
  const rise = interpolate(high, SCORES, quantiles) - interpolate(low, SCORES, quantiles);
  return (Math.exp((-z * z) / 2) * (high - low)) / Math.max(rise, 1e-9 * (quantiles.at(-1) - quantiles[0]), 1e-300);
}

function ticksBetween(low, high) {
  const power = 10 ** Math.floor(Math.log10((high - low) / 6));
  const step = [1, 2, 5, 10].map((each) => each * power).find((each) => (high - low) / each <= 7);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

function drawDensity(svg, { quantiles }, tail, statistic) {
  // The last half percent of a long tail would take up most of the axis.
  const [from, to] = turningPoints(0.01, "two-sided");
  const reach = quantiles[to] - quantiles[from] || 1;
  const [least, most] = [quantiles[from] - reach / 4, quantiles[to] + reach / 4];
  const marked = Math.min(Math.max(statistic, least), most);
  const low = Math.min(Math.max(quantiles[0], least), Number.isNaN(marked) ? Infinity : marked);
  const high = Math.max(Math.min(quantiles.at(-1), most), Number.isNaN(marked) ? -Infinity : marked, low + reach);
  const heights = SCORES.map((z) => densityAt(quantiles, z));
  const x = (value) => LEFT + ((Math.min(Math.max(value, low), high) - low) / (high - low)) * (RIGHT - LEFT);
  const points = quantiles.map((q, i) => [x(q), BASE - (heights[i] / Math.max(...heights)) * (BASE - TOP)]);
  const region = (part) =>
    shape("polygon", { class: "region", points: [[part[0][0], BASE], ...part, [part.at(-1)[0], BASE]].join(" ") });

  const shapes = turningPoints(0.05, tail).map((at) =>
    region(PROBABILITIES[at] < 0.5 ? points.slice(0, at + 1) : points.slice(at)),
  );
  shapes.push(shape("polyline", { class: "curve", points: points.join(" ") }));
  shapes.push(shape("line", { class: "axis", x1: LEFT, x2: RIGHT, y1: BASE, y2: BASE }));
  for (const tick of ticksBetween(low, high)) {
    const label = String(Number(tick.toPrecision(6))).replace("-", "\u2212");
    shapes.push(shape("line", { class: "axis", x1: x(tick), x2: x(tick), y1: BASE, y2: BASE + 5 }));
    shapes.push(shape("text", { x: x(tick), y: BASE + 19 }, label));
  }
  let description = "The density under the null. The shaded part is where the 5% test rejects.";
  if (!Number.isNaN(statistic)) {
    const at = x(marked);
    const side = at < 90 ? "start" : at > 330 ? "end" : "";
    const words = statistic < low ? "\u2190 your statistic" : statistic > high ? "your statistic \u2192" : "your statistic";
    shapes.push(shape("line", { class: "mark", x1: at, x2: at, y1: TOP - 6, y2: BASE }));
    shapes.push(shape("text", { class: `mark ${side}`, x: at, y: TOP - 11 }, words));
    description += ` A line marks your statistic, ${statistic}.`;
  }
  svg.replaceChildren(...shapes);
  svg.setAttribute("aria-label", description);
}
