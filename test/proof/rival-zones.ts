/** Zones found by Nelder and Mead's search, which shares no code with the library. */
import { cross, dot } from '../support/geometry.js';

function nelderMead(cost, steps: number[], rounds: number) {
  const n = steps.length;
  const vertex = (x) => ({ x, value: cost(x) });
  const simplex = [...steps, 0].map((step, i) => vertex(steps.map((_, k) => (k === i ? step : 0))));
  for (let round = 0; round < rounds; round++) {
    simplex.sort((a, b) => a.value - b.value);
    const [best, worst] = [simplex[0], simplex[n]];
    const middle = steps.map(() => 0);
    for (let i = 0; i < n; i++) for (let k = 0; k < n; k++) middle[k] += simplex[i].x[k] / n;
    const beyond = (t) => vertex(middle.map((value, k) => value + t * (value - worst.x[k])));
    let next = beyond(1);
    if (next.value < best.value) {
      const further = beyond(2);
      if (further.value < next.value) next = further;
    } else if (!(next.value < simplex[n - 1].value)) next = beyond(-0.5);
    if (next.value < worst.value) simplex[n] = next;
    else {
      for (let i = 1; i <= n; i++)
        simplex[i] = vertex(simplex[i].x.map((value, k) => (value + best.x[k]) / 2));
    }
  }
  return simplex.reduce((a, b) => (b.value < a.value ? b : a));
}

const unit = (vector) => vector.map((value) => value / Math.sqrt(dot(vector, vector)));

/** The width of the thinnest zone at this placement. A held radius is that of its middle. */
export function widthAt(points, { shape, radius }, { center, axis, angle = 0 }) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const length = Math.sqrt(axis[0] ** 2 + axis[1] ** 2 + axis[2] ** 2);
  const [a, b, c] = [axis[0] / length, axis[1] / length, axis[2] / length];
  let [min, max] = [Infinity, -Infinity];
  for (let at = 0; at < points.length; at += 3) {
    const x = points[at] - center[0];
    const y = points[at + 1] - center[1];
    const z = points[at + 2] - center[2];
    const h = shape === 'sphere' ? 0 : a * x + b * y + c * z;
    const rho = Math.sqrt((x - h * a) ** 2 + (y - h * b) ** 2 + (z - h * c) ** 2);
    const value = shape === 'plane' ? h : rho * cos - h * sin;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  if (shape === 'line') return 2 * max;
  return radius === undefined ? max - min : 2 * Math.max(max - radius, radius - min);
}

/** The thinnest zone found from this placement, by first steps of this length. */
export function searchFrom(points, options, start, step: number, rounds = 60) {
  const { shape, axis: held, nominalAxis } = options;
  const axis = unit(held ?? start.axis);
  const u = unit(cross(axis, Math.abs(axis[0]) < 0.6 ? [1, 0, 0] : [0, 1, 0]));
  const v = cross(axis, u);
  const shifts = shape === 'plane' ? 0 : shape === 'sphere' ? 3 : 2;
  const tilts = held || shape === 'sphere' ? 0 : 2;
  const turns = tilts + (shape === 'cone' ? 1 : 0);
  const plus = (base, x, y, z) => base.map((value, k) => value + x * u[k] + y * v[k] + z * axis[k]);
  const placed = (x) => ({
    center: shifts ? plus(start.center, x[0], x[1], shifts > 2 ? x[2] : 0) : start.center,
    axis: tilts ? plus(axis, x[shifts], x[shifts + 1], 0) : axis,
    angle: shape === 'cone' ? start.angle + x[shifts + tilts] : 0,
  });
  const cost = (x) => {
    const placement = placed(x);
    const astray = nominalAxis && Math.abs(dot(unit(placement.axis), unit(nominalAxis))) < 0.867;
    // So far off, rounding would pass for a thin zone.
    const lost = x.some((value) => Math.abs(value) > 1e4) || Math.abs(placement.angle) > 1.57;
    return astray || lost ? Infinity : widthAt(points, options, placement);
  };
  const steps = [...Array(shifts).fill(step), ...Array(turns).fill(step / 10)];
  const { x, value } = nelderMead(cost, steps, rounds * steps.length);
  return { ...placed(x), width: value };
}

/** The thinnest zone found from these placements, and from two at random. */
export function rivalZone(points, options, starts, width: number, random) {
  const draw = () => [random() - 0.5, random() - 0.5, random() - 0.5];
  const anywhere = () => ({
    center: draw().map((value, k) => points[k] + 20 * value),
    axis: draw(),
    angle: 0,
  });
  const found = [
    ...starts.map((start) => searchFrom(points, options, start, 3 * width, 30)),
    ...[anywhere(), anywhere()].map((start) => searchFrom(points, options, start, 5, 30)),
  ];
  const best = found.reduce((a, b) => (b.width < a.width ? b : a));
  return searchFrom(points, options, best, width / 10);
}
