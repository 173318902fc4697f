// The map. Leaflet moves it, and shapes are painted on its tiles, so a pan only slides pictures.
const TILE = 256;
const ZOOMS_TO_DOUBLE = 4; // tiles are sharp only at whole zooms, so those are close together
const OUTSIDE = "#eceef1"; // areas beyond the chosen state or county
const FLAT = L.extend({}, L.CRS.Simple, {
  transformation: new L.Transformation(1, 0, 1, 0),
  scale: (zoom) => TILE * 2 ** (zoom / ZOOMS_TO_DOUBLE),
  zoom: (scale) => ZOOMS_TO_DOUBLE * Math.log2(scale / TILE),
});
const isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;
const map = L.map("map", {
  crs: FLAT, minZoom: 0, maxZoom: 68, zoomDelta: ZOOMS_TO_DOUBLE, wheelPxPerZoomLevel: 15, attributionControl: false,
  scrollWheelZoom: false, boxZoom: false, fadeAnimation: false, zoomAnimation: !isCalm, inertia: !isCalm,
});
const marked = L.layerGroup().addTo(map);
let scene = { shapes: [], borders: [] }; // each shape has its `area`, `colour` and `isHatched`

function trace(pen, shape, scale, left, top) {
  pen.beginPath();
  for (const ring of shape.rings) {
    pen.moveTo(ring[0] * scale - left, ring[1] * scale - top);
    for (let at = 2; at < ring.length; at += 2) pen.lineTo(ring[at] * scale - left, ring[at + 1] * scale - top);
    pen.closePath();
  }
}

/** White lines with a grey edge, which show on every class, over all that is painted so far. */
function hatch(pen) {
  pen.globalCompositeOperation = "source-atop";
  for (const [shift, colour, width] of [[0, "#fffd", 1.2], [1.3, "#39414d70", 0.6]]) {
    pen.beginPath();
    for (let at = -8; at <= 2 * TILE + 8; at += 8) {
      pen.moveTo(at + shift + 2, -2);
      pen.lineTo(-2, at + shift + 2);
    }
    Object.assign(pen, { strokeStyle: colour, lineWidth: width }).stroke();
  }
  pen.globalCompositeOperation = "source-over";
}

function paintTile({ x, y, z }) {
  const [tile, sharpness] = [document.createElement("canvas"), Math.min(devicePixelRatio, 2)];
  const [scale, left, top] = [FLAT.scale(z), x * TILE, y * TILE];
  const touches = (shape) => shape.right * scale > left - 2 && shape.left * scale < left + TILE + 2 && shape.bottom * scale > top - 2 && shape.top * scale < top + TILE + 2;
  const sizeOf = (shape) => Math.max(shape.right - shape.left, shape.bottom - shape.top) * scale;
  const shapes = scene.shapes.filter(touches);
  tile.width = tile.height = Math.round(TILE * sharpness);
  const pen = tile.getContext("2d");
  pen.scale(tile.width / TILE, tile.width / TILE);
  pen.lineJoin = "round";
  for (const isHatched of [true, false]) {
    for (const shape of shapes.filter((one) => one.isHatched === isHatched)) {
      pen.fillStyle = shape.colour;
      if (sizeOf(shape) < 2) {
        pen.fillRect(shape.left * scale - left, shape.top * scale - top, (shape.right - shape.left) * scale + 0.3, (shape.bottom - shape.top) * scale + 0.3);
      } else {
        trace(pen, shape, scale, left, top);
        pen.fill("evenodd");
      }
    }
    if (isHatched) hatch(pen);
  }
  const outline = (chosen, strokeStyle, lineWidth) => {
    for (const shape of chosen) {
      trace(pen, shape, scale, left, top);
      Object.assign(pen, { strokeStyle, lineWidth }).stroke();
    }
  };
  outline(shapes.filter((shape) => sizeOf(shape) > 12), "#5a647099", 0.4);
  outline(scene.borders.filter(touches), "#39414d", 0.7);
  return tile;
}

const tiles = new (L.GridLayer.extend({ createTile: paintTile }))({ tileSize: TILE, maxZoom: 68, updateWhenZooming: false, updateWhenIdle: false });
const shapeAt = ({ lng, lat }) => scene.shapes.find((shape) => shape.area && holds(shape, lng, lat));
const boundsOf = ({ left, top, right, bottom }) => L.latLngBounds([top, left], [bottom, right]);
const pointsOf = (shape) => shape.rings.map((ring) => Array.from({ length: ring.length / 2 }, (_, at) => [ring[2 * at + 1], ring[2 * at]]));

/** Where the map looks, as it is kept in the address. */
const mapPosition = () => `${map.getCenter().lng.toFixed(6)},${map.getCenter().lat.toFixed(6)},${map.getZoom()}`;

async function paint(every, areas, view) {
  const [shapes, classes] = [await shapesOf(address.level), classesOf(address.show, areas, view)];
  const [inside, byCode] = [new Set(areas), new Map(every.map((area) => [area.geoid, area]))];
  for (const shape of shapes.values()) {
    const area = byCode.get(shape.geoid);
    const isJudged = inside.has(area) && !area.isSmall;
    shape.area = area;
    shape.colour = isJudged ? classes.of(area) : inside.has(area) ? GREY : OUTSIDE;
    shape.isHatched = Boolean(isJudged && classes.isHatched && area.sign === 0);
  }
  const isInState = study.states.length === 1 || address.state;
  const borders = address.level === "state" ? new Map() : await shapesOf(NESTED.includes(address.level) && isInState ? "county" : "state");
  scene = { shapes: [...shapes.values()], borders: [...borders.values()].filter((shape) => shape.geoid.length === 2 || shape.geoid.startsWith(address.state)) };
  showLegend(classes, areas);
}

function fit(shapes) {
  map.setView(boundsOf(boxOf(shapes)).getCenter(), Math.min(map.getBoundsZoom(boundsOf(boxOf(shapes)), false, [16, 16]), 60), { animate: false });
}

async function showMap(every, areas, view, isNew) {
  const shapes = await shapesOf(address.level);
  const own = areas.map((area) => shapes.get(area.geoid)).filter(Boolean);
  $("map-frame").hidden = !own.length;
  const [higher, lower] = [1, -1].map((sign) => areas.filter((area) => area.sign === sign && !area.isSmall).length);
  const missing = areas.length - own.length;
  $("maps-note").textContent = own.length
    ? `Areas: ${count(areas.length)}. Clearly above the whole study area: ${count(higher)}. Clearly below it: ${count(lower)}.` + (missing ? ` Not drawn, for want of a boundary: ${count(missing)}.` : "")
    : "There is no map of this level. To add one, list its boundaries (GeoJSON, TopoJSON, a shapefile or a GeoPackage) under “geography” in study.yml, and build again.";
  if (!own.length) return;
  if (isNew) {
    tiles.remove();
    await paint(every, areas, view);
  }
  map.invalidateSize({ pan: false });
  const [x, y, zoom] = address.at.split(",").map(Number);
  if (!Number.isFinite(x + y + zoom)) fit(own);
  else if (!map._loaded || address.at !== mapPosition()) map.setView([y, x], zoom, { animate: false });
  tiles.addTo(map);
}

/** Outlines differ by their dashes, not by colour. */
async function markPlaces(places) {
  const outlines = await Promise.all(places.map(([place]) => (place ? outlineOf(place) : [])));
  marked.clearLayers();
  for (const style of [() => ({ color: "#fff", weight: 5 }), (dashArray) => ({ color: "#000", weight: 2.5, dashArray })]) {
    outlines.forEach((shapes, at) => shapes.forEach((shape) => L.polygon(pointsOf(shape), { fill: false, interactive: false, ...style(places[at][1]) }).addTo(marked)));
  }
}

function point(at) {
  const area = at && shapeAt(at)?.area;
  $("pointed").textContent = area ? tipOf(area) : "";
}

function choose(at, target) {
  const area = shapeAt(at)?.area;
  if (area) pick(`${address.level}:${area.geoid}`, target, true);
}

const keepPosition = () => document.body.ariaBusy === "false" && note({ at: mapPosition() });
map.on({
  click: (event) => choose(event.latlng, event.originalEvent.shiftKey ? "service" : undefined),
  mousemove: (event) => event.originalEvent.buttons || point(event.latlng),
  mouseout: () => point(null),
  // Until then, the wheel scrolls the page.
  focus: () => map.scrollWheelZoom.enable(),
  blur: () => map.scrollWheelZoom.disable(),
  moveend: () => {
    keepPosition();
    if ($("map").matches(".keyed:focus")) point(map.getCenter());
  },
});
$("map").addEventListener("pointerdown", () => $("map").classList.remove("keyed"));
$("map").addEventListener("keyup", () => {
  $("map").classList.add("keyed");
  point(map.getCenter());
});
$("map").addEventListener("keydown", (event) => event.key === "Enter" && event.target === $("map") && choose(map.getCenter()));
$("fit").onclick = () => go({ at: "" });
