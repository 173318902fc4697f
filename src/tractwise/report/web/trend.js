const TREND_COLOURS = ["#1c2430", "#d55e00", "#0072b2"];
const TREND_DASHES = [[1, 0], [6, 3], [2, 2]];

/** Each row has a name, a year, a rate and its interval. Lines stop at each break. */
function trendSpec(rows, direct, breaks, view) {
  const years = [...new Set(rows.map((row) => row.year))];
  const names = [...new Set(rows.map((row) => row.name))];
  const values = rows.map((row) => ({ ...row, run: breaks.filter((one) => one.year <= row.year).length }));
  const x = quantity("year", null, { axis: { format: "d", values: years, grid: false }, scale: { zero: false, nice: false, padding: 24 } });
  const byName = (range) => ({ field: "name", type: "nominal", title: null, scale: { domain: names, range }, legend: { columns: 2, labelLimit: 220, symbolOpacity: 1 } });
  const [color, detail, y] = [byName(TREND_COLOURS), { field: "run" }, quantity("rate", view.unit)];
  const interval = { x, y: { ...y, field: "low" }, y2: { field: "high" } };
  const tooltip = { expr: "datum.tip" };
  const marks = breaks.map((one) => ({ year: (one.year + Math.max(...years.filter((year) => year < one.year))) / 2, tip: `${one.year}: ${one.reason}` }));
  return {
    title: { text: `${view.rateName} by survey year`, subtitle: direct.length ? "With 95% intervals. Open diamonds are the survey's direct rates" : "With 95% intervals" },
    width: WIDTH - 50,
    height: 280,
    data: { values },
    layer: [
      { mark: { type: "area", opacity: 0.1 }, encoding: { ...interval, color, detail } },
      { mark: { type: "rule", opacity: 0.35 }, encoding: { ...interval, color } },
      { mark: { type: "line" }, encoding: { x, y, color, detail, strokeDash: { ...byName(TREND_DASHES), legend: null } } },
      { mark: { type: "circle", opacity: 1, size: 45, tooltip }, encoding: { x, y, color } },
      { data: { values: direct }, mark: { type: "point", shape: "diamond", size: 70, color: "#556070", tooltip }, encoding: { x, y } },
      { data: { values: marks }, mark: { type: "rule", strokeDash: [4, 3], strokeWidth: 1.5, color: "#b26a00", tooltip }, encoding: { x } },
      { data: { values: marks }, mark: { type: "text", text: "Break", y: 8, dx: 4, align: "left", color: "#b26a00" }, encoding: { x } },
    ],
  };
}

async function showTrend(places, view) {
  const [{ years, yearly_direct: direct }, { breaks }] = [await part(`measure-${view.number}`), view.measure];
  $("trend-section").hidden = !years.length;
  if (!years.length) return draw("trend", null);
  const dated = (row, name, kind) => ({ year: row.year, ...scaled({ ...row, name: `${name}, ${row.year}` }, view, kind), name });
  const whole = years.map((row) => dated(row, "Study area", view.kind));
  const figures = await Promise.all(places.map((place) => figuresOf(place, view.number)));
  const own = places.flatMap((place, at) => (figures[at]?.years ?? []).map((row) => dated(row, `${place.name} (${place.geoid})`, view.kind)));
  const surveyed = view.kind ? [] : direct.map((row) => dated(row, "Direct", ""));
  await draw("trend", trendSpec([...whole, ...own], surveyed, breaks, view));
  const written = (row) => (row ? view.write(row.rate, row.low, row.high) : "");
  fillTable("years", [
    ["Year", (row) => `${row.year}`],
    ["Study area", written, "number"],
    ...(surveyed.length ? [["Direct", (row) => written(surveyed.find((one) => one.year === row.year)), "number"]] : []),
  ], whole);
  fillList("breaks", breaks.map((one) => `Years from ${one.year} cannot be compared with those before: ${one.reason}.`), "p", "warning");
}
