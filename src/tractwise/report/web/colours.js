// The classes of each kind of map.
// ColorBrewer's sequential schemes, which keep their order for colour-blind readers and in grey.
const RATE_COLOURS = ["#ffffcc", "#c7e9b4", "#7fcdbb", "#41b6c4", "#2c7fb8", "#253494"];
const MARGIN_COLOURS = ["#feedde", "#fdd0a2", "#fdae6b", "#fd8d3c", "#e6550d", "#a63603"];
const MARGIN_BREAKS = [0.1, 0.2, 0.3, 0.4, 0.6];
const SIDE_COLOURS = ["#5fa8d3", "#fdf3d8", "#9c3a00"]; // far apart in lightness too
const ROUND_STEPS = [0.1, 0.2, 0.3, 0.5, 1, 1.5, 2, 3, 5, 10, 20];
const GREY = "#a9a9a9";

function percentiles(values, shares) {
  const sorted = Float64Array.from(values).sort();
  return shares.map((share) => sorted[Math.round(share * (sorted.length - 1))] ?? 0);
}

/** Classes of one round width, which is never so narrow that noise would fill the colour scale. */
function rateBreaks(areas) {
  const [low, high] = percentiles(areas.map((area) => area.rate), [0.02, 0.98]);
  const noise = percentiles(areas.map((area) => area.high - area.low), [0.5])[0] / 12;
  const step = ROUND_STEPS.find((width) => width >= Math.max((high - low) / (RATE_COLOURS.length + 1), noise)) ?? 50;
  const first = Math.max(Math.round((low + high) / 2 / step) - 2, 1);
  return RATE_COLOURS.slice(1).map((_, at) => +((first + at) * step).toFixed(1));
}

function classify(breaks, colours, write, field) {
  const between = breaks.slice(1).map((high, at) => `${write(breaks[at])} to ${write(high)}`);
  const labels = [`Under ${write(breaks[0])}`, ...between, `${write(breaks.at(-1))} or more`];
  return { labels, colours, of: (area) => colours[breaks.findLastIndex((low) => field(area) >= low) + 1] };
}

function classesOf(show, areas, view) {
  if (show === "side") {
    const labels = ["Clearly below the study area", "Not clearly different", "Clearly above"];
    return { title: `${view.rateName}, against the study area`, labels, colours: SIDE_COLOURS, of: (area) => SIDE_COLOURS[area.sign + 1] };
  }
  if (show === "margin") {
    const title = "Margin of error, as a share of the rate. Darker is less sure";
    return { title, ...classify(MARGIN_BREAKS, MARGIN_COLOURS, (value) => `${Math.round(100 * value)}%`, (area) => area.margin) };
  }
  const breaks = rateBreaks(areas.filter((area) => !area.isSmall));
  const title = `${view.rateName}: ${view.unit.toLowerCase()}`;
  return { title, isHatched: true, ...classify(breaks, RATE_COLOURS, (value) => value.toFixed(1), (area) => Math.round(10 * area.rate) / 10) };
}

function showLegend(classes, areas) {
  const entry = (label, colour, kind) => {
    const swatch = element("span", "", kind ?? "swatch");
    swatch.style.backgroundColor = colour;
    return element("li", [swatch, label]);
  };
  $("legend").replaceChildren(element("p", classes.title), element("ul", [
    ...classes.labels.map((label, at) => entry(label, classes.colours[at])),
    classes.isHatched && entry("Cannot be told from the study area", RATE_COLOURS[2], "swatch hatched"),
    areas.some((area) => area.isSmall) && entry("Under 50 people", GREY),
  ]));
}
