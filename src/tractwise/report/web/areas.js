// The areas of one measure and level: their table, warnings and ranks.
const PAGE_ROWS = 20;
const table = { column: "rate", descending: true, rows: PAGE_ROWS };
const AREA_WARNINGS = [
  ...FLAG_WORDS,
  ["few respondents in the state", "The survey has few respondents in the state of {} areas."],
  ["outside the areas that were surveyed", "{} areas lie outside those that were surveyed. Their rates assume that they are like them."],
  ["no respondents in the state", "The survey has no respondents in the state of {} areas. Their rates rest on other states."],
  ["partly covered", "The population files cover only part of {} areas, and the figures describe that part."],
];

const tipOf = (area) => `${area.name}: ${area.view.write(area.rate, area.low, area.high)}${area.flags ? `. ${capital(area.flags)}` : ""}`;

async function areasOf(view) {
  const [{ columns }, places] = await Promise.all([`rates-${view.number}`, "places"].map((name) => columnsOf(`${name}-${levelAt(address.level)}`)));
  const [rates, lows, highs] = ["estimate", "ci_lower", "ci_upper"].map((name) => columns[view.kind + name]);
  return columns.geoid.map((geoid, at) => {
    const [rate, low, high, place] = [view.per * rates[at], view.per * lows[at], view.per * highs[at], places.at.get(geoid)];
    const sign = sideOf(view.kind ? null : columns.chance_above_study?.[at], low, high, view.overall);
    return {
      geoid, rate, low, high, sign, view,
      name: places.columns.name[place],
      state: places.columns.state[place],
      population: columns.population[at],
      cases: columns.cases[at],
      respondents: columns.respondents[at],
      flags: columns.flags[at],
      margin: (high - low) / 2 / rate,
      isSmall: columns.flags[at].includes("fewer than 50"),
    };
  });
}

function showTable(areas, view) {
  const [column, way] = [table.column, table.descending ? -1 : 1];
  const named = (area, key = `${address.level}:${area.geoid}`) => link(area.name, { place: key }, async () => {
    const isShown = !picking;
    await pick(key, picking, true);
    if (isShown) $("chosen").focus();
  });
  const columns = [
    ["Area", (a) => named(a), "", "name"],
    ["Code", (a) => a.geoid, "", "geoid"],
    [view.isYearly ? "At risk" : "People", (a) => count(a.population), "number", "population"],
    [view.isYearly ? "New cases" : "Cases", (a) => count(a.cases), "number", "cases"],
    [view.isYearly ? "Per 1,000" : "Percent", (a) => fixed(a.rate, 1), "number", "rate"],
    ["95% interval", (a) => `${fixed(a.low, 1)} to ${fixed(a.high, 1)}`, "number", "margin"],
    ["Against the whole", (a) => (a.isSmall ? "" : ["▼ Below", "Not clear", "▲ Above"][a.sign + 1]), "short", "sign"],
    ["Respondents", (a) => count(a.respondents), "number", "respondents"],
    ["Flags", (a) => a.flags, "", "flags"],
  ];
  // Areas too small to rank come last.
  const sorted = areas.toSorted((a, b) => a.isSmall - b.isSmall || way * ((a[column] > b[column]) - (a[column] < b[column])));
  fillTable("areas", columns, sorted.slice(0, table.rows));
  $("areas").querySelectorAll("th").forEach((heading, at) => {
    const [name, , kind, own] = columns[at];
    heading.replaceChildren(button(`by-${own}`, name, () => {
      Object.assign(table, { column: own, descending: own === column ? !table.descending : Boolean(kind) });
      showTable(areas, view);
      $(`by-${own}`).focus();
    }));
    if (own === column) heading.ariaSort = table.descending ? "descending" : "ascending";
  });
  $("shown").textContent = `Showing ${count(Math.min(table.rows, areas.length))} of ${count(areas.length)}.`;
  $("more").hidden = table.rows >= areas.length;
  $("more").onclick = () => {
    table.rows *= 5;
    showTable(areas, view);
  };
}

function warningsOf(areas, view) {
  const counts = new Map();
  for (const { flags } of areas) counts.set(flags, (counts.get(flags) ?? 0) + 1);
  return AREA_WARNINGS.flatMap(([flag, text]) => {
    const flagged = [...counts].reduce((sum, [flags, number]) => sum + (flags.includes(flag) ? number : 0), 0);
    return flagged || view.measure.flags.includes(flag) ? [text.replace("{}", `${count(flagged)} of these ${count(areas.length)}`)] : [];
  });
}

async function showRanks(areas, view) {
  const sorted = areas.filter((area) => !area.isSmall).sort((a, b) => b.rate - a.rate);
  await draw("ends", sorted.length && endsSpec(sorted, view));
  await draw("ranked", sorted.length > 2 * NAMED_AT_EACH_END + 5 && rankedSpec(sorted, view));
}
