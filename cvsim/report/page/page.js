// The form and the answer. Text is only ever set through textContent.
const LEVELS = [0.01, 0.025, 0.05, 0.1];
const OPTION = "o.";  // before a key in the address, which may otherwise clash with test, T or stat
const byId = (id) => document.getElementById(id);
const unpacked = new Map();
let test, wanted;
let lacking = "";  // what the address asked for that is not offered, until the user chooses otherwise

function element(name, properties = {}, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

function say(id, text) {
  byId(id).textContent = text;
  byId(id).hidden = !text;
}

// To the digits that the Monte Carlo error leaves meaningful, and at least three decimals.
function figure(value, error) {
  const decimals = Math.min(Math.max(3, Math.ceil(-Math.log10(error || 1))), 12);
  return value.toFixed(decimals).replace("-", "\u2212");
}

function roughly(value) {
  return (Math.abs(value) < 1 ? value.toPrecision(3) : value.toFixed(2)).replace("-", "\u2212");
}

async function openTest(name) {
  const listed = DATA.tests.find((each) => each.name === name);
  if (!unpacked.has(name)) unpacked.set(name, unpack(listed));
  byId("test").value = name;
  byId("answer").setAttribute("aria-busy", "true");
  const opened = await unpacked.get(name);
  if (byId("test").value !== name) return false;  // another was chosen meanwhile
  test = opened;
  const fields = test.keys.map((key, i) => {
    const select = element("select", { id: `option-${i}`, name: key.name });
    select.setAttribute("aria-describedby", `help-${i}`);
    const label = element("label", { htmlFor: select.id }, key.name);
    return element("div", { className: "field" }, label, select, element("small", { id: `help-${i}` }, key.help ?? ""));
  });
  byId("options").replaceChildren(...fields);
  return true;
}

function showFields(fields) {
  fields.forEach(({ key, offered, chosen }, i) => {
    const select = byId(`option-${i}`);
    const labels = offered.map((label) => label ?? "");
    if (JSON.stringify([...select.options].map((each) => each.value)) !== JSON.stringify(labels)) {
      select.replaceChildren(...labels.map((label) => new Option(label || "default", label)));
    }
    select.value = chosen ?? "";
    select.parentNode.hidden = offered.length === 1 && [null, key.default].includes(chosen);
  });
}

function showPoints(choice, curve) {
  const limit = choice.limit === null ? null : limitOf(test, choice.limit);
  const rows = LEVELS.map((level) => {
    const positions = turningPoints(level, choice.tail);
    const cell = (text) => element("td", {}, positions.map(text).join("\n"));
    const error = (at) => standardError(curve, at);
    return element(
      "tr",
      {},
      element("th", { scope: "row" }, `${100 * level}%`),
      cell((at) => figure(curve.quantiles[at], error(at))),
      cell((at) => String(Number(error(at).toPrecision(2)))),
      limit ? cell((at) => roughly(limit.quantiles[at])) : element("td", {}, "none"),
    );
  });
  byId("points").replaceChildren(...rows);
  const side = { lower: "below", upper: "above" }[choice.tail];
  const where = side ? `${side} the critical value` : "outside the two critical values";
  say("caption", `${choice.words.rule} ${where}.`);
  const note = limit
    ? `The asymptotic value is our extrapolation to an infinite T, at best as exact as ${limit.draws.toLocaleString("en")} draws, so its last digit is uncertain. Printed tables often give only that limit.`
    : "These options have no limit, or the simulated lengths do not settle it.";
  say("limit-note", `${note} The shaded part of the density is where the 5% test rejects.`);
}

function pvalueInWords(choice, curve, statistic) {
  if (choice.ties.includes(statistic)) {
    return "Many series have exactly this statistic, so its p-value needs the command below.";
  }
  const { value, error, isBound } = pvalueOf(curve, statistic, choice.tail);
  const verdict = value <= 0.05 ? choice.words.beyond : choice.words.within;
  if (isBound) return `The p-value is ${value < 0.5 ? "below" : "above"} ${value.toFixed(3)}. ${verdict}`;
  return `The p-value is ${value.toFixed(4)}, with a Monte Carlo error of ${error.toPrecision(1)}. ${verdict}`;
}

function showCommand(choice, curve, T, options, statistic) {
  const canSimulate = test.command[1] === "lookup";
  let heading = "The same answer from the command";
  if (!canSimulate) heading += ", in the folder that holds the store";
  else if (!curve) heading = "This command simulates it, if the test allows";
  else if (choice.ties.includes(statistic) || pvalueOf(curve, statistic, choice.tail).isBound) {
    heading = "This command simulates the p-value";
  }
  say("command-heading", heading);
  byId("repeat").hidden = Number.isNaN(T) || !(curve || canSimulate);
  const words = commandFor(test, T, options, statistic).split(" ");
  byId("command").replaceChildren(...words.flatMap((word) => [" ", element("span", {}, word)]).slice(1));
}

function show() {
  const { fields, choice } = settle(test, wanted);
  const [sizeText, statisticText] = [byId("T").value.trim(), byId("stat").value.trim()];
  const [T, statistic] = [sampleSize(sizeText), statisticIn(statisticText)];
  const chosen = fields.filter((each) => each.chosen !== null).map((each) => [each.key.name, each.chosen]);
  const span = lacking ? undefined : choice.spans.find(([first, last]) => first <= T && T <= last);
  const isMistyped = statisticText !== "" && Number.isNaN(statistic);

  let problem = lacking;
  if (Number.isNaN(T)) problem = "Give the sample size as a whole number, such as 137.";
  else if (!span) {
    problem ||= `T = ${T} is outside ${DATA.source}. For these options, T may be ${sizesInWords(choice.spans)}.`;
  } else if (isMistyped) problem = "Give the statistic as a number, such as -3.41.";
  say("problem", problem);
  byId("T").setAttribute("aria-invalid", Number.isNaN(T));
  byId("stat").setAttribute("aria-invalid", isMistyped);

  showFields(fields);
  say("heading", choice.words.title);
  say("hypotheses", choice.words.hypotheses);
  say("settings", span ? settingsInWords(test, chosen, test.charts[span[2]].order) : "");
  say("caveat", choice.words.caveat);
  say("citation", `${test.citation ? `The test's source: ${test.citation}. ` : ""}The values were simulated with cvsim.`);

  const curve = span && curveAt(test, span[2], T);
  byId("figures").hidden = !curve;
  say("pvalue", curve && !Number.isNaN(statistic) ? pvalueInWords(choice, curve, statistic) : "");
  if (curve) {
    showPoints(choice, curve);
    drawDensity(byId("density"), curve, choice.tail, statistic);
  }
  showCommand(choice, curve, T, lacking ? wanted : chosen, statistic);
  if (!byId("test").value) byId("repeat").hidden = true;

  if (!lacking) {
    const address = new URLSearchParams({ test: test.name, T: sizeText });
    for (const [key, value] of chosen) address.set(OPTION + key, value);
    if (statisticText) address.set("stat", statisticText);
    history.replaceState(null, "", `#${address}`);
  }
  byId("answer").setAttribute("aria-busy", "false");
}

async function followTheAddress() {
  const address = new URLSearchParams(location.hash.slice(1));
  const name = address.get("test") ?? DATA.tests[0].name;
  const isListed = DATA.tests.some((each) => each.name === name);
  if (!(await openTest(isListed ? name : DATA.tests[0].name))) return;
  const options = [...address].filter(([key]) => key.startsWith(OPTION));
  wanted = new Map(options.map(([key, value]) => [key.slice(OPTION.length), value]));
  const { fields, choice } = settle(test, wanted);
  const hasHundred = choice.spans.some(([first, last]) => first <= 100 && 100 <= last);
  byId("T").value = address.get("T") ?? (hasHundred ? 100 : choice.spans[0][0]);
  byId("stat").value = address.get("stat") ?? "";
  const missing = lackingFrom(test, wanted, fields).map((each) => each.join(" = "));
  lacking = "";
  if (!isListed) {
    lacking = `The test ${name} is outside ${DATA.source}. Choose one from the list.`;
    byId("test").value = "";
  } else if (missing.length) {
    lacking = `With ${missing.join(" and ")}, this test is outside ${DATA.source}. Change an option to go on.`;
  }
  show();
}

byId("test").append(...DATA.tests.map(({ name, citation }) => new Option(citation ? `${name}: ${citation}` : name, name)));
byId("form").addEventListener("submit", (event) => event.preventDefault());
for (const id of ["T", "stat"]) byId(id).addEventListener("input", () => test && show());
byId("test").addEventListener("change", async ({ target }) => {
  if (!(await openTest(target.value))) return;
  [wanted, lacking] = [new Map(), ""];
  show();
});
byId("options").addEventListener("change", ({ target }) => {
  wanted.set(target.name, target.value || null);
  [byId("test").value, lacking] = [test.name, ""];
  show();
});
addEventListener("hashchange", followTheAddress);
followTheAddress();
