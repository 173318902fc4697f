// Places and their figures. A page gives `part`, `hasPart` and `study`.
const WHOLE = { key: "total:total", level: "total", geoid: "total", name: "the study area", fullName: "The study area" };
const FACTORS = ["age", "sex", "race", "education", "income"];

const levelAt = (name) => study.levels.findIndex((level) => level.level === name);

function remembered(make) {
  const known = new Map();
  return (...keys) => {
    const key = keys.join("|");
    if (!known.has(key)) known.set(key, make(...keys));
    return known.get(key);
  };
}

/** A part that has a list for each column, with the position of each code. */
const columnsOf = remembered(async (name) => {
  const columns = hasPart(name) ? await part(name) : { geoid: [] };
  return { columns, at: new Map(columns.geoid.map((geoid, at) => [geoid, at])) };
});

async function rowOf(name, geoid) {
  const { columns, at } = await columnsOf(name);
  if (!at.has(geoid)) return null;
  return Object.fromEntries(Object.entries(columns).map(([column, values]) => [column, values[at.get(geoid)]]));
}

/** A key is a level and a code, with a colon between. */
async function placeOf(key) {
  const [, level, geoid] = key.match(/^([^:]*):(.*)$/s) ?? [];
  const row = level && (await rowOf(`places-${levelAt(level)}`, geoid));
  if (!row) return null;
  const state = study.states.find((one) => one.geoid === row.state)?.name;
  const fullName = row.full_name ?? (level === "state" || !state || row.name.endsWith(state) ? row.name : `${row.name}, ${state}`);
  return { ...row, key, level, fullName };
}

/** Its county and state, where the results have them. A state stands beside the study area. */
async function parentsOf(place) {
  const keys = [place.county && `county:${place.county}`, place.level !== "state" && place.state && `state:${place.state}`];
  const found = (await Promise.all(keys.filter(Boolean).map(placeOf))).filter(Boolean);
  for (const parent of found) {
    // Its figures describe only what the study holds of it.
    const rows = await Promise.all(study.measures.map((_, number) => figuresOf(parent, number)));
    if (rows.some((row) => row?.flags.includes("partly covered"))) parent.name = `the study's part of ${parent.name}`;
  }
  const hasState = place.level === "state" ? study.states.length === 1 : found.at(-1)?.level === "state";
  return hasState ? found : [...found, WHOLE];
}

/** A row of `estimates`, with `why` and `years`. It is null where nobody is in the measure's universe. */
async function figuresOf(place, number) {
  if (place === WHOLE) return study.measures[number];
  if (place.figures) return place.figures(number);
  const [row, why, dated] = await Promise.all(["rates", "why", "years"].map((name) => rowOf(`${name}-${number}-${levelAt(place.level)}`, place.geoid)));
  return row && { ...row, why, years: dated?.years ?? [] };
}
