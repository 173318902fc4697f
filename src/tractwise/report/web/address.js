// All that the page shows follows from its address, so a view can be sent, kept or gone back to.
const NESTED = ["tract", "block_group", "block"];
const CHOICES = ["measure", "level", "state", "county", "kind", "show", "place", "other", "service", "sheet", "at"];
// `wanted` follows the address at once. `address` is what is being drawn, and catches up between drawings.
const [wanted, address] = [{}, {}];

/** What the report does not have gives way to what it opens with. Returns the names of those. */
function readAddress() {
  const given = new URLSearchParams(location.hash.slice(1));
  for (const name of CHOICES) wanted[name] = given.get(name) ?? "";
  wanted.service = given.getAll("service");
  const unknown = [];
  const settle = (name, known, usual = "") => {
    if (known.includes(wanted[name])) return;
    if (wanted[name]) unknown.push(`the ${name} “${wanted[name]}”`);
    wanted[name] = usual;
  };
  const names = study.measures.map((measure) => measure.measure);
  settle("measure", names, names[0]);
  const { levels } = study.measures[names.indexOf(wanted.measure)];
  settle("level", levels, levels.includes(study.opening) ? study.opening : (levels[0] ?? ""));
  for (const [name, known] of [["state", study.states], ["county", study.counties]]) settle(name, known.map((area) => area.geoid));
  settle("kind", ["adjusted_"]);
  settle("show", ["side", "margin"]);
  if (wanted.level === "state") wanted.state = "";
  if (!NESTED.includes(wanted.level)) wanted.county = "";
  return unknown;
}

function linkTo(changes) {
  const pairs = Object.entries({ ...wanted, ...changes }).flatMap(([name, value]) => [value].flat().filter(Boolean).map((one) => [name, one]));
  return `#${new URLSearchParams(pairs).toString().replaceAll("%3A", ":").replaceAll("%2C", ",")}`;
}

function go(changes) {
  history.pushState(null, "", linkTo(changes));
  update();
}

/** For a change that is drawn already, and is no step to go back to. */
function note(changes) {
  history.replaceState(null, "", linkTo(Object.assign(wanted, changes)));
}

/** `act` is what a plain click does, if it is more than to follow the link. */
function link(text, changes, act = () => go(changes)) {
  return Object.assign(element("a", text), {
    href: linkTo(changes),
    onclick: (event) => {
      if (event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      act();
    },
  });
}

/** The state and county that a place is seen in. */
function scopeOf(place) {
  const state = study.states.length > 1 && place.level !== "state" ? place.state : "";
  return { state, county: NESTED.includes(place.level) && study.counties.some((one) => one.geoid === place.county) ? place.county : "" };
}
