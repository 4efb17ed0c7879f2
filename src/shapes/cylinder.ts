import type { Cylinder } from '../base/result.js';
import { RADIUS, SHIFT_X, SHIFT_Y, surfaceAbout, TILT_X, TILT_Y } from '../math/surface.js';
import { add } from '../math/vector.js';
import { revolvedQuadric } from '../quadric/implicit.js';
import { cylinderAbout, searchAxes } from './guess.js';
import { EVERY_METHOD, type ShapeModel } from './model.js';
import { cylinderProof } from './proof/shells.js';

export const cylinder: ShapeModel<Cylinder> = {
  type: 'cylinder',
  form: 'cylindricity',
  fields: ['point', 'axis', 'radius'],
  methods: EVERY_METHOD,
  holds: ['radius', 'axis'],
  parameters: [SHIFT_X, SHIFT_Y, TILT_X, TILT_Y, RADIUS],
  span: 3,
  guess: (subsample) => searchAxes(subsample, cylinderAbout),
  hyperboloid: true,
  placed: 'mid-length',
  map: { layout: 'tube', labels: ['Angle', 'Height'] },
  quadric: revolvedQuadric,
  proof: cylinderProof,
  toShape: ({ anchor, center, frame, radius }, length) => ({
    type: 'cylinder',
    point: add(anchor, center),
    axis: frame[2],
    radius,
    length,
  }),
  toSurface: ({ point, axis, radius }) => surfaceAbout('axial', point, axis, radius),
};
