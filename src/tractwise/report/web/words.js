// Numbers, names and flags, as a reader sees them.
const LEVEL_NAMES = { zcta: "ZIP area", block_group: "block group" };
const SURE = 0.975; // as when a difference's 95% interval leaves out zero
const FLAG_WORDS = [
  ["fit did not converge", "The model did not converge. Do not rely on these figures."],
  ["rate far outside any state's", "The survey's rate is far outside any state's. Check its codes before you use these figures."],
  ["much of the survey is left out", "A whole year or a large part of the survey could not be used. The notes from the build say why."],
  ["no respondents of some ages", "Nobody of some ages answered, so the figures at those ages are not measured."],
  ["too few cases or non-cases", "The survey has too few cases, or too few other answers, for these figures to be relied on."],
  ["a few weights swamp the rest", "A few respondents outweigh the rest. The intervals may be far too narrow."],
  ["no respondents of one sex", "Only one sex answered, so the figures for the other are not measured."],
  ["survey names no county", "The survey names no county. Differences within a state come from who lives there, and are not measured."],
  ["only in larger areas", "The survey places people only in larger areas. Differences within those come from who lives there, and are not measured."],
  ["ages in bands", "The survey gives ages only in bands, so rates are not adjusted for age within them."],
];
const PLACE_FLAG_WORDS = [
  ["fewer than 50", "Fewer than 50 people are counted here, so the true share may be far from the rate."],
  ["most people live in group quarters", "Most people here live in dormitories, prisons, barracks or nursing homes, which the survey hardly reaches. The rate is that of households."],
  ["few respondents in the state", "The survey has few respondents in this state."],
  ["no respondents in the state", "The survey has no respondents in this state, so the rate rests on other states."],
  ["no respondents in the county", "The survey names no respondent in this county, so the rate rests on who lives here and on other counties."],
  ["outside the areas that were surveyed", "This place lies outside the areas that were surveyed. Its rate assumes that it is like them."],
  ["partly covered", "The population files cover only part of this place, and the figures describe that part."],
  ["wide interval", "The interval is wide for the size of the rate."],
  ["covariate filled in", "Some figure on education, income or the like was missing here, and a larger area's was used."],
  ["terms left out of the model", "The data were too few for some terms of the model, which were left out."],
  ["survey places nobody within the state that year", "In some years the survey places nobody within the state, so the change here follows the state's."],
];

const $ = (id) => document.getElementById(id);
const count = (value) => (value == null ? "" : Math.round(value).toLocaleString("en-US"));
const fixed = (value, digits) => (Number.isFinite(value) ? value.toFixed(digits) : "");
const signed = (value) => (Math.abs(value) < 0.05 ? "0.0" : `${value > 0 ? "+" : "−"}${fixed(Math.abs(value), 1)}`);
const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const levelName = (level) => (Object.hasOwn(LEVEL_NAMES, level) ? LEVEL_NAMES[level] : level.replaceAll("_", " "));
const plural = (level) => levelName(level).replace(/([^aeiou])y$/, "$1ie").replace(/s?$/, "s");
const listed = (texts) => new Intl.ListFormat("en").format(texts);
const ordinal = (rank) => count(rank) + ({ one: "st", two: "nd", few: "rd" }[new Intl.PluralRules("en", { type: "ordinal" }).select(rank)] ?? "th");
const flagWords = (flag) => [...FLAG_WORDS, ...PLACE_FLAG_WORDS].find(([key]) => flag.includes(key))?.[1] ?? `${capital(flag)}.`;

/** Text goes in as text, never as HTML. `content` is text, an element, or a list of those. */
function element(tag, content, className) {
  const made = Object.assign(document.createElement(tag), className && { className });
  made.append(...[content ?? ""].flat().filter(Boolean));
  return made;
}

function drawing(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children.filter(Boolean));
  return made;
}

/** A column is a heading, a function of the row, and a class. */
function tableOf(columns, rows, table = element("table")) {
  table.replaceChildren();
  table.hidden = !rows.length;
  table.createTHead().insertRow().append(...columns.map(([name, , kind]) => Object.assign(element("th", name, kind), { scope: "col" })));
  const body = table.createTBody();
  for (const row of rows) {
    body.insertRow().append(...columns.map(([name, of, kind]) => {
      const cell = element("td", of(row), kind);
      if (typeof name === "string") cell.dataset.heading = name;
      return cell;
    }));
  }
  return table;
}

/** How to show one measure. `kind` is "" for crude rates and "adjusted_" for age-adjusted ones. */
function viewOf(number, kind = "") {
  const measure = study.measures[number];
  const isYearly = measure.unit !== "proportion";
  const [per, sign] = [isYearly ? 1000 : 100, isYearly ? " per 1,000" : "%"];
  const names = study.measures.map((one) => one.short_name ?? one.measure);
  return {
    number, measure, isYearly, per, sign, kind,
    name: names.indexOf(names[number]) === names.lastIndexOf(names[number]) ? names[number] : measure.measure,
    write: (rate, low, high) => `${fixed(rate, 1)}${sign}${Number.isFinite(low) ? ` (${fixed(low, 1)} to ${fixed(high, 1)})` : ""}`,
    points: isYearly ? "per 1,000" : "points",
    unit: isYearly ? "New cases a year per 1,000 at risk" : "Percent",
    rateName: kind ? "Age-adjusted rate" : "Crude rate",
    overall: per * measure[`${kind}estimate`],
    crude: per * measure.estimate,
  };
}

function scaled(row, view, kind = "") {
  const [rate, low, high] = ["estimate", "ci_lower", "ci_upper"].map((name) => view.per * (row[kind + name] ?? NaN));
  return { rate, low, high, tip: `${row.name ?? row.label}: ${view.write(rate, low, high)}` };
}

/** 1, 0 or -1. Joint draws decide where there are some, since an area shares errors with its whole. */
function sideOf(chance, low, high, whole) {
  if (chance != null) return chance >= SURE ? 1 : 1 - chance >= SURE ? -1 : 0;
  return low > whole ? 1 : high < whole ? -1 : 0;
}

const sideWords = (side, whole) => [`▼ Clearly below ${whole}`, `Cannot be told from ${whole}`, `▲ Clearly above ${whole}`][side + 1];
