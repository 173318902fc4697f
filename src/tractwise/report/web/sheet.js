// A profile on one printed page.
const SHEET_HEIGHT = 940; // pixels: the shorter of Letter and A4, within the margins
const MOST_IN_FULL = 10; // measures. With more, each gets one line

/** The place in black, inside the outline of its county or state. */
async function locator(place) {
  const [parent] = (await parentsOf(place)).filter((one) => one !== WHOLE);
  const [own, around] = [await outlineOf(place), parent ? await outlineOf(parent) : []];
  if (!own.length) return null;
  const [box, spot] = [boxOf([...own, ...around]), boxOf(own)];
  const scale = 100 / Math.max(box.right - box.left, box.bottom - box.top);
  const [x, y] = [(value) => (value - box.left) * scale, (value) => (value - box.top) * scale];
  const path = (shapes, kind) => drawing("path", {
    class: kind,
    d: shapes.flatMap((shape) => shape.rings).map((ring) => `M${ring.map((value, at) => (at % 2 ? y : x)(value).toFixed(1)).join(" ")}Z`).join(""),
  });
  const isTiny = (spot.right - spot.left) * scale < 6;
  const picture = drawing("svg", { viewBox: `-3 -3 ${x(box.right) + 6} ${y(box.bottom) + 6}`, role: "img", "aria-label": "Where it lies" },
    path(around, "around"), path(own, "own"),
    isTiny && drawing("circle", { cx: x((spot.left + spot.right) / 2), cy: y((spot.top + spot.bottom) / 2), r: 7 }));
  return element("figure", [picture, around.length > 0 && element("figcaption", `In ${parent.name}`)], "locator");
}

/** Where room is short, only whom each measure is of. */
function definitions(isShort) {
  const views = study.measures.map((_, number) => viewOf(number));
  const whom = ({ measure }) => [measure.universe, measure.survey_years].filter(Boolean).join("; ");
  if (!isShort) return views.map((view) => `${view.name}: ${view.measure.label} (${whom(view)}).`).join(" ");
  const [usual, ...others] = [...new Set(views.map(whom))].map((own) => views.filter((view) => whom(view) === own)).sort((a, b) => b.length - a.length);
  const exceptions = others.map((group) => `${listed(group.map((view) => view.name))}: ${whom(group[0])}. `).join("");
  return `${exceptions}${others.length ? "The others" : "All"}: ${whom(usual[0])}. The report has every measure's definition and contributions.`;
}

async function sheetOf(place, kind = "", chosen = 0) {
  const isShort = study.measures.length > MOST_IN_FULL;
  const heading = element("div", [
    element("p", "Fact sheet: modelled estimates", "over"),
    element("h2", place.fullName),
    element("p", describePlace(place), "note"),
    study.is_demo && element("p", "This is the demo. Every place and figure in it is invented.", "warning"),
  ]);
  const source = "These figures come from a model of a survey, weighted by the people who live here" +
    `${study.population_year ? ` (population of ${study.population_year})` : ""}. They are not counts, and cannot show the effect of a local programme. ` +
    `The study area is ${study.title}. ` +
    "“Clearly” means that the difference's 95% interval leaves out zero. Ranks are among the study's areas in the same state. Intervals leave out error in the Census and in self-report. Made with Tractwise.";
  return element("article", element("div", [
    element("header", [heading, await locator(place)]),
    ...(await profileOf(place, kind, chosen, isShort)),
    element("footer", [element("p", definitions(isShort)), element("p", source)], "note"),
  ]), `sheet profile${isShort ? " short" : ""}`);
}

/** A sheet with many measures is made smaller until it fits its page. */
function fitSheets(sheets) {
  for (let zoom = 0.95, tall = sheets; tall.length && zoom > 0.4; zoom -= 0.05) {
    tall = tall.filter((sheet) => sheet.offsetHeight > SHEET_HEIGHT);
    for (const sheet of tall) sheet.firstChild.style.zoom = zoom;
  }
}
