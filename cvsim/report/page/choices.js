// What the user asks for: the options, the numbers that they type, and the command that says the same.

// Each key narrows the choices for those after it. A value that is not offered gives way to the default.
function settle(test, wanted) {
  let left = test.choices;
  const fields = test.keys.map((key, i) => {
    const offered = [...new Set(left.map((choice) => choice.labels[i]))].sort(inOrder);
    const asked = offered.find((each) => isSame(each, wanted.get(key.name)));
    const value = [asked, key.default, null].find((each) => offered.includes(each));
    const chosen = value === undefined ? offered[0] : value;
    left = left.filter((choice) => choice.labels[i] === chosen);
    return { key, offered, chosen };
  });
  return { fields, choice: left[0] };
}

function isSame(a, b) {
  return a === b || Boolean(a && b && Number(a) === Number(b));
}

function isIdle(key, values) {
  return key === "kmax" && /^\d+$/.test(values.get("k"));
}

// The options of an address that the page does not offer.
function lackingFrom(test, wanted, fields) {
  const values = new Map([...Object.entries(test.fixed), ...fields.map((each) => [each.key.name, each.chosen])]);
  return [...wanted].filter(([key, value]) => !isSame(values.get(key), value) && !isIdle(key, values));
}

// Every option that the values rest on. `order` is the number that a rule of T comes to.
function settingsInWords(test, chosen, order) {
  const all = new Map([...chosen, ...Object.entries(test.fixed)]);
  const isRule = (key, value) => (key === "kmax" ? value === "auto" : key === "k" && ["short", "long"].includes(value));
  const words = [...all].filter(([key]) => !isIdle(key, all)).map(([key, value]) => {
    const number = Number.isInteger(order) && isRule(key, value) ? ` (which is ${order})` : "";
    return `${key} = ${value}${number}`;
  });
  return words.length ? `Options: ${words.join(", ")}.` : "";
}

function inOrder(a, b) {
  const rank = (label) => (label === null ? 0 : Number.isNaN(Number(label)) ? 2 : 1);
  return rank(a) - rank(b) || Number(a) - Number(b) || 0;
}

// NaN if the text is no such number.
function sampleSize(text) {
  const digits = /^\d{1,3}([, ]\d{3})+$/.test(text) ? text.replace(/\D/g, "") : text;
  return /^\d{1,9}$/.test(digits) && Number(digits) > 0 ? Number(digits) : NaN;
}

// Papers print a true minus sign and stars, and many countries a decimal comma.
function statisticIn(text) {
  const plain = text.replace(/^[\u2212\u2013]/, "-").replace(/\*+$/, "").replace(",", ".");
  const number = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
  return Number.isFinite(number) ? number : NaN;
}

function commandFor(test, T, options, statistic) {
  const words = [...test.command, "--T", T];
  for (const [key, value] of options) words.push(`--${key.replaceAll("_", "-")}`, value);
  if (!Number.isNaN(statistic)) words.push("--stat", statistic);
  const quoted = (word) => (/^[\w.:/+=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  return words.map(String).map(quoted).join(" ");
}

function sizesInWords(spans) {
  const joined = [];
  for (const [first, last] of spans) {
    if (joined.at(-1)?.[1] === first - 1) joined.at(-1)[1] = last;
    else joined.push([first, last]);
  }
  const count = (T) => T.toLocaleString("en");
  return joined.map(([a, b]) => (a === b ? count(a) : `${count(a)} to ${count(b)}`)).join("; ");
}
