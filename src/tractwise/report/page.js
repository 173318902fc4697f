const PAGE_ROWS = 20;
const MOST_SHAPES = 10000; // beyond which a map opens on one state
const MOST_MARKED = 25;
const NESTED = ["tract", "block_group", "block"];
const LEVEL_NAMES = { zcta: "ZIP area", block_group: "block group" };
const RACE_NAMES = { aian: "American Indian, Alaska Native", nhpi: "Hawaiian, Pacific Islander" };
const $ = (id) => document.getElementById(id);
const count = (value) => (value == null ? "" : Math.round(value).toLocaleString("en-US"));
const fixed = (value, digits) => (Number.isFinite(value) ? value.toFixed(digits) : "");
const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const levelName = (level) => (Object.hasOwn(LEVEL_NAMES, level) ? LEVEL_NAMES[level] : level.replaceAll("_", " "));
const wordsOf = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().match(/[\p{L}\p{N}.]+/gu) ?? [];
const groupName = (label) => capital(label.replace(/^(aian|nhpi)$/, (code) => RACE_NAMES[code]));

const parts = new Map();
function part(name) {
  if (!parts.has(name)) {
    const bytes = Uint8Array.from(atob($(`${name}-part`).textContent), (letter) => letter.charCodeAt(0));
    parts.set(name, new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json());
  }
  return parts.get(name);
}

/** Text goes in as text, never as HTML. */
function element(tag, text, className) {
  return Object.assign(document.createElement(tag), { textContent: text ?? "" }, className && { className });
}

function fillList(id, texts, tag = "li", className) {
  $(id).replaceChildren(...texts.map((text) => element(tag, text, className)));
}

/** A column is a heading, a function of the row, and whether it is a number. */
function fillTable(id, columns, rows) {
  const table = $(id);
  table.replaceChildren();
  table.hidden = !rows.length;
  table.createTHead().insertRow().append(...columns.map(([name, , isNumber]) => element("th", name, isNumber && "number")));
  const body = table.createTBody();
  for (const row of rows) {
    body.insertRow().append(...columns.map(([, of, isNumber]) => element("td", of(row), isNumber && "number")));
  }
}

function fillSelect(id, choices, wanted = $(id).value) {
  $(id).replaceChildren(...choices.map(([value, name]) => new Option(name, value)));
  if (choices.some(([value]) => value === wanted)) $(id).value = wanted;
}

const drawn = new Map();
async function draw(id, spec, marks = 0) {
  drawn.get(id)?.finalize();
  drawn.delete(id);
  $(id).replaceChildren();
  if (!spec) return;
  const renderer = marks > 4000 ? "canvas" : "svg";
  drawn.set(id, await vegaEmbed($(id), { ...spec, config: CONFIG }, { actions: false, renderer, mode: "vega-lite" }));
}

const study = await part("study");
const levelAt = (name) => study.levels.findIndex((level) => level.level === name);
const shapesOf = async (name) => (study.levels[levelAt(name)]?.drawn ? part(`shapes-${levelAt(name)}`) : {});
const table = { column: "rate", descending: true, rows: PAGE_ROWS };

function currentView() {
  const number = +$("measure").value;
  const measure = study.measures[number];
  const isYearly = measure.unit !== "proportion";
  const [per, kind] = [isYearly ? 1000 : 100, $("kind").value];
  const write = (rate, low, high) => `${fixed(rate, 1)}${isYearly ? " per 1,000" : "%"} (${fixed(low, 1)} to ${fixed(high, 1)})`;
  return {
    number, measure, isYearly, per, kind, write,
    level: $("level").value,
    unit: isYearly ? "New cases a year per 1,000 at risk" : "Percent",
    rateName: kind ? "Age-adjusted rate" : "Crude rate",
    overall: per * measure[`${kind}estimate`],
    crude: per * measure.estimate,
  };
}

function scaled(row, view, kind = "") {
  const [rate, low, high] = ["estimate", "ci_lower", "ci_upper"].map((name) => view.per * row[kind + name]);
  return { rate, low, high, tip: `${row.name ?? row.label}: ${view.write(rate, low, high)}` };
}

async function areasOf(view) {
  if (!view.level) return [];
  const columns = await part(`rates-${view.number}-${levelAt(view.level)}`);
  const [state, county, words] = [$("state").value, $("county").value, wordsOf($("search").value)];
  const areas = [];
  columns.geoid.forEach((geoid, at) => {
    if ((state && columns.state[at] !== state) || !geoid.startsWith(county)) return;
    const row = Object.fromEntries(Object.keys(columns).map((name) => [name, columns[name][at]]));
    const area = { ...row, ...scaled(row, view, view.kind) };
    const own = words.length ? wordsOf(`${row.name} ${geoid}`) : [];
    areas.push(Object.assign(area, {
      tip: area.tip + (row.flags ? `. ${capital(row.flags)}` : ""),
      margin: (area.high - area.low) / 2 / area.rate,
      side: SIDES.domain[area.low > view.overall ? 0 : area.high < view.overall ? 2 : 1],
      isSmall: row.flags.includes("fewer than 50"),
      matches: words.every((word) => own.some((ownWord) => ownWord.startsWith(word))),
    }));
  });
  return areas;
}

function showTable(areas, view) {
  const matching = areas.filter((area) => area.matches);
  const order = ({ [table.column]: a }, { [table.column]: b }) => (table.descending ? -1 : 1) * ((a > b) - (a < b));
  const columns = [
    ["Area", (a) => a.name, false, "name"],
    ["Code", (a) => a.geoid, false, "geoid"],
    [view.isYearly ? "At risk" : "People", (a) => count(a.population), true, "population"],
    [view.isYearly ? "New cases" : "Cases", (a) => count(a.cases), true, "cases"],
    [view.isYearly ? "Per 1,000" : "Percent", (a) => fixed(a.rate, 1), true, "rate"],
    ["95% interval", (a) => `${fixed(a.low, 1)} to ${fixed(a.high, 1)}`, true, "margin"],
    ["Respondents", (a) => count(a.respondents), true, "respondents"],
    ["Flags", (a) => a.flags, false, "flags"],
  ];
  // Areas too small to rank come last.
  fillTable("areas", columns, matching.sort((a, b) => a.isSmall - b.isSmall || order(a, b)).slice(0, table.rows));
  $("areas").querySelectorAll("th").forEach((heading, at) => {
    const [name, , isNumber, column] = columns[at];
    const button = element("button", name);
    button.onclick = () => {
      Object.assign(table, { column, descending: column === table.column ? !table.descending : isNumber });
      showTable(areas, view);
    };
    heading.replaceChildren(button);
    if (column === table.column) heading.ariaSort = table.descending ? "descending" : "ascending";
  });
  $("shown").textContent = `Showing ${count(Math.min(table.rows, matching.length))} of ${count(matching.length)}.`;
  $("more").hidden = table.rows >= matching.length;
  $("more").onclick = () => {
    table.rows *= 5;
    showTable(areas, view);
  };
}

function showFound(areas) {
  const found = $("search").value.trim() ? areas.filter((area) => area.matches) : null;
  if (found?.length <= MOST_MARKED) found.forEach((area) => (area.isFound = true));
  const told = found?.length > 3 ? `${count(found.length)} areas match. They are in the table below.` : found?.map((area) => `${area.tip}.`).join(" ");
  $("found").textContent = found ? told || "No area matches, at this level and in this state or county." : "";
}

async function showMaps(areas, view) {
  const shapes = await shapesOf(view.level);
  const mapped = areas.filter((area) => Object.hasOwn(shapes, area.geoid));
  const within = ["county", "state"].map((id) => $(id).value && $(id).selectedOptions[0].text).find(Boolean);
  $("maps-title").textContent = `By ${levelName(view.level)}${within ? `, in ${within}` : ""}`;
  const states = new Set(mapped.map((area) => area.state));
  const outline = states.size > 1 ? view.level !== "state" && "state" : NESTED.includes(view.level) && "county";
  const wanted = outline === "state" ? states : new Set(mapped.map((area) => area.geoid.slice(0, 5)));
  const outlines = Object.entries(await shapesOf(outline)).filter(([geoid]) => wanted.has(geoid)).map(([, rings]) => rings);
  const specs = mapped.length ? mapSpecs(mapped, shapes, outlines, view) : [];
  await draw("rate-map", specs[0], mapped.length);
  await draw("margin-map", specs[1], mapped.length);
  const [higher, , lower] = SIDES.domain.map((side) => areas.filter((area) => area.side === side).length);
  const missing = areas.length - mapped.length;
  $("maps-note").textContent = mapped.length
    ? `By their intervals, ${count(higher)} of these ${count(areas.length)} areas are clearly above the whole study area, and ${count(lower)} clearly below.` + (missing ? ` ${count(missing)} of ${count(areas.length)} areas have no boundary and are not drawn.` : "")
    : "There is no map of this level. To add one, list its boundaries (GeoJSON, TopoJSON, a shapefile or a GeoPackage) under “geography” in study.yml, and build again.";
}

function showWarnings(areas, view) {
  const warnings = {
    "fit did not converge": "The model did not converge. Do not rely on these figures.",
    "rate far outside any state's": "The survey's rate is far outside any state's. Check its codes before you use these figures.",
    "much of the survey is left out": "A whole year or a large part of the survey could not be used. The notes below say why.",
    "no respondents of some ages": "Nobody of some ages answered, so the figures at those ages are not measured.",
    "too few cases or non-cases": "The survey has too few cases, or too few other answers, for these figures to be relied on.",
    "a few weights swamp the rest": "A few respondents outweigh the rest. The intervals may be far too narrow.",
    "no respondents of one sex": "Only one sex answered, so the figures for the other are not measured.",
    "few respondents in the state": "The survey has few respondents in the state of {} areas.",
    "survey names no county": "The survey names no county. Differences within a state come from who lives there, and are not measured.",
    "only in larger areas": "The survey places people only in larger areas. Differences within those come from who lives there, and are not measured.",
    "outside the areas that were surveyed": "{} areas lie outside those that were surveyed. Their rates assume that they are like them.",
    "ages in bands": "The survey gives ages only in bands, so rates are not adjusted for age within them.",
    "no respondents in the state": "The survey has no respondents in the state of {} areas. Their rates rest on other states.",
    "partly covered": "The population files cover only part of {} areas, and the figures describe that part.",
  };
  const texts = Object.entries(warnings).flatMap(([flag, text]) => {
    const flagged = areas.filter((area) => area.flags.includes(flag)).length;
    return flagged || view.measure.flags.includes(flag) ? [text.replace("{}", `${count(flagged)} of these ${count(areas.length)}`)] : [];
  });
  fillList("warnings", texts, "p", "warning");
}

async function showAreas() {
  const view = currentView();
  const { measure } = view;
  const total = scaled(measure, view, view.kind);
  $("title").textContent = measure.label;
  $("headline").textContent =
    `${view.kind ? "Age-adjusted, " : ""}${view.write(total.rate, total.low, total.high).replace("(", "(95% interval ")}` +
    ` of ${measure.universe.charAt(0).toLowerCase()}${measure.universe.slice(1)}${measure.survey_years ? `, ${measure.survey_years}` : ""}.` +
    ` That is about ${count(+measure.cases.toPrecision(3))} ${view.isYearly ? "new cases a year" : "people"}${view.kind ? " before adjustment" : ""}.`;
  const areas = await areasOf(view);
  showWarnings(areas, view);
  showFound(areas);
  showTable(areas, view);
  await showMaps(areas, view);
  await showTrend(areas, view);
  const sorted = areas.filter((area) => !area.isSmall).sort((a, b) => b.rate - a.rate);
  await draw("ends", sorted.length && endsSpec(sorted, view));
  await draw("ranked", sorted.length > 2 * NAMED_AT_EACH_END + 5 && rankedSpec(sorted, view));
}

async function showDirect(evidence, view) {
  const rates = evidence.direct.map((row) => ({ ...row, ...scaled(row, view), modelled: view.per * row.modelled }));
  const of = (level) => rates.filter((row) => row.level === level && row.respondents >= 50);
  const own = [view.level, "county", ...rates.map((row) => row.level)].filter((name) => name !== "state");
  const level = (view.level !== "state" && own.find((name) => of(name).length > 1)) || (of("state").length ? "state" : "county");
  const title = `${level === "county" ? "Counties" : level === "state" ? "States" : `By ${levelName(level)}: areas`} with 50 or more respondents`;
  await draw("direct", of(level).length && directSpec(of(level), title, view));
  $("overall").textContent = of("total").map((row) => `Over all that was surveyed, the direct rate is ${view.write(row.rate, row.low, row.high)}.`).join("");
  fillTable("validation", [
    ["Level", (row) => row.level],
    ["Comparison", (row) => row.comparison],
    ["Pairs", (row) => count(row.pairs), true],
    ["Correlation", (row) => fixed(row.pearson, 2), true],
    [view.isYearly ? "Mean gap, per 1,000" : "Mean gap, points", (row) => fixed(view.per * row.mean_absolute_difference, 1), true],
  ], evidence.validation);
}

async function showEvidence() {
  const view = currentView();
  const evidence = await part(`measure-${view.number}`);
  await showDirect(evidence, view);
  $("unlinked-section").hidden = !evidence.unlinked.length;
  await draw("unlinked", evidence.unlinked.length && unlinkedSpec(evidence.unlinked.map((row) => ({ ...row, ...scaled(row, view) })), view));
  const inOrder = (a, b) => (a.fit ?? a.dimension).localeCompare(b.fit ?? b.dimension) || (a.term ?? "").localeCompare(b.term ?? "") || b.label.startsWith("under") - a.label.startsWith("under");
  await draw("groups", groupsSpec(evidence.groups.toSorted(inOrder).map((row) => ({ ...row, ...scaled(row, view), label: groupName(row.label) })), view));
  const effects = evidence.effects.toSorted(inOrder).map((row) => ({ ...row, label: groupName(row.label), tip: `${row.label}: ${fixed(row.ratio, 2)} (${fixed(row.low, 2)} to ${fixed(row.high, 2)})` }));
  await draw("effects", effects.length && effectsSpec(effects, evidence.fits[0].model === "relative_risk" ? "Relative risk" : "Odds ratio"));
  fillTable("fits", [
    ["Fit", (row) => row.fit],
    ["Engine", (row) => row.engine],
    ["Converged", (row) => (row.converged ? "Yes" : "No")],
    ["R-hat", (row) => fixed(row.r_hat, 3) || "–", true],
    ["Effective draws", (row) => count(row.effective_draws) || "–", true],
    ["Divergences", (row) => count(row.divergences) || "–", true],
  ], evidence.fits);
  fillTable("exclusions", [["Reason", (row) => capital(row.reason)], ["Records", (row) => count(row.records), true]], [
    { reason: "records read", records: view.measure.records_read },
    ...evidence.exclusions.map((row) => ({ ...row, reason: `left out: ${row.reason}` })),
    { reason: "records used", records: view.measure.records_used },
    ...evidence.onset_exclusions.map((row) => ({ ...row, reason: `used for prevalence only: ${row.reason}` })),
  ]);
  $("methods").textContent = evidence.methods;
  $("definition").textContent = view.measure.definition;
  fillList("works", evidence.works);
  fillList("notices", evidence.notices.length ? evidence.notices.map((row) => row.message) : ["None."]);
}

function offerChoices(changed) {
  const { measure, level: before } = currentView();
  const wanted = measure.levels.includes(before) ? before : study.opening;
  fillSelect("level", measure.levels.map((level) => [level, capital(levelName(level))]), wanted);
  const level = $("level").value;
  const named = (areas) => [["", "All"], ...areas.map((area) => [area.geoid, area.name])];
  fillSelect("state", named(study.states.length > 1 && level !== "state" ? study.states : []));
  if (changed === "level" && !$("state").value && study.levels[levelAt(level)].areas > MOST_SHAPES && $("state").length > 1) {
    $("state").selectedIndex = 1;
  }
  const state = study.states.length > 1 ? $("state").value : study.states[0]?.geoid;
  fillSelect("county", named(state && NESTED.includes(level) ? study.counties.filter((county) => county.geoid.startsWith(state)) : []));
  for (const id of ["state", "county"]) $(id).parentElement.hidden = $(id).length < 2;
}

// One update at a time, and none for a choice that a later one has replaced.
let [queue, latest, evidenceShown] = [Promise.resolve(), 0, ""];
function update(changed) {
  const turn = ++latest;
  offerChoices(changed);
  table.rows = PAGE_ROWS;
  document.body.ariaBusy = "true";
  queue = queue.then(async () => {
    if (turn !== latest) return;
    await showAreas();
    const evidence = `${$("measure").value} ${$("level").value}`;
    if (evidence !== evidenceShown) await showEvidence();
    evidenceShown = evidence;
    if (turn === latest) document.body.ariaBusy = "false";
  }).catch((error) => {
    fillList("warnings", ["This page could not be drawn. Do not rely on what it shows."], "p", "warning");
    console.error(error);
  });
}

const names = study.measures.map((measure) => measure.short_name ?? measure.measure);
fillSelect("measure", study.measures.map((measure, at) => [`${at}`, names.indexOf(names[at]) === names.lastIndexOf(names[at]) ? names[at] : measure.measure]));
$("controls").oninput = (event) => update(event.target.id);
update();
