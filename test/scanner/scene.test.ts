import { expect, it } from 'vitest';
import { anyPlacement, placed } from '../../data/scanner/place.js';
import { LAYOUT_NAMES, scene } from '../../data/scanner/scene.js';
import { cross, dot, norm, normalize, pointAt, subtract } from '../../src/math/vector.js';

function deviation(solid, point) {
  const offset = subtract(point, solid.point ?? solid.center ?? solid.start);
  if (solid.type === 'plane') return dot(offset, solid.normal);
  if (solid.type === 'sphere') return norm(offset) - solid.radius;
  const axis = solid.axis ?? normalize(subtract(solid.end, solid.start));
  const [along, out] = [dot(offset, axis), norm(cross(offset, axis))];
  if (solid.type === 'torus') return Math.hypot(out - solid.majorRadius, along) - solid.radius;
  const slope =
    ((solid.endRadius ?? solid.radius) - solid.radius) / norm(subtract(solid.end, solid.start));
  return (out - solid.radius - slope * along) / Math.hypot(1, slope);
}

it.each(LAYOUT_NAMES)('%s has its points on their solids, wherever it is put', (layout) => {
  const seed = 1 + LAYOUT_NAMES.indexOf(layout);
  const { points, labels, solids, noise } = placed(scene(layout, seed, 8000), anyPlacement(seed));
  expect(labels.length / 8000).toBeCloseTo(1, 0.7);
  const [squares, counts] = [solids.map(() => 0), solids.map(() => 0)];
  labels.forEach((label, row) => {
    if (label < 0) return;
    squares[label] += (deviation(solids[label], pointAt(points, row)) / noise) ** 2;
    counts[label]++;
  });
  expect(counts).toEqual(solids.map((solid) => solid.points));
  // A depth camera's noise is stated at the table; it is up to nine times that on the far wall.
  const most = (type) => (type === 'plane' && /tabletop|cartons/.test(layout) ? 9 : 2);
  solids.forEach(({ type }, i) => {
    if (counts[i] >= 10) expect(Math.sqrt(squares[i] / counts[i]), type).toBeLessThan(most(type));
  });
});

it('a seed gives one scene, and another seed another', () => {
  expect(scene('rack', 1, 500)).toEqual(scene('rack', 1, 500));
  expect(scene('rack', 2, 500).solids).not.toEqual(scene('rack', 1, 500).solids);
});

it.each(['rack', 'conduits', 'elbows', 'coil'])('the runs of %s join end to end', (layout) => {
  const { solids, runs } = placed(scene(layout, 3, 500), { unit: 1000, origin: [1, 2, 3] });
  expect(runs.length).toBeGreaterThan(0);
  for (const { solids: members, radius, path, length } of runs) {
    let total = 0;
    members.forEach((index, i) => {
      const solid = solids[index];
      // Both ends lie on the centre line, one radius under the surface.
      for (const end of [path[i], path[i + 1]])
        expect(deviation(solid, end)).toBeCloseTo(-radius, 6);
      const chord = norm(subtract(path[i + 1], path[i]));
      const bend = 2 * solid.majorRadius;
      total += bend ? bend * Math.asin(Math.min(1, chord / bend)) : chord;
    });
    expect(total).toBeCloseTo(length, 3);
  }
});
