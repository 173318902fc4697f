// A profile on one printed page.
const SHEET_HEIGHT = 940; // pixels: the shorter of Letter and A4, within the margins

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

function definitions() {
  return study.measures.map((measure, number) => `${viewOf(number).name}: ${measure.label} (${[measure.universe, measure.survey_years].filter(Boolean).join("; ")}).`).join(" ");
}

async function sheetOf(place, kind = "", chosen = 0) {
  const heading = element("div", [
    element("p", "Fact sheet: modelled estimates", "over"),
    element("h2", place.fullName),
    element("p", describePlace(place), "note"),
    study.is_demo && element("p", "This is the demo. Every place and figure in it is invented.", "warning"),
  ]);
  const source = "These figures come from a model of a survey, weighted by the people who live here" +
    `${study.population_year ? ` (population of ${study.population_year})` : ""}. They are not counts, and cannot show the effect of a local programme. ` +
    `The study area is ${study.title}. ` +
    "“Clearly” means that a 95% interval leaves out no difference. Ranks are within the state. Intervals leave out error in the Census and in self-report. Made with Tractwise.";
  return element("article", element("div", [
    element("header", [heading, await locator(place)]),
    ...(await profileOf(place, kind, chosen)),
    element("footer", [element("p", definitions()), element("p", source)], "note"),
  ]), "sheet profile");
}

/** A sheet with many measures is made smaller until it fits its page. */
function fitSheets(sheets) {
  for (let zoom = 0.95, tall = sheets; tall.length && zoom > 0.4; zoom -= 0.05) {
    tall = tall.filter((sheet) => sheet.offsetHeight > SHEET_HEIGHT);
    for (const sheet of tall) sheet.firstChild.style.zoom = zoom;
  }
}
