// One place across all measures, in the report and on a fact sheet.
const MOST_EXPLAINED = 4; // measures that each get a sentence
const MOST_LISTED = 30; // of a service area's members

/** For each measure that has people here: the place's figures, then each parent's. */
async function entriesOf(place, parents, kind) {
  const entries = await Promise.all(study.measures.map(async (_, number) => {
    const view = viewOf(number, kind);
    const [own, ...around] = await Promise.all([place, ...parents].map(async (one) => {
      const row = await figuresOf(one, number);
      return row && { ...row, ...scaled(row, view, kind), place: one };
    }));
    return { view, own, around };
  }));
  return entries.filter((entry) => entry.own);
}

function rateCell(row, view) {
  if (!row || !Number.isFinite(row.rate)) return "–";
  return [element("strong", fixed(row.rate, 1) + view.sign), " ", Number.isFinite(row.low) && element("span", `(${fixed(row.low, 1)} to ${fixed(row.high, 1)})`, "interval")];
}

/** The place against its state, and its rank, in a few words. */
function standing({ view, own, around }) {
  if (own.flags.includes("fewer than 50")) return ["Too few people to judge"];
  const whole = around.at(-1);
  const chance = view.kind || !whole ? null : own[whole.place === WHOLE ? "chance_above_study" : "chance_above_state"];
  const isJudged = whole && Number.isFinite(own.low) && Math.round(own.population) !== Math.round(whole.population);
  return [
    isJudged && sideWords(sideOf(chance, own.low, own.high, whole.rate), whole.place.name),
    !view.kind && own.areas_ranked > 1 && `${ordinal(own.area_rank)} highest of ${count(own.areas_ranked)} (${ordinal(own.area_rank_ci_lower)} to ${ordinal(own.area_rank_ci_upper)})`,
  ].filter(Boolean);
}

const MARKS = { own: "●", county: "◇", whole: "□" };
const markOf = (place) => (place.level === "county" ? MARKS.county : MARKS.whole);

/** The intervals of a place and its parents, on one scale. */
function intervalBars({ own, around }) {
  const rows = [own, ...around].filter((row) => Number.isFinite(row?.rate));
  const [least, most] = extent(rows.flatMap((row) => [row.low, row.rate, row.high]).filter(Number.isFinite));
  const x = (value) => 6 + (128 * (value - least)) / (most - least || 1);
  return drawing("svg", { viewBox: `0 0 140 ${10 * rows.length + 2}`, class: "bars", "aria-hidden": true }, ...rows.map((row, at) => {
    const [across, y] = [x(row.rate), 10 * at + 6];
    const mark = row === own ? drawing("circle", { cx: across, cy: y, r: 3.5 })
      : drawing("rect", { x: across - 2.7, y: y - 2.7, width: 5.4, height: 5.4, transform: `rotate(${row.place.level === "county" ? 45 : 0} ${across} ${y})` });
    return drawing("g", { class: row === own ? "own" : "" }, Number.isFinite(row.low) && drawing("line", { x1: x(row.low), x2: x(row.high), y1: y, y2: y }), mark);
  }));
}

function ratesTable(entries, parents) {
  return tableOf([
    ["Measure", ({ view }) => view.name, "name"],
    [`${MARKS.own} Here`, ({ view, own }) => rateCell(own, view), "rate"],
    ...parents.map((parent, at) => [`${markOf(parent)} ${capital(parent.name)}`, ({ view, around }) => rateCell(around[at], view), "rate"]),
    [element("span", "Intervals", "unseen"), intervalBars, "picture"],
    ["In words", (entry) => standing(entry).map((text, at) => element("span", `${text}. `, at ? "interval" : "")), "words"],
  ], entries, element("table", "", "rates stacks"));
}

function evidenceAbout({ view, own, around }) {
  const has = (flag) => own.flags.includes(flag);
  if (has("no respondents in the state") || has("outside the areas")) return "other places";
  if (own.place.level === "state") return "this state";
  if (has("names no county") || view.measure.model === "relative_risk") return "the state as a whole";
  if (has("no respondents in the county")) return "other counties and the state";
  const surveyed = [own, ...around].find((row) => row?.respondents && row.place.level !== "state" && row.place !== WHOLE);
  if (!surveyed || has("only in larger areas")) return "the areas that it lies in";
  return `${surveyed === own ? "this place" : surveyed.place.name} (${count(surveyed.respondents)} respondent${surveyed.respondents === 1 ? "" : "s"})`;
}

/** Of the crude rate, in the measure's units. */
function partsOf({ view, own }) {
  const parts = Object.fromEntries([...FACTORS, "place", "from_survey"].map((name) => [name, view.per * own.why[name]]));
  const people = FACTORS.reduce((sum, factor) => sum + parts[factor], 0);
  return { ...parts, people, gap: people + parts.place };
}

function explanation(entry) {
  const [{ view }, parts] = [entry, partsOf(entry)];
  const gap = signed(parts.gap) === "0.0" ? "level with" : `${fixed(Math.abs(parts.gap), 1)} ${view.points} ${parts.gap > 0 ? "above" : "below"}`;
  const largest = FACTORS.filter((factor) => signed(parts[factor]) !== "0.0").sort((a, b) => Math.abs(parts[b]) - Math.abs(parts[a])).slice(0, 2);
  const rest = signed(parts.place - parts.from_survey);
  return `The model puts the crude rate ${gap} the study area's ${view.write(view.crude)}. ` +
    `Who lives here accounts for ${signed(parts.people)}${largest.length ? `, led by ${listed(largest.map((factor) => `${factor} (${signed(parts[factor])})`))}` : ""}. ` +
    `The survey's evidence about ${evidenceAbout(entry)} accounts for ${signed(parts.from_survey)}` +
    (rest === "0.0" ? "." : `, and the rest of the model, such as the area's poverty, for ${rest}.`);
}

/** A number over a bar that runs from the middle. `most` fills its half. */
function partCell(value, most) {
  const bar = element("span", "", value > 0 ? "up" : "down");
  bar.style.width = `${(50 * Math.abs(value)) / most}%`;
  return [element("span", signed(value)), element("span", bar, "track")];
}

function partColumns() {
  const column = (name, heading) => [heading, (entry) => {
    const parts = partsOf(entry);
    const most = Math.max(...[...FACTORS, "place", "gap", "from_survey"].map((one) => Math.abs(parts[one])), entry.view.crude / 10);
    return entry.view.measure.lacks.includes(name) ? "–" : partCell(parts[name], most);
  }, `part ${name}`];
  return [...FACTORS.map((factor) => column(factor, capital(factor))), column("place", "Place"), column("gap", "Together"), column("from_survey", "Survey's part of place")];
}

function whySection(entries, chosen) {
  const told = entries.length <= MOST_EXPLAINED ? entries : entries.filter((entry) => entry.view.number === chosen);
  const notes = [
    `In percentage points of the crude rate${entries.some((entry) => entry.view.isYearly) ? ", or per 1,000 for new cases" : ""}.`,
    entries.some((entry) => entry.view.measure.lacks.length) && "A dash marks a factor that the model lacks.",
    "Evidence about a place draws on its neighbours too.",
    "This is an account of the model. It does not show what causes the difference, or what would change it.",
  ];
  return [
    element("h3", "How the model accounts for its difference from the study area"),
    tableOf([["Measure", ({ view }) => view.name, "name"], ...partColumns()], entries, element("table", "", "why stacks")),
    ...told.map((entry) => element("p", [element("strong", `${entry.view.name}. `), explanation(entry)])),
    element("p", notes.filter(Boolean).join(" "), "note"),
  ];
}

/** The years' rates in their band. It stops at each break. */
function sparkline({ view, own }) {
  const rows = own.years.map((row) => ({ ...row, ...scaled(row, view, view.kind), run: view.measure.breaks.filter((one) => one.year <= row.year).length }));
  const [[first, last], [least, most]] = [extent(rows.map((row) => row.year)), extent(rows.flatMap((row) => [row.low, row.high]))];
  const x = (row) => 6 + (128 * (row.year - first)) / (last - first || 1);
  const y = (value) => 30 - (28 * (value - least)) / (most - least || 1);
  const points = (run, end) => run.map((row) => `${x(row)},${y(row[end])}`).join(" ");
  const runs = [...new Set(rows.map((row) => row.run))].map((run) => rows.filter((row) => row.run === run));
  return drawing("svg", { viewBox: "0 0 140 32", class: "spark", role: "img", "aria-label": rows.map((row) => `${row.year}: ${view.write(row.rate, row.low, row.high)}`).join(", ") },
    ...runs.flatMap((run) => [drawing("polygon", { points: `${points(run, "low")} ${points(run.toReversed(), "high")}` }), drawing("polyline", { points: points(run, "rate") })]),
    ...rows.map((row) => drawing("circle", { cx: x(row), cy: y(row.rate), r: 1.8 })));
}

function yearsSection(entries) {
  const end = (at) => ({ view, own }) => [`${own.years.at(at).year}: `, ...rateCell(scaled(own.years.at(at), view, view.kind), view)];
  const broken = ({ view }) => view.measure.breaks.map((one) => `Years from ${one.year} cannot be compared with those before.`).join(" ");
  return [
    element("h3", "Over the years"),
    tableOf([
      ["Measure", ({ view }) => view.name, "name"],
      ["First year", end(0)],
      [element("span", "Trend", "unseen"), sparkline, "picture"],
      ["Last year", end(-1)],
      ...(entries.some(broken) ? [["Breaks", broken, "words"]] : []),
    ], entries, element("table", "", "trends stacks")),
  ];
}

/** Each flag once, with the measures that have it unless all do. */
function cautions(entries) {
  const found = new Map();
  for (const { view, own } of entries) {
    const flags = [own, ...own.years].flatMap((row) => row.flags.split("; ")).filter((flag) => flag && !flag.startsWith("not comparable"));
    for (const words of new Set(flags.map(flagWords))) found.set(words, [...(found.get(words) ?? []), view.name]);
  }
  return [...found].map(([words, names]) => (names.length === entries.length ? words : `${listed(names)}: ${words}`));
}

function describePlace(place) {
  const names = place.members?.map((one) => one.name);
  if (names?.length > MOST_LISTED) names.splice(MOST_LISTED, Infinity, `${count(names.length - MOST_LISTED)} more`);
  const what = names ? names.join("; ") : `${capital(levelName(place.level))} ${place.geoid}`;
  return what + (place.adults ? ` · ${count(place.adults)} adults` : "");
}

/** All that follows a profile's heading. The measure `chosen` always gets a sentence, and where room
    is short it alone gets its contributions and years. */
async function profileOf(place, kind, chosen, isShort = false) {
  const parents = await parentsOf(place);
  const entries = await entriesOf(place, parents, kind);
  const detailed = entries.filter(({ view }) => !isShort || view.number === chosen);
  const [explained, dated, flags] = [detailed.filter(({ own }) => own.why), detailed.filter(({ own }) => own.years.length), cautions(entries)];
  const absent = study.measures.map((_, number) => viewOf(number)).filter(({ number }) => !entries.some(({ view }) => view.number === number));
  return [
    element("h3", `${kind ? "Age-adjusted" : "Crude"} rates, with 95% intervals`),
    ratesTable(entries, parents),
    absent.length && element("p", `This place has no estimate of ${listed(absent.map((view) => view.name))}.`, "note"),
    ...(flags.length ? [element("h3", "Read with care"), element("ul", flags.map((text) => element("li", text)), "cautions")] : []),
    ...(explained.length ? whySection(explained, chosen) : []),
    ...(dated.length ? yearsSection(dated) : []),
  ].filter(Boolean);
}
