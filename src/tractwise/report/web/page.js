// The page as a whole: its controls, and what is drawn again when the address changes.
const measureAt = (choices = address) => study.measures.findIndex((measure) => measure.measure === choices.measure);
const fillTable = (id, columns, rows) => tableOf(columns, rows, $(id));

function fillList(id, texts, tag = "li", className) {
  $(id).replaceChildren(...texts.map((text) => element(tag, text, className)));
}

function fillSelect(id, choices) {
  $(id).replaceChildren(...choices.map(([value, name]) => new Option(name, value)));
  $(id).value = wanted[id];
}

function offerChoices() {
  const { levels } = study.measures[measureAt(wanted)];
  const named = (areas) => [["", "All"], ...areas.map((area) => [area.geoid, area.name])];
  const state = study.states.length > 1 ? wanted.state : study.states[0]?.geoid;
  fillSelect("measure", study.measures.map((measure, number) => [measure.measure, viewOf(number).name]));
  fillSelect("level", levels.map((level) => [level, capital(levelName(level))]));
  fillSelect("state", named(study.states.length > 1 && wanted.level !== "state" ? study.states : []));
  fillSelect("county", named(state && NESTED.includes(wanted.level) ? study.counties.filter((county) => county.geoid.startsWith(state)) : []));
  for (const id of ["state", "county"]) $(id).parentElement.hidden = $(id).length < 2;
  for (const id of ["kind", "show"]) $(id).value = wanted[id];
}

function showHeadline(view) {
  const { measure } = view;
  const total = scaled(measure, view, view.kind);
  $("title").textContent = measure.label;
  $("headline").textContent =
    `${view.kind ? "Age-adjusted, " : ""}${view.write(total.rate, total.low, total.high).replace("(", "(95% interval ")}` +
    ` of ${measure.universe.charAt(0).toLowerCase()}${measure.universe.slice(1)}${measure.survey_years ? `, ${measure.survey_years}` : ""}.` +
    ` That is about ${count(+measure.cases.toPrecision(3))} ${view.isYearly ? "new cases a year" : "people"}${view.kind ? " before adjustment" : ""}.`;
}

/** The chosen place, the one that it is compared with, and the service area. */
async function placesChosen(unknown) {
  const find = async (key) => (await placeOf(key)) ?? void unknown.push(`the place “${key}”`);
  const found = (await Promise.all([...new Set(address.service)].map(find))).filter(Boolean);
  const members = found.filter((one) => one.level === found[0].level && canCombine(one.level));
  if (members.length < found.length) unknown.push("a service area of blocks or of several levels");
  const area = members.length ? serviceArea(members) : null;
  return [...(await Promise.all([address.place, address.other].map((key) => (key === "service" ? area : key && find(key))))), area];
}

// What each part of the page was last drawn for.
const drawnFor = new Map();
function isStale(part, ...choices) {
  const key = JSON.stringify(choices.map((name) => address[name]));
  return drawnFor.get(part) !== key && Boolean(drawnFor.set(part, key));
}

let [every, areas] = [[], []];
async function show(unknown) {
  const [view, focused] = [viewOf(measureAt(), address.kind), document.activeElement];
  shapesOf(address.level); // unpacked while the rates are
  const [place, other, area] = await placesChosen(unknown);
  if (await showSheet(place, view)) return;
  const scope = ["measure", "level", "kind", "state", "county"];
  if (isStale("level", "measure", "level", "kind")) every = await areasOf(view);
  if (isStale("areas", ...scope)) {
    areas = every.filter((one) => (!address.state || one.state === address.state) && one.geoid.startsWith(address.county));
    table.rows = PAGE_ROWS;
    showTable(areas, view);
  }
  showHeadline(view);
  const lacking = unknown.length ? [`The address asks for ${listed(unknown)}, which this report does not have.`] : [];
  fillList("warnings", [...lacking, ...warningsOf(areas, view)], "p", "warning");
  showTrail(place);
  await showMap(every, areas, view, isStale("map", ...scope, "show"));
  await markPlaces([[area, "1 5"], [place && other, "8 6"], [place === area ? null : place, null]]);
  await showChosen(place, view);
  await showService(area);
  await showProfile(place, other, view);
  // A button that was drawn anew keeps the keyboard's place.
  if (document.activeElement === document.body && focused !== document.body) ($(focused.id) ?? $("chosen")).focus({ preventScroll: true });
  // So that the map is seen before the charts are drawn. A hidden tab has no frames.
  await new Promise((resolve) => (document.hidden ? resolve() : requestAnimationFrame(() => setTimeout(resolve))));
  if (isStale("trend", "measure", "kind", "place", "other")) await showTrend([place, other].filter(Boolean), view);
  if (isStale("ranks", ...scope)) await showRanks(areas, view);
  if (isStale("evidence", "measure", "level")) await showEvidence(view);
}

// One update at a time, and none for a choice that a later one has replaced.
let [queue, latest] = [Promise.resolve(), 0];
function update() {
  const [turn, unknown] = [++latest, readAddress()];
  offerChoices();
  document.body.ariaBusy = "true";
  queue = queue.then(async () => {
    if (turn !== latest) return;
    Object.assign(address, wanted);
    await show(unknown);
    if (turn === latest) document.body.ariaBusy = "false";
  }).catch((error) => {
    fillList("warnings", ["This page could not be drawn. Do not rely on what it shows."], "p", "warning");
    console.error(error);
  });
}

$("controls").onsubmit = (event) => event.preventDefault();
$("controls").onchange = ({ target: { id, value } }) => {
  if (id === "search") return;
  const { levels } = study.measures.find((measure) => measure.measure === $("measure").value);
  const isMoved = ["level", "state", "county"].includes(id) || !levels.includes(wanted.level);
  go({ level: levels.includes(wanted.level) ? wanted.level : "", [id]: value, ...(id === "state" && { county: "" }), ...(isMoved && { at: "" }) });
};
addEventListener("popstate", update);
update();
