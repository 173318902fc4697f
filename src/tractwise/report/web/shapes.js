// Boundaries, projected so that areas keep their true sizes.
const STEPS_A_DEGREE = 100000;

function extent(values) {
  return values.reduce(([least, most], value) => [Math.min(least, value), Math.max(most, value)], [Infinity, -Infinity]);
}

/** Lambert's azimuthal equal-area projection, in Earth radii, with y downwards. It writes at `at`. */
function equalArea(longitude, latitude, scale = 1, right = 0, down = 0) {
  const { sin, cos, sqrt } = Math;
  const radians = Math.PI / 180;
  const [up, across] = [sin(latitude * radians), cos(latitude * radians)];
  return (x, y, points, at) => {
    const east = (x - longitude) * radians;
    const height = sin(y * radians);
    const width = sqrt(1 - height * height);
    const depth = width * cos(east);
    const k = scale * sqrt(2 / (1 + up * height + across * depth));
    points[at] = right + k * width * sin(east);
    points[at + 1] = down - k * (across * height - up * depth);
  };
}

/** A function from a ring's first point to its projection. A national map has insets. */
function chooseProjection({ west, east, south, north }) {
  const whole = equalArea((west + east) / 2, (south + north) / 2);
  if (east - west < 52 || north - south < 22) return () => whole;
  const [mainland, alaska] = [equalArea(-96, 38), equalArea(-152, 62, 0.35, -0.29, 0.17)];
  const [hawaii, puertoRico] = [equalArea(-157, 20.5, 1, -0.17, 0.2), equalArea(-66.4, 18.2, 1, 0.34, 0.2)];
  return (x, y) => (y > 50 ? alaska : x < -150 ? hawaii : y < 20 && x < 0 ? puertoRico : mainland);
}

/** Each ring's x and y in turn, and the box around them all. The packed rings are overwritten. */
function toShape(geoid, rings, projectionAt) {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const ring of rings) {
    const project = projectionAt(ring[0] / STEPS_A_DEGREE, ring[1] / STEPS_A_DEGREE);
    for (let at = 0, x = 0, y = 0; at < ring.length; at += 2) {
      x += ring[at];
      y += ring[at + 1];
      project(x / STEPS_A_DEGREE, y / STEPS_A_DEGREE, ring, at);
      left = Math.min(left, ring[at]);
      right = Math.max(right, ring[at]);
      top = Math.min(top, ring[at + 1]);
      bottom = Math.max(bottom, ring[at + 1]);
    }
  }
  return { geoid, rings, left, top, right, bottom };
}

const shapesOf = remembered(async (level) => {
  const [name, shapes, projectionAt] = [`shapes-${levelAt(level)}`, new Map(), chooseProjection(study.extent)];
  for (const [geoid, rings] of hasPart(name) ? await part(name) : []) {
    if (rings.length) shapes.set(geoid, toShape(geoid, rings, projectionAt));
  }
  return shapes;
});

async function outlineOf(place) {
  const shapes = await Promise.all((place.members ?? [place]).map(async (one) => (await shapesOf(one.level)).get(one.geoid)));
  return shapes.filter(Boolean);
}

function boxOf(shapes) {
  const [[left], [top], [, right], [, bottom]] = ["left", "top", "right", "bottom"].map((side) => extent(shapes.map((shape) => shape[side])));
  return { left, top, right, bottom };
}

/** A point is inside if a ray from it crosses the rings an odd number of times. */
function holds(shape, x, y) {
  if (x < shape.left || x > shape.right || y < shape.top || y > shape.bottom) return false;
  let isInside = false;
  for (const ring of shape.rings) {
    for (let at = 0, last = ring.length - 2; at < ring.length; last = at, at += 2) {
      const along = (y - ring[at + 1]) / (ring[last + 1] - ring[at + 1]);
      if (ring[at + 1] > y !== ring[last + 1] > y && x < ring[at] + along * (ring[last] - ring[at])) isInside = !isInside;
    }
  }
  return isInside;
}
