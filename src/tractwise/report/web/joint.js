// Areas combined and compared draw by draw, as the macros `combine_areas` and `compare_areas` do.
const drawBytes = remembered(bytesOf);
const canCombine = (level) => !["block", "block_group"].includes(level); // whose draws are never stored

/** The people of a place or service area, and its crude rate in each draw that the report holds. */
async function drawsOf(place, number) {
  const name = `draws-${number}-${place === WHOLE ? "total" : levelAt(place.members?.[0].level ?? place.level)}`;
  const { columns, at } = await columnsOf(name);
  const rows = (place.members ?? [place]).map((one) => at.get(one.geoid)).filter((row) => row !== undefined);
  if (!rows.length) return null;
  const { count: size, areas_a_part: step } = columns.about;
  const [people, rates] = [rows.reduce((sum, row) => sum + columns.population[row], 0), new Float64Array(size)];
  for (const row of rows) {
    const bytes = drawBytes(`${name}-${Math.floor(row / step)}`).subarray((row % step) * size);
    for (let draw = 0; draw < size; draw++) rates[draw] += (columns.population[row] / people) * (columns.least[row] + columns.step[row] * bytes[draw]);
  }
  return { people, rates, ...columns.about };
}

function intervalOf(draws) {
  const sorted = draws.toSorted();
  return [0.025, 0.975].map((share) => {
    const at = share * (sorted.length - 1);
    return sorted[Math.floor(at)] + (at % 1) * (sorted[Math.ceil(at)] - sorted[Math.floor(at)]);
  });
}

async function gapBetween(place, other, number) {
  const [one, two] = [await drawsOf(place, number), await drawsOf(other, number)];
  if (!one || !two) return null;
  const gaps = one.rates.map((rate, draw) => rate - two.rates[draw]);
  const chance = gaps.reduce((sum, gap) => sum + (gap > 0) + (gap === 0) / 2, 0) / gaps.length;
  return { interval: intervalOf(gaps), chance };
}

/** Several areas of one level, as a place of its own. It has crude rates only. */
function serviceArea(members) {
  const shared = (name) => (members.every((one) => one[name] === members[0][name]) ? members[0][name] : null);
  const name = `Service area of ${count(members.length)} ${members.length > 1 ? plural(members[0].level) : levelName(members[0].level)}`;
  const area = { key: "service", members, name, fullName: name, county: shared("county"), state: members[0].level === "state" ? null : shared("state") };
  area.adults = members.reduce((sum, one) => sum + one.adults, 0);
  area.figures = remembered(async (number) => {
    const rows = (await Promise.all(members.map((one) => figuresOf(one, number)))).filter(Boolean);
    if (!rows.length) return null;
    const index = await columnsOf(`draws-${number}-${levelAt(members[0].level)}`);
    const weights = rows.map((row) => index.columns.population?.[index.at.get(row.geoid)] ?? Math.max(row.population, 0.1));
    const population = weights.reduce((sum, weight) => sum + weight);
    const mean = (of) => rows.reduce((sum, row, at) => sum + (weights[at] / population) * of(row), 0);
    const [draws, estimate] = [await drawsOf(area, number), mean((row) => row.estimate)];
    const [ci_lower, ci_upper] = draws ? intervalOf(draws.rates) : [];
    const whole = (await parentsOf(area)).at(-1);
    const chance = (await gapBetween(area, whole, number))?.chance;
    // A flag on a member's own size does not hold for the whole.
    const flags = new Set(rows.flatMap((row) => row.flags.split("; ")).filter((flag) => flag && !/^(fewer than 50|wide interval)/.test(flag)));
    if (population < 50) flags.add("fewer than 50 adults");
    const why = rows.every((row) => row.why) && Object.fromEntries([...FACTORS, "place", "from_survey"].map((factor) => [factor, mean((row) => row.why[factor])]));
    return { population, cases: population * estimate, estimate, ci_lower, ci_upper, chance_above_state: chance, chance_above_study: chance, flags: [...flags].join("; "), why, years: [], draws };
  });
  return area;
}

function serviceSql(area, view) {
  const text = (value) => `'${value.replaceAll("'", "''")}'`;
  return `from combine_areas(${text(view.measure.measure)}, ${text(area.members[0].level)}, [${area.members.map((one) => text(one.geoid)).join(", ")}])`;
}

function thinningNote(draws) {
  const more = "The results file has them all, and so may a report of fewer measures: tractwise report --measure NAME.";
  if (!draws) return `This report holds no draws at this level, so it has no interval. ${more}`;
  return draws.count < draws.stored ? `To stay small, this report holds ${count(draws.count)} of the ${count(draws.stored)} draws. ${more}` : "";
}

async function comparisonOf(place, other, kind) {
  const entries = (await entriesOf(place, [other], kind)).filter(({ around }) => around[0]);
  for (const entry of entries) entry.gap = kind ? null : await gapBetween(place, other, entry.view.number);
  const gapCell = ({ view, own, around, gap }) => [
    element("strong", `${signed(own.rate - around[0].rate)} ${view.points}`), " ",
    gap && element("span", `(${gap.interval.map((end) => signed(view.per * end)).join(" to ")})`, "interval"),
  ];
  const words = ({ gap, own, around }) => {
    if ([own, around[0]].some((row) => row.flags.includes("fewer than 50"))) return "Too few people to judge.";
    return gap ? `${["▼ The first is clearly lower", "They cannot be told apart", "▲ The first is clearly higher"][sideOf(gap.chance) + 1]}.` : "–";
  };
  const draws = entries.length && (await drawsOf(place, entries[0].view.number)) && (await drawsOf(other, entries[0].view.number));
  const flags = cautions(entries.map(({ view, around }) => ({ view, own: around[0] })));
  return [
    element("h2", `${place.name} against ${other.name}`),
    tableOf([
      ["Measure", ({ view }) => view.name, "name"],
      [place.name, ({ view, own }) => rateCell(own, view), "rate"],
      [other.name, ({ view, around }) => rateCell(around[0], view), "rate"],
      ["Difference", gapCell, "rate"],
      ["In words", words, "words"],
    ], entries, element("table", "", "stacks")),
    element("p", kind ? "These rates are age-adjusted. Only a difference of crude rates has an interval."
      : `These rates are crude. A difference's interval comes from joint draws, so it allows for the errors that the two share. ` +
        ([place, other].every((one) => canCombine(one.level)) ? thinningNote(draws) : "There are none below the tract."), "note"),
    ...(flags.length ? [element("h3", `Read ${other.name} with care`), element("ul", flags.map((text) => element("li", text)), "cautions")] : []),
  ];
}
