const WIDTH = 520;
// Okabe and Ito's colours, each with a shape of its own.
const SIDES = {
  domain: ["Clearly higher", "Not clearly different", "Clearly lower"],
  colours: ["#d55e00", "#8a929e", "#0072b2"],
  shapes: ["triangle-up", "circle", "triangle-down"],
};
const BLUE = "#0072b2";
const NAMED_AT_EACH_END = 10;
const UNLINKED_AT_EACH_END = 30;
const MOST_RANKED = 1500;
const MOST_AS_SVG = 150; // rows. A page with more elements is slow to paint, and the map stutters
const CONFIG = {
  font: "system-ui, Segoe UI, Helvetica, Arial, sans-serif",
  view: { stroke: null },
  title: { anchor: "start", fontSize: 14, subtitleFontSize: 12, subtitleColor: "#556070" },
  axis: { labelFontSize: 11.5, titleFontSize: 12, titleFontWeight: 400, gridColor: "#eceff3", labelLimit: 200 },
  legend: { orient: "bottom", labelFontSize: 11.5 },
  header: { labelFontSize: 12, labelFontWeight: 600 },
};

const drawn = new Map();
async function draw(id, spec) {
  drawn.get(id)?.finalize();
  drawn.delete(id);
  $(id).replaceChildren();
  if (!spec) return;
  const renderer = spec.data?.values.length > MOST_AS_SVG ? "canvas" : "svg";
  drawn.set(id, await vegaEmbed($(id), { ...spec, config: CONFIG }, { actions: false, renderer, mode: "vega-lite" }));
}

const charted = (area) => ({ label: area.name, rate: area.rate, low: area.low, high: area.high, side: SIDES.domain[1 - area.sign], tip: tipOf(area) });
const quantity = (field, title, more) => ({ field, type: "quantitative", title, scale: { zero: false }, ...more });
const dashed = (channel, datum) => ({
  data: { values: [0] },
  mark: { type: "rule", strokeDash: [4, 3], color: "#1c2430" },
  encoding: { [channel]: { datum, type: "quantitative" } },
});
const bySide = (channel, range) => ({
  [channel]: { field: "side", type: "nominal", title: null, scale: { domain: SIDES.domain, range } },
});

/** A row for each label, with a point and its interval. */
function intervalRows(values, x, colour, reference, width = WIDTH - 170) {
  const rows = values.map((row, at) => ({ ...row, at }));
  // Rows are placed by position, so that two areas with one name stay apart.
  const labelExpr = `${JSON.stringify(rows.map((row) => row.label))}[datum.value]`;
  const y = { field: "at", type: "ordinal", title: null, axis: { labelExpr, ticks: false, domain: false, labelPadding: 6 } };
  const point = { type: "point", filled: true, opacity: 1, size: 55, tooltip: { expr: "datum.tip" } };
  return {
    width,
    height: { step: 17 },
    data: { values: rows },
    layer: [
      { mark: { type: "rule", strokeWidth: 1.6 }, encoding: { y, x: { ...x, field: "low" }, x2: { field: "high" }, color: colour.color } },
      { mark: point, encoding: { y, x, ...colour } },
      dashed("x", reference),
    ],
  };
}

function endsSpec(sorted, view) {
  const isCut = sorted.length > 2 * NAMED_AT_EACH_END + 5;
  const ends = isCut ? [...sorted.slice(0, NAMED_AT_EACH_END), ...sorted.slice(-NAMED_AT_EACH_END)] : sorted;
  const colour = { ...bySide("color", SIDES.colours), ...bySide("shape", SIDES.shapes) };
  const rows = ends.map(charted);
  return {
    title: isCut ? `The ${NAMED_AT_EACH_END} highest and the ${NAMED_AT_EACH_END} lowest` : "From highest to lowest",
    ...intervalRows(rows, quantity("rate", view.unit), colour, view.overall),
  };
}

function rankedSpec(sorted, view) {
  const every = Math.ceil(sorted.length / MOST_RANKED);
  const values = sorted.filter((_, at) => at % every === 0).map((area, at) => ({ ...charted(area), rank: every * at + 1 }));
  const x = quantity("rank", "Rank", { axis: { grid: false, tickMinStep: 1 }, scale: { zero: false, nice: false, padding: 6 } });
  const tooltip = { expr: "datum.tip" };
  return {
    title: { text: `All ${sorted.length.toLocaleString("en-US")} in order`, subtitle: every > 1 ? `One in ${every} is drawn` : "" },
    width: WIDTH - 50,
    height: 330,
    data: { values },
    layer: [
      {
        mark: { type: "rule", opacity: 0.6, strokeWidth: Math.min(2, 400 / values.length), tooltip },
        encoding: { x, y: quantity("low", view.unit), y2: { field: "high" }, color: { ...bySide("color", SIDES.colours).color, legend: null } },
      },
      { mark: { type: "circle", color: "#1c2430", opacity: 1, size: values.length > 200 ? 4 : 14, tooltip }, encoding: { x, y: quantity("rate", view.unit) } },
      dashed("y", view.overall),
    ],
  };
}

function directSpec(values, title, view) {
  const [least, most] = extent(values.flatMap((row) => [row.rate, row.modelled]));
  const margin = 0.15 * (most - least) || 0.1 * most;
  const domain = [Math.max(least - margin, 0), most + margin];
  const axis = (field, name) => quantity(field, `${name}: ${view.unit.toLowerCase()}`, { scale: { domain, nice: false } });
  const [x, y] = [axis("modelled", "Modelled"), axis("rate", "Direct")];
  return {
    title: { text: title, subtitle: "Crude rates, with the direct rate's 95% interval. On the dashed line they agree" },
    width: WIDTH - 60,
    height: 320,
    data: { values },
    layer: [
      { mark: { type: "rule", color: BLUE, opacity: values.length > 200 ? 0.08 : 0.3, clip: true }, encoding: { x, y: { ...y, field: "low" }, y2: { field: "high" } } },
      { mark: { type: "circle", color: BLUE, size: values.length > 200 ? 14 : 45, tooltip: { expr: "datum.tip" } }, encoding: { x, y } },
      {
        data: { values: domain.map((end) => ({ rate: end, modelled: end })) },
        mark: { type: "line", strokeDash: [4, 3], strokeWidth: 1, color: "#1c2430" },
        encoding: { x, y },
      },
    ],
  };
}

function groupsSpec(rows, view) {
  const chart = intervalRows(rows, quantity("rate", view.unit), { color: { value: BLUE } }, view.crude);
  return { title: { text: "Modelled rates by group", subtitle: "In the whole study area, not adjusted for age" }, ...chart };
}

function unlinkedSpec(rows, view) {
  const charts = [...new Set(rows.map((row) => row.level))].map((level) => {
    const own = rows.filter((row) => row.level === level);
    const isCut = own.length > 2 * UNLINKED_AT_EACH_END;
    const shown = isCut ? [...own.slice(0, UNLINKED_AT_EACH_END), ...own.slice(-UNLINKED_AT_EACH_END)] : own;
    return {
      title: { text: `Direct rates by ${levelName(level)}`, subtitle: `${isCut ? `The ends of ${own.length} areas. ` : ""}The dashed line is the modelled whole` },
      ...intervalRows(shown, quantity("rate", view.unit), { color: { value: BLUE } }, view.crude),
    };
  });
  return { vconcat: charts };
}

function effectsSpec(effects, name) {
  const fits = [...new Set(effects.map((effect) => effect.fit))];
  const x = quantity("ratio", name, { scale: { type: "log", nice: false, padding: 10 }, axis: { format: "~g", tickCount: 5 } });
  const charts = fits.map((fit) => ({
    ...(fits.length > 1 && { title: { text: fit, fontSize: 12 } }),
    ...intervalRows(effects.filter((effect) => effect.fit === fit), x, { color: { value: BLUE } }, 1),
  }));
  return { title: "The model's effects", vconcat: charts, resolve: { scale: { x: "shared" } } };
}
