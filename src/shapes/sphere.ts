import type { Sphere } from '../base/result.js';
import { affineColumns, regression, triangularFactor } from '../math/factor.js';
import { RADIUS, SHIFT_X, SHIFT_Y, SHIFT_Z, surfaceAbout, type Surface } from '../math/surface.js';
import { add, dot, type Vec3 } from '../math/vector.js';
import { EVERY_METHOD, type ShapeModel, type Subsample } from './model.js';
import { sphereProof } from './proof/shells.js';

/** The algebraic fit: |p|² = 2c·p + (R² − |c|²) is linear in its unknowns. */
function guess({ offsets, moments }: Subsample): Surface[] {
  const squares = offsets.map((point) => dot(point, point));
  const [constant, x, y, z] = regression(
    triangularFactor([...affineColumns(offsets), squares]),
    4,
    4,
  );
  const center: Vec3 = [x / 2, y / 2, z / 2];
  const radius = Math.sqrt(constant + dot(center, center));
  return [{ ...surfaceAbout('central', moments.anchor), center, radius }];
}

export const sphere: ShapeModel<Sphere> = {
  type: 'sphere',
  form: 'sphericity',
  fields: ['center', 'radius'],
  methods: EVERY_METHOD,
  holds: ['radius'],
  parameters: [SHIFT_X, SHIFT_Y, SHIFT_Z, RADIUS],
  span: 3,
  guess,
  hyperboloid: true,
  placed: 'center',
  map: { layout: 'angles', labels: ['Longitude', 'Latitude'] },
  quadric: ({ radius }) => [1, 1, 1, 0, 0, 0, 0, 0, 0, -(radius ** 2)],
  proof: sphereProof,
  toShape: ({ anchor, center, radius }) => ({
    type: 'sphere',
    center: add(anchor, center),
    radius,
  }),
  toSurface: ({ center, radius }) => surfaceAbout('central', center, undefined, radius),
};
