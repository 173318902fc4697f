// Beside the map: the chosen place and the service area, and what can be done with them.
const BELOW = { state: ["county", "tract"], county: ["tract"] };
let picking = ""; // what the next place that is picked is for: "other", "service", or to be shown

const serviceLevel = () => wanted.service[0]?.split(":")[0] ?? (canCombine(wanted.level) ? wanted.level : "tract");

/** From the map, the search or the table. A place on the map is in sight already. */
async function pick(key, target = picking, isInSight = false) {
  document.body.ariaBusy = "true";
  const place = await placeOf(key);
  if (target === "other") {
    picking = "";
    go({ other: key });
    return void queue.then(() => $("comparison").scrollIntoView({ block: "nearest" }));
  }
  if (target === "service") {
    const others = wanted.service.filter((one) => one !== key);
    const isMember = others.length < wanted.service.length;
    const isRefused = !canCombine(place.level) || (others.length > 0 && place.level !== serviceLevel());
    $("refusal").textContent = isRefused ? `This service area is made of ${plural(serviceLevel())}, so ${place.name} was not added.` : "";
    return go({ service: isMember || isRefused ? others : [...others, key] });
  }
  const scope = scopeOf(place);
  const isInScope = ["state", "county"].every((name) => !wanted[name] || wanted[name] === scope[name]);
  const hasLevel = study.measures[measureAt(wanted)].levels.includes(place.level);
  go({ place: key, ...(hasLevel && !(isInSight && isInScope) && { level: place.level, ...scope, at: "" }) });
}

function button(id, text, act, isPressed) {
  return Object.assign(element("button", text), { id, type: "button", onclick: act }, isPressed !== undefined && { ariaPressed: `${isPressed}` });
}

function pickButton(id, text, target) {
  return button(id, text, () => {
    picking = picking === target ? "" : target;
    update();
    if (picking === "other") $("search").focus();
  }, picking === target);
}

function showTrail(place) {
  const { levels } = study.measures[measureAt()];
  const named = (areas, geoid) => areas.find((area) => area.geoid === geoid)?.name;
  const up = { state: "", county: "", at: "" };
  const or = (level) => (levels.includes(level) ? level : address.level);
  const steps = [
    link(capital(study.title), { ...up, place: "", other: "", level: or(study.states.length > 1 ? "state" : "county") }),
    address.state && link(named(study.states, address.state), { ...up, state: address.state, level: or("county"), place: levelAt("state") < 0 ? "" : `state:${address.state}` }),
    address.county && link(named(study.counties, address.county), { at: "", place: levelAt("county") < 0 ? "" : `county:${address.county}` }),
    place && ![`state:${address.state}`, `county:${address.county}`].includes(place.key) && Object.assign(element("span", place.name), { ariaCurrent: "location" }),
  ];
  $("trail").replaceChildren(...steps.filter(Boolean).map((step) => element("li", step)));
}

function downButton(place, view) {
  const level = (Object.hasOwn(BELOW, place.level ?? "") ? BELOW[place.level] : []).find((name) => view.measure.levels.includes(name));
  const scope = { ...scopeOf({ ...place, level }), ...(place.level === "county" && { county: place.geoid }) };
  const isThere = level === address.level && scope.state === address.state && scope.county === address.county;
  return level && !isThere && button("down", `Show its ${plural(level)}`, () => go({ level, ...scope, at: "" }));
}

function figure(row, view) {
  return element("p", [element("strong", fixed(row.rate, 1) + view.sign), view.kind && " age-adjusted,", Number.isFinite(row.low) && ` 95% interval ${fixed(row.low, 1)} to ${fixed(row.high, 1)}`], "figure");
}

async function showChosen(place, view) {
  if (!place) {
    const hint = "Choose a place on the map or find it by name, to see all its measures, what the model says of its difference, and its fact sheet.";
    return $("chosen").replaceChildren(element("h2", "No place is chosen"), element("p", hint, "note"));
  }
  const entries = await entriesOf(place, await parentsOf(place), place.members ? "" : view.kind);
  const entry = entries.find((one) => one.view.number === view.number);
  const flags = entry ? cautions([entry]) : [];
  const isMember = address.service.includes(place.key);
  $("chosen").replaceChildren(element("div", [
    element("h2", place.fullName),
    ...(entry ? [
      figure(entry.own, entry.view),
      element("p", standing(entry).map((text) => `${text}.`).join(" ")),
      entry.own.why && element("p", explanation(entry), "account"),
      flags.length > 0 && element("p", flags.join(" "), "warning"),
    ] : [element("p", "This place has no estimate of this measure.")]),
    element("div", [
      downButton(place, view),
      button("to-profile", "Profile", () => $("profile").focus()),
      pickButton("compare", "Compare with…", "other"),
      button("to-sheet", "Fact sheet", () => go({ sheet: "1" })),
      !place.members && canCombine(place.level) && button("join", isMember ? "Take out of service area" : "Add to service area", () => pick(place.key, "service")),
    ], "actions"),
  ]));
}

async function showService(area) {
  const view = viewOf(measureAt());
  const row = area && (await area.figures(view.number));
  const member = (one) => element("li", Object.assign(button(`drop-${one.key}`, `${one.name} ×`, () => pick(one.key, "service")), { ariaLabel: `Take out ${one.name}` }));
  $("service").hidden = levelAt(serviceLevel()) < 0;
  $("service").replaceChildren(element("div", [
    element("h2", area?.name ?? "Service area"),
    row && figure(scaled(row, view), view),
    row && element("p", `The crude rate of ${count(row.population)} people, or about ${count(+row.cases.toPrecision(2))} cases${view.isYearly ? " a year" : ""}. ${thinningNote(row.draws)}`, "note"),
    area && !row && element("p", "These places have no estimate of this measure."),
    area && element("ul", area.members.map(member), "members"),
    element("div", [
      pickButton("gather", area ? "Pick more" : `Pick ${plural(serviceLevel())} to combine`, "service"),
      area && button("open-service", "Its profile", () => go({ place: "service" })),
      area && button("clear", "Clear", () => go({ service: [], ...(address.place === "service" && { place: "" }) })),
    ], "actions"),
    area && element("details", [element("summary", "As SQL"), element("code", serviceSql(area, view))], "note"),
  ]));
  $("picking").textContent = {
    "": "",
    other: "Pick the place to compare with: on the map, by name or in the table.",
    service: `Pick ${plural(serviceLevel())} on the map, by name or in the table. Pick one again to take it out.`,
  }[picking];
}

async function showProfile(place, other, view) {
  const kind = place?.members || other?.members ? "" : view.kind;
  $("profile").hidden = !place;
  $("profile").replaceChildren(...(place ? [element("h2", `Profile of ${place.fullName}`), element("p", describePlace(place), "note"), ...(await profileOf(place, place.members ? "" : view.kind, view.number))] : []));
  $("comparison").hidden = !(place && other);
  $("comparison").replaceChildren(...(place && other ? [...(await comparisonOf(place, other, kind)), button("uncompare", "Stop comparing", () => go({ other: "" }))] : []));
}

async function showSheet(place, view) {
  const isShown = Boolean(place && address.sheet);
  const wasShown = document.body.classList.contains("as-sheet");
  document.body.classList.toggle("as-sheet", isShown);
  const sheets = isShown ? [await sheetOf(place, place.members ? "" : view.kind, view.number)] : [];
  const actions = element("div", [button("print", "Print", () => print()), button("back", "Back to the report", () => go({ sheet: "" }))], "actions");
  $("sheets").replaceChildren(...(isShown ? [actions, ...sheets] : []));
  fitSheets(sheets);
  if (isShown && !wasShown) $("print").focus();
  return isShown;
}
